use core::marker::PhantomData;

use super::{DecodeWith, EncodeWith, MaxSizeWith, Plain};
use crate::format::Format;
use crate::raw::{Filled, Slot};
use crate::{Reader, Result, Size, Writer};

/// Has `A` write format `G`, whatever the format around it.
pub struct InFormat<G, A = Plain>(PhantomData<(G, A)>);

impl<G: Format, A: EncodeWith<T, G>, T: ?Sized, F: Format> EncodeWith<T, F> for InFormat<G, A> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        A::encode(value, writer)
    }

    super::encode_content_as!(T, A: EncodeWith<T, G>);
}

impl<'de, G: Format, A: DecodeWith<'de, T, G>, T, F: Format> DecodeWith<'de, T, F>
    for InFormat<G, A>
{
    const SIZE: Size = A::SIZE;

    super::decode_content_afresh!(T, A::CONTENT, |reader, extent, bounds| A::decode_content(
        reader, extent, bounds
    ));

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        A::decode(reader)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_into<R: Reader<'de>>(value: &mut T, reader: &mut R) -> Result<()> {
        A::decode_into(value, reader)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_in_place<'s, R: Reader<'de>>(
        slot: Slot<'s, T>,
        reader: &mut R,
    ) -> Result<Filled<'s, T>> {
        A::decode_in_place(slot, reader)
    }
}

impl<G: Format, A: MaxSizeWith<T, G>, T: ?Sized, F: Format> MaxSizeWith<T, F> for InFormat<G, A> {
    const MAX_SIZE: usize = A::MAX_SIZE;
}
