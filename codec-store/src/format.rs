//! How a table's values become bytes.

use std::any::TypeId;
use std::fmt;
use std::marker::PhantomData;
use std::sync::atomic::{AtomicUsize, Ordering};

use codec::adapter::{DecodeWith, EncodeWith};
use codec::format::{Compact, Format};
use codec::{Codec, ContextRef, Decode, DecodeOwned, Encode, Reader, Writer};

/// The encoding of a table's values, for [`Store::table_with`](crate::Store::table_with).
///
/// A [`Codec`] is one, with its limits and context. So are [`Adapted`] and, with the feature `pot`,
/// `codec::pot::Config`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the format of a table of `{V}`",
    note = "with a `Codec`, the value needs `#[derive(Encode, Decode)]` and must own its data"
)]
pub trait ValueFormat<V>: Send + Sync + 'static {
    /// The name that is stored with the table. Formats whose bytes differ need different names.
    fn name(&self) -> String;

    /// Writes `value` onto the end of `bytes`.
    fn append(&self, value: &V, bytes: &mut Vec<u8>) -> codec::Result<()>;

    /// Reads a value that takes all of `bytes`.
    fn decode(&self, bytes: &[u8]) -> codec::Result<V>;

    /// `decode`, for a caller that would otherwise move the value out of a `Result` at once.
    #[doc(hidden)]
    fn decode_to(&self, bytes: &[u8], value: &mut Option<V>) -> codec::Result<()> {
        self.decode(bytes).map(|decoded| *value = Some(decoded))
    }

    /// Whether it is certain that if one value that was appended decodes, so does each that is no
    /// longer. Otherwise a table decodes every value before it stores it.
    fn fails_only_by_length(&self) -> bool
    where
        V: 'static,
    {
        false
    }

    /// Whether a stored value has fields that `V` passes over, and that an update would erase.
    fn has_unknown_fields(&self, _bytes: &[u8]) -> bool {
        false
    }

    /// The schema that a table in this format records and is held to, as for `Checked`.
    #[cfg(feature = "schema")]
    fn schema(&self) -> Option<codec::schema::Document> {
        None
    }
}

impl<V, F, C> ValueFormat<V> for Codec<F, C>
where
    V: Encode<F> + DecodeOwned<F>,
    F: Format,
    C: ContextRef + Send + Sync + 'static,
{
    fn name(&self) -> String {
        F::NAME.to_owned()
    }

    fn append(&self, value: &V, bytes: &mut Vec<u8>) -> codec::Result<()> {
        Codec::append(self, value, bytes)
    }

    #[inline]
    fn decode(&self, bytes: &[u8]) -> codec::Result<V> {
        Codec::decode(self, bytes)
    }

    /// Of any other type nothing is certain: even a fixed size may hide a `validate`.
    fn fails_only_by_length(&self) -> bool
    where
        V: 'static,
    {
        macro_rules! is_one_of {
            ($($plain:ty),*) => { [$(TypeId::of::<$plain>()),*].contains(&TypeId::of::<V>()) };
        }
        is_one_of!(String, Box<str>, Vec<u8>, Box<[u8]>, (), bool, char)
            || is_one_of!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64)
    }

    fn has_unknown_fields(&self, bytes: &[u8]) -> bool {
        <V as Decode<F>>::SIZE.fixed().is_none()
            && passes_over::<V, _, _>(self, bytes, |it| self.encoded_len(it))
    }
}

/// Whether `V` writes less than it read, because of an `extensible` type's later fields. A decoder
/// that is written by hand may shorten an old value on purpose.
fn passes_over<V: DecodeOwned<F>, F: Format, C: ContextRef>(
    codec: &Codec<F, C>,
    bytes: &[u8],
    len_of: impl FnOnce(&V) -> codec::Result<usize>,
) -> bool {
    codec.decode(bytes).and_then(|value| len_of(&value)).is_ok_and(|len| len < bytes.len())
        && codec.explain::<V>(bytes).to_string().contains("unknown to this version")
}

#[cfg(feature = "pot")]
impl<V: serde::Serialize + serde::de::DeserializeOwned> ValueFormat<V> for codec::pot::Config {
    fn name(&self) -> String {
        // Each mode has its own version, which follows the letters `Pot` in every document.
        let document = self.max_bytes(usize::MAX).to_vec(&()).expect("no limit refuses `()`");
        format!("Pot version {}", document[3])
    }

    fn append(&self, value: &V, bytes: &mut Vec<u8>) -> codec::Result<()> {
        codec::pot::Config::append(self, value, bytes)
    }

    fn decode(&self, bytes: &[u8]) -> codec::Result<V> {
        self.from_slice(bytes)
    }
}

/// The [`ValueFormat`] of an [adapter](codec::adapter) `A`, in the format `F`.
///
/// ```
/// use codec::{Codec, adapter::Varint, format::Compact};
/// use codec_store::{Adapted, Store, Table};
///
/// let format = Adapted::<Vec<Varint>>::new("varints", Codec::new());
/// let samples: Table<u32, Vec<u64>> = Store::in_memory()?.table_with("samples", format)?;
/// # Ok::<(), codec_store::Error>(())
/// ```
pub struct Adapted<A, F = Compact, C = ()> {
    name: &'static str,
    codec: Codec<F, C>,
    adapter: PhantomData<fn() -> A>,
}

impl<A, F: Format, C: ContextRef> Adapted<A, F, C> {
    /// `name` stands for the adapter in the store, so give it another when its bytes change.
    pub const fn new(name: &'static str, codec: Codec<F, C>) -> Self {
        Self { name, codec, adapter: PhantomData }
    }
}

impl<A, F: Format, C> fmt::Debug for Adapted<A, F, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Adapted").field(&self.name).field(&self.codec).finish()
    }
}

impl<V, A, F, C> ValueFormat<V> for Adapted<A, F, C>
where
    A: EncodeWith<V, F> + for<'de> DecodeWith<'de, V, F> + 'static,
    F: Format,
    C: ContextRef + Send + Sync + 'static,
{
    fn name(&self) -> String {
        format!("{} with {}", F::NAME, self.name)
    }

    fn append(&self, value: &V, bytes: &mut Vec<u8>) -> codec::Result<()> {
        self.codec.append(&Via::<A, _>(value, PhantomData), bytes)
    }

    fn decode(&self, bytes: &[u8]) -> codec::Result<V> {
        self.codec.decode::<Via<A, V>>(bytes).map(|via| via.0)
    }

    fn has_unknown_fields(&self, bytes: &[u8]) -> bool {
        passes_over(&self.codec, bytes, |via: &Via<A, V>| {
            self.codec.encoded_len(&Via::<A, _>(&via.0, PhantomData))
        })
    }
}

/// A `T` that is encoded by the adapter `A`.
struct Via<A, T>(T, PhantomData<A>);

impl<A: EncodeWith<V, F>, V, F: Format> Encode<F> for Via<A, &V> {
    fn encode<W: Writer>(&self, writer: &mut W) -> codec::Result<()> {
        A::encode(self.0, writer)
    }
}

impl<'de, A: DecodeWith<'de, V, F>, V, F: Format> Decode<'de, F> for Via<A, V> {
    fn decode<R: Reader<'de>>(reader: &mut R) -> codec::Result<Self> {
        A::decode(reader).map(|value| Self(value, PhantomData))
    }
}

/// The format `F`, refusing to write what it could not read.
pub(crate) struct ReadBack<F> {
    format: F,
    /// Values shorter than this need no trial.
    proven_below: AtomicUsize,
}

impl<F> ReadBack<F> {
    pub fn new(format: F) -> Self {
        Self { format, proven_below: AtomicUsize::new(0) }
    }
}

impl<V: 'static, F: ValueFormat<V>> ValueFormat<V> for ReadBack<F> {
    fn name(&self) -> String {
        self.format.name()
    }

    fn append(&self, value: &V, bytes: &mut Vec<u8>) -> codec::Result<()> {
        let start = bytes.len();
        self.format.append(value, bytes)?;
        let written = bytes.get(start..).unwrap_or_default();
        if written.len() >= self.proven_below.load(Ordering::Relaxed) {
            self.format.decode(written).map_err(unreadable)?;
            if self.format.fails_only_by_length() {
                self.proven_below.fetch_max(written.len() + 1, Ordering::Relaxed);
            }
        }
        Ok(())
    }

    #[inline]
    fn decode(&self, bytes: &[u8]) -> codec::Result<V> {
        self.format.decode(bytes)
    }

    fn has_unknown_fields(&self, bytes: &[u8]) -> bool {
        self.format.has_unknown_fields(bytes)
    }

    #[cfg(feature = "schema")]
    fn schema(&self) -> Option<codec::schema::Document> {
        self.format.schema()
    }
}

#[cold]
pub(crate) fn unreadable(cause: codec::Error) -> codec::Error {
    codec::Error::formatted(cause.kind(), format!("it could not be read back: {cause}"))
}
