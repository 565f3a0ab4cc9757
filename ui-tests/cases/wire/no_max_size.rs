use codec::MaxSize;

#[derive(MaxSize)]
struct Order {
    note: String,
    #[codec(max_len = 4)]
    tags: Vec<String>,
}

#[derive(MaxSize)]
#[codec(extensible)]
struct Relayed {
    #[codec(other)]
    rest: Vec<u8>,
}

fn main() {}
