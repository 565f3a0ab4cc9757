use std::collections::HashMap;

use codec::Key;

#[derive(Key)]
struct Labelled {
    id: u32,
    labels: HashMap<String, String>,
}

fn main() {}
