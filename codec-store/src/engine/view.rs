//! Reading one state of an engine.

use std::any::Any;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Direction, Entry, Page, Span};
use crate::Result;

/// One state of the map, which later writes leave alone.
pub(crate) trait View: Any + Send + Sync {
    /// A number, never 0, that no view of another state has. It makes the view choose its state.
    fn identity(&self) -> Result<u64>;

    /// Shows `visit` what each key holds, in turn, until it breaks.
    fn get(&self, keys: &[&[u8]], visit: Visit<'_>) -> Result<()>;

    /// Adds the entries of `span`, which is not empty, to `page` until that is full.
    fn fill(&self, span: &Span, direction: Direction, page: &mut Page) -> Result<()>;

    /// The number of entries in `span`, which is not empty.
    fn count(&self, span: &Span) -> Result<u64>;
}

pub(crate) type Visit<'a> = &'a mut dyn FnMut(Option<Entry<'_>>) -> ControlFlow<()>;

impl dyn View {
    /// What `read` makes of the entry under `key`.
    #[inline]
    pub fn read<T>(
        &self,
        key: &[u8],
        mut read: impl FnMut(Entry<'_>) -> Result<T>,
    ) -> Result<Option<T>> {
        let mut found = Ok(None);
        self.get(&[key], &mut |entry| {
            found = entry.map(&mut read).transpose();
            ControlFlow::Break(())
        })?;
        found
    }

    /// Replaces the content of `page` with the next entries of `span`, and takes those out of it.
    pub fn turn(&self, page: &mut Page, span: &mut Span, direction: Direction) -> Result<()> {
        page.renew();
        self.fill(span, direction, page)?;
        page.last_key().map_or(Ok(()), |last| span.check(last))?;
        match page.last_key() {
            Some(last) if page.is_full() => span.pass(last, direction),
            _ => *span = Span::default(),
        }
        Ok(())
    }

    /// Shows `visit` every key and entry in `span`.
    pub fn for_each(
        &self,
        mut span: Span,
        mut visit: impl FnMut(&[u8], Entry<'_>) -> Result<()>,
    ) -> Result<()> {
        let mut page = Page::new(Page::MAX_ENTRIES);
        while !span.is_empty() {
            self.turn(&mut page, &mut span, Direction::Forward)?;
            page.iter().try_for_each(|(key, entry)| visit(key, entry))?;
        }
        Ok(())
    }
}

/// An [identity](View::identity) above all earlier ones, for engines that do not number states.
pub(super) fn new_identity() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}
