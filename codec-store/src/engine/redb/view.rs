//! One read transaction of redb.

use std::ops::Bound;

use redb::ReadableTable;

use super::failure::failure;
use crate::Result;
use crate::engine::{Direction, Entry, Page, Span, View, Visit, guard};

pub(super) type Bytes = &'static [u8];

pub(super) struct RedbView {
    pub map: redb::ReadOnlyTable<Bytes, Bytes>,
    pub identity: u64,
}

impl RedbView {
    /// A cursor at that end of `span` where a walk in `direction` starts.
    pub fn cursor(
        &self,
        span: &Span,
        direction: Direction,
    ) -> Result<redb::Cursor<'_, Bytes, Bytes>> {
        let cursor = match direction {
            Direction::Forward => self.map.lower_bound(Bound::Included(&span.start[..])),
            Direction::Backward => self.map.upper_bound(Bound::Excluded(&span.end[..])),
        };
        cursor.map_err(failure)
    }
}

impl View for RedbView {
    fn identity(&self) -> Result<u64> {
        Ok(self.identity)
    }

    fn get(&self, keys: &[&[u8]], visit: Visit<'_>) -> Result<()> {
        for key in keys {
            let found = guard(|| self.map.get(key).map_err(failure))?;
            let entry = guard(|| Ok(found.as_ref().map(|value| Entry::plain(value.value()))))?;
            if visit(entry).is_break() {
                break;
            }
        }
        Ok(())
    }

    /// A cursor is faster than a range, which compares every key with its end. This compares one in
    /// eight, and then takes back those that went too far.
    fn fill(&self, span: &Span, direction: Direction, page: &mut Page) -> Result<()> {
        let is_forward = direction == Direction::Forward;
        let is_past_end = |page: &Page| page.last_key().is_some_and(|key| !span.contains(key));
        guard(|| {
            let mut cursor = self.cursor(span, direction)?;
            while !(page.is_full() || page.len() % 8 == 1 && is_past_end(page)) {
                // The guards are large, so they are used where they lie.
                let next = if is_forward { cursor.next() } else { cursor.prev() };
                let Ok(Some((key, value))) = &next else {
                    next.map_err(failure)?;
                    break;
                };
                page.push(key.value(), Entry::plain(value.value()));
            }
            while is_past_end(page) {
                page.pop();
            }
            Ok(())
        })
    }

    fn count(&self, span: &Span) -> Result<u64> {
        guard(|| {
            let mut range = self.map.range(&span.start[..]..&span.end[..]).map_err(failure)?;
            range.try_fold(0, |count, next| next.map(|_| count + 1)).map_err(failure)
        })
    }
}
