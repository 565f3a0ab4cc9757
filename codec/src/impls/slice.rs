//! Slices and references.

use super::content;
use super::sequence::{element_size, write_counted, write_run};
use crate::adapter::{
    EncodeWith, Length, MaxSizeByLen, MaxSizeWith, Plain, decode_afresh, encode_via,
};
use crate::format::Format;
use crate::format::wire::{counted_size, read_len_within, read_padding, write_counted_bytes};
use crate::io::trace;
use crate::limits::{LenBounds, Unit, levels_of};
use crate::traits::{Content, End};
use crate::{Decode, Encode, MaxSize, Reader, Result, Size, Writer};

impl<A: EncodeWith<T, F>, T, F: Format> EncodeWith<[T], F> for [A] {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode<W: Writer>(items: &[T], writer: &mut W) -> Result<()> {
        if const { A::RAW.is_verbatim() }
            && (A::RAW.is_byte() || writer.scope().has_depth(const { levels_of::<T>() }))
            && let Some(bytes) = A::RAW.verbatim(items)
        {
            return write_counted_bytes::<F, W>(items.len(), bytes, writer);
        }
        if const { A::RAW.is_verbatim() } {
            writer.with_local(|writer| write_too_deep::<A, T, F, W>(items, writer))
        } else {
            write_slice::<A, T, F, W>(items, writer)
        }
    }

    const CONTENT: Content = content::of_list(A::RAW.is_byte());

    #[inline]
    fn encode_content<W: Writer>(items: &[T], end: End, writer: &mut W) -> Result<()> {
        content::write_items::<A, T, F, W>(items, end, writer)
    }
}

#[inline]
fn write_slice<A: EncodeWith<T, F>, T, F: Format, W: Writer>(
    items: &[T],
    writer: &mut W,
) -> Result<()> {
    write_counted::<A, T, F, W>(items.len(), writer, |writer| {
        write_run::<A, T, F, W>(items, 0, writer)
    })
}

/// With no depth left, only an empty list can be written.
#[cold]
#[inline(never)]
fn write_too_deep<A: EncodeWith<T, F>, T, F: Format, W: Writer>(
    items: &[T],
    writer: &mut W,
) -> Result<()> {
    write_slice::<A, T, F, W>(items, writer)
}

impl<A: MaxSizeWith<T, F>, T, F: Format> MaxSizeByLen<[T], F> for [A] {
    const ELEMENT: Option<usize> = element_size::<A, T, F>();
}

impl<T: Encode<F>, F: Format> Encode<F> for [T] {
    encode_via!([Plain]);
}

impl<T: MaxSize<F>, F: Format> MaxSizeByLen<[T], F> for Plain {
    const ELEMENT: Option<usize> = element_size::<Plain, T, F>();
}

impl<T> Length for [T] {
    #[inline(always)]
    fn length(&self) -> Option<usize> {
        Some(self.len())
    }
}

impl<'de: 'a, 'a, F: Format> Decode<'de, F> for &'a [u8] {
    const SIZE: Size = counted_size::<F>();

    decode_afresh!();
    crate::adapter::decode_content_afresh!(Self, Content::Bytes, |reader, extent, bounds| {
        content::borrow_bytes(reader, extent, bounds, Unit::Elements)
    });

    #[inline]
    fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Self> {
        let len = read_len_within::<F, R>(bounds, Unit::Elements, reader)?;
        let bytes = reader.borrow_bytes(len)?;
        trace!(reader, reader.position() - len, "{len} bytes");
        read_padding::<F, R>(len, reader)?;
        Ok(bytes)
    }
}

/// What a pointer shares with its target. `$pointer` mentions the target `T`.
macro_rules! like_target {
    ($pointer:ty $(, $bound:path)?) => {
        impl<T: MaxSize<F> $(+ $bound)? + ?Sized, F: Format> MaxSize<F> for $pointer {
            const MAX_SIZE: usize = T::MAX_SIZE;
        }

        impl<T: Length $(+ $bound)? + ?Sized> Length for $pointer {
            const IS_TEXT: bool = T::IS_TEXT;

            #[inline(always)]
            fn length(&self) -> Option<usize> {
                T::length(self)
            }
        }

        impl<T: $($bound +)? ?Sized, F: Format> MaxSizeByLen<$pointer, F> for Plain
        where
            Plain: MaxSizeByLen<T, F>,
        {
            const ELEMENT: Option<usize> = <Plain as MaxSizeByLen<T, F>>::ELEMENT;
            const EXTRA: usize = <Plain as MaxSizeByLen<T, F>>::EXTRA;
        }
    };
}
#[cfg(feature = "alloc")]
pub(super) use like_target;

/// Writes the target of a pointer. A sized one may be recursive and takes levels of `max_depth`;
/// text and slices keep their own count.
#[inline]
pub(super) fn write_target<A: EncodeWith<T, F> + ?Sized, T: ?Sized, F: Format, W: Writer>(
    target: &T,
    writer: &mut W,
) -> Result<()> {
    if const { size_of::<&T>() > size_of::<usize>() || A::RAW.is_plain() } {
        A::encode(target, writer)
    } else {
        writer.descend(crate::limits::levels_for(size_of_val(target)), |writer| {
            A::encode(target, writer)
        })
    }
}

/// The `content` items of a pointer to a `T`, which are the target's if `$passes_on`.
macro_rules! target_content {
    ($pointer:ty, $adapter:ty, $passes_on:expr) => {
        const CONTENT: $crate::traits::Content = if $passes_on {
            <$adapter as EncodeWith<T, F>>::CONTENT
        } else {
            $crate::traits::Content::Whole
        };

        #[inline]
        fn encode_content<W: Writer>(
            pointer: &$pointer,
            end: $crate::traits::End,
            writer: &mut W,
        ) -> Result<()> {
            match const { <$adapter as EncodeWith<T, F>>::CONTENT.has_count() && $passes_on } {
                true => <$adapter as EncodeWith<T, F>>::encode_content(pointer, end, writer),
                false => write_target::<$adapter, T, F, W>(pointer, writer),
            }
        }
    };
}
#[cfg(feature = "alloc")]
pub(super) use target_content;

macro_rules! references {
    ($($reference:ty),*) => {$(
        impl<T: Encode<F> + ?Sized, F: Format> Encode<F> for $reference {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
                write_target::<Plain, T, F, W>(self, writer)
            }

            target_content!(Self, Plain, true);
        }

        like_target!($reference);
    )*};
}
references!(&T, &mut T);

impl<A: EncodeWith<T, F> + ?Sized, T: ?Sized, F: Format> EncodeWith<&T, F> for &A {
    #[inline]
    fn encode<W: Writer>(value: &&T, writer: &mut W) -> Result<()> {
        write_target::<A, T, F, W>(value, writer)
    }

    target_content!(&T, A, true);
}
