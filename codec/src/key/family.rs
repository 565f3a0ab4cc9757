//! A family number packed into a key's first bits.

#[cfg(feature = "alloc")]
use alloc::{vec, vec::Vec};
#[cfg(feature = "alloc")]
use core::ops::RangeInclusive;

use super::{Decoder, KeyWriter};
use crate::{Error, ErrorKind, Result};

/// A family of keys in a shared keyspace: those that start with a prefix of up to 16 bits.
///
/// A key is the prefix, then the payload with no gap, then zero bits up to a whole byte. Keys of one
/// family sort like their payloads. `#[key(prefix = ...)]` gives a derived type this layout.
///
/// The methods here work on keys of at most [`MAX_KEY_LEN`](Self::MAX_KEY_LEN) bytes. Those that are
/// given a key refuse one of another family, with [`ErrorKind::InvalidTag`].
///
/// ```
/// use codec::key::KeyCodec;
///
/// const ORDERS: KeyCodec = KeyCodec::of::<4, 1>();
///
/// let key = ORDERS.encode(&[0xab, 0xcd])?;
/// assert_eq!(key, [0x1a, 0xbc, 0xd0]);
/// assert_eq!(ORDERS.decode(&key)?, [0xab, 0xcd]);
/// # Ok::<(), codec::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct KeyCodec {
    bits: u8,
    prefix: u16,
}

impl KeyCodec {
    /// The most bytes in a key.
    pub const MAX_KEY_LEN: usize = 254;

    /// The family of every key.
    #[cfg(feature = "alloc")]
    pub(super) const ALL: Self = Self { bits: 0, prefix: 0 };

    /// The family whose first `bits` bits are `prefix`. It fails over 16 bits, or if they are too few.
    #[cfg_attr(on_demand, inline)]
    pub fn new(bits: u8, prefix: u16) -> Result<Self> {
        Self::checked(bits.into(), prefix.into()).ok_or_else(|| {
            let template = match bits {
                ..=16 => "{} bits cannot hold the prefix {}",
                _ => "a prefix has at most 16 bits, not {}",
            };
            Error::figures(ErrorKind::InvalidValue, template, bits.into(), prefix.into())
        })
    }

    /// Like [`new`](Self::new), but it fails at compile time.
    pub const fn of<const BITS: u8, const PREFIX: u16>() -> Self {
        const {
            Self::checked(BITS as i128, PREFIX as i128)
                .expect("a prefix has at most 16 bits, and must fit in them")
        }
    }

    pub(super) const fn checked(bits: i128, prefix: i128) -> Option<Self> {
        if 0 <= bits && bits <= 16 && prefix >> bits == 0 {
            return Some(Self { bits: bits as u8, prefix: prefix as u16 });
        }
        None
    }

    /// How many bits the prefix takes.
    pub const fn bits(self) -> u8 {
        self.bits
    }

    /// The family's number.
    pub const fn prefix(self) -> u16 {
        self.prefix
    }

    /// Whether a key can be of both families, because one's prefix starts the other's.
    pub const fn overlaps(self, other: Self) -> bool {
        let shared = if self.bits < other.bits { self.bits } else { other.bits };
        self.prefix as u32 >> (self.bits - shared) == other.prefix as u32 >> (other.bits - shared)
    }

    /// The length of the key whose payload is empty.
    pub const fn min_key_len(self) -> usize {
        self.bits.div_ceil(8) as usize
    }

    /// The length of the largest payload.
    pub const fn max_payload_len(self) -> usize {
        self.payload_len(Self::MAX_KEY_LEN)
    }

    /// The length of the payload that fits a key of `key_len` bytes.
    pub const fn payload_len(self, key_len: usize) -> usize {
        key_len.saturating_sub(self.min_key_len())
    }

    /// The length of the key for a payload of `payload_len` bytes, unless that is too many.
    #[cfg_attr(on_demand, inline)]
    pub fn key_len(self, payload_len: usize) -> Result<usize> {
        if payload_len > self.max_payload_len() {
            let template = "a payload of {} bytes is over the {} that a key can hold";
            let most = self.max_payload_len() as u64;
            return Err(Error::figures(ErrorKind::MaxBytes, template, payload_len as u64, most));
        }
        Ok(self.min_key_len() + payload_len)
    }

    /// Where payload byte `index` starts, in bits from the highest of the key's first byte.
    pub const fn bit_offset(self, index: usize) -> usize {
        index.saturating_mul(8).saturating_add(self.bits as usize)
    }

    /// Whether `key` starts with the prefix and is not too long.
    #[cfg_attr(on_demand, inline)]
    pub fn matches(self, key: &[u8]) -> bool {
        (self.min_key_len()..=Self::MAX_KEY_LEN).contains(&key.len())
            && Decoder::new(key).take_bits(self.bits) == Ok(self.prefix)
    }

    /// Writes the key for `payload` into the start of `buffer`, and returns its length.
    #[cfg_attr(on_demand, inline)]
    pub fn encode_to_slice(self, payload: &[u8], buffer: &mut [u8]) -> Result<usize> {
        let (len, available) = (self.key_len(payload.len())?, buffer.len());
        let key = buffer.get_mut(..len).ok_or_else(|| Error::buffer_too_small(len, available))?;
        key[self.min_key_len()..].copy_from_slice(payload);
        self.pack(key);
        Ok(len)
    }

    /// Writes the whole payload of `key` into the start of `buffer`, and returns its length.
    ///
    /// The padding must be zero, so an upper bound is not a key to decode.
    #[cfg_attr(on_demand, inline)]
    pub fn decode_to_slice(self, key: &[u8], buffer: &mut [u8]) -> Result<usize> {
        let (len, available) = (self.payload_len(key.len()), buffer.len());
        self.check(key, 0, len)?;
        if key.last().is_some_and(|last| last & self.padding_mask() != 0) {
            return Err(nonzero_padding(key.len() - 1));
        }
        let payload =
            buffer.get_mut(..len).ok_or_else(|| Error::buffer_too_small(len, available))?;
        self.copy_payload(key, 0, payload).map(|()| len)
    }

    /// Fills `target` with the payload bytes from `offset` on.
    #[cfg_attr(on_demand, inline)]
    pub fn copy_payload(self, key: &[u8], offset: usize, target: &mut [u8]) -> Result<()> {
        let (start, shift) = (self.check(key, offset, target.len())?, self.bits % 8);
        for (index, byte) in (start..).zip(target) {
            let pair = [key[index], key.get(index + 1).copied().unwrap_or(0)];
            [*byte, _] = (u16::from_be_bytes(pair) << shift).to_be_bytes();
        }
        Ok(())
    }

    /// Replaces the payload bytes from `offset` on with `bytes`. No other bit changes.
    #[cfg_attr(on_demand, inline)]
    pub fn write_payload(self, key: &mut [u8], offset: usize, bytes: &[u8]) -> Result<()> {
        self.overwrite(key, offset, bytes.iter().copied())
    }

    /// Sets `len` payload bytes from `offset` on to `byte`. No other bit changes.
    #[cfg_attr(on_demand, inline)]
    pub fn fill_payload(self, key: &mut [u8], offset: usize, len: usize, byte: u8) -> Result<()> {
        self.overwrite(key, offset, core::iter::repeat_n(byte, len))
    }

    fn overwrite(
        self,
        key: &mut [u8],
        offset: usize,
        bytes: impl ExactSizeIterator<Item = u8>,
    ) -> Result<()> {
        let (start, shift) = (self.check(key, offset, bytes.len())?, self.bits % 8);
        let spread = |byte: u8| (u16::from(byte) << (8 - shift)).to_be_bytes();
        for (index, byte) in (start..).zip(bytes) {
            for ((old, new), mask) in key[index..].iter_mut().zip(spread(byte)).zip(spread(0xff)) {
                *old = *old & !mask | new;
            }
        }
        Ok(())
    }

    /// Checks that `key` has `len` payload bytes at `offset`, and returns the byte they start in.
    #[cfg_attr(on_demand, inline)]
    fn check(self, key: &[u8], offset: usize, len: usize) -> Result<usize> {
        self.check_len(key.len())?;
        self.read_prefix(&mut Decoder::new(key))?;
        let needed = self.min_key_len().saturating_add(offset).saturating_add(len);
        if needed > key.len() {
            return Err(Error::unexpected_end(needed, key.len()).at(key.len()));
        }
        Ok(usize::from(self.bits / 8) + offset)
    }

    #[cfg_attr(on_demand, inline)]
    fn check_len(self, len: usize) -> Result<()> {
        let (template, limit) = match len {
            len if len < self.min_key_len() => {
                ("a key of {} bytes is under the least length, {}", self.min_key_len())
            }
            ..=Self::MAX_KEY_LEN => return Ok(()),
            _ => ("a key of {} bytes is over the greatest length, {}", Self::MAX_KEY_LEN),
        };
        let error = Error::figures(ErrorKind::InvalidLength, template, len as u64, limit as u64);
        Err(error.at(len.min(limit)))
    }

    const fn padding_bits(self) -> u8 {
        self.bits.next_multiple_of(8) - self.bits
    }

    /// The bits of a key's last byte that follow the payload.
    pub(super) const fn padding_mask(self) -> u8 {
        (1 << self.padding_bits()) - 1
    }

    /// Makes a key of room for the prefix followed by a payload.
    #[inline]
    fn pack(self, key: &mut [u8]) {
        let (len, padding) = (self.min_key_len(), self.padding_bits());
        key[..len].copy_from_slice(&(self.prefix << padding).to_be_bytes()[2 - len..]);
        if padding > 0 {
            for index in len..key.len() {
                key[index - 1] |= key[index] >> (8 - padding);
                key[index] <<= padding;
            }
        }
    }

    /// Writes a key of any length, whose payload comes from `write`.
    #[inline]
    pub(super) fn write_key<W: KeyWriter>(
        self,
        writer: &mut W,
        write: impl FnOnce(&mut W) -> Result<()>,
    ) -> Result<()> {
        let start = writer.position();
        writer.write_zeros(self.min_key_len())?;
        write(writer)?;
        writer.patch(start, |key| {
            self.pack(key);
            Ok(())
        })
    }

    /// Reads a key of any length, whose payload goes to `read`.
    #[inline]
    pub(super) fn read_key<'de, T>(
        self,
        decoder: &mut Decoder<'de>,
        read: impl FnOnce(&mut Decoder<'de>) -> Result<T>,
    ) -> Result<T> {
        self.read_prefix(decoder)?;
        let value = read(decoder)?;
        let last = decoder.position();
        match decoder.take_bits(self.padding_bits())? {
            0 => Ok(value),
            _ => Err(nonzero_padding(last)),
        }
    }

    #[inline]
    fn read_prefix(self, decoder: &mut Decoder<'_>) -> Result<()> {
        let (start, found) = (decoder.position(), decoder.take_bits(self.bits)?);
        if found != self.prefix {
            let template = "the key is of family {}, not {}";
            let error =
                Error::figures(ErrorKind::InvalidTag, template, found.into(), self.prefix.into());
            return Err(error.at(start));
        }
        Ok(())
    }
}

#[cfg(feature = "alloc")]
impl KeyCodec {
    /// The key for `payload`.
    #[cfg_attr(on_demand, inline)]
    pub fn encode(self, payload: &[u8]) -> Result<Vec<u8>> {
        let mut key = vec![0; self.key_len(payload.len())?];
        self.encode_to_slice(payload, &mut key).map(|_| key)
    }

    /// The whole payload of `key`, as for [`decode_to_slice`](Self::decode_to_slice).
    #[cfg_attr(on_demand, inline)]
    pub fn decode(self, key: &[u8]) -> Result<Vec<u8>> {
        let mut payload = vec![0; self.payload_len(key.len())];
        self.decode_to_slice(key, &mut payload).map(|_| payload)
    }

    /// The `len` payload bytes from `offset` on, whatever follows them.
    #[cfg_attr(on_demand, inline)]
    pub fn read_payload(self, key: &[u8], offset: usize, len: usize) -> Result<Vec<u8>> {
        self.check(key, offset, len)?;
        let mut bytes = vec![0; len];
        self.copy_payload(key, offset, &mut bytes).map(|()| bytes)
    }

    /// The prefix followed by zero bits and by one bits, each `len` bytes long.
    ///
    /// The first is a blank key for [`write_payload`](Self::write_payload) to fill in.
    #[cfg_attr(on_demand, inline)]
    pub fn bounds_for_len(self, len: usize) -> Result<RangeInclusive<Vec<u8>>> {
        self.check_len(len)?;
        Ok(self.bound(len, 0)..=self.bound(len, 0xff))
    }

    /// The least and the greatest bytes that [match](Self::matches).
    ///
    /// `KeyRange::from(family)` has no limit on their length.
    pub fn bounds(self) -> RangeInclusive<Vec<u8>> {
        self.bound(self.min_key_len(), 0)..=self.bound(Self::MAX_KEY_LEN, 0xff)
    }

    pub(super) fn bound(self, len: usize, filler: u8) -> Vec<u8> {
        let mut key = vec![filler; len];
        self.pack(&mut key);
        if let Some(last) = key.last_mut() {
            *last |= filler & self.padding_mask();
        }
        key
    }

    /// The least bytes above `key` that are not too long, or `None` if `key` is the greatest.
    #[cfg_attr(on_demand, inline)]
    pub fn next_key(key: &[u8]) -> Result<Option<Vec<u8>>> {
        Self::ALL.check_len(key.len())?;
        Ok(match key.len() {
            Self::MAX_KEY_LEN => super::range::after_prefix(key.to_vec()),
            _ => Some([key, &[0]].concat()),
        })
    }
}

#[cold]
#[cfg_attr(on_demand, inline)]
fn nonzero_padding(offset: usize) -> Error {
    Error::new(ErrorKind::InvalidPadding, "the bits after the payload are not zero").at(offset)
}
