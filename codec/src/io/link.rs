//! What a decode leaves behind for the parts of its value that are decoded later.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::cell::Cell;
use core::sync::atomic::AtomicUsize;

use crate::Context;
use crate::limits::Settings;

/// The settings, context and memory budget of one outermost decode.
pub(crate) struct Deferred {
    pub(super) settings: Settings,
    pub(super) context: Option<Box<dyn Context>>,
    pub(super) budget: AtomicUsize,
    /// By the outermost decode and all later ones together.
    pub(super) spent: AtomicUsize,
}

/// A decode's tie to a [`Deferred`].
pub(super) struct Link {
    pub(super) deferred: Arc<Deferred>,
    /// How much of the state's spending `deferred` knows of.
    pub(super) settled: Cell<usize>,
}
