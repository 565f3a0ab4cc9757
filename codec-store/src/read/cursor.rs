//! The part of a scan that knows no types: it walks a span a page at a time, in one view.

use std::ops::ControlFlow;
use std::sync::Arc;

use codec::key::KeyRange;

use super::Source;
use crate::engine::redb::Walk;
use crate::engine::{Direction, Entry, Page, Span, View};
use crate::shape::ShownBytes;
use crate::{Error, ErrorKind, Result, layout};

/// A row's key, without its table's prefix, and its envelope.
pub(super) type RawRow<'a> = (&'a [u8], Entry<'a>);

pub(super) struct Cursor {
    /// Takes the place of further pages where it can. `span` then still has what it has visited.
    walk: Option<Walk>,
    /// Chosen by the first read, and let go after the last.
    view: Option<Arc<dyn View>>,
    pub source: Arc<Source>,
    direction: Direction,
    /// What is not yet in a page.
    span: Span,
    /// Rows, or index entries.
    page: Page,
    /// How many of `page` have been handed out.
    position: usize,
    /// How many of `page` can be: all its rows, or the entries whose rows have been fetched.
    ready: usize,
    /// The rows of the entries just before `ready`. One that is missing has an empty key.
    rows: Page,
    /// What is left to report before the scan ends.
    failure: Option<Error>,
}

impl Cursor {
    pub fn new(source: Arc<Source>, range: codec::Result<KeyRange>, first_page: usize) -> Self {
        let space = source.index.as_ref().map_or(source.space, |(_, space)| *space);
        let (span, failure) = match range {
            Ok(range) => (Span::under(&space.prefix(), range), None),
            Err(cause) => (Span::default(), Some(source.place(Error::bad_key(cause)))),
        };
        Self {
            walk: None,
            view: None,
            source,
            direction: Direction::Forward,
            span,
            page: Page::new(first_page),
            position: 0,
            ready: 0,
            rows: Page::new(Page::MAX_ENTRIES),
            failure,
        }
    }

    /// Turns round, to walk what is left from its other end.
    pub fn reverse(&mut self) {
        self.unread();
        self.direction = match self.direction {
            Direction::Forward => Direction::Backward,
            Direction::Backward => Direction::Forward,
        };
    }

    /// From now on its rows may come with empty envelopes.
    pub fn skip_values(&mut self) {
        if self.source.index.is_some() { &mut self.rows } else { &mut self.page }.skip_values();
    }

    /// Gives the rest of the page back to the span.
    fn unread(&mut self) {
        _ = self.end_walk().map_err(|error| self.fail(error));
        if let Some(((next, _), last)) = self.page.get(self.position).zip(self.page.last_key()) {
            let is_forward = self.direction == Direction::Forward;
            let (least, greatest) = if is_forward { (next, last) } else { (last, next) };
            let mut span = Span { start: least.to_vec(), end: [greatest, &[0]].concat() };
            if !self.span.is_empty() {
                span.start = span.start.min(std::mem::take(&mut self.span.start));
                span.end = span.end.max(std::mem::take(&mut self.span.end));
            }
            self.span = span;
        }
        self.page.clear();
        (self.position, self.ready) = (0, 0);
    }

    /// Counts what is left without reading it.
    pub fn count(mut self) -> Result<u64> {
        self.unread();
        if let Some(error) = self.failure.take() {
            return Err(error);
        }
        if self.span.is_empty() {
            return Ok(0);
        }
        let count = self.view().and_then(|view| match view.count(&self.span)? {
            0 => self.source.confirm(&*view).map(|()| 0),
            count => Ok(count),
        });
        count.map_err(|error| self.source.place(error))
    }

    /// The next row, if it has been read already.
    #[inline(always)]
    pub fn next_ready(&mut self) -> Option<(&Source, Result<RawRow<'_>>)> {
        if self.position == self.ready {
            return None;
        }
        let (key, entry) = self.page.get(self.position)?;
        self.position += 1;
        let row = match self.source.index {
            None => Ok((self.source.row_key(key), entry)),
            Some(_) => self.row_of_entry(key, entry),
        };
        Some((&self.source, row))
    }

    fn row_of_entry(&self, entry_key: &[u8], entry: Entry<'_>) -> Result<RawRow<'_>> {
        let what = || format!("index entry {}", ShownBytes(entry_key));
        match self.rows.get(self.rows.len() + self.position - 1 - self.ready) {
            Some((key, row)) if !key.is_empty() => Ok((self.source.row_key(key), row)),
            _ => Err(self.source.place(match layout::after_version(entry.bytes, &what()) {
                Ok(key) => {
                    let message = format!("damaged {}: its row is missing", what());
                    Error::new(ErrorKind::Damaged, message).at_key(key)
                }
                Err(error) => error,
            })),
        }
    }

    /// Whether there is more to [`fetch`](Self::fetch).
    pub fn has_more(&self) -> bool {
        self.ready < self.page.len() || !self.span.is_empty()
    }

    /// Ends a scan that has nothing more, with the error that stopped it if one did.
    pub fn finish(&mut self) -> Option<Error> {
        self.view = None;
        self.failure.take()
    }

    /// Asks the engine for the next rows. This is the one step that blocks.
    pub fn fetch(&mut self) {
        _ = self.end_walk().and_then(|()| self.try_fetch()).map_err(|error| self.fail(error));
    }

    /// Like `fetch`, for a caller that may block at any row, and so can use [`step`](Self::step).
    pub fn fetch_or_walk(&mut self) {
        // The first page serves a short scan, and tells whether the table exists.
        if let (Some(view), None) = (&self.view, &self.source.index) {
            match Walk::new(view.clone(), &self.span, self.direction) {
                Ok(None) => {}
                Ok(walk) => {
                    self.walk = walk;
                    return;
                }
                Err(error) => return self.fail(error),
            }
        }
        self.fetch();
    }

    /// What `visit` makes of the next row, if a walk has one.
    #[inline(always)]
    pub fn step<T>(&mut self, visit: impl FnOnce(&Source, RawRow<'_>) -> T) -> Option<T> {
        let (walk, source) = (self.walk.as_mut()?, &*self.source);
        let visit = |key: &[u8], entry: Entry<'_>| visit(source, (source.row_key(key), entry));
        match source.store.committer.check_open().and_then(|()| walk.step(&self.span, visit)) {
            Ok(Some(made)) => return Some(made),
            Ok(None) => self.stop(),
            Err(error) => self.fail(error),
        }
        None
    }

    fn end_walk(&mut self) -> Result<()> {
        self.walk.take().map_or(Ok(()), |walk| walk.end(&mut self.span))
    }

    #[cold]
    fn fail(&mut self, error: Error) {
        self.failure = Some(self.source.place(error));
        self.stop();
    }

    #[cold]
    fn stop(&mut self) {
        (self.walk, self.span) = (None, Span::default());
        self.page.clear();
        (self.position, self.ready) = (0, 0);
    }

    fn view(&mut self) -> Result<Arc<dyn View>> {
        self.source.store.committer.check_open()?;
        let view = self.view.take().map_or_else(|| self.source.view(), Ok)?;
        Ok(self.view.insert(view).clone())
    }

    fn try_fetch(&mut self) -> Result<()> {
        let is_first = self.view.is_none();
        let view = self.view()?;
        if self.ready == self.page.len() {
            view.turn(&mut self.page, &mut self.span, self.direction)?;
            (self.position, self.ready) = (0, 0);
            if is_first && self.page.len() == 0 {
                self.source.confirm(&*view)?;
            }
        }
        if self.source.index.is_none() {
            self.ready = self.page.len();
            return Ok(());
        }

        // An entry that is damaged leads to the key of no row.
        let stored_keys = Vec::from_iter(self.page.iter().skip(self.ready).map(|(_, entry)| {
            let key = layout::after_version(entry.bytes, "index entry");
            key.map_or(vec![0], |key| [&self.source.prefix, key].concat())
        }));
        self.rows.clear();
        view.get(&Vec::from_iter(stored_keys.iter().map(Vec::as_slice)), &mut |row| {
            match row {
                Some(row) => self.rows.push(&stored_keys[self.rows.len()], row),
                None => self.rows.push(&[], Entry::plain(&[])),
            }
            if self.rows.is_full() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        self.ready += self.rows.len();
        Ok(())
    }
}
