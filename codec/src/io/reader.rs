use super::{Fence, ReadState};
use crate::error::{Segment, attempt};
use crate::{Context, Error, ErrorKind, Result};

/// The input of a [`Decode`](crate::Decode) impl: a slice that lives for `'de`, or a stream.
///
/// It enforces the limits. The trait is sealed.
pub trait Reader<'de>: Source<'de> {
    /// How many bytes of the outermost value have been read.
    #[inline(always)]
    fn position(&self) -> usize {
        self.consumed()
    }

    /// Reads the next `N` bytes.
    #[inline(always)]
    fn read_array<const N: usize>(&mut self) -> Result<[u8; N]> {
        self.take_array()
    }

    /// Reads the next `len` bytes. They last until the next read.
    ///
    /// `len` may come straight from the input: no memory is reserved for bytes that are not there.
    #[inline(always)]
    fn read_bytes(&mut self, len: usize) -> Result<&[u8]> {
        Ok(&attempt!(self.take_window(len))[..len])
    }

    /// Reads the next `len` bytes and lends them for as long as the input lives.
    ///
    /// A stream cannot, and gives [`Unsupported`](crate::ErrorKind::Unsupported).
    #[inline(always)]
    fn borrow_bytes(&mut self, len: usize) -> Result<&'de [u8]> {
        Ok(&attempt!(self.lend_window(len))[..len])
    }

    /// The caller's [context](crate::Codec::with_context), if it is a `C`.
    #[inline]
    fn context<C: Context>(&self) -> Option<&C> {
        self.state().scope.context()
    }

    /// Takes `bytes` from the `max_alloc` budget. Call it before you allocate.
    #[inline(always)]
    fn charge(&mut self, bytes: usize) -> Result<()> {
        self.state().charge(bytes, self.consumed())
    }

    /// Runs `read` one level of `max_depth` further down.
    ///
    /// The built-in pointers and collections do this. So must an impl that recurses without them.
    #[inline]
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.descend(1, read)
    }

    /// Runs `read` on exactly the next `len` bytes: it may neither pass them nor leave any.
    #[inline]
    fn framed<T>(&mut self, len: usize, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.take_frame(len, read)
    }

    /// Runs `read` as the field `name`, written `"Type.field"`, for error paths and `explain`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T>(
        &mut self,
        name: &'static str,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.trace_enter(Segment::Field(name));
        match read(self) {
            Ok(value) => {
                self.trace_leave();
                Ok(value)
            }
            Err(error) => Err(error.in_field(name)),
        }
    }
}

impl<'de, S: Source<'de>> Reader<'de> for S {}

/// What the crate itself needs of a reader. Being unnameable, it also seals [`Reader`].
///
/// The defaults are those of a stream.
pub trait Source<'de>: Sized {
    /// Whether the input's end is unknown and its bytes cannot be lent.
    const IS_STREAM: bool;
    /// Whether reads are reported to the state's tracer.
    const IS_TRACED: bool;
    /// Whether the window is ever more than empty.
    const HAS_WINDOW: bool = true;

    fn state(&self) -> &ReadState<'_>;

    fn consumed(&self) -> usize;

    /// The bytes that can be read at once.
    #[inline(always)]
    fn window(&self) -> &[u8] {
        &[]
    }

    /// The window, if it lasts as long as the input.
    #[inline(always)]
    fn lendable(&self) -> &'de [u8] {
        &[]
    }

    /// Passes over `len` bytes of the window.
    #[inline(always)]
    fn advance(&mut self, len: usize) {
        debug_assert_eq!(len, 0, "the window is empty");
    }

    #[inline(always)]
    fn take_array<const N: usize>(&mut self) -> Result<[u8; N]> {
        Ok(*attempt!(self.take_chunk()))
    }

    /// In a `Result` an array would overlap the error, and be loaded in pieces. A reference is not.
    #[inline(always)]
    fn take_chunk<const N: usize>(&mut self) -> Result<&[u8; N]> {
        Ok(attempt!(self.take_window(N)).first_chunk().expect("a window holds what was asked for"))
    }

    /// Reads `len` bytes. The result may go on past them, which lets vector loads overshoot.
    fn take_window(&mut self, len: usize) -> Result<&[u8]>;

    /// Like `take_window`, for as long as the input lives.
    fn lend_window(&mut self, _len: usize) -> Result<&'de [u8]> {
        let message = "a stream cannot lend its bytes; decode an owned type, or from a slice";
        Err(Error::new(ErrorKind::Unsupported, message).at(self.consumed()))
    }

    /// Reads `len` bytes to keep. They share the input's memory if it allows that.
    #[cfg(feature = "bytes")]
    #[inline]
    fn take_shared(&mut self, len: usize) -> Result<bytes::Bytes> {
        share_or_copy(self, len)
    }

    /// Fails if it is already known that `len` more bytes cannot be read.
    #[inline(always)]
    fn claim(&self, len: usize) -> Result<()> {
        if len > self.state().fence.get().end().saturating_sub(self.consumed()) {
            return Err(self.state().overrun(self.consumed(), len, 0));
        }
        Ok(())
    }

    /// Runs `read` with `fence` in force, unless a nearer one is.
    fn fenced<T>(&mut self, fence: Fence, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T>;

    /// [`Reader::framed`].
    #[inline]
    fn take_frame<T>(
        &mut self,
        len: usize,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.claim(len)?;
        let fence = Fence::frame(self.consumed(), len);
        let value = self.fenced(fence, read)?;
        match fence.end() - self.consumed() {
            0 => Ok(value),
            left => Err(Error::trailing_bytes(left).at(self.consumed())),
        }
    }

    /// Runs `read` on a copy of the cursor, then takes the copy's position.
    ///
    /// Around a loop, this lets the copy live in registers. Around a call that is not inlined, it
    /// lets the original stay there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn with_local<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        read(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn descend<T>(
        &mut self,
        levels: usize,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let before = attempt!(self.state().scope.descend(levels, self.consumed()));
        let result = read(self);
        self.state().scope.depth_left.set(before);
        result
    }

    /// Whether a count is paid for at once. A stream's default budget grows only as bytes arrive.
    #[inline(always)]
    fn pays_ahead(&self) -> bool {
        !Self::IS_STREAM || self.state().scope.settings.max_alloc.is_some()
    }

    /// Runs `read`, which takes the next `len` bytes and keeps `cost` bytes of memory.
    #[inline(always)]
    fn paying<T>(
        &mut self,
        len: usize,
        cost: usize,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        attempt!(self.claim(len));
        let is_early = self.pays_ahead();
        if is_early {
            attempt!(self.state().charge(cost, self.consumed()));
        }
        let value = attempt!(read(self));
        if !is_early {
            attempt!(self.state().charge(cost, self.consumed()));
        }
        Ok(value)
    }

    /// Runs `read` as element `index` of a collection.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn element<T>(&mut self, index: usize, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.trace_enter(Segment::Index(index));
        match read(self) {
            Ok(value) => {
                self.trace_leave();
                Ok(value)
            }
            Err(error) => Err(error.in_element(index)),
        }
    }

    #[inline(always)]
    fn trace_enter(&self, segment: Segment) {
        if Self::IS_TRACED
            && let Some(tracer) = self.state().tracer
        {
            tracer.enter(segment, self.consumed());
        }
    }

    #[inline(always)]
    fn trace_leave(&self) {
        if Self::IS_TRACED
            && let Some(tracer) = self.state().tracer
        {
            tracer.leave(self.consumed());
        }
    }
}

/// Copies the next `len` bytes, at the cost of the `max_alloc` budget.
#[cfg(any(feature = "std", feature = "bytes", all(feature = "alloc", feature = "ecc")))]
pub(crate) fn read_to_keep<'de, R: Source<'de>>(
    reader: &mut R,
    len: usize,
) -> Result<alloc::vec::Vec<u8>> {
    reader.paying(len, len, |reader| {
        let bytes = reader.read_bytes(len)?;
        let mut kept = crate::raw::with_capacity(len)?;
        kept.extend_from_slice(bytes);
        Ok(kept)
    })
}

#[cfg(feature = "bytes")]
fn share_or_copy<'de, R: Source<'de>>(reader: &mut R, len: usize) -> Result<bytes::Bytes> {
    // An adapter may be reading from memory of its own, such as a repaired copy.
    if let Some(input) = reader.state().shared_input
        && let Some(bytes) = reader.window().get(..len)
        && let (outer, inner) = (input.as_ptr_range(), bytes.as_ptr_range())
        && outer.start <= inner.start
        && inner.end <= outer.end
    {
        let shared = input.slice_ref(bytes);
        // Charged like a copy, so that what is accepted does not depend on how it arrives.
        reader.charge(len)?;
        reader.advance(len);
        return Ok(shared);
    }
    read_to_keep(reader, len).map(bytes::Bytes::from)
}

/// Tells `explain` what the bytes from `$start` up to the position of `$reader`, an `R`, mean.
macro_rules! trace {
    ($reader:expr, $start:expr, $($meaning:tt)+) => {
        if R::IS_TRACED && let Some(tracer) = $reader.state().tracer {
            tracer.note($start..$reader.consumed(), format_args!($($meaning)+));
        }
    };
}
pub(crate) use trace;
