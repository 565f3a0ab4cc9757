//! The functions that encode and decode whole keys.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

#[cfg(feature = "alloc")]
use super::Lookup;
use super::{DecodeKey, Decoder, Key};
#[cfg(feature = "alloc")]
use crate::io::write_to_vec;
use crate::io::{Counter, Scope, write_to_slice};
use crate::limits::Settings;
use crate::{Error, ErrorKind, Result, Writer};

#[inline]
pub(super) fn scope() -> Scope<'static> {
    Scope::new(Settings::DEFAULT, None)
}

/// Encodes `key` into a new vector.
#[cfg(feature = "alloc")]
#[inline]
pub fn encode<K: Key + ?Sized>(key: &K) -> Result<Vec<u8>> {
    let mut bytes = new_vec::<K>()?;
    append(key, &mut bytes)?;
    Ok(bytes)
}

/// Encodes `key` onto the end of `bytes`, which an error leaves as they were.
#[cfg(feature = "alloc")]
#[inline]
pub fn append<K: Key + ?Sized>(key: &K, bytes: &mut Vec<u8>) -> Result<()> {
    write_to_vec(bytes, scope(), |writer| key.encode_key(writer))
}

/// Encodes the `K` that `lookup` [stands for](Lookup) into a new vector.
#[cfg(feature = "alloc")]
#[inline]
pub fn encode_as<K: Key + ?Sized>(lookup: &(impl Lookup<K> + ?Sized)) -> Result<Vec<u8>> {
    let mut bytes = new_vec::<K>()?;
    append_as::<K>(lookup, &mut bytes)?;
    Ok(bytes)
}

/// Like [`append`], for the `K` that `lookup` [stands for](Lookup).
#[cfg(feature = "alloc")]
#[inline]
pub fn append_as<K: Key + ?Sized>(
    lookup: &(impl Lookup<K> + ?Sized),
    bytes: &mut Vec<u8>,
) -> Result<()> {
    write_to_vec(bytes, scope(), |writer| lookup.encode_lookup(writer))
}

/// A vector that most keys of type `K` fit.
#[cfg(feature = "alloc")]
#[inline(always)]
fn new_vec<K: Key + ?Sized>() -> Result<Vec<u8>> {
    crate::raw::with_capacity(K::FIXED_LEN.unwrap_or(64))
}

/// Encodes `key` into the start of `buffer` and returns its length. It needs no allocator.
///
/// If the buffer is too small, [`Error::needed`] gives a size that would do. That is exact, but for
/// one byte to spare per element of a list that is not text or bytes.
#[inline]
pub fn encode_to_slice<K: Key + ?Sized>(key: &K, buffer: &mut [u8]) -> Result<usize> {
    match write_to_slice(buffer, scope(), |writer| key.encode_key(writer)) {
        Ok(bytes) => Ok(bytes.len()),
        Err(error) => Err(with_size_needed(error, key, buffer.len())),
    }
}

#[cold]
fn with_size_needed<K: Key + ?Sized>(error: Error, key: &K, available: usize) -> Error {
    if error.kind() != ErrorKind::BufferTooSmall {
        return error;
    }
    let scope = scope();
    let mut counter = Counter::new(&scope);
    match key.encode_key(&mut counter) {
        Ok(()) => Error::buffer_too_small(counter.position(), available).at(error.offset()),
        Err(error) => error.at(counter.position()),
    }
}

/// Decodes all of `bytes`.
#[inline]
pub fn decode<'de, K: DecodeKey<'de>>(bytes: &'de [u8]) -> Result<K> {
    let mut decoder = Decoder::new(bytes);
    let key = decoder.read()?;
    decoder.finish()?;
    Ok(key)
}

/// Decodes the key at the start of `bytes`, and returns it with the bytes after it.
#[inline]
pub fn decode_prefix<'de, K: DecodeKey<'de>>(bytes: &'de [u8]) -> Result<(K, &'de [u8])> {
    let mut decoder = Decoder::new(bytes);
    let key = decoder.read()?;
    Ok((key, &bytes[decoder.position()..]))
}

/// The length of every key of type `K`. It does not compile if they differ in length.
///
/// ```
/// use codec::key;
///
/// let mut buffer = [0; key::fixed_len::<(u16, bool)>()];
/// key::encode_to_slice(&(258u16, true), &mut buffer)?;
/// assert_eq!(buffer, [1, 2, 1]);
/// # Ok::<(), codec::Error>(())
/// ```
pub const fn fixed_len<K: Key + ?Sized>() -> usize {
    const { K::FIXED_LEN.expect("the keys of this type differ in length") }
}
