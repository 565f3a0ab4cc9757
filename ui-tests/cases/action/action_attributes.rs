use codec::Action;

#[derive(Action)]
#[action(rename = "Other")]
enum Mistaken {
    Read,
    #[action(rename = "Read")]
    Repeated,
    #[action(rename)]
    Nameless,
    #[action(skip)]
    Unknown(#[action(rename = "Field")] ()),
}

fn main() {}
