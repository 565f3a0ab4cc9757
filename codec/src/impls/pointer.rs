//! `Box`, `Rc` and `Arc`, which have the bytes of their target.

use alloc::boxed::Box;
use alloc::ffi::CString;
use alloc::rc::Rc;
use alloc::string::String;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::sequence::read_into_slot;
use super::slice::{like_target, target_content, write_target};
use crate::adapter::{
    DecodeWith, EncodeWith, Length, MaxSizeByLen, MaxSizeWith, Plain, decode_afresh,
    decode_content_afresh, decode_via,
};
use crate::format::Format;
use crate::format::wire::counted_size;
use crate::limits::{LenBounds, levels_of};
use crate::{Decode, Encode, MaxSize, Reader, Result, Size, Writer, raw};

/// What it costs to move `size` bytes behind the two counts of an `Rc` or `Arc`.
const fn copy_cost(size: usize) -> usize {
    size + 2 * size_of::<usize>()
}

/// A `Box` takes over the allocation that it is made from.
const fn no_cost(_: usize) -> usize {
    0
}

/// A sized target is read whole, so only text and slices are written without their count.
const fn is_unsized<T: ?Sized>() -> bool {
    size_of::<&T>() > size_of::<usize>()
}

/// Pays for a target and `overhead`, then runs `read` at the depth that [`write_target`] has.
#[inline]
fn read_target<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>, P>(
    overhead: usize,
    reader: &mut R,
    read: impl FnOnce(&mut R) -> Result<P>,
) -> Result<P> {
    // A small target is left to say itself which of its parts is cut short.
    if const { size_of::<T>() > 1024 } {
        reader.claim(const { A::SIZE.min() })?;
        reader.state().grow_budget(reader.position() + const { A::SIZE.min() });
    }
    reader.charge(size_of::<T>() + overhead)?;
    reader.descend(const { if A::RAW.is_plain() { 0 } else { levels_of::<T>() } }, read)
}

#[inline]
fn read_boxed<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    reader: &mut R,
) -> Result<Box<T>> {
    raw::new_box(|slot| read_into_slot::<A, T, F, R>(slot, reader))
}

// The sizes must not mention the target's, or recursive types would not compile.
impl<'de, A: DecodeWith<'de, T, F>, T, F: Format> DecodeWith<'de, Box<T>, F> for Box<A> {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Box<T>> {
        read_target::<A, T, F, R, _>(0, reader, read_boxed::<A, T, F, R>)
    }

    #[inline]
    fn decode_into<R: Reader<'de>>(target: &mut Box<T>, reader: &mut R) -> Result<()> {
        read_target::<A, T, F, R, _>(0, reader, |reader| A::decode_into(target, reader))
    }
}

macro_rules! shared_pointer {
    ($pointer:ident) => {
        impl<'de, A: DecodeWith<'de, T, F>, T, F: Format> DecodeWith<'de, $pointer<T>, F>
            for $pointer<A>
        {
            #[inline]
            fn decode<R: Reader<'de>>(reader: &mut R) -> Result<$pointer<T>> {
                fn by_value<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
                    reader: &mut R,
                ) -> Result<$pointer<T>> {
                    A::decode(reader).map($pointer::new)
                }

                let overhead =
                    const { copy_cost(if size_of::<T>() > 1024 { size_of::<T>() } else { 0 }) };
                read_target::<A, T, F, R, _>(overhead, reader, |reader| {
                    match const { size_of::<T>() > 1024 } {
                        true => read_boxed::<A, T, F, R>(reader).map($pointer::from),
                        false => by_value::<A, T, F, R>(reader),
                    }
                })
            }
        }

        pointer!($pointer, copy_cost);
    };
}

macro_rules! pointer {
    ($pointer:ident, $cost:ident) => {
        impl<A: EncodeWith<T, F> + ?Sized, T: ?Sized, F: Format> EncodeWith<$pointer<T>, F> for $pointer<A> {
            #[inline]
            fn encode<W: Writer>(pointer: &$pointer<T>, writer: &mut W) -> Result<()> {
                write_target::<A, T, F, W>(pointer, writer)
            }

            target_content!($pointer<T>, A, is_unsized::<T>());
        }

        impl<'de, A: DecodeWith<'de, T, F>, T, F: Format> DecodeWith<'de, $pointer<[T]>, F> for $pointer<[A]> {
            const SIZE: Size = counted_size::<F>();

            decode_afresh!(adapter $pointer<[T]>);
            decode_content_afresh!($pointer<[T]>, <Vec<A> as DecodeWith<Vec<T>, F>>::CONTENT, |reader, extent, bounds| {
                let items = Vec::<A>::decode_content(reader, extent, bounds)?;
                reader.charge($cost(size_of_val(&*items))).map(|()| items.into())
            });

            #[inline]
            fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<$pointer<[T]>> {
                let items = Vec::<A>::decode_within(reader, bounds)?;
                reader.charge($cost(size_of_val(&*items)))?;
                Ok(items.into())
            }
        }

        impl<A: MaxSizeWith<T, F>, T, F: Format> MaxSizeWith<$pointer<T>, F> for $pointer<A> {
            const MAX_SIZE: usize = A::MAX_SIZE;
        }

        impl<A: MaxSizeByLen<T, F> + ?Sized, T: ?Sized, F: Format> MaxSizeByLen<$pointer<T>, F> for $pointer<A> {
            const ELEMENT: Option<usize> = A::ELEMENT;
            const EXTRA: usize = A::EXTRA;
        }

        impl<T: Encode<F> + ?Sized, F: Format> Encode<F> for $pointer<T> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
                write_target::<Plain, T, F, W>(self, writer)
            }

            target_content!(Self, Plain, is_unsized::<T>());
        }

        impl<'de, T: Decode<'de, F>, F: Format> Decode<'de, F> for $pointer<T> {
            decode_via!($pointer<Plain>);
        }

        impl<'de, T: Decode<'de, F>, F: Format> Decode<'de, F> for $pointer<[T]> {
            decode_via!($pointer<[Plain]>);
        }

        like_target!($pointer<T>);
        pointer!($pointer<str> from String, $cost);
        pointer!($pointer<core::ffi::CStr> from CString, $cost);
        #[cfg(feature = "std")]
        pointer!($pointer<std::path::Path> from std::path::PathBuf, $cost);
        #[cfg(all(feature = "std", any(unix, windows)))]
        pointer!($pointer<std::ffi::OsStr> from std::ffi::OsString, $cost);
    };
    ($pointer:ident<$target:ty> from $owned:ty, $cost:ident) => {
        impl<'de, F: Format> Decode<'de, F> for $pointer<$target> {
            const SIZE: Size = counted_size::<F>();

            decode_afresh!();
            decode_content_afresh!(Self, <$owned as Decode<F>>::CONTENT, |reader, extent, bounds| {
                let text = <$owned as Decode<F>>::decode_content(reader, extent, bounds)?;
                reader.charge($cost(size_of_val(&*text))).map(|()| text.into())
            });

            #[inline]
            fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Self> {
                let text = <$owned as Decode<F>>::decode_within(reader, bounds)?;
                reader.charge($cost(size_of_val(&*text)))?;
                Ok(text.into())
            }
        }
    };
}

pointer!(Box, no_cost);
shared_pointer!(Rc);
#[cfg(target_has_atomic = "ptr")]
shared_pointer!(Arc);

/// As in serde: an `Option` of the target. Nothing would own one that is read, so it is dropped.
macro_rules! weak {
    ($module:ident) => {
        impl<T: Encode<F> + ?Sized, F: Format> Encode<F> for alloc::$module::Weak<T> {
            fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
                self.upgrade().encode(writer)
            }
        }

        impl<'de, T: Decode<'de, F>, F: Format> Decode<'de, F> for alloc::$module::Weak<T> {
            const SIZE: Size = Size::at_least(F::ALIGN);

            fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
                <Option<Box<T>> as Decode<F>>::decode(reader).map(|_| Self::new())
            }
        }
    };
}

weak!(rc);
#[cfg(target_has_atomic = "ptr")]
weak!(sync);
