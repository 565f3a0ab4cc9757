use codec::Encode;

#[derive(Encode)]
#[codec(format = codec::format::Borsh, xdr, pad = 0)]
struct Order {
    #[codec(varint, with = codec::adapter::Plain)]
    a: u32,
    #[codec(min_len = 5, max_len = 4)]
    b: String,
    #[codec(skip, max_len = 4)]
    c: String,
    #[codec(ecc, checksum)]
    d: u32,
}

#[derive(Encode)]
enum Item {
    #[codec(skip, tag = 1)]
    Hidden,
}

fn main() {}
