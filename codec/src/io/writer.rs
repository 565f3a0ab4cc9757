use super::Scope;
use crate::raw::Words;
use crate::{Context, Result};

/// The output of an [`Encode`](crate::Encode) impl: a vector, a slice, or a count of bytes.
///
/// It enforces the limits. The trait is sealed.
pub trait Writer: Sink {
    /// How many bytes of the outermost value have been written.
    #[inline(always)]
    fn position(&self) -> usize {
        self.written()
    }

    /// Writes `bytes` as they are. Prefer it to [`write_bytes`](Self::write_bytes) for a few.
    #[inline(always)]
    fn write_array<const N: usize>(&mut self, bytes: [u8; N]) -> Result<()> {
        self.put_array(bytes)
    }

    /// Writes `bytes` as they are.
    #[inline(always)]
    fn write_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.put_bytes(bytes)
    }

    /// Writes `len` zero bytes.
    #[inline]
    fn write_zeros(&mut self, len: usize) -> Result<()> {
        self.put_zeros(len)
    }

    /// Lets `edit` change the bytes from position `start` on, say to fill in a checksum.
    ///
    /// A writer that only counts has no bytes and does not call `edit`.
    ///
    /// # Panics
    ///
    /// May panic if `start` is past [`position`](Self::position).
    #[inline]
    fn patch(&mut self, start: usize, edit: impl FnOnce(&mut [u8]) -> Result<()>) -> Result<()> {
        self.output().map_or(Ok(()), |bytes| edit(&mut bytes[start..]))
    }

    /// The caller's [context](crate::Codec::with_context), if it is a `C`.
    #[inline]
    fn context<C: Context>(&self) -> Option<&C> {
        self.scope().context()
    }

    /// Runs `write` one level of `max_depth` further down.
    ///
    /// The built-in pointers and collections do this. So must an impl that recurses without them.
    #[inline]
    fn nested(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.descend(1, write)
    }
}

impl<S: Sink> Writer for S {}

/// What the crate itself needs of a writer. Being unnameable, it also seals [`Writer`].
pub trait Sink: Sized {
    /// Whether [`put_prefix`](Self::put_prefix) is one store that does not branch on its length.
    const MAY_SCRIBBLE: bool = false;

    fn scope(&self) -> &Scope<'_>;

    fn written(&self) -> usize;

    /// All that has been written, unless it was only counted.
    fn output(&mut self) -> Option<&mut [u8]>;

    fn put_array<const N: usize>(&mut self, bytes: [u8; N]) -> Result<()>;

    /// Writes the first `len` of `bytes`, with one store where there is room to spare.
    fn put_prefix<const N: usize>(&mut self, bytes: [u8; N], len: usize) -> Result<()>;

    fn put_bytes(&mut self, bytes: &[u8]) -> Result<()>;

    /// Writes `head` and `bytes` if they are at most 8 and [`SHORT`](crate::raw::SHORT) bytes and
    /// there is room to spare. Otherwise it writes nothing.
    #[inline(always)]
    fn put_short(&mut self, _head: &[u8], _bytes: &[u8]) -> bool {
        false
    }

    /// Writes `bytes`, turning each word around if `words` says so.
    fn put_words(&mut self, bytes: &[u8], words: Words) -> Result<()>;

    fn put_zeros(&mut self, len: usize) -> Result<()>;

    /// Runs `write` on a copy of the cursor, then takes the copy's position.
    ///
    /// Around a loop, this lets the copy live in registers. Around a call that is not inlined, it
    /// lets the original stay there.
    fn with_local(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn descend(
        &mut self,
        levels: usize,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let before = self.scope().descend(levels, self.written())?;
        let result = write(self);
        self.scope().depth_left.set(before);
        result
    }
}
