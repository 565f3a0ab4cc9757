//! A list of operations, as data.

use std::fmt;
use std::sync::Arc;

use codec::format::Format;
use codec::key::{Lookup, OwnedKey, Serial};
use codec::{Decode, Encode, Reader, Writer};

use super::operation::{Change, Operation, Origin};
use crate::catalog::Definition;
use crate::counter::adder;
use crate::registry::{Adder, NextId, next_id};
use crate::{Counter, Result, Revision, Table};

/// The first thing in an encoded transaction.
const VERSION: u8 = 1;

/// Operations on any tables of a store, which [`Store::apply`](crate::Store::apply) carries out
/// in order: all of them or none.
///
/// Building one only encodes its keys and values. It names its tables, with their key types and
/// formats, so it can be encoded itself and applied to any store that has such tables.
///
/// ```
/// use codec_store::{Store, Table, Transaction};
///
/// let store = Store::in_memory()?;
/// let stock: Table<String, u32> = store.table("stock")?;
///
/// let mut transaction = Transaction::new();
/// transaction.insert(&stock, "nails", &500)?.delete(&stock, "screws")?;
///
/// let sent = codec::encode(&transaction)?;
/// let outcomes = store.apply(&codec::decode(&sent)?)?;
/// assert!(!outcomes[1].existed());
/// assert_eq!(stock.get("nails")?, Some(500));
/// # Ok::<(), codec_store::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Transaction {
    pub(super) tables: Vec<TableUse>,
    pub(super) operations: Vec<Operation>,
}

#[derive(Clone, Encode, Decode)]
pub(super) struct TableUse {
    pub definition: Arc<Definition>,
    #[codec(skip)]
    pub next_id: Option<NextId>,
}

impl Transaction {
    /// A transaction with no operations.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of operations.
    pub fn len(&self) -> usize {
        self.operations.len()
    }

    /// Whether it has no operations.
    pub fn is_empty(&self) -> bool {
        self.operations.is_empty()
    }

    /// Adds the operation of [`Table::insert`].
    pub fn insert<K: OwnedKey, V: 'static>(
        &mut self,
        table: &Table<K, V>,
        key: &(impl Lookup<K> + ?Sized),
        value: &V,
    ) -> Result<&mut Self> {
        let (key, value) = table.encode_row(key, value)?;
        Ok(self.add(table, None, None, Change::Insert { key, value }))
    }

    /// Adds the operation of [`Table::push`]. [`Outcome::id`](crate::Outcome::id) will have the id.
    pub fn push<K: OwnedKey + Serial, V: 'static>(
        &mut self,
        table: &Table<K, V>,
        value: &V,
    ) -> Result<&mut Self> {
        let value = table.encode_value(value)?;
        Ok(self.add(table, Some(next_id::<K>), None, Change::Push { value }))
    }

    /// Adds the operation of [`Table::update`].
    pub fn update<K: OwnedKey, V: 'static>(
        &mut self,
        table: &Table<K, V>,
        key: &(impl Lookup<K> + ?Sized),
        revision: Revision,
        value: &V,
    ) -> Result<&mut Self> {
        let (key, value) = table.encode_row(key, value)?;
        Ok(self.add(table, None, None, Change::Update { key, revision, value }))
    }

    /// Adds the operation of [`Table::overwrite`].
    pub fn overwrite<K: OwnedKey, V: 'static>(
        &mut self,
        table: &Table<K, V>,
        key: &(impl Lookup<K> + ?Sized),
        value: &V,
    ) -> Result<&mut Self> {
        let (key, value) = table.encode_row(key, value)?;
        Ok(self.add(table, None, None, Change::Overwrite { key, value }))
    }

    /// Adds the operation of [`Table::delete`].
    pub fn delete<K: OwnedKey, V: 'static>(
        &mut self,
        table: &Table<K, V>,
        key: &(impl Lookup<K> + ?Sized),
    ) -> Result<&mut Self> {
        let key = table.encode_key(key)?;
        Ok(self.add(table, None, None, Change::Delete { key }))
    }

    /// Adds the operation of [`Table::delete_if`].
    pub fn delete_if<K: OwnedKey, V: 'static>(
        &mut self,
        table: &Table<K, V>,
        key: &(impl Lookup<K> + ?Sized),
        revision: Revision,
    ) -> Result<&mut Self> {
        let key = table.encode_key(key)?;
        Ok(self.add(table, None, None, Change::DeleteIf { key, revision }))
    }

    /// Adds the operation of [`Table::increment`]. [`Outcome::sum`](crate::Outcome::sum) will have
    /// the sum.
    pub fn increment<K: OwnedKey, V: Counter + 'static>(
        &mut self,
        table: &Table<K, V>,
        key: &(impl Lookup<K> + ?Sized),
        amount: V,
    ) -> Result<&mut Self> {
        let (key, amount) = table.encode_row(key, &amount)?;
        let adder = adder(table.format.clone());
        Ok(self.add(table, None, Some(adder), Change::Increment { key, amount }))
    }

    fn add<K, V>(
        &mut self,
        table: &Table<K, V>,
        next_id: Option<NextId>,
        adder: Option<Adder>,
        change: Change,
    ) -> &mut Self {
        let (source, types) = (&table.source, table.types.clone());
        let origin = Some(Origin { store: source.store.id, space: source.space, types, adder });
        let known = self.tables.iter().position(|table| table.definition == source.definition);
        let table = known.unwrap_or_else(|| {
            self.tables.push(TableUse { definition: source.definition.clone(), next_id });
            self.tables.len() - 1
        });
        self.tables[table].next_id = self.tables[table].next_id.or(next_id);
        self.operations.push(Operation { table, change, origin });
        self
    }

    fn definitions(&self) -> impl Iterator<Item = &Definition> {
        self.tables.iter().map(|table| &*table.definition)
    }
}

impl PartialEq for Transaction {
    fn eq(&self, other: &Self) -> bool {
        self.operations == other.operations && self.definitions().eq(other.definitions())
    }
}

impl Eq for Transaction {}

impl fmt::Debug for Transaction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transaction")
            .field("tables", &Vec::from_iter(self.definitions().map(|table| &table.name)))
            .field("len", &self.len())
            .finish()
    }
}

impl<F: Format> Encode<F> for Transaction {
    fn encode<W: Writer>(&self, writer: &mut W) -> codec::Result<()> {
        Encode::<F>::encode(&(VERSION, &self.tables, &self.operations), writer)
    }
}

impl<'de, F: Format> Decode<'de, F> for Transaction {
    fn decode<R: Reader<'de>>(reader: &mut R) -> codec::Result<Self> {
        use codec::{Error, ErrorKind};

        let start = reader.position();
        let version = <u8 as Decode<F>>::decode(reader)?;
        if version != VERSION {
            let message =
                format!("the transaction has version {version}, and this release reads {VERSION}");
            return Err(Error::formatted(ErrorKind::Unsupported, message).at(start));
        }
        let tables = <Vec<TableUse> as Decode<F>>::decode(reader)
            .map_err(|error| error.in_field("tables"))?;
        let operations = <Vec<Operation> as Decode<F>>::decode(reader)
            .map_err(|error| error.in_field("operations"))?;
        if let Some(stray) = operations.iter().position(|it| it.table >= tables.len()) {
            let message = format!("operation {stray} names a table that is not listed");
            return Err(Error::formatted(ErrorKind::InvalidValue, message).at(start));
        }
        Ok(Self { tables, operations })
    }
}
