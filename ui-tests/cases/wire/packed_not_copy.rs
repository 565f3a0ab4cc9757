use codec::Encode;

#[derive(Encode)]
#[repr(C, packed)]
struct Header(u8, String);

fn main() {}
