//! [`Lazy`], a field that is decoded on first use.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::TypeId;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use std::sync::OnceLock;

use crate::adapter::{Delimited, EncodeWith};
use crate::entry::read_all;
use crate::format::wire::{counted_size, read_padding, write_byte_string};
use crate::format::{Format, read_len};
use crate::io::{Deferred, Fence, ReadState, SliceReader, trace};
use crate::{
    Codec, ContextRef, Decode, DecodeOwned, Encode, Error, MaxSize, Reader, Result, Size, Writer,
};

#[cfg(feature = "bytes")]
type Storage = bytes::Bytes;
#[cfg(not(feature = "bytes"))]
type Storage = Vec<u8>;

/// A value whose bytes are kept as they came, and decoded once, on first use.
///
/// A `T` of fixed size adds nothing on the wire. Any other is written like a `Vec<u8>` of its
/// encoding. Kept bytes are written back untouched, good or bad; for another format they are
/// decoded and encoded anew.
///
/// [`get`](Self::get) runs under the settings and context of the decode that made the `Lazy`. It
/// counts towards that decode's `max_depth` like a `Box`, and draws on what is left of its
/// `max_alloc`. Clones share the bytes and the value.
///
/// Comparing and hashing go by value, so they decode. Those that fail to decode sort first, and
/// are equal only if their format and bytes are.
///
/// ```
/// use codec::{Decode, Encode, Lazy};
///
/// #[derive(Encode, Decode)]
/// struct Letter {
///     to: u8,
///     text: Lazy<String>,
/// }
///
/// let bytes = codec::encode(&Letter { to: 7, text: Lazy::new("hi".into()) })?;
/// assert_eq!(bytes, b"\x07\x03\x02hi");
/// assert_eq!(codec::decode::<Letter>(&bytes)?.text.get()?, "hi");
///
/// let garbled: Letter = codec::decode(b"\x07\x03\x02h\xff")?;
/// assert_eq!(garbled.text.get().unwrap_err().to_string(), "at byte 4: the text is not UTF-8");
/// assert_eq!(codec::encode(&garbled)?, b"\x07\x03\x02h\xff");
/// # Ok::<(), codec::Error>(())
/// ```
pub struct Lazy<T>(Arc<Inner<T>>);

enum Inner<T> {
    Value(Box<T>),
    Kept(Kept<T>),
}

struct Kept<T> {
    bytes: Storage,
    format: TypeId,
    version: u32,
    /// Where the bytes were in the outermost value.
    start: usize,
    depth_left: usize,
    outer: Arc<Deferred>,
    decode: fn(&Self) -> Result<Box<T>>,
    value: OnceLock<Result<Box<T>>>,
}

impl<T> Lazy<T> {
    /// Holds a value that needs no decoding.
    pub fn new(value: T) -> Self {
        Self(Arc::new(Inner::Value(Box::new(value))))
    }

    /// Keeps `bytes`, the encoding of a `T` alone, to decode with `codec` on first use.
    ///
    /// ```
    /// use codec::{Codec, Lazy, format::Xdr};
    ///
    /// let lazy = Lazy::<u16>::from_bytes([0, 0, 1, 2], &Codec::<Xdr>::new());
    /// assert_eq!(lazy.get(), Ok(&258));
    /// ```
    pub fn from_bytes<F: Format, C: ContextRef>(
        bytes: impl Into<Vec<u8>>,
        codec: &Codec<F, C>,
    ) -> Self
    where
        T: DecodeOwned<F>,
    {
        let bytes: Vec<u8> = bytes.into();
        let state = codec.read_state(bytes.len());
        #[cfg(feature = "bytes")]
        let bytes = bytes.into();
        Self::keep::<F>(bytes, 0, &state)
    }

    /// The value, or why the bytes are not one. Only the first call decodes.
    pub fn get(&self) -> Result<&T> {
        self.outcome().map_err(|(_, error)| error.clone())
    }

    /// The bytes that were kept, without their length. One made from a value has none.
    pub fn as_bytes(&self) -> Option<&[u8]> {
        match &*self.0 {
            Inner::Value(_) => None,
            Inner::Kept(kept) => Some(&kept.bytes),
        }
    }

    fn keep<F: Format>(bytes: Storage, start: usize, state: &ReadState<'_>) -> Self
    where
        T: DecodeOwned<F>,
    {
        Self(Arc::new(Inner::Kept(Kept {
            outer: state.defer(start + bytes.len()),
            bytes,
            format: TypeId::of::<F>(),
            version: state.scope.settings.version,
            start,
            depth_left: state.scope.depth_left.get(),
            decode: Kept::decode::<F>,
            value: OnceLock::new(),
        })))
    }

    fn outcome(&self) -> Result<&T, (&Kept<T>, &Error)> {
        match &*self.0 {
            Inner::Value(value) => Ok(value),
            Inner::Kept(kept) => match kept.get() {
                Ok(value) => Ok(value),
                Err(error) => Err((kept, error)),
            },
        }
    }

    /// What comparisons go by.
    fn key(&self) -> Key<'_, T> {
        match self.outcome() {
            Ok(value) => Key::Good(value),
            Err((kept, _)) => Key::Bad(&kept.bytes, kept.format),
        }
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key<'a, T> {
    Bad(&'a [u8], TypeId),
    Good(&'a T),
}

impl<T> Kept<T> {
    fn get(&self) -> &Result<Box<T>> {
        self.value.get_or_init(|| (self.decode)(self))
    }

    fn decode<F: Format>(&self) -> Result<Box<T>>
    where
        T: DecodeOwned<F>,
    {
        let state = self.outer.resume(self.depth_left);
        #[cfg(feature = "bytes")]
        let state = state.sharing(&self.bytes);
        let (start, len) = (self.start, self.bytes.len());
        if len > state.scope.settings.max_bytes {
            return Err(state.fence.get().crossed(len).at(start));
        }
        state.fence.set(Fence::frame(start, len));
        state.settle(start)?;
        let reader = SliceReader::<false>::new(&self.bytes, start, &state);
        let value = read_all(reader, start + len, <Box<T> as Decode<F>>::decode)?;
        // Other threads may have drawn on the budget meanwhile.
        state.settle(start)?;
        Ok(value)
    }
}

impl<T: Encode<F> + DecodeOwned<F>, F: Format> Encode<F> for Lazy<T> {
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        let size = <T as Decode<F>>::SIZE.fixed();
        let wanted = (TypeId::of::<F>(), writer.scope().settings.version);
        let value = match &*self.0 {
            Inner::Kept(kept) if (kept.format, kept.version) == wanted => {
                return match size {
                    None => write_byte_string::<F, W>(&kept.bytes, writer),
                    Some(size) if size == kept.bytes.len() => writer.write_bytes(&kept.bytes),
                    Some(size) => Err(wrong_size(kept.bytes.len(), size)),
                };
            }
            Inner::Kept(kept) => kept.get().as_ref().map_err(Error::clone)?,
            Inner::Value(value) => value,
        };
        match size {
            None => <Delimited as EncodeWith<Box<T>, F>>::encode(value, writer),
            Some(_) => <Box<T> as Encode<F>>::encode(value, writer),
        }
    }
}

/// With no length in front, such bytes would shift every field after them.
#[cold]
#[cfg_attr(on_demand, inline)]
fn wrong_size(len: usize, size: usize) -> Error {
    let template = "the Lazy holds {} bytes, but its type always has {}";
    Error::figures(crate::ErrorKind::InvalidLength, template, len as u64, size as u64)
}

impl<'de, T: DecodeOwned<F>, F: Format> Decode<'de, F> for Lazy<T> {
    const SIZE: Size = match <T as Decode<F>>::SIZE.fixed() {
        Some(size) => Size::exactly(size),
        None => counted_size::<F>(),
    };

    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        let size = <T as Decode<F>>::SIZE.fixed();
        let len = match size {
            Some(size) => size,
            None => read_len::<F, R>(reader)?,
        };
        let start = reader.position();
        #[cfg(feature = "bytes")]
        let bytes = reader.take_shared(len)?;
        #[cfg(not(feature = "bytes"))]
        let bytes = crate::io::read_to_keep(reader, len)?;
        trace!(reader, start, "{len} bytes, not yet decoded");
        if size.is_none() {
            read_padding::<F, R>(len, reader)?;
        }
        reader.charge(size_of::<Inner<T>>() + 2 * size_of::<usize>())?;
        Ok(Self::keep::<F>(bytes, start, reader.state()))
    }
}

/// Only for a `T` of fixed size: kept bytes are not examined, so any other may be of any length.
impl<T: DecodeOwned<F>, F: Format> MaxSize<F> for Lazy<T> {
    const MAX_SIZE: usize = match <T as Decode<F>>::SIZE.fixed() {
        Some(size) => size,
        None => {
            panic!("a `Lazy` of variable size needs `#[codec(max_bytes = ...)]` to have a maximum")
        }
    };
}

impl<T> Clone for Lazy<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> From<T> for Lazy<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: Default> Default for Lazy<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: PartialEq> PartialEq for Lazy<T> {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl<T: Eq> Eq for Lazy<T> {}

impl<T: PartialOrd> PartialOrd for Lazy<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.key().partial_cmp(&other.key())
    }
}

impl<T: Ord> Ord for Lazy<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

impl<T: Hash> Hash for Lazy<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.key() {
            Key::Good(value) => value.hash(state),
            Key::Bad(bytes, _) => bytes.hash(state),
        }
    }
}

/// Does not decode.
impl<T: fmt::Debug> fmt::Debug for Lazy<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut tuple = f.debug_tuple("Lazy");
        match &*self.0 {
            Inner::Value(value) => tuple.field(value),
            Inner::Kept(kept) => match kept.value.get() {
                Some(Ok(value)) => tuple.field(value),
                Some(Err(error)) => tuple.field(error),
                None => tuple.field(&format_args!("<{} bytes>", kept.bytes.len())),
            },
        }
        .finish()
    }
}
