//! How a table's values become bytes.

use std::fmt;
use std::marker::PhantomData;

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

    fn decode(&self, bytes: &[u8]) -> codec::Result<V> {
        Codec::decode(self, bytes)
    }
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
