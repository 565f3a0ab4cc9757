use codec::{Decode, Encode};

#[derive(Encode, Decode)]
#[codec(tag_type = u8, extensable)]
struct Order {
    #[codec(maxlen = 4, tag = 1)]
    note: String,
}

#[derive(Encode, Decode)]
enum Item {
    #[codec(varint)]
    Count(u32),
}

fn main() {
    // No further errors come from using the types.
    let _ = codec::encode(&Order { note: String::new() });
    let _ = codec::decode::<Item>(&[]);
}
