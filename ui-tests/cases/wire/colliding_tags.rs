use codec::{Decode, Encode};

#[derive(Encode, Decode)]
enum Twice {
    #[codec(tag = 3)]
    A,
    #[codec(tag = 1 + 2)]
    B,
}

#[derive(Encode, Decode)]
enum ByPosition {
    #[codec(tag = 1)]
    A = 10,
    B = 20,
}

fn main() {}
