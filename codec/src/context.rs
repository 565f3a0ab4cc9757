//! Values that a caller hands to an encode or a decode.

use core::any::Any;

use crate::{Error, ErrorKind};

/// A value that attributes, adapters and hand-written impls can read while they run.
///
/// Every `Clone + Send + Sync + 'static` type is one. It is cloned only by values that decode
/// later and must keep it. See [`Codec::with_context`](crate::Codec::with_context).
pub trait Context: Any + Send + Sync + sealed::Context {}

impl<C: Any + Clone + Send + Sync> Context for C {}

/// How a [`Codec`](crate::Codec) holds its [`Context`]: `()` for none, `&C` or `Arc<C>`.
pub trait ContextRef: sealed::ContextRef {}

impl<R: sealed::ContextRef> ContextRef for R {}

#[cold]
pub(crate) fn missing<C>() -> Error {
    let name = core::any::type_name::<C>();
    Error::formatted(ErrorKind::MissingContext, format_args!("with_context must supply a `{name}`"))
}

pub(crate) mod sealed {
    #[cfg(feature = "alloc")]
    use alloc::boxed::Box;

    pub trait Context {
        #[cfg(feature = "alloc")]
        fn clone_context(&self) -> Box<dyn super::Context>;
    }

    impl<C: core::any::Any + Clone + Send + Sync> Context for C {
        #[cfg(feature = "alloc")]
        fn clone_context(&self) -> Box<dyn super::Context> {
            Box::new(self.clone())
        }
    }

    pub trait ContextRef {
        fn as_context(&self) -> Option<&dyn super::Context>;
    }

    impl ContextRef for () {
        #[inline]
        fn as_context(&self) -> Option<&dyn super::Context> {
            None
        }
    }

    impl<C: super::Context> ContextRef for &C {
        #[inline]
        fn as_context(&self) -> Option<&dyn super::Context> {
            Some(*self)
        }
    }

    #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
    impl<C: super::Context> ContextRef for alloc::sync::Arc<C> {
        #[inline]
        fn as_context(&self) -> Option<&dyn super::Context> {
            Some(&**self)
        }
    }
}
