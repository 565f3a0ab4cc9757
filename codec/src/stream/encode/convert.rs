//! Encoders that change the type of an item, or an error.

use core::convert::Infallible;
use core::marker::PhantomData;

use super::{check_idle, like_inner};
use crate::stream::Encoder;
use crate::{Error, Result};

macro_rules! converter {
    ($name:ident, $method:literal) => {
        #[doc = concat!("The encoder of [`Encoder::", $method, "`].")]
        #[derive(Clone, Debug)]
        pub struct $name<E, T, F> {
            inner: E,
            convert: F,
            item: PhantomData<fn(T)>,
        }

        impl<E, T, F> $name<E, T, F> {
            pub(super) fn new(inner: E, convert: F) -> Self {
                Self { inner, convert, item: PhantomData }
            }
        }
    };
}
converter!(MapFrom, "map_from");
converter!(TryMapFrom, "try_map_from");

impl<E: Encoder, T, F: FnMut(T) -> E::Item> Encoder for MapFrom<E, T, F> {
    type Item = T;

    #[inline]
    fn start(&mut self, item: T) -> Result<()> {
        self.inner.start((self.convert)(item))
    }

    like_inner!(fill, remaining, reset);
}

impl<E: Encoder, T, F: FnMut(T) -> Result<E::Item>> Encoder for TryMapFrom<E, T, F> {
    type Item = T;

    #[inline]
    fn start(&mut self, item: T) -> Result<()> {
        self.inner.start((self.convert)(item)?)
    }

    like_inner!(fill, remaining, reset);
}

/// The encoder of [`Encoder::map_err`].
#[derive(Clone, Debug)]
pub struct MapErr<E, F> {
    inner: E,
    convert: F,
}

impl<E, F> MapErr<E, F> {
    pub(super) fn new(inner: E, convert: F) -> Self {
        Self { inner, convert }
    }
}

impl<E: Encoder, F: FnMut(Error) -> Error> Encoder for MapErr<E, F> {
    type Item = E::Item;

    #[inline]
    fn start(&mut self, item: E::Item) -> Result<()> {
        self.inner.start(item).map_err(&mut self.convert)
    }

    #[inline]
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        self.inner.fill(buffer).map_err(&mut self.convert)
    }

    like_inner!(remaining, reset);
}

/// The encoder of [`Encoder::optional`].
#[derive(Clone, Debug)]
pub struct Optional<E> {
    inner: E,
}

impl<E> Optional<E> {
    pub(super) fn new(inner: E) -> Self {
        Self { inner }
    }
}

impl<E: Encoder> Encoder for Optional<E> {
    type Item = Option<E::Item>;

    #[inline]
    fn start(&mut self, item: Self::Item) -> Result<()> {
        match item {
            Some(item) => self.inner.start(item),
            None => check_idle(self),
        }
    }

    like_inner!(fill, remaining, reset);
}

/// The encoder of [`Encoder::last`].
#[derive(Clone, Debug)]
pub struct Last<E> {
    inner: E,
}

impl<E> Last<E> {
    pub(super) fn new(inner: E) -> Self {
        Self { inner }
    }
}

impl<E: Encoder> Encoder for Last<E> {
    type Item = Infallible;

    fn start(&mut self, item: Infallible) -> Result<()> {
        match item {}
    }

    like_inner!(fill, remaining, reset);
}
