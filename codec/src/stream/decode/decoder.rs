use super::{
    AndThen, Chain, Collect, CollectN, Length, Map, MapErr, MaxBytes, MaybeEos, Omit, Peekable,
    Slice, TryMap, cut_short, tuple,
};
use crate::limits::Settings;
use crate::{Error, Result, Size};

/// Turns bytes that arrive in pieces into items, one after another.
///
/// The [module](crate::stream) lists the ready-made decoders and the combinators.
pub trait Decoder {
    /// What it decodes.
    type Item;

    /// Reads from the front of `input`, and moves `input` past the bytes that were used.
    ///
    /// `eos` says that nothing follows `input`. The result is the item, or `None` once all of
    /// `input` is used and more is needed. Only a [`slice`](Self::slice) gives `None` with input
    /// left, or at the end of the stream.
    ///
    /// After an item or an error the decoder starts on a new item, unless a frame's length was
    /// refused. An error's offset counts from the start of the item that failed.
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<Self::Item>>;

    /// How many more bytes the item needs: exactly, or at least.
    fn needed(&self) -> Size;

    /// Whether it is between items, and holds no part of one.
    fn is_idle(&self) -> bool;

    /// Forgets the item that it is in the middle of.
    fn reset(&mut self);

    /// The part of `needed` in which no fault can come to light. Limits look this far ahead and no
    /// further, so that which error comes first does not depend on how the input is split.
    #[doc(hidden)]
    #[inline]
    fn committed(&self) -> usize {
        self.needed().min()
    }

    /// Decodes an item that takes all of `bytes`.
    ///
    /// ```
    /// # use codec::{ErrorKind, stream::{Decoder, decode}};
    /// let mut port = decode::be::<u16>();
    /// assert_eq!(port.decode_from_bytes(&[1, 187]), Ok(443));
    /// assert_eq!(port.decode_from_bytes(&[1]).unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    /// assert_eq!(port.decode_from_bytes(&[0; 3]).unwrap_err().kind(), ErrorKind::TrailingBytes);
    /// ```
    fn decode_from_bytes(&mut self, bytes: &[u8]) -> Result<Self::Item> {
        let mut rest = bytes;
        let item = self.feed(&mut rest, true)?;
        let used = bytes.len() - rest.len();
        match item {
            Some(item) if rest.is_empty() => Ok(item),
            Some(_) => Err(Error::trailing_bytes(rest.len()).at(used)),
            None => {
                let needed = used.saturating_add(self.needed().min().max(1));
                self.reset();
                Err(cut_short(needed, used))
            }
        }
    }

    /// Converts each item.
    ///
    /// ```
    /// # use codec::stream::{Decoder, decode};
    /// assert_eq!(decode::u8().map(char::from).decode_from_bytes(b"a"), Ok('a'));
    /// ```
    fn map<T, F: FnMut(Self::Item) -> T>(self, convert: F) -> Map<Self, F>
    where
        Self: Sized,
    {
        Map::new(self, convert)
    }

    /// Converts each item, or refuses it.
    ///
    /// ```
    /// # use codec::{Error, stream::{Decoder, decode}};
    /// let mut number = decode::utf8().try_map(|text| text.parse::<u8>().map_err(Error::custom));
    /// assert_eq!(number.decode_from_bytes(b"42"), Ok(42));
    /// assert!(number.decode_from_bytes(b"420").is_err());
    /// ```
    fn try_map<T, F: FnMut(Self::Item) -> Result<T>>(self, convert: F) -> TryMap<Self, F>
    where
        Self: Sized,
    {
        TryMap::new(self, convert)
    }

    /// Changes each error, say to name the field.
    ///
    /// ```
    /// # use codec::stream::{Decoder, decode};
    /// let mut name = decode::utf8().map_err(|error| error.in_field("User.name"));
    /// let error = name.decode_from_bytes(b"a\xff").unwrap_err();
    /// assert_eq!(error.to_string(), "User.name at byte 1: the text is not UTF-8");
    /// ```
    fn map_err<F: FnMut(Error) -> Error>(self, convert: F) -> MapErr<Self, F>
    where
        Self: Sized,
    {
        MapErr::new(self, convert)
    }

    /// Decodes an item, and lets it pick the decoder of what follows.
    ///
    /// To pick among decoders of several types, return a `Box<dyn Decoder<Item = T>>`.
    ///
    /// ```
    /// # use codec::stream::{Decoder, decode};
    /// let mut text = decode::u8().and_then(|len| decode::utf8().length(len.into()));
    /// let mut input = &b"\x03foobar"[..];
    /// assert_eq!(text.feed(&mut input, false)?.as_deref(), Some("foo"));
    /// assert_eq!(input, b"bar");
    /// # Ok::<(), codec::Error>(())
    /// ```
    fn and_then<D: Decoder, F: FnMut(Self::Item) -> D>(self, pick: F) -> AndThen<Self, D, F>
    where
        Self: Sized,
    {
        AndThen::new(self, pick)
    }

    /// Decodes an item, then one of `next`. For more than two, see [`tuple`](fn@tuple).
    ///
    /// ```
    /// # use codec::stream::{Decoder, decode};
    /// let mut pair = decode::u8().chain(decode::le::<u16>());
    /// assert_eq!(pair.decode_from_bytes(&[1, 2, 0]), Ok((1, 2)));
    /// ```
    fn chain<D: Decoder>(self, next: D) -> Chain<Self, D>
    where
        Self: Sized,
    {
        tuple((self, next))
    }

    /// Collects items to the end of the stream. An item that takes no bytes is an error.
    ///
    /// It reads at most 1 GiB, unless `max_bytes` on the result says otherwise.
    ///
    /// ```
    /// # use codec::stream::{Decoder, decode};
    /// let mut words = decode::be::<u16>().collect::<Vec<_>>();
    /// assert_eq!(words.decode_from_bytes(&[0, 1, 0, 2]), Ok(vec![1, 2]));
    /// ```
    fn collect<C: Default + Extend<Self::Item>>(self) -> MaxBytes<Collect<Self, C>>
    where
        Self: Sized,
    {
        MaxBytes::new(Collect::new(self), Settings::DEFAULT.max_bytes)
    }

    /// Collects `count` items.
    ///
    /// `count` may come straight from the input: nothing is reserved for it, and more than 1024
    /// items that take no bytes are an error. It reads at most 1 GiB, unless `max_bytes` on the
    /// result says otherwise.
    ///
    /// ```
    /// # use codec::stream::{Decoder, decode};
    /// let mut list = decode::u8().and_then(|count| decode::u8().collectn::<Vec<_>>(count.into()));
    /// assert_eq!(list.decode_from_bytes(&[2, 7, 9]), Ok(vec![7, 9]));
    /// ```
    fn collectn<C: Default + Extend<Self::Item>>(self, count: usize) -> MaxBytes<CollectN<Self, C>>
    where
        Self: Sized,
    {
        MaxBytes::new(CollectN::new(self, count), Settings::DEFAULT.max_bytes)
    }

    /// Decodes each item from exactly `len` bytes, whose end it sees as the end of the stream.
    ///
    /// If they are bad, the error comes once all have passed, so what follows is still readable.
    /// To refuse a large `len` at once, add [`max_bytes`](Self::max_bytes) after this.
    ///
    /// ```
    /// # use codec::stream::{Decoder, decode};
    /// let mut code = decode::utf8().length(2);
    /// let mut input = &b"\xffxok"[..];
    /// assert!(code.feed(&mut input, false).is_err());
    /// assert_eq!(code.feed(&mut input, false)?.as_deref(), Some("ok"));
    /// # Ok::<(), codec::Error>(())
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
    /// # use codec::{ErrorKind, stream::{Decoder, decode}};
    /// let mut blob = decode::u8().and_then(|len| decode::bytes().length(len.into())).max_bytes(16);
    /// assert_eq!(blob.feed(&mut &[200][..], false).unwrap_err().kind(), ErrorKind::MaxBytes);
    /// ```
    fn max_bytes(self, limit: usize) -> MaxBytes<Self>
    where
        Self: Sized,
    {
        MaxBytes::new(self, limit)
    }

    /// Yields `None` and reads nothing if `is_omitted`, and otherwise `Some` item.
    ///
    /// ```
    /// # use codec::stream::{Decoder, decode};
    /// let mut option = decode::u8().and_then(|flag| decode::u8().omit(flag == 0));
    /// assert_eq!(option.decode_from_bytes(&[0]), Ok(None));
    /// assert_eq!(option.decode_from_bytes(&[1, 7]), Ok(Some(7)));
    /// ```
    fn omit(self, is_omitted: bool) -> Omit<Self>
    where
        Self: Sized,
    {
        Omit::new(self, is_omitted)
    }

    /// Yields `None` if the stream ends between items, and otherwise `Some` item.
    ///
    /// ```
    /// # use codec::stream::{Decoder, decode};
    /// let mut word = decode::be::<u16>().maybe_eos();
    /// assert_eq!(word.decode_from_bytes(&[0, 7]), Ok(Some(7)));
    /// assert_eq!(word.decode_from_bytes(&[]), Ok(None));
    /// assert!(word.decode_from_bytes(&[0]).is_err());
    /// ```
    fn maybe_eos(self) -> MaybeEos<Self>
    where
        Self: Sized,
    {
        MaybeEos::new(self)
    }

    /// Reads only the bytes that it is [granted](Slice::grant), so that decoders can share a stream.
    ///
    /// ```
    /// # use codec::stream::{Decoder, decode};
    /// let mut channels = [decode::utf8().length(3).slice(), decode::utf8().length(3).slice()];
    /// let (mut input, mut words) = (&b"fboaor"[..], Vec::new());
    /// while !input.is_empty() {
    ///     for channel in &mut channels {
    ///         channel.grant(1);
    ///         words.extend(channel.feed(&mut input, false)?);
    ///     }
    /// }
    /// assert_eq!(words, ["foo", "bar"]);
    /// # Ok::<(), codec::Error>(())
    /// ```
    fn slice(self) -> Slice<Self>
    where
        Self: Sized,
    {
        Slice::new(self)
    }

    /// Lets an item be [looked at](Peekable::peek) before it is taken.
    ///
    /// ```
    /// # use codec::stream::{Decoder, decode};
    /// let mut tag = decode::u8().peekable();
    /// let mut input = &[7, 8][..];
    /// assert_eq!(tag.peek(&mut input, false)?, Some(&7));
    /// assert_eq!(tag.feed(&mut input, false)?, Some(7));
    /// assert_eq!(input, [8]);
    /// # Ok::<(), codec::Error>(())
    /// ```
    fn peekable(self) -> Peekable<Self>
    where
        Self: Sized,
    {
        Peekable::new(self)
    }
}

macro_rules! pointer {
    ($pointer:ty) => {
        impl<D: Decoder + ?Sized> Decoder for $pointer {
            type Item = D::Item;

            #[inline]
            fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<D::Item>> {
                D::feed(self, input, eos)
            }

            fn needed(&self) -> Size {
                D::needed(self)
            }

            fn is_idle(&self) -> bool {
                D::is_idle(self)
            }

            fn reset(&mut self) {
                D::reset(self);
            }

            fn committed(&self) -> usize {
                D::committed(self)
            }
        }
    };
}
pointer!(&mut D);
#[cfg(feature = "alloc")]
pointer!(alloc::boxed::Box<D>);
