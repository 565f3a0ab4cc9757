//! Who may do what: actions, permissions, and requests that cannot skip their check.
//!
//! ```
//! use codec::Action;
//! use codec::action::{Permissions, ResourceName, Statement};
//!
//! #[derive(Action)]
//! enum UserAction {
//!     Read,
//!     Delete,
//! }
//!
//! let permissions = Permissions::from(vec![
//!     Statement::for_resource("users").allowing_all(),
//!     Statement::for_resource(ResourceName::named("users").and(1)).denying(&UserAction::Delete),
//! ]);
//!
//! let (root, other) = (ResourceName::named("users").and(1), ResourceName::named("users").and(42));
//! assert!(permissions.allowed_to(&other, &UserAction::Delete));
//! assert!(permissions.allowed_to(&root, &UserAction::Read));
//! let denied = permissions.check(&root, &UserAction::Delete).unwrap_err();
//! assert_eq!(denied.to_string(), "`Delete` is not allowed on `users.1`");
//! ```

#[cfg(feature = "alloc")]
mod check;
#[cfg(feature = "alloc")]
mod dispatch;
mod name;
#[cfg(feature = "alloc")]
mod permissions;
#[cfg(feature = "alloc")]
mod policy;
#[cfg(feature = "alloc")]
mod resource;
#[cfg(feature = "alloc")]
mod statement;
#[cfg(feature = "alloc")]
mod tree;

pub use name::{Action, Name, Variant};
#[cfg(feature = "alloc")]
pub use {
    check::{PolicyError, Slip},
    dispatch::{Dispatch, Handler},
    name::ActionName,
    permissions::{PermissionDenied, Permissions},
    policy::{Policy, UnknownAction},
    resource::{Identifier, ResourceName},
    statement::{Setting, Statement},
};
