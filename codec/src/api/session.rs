use alloc::boxed::Box;
use alloc::sync::Arc;
use core::fmt;

use crate::action::{Action, ActionName, PermissionDenied, Permissions, ResourceName};

/// A caller: who it is, if that is known, and what it may do. Clones are cheap.
///
/// Give anonymous and authenticated sessions permissions of their own. Neither inherits from the
/// other; [`Permissions::merged`] does that where it is wanted.
#[derive(Debug)]
pub struct Session<I> {
    identity: Option<Arc<I>>,
    permissions: Arc<Permissions>,
}

impl<I> Session<I> {
    /// A caller who has not said who it is.
    pub fn anonymous(permissions: impl Into<Arc<Permissions>>) -> Self {
        Self { identity: None, permissions: permissions.into() }
    }

    /// A caller whose `identity` you have verified.
    pub fn authenticated(identity: I, permissions: impl Into<Arc<Permissions>>) -> Self {
        Self { identity: Some(Arc::new(identity)), permissions: permissions.into() }
    }

    /// Who the caller is, unless it is anonymous.
    pub fn identity(&self) -> Option<&I> {
        self.identity.as_deref()
    }

    /// What the caller may do.
    pub fn permissions(&self) -> &Permissions {
        &self.permissions
    }
}

impl<I> Clone for Session<I> {
    fn clone(&self) -> Self {
        Self { identity: self.identity.clone(), permissions: self.permissions.clone() }
    }
}

type Check<A, I> = dyn Fn(&Session<I>, &A) -> Result<(), PermissionDenied> + Send + Sync;

/// The check that a request `A` must pass before its handler runs.
pub struct Protection<A, I>(pub(super) Box<Check<A, I>>);

impl<A: 'static, I: 'static> Protection<A, I> {
    /// Anyone may make the request.
    pub fn none() -> Self {
        Self::custom(|_, _| Ok(()))
    }

    /// The caller must be allowed `action` on the resource that `resource` names.
    pub fn simple(
        resource: impl Fn(&A) -> ResourceName<'_> + Send + Sync + 'static,
        action: &(impl Action + ?Sized),
    ) -> Self {
        let action = ActionName::of(action);
        Self::custom(move |session, request| {
            session.permissions().check(resource(request), &action)
        })
    }

    /// `check` must succeed.
    pub fn custom(
        check: impl Fn(&Session<I>, &A) -> Result<(), PermissionDenied> + Send + Sync + 'static,
    ) -> Self {
        Self(Box::new(check))
    }
}

impl<A, I> fmt::Debug for Protection<A, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Protection").finish_non_exhaustive()
    }
}
