use codec::{Decode, Encode};
use rewrite::becomes;

#[derive(Encode)]
#[becomes(struct Grown { a: u32, b: bool })]
struct Grown {
    a: u32,
}

#[derive(Encode)]
#[becomes(union Overlaid { a: u32, b: u8 })]
struct Overlaid {
    a: u32,
}

#[derive(Decode)]
#[becomes(struct Shrunk(Box<[u8]>);)]
struct Shrunk(Bytes);

type Bytes = Box<[u8; 4]>;

fn main() {}
