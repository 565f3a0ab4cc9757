use std::collections::HashMap;

use codec::{Decode, Encode};

#[derive(Encode, Decode, PartialEq, Eq, Hash)]
struct Name(String);

#[derive(Encode, Decode)]
struct Index(HashMap<Name, u8>);

fn main() {}
