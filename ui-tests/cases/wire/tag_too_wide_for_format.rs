use codec::{Codec, Encode, format::Borsh};

#[derive(Encode)]
enum Wide {
    #[codec(tag = 300)]
    A,
}

#[derive(Encode)]
enum Wrapped {
    #[codec(tag = -1)]
    A,
    #[codec(tag = 255)]
    B,
}

fn main() {
    let _ = Codec::<Borsh>::new().encode(&(Wide::A, Wrapped::A, Wrapped::B));
}
