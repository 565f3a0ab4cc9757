use codec::Key;

#[derive(Key)]
struct Number(#[key(nulls = "deny")] u32);

#[derive(Key)]
struct Flag(#[key(max_len = 1)] bool);

fn main() {}
