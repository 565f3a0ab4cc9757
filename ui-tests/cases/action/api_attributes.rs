use codec::{Api, Decode, Encode};

#[derive(Api, Encode, Decode)]
struct Bare;

#[derive(Api, Encode, Decode)]
#[api(name = ping, response = "Pong", timeout = 5)]
struct Mistaken;

#[derive(Api, Encode, Decode)]
#[api(name = "borrow", response = ())]
struct Borrowing<'a>(&'a str);

fn main() {}
