#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::{Decoder, Describer, KeyCodec, KeyWriter, Lookup};
use crate::{Result, raw};

/// A type whose values can be written as bytes that sort like them.
///
/// `#[derive(Key)]` implements this, [`DecodeKey`] and [`Lookup`], in the order that
/// `#[derive(Ord)]` gives. The [`key`](crate::key) module lists its attributes.
///
/// An impl by hand must keep the order, give each value one key, and make no key a prefix of
/// another. Handing the work to a built-in key does all three:
///
/// ```
/// use codec::key::{self, DecodeKey, Decoder, Describer, KeyWriter, Lookup};
/// use codec::{Key, Result};
///
/// struct Colour([u8; 3]);
///
/// impl Key for Colour {
///     const FIXED_LEN: Option<usize> = Some(3);
///
///     fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
///         self.0.encode_key(writer)
///     }
///
///     fn describe_key(describer: &mut Describer) {
///         describer.write("colour");
///     }
/// }
///
/// impl DecodeKey<'_> for Colour {
///     fn decode_key(decoder: &mut Decoder) -> Result<Self> {
///         decoder.read().map(Self)
///     }
/// }
///
/// impl Lookup<Self> for Colour {
///     fn encode_lookup<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
///         self.encode_key(writer)
///     }
/// }
///
/// assert_eq!(key::encode(&Colour([1, 2, 3]))?, [1, 2, 3]);
/// # Ok::<(), codec::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be part of a key",
    label = "no order-preserving encoding is known for this type",
    note = "a key sorts like its value, so its type needs an order; `HashMap` and `HashSet` have none, but `BTreeMap` and `BTreeSet` do",
    note = "add `#[derive(Key)]` to a type of your own, or give the field an adapter: `#[key(with = ...)]`"
)]
pub trait Key {
    /// The length of every key, if all have the same. See also [`fixed_len`](super::fixed_len).
    const FIXED_LEN: Option<usize> = None;

    /// The family that `#[key(prefix = ...)]` puts this type in.
    const FAMILY: Option<KeyCodec> = None;

    /// Writes the key.
    fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()>;

    /// States the key's structure. Stores keep this text, so it must change only with the bytes.
    fn describe_key(describer: &mut Describer<'_>);

    /// The keys of `items` in a row, if that is their memory.
    #[doc(hidden)]
    #[inline]
    fn keys_in_memory(_items: &[Self]) -> Option<&[u8]>
    where
        Self: Sized,
    {
        None
    }
}

/// A [`Key`] that can be read from input that lives for `'de`.
///
/// `&str` and `&[u8]` borrow from the input. That is impossible, and an error, if the text has an
/// escape, is descending, or follows a family prefix that is not whole bytes. A `Cow` borrows where
/// it can and copies otherwise.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be decoded from a key",
    note = "it needs `#[derive(Key)]`; of references, only `&str` and `&[u8]` can be decoded"
)]
pub trait DecodeKey<'de>: Key + Sized {
    /// Reads a key, and refuses all bytes that [`Key::encode_key`] would not write.
    fn decode_key(decoder: &mut Decoder<'de>) -> Result<Self>;

    #[doc(hidden)]
    #[inline]
    fn decode_key_array<const N: usize>(decoder: &mut Decoder<'de>) -> Result<[Self; N]> {
        raw::new_value(|slot: raw::Slot<'_, [Self; N]>| {
            slot.fill_each(|index, slot| match decoder.read() {
                Ok(item) => Ok(slot.write(item)),
                Err(error) => Err(error.in_element(index)),
            })
        })
    }

    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    #[inline]
    fn decode_key_list(decoder: &mut Decoder<'de>) -> Result<Vec<Self>> {
        decoder.read_vec::<super::adapter::Plain, Self>()
    }
}

/// A [`Key`] that borrows nothing from its input and can be looked up by itself: what a store needs.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a key that owns its data",
    note = "it needs `#[derive(Key)]` and fields that own their data, such as `String` for `&str`",
    note = "by hand, implement `Key`, `DecodeKey` and `Lookup<Self>`"
)]
pub trait OwnedKey: for<'de> DecodeKey<'de> + Lookup<Self> {}

impl<K: for<'de> DecodeKey<'de> + Lookup<K>> OwnedKey for K {}

/// The levels of `max_depth` that a `T` takes inside a list or a pointer.
///
/// In an unoptimised build a value passes through dozens of stack slots on each level, so large
/// ones count for more. The cap leaves room for one value of any size. A key of fixed length cannot
/// hold itself, and exempting it lets bytes take their fast path.
pub(super) const fn levels<T>(fixed_len: Option<usize>) -> usize {
    match (fixed_len, size_of::<T>() / 128) {
        (Some(_), _) => 0,
        (None, extra @ ..96) => 1 + extra,
        (None, _) => 96,
    }
}
