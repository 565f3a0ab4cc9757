use codec::Encode;

#[derive(Encode)]
struct PartOfAByte {
    #[codec(bits = 3)]
    a: u8,
    #[codec(bits = 9)]
    b: u16,
    c: u8,
}

#[derive(Encode)]
struct LaterField {
    #[codec(count = *len - 1)]
    items: Vec<u8>,
    len: u8,
    #[codec(skip)]
    cached: bool,
    #[codec(when = *cached)]
    extra: Option<u8>,
}

#[derive(Encode)]
struct RestInTheMiddle {
    #[codec(rest)]
    body: Vec<u8>,
    checksum: u8,
}

#[derive(Encode)]
#[codec(magic = "RIFF")]
struct Others {
    #[codec(len_of = items)]
    len: u8,
    items: Vec<u8>,
    #[codec(bits = 8, big_endian)]
    flags: u8,
    #[codec(count = len, terminator = 0)]
    name: String,
}

fn main() {}
