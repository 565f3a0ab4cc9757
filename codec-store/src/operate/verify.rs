//! Reading a whole store to find what is damaged.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::sync::Arc;

use codec::key::{self, VarInt};

use super::report::Report;
use crate::catalog::{self, IndexRecord, TableRecord};
use crate::claim::{Arrival, Claim};
use crate::engine::{Direction, Entry, Page, Span, View};
use crate::layout::{self, LAST_SPACE, REVISION_CEILING, Space};
use crate::registry::{Indexer, TableCode};
use crate::shape::{KeyReader, ShownBytes, ShownKey};
use crate::shared::Shared;
use crate::{Error, ErrorKind, Result, Store};

impl Store {
    /// Reads one state of the whole store, and reports what is damaged. It changes no row.
    ///
    /// With no types at hand it checks the records and counters, each row's envelope, each key
    /// against its description, that each index entry has its row, and redb's checksums. Of the
    /// tables and indexes that this process has opened, it also decodes each value, and checks that
    /// each row has just the entries that it should. A checked table's values are held to its schema.
    ///
    /// Others can go on writing, though they wait while redb's checksums are read. An `Err` means
    /// that the check could not be made.
    pub fn verify(&self) -> Result<Report> {
        let mut report = Report::default();
        note(&mut report, self.0.committer.check_file())?;
        let result = check_store(&self.0, &mut report);
        note(&mut report, result).map(|_| report)
    }
}

/// Puts damage in the report, and passes other errors on.
fn note<T>(report: &mut Report, result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if matches!(error.kind(), ErrorKind::Damaged | ErrorKind::NewerVersion) => {
            report.add(error);
            Ok(None)
        }
        result => result.map(Some),
    }
}

fn damaged(message: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Damaged, message)
}

fn check_store(store: &Shared, report: &mut Report) -> Result<()> {
    let view = &*store.committer.view()?;
    if Arrival::read(view)?.is_some() {
        return Err(damaged(Arrival::unfinished()));
    }
    let counter = |key, what| view.read(key, |it| layout::read_record::<u64>(it.bytes, what));
    let last_space = counter(LAST_SPACE, "store")?.unwrap_or(0);
    let ceiling = match store.committer.profile.is_shared {
        true => u64::MAX,
        false => counter(REVISION_CEILING, "revision counter")?.unwrap_or(0),
    };

    let claims = note(report, Claim::all(view))?.unwrap_or_default();
    let mut owned: HashSet<_> = claims.iter().map(|claim| claim.space).collect();
    for name in catalog::table_names(view)? {
        report.tables += 1;
        let Some(record) = note(report, TableRecord::read(view, &name))?.flatten() else {
            continue;
        };
        for space in record.spaces() {
            let fault = match owned.insert(space) {
                false => "is also that of something else",
                true if space.0.get() > last_space => "is above the last that was given out",
                true => continue,
            };
            report.add(damaged(format_args!("its space {} {fault}", space.0)).in_table(&name));
        }
        let (code, description) = (store.registry.get(record.space), record.key.to_string());
        let keys = KeyReader::new(&description);
        let table = TableCheck {
            #[cfg(feature = "schema")]
            schema: note(
                report,
                crate::checked::newest(view, record.space).map_err(|it| it.in_table(&name)),
            )?
            .flatten(),
            view,
            name: &name,
            record: &record,
            code,
            keys,
            ceiling,
        };
        let result = table.run(report).map_err(|error| table.place(error));
        note(report, result)?;
    }
    find_strays(view, &owned, report)
}

/// Reports the spaces that have entries, though nothing refers to them.
fn find_strays(view: &dyn View, owned: &HashSet<Space>, report: &mut Report) -> Result<()> {
    let mut rest = Space::all();
    while !rest.is_empty() {
        let mut page = Page::new(1);
        view.turn(&mut page, &mut rest, Direction::Forward)?;
        let Some(key) = page.last_key() else { break };
        let number = key::decode_prefix::<VarInt<u64>>(key).ok().map(|(number, _)| number.0);
        let Some(space) = number.and_then(|number| number.try_into().ok()).map(Space) else {
            report.add(damaged(format_args!("the key {} is in no space", ShownBytes(key))));
            continue;
        };
        if !owned.contains(&space) {
            let (space, count) = (space.0, view.count(&space.span())?);
            report.add(damaged(format_args!(
                "space {space} is of no table, and has {count} entries"
            )));
        }
        rest.start = space.span().end;
    }
    Ok(())
}

struct TableCheck<'a> {
    view: &'a dyn View,
    name: &'a str,
    record: &'a TableRecord,
    code: Arc<TableCode>,
    keys: KeyReader<'a>,
    ceiling: u64,
    #[cfg(feature = "schema")]
    schema: Option<codec::schema::Document>,
}

/// An index entry, and the row that it is or should be for. Only the key to look up has its prefix.
struct Link {
    entry_key: Vec<u8>,
    row_key: Vec<u8>,
}

impl TableCheck<'_> {
    fn place(&self, error: Error) -> Error {
        error.in_table(self.name).keyed_by(&self.record.key)
    }

    fn run(&self, report: &mut Report) -> Result<()> {
        let indexes = self.record.indexes.iter();
        let indexes = Vec::from_iter(indexes.map(|it| (it, self.code.indexer(&it.definition))));
        if self.code.types.is_none() || indexes.iter().any(|(_, indexer)| indexer.is_none()) {
            report.partly_checked.push(self.name.to_owned());
        }
        let last_id = self.view.read(&self.record.space.last_id_key(), |entry| {
            let id = layout::after_version(entry.bytes, "record of the last id")?;
            self.check_key(id).map_err(|error| error.within("the last id that was pushed"))
        });
        note(report, last_id.map_err(|error| self.place(error)))?;

        let prefix_len = self.record.space.prefix().len();
        self.pages(self.record.space.span(), |page| {
            report.rows += page.len() as u64;
            let mut sound = Vec::new();
            for (key, row) in page.iter().map(|(key, row)| (&key[prefix_len..], row)) {
                match self.check_row(key, row) {
                    Ok(value) => sound.push((key, value)),
                    Err(error) => report.add(self.place(error.at_key(key))),
                }
            }
            indexes.iter().try_for_each(|(index, indexer)| match indexer {
                Some(indexer) if index.is_built => {
                    self.find_entries(index, indexer, &sound, report)
                }
                _ => Ok(()),
            })
        })?;
        indexes.iter().try_for_each(|&(index, indexer)| {
            self.pages(index.space.span(), |page| self.find_rows(index, indexer, page, report))
        })
    }

    fn pages(&self, mut span: Span, mut visit: impl FnMut(&Page) -> Result<()>) -> Result<()> {
        let mut page = Page::new(Page::MAX_ENTRIES);
        while !span.is_empty() {
            let whole = span.clone();
            self.view.turn(&mut page, &mut span, Direction::Forward)?;
            page.iter().try_for_each(|(key, _)| whole.check(key))?;
            visit(&page)?;
        }
        Ok(())
    }

    fn check_key(&self, key: &[u8]) -> Result<()> {
        match &self.code.types {
            Some(types) => types.check_key(key).map_err(|cause| Error::damaged("key", cause)),
            None if self.keys.refuses(key) => {
                Err(damaged(format_args!("damaged key: it is no `{}`", self.record.key)))
            }
            None => Ok(()),
        }
    }

    /// Returns its value.
    fn check_row<'r>(&self, key: &[u8], row: Entry<'r>) -> Result<&'r [u8]> {
        self.check_key(key)?;
        let (revision, value) = layout::read_row(row)?;
        if revision.0 >= self.ceiling {
            let (revision, ceiling) = (revision.0, self.ceiling);
            return Err(damaged(format_args!(
                "its revision {revision} is not below the counter, {ceiling}"
            )));
        }
        if let Some(types) = &self.code.types {
            types.check_value(value).map_err(|cause| Error::damaged("value", cause))?;
        }
        #[cfg(feature = "schema")]
        if let Some(schema) = self.schema.as_ref().filter(|_| self.code.types.is_none()) {
            crate::checked::check_value(schema, value)?;
        }
        Ok(value)
    }

    /// Checks that each of `rows` has its entries.
    fn find_entries(
        &self,
        index: &IndexRecord,
        indexer: &Indexer,
        rows: &[(&[u8], &[u8])],
        report: &mut Report,
    ) -> Result<()> {
        let (prefix, mut links) = (index.space.prefix(), Vec::new());
        for &(key, value) in rows {
            match indexer(key, value) {
                Ok(index_keys) => links.extend(index_keys.iter().map(|index_key| Link {
                    entry_key: index.entry_key(&prefix, index_key, key),
                    row_key: key.to_vec(),
                })),
                Err(error) => report.add(self.in_index(index, error.at_key(key))),
            }
        }
        self.look_up(
            &links,
            |link| &link.entry_key,
            |link, entry| {
                if entry.is_none_or(|entry| entry.bytes != layout::write_pointer(&link.row_key)) {
                    let index_key = index.index_key(&link.entry_key[prefix.len()..], &link.row_key);
                    let index_key = ShownKey(&index.definition.key, index_key.unwrap_or_default());
                    let error = damaged(format_args!("the row has no entry for {index_key}"));
                    report.add(self.in_index(index, error.at_key(&link.row_key)));
                }
            },
        )
    }

    /// Checks that each of `entries` has its row.
    fn find_rows(
        &self,
        index: &IndexRecord,
        indexer: Option<&Indexer>,
        entries: &Page,
        report: &mut Report,
    ) -> Result<()> {
        report.index_entries += entries.len() as u64;
        let (prefix, index_prefix_len) = (self.record.space.prefix(), index.space.prefix().len());
        let description = index.definition.key.to_string();
        let (index_keys, mut links) = (KeyReader::new(&description), Vec::new());
        for (entry_key, entry) in entries.iter() {
            let key = layout::after_version(entry.bytes, "").ok();
            match key
                .and_then(|key| Some((index.index_key(&entry_key[index_prefix_len..], key)?, key)))
            {
                Some((index_key, key)) if !index_keys.refuses(index_key) => links
                    .push(Link { entry_key: index_key.to_vec(), row_key: [&prefix, key].concat() }),
                _ => {
                    let error =
                        damaged(format_args!("damaged index entry {}", ShownBytes(entry_key)));
                    report.add(self.in_index(index, error));
                }
            }
        }
        self.look_up(
            &links,
            |link| &link.row_key,
            |link, row| {
                let key = &link.row_key[prefix.len()..];
                // A row that cannot be read has been reported already.
                let index_keys = |row| indexer?(key, layout::read_row(row).ok()?.1).ok();
                let fault = match row.map(index_keys) {
                    None => "has no row",
                    Some(Some(index_keys)) if !index_keys.contains(&link.entry_key) => {
                        "is not among the row's keys"
                    }
                    Some(_) => return,
                };
                let index_key = ShownKey(&index.definition.key, &link.entry_key);
                let error = damaged(format_args!("the entry for {index_key} {fault}"));
                report.add(self.in_index(index, error.at_key(key)));
            },
        )
    }

    /// Reads a key of each link, with as few calls to a server as it can.
    fn look_up(
        &self,
        links: &[Link],
        key_of: fn(&Link) -> &[u8],
        mut visit: impl FnMut(&Link, Option<Entry<'_>>),
    ) -> Result<()> {
        let mut asked = links.iter();
        self.view.get(&Vec::from_iter(links.iter().map(key_of)), &mut |entry| {
            asked.next().inspect(|link| visit(link, entry));
            ControlFlow::Continue(())
        })
    }

    fn in_index(&self, index: &IndexRecord, error: Error) -> Error {
        self.place(error.in_index(&index.definition.name))
    }
}
