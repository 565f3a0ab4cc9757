//! What one encode or decode keeps track of besides its place in the bytes.
//!
//! It sits behind a shared reference, so that a reader or writer is a few words that can be
//! copied into registers, and a cold function can take the state without taking their address.

use core::any::Any;
use core::cell::Cell;
use core::fmt;
use core::ops::Range;

use crate::error::Segment;
use crate::limits::Settings;
use crate::{Context, Error, ErrorKind, Result};

/// The settings, context and depth of an encode or a decode.
#[cfg_attr(feature = "alloc", derive(Clone))]
pub struct Scope<'c> {
    pub(crate) settings: Settings,
    pub(crate) context: Option<&'c dyn Context>,
    pub(crate) depth_left: Cell<usize>,
    /// The latest place where the format had no room for a part of a value.
    #[cfg(feature = "alloc")]
    pub(crate) omission: Cell<Omission>,
    /// The error that a [`Failure`](super::Failure) stands for.
    #[cfg(not(feature = "alloc"))]
    pub(super) parked: core::cell::RefCell<Option<Error>>,
}

/// A part of a value that is not in its bytes. Keys that differ only there collide.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Omission {
    pub position: usize,
    /// What a writer left out. A reader cannot know it.
    pub part: (u32, u32),
}

#[cfg(feature = "alloc")]
impl Omission {
    /// A real one follows the bytes that it belongs to, so its position is not 0.
    pub const NONE: Self = Self { position: 0, part: (0, 0) };
}

impl<'c> Scope<'c> {
    #[inline]
    pub(crate) fn new(settings: Settings, context: Option<&'c dyn Context>) -> Self {
        Self {
            settings,
            context,
            depth_left: Cell::new(settings.max_depth),
            #[cfg(feature = "alloc")]
            omission: Cell::new(Omission::NONE),
            #[cfg(not(feature = "alloc"))]
            parked: None.into(),
        }
    }

    #[inline]
    pub(crate) fn context<C: Context>(&self) -> Option<&'c C> {
        (self.context? as &dyn Any).downcast_ref()
    }

    /// Notes an [`Omission`]. Without an allocator there are no maps to ask for it.
    #[inline]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    pub(crate) fn omit(&self, position: usize, part: (u32, u32)) {
        #[cfg(feature = "alloc")]
        self.omission.set(Omission { position, part });
    }

    /// Whether `levels` more are allowed. That is all a container of plain elements needs to know.
    #[inline(always)]
    pub(crate) fn has_depth(&self, levels: usize) -> bool {
        levels <= self.depth_left.get()
    }

    /// Goes `levels` deeper, and returns what to set `depth_left` back to.
    #[inline(always)]
    pub(crate) fn descend(&self, levels: usize, offset: usize) -> Result<usize> {
        let before = self.depth_left.get();
        match before.checked_sub(levels) {
            Some(left) => self.depth_left.set(left),
            None => return Err(self.too_deep(offset)),
        }
        Ok(before)
    }

    #[cold]
    #[inline(never)]
    fn too_deep(&self, offset: usize) -> Error {
        let template = "the value nests deeper than max_depth = {}";
        Error::figures(ErrorKind::MaxDepth, template, self.settings.max_depth as u64, 0).at(offset)
    }

    /// Fails if `len` more bytes at `position` would be over `max_bytes`.
    #[inline(always)]
    pub(super) fn allow_output(&self, position: usize, len: usize) -> Result<()> {
        if len > self.settings.max_bytes - position {
            return Err(self.too_large(position.saturating_add(len)).at(position));
        }
        Ok(())
    }

    /// The error for output that would reach `needed` bytes.
    #[cold]
    pub(super) fn too_large(&self, needed: usize) -> Error {
        Fence::max_bytes(0, self.settings.max_bytes).crossed(needed)
    }
}

/// A position that a value may not pass, and why.
#[derive(Clone, Copy)]
pub struct Fence {
    start: usize,
    end: usize,
    reason: Reason,
    /// Where the enclosing frame ends, or else the input. It is 0 if that is not known.
    content_end: usize,
}

/// A whole word, so that a fence is copied with no regard to padding.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(usize)]
enum Reason {
    MaxBytes,
    Frame,
}

impl Fence {
    #[inline]
    fn is_frame(self) -> bool {
        self.reason == Reason::Frame
    }

    #[inline]
    pub(crate) fn max_bytes(start: usize, len: usize) -> Self {
        Self { start, end: start.saturating_add(len), reason: Reason::MaxBytes, content_end: 0 }
    }

    /// The end of bytes whose length the input itself has stated.
    #[inline]
    pub(crate) fn frame(start: usize, len: usize) -> Self {
        let end = start.saturating_add(len);
        Self { start, end, reason: Reason::Frame, content_end: end }
    }

    #[inline]
    pub(super) fn with_content_end(self, content_end: usize) -> Self {
        Self { content_end, ..self }
    }

    #[inline]
    pub(super) fn content_end(self) -> Option<usize> {
        (self.is_frame() || self.content_end > 0).then_some(self.content_end)
    }

    #[inline(always)]
    pub(crate) fn end(self) -> usize {
        self.end
    }

    /// The error for a value that reaches to position `reach`.
    #[cold]
    pub(crate) fn crossed(self, reach: usize) -> Error {
        let (kind, template) = match self.is_frame() {
            true => (
                ErrorKind::InvalidLength,
                "the value needs at least {} bytes, but its stated length is {}",
            ),
            false => (
                ErrorKind::MaxBytes,
                "the value needs at least {} bytes, which is over max_bytes = {}",
            ),
        };
        let (needed, len) = (reach.saturating_sub(self.start), self.end - self.start);
        Error::figures(kind, template, needed as u64, len as u64)
    }
}

/// Is told what a traced decode reads.
pub(crate) trait Tracer {
    fn enter(&self, segment: Segment, position: usize);
    fn leave(&self, position: usize);
    fn note(&self, bytes: Range<usize>, meaning: fmt::Arguments<'_>);
    /// The field `name` has those bits of the bytes from `start` on that `masks` have.
    fn note_bits(
        &self,
        name: &'static str,
        start: usize,
        masks: &[u8],
        meaning: fmt::Arguments<'_>,
    );
}

/// The state of one decode.
pub struct ReadState<'c> {
    pub(crate) scope: Scope<'c>,
    pub(crate) fence: Cell<Fence>,
    pub(crate) tracer: Option<&'c dyn Tracer>,
    #[cfg(feature = "ecc")]
    pub(crate) repairs: Cell<super::Repairs>,
    pub(super) budget: Cell<usize>,
    budget_left: Cell<usize>,
    /// After the input has ended: the least size of the elements that were never started.
    #[cfg(feature = "alloc")]
    pub(crate) unstarted: Cell<usize>,
    /// After an error other than the input's end: how much input might get past it.
    #[cfg(feature = "reed-solomon")]
    pub(crate) mending_len: Cell<Option<usize>>,
    /// Memory that `Bytes` fields may share instead of copying.
    #[cfg(feature = "bytes")]
    pub(crate) shared_input: Option<&'c bytes::Bytes>,
    /// Dropped by hand and out of line, so that a decode with no `Lazy` pays one test for it.
    #[cfg(feature = "std")]
    pub(super) deferred: core::mem::ManuallyDrop<core::cell::OnceCell<super::link::Link>>,
}

impl<'c> ReadState<'c> {
    /// `input_len` is 0 for a stream, whose budget grows as it is read.
    #[inline]
    pub(crate) fn new(scope: Scope<'c>, input_len: usize) -> Self {
        let max_bytes = scope.settings.max_bytes;
        let budget = scope.settings.alloc_budget(input_len.min(max_bytes));
        Self {
            scope,
            fence: Cell::new(Fence::max_bytes(0, max_bytes).with_content_end(input_len)),
            tracer: None,
            #[cfg(feature = "ecc")]
            repairs: Cell::new(super::Repairs::NONE),
            budget: Cell::new(budget),
            budget_left: Cell::new(budget),
            #[cfg(feature = "alloc")]
            unstarted: Cell::new(0),
            #[cfg(feature = "reed-solomon")]
            mending_len: Cell::new(None),
            #[cfg(feature = "bytes")]
            shared_input: None,
            #[cfg(feature = "std")]
            deferred: Default::default(),
        }
    }

    /// The `max_alloc` budget of a value that reaches to `position`.
    #[cfg(feature = "std")]
    pub(super) fn budget_at(&self, position: usize) -> usize {
        self.scope.settings.alloc_budget(position).max(self.budget.get())
    }

    /// How much of the `max_alloc` budget has been charged.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn spent(&self) -> usize {
        self.budget.get() - self.budget_left.get()
    }

    /// Notes that `error` struck the first of `count` elements of at least `size` bytes each.
    #[cfg(feature = "alloc")]
    #[cold]
    #[inline(never)]
    pub(crate) fn abandon(&self, error: Error, count: usize, size: usize) -> Error {
        if error.kind() == ErrorKind::UnexpectedEnd {
            let rest = count.saturating_sub(1).saturating_mul(size);
            self.unstarted.update(|bytes| bytes.saturating_add(rest));
        }
        error
    }

    /// Notes that the error at hand might not arise if the input reached to `position`.
    #[cfg(feature = "reed-solomon")]
    pub(crate) fn may_mend_at(&self, position: usize) {
        self.mending_len.set(Some(position).filter(|&reach| reach <= self.fence.get().end()));
    }

    /// Runs `read` with `fence` in force, unless a nearer one is.
    #[inline]
    pub(crate) fn within<T>(&self, fence: Fence, read: impl FnOnce() -> T) -> T {
        let outer = self.raise(fence);
        let result = read();
        self.fence.set(outer);
        result
    }

    /// Puts `fence` in force, unless a nearer one is, and returns the one to put back.
    #[inline]
    pub(super) fn raise(&self, fence: Fence) -> Fence {
        let outer = self.fence.get();
        let nearer = if fence.end() <= outer.end() { fence } else { outer };
        self.fence
            .set(nearer.with_content_end(if fence.is_frame() { fence } else { outer }.content_end));
        outer
    }

    #[inline(always)]
    pub(crate) fn charge(&self, bytes: usize, position: usize) -> Result<()> {
        match self.budget_left.get().checked_sub(bytes) {
            Some(left) => self.budget_left.set(left),
            None => return self.charge_after_growth(bytes, position),
        }
        Ok(())
    }

    /// Fails if `bytes` of a stream, held for a while, are more than a `max_alloc` that was set.
    #[cfg(feature = "alloc")]
    pub(crate) fn allow_scratch(&self, bytes: usize, position: usize) -> Result<()> {
        match self.scope.settings.max_alloc {
            Some(most) if bytes > most => self.charge(bytes, position),
            _ => Ok(()),
        }
    }

    /// Like `charge`, for a fast path that leaves growth and errors to the slow one.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn try_charge(&self, bytes: usize) -> bool {
        self.budget_left.get().checked_sub(bytes).map(|left| self.budget_left.set(left)).is_some()
    }

    /// Raises the default budget to what an input of `input_len` bytes has.
    pub(crate) fn grow_budget(&self, input_len: usize) {
        let more = self.scope.settings.alloc_budget(input_len).saturating_sub(self.budget.get());
        self.budget.update(|budget| budget + more);
        self.budget_left.update(|left| left + more);
    }

    #[cold]
    #[inline(never)]
    fn charge_after_growth(&self, bytes: usize, position: usize) -> Result<()> {
        self.grow_budget(position);
        let (budget, left) = (self.budget.get(), self.budget_left.get());
        if bytes > left {
            let template =
                "the value needs at least {} bytes of memory, which is over max_alloc = {}";
            let needed = (budget - left).saturating_add(bytes) as u64;
            return Err(
                Error::figures(ErrorKind::MaxAlloc, template, needed, budget as u64).at(position)
            );
        }
        self.budget_left.set(left - bytes);
        Ok(())
    }

    /// The error for `wanted` bytes at `position` when only `available` follow it.
    #[cold]
    #[inline(never)]
    pub(crate) fn overrun(&self, position: usize, wanted: usize, available: usize) -> Error {
        let (fence, reach) = (self.fence.get(), position.saturating_add(wanted));
        match reach > fence.end() {
            true => fence.crossed(reach).at(position),
            false => Error::unexpected_end(reach, position + available).at(position),
        }
    }
}
