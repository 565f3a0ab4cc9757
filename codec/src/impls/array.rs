//! Arrays: their elements, with no count.

use super::sequence::{
    copy_plain, element_size, read_into_slot, read_packed, read_plain, write_run,
};
use crate::adapter::{DecodeWith, EncodeWith, MaxSizeWith, Plain, decode_via, encode_via};
use crate::error::attempt;
use crate::format::Format;
use crate::format::wire::{read_padding, write_padding};
use crate::io::trace;
use crate::raw::{self, Filled, In, Out, Raw, Slot};
use crate::{Decode, Encode, MaxSize, Reader, Result, Size, Writer};

impl<A: EncodeWith<T, F>, T, F: Format, const N: usize> EncodeWith<[T; N], F> for [A; N] {
    const RAW: Raw<[T; N], Out> = A::RAW.array(F::ALIGN);
    const OUTPUT_SIZE: Size =
        if A::RAW.is_byte() { Size::exactly(N).padded(F::ALIGN) } else { A::OUTPUT_SIZE.times(N) };

    #[inline]
    fn encode<W: Writer>(array: &[T; N], writer: &mut W) -> Result<()> {
        write_run::<A, T, F, W>(array, 0, writer)?;
        let is_padded = const { A::RAW.is_byte() && !N.is_multiple_of(F::ALIGN) };
        if is_padded { write_padding::<F, W>(N, writer) } else { Ok(()) }
    }
}

impl<'de, A: DecodeWith<'de, T, F>, T, F: Format, const N: usize> DecodeWith<'de, [T; N], F>
    for [A; N]
{
    const SIZE: Size =
        if A::RAW.is_byte() { Size::exactly(N).padded(F::ALIGN) } else { A::SIZE.times(N) };
    const RAW: Raw<[T; N], In> = A::RAW.array(F::ALIGN);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<[T; N]> {
        if const { !<Self as DecodeWith<[T; N], F>>::RAW.is_plain() } {
            return read_array::<A, T, F, R, N>(reader);
        }
        if const { A::RAW.is_byte() && N <= raw::SHORT && !R::IS_TRACED } {
            // With no second path to join, a few bytes stay in a register.
            return Ok(<Self as DecodeWith<[T; N], F>>::RAW
                .assume(attempt!(reader.take_chunk::<N>()), 1)
                .into_value());
        }
        match read_plain(<Self as DecodeWith<[T; N], F>>::RAW, reader) {
            Some(array) => Ok(array),
            None => reader.with_local(|reader| read_array_rarely::<A, T, F, R, N>(reader)),
        }
    }

    #[inline]
    fn decode_into<R: Reader<'de>>(array: &mut [T; N], reader: &mut R) -> Result<()> {
        if const { A::RAW.is_byte() } {
            return read_packed::<F, R, _>(N, reader, |bytes| {
                A::RAW.assume(bytes, N).overwrite(array)
            });
        }
        if const { A::RAW.is_plain() && !R::IS_TRACED }
            && let Some(values) = A::RAW.accept(reader.window(), N)
        {
            values.overwrite(array);
            reader.advance(size_of::<[T; N]>());
            return Ok(());
        }
        let mut items = array.iter_mut().enumerate();
        items.try_for_each(|(index, item)| {
            reader.element(index, |reader| A::decode_into(item, reader))
        })
    }

    #[inline]
    fn decode_in_place<'s, R: Reader<'de>>(
        mut slot: Slot<'s, [T; N]>,
        reader: &mut R,
    ) -> Result<Filled<'s, [T; N]>> {
        if const { A::RAW.is_byte() && N > 0 } {
            return read_packed::<F, R, _>(N, reader, |bytes| {
                const { A::RAW.array(1) }.assume(bytes, 1).fill(slot)
            });
        }
        if const { <Self as DecodeWith<[T; N], F>>::RAW.is_plain() } {
            slot = match copy_plain(<Self as DecodeWith<[T; N], F>>::RAW, slot, reader) {
                Ok(filled) => return Ok(filled),
                Err(slot) => slot,
            };
        }
        reader.with_local(|reader| {
            slot.fill_each(|index, slot| {
                reader.element(index, |reader| read_into_slot::<A, T, F, R>(slot, reader))
            })
        })
    }
}

#[inline]
fn read_array<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>, const N: usize>(
    reader: &mut R,
) -> Result<[T; N]> {
    raw::new_value(|slot| <[A; N]>::decode_in_place(slot, reader))
}

/// Plain elements are read one by one only from a stream, or to find where a fault is.
#[cold]
#[inline(never)]
fn read_array_rarely<
    'de,
    A: DecodeWith<'de, T, F>,
    T,
    F: Format,
    R: Reader<'de>,
    const N: usize,
>(
    reader: &mut R,
) -> Result<[T; N]> {
    read_array::<A, T, F, R, N>(reader)
}

impl<A: MaxSizeWith<T, F>, T, F: Format, const N: usize> MaxSizeWith<[T; N], F> for [A; N] {
    const MAX_SIZE: usize = match element_size::<A, T, F>() {
        Some(element) => N * element,
        None => N.next_multiple_of(F::ALIGN),
    };
}

impl<T: Encode<F>, F: Format, const N: usize> Encode<F> for [T; N] {
    encode_via!([Plain; N]);
}

impl<'de, T: Decode<'de, F>, F: Format, const N: usize> Decode<'de, F> for [T; N] {
    decode_via!([Plain; N]);
}

impl<T: MaxSize<F>, F: Format, const N: usize> MaxSize<F> for [T; N] {
    const MAX_SIZE: usize = <[Plain; N] as MaxSizeWith<Self, F>>::MAX_SIZE;
}

impl<'de: 'a, 'a, F: Format, const N: usize> Decode<'de, F> for &'a [u8; N] {
    const SIZE: Size = <[u8; N] as Decode<F>>::SIZE;

    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        let bytes =
            reader.lend_window(N)?.first_chunk().expect("a window holds what was asked for");
        trace!(reader, reader.position() - N, "{N} bytes");
        read_padding::<F, R>(N, reader)?;
        Ok(bytes)
    }
}
