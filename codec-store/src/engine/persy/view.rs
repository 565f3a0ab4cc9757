//! A snapshot of the file, with some deferred commits laid over it.

use std::collections::BTreeMap;
use std::iter::from_fn;
use std::sync::{Arc, RwLock};

use persy::{ByteVec, Snapshot};

use super::Changes;
use super::file::{File, MAP, failure};
use crate::Result;
use crate::engine::{Direction, Entry, Page, Span, View, Visit, guard, new_identity, unpoison};

/// About what a deferred change takes in memory, besides its key and value.
const CHANGE_OVERHEAD: usize = 256;

/// The values that deferred commits gave one key, each with the identity of the view that it made.
type History = Vec<(u64, Option<ByteVec>)>;

#[derive(Clone)]
pub(super) struct PersyView {
    snapshot: Snapshot,
    /// Shared by all views of `snapshot`. Each ignores what came after it.
    deferred: Arc<RwLock<BTreeMap<ByteVec, History>>>,
    pub deferred_bytes: usize,
    identity: u64,
    /// After `snapshot`, which writes to the file when it is dropped.
    pub file: Arc<File>,
}

impl PersyView {
    pub fn of(file: Arc<File>) -> Result<Self> {
        let (snapshot, identity) = (file.database.snapshot().map_err(failure)?, new_identity());
        Ok(Self { snapshot, deferred: Arc::default(), deferred_bytes: 0, identity, file })
    }

    /// The view that follows this one, which must be the latest.
    pub fn defer(&self, changes: Changes) -> Self {
        let mut next = Self { identity: new_identity(), ..self.clone() };
        let mut deferred = unpoison(self.deferred.write());
        for (key, value) in changes {
            next.deferred_bytes +=
                CHANGE_OVERHEAD + key.len() + value.as_deref().map_or(0, <[u8]>::len);
            deferred.entry(key).or_default().push((next.identity, value));
        }
        next
    }

    pub fn deferred_changes(&self) -> Changes {
        let deferred = unpoison(self.deferred.read());
        deferred
            .iter()
            .filter_map(|(key, it)| Some((key.clone(), self.pick(it)?.clone())))
            .collect()
    }

    /// The last change in `history` that this view has, if it has any.
    fn pick<'a>(&self, history: &'a History) -> Option<&'a Option<ByteVec>> {
        let known = history.partition_point(|&(identity, _)| identity <= self.identity);
        history[..known].last().map(|(_, value)| value)
    }

    pub fn value(&self, key: &ByteVec) -> Result<Option<ByteVec>> {
        if let Some(value) = unpoison(self.deferred.read()).get(key).and_then(|it| self.pick(it)) {
            return Ok(value.clone());
        }
        guard(|| self.snapshot.one(MAP, key).map_err(failure))
    }

    /// Shows `visit` the file's entries in `span` for as long as it returns true.
    ///
    /// persy's iterators take a page that they fail to read for the end, but to make an iterator
    /// reports that failure. So the end is believed only from an iterator that yields nothing.
    fn walk_file(
        &self,
        span: &Span,
        direction: Direction,
        mut visit: impl FnMut(&ByteVec, ByteVec) -> bool,
    ) -> Result<()> {
        let mut rest = span.clone();
        while !rest.is_empty() {
            // They also yield an excluded bound now and then, so the end is checked here.
            let bounds = ByteVec::from(&rest.start[..])..=ByteVec::from(&rest.end[..]);
            let range = self.snapshot.range(MAP, bounds).map_err(failure)?;
            let mut last = None;
            for (key, mut values) in directed(range, direction).filter(|it| rest.contains(&it.0)) {
                if values.next().is_some_and(|value| !visit(&key, value)) {
                    return Ok(());
                }
                last = Some(key);
            }
            let Some(last) = last else { break };
            rest.pass(&last, direction);
        }
        Ok(())
    }
}

fn directed<T>(
    mut items: impl DoubleEndedIterator<Item = T>,
    direction: Direction,
) -> impl Iterator<Item = T> {
    from_fn(move || if direction == Direction::Forward { items.next() } else { items.next_back() })
}

impl View for PersyView {
    fn identity(&self) -> Result<u64> {
        Ok(self.identity)
    }

    fn get(&self, keys: &[&[u8]], visit: Visit<'_>) -> Result<()> {
        for &key in keys {
            if visit(self.value(&key.into())?.as_deref().map(Entry::plain)).is_break() {
                break;
            }
        }
        Ok(())
    }

    fn fill(&self, span: &Span, direction: Direction, page: &mut Page) -> Result<()> {
        let deferred = unpoison(self.deferred.read());
        let changes = deferred.range(ByteVec::from(&span.start[..])..ByteVec::from(&span.end[..]));
        let changes = changes.filter_map(|(key, history)| Some((key, self.pick(history)?)));
        let mut changes = directed(changes, direction).peekable();
        let mut add = |key: &ByteVec, value: &Option<ByteVec>| {
            if let Some(value) = value.as_ref().filter(|_| !page.is_full()) {
                page.push(key, Entry::plain(value));
            }
            !page.is_full()
        };
        let is_before = |a, b: &_| if direction == Direction::Forward { a < b } else { a > b };

        let merge = |key: &ByteVec, stored| {
            let mut earlier = from_fn(|| changes.next_if(|change| is_before(change.0, key)));
            earlier.all(|(key, value)| add(key, value))
                && add(key, changes.next_if(|it| it.0 == key).map_or(&Some(stored), |it| it.1))
        };
        guard(|| self.walk_file(span, direction, merge))?;
        changes.all(|(key, value)| add(key, value));
        Ok(())
    }

    fn count(&self, span: &Span) -> Result<u64> {
        let mut count = 0;
        <dyn View>::for_each(self, span.clone(), |_, _| {
            count += 1;
            Ok(())
        })?;
        Ok(count)
    }
}
