use codec::{Decode, Encode};

#[derive(Encode, Decode)]
#[codec(from = u8, try_from = u8, into = u8, extensible)]
struct Level(#[codec(max_len = 4)] String);

#[derive(Encode, Decode)]
struct Row(#[codec(from = u8, into = u8)] Handle);

struct Handle;

fn main() {}
