use codec::Key;

#[derive(Key)]
#[key(desc, prefix_bits = 4)]
struct Fields {
    #[key(skip)]
    unknown: u8,
    #[key(nulls = "ignore")]
    choice: String,
    #[key(nulls = deny)]
    unquoted: String,
    #[key(varint, with = Other)]
    both: u32,
}

#[derive(Key)]
enum Variants {
    #[key(desc)]
    Only(u8),
}

#[derive(Key)]
union Union {
    a: u8,
}

fn main() {}
