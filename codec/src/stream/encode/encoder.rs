#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::{
    Chain, Last, Length, MapErr, MapFrom, MaxBytes, Optional, Repeat, Slice, TryMapFrom,
    WithPrefix, tuple,
};
use crate::stream::NOTHING;
use crate::{Error, Result, Size};

/// Turns items into bytes, one item after another, in buffers of any size.
///
/// The [module](crate::stream) lists the ready-made encoders and the combinators.
///
/// ```
/// use codec::stream::{Encoder, encode};
///
/// let (mut text, mut buffer) = (encode::utf8(), [0; 3]);
/// text.start("hello")?;
/// assert_eq!((text.fill(&mut buffer)?, &buffer), (3, b"hel"));
/// assert_eq!(text.remaining().fixed(), Some(2));
/// assert_eq!((text.fill(&mut buffer)?, &buffer[..2]), (2, &b"lo"[..]));
/// assert!(text.is_idle());
/// # Ok::<(), codec::Error>(())
/// ```
pub trait Encoder {
    /// What it encodes.
    type Item;

    /// Takes the next item. If the one before is unfinished, that stays and this is an error.
    fn start(&mut self, item: Self::Item) -> Result<()>;

    /// Writes the item's next bytes to the start of `buffer`, and returns how many.
    ///
    /// It stops when the buffer is full or the item is finished. Only a [`slice`](Self::slice)
    /// stops sooner. After an error the item is dropped and the encoder is idle.
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize>;

    /// How many bytes of the item are still to be written: exactly, or at least.
    fn remaining(&self) -> Size;

    /// Drops the item that it is in the middle of.
    fn reset(&mut self);

    /// Whether nothing remains, so that it can take another item.
    #[inline]
    fn is_idle(&self) -> bool {
        self.remaining() == NOTHING
    }

    /// Encodes `item` into a new vector.
    ///
    /// ```
    /// # use codec::stream::{Encoder, encode};
    /// assert_eq!(encode::be::<u16>().encode_into_bytes(443), Ok(vec![1, 187]));
    /// ```
    #[cfg(feature = "alloc")]
    fn encode_into_bytes(&mut self, item: Self::Item) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.start(item)?;
        super::buffered::drain(self, &mut bytes)?;
        Ok(bytes)
    }

    /// Starts on `item`, and returns the encoder.
    ///
    /// ```
    /// # use codec::stream::{Encoder, encode};
    /// let mut buffer = [0; 2];
    /// encode::le::<u16>().with_item(258)?.fill(&mut buffer)?;
    /// assert_eq!(buffer, [2, 1]);
    /// # Ok::<(), codec::Error>(())
    /// ```
    fn with_item(mut self, item: Self::Item) -> Result<Self>
    where
        Self: Sized,
    {
        self.start(item)?;
        Ok(self)
    }

    /// Writes `item` and can take no other. Its type is gone, so unlike ones can share a queue.
    ///
    /// ```
    /// # use codec::stream::{Encoder, encode};
    /// let queue: [Box<dyn Encoder<Item = _>>; 2] =
    ///     [Box::new(encode::u8().last(2)?), Box::new(encode::utf8().last("hi")?)];
    /// let (mut buffer, mut len) = ([0; 8], 0);
    /// for mut message in queue {
    ///     len += message.fill(&mut buffer[len..])?;
    /// }
    /// assert_eq!(buffer[..len], *b"\x02hi");
    /// # Ok::<(), codec::Error>(())
    /// ```
    fn last(self, item: Self::Item) -> Result<Last<Self>>
    where
        Self: Sized,
    {
        self.with_item(item).map(Last::new)
    }

    /// Takes another type of item, and converts it.
    ///
    /// ```
    /// # use codec::stream::{Encoder, encode};
    /// let mut flag = encode::u8().map_from(|on: bool| if on { b'y' } else { b'n' });
    /// assert_eq!(flag.encode_into_bytes(true), Ok(b"y".to_vec()));
    /// ```
    fn map_from<T, F: FnMut(T) -> Self::Item>(self, convert: F) -> MapFrom<Self, T, F>
    where
        Self: Sized,
    {
        MapFrom::new(self, convert)
    }

    /// Takes another type of item, and converts or refuses it.
    ///
    /// ```
    /// # use codec::{Error, stream::{Encoder, encode}};
    /// let mut len = encode::u8().try_map_from(|len: usize| len.try_into().map_err(Error::custom));
    /// assert_eq!(len.encode_into_bytes(255), Ok(vec![255]));
    /// assert!(len.encode_into_bytes(256).is_err());
    /// ```
    fn try_map_from<T, F: FnMut(T) -> Result<Self::Item>>(
        self,
        convert: F,
    ) -> TryMapFrom<Self, T, F>
    where
        Self: Sized,
    {
        TryMapFrom::new(self, convert)
    }

    /// Changes each error, say to name the field.
    ///
    /// ```
    /// # use codec::stream::{Encoder, encode};
    /// let mut name = encode::utf8().max_bytes(2).map_err(|error| error.in_field("User.name"));
    /// assert_eq!(name.encode_into_bytes("Ada").unwrap_err().path(), "User.name");
    /// ```
    fn map_err<F: FnMut(Error) -> Error>(self, convert: F) -> MapErr<Self, F>
    where
        Self: Sized,
    {
        MapErr::new(self, convert)
    }

    /// Takes an `Option`, and writes nothing for `None`.
    ///
    /// ```
    /// # use codec::stream::{Encoder, encode};
    /// let mut byte = encode::u8().optional();
    /// assert_eq!(byte.encode_into_bytes(Some(7)), Ok(vec![7]));
    /// assert_eq!(byte.encode_into_bytes(None), Ok(vec![]));
    /// ```
    fn optional(self) -> Optional<Self>
    where
        Self: Sized,
    {
        Optional::new(self)
    }

    /// Writes an item, then one with `next`. For more than two, see [`tuple`](fn@tuple).
    ///
    /// ```
    /// # use codec::stream::{Encoder, encode};
    /// let mut pair = encode::u8().chain(encode::utf8());
    /// assert_eq!(pair.encode_into_bytes((2, "hi")), Ok(b"\x02hi".to_vec()));
    /// ```
    fn chain<E: Encoder>(self, next: E) -> Chain<Self, E>
    where
        Self: Sized,
    {
        tuple((self, next))
    }

    /// Takes an iterator, and writes each of its items when its turn comes.
    ///
    /// ```
    /// # use codec::stream::{Encoder, encode};
    /// assert_eq!(encode::be::<u16>().repeat().encode_into_bytes(1..3), Ok(vec![0, 1, 0, 2]));
    /// ```
    fn repeat<I: IntoIterator<Item = Self::Item>>(self) -> Repeat<Self, I>
    where
        Self: Sized,
    {
        Repeat::new(self)
    }

    /// Refuses an item that does not have exactly `len` bytes, as soon as that is known.
    ///
    /// ```
    /// # use codec::stream::{Encoder, encode};
    /// let mut code = encode::utf8().length(2);
    /// assert_eq!(code.encode_into_bytes("ok"), Ok(b"ok".to_vec()));
    /// assert!(code.encode_into_bytes("k").is_err() && code.encode_into_bytes("okay").is_err());
    /// ```
    fn length(self, len: usize) -> Length<Self>
    where
        Self: Sized,
    {
        Length::new(self, len)
    }

    /// Refuses an item of more than `limit` bytes, as soon as that is known.
    ///
    /// ```
    /// # use codec::{ErrorKind, stream::{Encoder, encode}};
    /// let mut few = encode::u8().repeat().max_bytes(2);
    /// assert_eq!(few.encode_into_bytes(0..2), Ok(vec![0, 1]));
    /// assert_eq!(few.encode_into_bytes(0..3).unwrap_err().kind(), ErrorKind::MaxBytes);
    /// ```
    fn max_bytes(self, limit: usize) -> MaxBytes<Self>
    where
        Self: Sized,
    {
        MaxBytes::new(self, limit)
    }

    /// Encodes each item in memory as it starts, so that its size and its bytes are known.
    ///
    /// ```
    /// # use codec::stream::{Encoder, encode};
    /// let list = encode::u8().repeat().pre_encode().with_item(0..3)?;
    /// assert_eq!((list.remaining().fixed(), list.as_bytes()), (Some(3), &[0, 1, 2][..]));
    /// # Ok::<(), codec::Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    fn pre_encode(self) -> super::PreEncode<Self>
    where
        Self: Sized,
    {
        super::PreEncode::new(self)
    }

    /// Writes a header in front of each item. `describe` makes it from this encoder, once started.
    ///
    /// ```
    /// # use codec::{Error, stream::{Encoder, encode}};
    /// let mut list = encode::u8().repeat().pre_encode().with_prefix(encode::u8(), |body| {
    ///     body.as_bytes().len().try_into().map_err(Error::custom)
    /// });
    /// assert_eq!(list.encode_into_bytes(0..3), Ok(vec![3, 0, 1, 2]));
    /// ```
    fn with_prefix<H, F>(self, header: H, describe: F) -> WithPrefix<Self, H, F>
    where
        Self: Sized,
        H: Encoder,
        F: FnMut(&Self) -> Result<H::Item>,
    {
        WithPrefix::new(self, header, describe)
    }

    /// Writes only the bytes that it is [granted](Slice::grant), so that encoders can share a stream.
    ///
    /// ```
    /// # use codec::stream::{Encoder, encode};
    /// let mut channels =
    ///     [encode::utf8().with_item("foo")?.slice(), encode::utf8().with_item("bar")?.slice()];
    /// let (mut buffer, mut len) = ([0; 6], 0);
    /// while len < buffer.len() {
    ///     for channel in &mut channels {
    ///         channel.grant(1);
    ///         len += channel.fill(&mut buffer[len..])?;
    ///     }
    /// }
    /// assert_eq!(&buffer, b"fboaor");
    /// # Ok::<(), codec::Error>(())
    /// ```
    fn slice(self) -> Slice<Self>
    where
        Self: Sized,
    {
        Slice::new(self)
    }
}

macro_rules! pointer {
    ($pointer:ty) => {
        impl<E: Encoder + ?Sized> Encoder for $pointer {
            type Item = E::Item;

            #[inline]
            fn start(&mut self, item: E::Item) -> Result<()> {
                E::start(self, item)
            }

            #[inline]
            fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
                E::fill(self, buffer)
            }

            fn remaining(&self) -> Size {
                E::remaining(self)
            }

            fn reset(&mut self) {
                E::reset(self);
            }

            fn is_idle(&self) -> bool {
                E::is_idle(self)
            }
        }
    };
}
pointer!(&mut E);
#[cfg(feature = "alloc")]
pointer!(alloc::boxed::Box<E>);
