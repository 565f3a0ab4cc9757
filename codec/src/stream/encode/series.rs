//! Encoders of one item after another.

use super::check_idle;
use crate::stream::{Encoder, NOTHING, for_each_tuple};
use crate::{Error, Result, Size};

/// Encodes a tuple with a tuple of 1 to 12 encoders.
///
/// ```
/// use codec::stream::{Encoder, encode};
///
/// let mut header = encode::tuple((encode::bytes(), encode::u8(), encode::be::<u16>()));
/// assert_eq!(header.encode_into_bytes((b"PK", 1, 2)), Ok(b"PK\x01\0\x02".to_vec()));
/// ```
pub fn tuple<T>(members: T) -> Tuple<T>
where
    Tuple<T>: Encoder,
{
    Tuple(members)
}

/// The encoder of [`tuple`](fn@tuple).
#[derive(Clone, Debug)]
pub struct Tuple<T>(T);

/// The encoder of [`Encoder::chain`].
pub type Chain<A, B> = Tuple<(A, B)>;

/// Drops the rest of an item whose part has failed.
#[cold]
fn abandon(encoder: &mut impl Encoder, error: Error) -> Error {
    encoder.reset();
    error
}

macro_rules! tuple {
    ($(($index:tt $E:ident))+) => {
        impl<$($E: Encoder),+> Encoder for Tuple<($($E,)+)> {
            type Item = ($($E::Item,)+);

            #[inline]
            fn start(&mut self, items: Self::Item) -> Result<()> {
                check_idle(self)?;
                $(if let Err(error) = self.0.$index.start(items.$index) {
                    return Err(abandon(self, error.in_field(concat!(".", $index))));
                })+
                Ok(())
            }

            #[inline]
            fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
                let mut len = 0;
                $(
                    match self.0.$index.fill(&mut buffer[len..]) {
                        Ok(written) => len += written,
                        Err(error) => return Err(abandon(self, error.in_field(concat!(".", $index)))),
                    }
                    if !self.0.$index.is_idle() {
                        return Ok(len);
                    }
                )+
                Ok(len)
            }

            #[inline]
            fn remaining(&self) -> Size {
                NOTHING$(.then(self.0.$index.remaining()))+
            }

            #[inline]
            fn is_idle(&self) -> bool {
                $(self.0.$index.is_idle())&&+
            }

            fn reset(&mut self) {
                $(self.0.$index.reset();)+
            }
        }
    };
}
for_each_tuple!(tuple);

/// The encoder of [`Encoder::with_prefix`].
#[derive(Clone, Debug)]
pub struct WithPrefix<E, H, F> {
    body: E,
    header: H,
    describe: F,
}

impl<E, H, F> WithPrefix<E, H, F> {
    pub(super) fn new(body: E, header: H, describe: F) -> Self {
        Self { body, header, describe }
    }
}

impl<E: Encoder, H: Encoder, F: FnMut(&E) -> Result<H::Item>> Encoder for WithPrefix<E, H, F> {
    type Item = E::Item;

    #[inline]
    fn start(&mut self, item: E::Item) -> Result<()> {
        check_idle(self)?;
        self.body.start(item)?;
        (self.describe)(&self.body)
            .and_then(|header| self.header.start(header))
            .map_err(|error| abandon(self, error))
    }

    #[inline]
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let len = self.header.fill(buffer).map_err(|error| abandon(self, error))?;
        if !self.header.is_idle() {
            return Ok(len);
        }
        Ok(len + self.body.fill(&mut buffer[len..])?)
    }

    #[inline]
    fn remaining(&self) -> Size {
        self.header.remaining().then(self.body.remaining())
    }

    #[inline]
    fn is_idle(&self) -> bool {
        self.header.is_idle() && self.body.is_idle()
    }

    fn reset(&mut self) {
        self.header.reset();
        self.body.reset();
    }
}

/// The encoder of [`Encoder::repeat`].
#[derive(Clone, Debug)]
pub struct Repeat<E, I: IntoIterator> {
    /// Idle only when all items are written.
    inner: E,
    items: Option<I::IntoIter>,
    started: usize,
}

impl<E: Encoder, I: IntoIterator<Item = E::Item>> Repeat<E, I> {
    pub(super) fn new(inner: E) -> Self {
        Self { inner, items: None, started: 0 }
    }

    /// Moves on to the next item that has any bytes, so that the end is known as it is reached.
    #[inline]
    fn advance(&mut self) -> Result<()> {
        while self.inner.is_idle() {
            let Some(item) = self.items.as_mut().and_then(Iterator::next) else {
                self.items = None;
                break;
            };
            self.started = self.started.wrapping_add(1);
            self.inner.start(item).map_err(|error| self.fail(error))?;
        }
        Ok(())
    }

    #[cold]
    fn fail(&mut self, error: Error) -> Error {
        self.items = None;
        error.in_element(self.started.wrapping_sub(1))
    }
}

impl<E: Encoder, I: IntoIterator<Item = E::Item>> Encoder for Repeat<E, I> {
    type Item = I;

    #[inline]
    fn start(&mut self, items: I) -> Result<()> {
        check_idle(self)?;
        (self.items, self.started) = (Some(items.into_iter()), 0);
        self.advance()
    }

    #[inline]
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let mut len = 0;
        while !self.inner.is_idle() {
            len += self.inner.fill(&mut buffer[len..]).map_err(|error| self.fail(error))?;
            if !self.inner.is_idle() {
                break;
            }
            self.advance()?;
        }
        Ok(len)
    }

    #[inline]
    fn remaining(&self) -> Size {
        self.inner.remaining().then(if self.items.is_some() { Size::UNKNOWN } else { NOTHING })
    }

    #[inline]
    fn is_idle(&self) -> bool {
        self.inner.is_idle()
    }

    fn reset(&mut self) {
        self.items = None;
        self.inner.reset();
    }
}
