//! Encoders that hold an item's bytes in memory.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use super::{busy, copy_out};
use crate::format::{Compact, Format};
use crate::stream::{Encoder, Framing, over_max_bytes};
use crate::{Codec, ContextRef, Encode, Error, ErrorKind, Result, Size, raw};

/// The most memory that is kept from one item to the next.
const KEPT_CAPACITY: usize = 64 << 10;

/// Encodes a `T` with nothing around it, under the limits and context of `codec`.
///
/// The value is encoded in memory as it starts, so one that fails writes nothing. `T` may be a
/// reference.
///
/// ```
/// use codec::stream::{Encoder, encode};
/// use codec::{Codec, format::Xdr};
///
/// let entry = encode::value(Codec::<Xdr>::new()).with_item((7u8, "hi"))?;
/// assert_eq!(entry.remaining().fixed(), Some(12));
/// # Ok::<(), codec::Error>(())
/// ```
pub fn value<T: Encode<F>, F: Format, C: ContextRef>(codec: Codec<F, C>) -> Value<T, F, C> {
    Value { codec, framing: None, held: Held::default(), item: PhantomData }
}

/// Like [`value`], with each `T` in a frame.
///
/// ```
/// use codec::stream::{Encoder, Framing, encode};
/// use codec::{Codec, format::Xdr};
///
/// let mut records = encode::framed(Codec::<Xdr>::new(), Framing::XdrRecord);
/// assert_eq!(records.encode_into_bytes(7u32)?, [0x80, 0, 0, 4, 0, 0, 0, 7]);
/// # Ok::<(), codec::Error>(())
/// ```
pub fn framed<T: Encode<F>, F: Format, C: ContextRef>(
    codec: Codec<F, C>,
    framing: Framing,
) -> Value<T, F, C> {
    Value { framing: Some(framing), ..value(codec) }
}

/// Encodes each run of at most `max_bytes` bytes as the body of a frame.
pub fn frames<B: AsRef<[u8]>>(framing: Framing, max_bytes: usize) -> Frames<B> {
    Frames { framing, max_bytes, held: Held::default(), item: PhantomData }
}

/// The encoder of [`value`] and [`framed`].
pub struct Value<T, F = Compact, C = ()> {
    codec: Codec<F, C>,
    framing: Option<Framing>,
    held: Held,
    item: PhantomData<fn(T)>,
}

/// The encoder of [`frames`].
#[derive(Clone, Debug)]
pub struct Frames<B> {
    framing: Framing,
    max_bytes: usize,
    held: Held,
    item: PhantomData<fn(B)>,
}

/// The encoder of [`Encoder::pre_encode`].
#[derive(Clone, Debug)]
pub struct PreEncode<E> {
    inner: E,
    held: Held,
}

#[derive(Clone, Debug, Default)]
struct Held {
    /// Empty once all are written.
    bytes: Vec<u8>,
    done: usize,
}

impl Held {
    #[inline]
    fn start(&mut self, append: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<()> {
        if !self.bytes.is_empty() {
            return Err(busy());
        }
        append(&mut self.bytes).inspect_err(|_| self.reset())
    }

    #[inline]
    fn fill(&mut self, buffer: &mut [u8]) -> usize {
        let len = copy_out(&self.bytes, &mut self.done, buffer);
        if self.done == self.bytes.len() {
            self.reset();
        }
        len
    }

    #[inline]
    fn remaining(&self) -> Size {
        Size::exactly(self.bytes.len() - self.done)
    }

    #[inline]
    fn reset(&mut self) {
        self.done = 0;
        self.bytes.clear();
        self.bytes.shrink_to(KEPT_CAPACITY);
    }
}

/// The methods of an `Encoder` impl, besides `start`, for a type with a field `held`.
macro_rules! from_held {
    () => {
        #[inline]
        fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
            Ok(self.held.fill(buffer))
        }

        #[inline]
        fn remaining(&self) -> Size {
            self.held.remaining()
        }

        fn reset(&mut self) {
            self.held.reset();
        }
    };
}

impl<T: Encode<F>, F: Format, C: ContextRef> Encoder for Value<T, F, C> {
    type Item = T;

    #[inline]
    fn start(&mut self, value: T) -> Result<()> {
        let append = |bytes: &mut Vec<u8>| self.codec.append(&value, bytes);
        self.held.start(|bytes| match self.framing {
            Some(framing) => framing.append(bytes, append),
            None => append(bytes),
        })
    }

    from_held!();
}

impl<B: AsRef<[u8]>> Encoder for Frames<B> {
    type Item = B;

    fn start(&mut self, body: B) -> Result<()> {
        let body = body.as_ref();
        if body.len() > self.max_bytes {
            return Err(over_max_bytes(body.len(), self.max_bytes));
        }
        self.held.start(|bytes| {
            self.framing.append(bytes, |bytes| {
                bytes.extend_from_slice(body);
                Ok(())
            })
        })
    }

    from_held!();
}

// `inner` is busy only with an item that it had started before it was wrapped.
impl<E: Encoder> Encoder for PreEncode<E> {
    type Item = E::Item;

    #[inline]
    fn start(&mut self, item: E::Item) -> Result<()> {
        self.held.start(|bytes| {
            self.inner.start(item)?;
            drain(&mut self.inner, bytes)
        })
    }

    #[inline]
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        if self.inner.is_idle() { Ok(self.held.fill(buffer)) } else { self.inner.fill(buffer) }
    }

    #[inline]
    fn remaining(&self) -> Size {
        self.held.remaining().then(self.inner.remaining())
    }

    fn reset(&mut self) {
        self.held.reset();
        self.inner.reset();
    }
}

impl<E: Encoder> PreEncode<E> {
    pub(super) fn new(inner: E) -> Self {
        Self { inner, held: Held::default() }
    }

    /// All the bytes of the item, until it is finished.
    pub fn as_bytes(&self) -> &[u8] {
        &self.held.bytes
    }
}

impl<T, F, C> Value<T, F, C> {
    /// All the bytes of the item, until it is finished.
    pub fn as_bytes(&self) -> &[u8] {
        &self.held.bytes
    }
}

impl<T, F, C: Clone> Clone for Value<T, F, C> {
    fn clone(&self) -> Self {
        Self { codec: self.codec.clone(), held: self.held.clone(), ..*self }
    }
}

impl<T, F: Format, C> fmt::Debug for Value<T, F, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Value");
        fields.field("codec", &self.codec).field("framing", &self.framing).finish_non_exhaustive()
    }
}

/// Appends all that `encoder` has left.
pub(super) fn drain<E: Encoder + ?Sized>(encoder: &mut E, bytes: &mut Vec<u8>) -> Result<()> {
    while !encoder.is_idle() {
        let (start, remaining) = (bytes.len(), encoder.remaining());
        let step = remaining.fixed().unwrap_or(remaining.min().max(start).max(64));
        if bytes.try_reserve(step).is_err() {
            encoder.reset();
            return Err(raw::out_of_memory());
        }
        bytes.resize(start + step, 0);
        let len = encoder.fill(&mut bytes[start..])?;
        bytes.truncate(start + len);
        if len == 0 && !encoder.is_idle() {
            encoder.reset();
            let message =
                "the encoder stopped short of the item's end; a slice needs a larger grant";
            return Err(Error::new(ErrorKind::Unsupported, message).at(start));
        }
    }
    Ok(())
}
