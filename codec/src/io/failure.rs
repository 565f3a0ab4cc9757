//! An error on its way out through derived code.
//!
//! Without an allocator an [`Error`] is large, and every field would have code to move one. So it
//! is parked in the [`Scope`], and results fit in registers. With an allocator it is a pointer, and
//! nothing here costs anything.

use super::Scope;
use crate::{Error, Result};

/// Stands for an error.
#[cfg(feature = "alloc")]
pub type Failure = Error;

/// Stands for the error that was parked last.
#[cfg(not(feature = "alloc"))]
pub struct Failure(());

#[cfg(feature = "alloc")]
mod boxed {
    use super::{Error, Failure, Result, Scope};

    /// Passes the error on as a [`Failure`].
    #[inline(always)]
    pub fn park<T>(result: Result<T>, _: &Scope<'_>) -> Result<T, Failure> {
        result
    }

    /// The inverse of [`park`].
    #[inline(always)]
    pub fn unpark<T>(result: Result<T, Failure>, _: &Scope<'_>) -> Result<T> {
        result
    }

    /// What `failure` stands for.
    #[inline(always)]
    pub fn error_of(failure: Failure, _: &Scope<'_>) -> Error {
        failure
    }

    #[inline(always)]
    pub(crate) fn failed_in(name: &'static str, failure: Failure, _: &Scope<'_>) -> Failure {
        failure.in_field(name)
    }
}

#[cfg(not(feature = "alloc"))]
mod parked {
    use super::{Error, Failure, Result, Scope};

    /// Passes the error on as a [`Failure`].
    #[inline(always)]
    pub fn park<T>(result: Result<T>, scope: &Scope<'_>) -> Result<T, Failure> {
        match result {
            Ok(value) => Ok(value),
            // By reference, it is copied once and out of line.
            Err(ref error) => Err(store(error, scope)),
        }
    }

    #[cold]
    #[inline(never)]
    fn store(error: &Error, scope: &Scope<'_>) -> Failure {
        *scope.parked.borrow_mut() = Some(error.clone());
        Failure(())
    }

    /// The inverse of [`park`].
    #[inline(always)]
    pub fn unpark<T>(result: Result<T, Failure>, scope: &Scope<'_>) -> Result<T> {
        match result {
            Ok(value) => Ok(value),
            Err(failure) => Err(error_of(failure, scope)),
        }
    }

    /// What `failure` stands for.
    #[cold]
    #[inline(never)]
    pub fn error_of(_: Failure, scope: &Scope<'_>) -> Error {
        scope.parked.take().unwrap()
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn failed_in(name: &'static str, failure: Failure, scope: &Scope<'_>) -> Failure {
        if let Some(error) = &mut *scope.parked.borrow_mut() {
            error.push_field(name);
        }
        failure
    }
}

#[cfg(feature = "alloc")]
pub use boxed::*;
#[cfg(not(feature = "alloc"))]
pub use parked::*;

/// [`unpark`] for a value that may be large. Even a function that does nothing would move it.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __unparked {
    ($result:expr, $scope:expr) => {
        $result
    };
}

#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __unparked {
    ($result:expr, $scope:expr) => {
        $crate::__private::unpark($result, $scope)
    };
}
