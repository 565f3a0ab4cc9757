use codec::{Decode, Encode};

struct Handle;

#[derive(Encode, Decode)]
struct Order {
    id: u32,
    handle: Handle,
}

fn main() {}
