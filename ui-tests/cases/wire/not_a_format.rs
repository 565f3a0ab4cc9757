use codec::Codec;

fn main() {
    let _ = codec_of::<String>;
}

fn codec_of<F: codec::format::Format>() -> Codec<F> {
    Codec::new()
}
