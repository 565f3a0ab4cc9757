//! The stored records of tables and their indexes.

use std::num::NonZeroU64;

use codec::key::{Description, Key, KeyRange};
use codec::{Decode, Encode};

use crate::engine::{Batch, Entry, Span, View};
use crate::layout::{self, LAST_SPACE, Space, TABLES, table_key};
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

#[derive(Encode, Decode)]
pub(crate) struct TableRecord {
    pub space: Space,
    pub key: Description,
    pub format: String,
    pub indexes: Vec<IndexRecord>,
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

impl TableRecord {
    pub fn read(view: &dyn View, name: &str) -> Result<Option<Self>> {
        view.read(&table_key(name), Self::decode).map_err(|error| error.in_table(name))
    }

    pub fn load(batch: &mut dyn Batch, name: &str) -> Result<Option<Self>> {
        let entry = batch.get(&table_key(name))?;
        entry.map(|it| Self::decode(it.as_entry())).transpose().map_err(|it| it.in_table(name))
    }

    fn decode(entry: Entry<'_>) -> Result<Self> {
        layout::read_record(entry.bytes, "table record")
    }

    pub fn save(&self, batch: &mut dyn Batch, name: &str) -> Result<()> {
        batch.put(&table_key(name), &layout::write_record(self)?)
    }

    pub fn check(&self, asked: &Definition) -> Result<()> {
        if self.key == asked.key && self.format == asked.format {
            return Ok(());
        }
        let message = format!(
            "it is stored with key `{}` and format `{}`, but was given key `{}` and format `{}`",
            self.key, self.format, asked.key, asked.format
        );
        Err(Error::new(ErrorKind::Mismatch, message).in_table(&asked.name))
    }

    pub fn index(&self, name: &str) -> Option<&IndexRecord> {
        self.indexes.iter().find(|index| index.definition.name == name)
    }
}

impl IndexRecord {
    pub fn check(&self, asked: &IndexDefinition) -> Result<()> {
        if self.definition == *asked {
            return Ok(());
        }
        let [stored, given] = [&self.definition, asked].map(|index| {
            format!("{} key `{}`", if index.is_unique { "unique" } else { "non-unique" }, index.key)
        });
        let message = format!("it is stored with {stored}, but was given {given}");
        Err(Error::new(ErrorKind::Mismatch, message))
    }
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

/// Creates the table unless it exists, and returns its record.
pub(crate) fn create_table(batch: &mut dyn Batch, table: &Definition) -> Result<TableRecord> {
    if let Some(record) = TableRecord::load(batch, &table.name)? {
        return Ok(record);
    }
    let (key, format) = (table.key.clone(), table.format.clone());
    let record = TableRecord { space: new_space(batch)?, key, format, indexes: Vec::new() };
    record.save(batch, &table.name)?;
    Ok(record)
}

/// Removes all of the table if it exists, and returns the space that it had.
pub(crate) fn drop_table(batch: &mut dyn Batch, name: &str) -> Result<Option<Space>> {
    let Some(record) = TableRecord::load(batch, name)? else { return Ok(None) };
    for space in record.indexes.iter().map(|index| index.space).chain([record.space]) {
        batch.remove_all(&space.span())?;
    }
    batch.remove(&record.space.last_id_key())?;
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
