//! Proof that a type's memory is its encoding, and the copies that this permits.

use core::marker::PhantomData;
use core::mem::MaybeUninit;

use super::{Filled, Slot, Words, copy_words};

/// Marks a [`Raw`] that permits reading values as bytes.
pub enum Out {}
/// Marks a [`Raw`] that permits making values from bytes.
pub enum In {}

/// Says whether `T` is plain: not empty, without padding, interior mutability or a destructor, and
/// valid for all bytes that its `Words` accept.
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
pub struct FieldLayout<Direction> {
    words: Option<Words>,
    offset: usize,
    size: usize,
    direction: PhantomData<Direction>,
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

    /// Whether every value's memory is its encoding, byte for byte.
    #[inline(always)]
    pub(crate) const fn is_verbatim(self) -> bool {
        matches!(self.0, Some(Words::Byte | Words::Same | Words::Flags))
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
    pub const fn at(self, offset: usize) -> FieldLayout<Direction> {
        FieldLayout { words: self.0, offset, size: size_of::<T>(), direction: PhantomData }
    }

    /// Lets code that never runs have the compiler check which type this is a proof for.
    pub fn no_value(self) -> Option<T> {
        None
    }

    /// The proof for a struct: its fields are plain alike, in order, and fill it.
    ///
    /// # Safety
    ///
    /// `fields` must describe all fields of `T`, and any values of them must make a valid `T`.
    pub const unsafe fn record(align: usize, fields: &[FieldLayout<Direction>]) -> Self {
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

impl<Direction> Raw<bool, Direction> {
    /// The proof for `bool` in a format that widens it to `align` bytes.
    pub(crate) const fn flag(align: usize) -> Self {
        Self(if align == 1 { Some(Words::Flags) } else { None }, PhantomData)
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
        (words == Words::Flags || words.accept(bytes, bytes.len())).then_some((bytes, words))
    }

    /// Like `view`, if the memory needs no change and no check.
    #[inline(always)]
    pub(crate) fn verbatim(self, values: &[T]) -> Option<&[u8]> {
        if self.is_verbatim() { self.view(values).map(|(bytes, _)| bytes) } else { None }
    }
}

impl<T> Raw<T, In> {
    /// The first `count` values in `window`, if all their bytes are there and valid.
    #[inline(always)]
    pub(crate) fn accept(self, window: &[u8], count: usize) -> Option<Accepted<'_, T>> {
        let (words, len) = (self.0?, count.checked_mul(size_of::<T>())?);
        let bytes = window.get(..len)?;
        words.accept(window, len).then_some(Accepted { bytes, words, count, values: PhantomData })
    }

    /// Whether any bytes make a value.
    pub(crate) const fn accepts_all(self) -> bool {
        !matches!(self.0, None | Some(Words::NumbersF32 | Words::NumbersF64 | Words::Flags))
    }

    /// `bytes` as `count` values of a type that accepts all.
    #[inline(always)]
    pub(crate) fn assume(self, bytes: &[u8], count: usize) -> Accepted<'_, T> {
        self.accept(bytes, count).expect("the caller has checked that any bytes make a value")
    }

    /// `bytes` as a slice of `T`, which must be `u8`.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn cast(self, bytes: &[u8]) -> &[T] {
        assert!(self.is_byte() && size_of::<T>() == 1);
        // SAFETY: the type is `u8`.
        unsafe { core::slice::from_raw_parts(bytes.as_ptr().cast(), bytes.len()) }
    }
}

/// The encoding of `count` valid values of a plain type.
pub(crate) struct Accepted<'a, T> {
    bytes: &'a [u8],
    words: Words,
    count: usize,
    values: PhantomData<*mut T>,
}

impl<T> Accepted<'_, T> {
    /// Initialises all of `values`, with valid ones.
    #[inline(always)]
    fn init(self, values: &mut [MaybeUninit<T>]) {
        assert_eq!(values.len(), self.count);
        // SAFETY: the sizes are equal, and a shared and a unique borrow cannot overlap.
        unsafe { copy_words(self.bytes, values.as_mut_ptr().cast(), self.words) };
    }

    /// Fills `slot` with the one value.
    #[inline(always)]
    pub(crate) fn fill<'s>(self, mut slot: Slot<'s, T>) -> Filled<'s, T> {
        self.init(core::slice::from_mut(slot.memory()));
        // SAFETY: `init` has written a valid value.
        unsafe { slot.assume_filled(()) }
    }

    /// The one value.
    #[inline(always)]
    pub(crate) fn into_value(self) -> T {
        let mut value = MaybeUninit::uninit();
        self.init(core::slice::from_mut(&mut value));
        // SAFETY: `init` has written a valid value.
        unsafe { value.assume_init() }
    }

    /// Replaces `values`, which must be as many.
    #[inline(always)]
    pub(crate) fn overwrite(self, values: &mut [T]) {
        // SAFETY: the layouts are equal, and `init` writes only valid values.
        self.init(unsafe { &mut *(core::ptr::from_mut(values) as *mut [MaybeUninit<T>]) });
    }

    /// Appends the values. The vector must have the capacity.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn extend(self, vec: &mut alloc::vec::Vec<T>) {
        let count = self.count;
        self.init(&mut vec.spare_capacity_mut()[..count]);
        // SAFETY: `init` has written this many valid values after the old ones.
        unsafe { vec.set_len(vec.len() + count) };
    }
}
