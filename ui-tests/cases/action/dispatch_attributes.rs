use codec::Dispatch;

#[derive(Dispatch)]
struct NotAnEnum;

#[derive(Dispatch)]
enum Request {
    Unprotected,
    #[dispatch(none, custom)]
    Twice,
    #[dispatch(simple)]
    NoAction,
    #[dispatch(nested)]
    NotOne(u8, u8),
    #[dispatch(none, rename = twice)]
    Clash,
}

fn main() {}
