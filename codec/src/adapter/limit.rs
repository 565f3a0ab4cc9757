use crate::io::Scope;
use crate::{Context, Result};

/// A number that an adapter takes as a type, so that it can depend on generic parameters.
pub trait Constant {
    /// The number.
    const VALUE: usize;
}

/// The [`Constant`] `N`.
#[derive(Clone, Copy, Debug)]
pub struct Const<const N: usize>;

impl<const N: usize> Constant for Const<N> {
    const VALUE: usize = N;
}

/// A limit for [`Len`](super::Len) or [`MaxBytes`](super::MaxBytes): a [`Constant`], or a number
/// from the caller's [context](crate::Codec::with_context).
///
/// Decoding without the context is an error. Encoding without it skips the check.
pub trait Limit {
    /// The context that holds the limit, or `()` if none is needed.
    type Context: Context;

    /// The limit.
    fn get(context: &Self::Context) -> usize;
}

impl<C: Constant> Limit for C {
    type Context = ();

    #[inline]
    fn get((): &()) -> usize {
        C::VALUE
    }
}

/// The [`Limit`] that allows everything.
#[derive(Clone, Copy, Debug)]
pub struct Unlimited;

impl Limit for Unlimited {
    type Context = ();

    #[inline]
    fn get((): &()) -> usize {
        usize::MAX
    }
}

/// The limit, unless its context is missing.
#[inline]
pub(super) fn known<L: Limit>(scope: &Scope<'_>) -> Option<usize> {
    let unit: &dyn core::any::Any = &();
    unit.downcast_ref().or_else(|| scope.context()).map(L::get)
}

#[inline(always)]
pub(super) fn required<L: Limit>(scope: &Scope<'_>, offset: usize) -> Result<usize> {
    known::<L>(scope).ok_or_else(|| crate::context::missing::<L::Context>().at(offset))
}
