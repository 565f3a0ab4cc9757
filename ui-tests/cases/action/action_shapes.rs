use codec::Action;

#[derive(Action)]
struct NotAnEnum;

#[derive(Action)]
union NotOneEither {
    field: u8,
}

#[derive(Action)]
enum WithData {
    Named { inner: NotAnEnum },
    Two(NotAnEnum, NotAnEnum),
    Empty(),
}

fn main() {}
