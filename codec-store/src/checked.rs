//! The schemas that are recorded with a checked table, and which types they let in.

use std::fmt;

use codec::format::{Compact, Format};
use codec::schema::Document;
use codec::{Codec, ContextRef, DecodeOwned, Encode, Schema};

use crate::catalog::{self, TableRecord};
use crate::commit::{Committer, Weight};
use crate::engine::{Batch, Profile, View};
use crate::layout::{self, Space};
use crate::{Error, ErrorKind, Result, ValueFormat};

/// The [`ValueFormat`] of a [`Codec`], for a table that records the schema of its values as
/// [`Store::checked_table`](crate::Store::checked_table) does.
///
/// ```
/// use codec::{Codec, format::Borsh};
/// use codec_store::{Checked, Store, Table};
///
/// let format = Checked(Codec::<Borsh>::new());
/// let names: Table<u32, String> = Store::in_memory()?.table_with("names", format)?;
/// # Ok::<(), codec_store::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Checked<F = Compact, C = ()>(pub Codec<F, C>);

impl<F: Format, C> fmt::Debug for Checked<F, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Checked").field(&self.0).finish()
    }
}

impl<V, F, C> ValueFormat<V> for Checked<F, C>
where
    V: Encode<F> + DecodeOwned<F> + Schema<F>,
    F: Format,
    C: ContextRef + Send + Sync + 'static,
{
    fn name(&self) -> String {
        ValueFormat::<V>::name(&self.0)
    }

    fn append(&self, value: &V, bytes: &mut Vec<u8>) -> codec::Result<()> {
        self.0.append(value, bytes)
    }

    #[inline]
    fn decode(&self, bytes: &[u8]) -> codec::Result<V> {
        self.0.decode(bytes)
    }

    fn fails_only_by_length(&self) -> bool
    where
        V: 'static,
    {
        ValueFormat::<V>::fails_only_by_length(&self.0)
    }

    fn has_unknown_fields(&self, bytes: &[u8]) -> bool {
        ValueFormat::<V>::has_unknown_fields(&self.0, bytes)
    }

    fn schema(&self) -> Option<Document> {
        Some(self.0.schema::<V>())
    }
}

/// The schemas of all types that may have written the rows of `space`. Each reads those before it.
fn recorded(view: &dyn View, space: Space) -> Result<Vec<Document>> {
    let mut schemas = Vec::new();
    while let Some(text) = view.read(&space.schema_key(schemas.len()), |entry| {
        layout::read_record::<String>(entry.bytes, "schema")
    })? {
        schemas.push(Document::from_json(&text).map_err(|cause| match cause.kind() {
            codec::ErrorKind::Unsupported => Error::of_cause(ErrorKind::NewerVersion, cause),
            _ => Error::damaged("schema", cause),
        })?);
    }
    Ok(schemas)
}

/// The schema that reads every row of `space`, if it is a checked table's. It is as lenient as the
/// table's codec may have been.
pub(crate) fn newest(view: &dyn View, space: Space) -> Result<Option<Document>> {
    Ok(recorded(view, space)?.pop().map(|schema| schema.lenient_order().lenient_padding()))
}

/// Fails if `schema` shows `value` to be damaged. An opaque part or a limit shows nothing.
pub(crate) fn check_value(schema: &Document, value: &[u8]) -> Result<()> {
    use codec::ErrorKind::{MaxAlloc, MaxDepth, Unsupported};

    match schema.decode_to_json(value) {
        Err(cause) if !matches!(cause.kind(), MaxAlloc | MaxDepth | Unsupported) => {
            Err(Error::damaged("value", cause))
        }
        _ => Ok(()),
    }
}

/// The stored form of `schema`, if the engine can hold it.
pub(crate) fn note(schema: &Document, profile: &Profile) -> Result<Vec<u8>> {
    let text = schema.to_json();
    Document::from_json(&text).map_err(Error::bad_value)?;
    let note = layout::write_record(&text)?;
    profile.check_len("schema", &note).map(|()| note)
}

/// Refuses a type with `schema` if it would misread the table's rows, and otherwise records it.
pub(crate) fn admit(
    committer: &Committer,
    (name, space): (&str, Space),
    schema: &Document,
    decode: &dyn Fn(&[u8]) -> codec::Result<()>,
) -> Result<()> {
    loop {
        let place = judge(&*committer.view()?, space, schema, decode)?;
        let Some(place) = place.filter(|_| !committer.is_read_only) else { return Ok(()) };
        let (key, note) = (space.schema_key(place), note(schema, &committer.profile)?);
        let record = |batch: &mut dyn Batch, _| {
            if TableRecord::load(batch, name)?.is_none_or(|table| table.space != space) {
                return Err(catalog::replaced(name));
            }
            // Another type may have been let in meanwhile, and this one must read its rows too.
            let is_free = batch.get(&key)?.is_none();
            if is_free { batch.put(&key, &note).map(|()| true) } else { Ok(false) }
        };
        if committer.write(Weight::Urgent, record)?.0 {
            return Ok(());
        }
    }
}

/// The place at which `schema` must be recorded, unless it is there.
fn judge(
    view: &dyn View,
    space: Space,
    schema: &Document,
    decode: &dyn Fn(&[u8]) -> codec::Result<()>,
) -> Result<Option<usize>> {
    let (recorded, fingerprint) = (recorded(view, space)?, schema.fingerprint());
    let is_known = recorded.iter().any(|other| other.fingerprint() == fingerprint);
    let breaks =
        recorded.iter().find_map(|other| schema.can_read(other).err().filter(|it| it.is_certain()));
    match breaks {
        Some(breaks) if !is_known => {
            let breaks =
                Vec::from_iter(breaks.iter().filter(|it| it.is_certain()).map(|it| it.to_string()));
            return Err(mismatch(format_args!(
                "the value's type would misread its rows: {}",
                breaks.join("; ")
            )));
        }
        None if !recorded.is_empty() => {}
        // The later types read this one, so a row that it can decode means the same to it. Of rows
        // from before the first schema, no more can be known.
        _ => read_every_row(view, space, decode)?,
    }
    Ok((!is_known).then_some(recorded.len()))
}

fn read_every_row(
    view: &dyn View,
    space: Space,
    decode: &dyn Fn(&[u8]) -> codec::Result<()>,
) -> Result<()> {
    let prefix_len = space.prefix().len();
    view.for_each(space.span(), |key, row| {
        let refuse =
            |cause| mismatch(format_args!("the value's type cannot read the row: {cause}"));
        let value = layout::read_row(row).and_then(|(_, value)| decode(value).map_err(refuse));
        value.map_err(|error| error.at_key(&key[prefix_len..]))
    })
}

fn mismatch(reason: fmt::Arguments<'_>) -> Error {
    let message = format_args!("{reason}; `Store::migrate` rewrites a table under new types");
    Error::new(ErrorKind::Mismatch, message)
}
