use codec::Encode;

#[derive(Encode)]
struct Order {
    #[codec(varint)]
    price: f64,
    #[codec(max_len = 4)]
    count: u32,
}

fn main() {}
