//! Proof that a type's memory is its encoding, and the copies that this permits.

use core::marker::PhantomData;
use core::mem::MaybeUninit;

use super::{Filled, Slot, copy_words};

/// How a plain type's memory relates to its encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Words {
    /// The type is `u8`, whose sequences are packed even where a lone one is widened.
    Byte,
    Same,
    /// The same, but the format refuses NaN.
    NumbersF32,
    NumbersF64,
    Swapped2,
    Swapped4,
    Swapped8,
}

impl Words {
    /// Whether the format accepts these bytes. If not, the slow path finds out where.
    #[inline(always)]
    fn accept(self, bytes: &[u8]) -> bool {
        // No early exit, so that the loops are vectorised.
        match self {
            Self::NumbersF32 => !bytes
                .as_chunks()
                .0
                .iter()
                .fold(false, |nan, &word| nan | f32::from_ne_bytes(word).is_nan()),
            Self::NumbersF64 => !bytes
                .as_chunks()
                .0
                .iter()
                .fold(false, |nan, &word| nan | f64::from_ne_bytes(word).is_nan()),
            _ => true,
        }
    }
}

/// Marks a [`Raw`] that permits reading values as bytes.
pub enum Out {}
/// Marks a [`Raw`] that permits making values from bytes.
pub enum In {}

/// Says whether `T` is plain: not empty, without padding, interior mutability or a destructor, and
/// valid for all bytes.
///
/// Safe code can only say no, or pass on a proof for the very same type and direction.
pub struct Raw<T: ?Sized, Direction>(Option<Words>, PhantomData<(*mut T, Direction)>);

impl<T: ?Sized, Direction> Clone for Raw<T, Direction> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized, Direction> Copy for Raw<T, Direction> {}

/// A field as [`Raw::record`] needs to know it.
#[derive(Clone, Copy)]
pub struct FieldLayout {
    words: Option<Words>,
    offset: usize,
    size: usize,
}

/// The built-in numbers, which are plain by the language's own rules.
pub(crate) trait Number: Copy {}

macro_rules! numbers {
    ($($number:ty)*) => { $(impl Number for $number {})* };
}
numbers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64);

impl<T: ?Sized, Direction> Raw<T, Direction> {
    /// Not plain.
    pub const NO: Self = Self(None, PhantomData);

    /// Whether the type is plain.
    #[inline(always)]
    pub const fn is_plain(self) -> bool {
        self.0.is_some()
    }

    #[inline(always)]
    pub(crate) const fn is_byte(self) -> bool {
        matches!(self.0, Some(Words::Byte))
    }
}

impl<T, Direction> Raw<T, Direction> {
    pub(crate) const fn number(words: Option<Words>) -> Self
    where
        T: Number,
    {
        Self(words, PhantomData)
    }

    /// The proof for an array, in a format that pads bytes to a multiple of `align`.
    pub(crate) const fn array<const N: usize>(self, align: usize) -> Raw<[T; N], Direction> {
        let words = match self.0 {
            _ if N == 0 => None,
            Some(Words::Byte) if N.is_multiple_of(align) => Some(Words::Same),
            Some(Words::Byte) => None,
            words => words,
        };
        Raw(words, PhantomData)
    }

    /// Describes a field of this type at `offset`.
    pub const fn at(self, offset: usize) -> FieldLayout {
        FieldLayout { words: self.0, offset, size: size_of::<T>() }
    }

    /// The proof for a struct: its fields are plain alike, in order, and fill it.
    ///
    /// # Safety
    ///
    /// `fields` must describe all fields of `T`, and any values of them must make a valid `T`.
    pub const unsafe fn record(align: usize, fields: &[FieldLayout]) -> Self {
        let (mut common, mut size, mut index) = (None, 0, 0);
        while index < fields.len() {
            let words = match fields[index].words {
                Some(Words::Byte) if align == 1 => Words::Same,
                Some(Words::Byte) | None => return Self::NO,
                Some(words) => words,
            };
            if fields[index].offset != size
                || matches!(common, Some(other) if other as u8 != words as u8)
            {
                return Self::NO;
            }
            common = Some(words);
            size += fields[index].size;
            index += 1;
        }
        if size == size_of::<T>() && !core::mem::needs_drop::<T>() {
            Self(common, PhantomData)
        } else {
            Self::NO
        }
    }
}

impl<T> Raw<T, Out> {
    /// The memory of `values`, if it can be written as their encoding.
    #[inline(always)]
    pub(crate) fn view(self, values: &[T]) -> Option<(&[u8], Words)> {
        let words = self.0?;
        // SAFETY: a plain type has no padding and no interior mutability.
        let bytes =
            unsafe { core::slice::from_raw_parts(values.as_ptr().cast(), size_of_val(values)) };
        words.accept(bytes).then_some((bytes, words))
    }
}

impl<T> Raw<T, In> {
    /// Whether the format accepts `bytes` as a run of values.
    #[inline(always)]
    pub(crate) fn accepts(self, bytes: &[u8]) -> bool {
        self.0.is_some_and(|words| words.accept(bytes))
    }

    #[cfg(feature = "alloc")]
    pub(crate) const fn accepts_all(self) -> bool {
        !matches!(self.0, None | Some(Words::NumbersF32 | Words::NumbersF64))
    }

    /// Initialises `values` from their encoding.
    #[inline(always)]
    fn init(self, values: &mut [MaybeUninit<T>], bytes: &[u8]) {
        let words = self.0.expect("the caller has checked that the type is plain");
        assert_eq!(size_of_val(values), bytes.len());
        // SAFETY: the sizes are equal, and a shared and a unique borrow cannot overlap.
        unsafe { copy_words(bytes, values.as_mut_ptr().cast(), words) };
    }

    /// Fills `slot` from the encoding of one value.
    #[inline(always)]
    pub(crate) fn fill<'s>(self, mut slot: Slot<'s, T>, bytes: &[u8]) -> Filled<'s, T> {
        self.init(core::slice::from_mut(slot.memory()), bytes);
        // SAFETY: every byte is set, and all bytes make a valid value of a plain type.
        unsafe { slot.assume_filled(()) }
    }

    /// Replaces `values` with those that `bytes` encode.
    #[inline(always)]
    pub(crate) fn overwrite(self, values: &mut [T], bytes: &[u8]) {
        // SAFETY: the layouts are equal, and `init` writes only bytes, all of which are valid.
        self.init(unsafe { &mut *(core::ptr::from_mut(values) as *mut [MaybeUninit<T>]) }, bytes);
    }

    /// Appends the values that `bytes` encode. The vector must have the capacity.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn extend(self, vec: &mut alloc::vec::Vec<T>, count: usize, bytes: &[u8]) {
        self.init(&mut vec.spare_capacity_mut()[..count], bytes);
        // SAFETY: every byte of `count` more values is set, and all bytes make valid values.
        unsafe { vec.set_len(vec.len() + count) };
    }

    /// `bytes` as a slice of `T`, which must be `u8`.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn cast(self, bytes: &[u8]) -> &[T] {
        assert!(self.is_byte() && size_of::<T>() == 1);
        // SAFETY: a plain type of one byte is aligned to 1, has no interior mutability, and is
        // valid for all bytes.
        unsafe { core::slice::from_raw_parts(bytes.as_ptr().cast(), bytes.len()) }
    }
}
