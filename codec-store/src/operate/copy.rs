//! Backups, and copies between engines. They move bytes, and need no Rust types.

use std::num::NonZeroU64;
use std::path::Path;

use crate::catalog::{self, TableRecord};
use crate::claim::Arrival;
use crate::commit::{Committer, Weight};
use crate::engine::file::{folder_of, io_failure, sync_folder_of};
use crate::engine::redb::Redb;
use crate::engine::{Batch, Entry, Page, Span, View};
use crate::layout::{self, COPY, REVISION_CEILING, Space, table_key};
use crate::write::in_steps;
use crate::{Error, ErrorKind, Result, Revision, Store};

/// How far a backup or a copy has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The rows and index entries that have been written.
    pub entries: u64,
    /// How many of those there are in all.
    pub total_entries: u64,
    /// The size of their keys and values so far.
    pub bytes: u64,
}

type Watcher<'a> = Option<&'a mut dyn FnMut(Progress)>;

impl Store {
    /// Writes one state of the store to a new file that [`Store::open`] opens, whatever the engine.
    ///
    /// Others can go on writing. The file appears whole or not at all, and only its owner may read
    /// it. If `path` exists, it is a [`Conflict`](ErrorKind::Conflict). A kill can leave a file
    /// beside it whose name ends in `.partial`, which is of no use.
    pub fn backup(&self, path: impl AsRef<Path>) -> Result<()> {
        backup(self, path.as_ref(), None)
    }

    /// Like [`backup`](Self::backup), but it counts the entries first, and tells `watch` how far
    /// it is every few megabytes and at the end.
    pub fn backup_with_progress(
        &self,
        path: impl AsRef<Path>,
        mut watch: impl FnMut(Progress),
    ) -> Result<()> {
        backup(self, path.as_ref(), Some(&mut watch))
    }

    /// Copies one state of the store into `target`, which may be on any engine.
    ///
    /// Others can go on writing to this store. `target` must have no table, or it is a
    /// [`Conflict`](ErrorKind::Conflict), and shows none until it has them all. A copy that was cut
    /// off can simply be run again.
    pub fn copy_to(&self, target: &Self) -> Result<()> {
        copy(&self.0.committer, &target.0.committer, None)
    }

    /// Like [`copy_to`](Self::copy_to), and as [`backup_with_progress`](Self::backup_with_progress).
    pub fn copy_to_with_progress(
        &self,
        target: &Self,
        mut watch: impl FnMut(Progress),
    ) -> Result<()> {
        copy(&self.0.committer, &target.0.committer, Some(&mut watch))
    }
}

fn backup(source: &Store, path: &Path, watch: Watcher<'_>) -> Result<()> {
    let exists = || Error::new(ErrorKind::Conflict, "the file exists");
    let write = || {
        if path.symlink_metadata().is_ok() {
            return Err(exists());
        }
        let mut builder = tempfile::Builder::new();
        let partial = builder.prefix("backup-").suffix(".partial").tempfile_in(folder_of(path));
        let (file, partial) = partial.map_err(io_failure)?.into_parts();
        let target = Store::new(Redb::for_loading(file)?, false)?;
        copy(&source.0.committer, &target.0.committer, watch)
            .and_then(|()| target.close())
            .map_err(Error::outcome_known)?;
        partial.persist_noclobber(path).map_err(|failure| match failure.error.kind() {
            std::io::ErrorKind::AlreadyExists => exists(),
            _ => io_failure(failure.error),
        })?;
        sync_folder_of(path);
        Ok(())
    };
    write().map_err(|error| error.within(format_args!("cannot back up to {}", path.display())))
}

fn copy(source: &Committer, target: &Committer, mut watch: Watcher<'_>) -> Result<()> {
    let view = &*source.view()?;
    Arrival::check_none(view)?;
    let mut tables = Vec::new();
    for name in catalog::table_names(view)? {
        let record = TableRecord::read(view, &name)?.ok_or_else(|| catalog::no_table(&name))?;
        tables.push((name, TableRecord { migration: None, ..record }));
    }
    let spaces = || tables.iter().flat_map(|(_, table)| table.spaces());
    let mut progress = Progress::default();
    if let Some(watch) = &mut watch {
        progress.total_entries = spaces().map(|it| view.count(&it.span())).sum::<Result<_>>()?;
        watch(progress);
    }
    let ceiling = match source.profile.is_shared {
        true => Some(view.identity()? + 1),
        false => {
            view.read(REVISION_CEILING, |it| layout::read_record(it.bytes, "revision counter"))?
        }
    };

    let (arrival, has_remains) = begin(target, spaces().count()).map_err(Error::outcome_known)?;
    target.skip_revisions_below(ceiling.unwrap_or(0));
    let mut loader = Loader {
        target,
        arrival,
        last_space: arrival.0,
        page: Page::with_room(target.profile.bulk),
        entries: 0,
        progress,
        watch,
    };
    let load = || {
        if has_remains {
            arrival.clear(target)?;
        }
        for (name, table) in tables {
            loader.table(view, &name, table)?;
        }
        loader.flush()
    };
    if let Err(error) = load() {
        // If this fails too, the next copy clears up, as does opening a file.
        _ = arrival.abandon(target);
        return Err(error.outcome_known());
    }
    arrival.end(target)
}

/// Takes the target over with `spaces` new spaces, and says whether another copy had it.
fn begin(target: &Committer, spaces: usize) -> Result<(Arrival, bool)> {
    let work = |batch: &mut dyn Batch, _| {
        // Whoever creates a table meanwhile takes a space too, and so collides with this write.
        let arrival = Arrival(catalog::new_space(batch)?);
        (0..spaces).try_for_each(|_| catalog::new_space(batch).map(drop))?;
        let has_remains = batch.get(COPY)?.is_some();
        if !has_remains && let Some(name) = catalog::table_names(&*batch.base()?)?.first() {
            let message = format!("the target of a copy must be empty, but has the table `{name}`");
            return Err(Error::new(ErrorKind::Conflict, message));
        }
        arrival.save(batch).map(|()| (arrival, has_remains))
    };
    Ok(target.write(Weight::Urgent, work)?.0)
}

/// Gathers entries for the target, and writes them a page at a time.
struct Loader<'a, 'w> {
    target: &'a Committer,
    arrival: Arrival,
    /// Spaces are numbered anew, since the target may have used the source's numbers already.
    last_space: Space,
    page: Page,
    /// The rows and index entries that have been added to a page.
    entries: u64,
    progress: Progress,
    watch: Watcher<'w>,
}

impl Loader<'_, '_> {
    fn table(&mut self, view: &dyn View, name: &str, mut table: TableRecord) -> Result<()> {
        let (old, new) = (table.space, self.next_space());
        let mut row = Vec::new();
        let keeps_revisions = !self.target.profile.is_shared;
        self.span(view, old.span(), &old.prefix(), &new.prefix(), |loader, key, entry| {
            loader.entries += 1;
            if keeps_revisions && entry.native_revision == Revision::NATIVE {
                return loader.add(key, entry.bytes);
            }
            // A damaged row is copied as it is, for `verify` to find.
            let Ok((revision, value)) = layout::read_row(entry) else {
                return loader.add(key, entry.bytes);
            };
            layout::write_row(
                &mut row,
                if keeps_revisions { revision } else { Revision::NATIVE },
                value,
            );
            loader.add(key, &row)
        })
        .map_err(|error| error.in_table(name).keyed_by(&table.key))?;

        for index in &mut table.indexes {
            let old = std::mem::replace(&mut index.space, self.next_space());
            self.span(view, old.span(), &old.prefix(), &index.space.prefix(), |loader, key, it| {
                loader.entries += 1;
                loader.add(key, it.bytes)
            })
            .map_err(|error| error.in_table(name).in_index(&index.definition.name))?;
        }
        table.space = new;
        self.span(view, old.notes(), &old.last_id_key(), &new.last_id_key(), |loader, key, note| {
            loader.add(key, note.bytes)
        })
        .and_then(|()| self.add(&table_key(name), &table.encode()?))
        .map_err(|error| error.in_table(name))
    }

    fn next_space(&mut self) -> Space {
        self.last_space = Space(NonZeroU64::saturating_add(self.last_space.0, 1));
        self.last_space
    }

    /// Shows `add` each entry of `span`, with the start of its key changed `from` one `to` another.
    fn span(
        &mut self,
        view: &dyn View,
        span: Span,
        from: &[u8],
        to: &[u8],
        mut add: impl FnMut(&mut Self, &[u8], Entry<'_>) -> Result<()>,
    ) -> Result<()> {
        let mut new_key = to.to_vec();
        view.for_each(span, |key, entry| {
            let own = key.get(from.len()..).unwrap_or_default();
            new_key.truncate(to.len());
            new_key.extend_from_slice(own);
            let profile = &self.target.profile;
            let fits =
                profile.check_len("key", &new_key).and(profile.check_len("row", entry.bytes));
            fits.map_err(|error| error.at_key(own))?;
            add(self, &new_key, entry)
        })
    }

    #[inline]
    fn add(&mut self, key: &[u8], value: &[u8]) -> Result<()> {
        self.page.push(key, Entry::plain(value));
        self.progress.bytes += (key.len() + value.len()) as u64;
        if self.page.is_full() { self.flush() } else { Ok(()) }
    }

    fn flush(&mut self) -> Result<()> {
        let Self { target, arrival, page, .. } = self;
        in_steps(page.len(), target.profile.max_keys, |part| {
            let work = |batch: &mut dyn Batch, _| {
                arrival.check(batch)?;
                batch.put_all(page, part.clone())
            };
            match target.write(Weight::Urgent, work) {
                // To put the same again does no harm, and carries a copy over a node's failure.
                Err(error)
                    if error.kind() == ErrorKind::OutcomeUnknown && target.profile.is_shared =>
                {
                    target.write(Weight::Urgent, work).map(drop)
                }
                result => result.map(drop),
            }
        })?;
        self.page.clear();
        self.progress.entries = self.entries;
        if let Some(watch) = &mut self.watch {
            watch(self.progress);
        }
        Ok(())
    }
}
