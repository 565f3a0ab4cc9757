use codec::Decode;

#[derive(Decode)]
struct Never {
    #[codec(since = 3, until = 3)]
    field: u8,
}

#[derive(Decode)]
struct CountIsNewer {
    #[codec(since = 2)]
    count: u8,
    #[codec(count = count)]
    items: Vec<u8>,
}

#[derive(Decode)]
struct ListIsNewer {
    #[codec(len_of = items)]
    count: u8,
    #[codec(since = 2, count = count)]
    items: Vec<u8>,
}

fn main() {}
