//! `Vec`, on which the other sequences build.

use alloc::vec::Vec;

use super::content;
use super::sequence::{element_size, read_into_slot};
use crate::adapter::{
    DecodeWith, EncodeWith, Length, MaxSizeByLen, MaxSizeWith, Plain, decode_content_afresh,
    decode_via, encode_content_as, encode_via, unbounded_by_default,
};
use crate::format::Format;
use crate::format::wire::{counted_size, pass_short, peek_short, read_len_within, read_padding};
use crate::io::trace;
use crate::limits::{LenBounds, Unit, levels_of};
use crate::raw::ShortList;
use crate::traits::Extent;
use crate::{Decode, Encode, MaxSize, Reader, Result, Size, Writer, raw};

/// How much memory is reserved on the word of a count that the input cannot vouch for.
const FIRST_STEP: usize = 4096;

/// What `count` elements cost of the `max_alloc` budget. Even an empty one costs a byte.
#[inline(always)]
fn cost<T>(count: usize) -> usize {
    count.saturating_mul(const { super::larger(size_of::<T>(), 1) })
}

/// Checks a count against the input that is left and against the budget.
#[inline(always)]
fn accept_count<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    len: usize,
    reader: &mut R,
) -> Result<()> {
    reader.claim(len.saturating_mul(const { if A::RAW.is_byte() { 1 } else { A::SIZE.min() } }))?;
    if !pays_by_step::<A, T, F, R>(reader) {
        reader.charge(cost::<T>(len))?;
    }
    Ok(())
}

/// Elements that have no bytes do not make the budget grow, so they are always paid for ahead.
#[inline(always)]
fn pays_by_step<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(reader: &R) -> bool {
    !reader.pays_ahead() && const { !matches!(A::SIZE.fixed(), Some(0)) }
}

/// Whether a count that passed [`accept_count`] may be reserved at once.
const fn is_vouched_for<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>() -> bool {
    !R::IS_STREAM && A::SIZE.min() > 0 || matches!(A::SIZE.fixed(), Some(0))
}

/// Appends `count` elements. The vector must have the capacity.
#[cfg_attr(not(debug_assertions), inline(always))]
fn append<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    vec: &mut Vec<T>,
    count: usize,
    reader: &mut R,
) -> Result<()> {
    if const { A::RAW.is_byte() } {
        A::RAW.assume(reader.read_bytes(count)?, count).extend(vec);
        trace!(reader, reader.position() - count, "{count} bytes");
        return Ok(());
    }
    if const { A::RAW.is_plain() && !R::IS_TRACED } {
        let size = count * size_of::<T>();
        if const { R::IS_STREAM && A::RAW.accepts_all() } {
            A::RAW.assume(reader.read_bytes(size)?, count).extend(vec);
            return Ok(());
        }
        if let Some(values) = A::RAW.accept(reader.window(), count) {
            values.extend(vec);
            reader.advance(size);
            return Ok(());
        }
        return reader.with_local(|reader| append_rarely::<A, T, F, R>(vec, count, reader));
    }
    append_each::<A, T, F, R>(vec, count, reader)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn append_each<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    vec: &mut Vec<T>,
    count: usize,
    reader: &mut R,
) -> Result<()> {
    reader.with_local(|reader| {
        raw::fill_spare(vec, count, |index, slot| {
            reader.element(index, |reader| read_into_slot::<A, T, F, R>(slot, reader))
        })
    })
}

/// Plain elements are read one by one only from a stream, or to find where a fault is.
#[cold]
#[inline(never)]
fn append_rarely<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    vec: &mut Vec<T>,
    count: usize,
    reader: &mut R,
) -> Result<()> {
    append_each::<A, T, F, R>(vec, count, reader)
}

/// Appends elements up to length `len`, and never reserves much more than has been read.
fn append_by_step<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    vec: &mut Vec<T>,
    len: usize,
    reader: &mut R,
) -> Result<()> {
    while vec.len() < len {
        let allowed = vec.len().max(FIRST_STEP / cost::<T>(1)).max(1);
        let step = allowed.min(len - vec.len());
        if pays_by_step::<A, T, F, R>(reader) {
            reader.charge(cost::<T>(step))?;
        }
        vec.try_reserve_exact(step).map_err(|_| raw::out_of_memory())?;
        if const { !(R::IS_STREAM && R::HAS_WINDOW && A::RAW.is_plain()) } {
            append::<A, T, F, R>(vec, step, reader)?;
            continue;
        }
        // Each window is copied straight from where it lies.
        let end = vec.len() + step;
        while vec.len() < end {
            let run = (reader.window().len() / cost::<T>(1)).clamp(1, end - vec.len());
            append::<A, T, F, R>(vec, run, reader)?;
        }
    }
    Ok(())
}

/// Runs `read` on the `len` elements after a count, and reads their padding.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read_elements<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    len: usize,
    reader: &mut R,
    read: impl FnOnce(&mut R) -> Result<()>,
) -> Result<()> {
    if const { A::RAW.is_byte() } {
        read(reader)?;
        read_padding::<F, R>(len, reader)
    } else {
        reader.descend(const { levels_of::<T>() }, read)
    }
}

#[inline]
fn read_vec<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    reader: &mut R,
    bounds: LenBounds,
) -> Result<Vec<T>> {
    read_vec_of::<A, T, F, R>(read_len_within::<F, R>(bounds, Unit::Elements, reader)?, reader)
}

/// Reads `len` elements, and the padding if they are bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read_vec_of<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    len: usize,
    reader: &mut R,
) -> Result<Vec<T>> {
    accept_count::<A, T, F, R>(len, reader)?;
    if len == 0 {
        return Ok(Vec::new());
    }
    let mut vec = if const { is_vouched_for::<A, T, F, R>() } {
        raw::with_capacity(len)?
    } else {
        Vec::new()
    };
    read_elements::<A, T, F, R>(len, reader, |reader| {
        if const { is_vouched_for::<A, T, F, R>() } {
            append::<A, T, F, R>(&mut vec, len, reader)
        } else {
            append_by_step::<A, T, F, R>(&mut vec, len, reader)
        }
    })
    .map_err(|error| reader.state().abandon(error, len - vec.len(), A::SIZE.min()))?;
    Ok(vec)
}

#[inline]
fn read_vec_into<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    vec: &mut Vec<T>,
    reader: &mut R,
    bounds: LenBounds,
) -> Result<()> {
    let len = read_len_within::<F, R>(bounds, Unit::Elements, reader)?;
    read_vec_of_into::<A, T, F, R>(vec, len, reader)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_vec_of_into<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    vec: &mut Vec<T>,
    len: usize,
    reader: &mut R,
) -> Result<()> {
    accept_count::<A, T, F, R>(len, reader)?;
    // Only elements that own something are worth keeping.
    vec.truncate(if const { core::mem::needs_drop::<T>() } { len } else { 0 });
    if len == 0 {
        return Ok(());
    }
    read_elements::<A, T, F, R>(len, reader, |reader| {
        if const { core::mem::needs_drop::<T>() } {
            if pays_by_step::<A, T, F, R>(reader) {
                reader.charge(cost::<T>(vec.len()))?;
            }
            reader.with_local(|reader| {
                for (index, item) in vec.iter_mut().enumerate() {
                    reader.element(index, |reader| A::decode_into(item, reader))?;
                }
                Ok::<_, crate::Error>(())
            })?;
            if vec.len() == len {
                return Ok(());
            }
        } else if const { !R::IS_STREAM } && len <= vec.capacity() {
            return append::<A, T, F, R>(vec, len, reader);
        }
        reader.with_local(|reader| append_by_step::<A, T, F, R>(vec, len, reader))
    })
}

/// Whether lists of `T` have a path for short ones, which leaves the rest out of line.
const fn may_be_short<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>() -> bool {
    A::RAW.is_verbatim() && size_of::<T>() <= 8 && R::HAS_WINDOW && !R::IS_TRACED
}

/// The next list and its size in bytes, if it is short and within all limits. It is then paid for.
#[inline(always)]
fn peek_list<'r, 'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    reader: &'r R,
    bounds: LenBounds,
) -> Option<(ShortList<'r, T>, usize)> {
    let (count, bytes) = peek_short::<F>(reader.window())?;
    let (list, state) = (ShortList::new(A::RAW, count, bytes)?, reader.state());
    let size = count * size_of::<T>();
    let is_allowed = bounds.allow(count) && (A::RAW.is_byte() || state.scope.has_depth(1));
    (is_allowed && state.try_charge(size)).then_some((list, size))
}

#[inline(never)]
fn read_long<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    vec: &mut Vec<T>,
    reader: &mut R,
    bounds: LenBounds,
) -> Result<()> {
    match vec.capacity() {
        0 => read_vec::<A, T, F, R>(reader, bounds).map(|new| *vec = new),
        _ => read_vec_into::<A, T, F, R>(vec, reader, bounds),
    }
}

/// The number of elements in `extent`, if they can be read as if it had stood in front of them.
#[inline(always)]
fn counted_ahead<'de, A: DecodeWith<'de, T, F>, T, F: Format>(extent: Extent) -> Option<usize> {
    content::known_count::<A, T, F>(extent).filter(|_| const { !A::RAW.is_byte() })
}

/// Fills an empty vector with packed bytes, or with elements up to the end of `extent`.
#[inline]
fn read_uncounted<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    vec: &mut Vec<T>,
    reader: &mut R,
    extent: Extent,
    bounds: LenBounds,
) -> Result<()> {
    if const { A::RAW.is_byte() } {
        return content::read_bytes::<true, R, ()>(
            reader,
            extent,
            bounds,
            Unit::Elements,
            |bytes| {
                if vec.capacity() < bytes.len() {
                    *vec = raw::with_capacity(bytes.len())?;
                }
                A::RAW.assume(bytes, bytes.len()).extend(vec);
                Ok(())
            },
        );
    }
    content::read_each::<A, T, F, R>(reader, extent, bounds, |item, reader| {
        // It doubles as it grows.
        reader.charge(cost::<T>(2))?;
        vec.try_reserve(1).map_err(|_| raw::out_of_memory())?;
        vec.push(item);
        Ok(())
    })
}

impl<A: EncodeWith<T, F>, T, F: Format> EncodeWith<Vec<T>, F> for Vec<A> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<W: Writer>(vec: &Vec<T>, writer: &mut W) -> Result<()> {
        <[A] as EncodeWith<[T], F>>::encode(vec, writer)
    }

    encode_content_as!(Vec<T>, [A]: EncodeWith<[T], F>);
}

impl<'de, A: DecodeWith<'de, T, F>, T, F: Format> DecodeWith<'de, Vec<T>, F> for Vec<A> {
    // It must not mention the element's, or recursive types would not compile.
    const SIZE: Size = counted_size::<F>();

    unbounded_by_default!(adapter Vec<T>);
    decode_content_afresh!(Vec<T>, content::of_list(A::RAW.is_byte()), |reader, extent, bounds| {
        if let Some(len) = counted_ahead::<A, T, F>(extent) {
            bounds.check(len, Unit::Elements, reader.position())?;
            return read_vec_of::<A, T, F, R>(len, reader);
        }
        let mut vec = Vec::new();
        read_uncounted::<A, T, F, R>(&mut vec, reader, extent, bounds).map(|()| vec)
    });

    #[inline]
    fn decode_content_into<R: Reader<'de>>(
        vec: &mut Vec<T>,
        reader: &mut R,
        extent: Extent,
        bounds: LenBounds,
    ) -> Result<()> {
        let Some(len) = counted_ahead::<A, T, F>(extent) else {
            vec.clear();
            return read_uncounted::<A, T, F, R>(vec, reader, extent, bounds);
        };
        bounds.check(len, Unit::Elements, reader.position())?;
        read_vec_of_into::<A, T, F, R>(vec, len, reader)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Vec<T>> {
        if const { !may_be_short::<A, T, F, R>() } {
            return read_vec::<A, T, F, R>(reader, bounds);
        }
        if let Some((list, size)) = peek_list::<A, T, F, R>(reader, bounds) {
            let vec = list.to_vec()?;
            pass_short::<F, R>(size, reader)?;
            return Ok(vec);
        }
        let mut vec = Vec::new();
        reader.with_local(|reader| read_long::<A, T, F, R>(&mut vec, reader, bounds))?;
        Ok(vec)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_into_within<R: Reader<'de>>(
        vec: &mut Vec<T>,
        reader: &mut R,
        bounds: LenBounds,
    ) -> Result<()> {
        if const { !may_be_short::<A, T, F, R>() } {
            return read_vec_into::<A, T, F, R>(vec, reader, bounds);
        }
        if let Some((list, size)) = peek_list::<A, T, F, R>(reader, bounds) {
            list.assign(vec)?;
            return pass_short::<F, R>(size, reader);
        }
        reader.with_local(|reader| read_long::<A, T, F, R>(vec, reader, bounds))
    }
}

impl<A: MaxSizeWith<T, F>, T, F: Format> MaxSizeByLen<Vec<T>, F> for Vec<A> {
    const ELEMENT: Option<usize> = element_size::<A, T, F>();
}

/// The impls of a sequence `$sequence<T>` that follow from its adapter `$sequence<A>`.
macro_rules! plain_sequence {
    ($sequence:ident $(, $bound:path)?) => {
        impl<T: Encode<F> $(+ $bound)?, F: Format> Encode<F> for $sequence<T> {
            encode_via!($sequence<Plain>);
        }

        impl<'de, T: Decode<'de, F> $(+ $bound)?, F: Format> Decode<'de, F> for $sequence<T> {
            decode_via!($sequence<Plain>);
        }

        impl<T: MaxSize<F>, F: Format> MaxSizeByLen<$sequence<T>, F> for Plain {
            const ELEMENT: Option<usize> = <$sequence<Plain> as MaxSizeByLen<$sequence<T>, F>>::ELEMENT;
        }

        impl<T> Length for $sequence<T> {
            #[inline(always)]
            fn length(&self) -> Option<usize> {
                Some(self.len())
            }
        }
    };
}
pub(super) use plain_sequence;

plain_sequence!(Vec);
