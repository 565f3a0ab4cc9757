use codec::Encode;

#[derive(Encode)]
#[codec]
#[codec(validate = "check", bound(sideways(u8: Copy)))]
struct Order {
    #[codec(max_len, varint = true)]
    a: String,
    #[codec(with = 7, pad = 4, pad = 8)]
    b: u32,
    #[codec(max_len = |context| context.size)]
    c: String,
    #[codec(with = Plain Plain)]
    d: u32,
}

fn main() {}
