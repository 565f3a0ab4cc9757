use codec::Decode;

#[derive(Decode)]
struct Record<'a> {
    #[codec(ecc)]
    name: &'a str,
}

fn main() {}
