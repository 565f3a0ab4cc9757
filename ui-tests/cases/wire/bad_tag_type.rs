use codec::Encode;

#[derive(Encode)]
#[codec(tag_type = f32)]
enum Level {}

fn main() {}
