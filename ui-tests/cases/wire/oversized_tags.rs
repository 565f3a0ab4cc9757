use codec::Encode;

#[derive(Encode)]
#[codec(tag_type = u8)]
enum Narrow {
    Fits = 255,
    Over,
}

#[derive(Encode)]
enum Huge {
    #[codec(tag = 1u128 << 64)]
    Over,
}

fn main() {}
