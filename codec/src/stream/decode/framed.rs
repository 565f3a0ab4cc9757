//! Decoders of frames.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use super::like_inner;
use crate::format::{Compact, Format};
use crate::stream::framing::{Deframer, Frame};
use crate::stream::{Decoder, Framing};
use crate::{Codec, ContextRef, DecodeOwned, Result};

/// Decodes the body of each frame as bytes, say to read a type that borrows from them.
///
/// A body of more than `max_bytes` is refused as in [`framed`].
pub fn frames(framing: Framing, max_bytes: usize) -> Frames {
    Frames { inner: Deframer::new(framing, max_bytes) }
}

/// Decodes a `T` from each frame, under the limits and context of `codec`.
///
/// Memory grows as bytes arrive, never on the word of a length. There are two sorts of error:
///
/// - A bad body costs only its own frame. The decoder is then [idle](Decoder::is_idle), and reads
///   the next. The error's offset counts from the start of the body. The same holds for a
///   damaged or oversized [COBS](Framing::Cobs) frame, with an offset from the start of the frame.
/// - A bad length, or one over the codec's `max_bytes`, is refused as soon as it is read. The
///   decoder is then not idle, and repeats the error until it is [reset](Decoder::reset).
///
/// ```
/// use codec::stream::{Decoder, Framing, decode};
/// use codec::{Codec, ErrorKind, format::Compact};
///
/// let codec = Codec::<Compact>::new().max_bytes(100);
/// let mut flags = decode::framed::<bool, _, _>(codec, Framing::U8);
/// let mut input = &[1, 7, 1, 1, 200][..];
/// assert_eq!(flags.feed(&mut input, false).unwrap_err().kind(), ErrorKind::InvalidValue);
/// assert_eq!(flags.feed(&mut input, false), Ok(Some(true)));
/// assert_eq!(flags.feed(&mut input, false).unwrap_err().kind(), ErrorKind::MaxBytes);
/// ```
pub fn framed<T: DecodeOwned<F>, F: Format, C: ContextRef>(
    codec: Codec<F, C>,
    framing: Framing,
) -> Framed<T, F, C> {
    Framed { inner: Deframer::new(framing, codec.settings.max_bytes), codec, item: PhantomData }
}

/// The decoder of [`frames`].
#[derive(Clone, Debug)]
pub struct Frames {
    inner: Deframer,
}

impl Decoder for Frames {
    type Item = Vec<u8>;

    #[cfg_attr(on_demand, inline)]
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<Vec<u8>>> {
        match self.inner.feed(input, eos)? {
            None => Ok(None),
            Some(Frame::InPlace(body)) => Ok(Some(body.to_vec())),
            Some(Frame::Gathered(body)) => Ok(Some(body)),
            Some(Frame::Lost(error)) => Err(error),
        }
    }

    like_inner!(needed, is_idle, reset);
}

/// The decoder of [`framed`].
pub struct Framed<T, F = Compact, C = ()> {
    inner: Deframer,
    codec: Codec<F, C>,
    item: PhantomData<fn() -> T>,
}

impl<T: DecodeOwned<F>, F: Format, C: ContextRef> Decoder for Framed<T, F, C> {
    type Item = T;

    #[inline]
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<T>> {
        self.inner.feed(input, eos)?.map(|frame| frame.decode(&self.codec)).transpose()
    }

    like_inner!(needed, is_idle, reset);
}

impl<T, F, C: Clone> Clone for Framed<T, F, C> {
    fn clone(&self) -> Self {
        Self { inner: self.inner.clone(), codec: self.codec.clone(), item: PhantomData }
    }
}

impl<T, F: Format, C> fmt::Debug for Framed<T, F, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Framed").field("codec", &self.codec).finish_non_exhaustive()
    }
}
