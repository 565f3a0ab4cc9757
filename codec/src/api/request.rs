use crate::{DecodeOwned, Encode};

/// A request with a name, and the types of its outcomes. All are sent in `Compact`.
///
/// Derive it with `#[api(name = "ping", response = Pong)]`. Add `error = Type` if it can fail, and
/// `crate = path` if `codec` is renamed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a request",
    note = "add `#[derive(Api)]` and `#[api(name = \"...\", response = ...)]` to it"
)]
pub trait Api: Encode + DecodeOwned + Send + 'static {
    /// What tells this request from all others of one router.
    const NAME: &'static str;

    /// What it gives.
    type Response: Encode + DecodeOwned;

    /// Why its handler can fail. By default that is `Infallible`.
    type Error: Encode + DecodeOwned;
}
