//! The stored records of tables and their indexes.

use std::num::NonZeroU64;

use codec::key::{Description, Key, KeyRange};
use codec::{Decode, Encode};

use crate::engine::{Batch, Entry, Span, View};
use crate::layout::{self, LAST_SPACE, Space, TABLES, table_key};
use crate::shape::{Fit, fit};
use crate::{Error, ErrorKind, Result};

/// A table as a program declares it.
#[derive(Debug, PartialEq, Eq, Encode, Decode)]
pub(crate) struct Definition {
    pub name: String,
    pub key: Description,
    pub format: String,
}

/// An index as a program declares it.
#[derive(Clone, PartialEq, Eq, Hash, Encode, Decode)]
pub(crate) struct IndexDefinition {
    pub name: String,
    pub key: Description,
    pub is_unique: bool,
}

#[derive(Clone, Encode, Decode)]
pub(crate) struct TableRecord {
    pub space: Space,
    pub key: Description,
    pub format: String,
    pub indexes: Vec<IndexRecord>,
    /// Where a migration is writing the new rows. It is stored as a last index that nobody can
    /// declare, so that even a release that knows of no migrations leaves the table alone.
    #[codec(skip)]
    pub migration: Option<Space>,
}

#[derive(Clone, Encode, Decode)]
pub(crate) struct IndexRecord {
    pub space: Space,
    pub definition: IndexDefinition,
    /// False until every row has its entries. Writers keep it up to date from the start.
    pub is_built: bool,
}

pub(crate) fn describe<K: Key>() -> Result<Description> {
    Description::of::<K>().map_err(Error::bad_key)
}

impl Definition {
    pub fn new<K: Key>(name: &str, format: String) -> Result<Self> {
        Ok(Self { name: name.to_owned(), key: describe::<K>()?, format })
    }

    /// Names the table in `error`.
    #[cold]
    pub fn place(&self, error: Error) -> Error {
        error.in_table(&self.name).keyed_by(&self.key)
    }
}

impl TableRecord {
    pub fn new(space: Space, table: &Definition) -> Self {
        let (key, format) = (table.key.clone(), table.format.clone());
        Self { space, key, format, indexes: Vec::new(), migration: None }
    }

    pub fn read(view: &dyn View, name: &str) -> Result<Option<Self>> {
        view.read(&table_key(name), Self::decode).map_err(|error| error.in_table(name))
    }

    pub fn load(batch: &mut dyn Batch, name: &str) -> Result<Option<Self>> {
        let entry = batch.get(&table_key(name))?;
        entry.map(|it| Self::decode(it.as_entry())).transpose().map_err(|it| it.in_table(name))
    }

    fn decode(entry: Entry<'_>) -> Result<Self> {
        let mut record: Self = layout::read_record(entry.bytes, "table record")?;
        record.migration = record.indexes.pop_if(|it| it.is_migration()).map(|it| it.space);
        Ok(record)
    }

    pub fn encode(&self) -> Result<Vec<u8>> {
        let mut record = self.clone();
        record.indexes.extend(self.migration.map(IndexRecord::for_migration).transpose()?);
        layout::write_record(&record)
    }

    pub fn save(&self, batch: &mut dyn Batch, name: &str) -> Result<()> {
        batch.put(&table_key(name), &self.encode()?)
    }

    /// Its own space, and those of its indexes.
    pub fn spaces(&self) -> impl Iterator<Item = Space> {
        [self.space].into_iter().chain(self.indexes.iter().map(|index| index.space))
    }

    /// Fails unless all that `writer` can write is read rightly as the record describes it.
    #[inline]
    pub fn check(&self, writer: &Definition) -> Result<()> {
        let fits = formats_agree(&self.format, &writer.format)
            && fit(&self.key, &writer.key) == Fit::ReadsAll;
        if fits { Ok(()) } else { Err(self.mismatch(writer)) }
    }

    pub fn mismatch(&self, asked: &Definition) -> Error {
        let message = format!(
            "it is stored with key `{}` and format `{}`, but was given key `{}` and format `{}`; \
             `Store::migrate` rewrites a table under new types",
            self.key, self.format, asked.key, asked.format
        );
        Error::new(ErrorKind::Mismatch, message).in_table(&asked.name)
    }

    pub fn index(&self, name: &str) -> Option<&IndexRecord> {
        self.indexes.iter().find(|index| index.definition.name == name)
    }
}

impl IndexRecord {
    /// The name and the key description of the index that stands for a migration.
    const MIGRATION: &str = "(migration)";

    fn for_migration(space: Space) -> Result<Self> {
        let key = codec::decode(&codec::encode(Self::MIGRATION)?)?;
        let definition =
            IndexDefinition { name: Self::MIGRATION.to_owned(), key, is_unique: false };
        Ok(Self { space, definition, is_built: false })
    }

    fn is_migration(&self) -> bool {
        let IndexDefinition { name, key, .. } = &self.definition;
        name == Self::MIGRATION && key.to_string() == Self::MIGRATION
    }

    pub fn mismatch(&self, asked: &IndexDefinition) -> Error {
        let [stored, given] = [&self.definition, asked].map(|index| {
            format!("{} key `{}`", if index.is_unique { "unique" } else { "non-unique" }, index.key)
        });
        let message = format!(
            "it is stored with {stored}, but was given {given}; after `Table::drop_index` it is \
             built anew"
        );
        Error::new(ErrorKind::Mismatch, message)
    }

    /// The engine's key of the entry that the row with `key` has for `index_key`.
    pub fn entry_key(&self, prefix: &[u8], index_key: &[u8], key: &[u8]) -> Vec<u8> {
        [prefix, index_key, if self.definition.is_unique { &[] } else { key }].concat()
    }

    /// The other way round, for an `entry_key` without its prefix.
    pub fn index_key<'a>(&self, entry_key: &'a [u8], key: &[u8]) -> Option<&'a [u8]> {
        if self.definition.is_unique { Some(entry_key) } else { entry_key.strip_suffix(key) }
    }
}

/// Whether each of two formats reads what the other writes.
pub(crate) fn formats_agree(one: &str, other: &str) -> bool {
    let is_pot = |name| ["Pot version 0", "Pot version 1"].contains(&name);
    one == other || is_pot(one) && is_pot(other)
}

pub(crate) fn check_name_is_free(batch: &mut dyn Batch, name: &str) -> Result<()> {
    let taken =
        || Error::new(ErrorKind::Conflict, format_args!("there is a table `{name}` already"));
    batch.get(&table_key(name))?.map_or(Ok(()), |_| Err(taken()))
}

pub(crate) fn replaced(name: &str) -> Error {
    let message = "the table was migrated or replaced, and must be opened again";
    Error::new(ErrorKind::NotFound, message).in_table(name)
}

pub(crate) fn no_table(name: &str) -> Error {
    Error::new(ErrorKind::NotFound, "the table does not exist").in_table(name)
}

pub(crate) fn no_index(name: &str) -> Error {
    Error::new(ErrorKind::NotFound, "the index does not exist").in_index(name)
}

pub(crate) fn new_space(batch: &mut dyn Batch) -> Result<Space> {
    let last =
        batch.get(LAST_SPACE)?.map_or(Ok(0), |it| layout::read_record(&it.bytes, "store"))?;
    let exhausted = || Error::new(ErrorKind::Damaged, "the count of tables is at its end");
    let space = Space(NonZeroU64::MIN.checked_add(last).ok_or_else(exhausted)?);
    batch.put(LAST_SPACE, &layout::write_record(&space)?)?;
    Ok(space)
}

/// Removes all of the table if it exists, and returns the space that it had.
pub(crate) fn drop_table(batch: &mut dyn Batch, name: &str) -> Result<Option<Space>> {
    let Some(record) = TableRecord::load(batch, name)? else { return Ok(None) };
    for space in record.spaces() {
        batch.remove_all(&space.span())?;
    }
    batch.remove_all(&record.space.notes())?;
    batch.remove(&table_key(name))?;
    Ok(Some(record.space))
}

pub(crate) fn table_names(view: &dyn View) -> Result<Vec<String>> {
    let mut names = Vec::new();
    view.for_each(Span::under(TABLES, KeyRange::all()), |key, _| {
        let name = key.strip_prefix(TABLES).unwrap_or(key);
        names.push(String::from_utf8_lossy(name).into_owned());
        Ok(())
    })?;
    Ok(names)
}
