//! Decoders that change an item or an error.

use super::like_inner;
use crate::stream::Decoder;
use crate::{Error, Result};

macro_rules! converter {
    ($name:ident, $method:literal) => {
        #[doc = concat!("The decoder of [`Decoder::", $method, "`].")]
        #[derive(Clone, Debug)]
        pub struct $name<D, F> {
            inner: D,
            convert: F,
        }

        impl<D, F> $name<D, F> {
            pub(super) fn new(inner: D, convert: F) -> Self {
                Self { inner, convert }
            }
        }
    };
}
converter!(Map, "map");
converter!(TryMap, "try_map");
converter!(MapErr, "map_err");

impl<D: Decoder, T, F: FnMut(D::Item) -> T> Decoder for Map<D, F> {
    type Item = T;

    #[inline]
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<T>> {
        Ok(self.inner.feed(input, eos)?.map(&mut self.convert))
    }

    like_inner!(needed, is_idle, reset);
}

impl<D: Decoder, T, F: FnMut(D::Item) -> Result<T>> Decoder for TryMap<D, F> {
    type Item = T;

    #[inline]
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<T>> {
        self.inner.feed(input, eos)?.map(&mut self.convert).transpose().map_err(|error| error.at(0))
    }

    like_inner!(needed, is_idle, reset);
}

impl<D: Decoder, F: FnMut(Error) -> Error> Decoder for MapErr<D, F> {
    type Item = D::Item;

    #[inline]
    fn feed(&mut self, input: &mut &[u8], eos: bool) -> Result<Option<D::Item>> {
        self.inner.feed(input, eos).map_err(&mut self.convert)
    }

    like_inner!(needed, is_idle, reset);
}
