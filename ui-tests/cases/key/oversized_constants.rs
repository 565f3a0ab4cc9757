use codec::Key;

#[derive(Key)]
#[key(prefix = 256)]
struct Byte(u8);

#[derive(Key)]
#[key(prefix = 1, prefix_bits = 17)]
struct Wide(u8);

#[derive(Key)]
#[repr(u128)]
enum Huge {
    Small = 0,
    Largest = u128::MAX,
}

fn main() {}
