//! Decoders of one item after another.

use super::Place;
use crate::stream::{Decoder, NOTHING, for_each_tuple};
use crate::{Result, Size};

/// The decoder of [`Decoder::and_then`].
#[derive(Clone, Debug)]
pub struct AndThen<A, B, F> {
    first: A,
    second: Option<B>,
    pick: F,
    place: Place,
}

impl<A, B, F> AndThen<A, B, F> {
    pub(super) fn new(first: A, pick: F) -> Self {
        Self { first, second: None, pick, place: Place::default() }
    }
}

impl<A: Decoder, B: Decoder, F: FnMut(A::Item) -> B> Decoder for AndThen<A, B, F> {
    type Item = B::Item;

    #[inline]
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<B::Item>> {
        // Worked on as locals, so that an item that is all there is never stored.
        let mut place = core::mem::take(&mut self.place);
        let mut second = match self.second.take() {
            Some(second) => second,
            None => match place.feed(&mut self.first, input, eos)? {
                Some(item) => (self.pick)(item),
                None => {
                    self.place = place;
                    return Ok(None);
                }
            },
        };
        let item = place.feed(&mut second, input, eos)?;
        if item.is_none() {
            (self.second, self.place) = (Some(second), place);
        }
        Ok(item)
    }

    fn needed(&self) -> Size {
        self.second.as_ref().map_or_else(|| self.first.needed().then(Size::UNKNOWN), B::needed)
    }

    fn committed(&self) -> usize {
        self.second.as_ref().map_or_else(|| self.first.committed(), B::committed)
    }

    #[inline]
    fn is_idle(&self) -> bool {
        match &self.second {
            Some(second) => self.place.used == 0 && second.is_idle(),
            None => self.first.is_idle(),
        }
    }

    fn reset(&mut self) {
        (self.second, self.place) = (None, Place::default());
        self.first.reset();
    }
}

/// Decodes a tuple with a tuple of 1 to 12 decoders.
///
/// ```
/// use codec::stream::{Decoder, decode};
///
/// let mut header = decode::tuple((decode::array(), decode::u8(), decode::be::<u16>()));
/// assert_eq!(header.needed().fixed(), Some(5));
/// assert_eq!(header.decode_from_bytes(b"PK\x01\0\x02"), Ok((*b"PK", 1, 2)));
/// ```
pub fn tuple<T: Members>(members: T) -> Tuple<T> {
    Tuple { members, items: T::Items::default(), place: Place::default() }
}

/// The decoder of [`tuple`](fn@tuple).
#[derive(Clone, Debug)]
pub struct Tuple<T: Members> {
    members: T,
    items: T::Items,
    place: Place,
}

/// The decoder of [`Decoder::chain`].
pub type Chain<A, B> = Tuple<(A, B)>;

/// A tuple of decoders. It cannot be named, and so is sealed.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a tuple of 1 to 12 decoders")]
pub trait Members {
    /// A place for each member's item.
    type Items: Default;
}

macro_rules! tuple {
    ($(($index:tt $D:ident))+) => {
        impl<$($D: Decoder),+> Members for ($($D,)+) {
            type Items = ($(Option<$D::Item>,)+);
        }

        impl<$($D: Decoder),+> Decoder for Tuple<($($D,)+)> {
            type Item = ($($D::Item,)+);

            #[inline]
            fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<Self::Item>> {
                let error = 'failed: {
                    $(if self.items.$index.is_none() {
                        match self.place.feed(&mut self.members.$index, input, eos) {
                            Ok(None) => return Ok(None),
                            Ok(item) => self.items.$index = item,
                            Err(error) => break 'failed error.in_field(concat!(".", $index)),
                        }
                    })+
                    self.place = Place::default();
                    return Ok(Some(($(self.items.$index.take().expect("every member has finished"),)+)));
                };
                (self.items, self.place) = Default::default();
                Err(error)
            }

            fn needed(&self) -> Size {
                NOTHING$(.then(match self.items.$index {
                    Some(_) => NOTHING,
                    None => self.members.$index.needed(),
                }))+
            }

            fn committed(&self) -> usize {
                $(if self.items.$index.is_none() {
                    return self.members.$index.committed();
                })+
                0
            }

            #[inline]
            fn is_idle(&self) -> bool {
                self.place.used == 0 $(&& self.members.$index.is_idle())+
            }

            fn reset(&mut self) {
                (self.items, self.place) = Default::default();
                $(self.members.$index.reset();)+
            }
        }
    };
}
for_each_tuple!(tuple);
