use super::Scope;
use crate::raw::Words;
use crate::{Context, Result};

/// The output of an [`Encode`](crate::Encode) impl: a vector, a slice, a stream, or a count of
/// bytes.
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
    /// A writer that only counts has no bytes and does not call `edit`. Under
    /// [`encode_streaming`](crate::Codec::encode_streaming), bytes more than 32 KiB back may be
    /// gone, which is an error. [`patchable`](Self::patchable) keeps them.
    ///
    /// # Panics
    ///
    /// May panic if `start` is past [`position`](Self::position).
    #[inline]
    fn patch(&mut self, start: usize, edit: impl FnOnce(&mut [u8]) -> Result<()>) -> Result<()> {
        self.output_from(start)?.map_or(Ok(()), edit)
    }

    /// Runs `write` and keeps all that it writes in memory, so that it can [`patch`](Self::patch)
    /// any of it. Only a stream would not.
    #[inline(always)]
    fn patchable(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.holding(write)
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

/// Adds bytes to a running checksum.
pub(super) type Fold = fn(u32, &[u8]) -> u32;

/// The size of the words, if they must be turned around.
#[inline]
pub(super) fn swapped_size(words: Words) -> Option<usize> {
    match words {
        Words::Swapped2 => Some(2),
        Words::Swapped4 => Some(4),
        Words::Swapped8 => Some(8),
        _ => None,
    }
}

/// What the crate itself needs of a writer. Being unnameable, it also seals [`Writer`].
pub trait Sink: Sized {
    /// Whether [`put_prefix`](Self::put_prefix) is one store that does not branch on its length.
    const MAY_SCRIBBLE: bool = false;
    /// Whether it only measures a value, which a later pass will write and check.
    const IS_AHEAD: bool = false;
    /// Whether it lets go of what it has written.
    const IS_STREAM: bool = false;

    fn scope(&self) -> &Scope<'_>;

    fn written(&self) -> usize;

    /// What has been written from position `start` on, unless it was only counted.
    fn output_from(&mut self, start: usize) -> Result<Option<&mut [u8]>>;

    /// Runs `write`, and lets go of nothing that it writes until it is done.
    #[inline(always)]
    fn holding(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        write(self)
    }

    /// Like `holding`, but a stream gives `false` and has written nothing if the bytes are too many
    /// to hold. It has then run `write` to the end, and only counted them.
    #[inline(always)]
    fn try_holding(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<bool> {
        write(self).map(|()| true)
    }

    /// Runs `write`, and folds its bytes into a sum that starts at 0. Counted bytes add nothing.
    #[inline]
    fn summing(&mut self, fold: Fold, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<u32> {
        let start = self.written();
        write(self)?;
        Ok(self.output_from(start)?.map_or(0, |bytes| fold(0, bytes)))
    }

    #[inline(always)]
    fn put_array<const N: usize>(&mut self, bytes: [u8; N]) -> Result<()> {
        self.put_bytes(&bytes)
    }

    /// Writes the first `len` of `bytes`, with one store where there is room to spare.
    #[inline(always)]
    fn put_prefix<const N: usize>(&mut self, bytes: [u8; N], len: usize) -> Result<()> {
        self.put_bytes(&bytes[..len])
    }

    fn put_bytes(&mut self, bytes: &[u8]) -> Result<()>;

    /// Writes `head` and `bytes` if they are at most 8 and [`SHORT`](crate::raw::SHORT) bytes and
    /// there is room to spare. Otherwise it writes nothing.
    #[inline(always)]
    fn put_short(&mut self, _head: &[u8], _bytes: &[u8]) -> bool {
        false
    }

    /// Writes `bytes`, turning each word around if `words` says so.
    #[inline]
    fn put_words(&mut self, bytes: &[u8], words: Words) -> Result<()> {
        let Some(size) = swapped_size(words) else { return self.put_bytes(bytes) };
        self.scope().allow_output(self.written(), bytes.len())?;
        bytes.chunks(4096).try_for_each(|run| {
            let start = self.written();
            self.put_bytes(run)?;
            let copy = self.output_from(start)?.unwrap_or_default();
            copy.chunks_exact_mut(size).for_each(<[u8]>::reverse);
            Ok(())
        })
    }

    fn put_zeros(&mut self, len: usize) -> Result<()>;

    /// Runs `write` on a copy of the cursor, then takes the copy's position.
    ///
    /// Around a loop, this lets the copy live in registers. Around a call that is not inlined, it
    /// lets the original stay there.
    #[inline(always)]
    fn with_local(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        write(self)
    }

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
