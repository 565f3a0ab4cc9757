use super::{PermissionDenied, Permissions};

/// What all methods of a handler have in common, also across nested request enums.
pub trait Handler: Sync {
    /// What a request gives.
    type Output;

    /// Why it can fail.
    type Error: From<PermissionDenied>;
}

/// A request that is checked and then handled by an `H`.
///
/// `#[derive(Dispatch)]` on the enum `Request` writes this and the trait `RequestHandler`. Every
/// variant states its protection, which decides the methods that it has there:
///
/// | `#[dispatch(...)]` on `Get` | Before `get` runs |
/// |---|---|
/// | `none` | nothing is checked |
/// | `simple = ACTION` | `resource_for_get` names a resource, on which `ACTION` must be allowed |
/// | `custom` | `authorize_get` must succeed |
/// | `nested` | there is no `get`: the variant's one field is a request that is dispatched in turn |
///
/// `rename = name` on a variant replaces `get` in these names, and `crate = path` on the enum is the
/// path to `codec`. The futures are `Send` and need no particular runtime.
///
/// ```
/// use codec::action::{Handler, PermissionDenied, Permissions, ResourceName};
/// use codec::{Action, Dispatch};
///
/// #[derive(Action)]
/// enum Admin {
///     Delete,
/// }
///
/// #[derive(Dispatch)]
/// enum Request {
///     #[dispatch(none)]
///     Ping,
///     #[dispatch(simple = Admin::Delete)]
///     Delete { user: u64 },
/// }
///
/// struct Server;
///
/// impl Handler for Server {
///     type Output = &'static str;
///     type Error = PermissionDenied;
/// }
///
/// impl RequestHandler for Server {
///     async fn ping(&self, _: &Permissions) -> Result<&'static str, PermissionDenied> {
///         Ok("pong")
///     }
///
///     async fn resource_for_delete(&self, user: &u64) -> Result<ResourceName<'static>, PermissionDenied> {
///         Ok(ResourceName::named("users").and(*user))
///     }
///
///     async fn delete(&self, _: &Permissions, _user: u64) -> Result<&'static str, PermissionDenied> {
///         Ok("deleted")
///     }
/// }
///
/// async fn serve(request: Request, caller: &Permissions) -> Result<&'static str, PermissionDenied> {
///     request.dispatch(&Server, caller).await
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be dispatched to `{H}`",
    note = "it needs `#[derive(Dispatch)]`, and `{H}` must implement the handler trait that the derive writes"
)]
pub trait Dispatch<H: Handler> {
    /// Checks the request against `permissions`, and runs its handler only if that succeeds.
    fn dispatch(
        self,
        handler: &H,
        permissions: &Permissions,
    ) -> impl Future<Output = Result<H::Output, H::Error>> + Send;
}
