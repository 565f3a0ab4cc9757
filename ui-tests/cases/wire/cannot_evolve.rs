use codec::Decode;

#[derive(Decode)]
struct NoLength {
    #[codec(default)]
    added: u8,
    #[codec(other)]
    rest: Vec<u8>,
}

#[derive(Decode)]
#[codec(extensible)]
struct WrongOrder {
    #[codec(default)]
    added: u8,
    #[codec(other, varint)]
    rest: Vec<u8>,
    required: u8,
}

#[derive(Decode)]
enum CannotSkip {
    Known(u8),
    #[codec(other)]
    Unknown,
    #[codec(other)]
    Again,
}

#[derive(Decode)]
#[codec(extensible)]
enum KeepsTooMuch {
    #[codec(other, tag = 1)]
    Unknown(#[codec(varint)] u64, Vec<u8>, bool),
}

fn main() {}
