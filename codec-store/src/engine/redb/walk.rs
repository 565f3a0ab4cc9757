//! Reading a span where it lies in redb's cache, without the copy into a page.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

use super::failure::failure;
use super::view::{Bytes, RedbView};
use crate::Result;
use crate::engine::guard::gave_up;
use crate::engine::{Direction, Entry, Span, View, guard};

type Cursor<'a> = redb::Cursor<'a, Bytes, Bytes>;

self_cell::self_cell!(
    struct OwnedCursor {
        owner: Arc<RedbView>,
        #[not_covariant]
        dependent: Cursor,
    }
);

pub(crate) struct Walk {
    cursor: OwnedCursor,
    direction: Direction,
}

impl Walk {
    /// It is `None` if `view` is of another engine.
    pub fn new(view: Arc<dyn View>, span: &Span, direction: Direction) -> Result<Option<Self>> {
        let Ok(view) = (view as Arc<dyn Any + Send + Sync>).downcast() else { return Ok(None) };
        let cursor = guard(|| OwnedCursor::try_new(view, |view| view.cursor(span, direction)))?;
        Ok(Some(Self { cursor, direction }))
    }

    /// What `visit` makes of the next entry of the `span` that it began with, if there is one.
    #[inline(always)]
    pub fn step<T>(
        &mut self,
        span: &Span,
        visit: impl FnOnce(&[u8], Entry<'_>) -> T,
    ) -> Result<Option<T>> {
        let (is_forward, mut is_visiting) = (self.direction == Direction::Forward, false);
        let step = |_: &_, cursor: &mut Cursor<'_>| {
            // The guards are large, so they are used where they lie.
            let next = if is_forward { cursor.next() } else { cursor.prev() };
            let Ok(Some((key, value))) = &next else { return next.map(|_| None).map_err(failure) };
            let (key, value) = (key.value(), value.value());
            // Most bounds are a few bytes, too few to be worth a call of `memcmp`.
            let bound = if is_forward { &span.end } else { &span.start };
            is_visiting = key.iter().lt(bound) == is_forward;
            Ok(if is_visiting { Some(visit(key, Entry::plain(value))) } else { None })
        };
        match catch_unwind(AssertUnwindSafe(|| self.cursor.with_dependent_mut(step))) {
            Ok(result) => result,
            Err(panic) if is_visiting => resume_unwind(panic),
            Err(panic) => Err(gave_up(&*panic)),
        }
    }

    /// Takes what it has visited out of `span`.
    pub fn end(mut self, span: &mut Span) -> Result<()> {
        let is_forward = self.direction == Direction::Forward;
        guard(|| {
            self.cursor.with_dependent_mut(|_, cursor| {
                let last = if is_forward { cursor.peek_prev() } else { cursor.peek_next() };
                if let Some((key, _)) = last.map_err(failure)?
                    && span.contains(key.value())
                {
                    span.pass(key.value(), self.direction);
                }
                Ok(())
            })
        })
    }
}
