//! COBS. A body is cut at its zeros into runs, and each run follows a code, its length plus one.
//! The code 255 is a run of 254 bytes that no zero ended. A zero ends the frame.

use core::fmt;

use crate::format::Format;
use crate::{Codec, ContextRef, Decode, Encode, Error, ErrorKind, Result};

const LONGEST_RUN: usize = 254;

/// The most bytes in the COBS frame of a body of `len` bytes, the final zero included.
pub const fn max_cobs_len(len: usize) -> usize {
    len + len / LONGEST_RUN + 2
}

impl<F: Format, C: ContextRef> Codec<F, C> {
    /// Encodes `value` as a [COBS](crate::frame) frame at the start of `buffer`, and returns its length.
    ///
    /// If the buffer is too small, [`Error::needed`] gives a size that would do.
    ///
    /// ```
    /// use codec::{Codec, format::Postcard};
    ///
    /// const WIRE: Codec<Postcard> = Codec::new();
    ///
    /// let mut buffer = [0; codec::frame::max_cobs_len(4)];
    /// let len = WIRE.encode_cobs(&(0u8, "hi"), &mut buffer)?;
    /// assert_eq!(buffer[..len], *b"\x01\x04\x02hi\0");
    /// assert_eq!(WIRE.decode_cobs(&mut buffer[..len]), Ok((0u8, "hi")));
    /// # Ok::<(), codec::Error>(())
    /// ```
    pub fn encode_cobs<T: Encode<F> + ?Sized>(
        &self,
        value: &T,
        buffer: &mut [u8],
    ) -> Result<usize> {
        let room = buffer.len();
        let too_small = |needed| Error::buffer_too_small(needed, room).at(0);
        let len = self.encode_to_slice(value, buffer).map_err(|error| match error.needed() {
            Some(len) if error.kind() == ErrorKind::BufferTooSmall => too_small(max_cobs_len(len)),
            _ => error,
        })?;
        let frame_len = frame_len(&buffer[..len]);
        stuff(buffer.get_mut(..frame_len).ok_or_else(|| too_small(frame_len))?, len);
        Ok(frame_len)
    }

    /// Decodes a value from one [COBS](crate::frame) frame, whose final zero may have been cut off.
    ///
    /// The body is restored where it lies, so the value can borrow from it and `frame` is spoilt.
    pub fn decode_cobs<'de, T: Decode<'de, F>>(&self, frame: &'de mut [u8]) -> Result<T> {
        let end = frame.iter().position(|&byte| byte == 0).unwrap_or(frame.len());
        if end + 1 < frame.len() {
            return Err(Error::trailing_bytes(frame.len() - end - 1).at(end + 1));
        }
        let (mut code_at, mut len) = (0, 0);
        while code_at < end {
            let run = code_at + 1..code_at + usize::from(frame[code_at]);
            if run.end > end {
                return Err(cut_run(code_at));
            }
            frame.copy_within(run.clone(), len);
            (code_at, len) = (run.end, len + run.len());
            if run.len() < LONGEST_RUN && code_at < end {
                frame[len] = 0;
                len += 1;
            }
        }
        self.decode(&frame[..len]).map_err(|error| error.in_frame_of(len))
    }
}

/// The length of the frame of `body`.
pub(crate) fn frame_len(body: &[u8]) -> usize {
    let long_runs = body.split(|&byte| byte == 0).map(|run| run.len() / LONGEST_RUN);
    body.len() + long_runs.sum::<usize>() + 2
}

/// Turns the body in the first `len` bytes into the frame that fills all of `frame`.
#[cfg_attr(on_demand, inline)]
pub(crate) fn stuff(frame: &mut [u8], len: usize) {
    // With the body at the end, what is written never overtakes what is still to be read.
    let end = frame.len() - 1;
    let (mut code_at, mut next) = (0, end - len);
    frame.copy_within(..len, next);
    frame[end] = 0;
    while code_at < end {
        let run = frame[next..].iter().take(LONGEST_RUN).take_while(|&&byte| byte != 0).count();
        frame[code_at] = run as u8 + 1;
        frame.copy_within(next..next + run, code_at + 1);
        (code_at, next) = (code_at + run + 1, next + run + usize::from(run < LONGEST_RUN));
    }
}

#[cold]
#[cfg_attr(on_demand, inline)]
fn cut_run(code_at: usize) -> Error {
    Error::new(ErrorKind::Damaged, "the COBS frame ends inside the run that starts here")
        .at(code_at)
}

/// Restores the body of a frame that arrives in pieces.
#[derive(Clone, Debug)]
pub(crate) struct Unstuffer {
    /// How many bytes of the frame have been read, and how many of the body they stand for.
    position: usize,
    len: usize,
    /// The latest code, or 0 before the first.
    code: u8,
    /// How many bytes of its run are to come.
    left: u8,
    /// Whether zeros have been passed over in front of the frame.
    has_waited: bool,
}

impl Unstuffer {
    pub(crate) const fn new() -> Self {
        Self { position: 0, len: 0, code: 0, left: 0, has_waited: false }
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn position(&self) -> usize {
        self.position
    }

    pub(crate) fn is_idle(&self) -> bool {
        self.position == 0 && !self.has_waited
    }

    /// Reads up to the end of a frame, and there gives the length of its body.
    ///
    /// `keep` gets each part of the body with its offset, as long as they end within `max_len`.
    pub(crate) fn feed(
        &mut self,
        input: &mut &[u8],
        max_len: usize,
        mut keep: impl FnMut(usize, &[u8]),
    ) -> Option<Result<usize>> {
        loop {
            let (used, part) = match **input {
                [] => return None,
                [0, ref rest @ ..] => {
                    *input = rest;
                    if self.position > 0 {
                        return Some(core::mem::replace(self, Self::new()).verdict(max_len));
                    }
                    self.has_waited = true;
                    continue;
                }
                [code, ..] if self.left == 0 => {
                    let was_ended_by_zero = !matches!(self.code, 0 | u8::MAX);
                    (self.code, self.left) = (code, code - 1);
                    (1, &[0][..usize::from(was_ended_by_zero)])
                }
                _ => {
                    let run = input.iter().take(self.left.into()).take_while(|&&byte| byte != 0);
                    let len = run.count();
                    self.left -= len as u8;
                    (len, &input[..len])
                }
            };
            let end = self.len.saturating_add(part.len());
            if end <= max_len {
                keep(self.len, part);
            }
            (self.position, self.len) = (self.position.saturating_add(used), end);
            *input = &input[used..];
        }
    }

    #[cfg_attr(on_demand, inline)]
    fn verdict(self, max_len: usize) -> Result<usize> {
        if self.left > 0 {
            return Err(cut_run(self.position - usize::from(self.code - self.left)));
        }
        if self.len > max_len {
            let template = "a frame of {} bytes is over the reader's limit of {}";
            return Err(Error::figures(
                ErrorKind::MaxBytes,
                template,
                self.len as u64,
                max_len as u64,
            )
            .at(0));
        }
        Ok(self.len)
    }
}

/// Collects the bodies of COBS frames, of up to `N` bytes each, from bytes that arrive in pieces.
///
/// ```
/// use codec::{Codec, ErrorKind, frame::CobsAccumulator, format::Postcard};
///
/// let mut frames = CobsAccumulator::<16>::new();
/// let mut input = &b"\x09cut\0\x04\x02h"[..];
/// assert_eq!(frames.feed(&mut input).unwrap_err().kind(), ErrorKind::Damaged);
/// assert_eq!(frames.feed(&mut input), Ok(None));
///
/// let body = frames.feed(&mut &b"i\0"[..])?.unwrap();
/// assert_eq!(Codec::<Postcard>::new().decode(body), Ok("hi"));
/// # Ok::<(), codec::Error>(())
/// ```
#[derive(Clone)]
pub struct CobsAccumulator<const N: usize> {
    unstuffer: Unstuffer,
    body: [u8; N],
}

impl<const N: usize> CobsAccumulator<N> {
    /// An accumulator between two frames.
    pub const fn new() -> Self {
        Self { unstuffer: Unstuffer::new(), body: [0; N] }
    }

    /// Moves `input` up to the end of the next frame and gives its body, or takes all of it.
    ///
    /// A frame that is damaged or too long is an error, and the next call goes on after it. Zeros
    /// between frames are passed over.
    pub fn feed(&mut self, input: &mut &[u8]) -> Result<Option<&[u8]>> {
        let keep = |at: usize, part: &[u8]| self.body[at..][..part.len()].copy_from_slice(part);
        let len = self.unstuffer.feed(input, N, keep).transpose()?;
        Ok(len.map(|len| &self.body[..len]))
    }

    /// Whether no byte has arrived since the last frame ended.
    pub fn is_idle(&self) -> bool {
        self.unstuffer.is_idle()
    }
}

impl<const N: usize> Default for CobsAccumulator<N> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const N: usize> fmt::Debug for CobsAccumulator<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CobsAccumulator").field("len", &self.unstuffer.len).finish_non_exhaustive()
    }
}
