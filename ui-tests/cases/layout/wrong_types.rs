use codec::Encode;

#[derive(Encode)]
struct Header {
    #[codec(bits = 8)]
    ratio: f32,
    #[codec(when = *ratio > 0.0)]
    name: String,
    #[codec(count = ratio)]
    items: Vec<u8>,
    #[codec(tag_from = 1)]
    kind: u8,
}

fn main() {}
