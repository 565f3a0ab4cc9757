//! The decoder of a derived type that has no frame.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use crate::format::{Compact, Format};
use crate::io::{ReadState, SliceReader};
use crate::limits::saturate;
use crate::stream::Decoder;
use crate::{Codec, ContextRef, DecodeOwned, Error, ErrorKind, Reader, Result, Size, raw};

/// After this much rereading, it waits for all that the open collections are known to need. That
/// delays the discovery of a fault, so small values do without.
const THRIFTY_AFTER: usize = saturate(1 << 20);

/// The least that is copied for a try, and the most memory that is kept between values.
const STEP: usize = 4096;

/// Decodes a `T` that has nothing around it, under the limits and context of `codec`.
///
/// A value that lies in one piece is decoded in place. Otherwise its bytes are held, and decoding
/// starts over whenever the bytes that the last try lacked have arrived. That is cheap for small
/// values, long strings and lists of fixed-size elements, but a large value of many variable parts
/// is read many times, up to [`max_reread`](Value::max_reread). For those use
/// [`framed`](super::framed), which reads each byte once.
///
/// ```
/// use codec::stream::{Decoder, decode};
/// use codec::{Codec, format::Compact};
///
/// let mut entry = decode::value::<(u8, String), _, _>(Codec::<Compact>::new());
/// assert_eq!(entry.feed(&mut &b"\x07\x05he"[..], false)?, None);
/// assert_eq!(entry.needed().min(), 3);
/// assert_eq!(entry.feed(&mut &b"llo"[..], false)?, Some((7, "hello".into())));
/// # Ok::<(), codec::Error>(())
/// ```
pub fn value<T: DecodeOwned<F>, F: Format, C: ContextRef>(codec: Codec<F, C>) -> Value<T, F, C> {
    Value { codec, max_reread: None, held: Vec::new(), wanted: 0, reread: 0, item: PhantomData }
}

/// The decoder of [`value`].
pub struct Value<T, F = Compact, C = ()> {
    codec: Codec<F, C>,
    max_reread: Option<usize>,
    held: Vec<u8>,
    /// No try can succeed before this many bytes are held.
    wanted: usize,
    /// The work of the tries that failed.
    reread: usize,
    item: PhantomData<fn() -> T>,
}

impl<T: DecodeOwned<F>, F: Format, C: ContextRef> Value<T, F, C> {
    /// Sets how many bytes may be read in vain for one value, over all tries.
    ///
    /// The default is 64 MiB + 512 x the bytes that have arrived, so time is at worst linear. A
    /// try that builds more than eight bytes of memory for each that it reads counts by those.
    #[must_use]
    pub fn max_reread(self, bytes: usize) -> Self {
        Self { max_reread: Some(bytes), ..self }
    }

    /// Gives the value at the start of `bytes` and its length, or notes what is lacking.
    fn attempt(&mut self, bytes: &[u8], eos: bool) -> Result<Option<(T, usize)>> {
        let state = self.codec.read_state(bytes.len());
        let mut reader = SliceReader::<false>::new(bytes, 0, &state);
        let error = match T::decode(&mut reader) {
            Ok(value) => {
                // The bytes that follow the value in this piece must not pay for it.
                let len = reader.position();
                self.codec.read_state(len).charge(state.spent(), len)?;
                return Ok(Some((value, len)));
            }
            Err(error) => error.at(reader.position()),
        };
        // An impl may pass on the error of some other input, which more of this cannot mend.
        let within_reach = bytes.len() + 1..=self.codec.settings.max_bytes;
        self.wanted = match len_that_mends(&error, bytes.len(), &state) {
            Some(wanted) if !eos && within_reach.contains(&wanted) => wanted,
            _ => return Err(error),
        };

        self.reread = self.reread.saturating_add(reader.position().max(state.spent() / 8));
        let grown = bytes.len().saturating_mul(512).saturating_add(saturate(64 << 20));
        let limit = self.max_reread.unwrap_or(grown);
        if self.reread > limit {
            return Err(reread_too_much(limit, bytes.len()));
        }
        if self.reread > THRIFTY_AFTER {
            let known = self.wanted.saturating_add(state.unstarted.get());
            self.wanted = known.min(self.codec.settings.max_bytes);
        }
        Ok(None)
    }

    fn advance(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<T>> {
        if self.held.is_empty() {
            let cannot_start = input.is_empty() && T::SIZE.min() > 0;
            if (cannot_start || input.len() < self.wanted) && !eos {
                return hold(&mut self.held, input, usize::MAX).map(|()| None);
            }
            let Some((value, len)) = self.attempt(input, eos)? else {
                return hold(&mut self.held, input, usize::MAX).map(|()| None);
            };
            *input = &input[len..];
            return Ok(Some(value));
        }
        loop {
            // The piece may hold far more than this value, so it is copied in doubling steps.
            let (before, piece) = (self.held.len(), *input);
            hold(&mut self.held, input, (self.wanted - before).max(before).max(STEP))?;
            let eos = eos && input.is_empty();
            if self.held.len() >= self.wanted || eos {
                let held = core::mem::take(&mut self.held);
                let attempt = self.attempt(&held, eos);
                self.held = held;
                if let Some((value, len)) = attempt? {
                    *input = &piece[len.checked_sub(before).ok_or_else(wrong_size)?..];
                    return Ok(Some(value));
                }
            }
            if input.is_empty() {
                return Ok(None);
            }
        }
    }
}

/// How many bytes it takes to get past `error`, which a try on `len` gave, if more can help.
fn len_that_mends(error: &Error, len: usize, state: &ReadState<'_>) -> Option<usize> {
    if error.kind() == ErrorKind::UnexpectedEnd {
        return Some(error.needed().unwrap_or(len + 1));
    }
    #[cfg(feature = "reed-solomon")]
    if error.kind() == ErrorKind::Damaged {
        return state.mending_len.get();
    }
    // The default budget grows with the input.
    let settings = state.scope.settings;
    let base = settings.alloc_budget(0);
    let per_byte = settings.alloc_budget(1) - base;
    let lacking = error.memory_needed()?.checked_sub(base)?;
    (per_byte > 0).then(|| lacking.div_ceil(per_byte))
}

/// Moves up to `most` bytes from `input` to `held`.
#[cfg_attr(on_demand, inline)]
fn hold(held: &mut Vec<u8>, input: &mut &[u8], most: usize) -> Result<()> {
    let (piece, rest) = input.split_at(input.len().min(most));
    held.try_reserve(piece.len()).map_err(|_| raw::out_of_memory())?;
    held.extend_from_slice(piece);
    *input = rest;
    Ok(())
}

#[cold]
#[cfg_attr(on_demand, inline)]
fn reread_too_much(limit: usize, offset: usize) -> Error {
    let template = "the value comes in too many pieces for max_reread = {}; put it in a frame";
    Error::figures(ErrorKind::Unsupported, template, limit as u64, 0).at(offset)
}

#[cold]
#[cfg_attr(on_demand, inline)]
fn wrong_size() -> Error {
    let message = "the value is shorter than its `Decode` impl said it would be";
    Error::new(ErrorKind::InvalidLength, message).at(0)
}

impl<T: DecodeOwned<F>, F: Format, C: ContextRef> Decoder for Value<T, F, C> {
    type Item = T;

    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<T>> {
        let result = self.advance(input, eos);
        if !matches!(result, Ok(None)) {
            self.reset();
        }
        result
    }

    fn needed(&self) -> Size {
        match T::SIZE.fixed() {
            Some(size) => Size::exactly(size.saturating_sub(self.held.len())),
            None => Size::at_least(self.wanted.max(T::SIZE.min()) - self.held.len()),
        }
    }

    fn committed(&self) -> usize {
        self.wanted - self.held.len()
    }

    fn is_idle(&self) -> bool {
        self.held.is_empty()
    }

    fn reset(&mut self) {
        (self.wanted, self.reread) = (0, 0);
        self.held.clear();
        self.held.shrink_to(2 * STEP);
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
        fields.field("codec", &self.codec).field("held", &self.held.len()).finish_non_exhaustive()
    }
}
