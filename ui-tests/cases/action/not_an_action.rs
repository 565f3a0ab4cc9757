#[derive(codec::Action)]
enum User {
    Delete(u64),
}

fn main() {}
