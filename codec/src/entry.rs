//! [`Codec`], the entry point.

#[cfg(test)]
mod tests;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use crate::format::{Compact, Format};
use crate::io::{
    Counter, ReadState, Scope, SliceReader, SliceWriter, error_of, unpark, write_to_slice,
};
use crate::limits::Settings;
use crate::{ContextRef, Decode, Encode, Error, ErrorKind, Reader, Result, Size, Writer};

/// Encodes `value` in [`Compact`], under the default limits.
#[cfg(feature = "alloc")]
#[inline]
pub fn encode<T: Encode + ?Sized>(value: &T) -> Result<Vec<u8>> {
    Codec::<Compact>::new().encode(value)
}

/// Decodes all of `bytes` from [`Compact`], under the default limits.
#[cfg_attr(for_speed, inline(always))]
pub fn decode<'de, T: Decode<'de>>(bytes: &'de [u8]) -> Result<T> {
    Codec::<Compact>::new().decode(bytes)
}

/// A format and its limits: the entry point for encoding and decoding.
///
/// | Setting | Default | Applies to |
/// |---|---|---|
/// | [`max_bytes`](Self::max_bytes) | 1 GiB | encode and decode |
/// | [`max_depth`](Self::max_depth) | 128 | encode and decode |
/// | [`max_alloc`](Self::max_alloc) | 16 MiB + 128 x the input's bytes | decode |
///
/// `C` is how it holds a [context](Self::with_context), if it has one.
///
/// ```
/// use codec::{Codec, ErrorKind, format::Borsh};
///
/// const SMALL: Codec<Borsh> = Codec::new().max_bytes(8);
///
/// assert_eq!(SMALL.encode("four")?, b"\x04\0\0\0four");
/// assert_eq!(SMALL.encode("seven").unwrap_err().kind(), ErrorKind::MaxBytes);
/// # Ok::<(), codec::Error>(())
/// ```
pub struct Codec<F = Compact, C = ()> {
    pub(crate) settings: Settings,
    context: C,
    format: PhantomData<fn() -> F>,
}

// The compiler quotes the comment below when it cannot tell the format.
impl<
    F: Format, // Name it: `Codec::<Postcard>::new()`, or `<Codec>::new()` for the default.
> Codec<F>
{
    /// A codec with the default limits.
    ///
    /// Rust does not apply a default type in an expression, so name the format: `Codec::<Xdr>::new()`,
    /// or `<Codec>::new()` for [`Compact`]. A constant's type can name it too.
    pub const fn new() -> Self {
        Self { settings: Settings::DEFAULT, context: (), format: PhantomData }
    }

    /// Hands a value, by `&` or `Arc`, to the attributes, adapters and impls that ask for its type.
    ///
    /// ```
    /// use codec::{Codec, Decode, format::Compact};
    ///
    /// #[derive(Clone)]
    /// struct Committee {
    ///     size: usize,
    /// }
    ///
    /// #[derive(Decode, Debug)]
    /// struct Votes {
    ///     #[codec(max_len = |committee: &Committee| committee.size)]
    ///     signers: Vec<u8>,
    /// }
    ///
    /// let committee = Committee { size: 2 };
    /// let codec = Codec::<Compact>::new().with_context(&committee);
    /// assert_eq!(codec.decode::<Votes>(&[2, 7, 9])?.signers, [7, 9]);
    ///
    /// let error = codec.decode::<Votes>(&[3, 7, 8, 9]).unwrap_err();
    /// assert_eq!(error.to_string(), "Votes.signers at byte 0: 3 elements is over max_len = 2");
    /// # Ok::<(), codec::Error>(())
    /// ```
    pub const fn with_context<C: ContextRef>(self, context: C) -> Codec<F, C> {
        Codec { settings: self.settings, context, format: PhantomData }
    }
}

impl<F: Format, C: ContextRef> Codec<F, C> {
    /// Sets the most bytes that one value's encoding may have.
    #[must_use]
    pub const fn max_bytes(mut self, bytes: usize) -> Self {
        self.settings.max_bytes = bytes;
        self
    }

    /// Sets how deep pointers and collections may nest.
    ///
    /// Each takes one level, and one more for every 256 bytes that its target or element has in
    /// memory, up to 96. Text, bytes and empty collections take none. The default fits a 2 MiB stack.
    #[must_use]
    pub const fn max_depth(mut self, levels: usize) -> Self {
        self.settings.max_depth = levels;
        self
    }

    /// Sets the most memory that one decoded value may take. Every element costs at least a byte.
    ///
    /// Like the allocator's own overhead, the rounding of small allocations to 16 bytes is not counted.
    #[must_use]
    pub const fn max_alloc(mut self, bytes: usize) -> Self {
        self.settings.max_alloc = Some(bytes);
        self
    }

    /// Accepts padding that is not zero, as some XDR peers send. Encoding still writes zeros.
    #[must_use]
    pub const fn lenient_padding(mut self) -> Self {
        self.settings.lenient_padding = true;
        self
    }

    /// Accepts maps, sets and heaps in any order, as borsh does by default. Encoding still sorts
    /// them, and a repeated key is still an error.
    ///
    /// ```
    /// use codec::{Codec, format::Borsh};
    /// use std::collections::BTreeSet;
    ///
    /// let unsorted = [2, 0, 0, 0, 9, 7];
    /// assert!(Codec::<Borsh>::new().decode::<BTreeSet<u8>>(&unsorted).is_err());
    /// assert_eq!(Codec::<Borsh>::new().lenient_order().decode(&unsorted), Ok(BTreeSet::from([7u8, 9])));
    /// ```
    #[must_use]
    pub const fn lenient_order(mut self) -> Self {
        self.settings.lenient_order = true;
        self
    }

    /// Says which version the bytes have, for fields with `since` or `until`. The default is the
    /// newest.
    ///
    /// A field that this version lacks is not written, and is read as its default.
    ///
    /// ```
    /// use codec::{Codec, Decode, format::BincodeLegacy};
    ///
    /// #[derive(Decode, Debug, PartialEq)]
    /// struct Save {
    ///     level: u8,
    ///     #[codec(since = 2, default = 3)]
    ///     lives: u8,
    /// }
    ///
    /// let codec = Codec::<BincodeLegacy>::new();
    /// assert_eq!(codec.at_version(1).decode(&[7]), Ok(Save { level: 7, lives: 3 }));
    /// assert_eq!(codec.decode(&[7, 1]), Ok(Save { level: 7, lives: 1 }));
    /// ```
    #[must_use]
    pub const fn at_version(mut self, version: u32) -> Self {
        self.settings.version = version;
        self
    }

    /// Encodes `value` into a new vector. One of up to 1 KiB has no room to spare.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn encode<T: Encode<F> + ?Sized>(&self, value: &T) -> Result<Vec<u8>> {
        if const { is_small(T::OUTPUT_SIZE) } {
            let len = const { T::OUTPUT_SIZE.min() };
            return crate::io::write_exactly(len, self.scope(), |writer| value.encode(writer));
        }
        crate::io::write_to_new_vec(self.scope(), |writer| value.encode(writer))
    }

    /// Encodes `value` onto the end of `bytes`, which an error leaves as they were.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn append<T: Encode<F> + ?Sized>(&self, value: &T, bytes: &mut Vec<u8>) -> Result<()> {
        crate::io::append_value(bytes, self.scope(), |writer| value.encode(writer))
    }

    /// Encodes `value` into the start of `buffer` and returns its length. The rest is untouched.
    ///
    /// If the buffer is too small, [`Error::needed`] gives the size that would do.
    #[inline]
    pub fn encode_to_slice<T: Encode<F> + ?Sized>(
        &self,
        value: &T,
        buffer: &mut [u8],
    ) -> Result<usize> {
        if cfg!(not(shortcuts)) {
            let mut writer = SliceWriter::new(buffer, self.scope());
            let result = value.encode(&mut writer);
            return writer.finish(result);
        }
        match write_to_slice(buffer, self.scope(), |writer| value.encode(writer)) {
            Ok(bytes) => Ok(bytes.len()),
            Err(error) => Err(self.with_size_needed(error, value, buffer.len())),
        }
    }

    /// Makes a [`BufferTooSmall`](ErrorKind::BufferTooSmall) tell the size of the whole value.
    #[cold]
    pub(crate) fn with_size_needed<T: Encode<F> + ?Sized>(
        &self,
        error: Error,
        value: &T,
        available: usize,
    ) -> Error {
        if error.kind() != ErrorKind::BufferTooSmall {
            return error;
        }
        match self.encoded_len(value) {
            Ok(needed) => Error::buffer_too_small(needed, available).at(error.offset()),
            Err(error) => error,
        }
    }

    /// The number of bytes that `value` encodes to. It fails where encoding would.
    #[inline]
    pub fn encoded_len<T: Encode<F> + ?Sized>(&self, value: &T) -> Result<usize> {
        let scope = self.scope();
        let mut counter = Counter::new(&scope);
        match value.encode(&mut counter) {
            Ok(()) => Ok(counter.position()),
            Err(error) => Err(error.at(counter.position())),
        }
    }

    /// Decodes a value that takes all of `bytes`.
    #[cfg_attr(for_speed, inline(always))]
    pub fn decode<'de, T: Decode<'de, F>>(&self, bytes: &'de [u8]) -> Result<T> {
        if const { !(cfg!(shortcuts) && is_small(T::SIZE)) } {
            self.decode_any(bytes)
        } else if bytes.len() == T::SIZE.min() && bytes.len() <= self.settings.max_bytes {
            self.decode_small(bytes)
        } else if const { T::RAW.is_plain() } {
            let error = rarely(move || self.decode_any::<T>(bytes).err());
            Err(error.expect("a plain value has one size"))
        } else {
            // A hand-written impl may have stated a wrong size.
            rarely(move || self.decode_any(bytes))
        }
    }

    /// With no `#[inline]` it has a codegen unit apart from the caller's, and its decoders fewer
    /// callers, which gets them inlined.
    fn decode_any<'de, T: Decode<'de, F>>(&self, bytes: &'de [u8]) -> Result<T> {
        let state = self.read_state(bytes.len());
        read_value::<T, F, _>(SliceReader::<false>::new(bytes, 0, &state), bytes.len())
    }

    #[inline]
    fn decode_small<'de, T: Decode<'de, F>>(&self, bytes: &'de [u8]) -> Result<T> {
        let len = T::SIZE.min();
        if const { is_its_bytes::<T, F>() } {
            return Ok(T::RAW.assume(&bytes[..len], 1).into_value());
        }
        let state = self.read_state(len);
        read_value::<T, F, _>(SliceReader::<false, true>::unfenced(&bytes[..len], 0, &state), len)
    }

    /// Decodes a value from the start of `bytes`, and returns it with the rest.
    #[inline]
    pub fn decode_prefix<'de, T: Decode<'de, F>>(
        &self,
        bytes: &'de [u8],
    ) -> Result<(T, &'de [u8])> {
        let state = self.read_state(bytes.len());
        let mut reader = SliceReader::<false>::new(bytes, 0, &state);
        match T::decode(&mut reader) {
            Ok(value) => Ok((value, &bytes[reader.position()..])),
            Err(error) => Err(error.at(reader.position())),
        }
    }

    /// Decodes all of `bytes` over `value`, reusing its strings, vectors and boxes.
    ///
    /// After an error `value` is still a valid `T`, but it may mix old and new parts. A part whose
    /// type has `validate` is replaced whole, so it never holds what its function would refuse.
    #[inline]
    pub fn decode_into<'de, T: Decode<'de, F>>(
        &self,
        value: &mut T,
        bytes: &'de [u8],
    ) -> Result<()> {
        let state = self.read_state(bytes.len());
        read_all(SliceReader::<false>::new(bytes, 0, &state), bytes.len(), |reader| {
            value.decode_into(reader)
        })
    }

    #[inline]
    pub(crate) fn scope(&self) -> Scope<'_> {
        Scope::new(self.settings, self.context.as_context())
    }

    #[inline]
    pub(crate) fn read_state(&self, input_len: usize) -> ReadState<'_> {
        ReadState::new(self.scope(), input_len)
    }
}

/// Whether every value has one size, so small that setting up a decode would cost more than the
/// decode. Given just that many bytes, the optimiser drops each field's check and all the state.
pub(crate) const fn is_small(size: Size) -> bool {
    cfg!(not(for_size)) && matches!(size.fixed(), Some(1..=256))
}

/// Whether a lone value is a copy of any bytes. A `u8` is plain even where a lone one is widened.
pub(crate) const fn is_its_bytes<'de, T: Decode<'de, F>, F: Format>() -> bool {
    T::RAW.accepts_all() && T::SIZE.min() == size_of::<T>()
}

/// Keeps the code of `work` out of its caller. The result comes through memory of its own, or the
/// common path would have to put its result in memory too.
#[inline(always)]
pub(crate) fn rarely<T>(mut work: impl FnMut() -> T) -> T {
    #[cold]
    #[inline(never)]
    fn run(work: &mut dyn FnMut()) {
        work();
    }

    let mut result = None;
    run(&mut || result = Some(work()));
    result.expect("the work has run")
}

/// [`read_all`] for one value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn read_value<'de, T: Decode<'de, F>, F: Format, R: Reader<'de>>(
    mut reader: R,
    end: usize,
) -> Result<T> {
    let result = T::decode_parked(&mut reader);
    let (position, scope) = (reader.position(), &reader.state().scope);
    match result {
        Ok(_) if position == end => unpark(result, scope),
        Ok(_) => Err(stopped(None, position, end)),
        Err(failure) => Err(error_of(failure, scope).at(position)),
    }
}

/// Runs `read`, which must stop at position `end`.
pub(crate) fn read_all<'de, R: Reader<'de>, T>(
    mut reader: R,
    end: usize,
    read: impl FnOnce(&mut R) -> Result<T>,
) -> Result<T> {
    let result = read(&mut reader);
    match result {
        Ok(_) if reader.position() == end => result,
        _ => Err(stopped(result.err(), reader.position(), end)),
    }
}

#[cold]
#[cfg_attr(on_demand, inline)]
fn stopped(error: Option<Error>, position: usize, end: usize) -> Error {
    error.unwrap_or_else(|| Error::trailing_bytes(end - position)).at(position)
}

impl<F: Format> Default for Codec<F> {
    fn default() -> Self {
        Self::new()
    }
}

impl<F, C: Clone> Clone for Codec<F, C> {
    fn clone(&self) -> Self {
        Self { context: self.context.clone(), ..*self }
    }
}

impl<F, C: Copy> Copy for Codec<F, C> {}

impl<F: Format, C> fmt::Debug for Codec<F, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Codec").field(&F::NAME).field(&self.settings).finish()
    }
}
