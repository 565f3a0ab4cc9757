//! Going on after a panic.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{LockResult, PoisonError};

use crate::{Error, ErrorKind, Result};

/// Runs code of an embedded engine. Those trust their file, and may panic if it is damaged.
#[inline]
pub(super) fn guard<T>(call: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|panic| Err(gave_up(&*panic)))
}

#[cold]
pub(super) fn gave_up(panic: &dyn Any) -> Error {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no reason given");
    let message = format!("the engine gave up, so its file is probably damaged: {text}");
    Error::new(ErrorKind::Damaged, message)
}

/// Takes a lock even if its holder panicked: a user's function may, but never amid a change.
pub(crate) fn unpoison<T>(result: LockResult<T>) -> T {
    result.unwrap_or_else(PoisonError::into_inner)
}
