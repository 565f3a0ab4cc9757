//! Text, lists and options of a few bytes, moved without a branch on their length.
//!
//! Real lengths vary at random, and a mispredicted branch costs more than the whole copy. So these
//! paths look at a fixed run of input, and copy at least [`LEAST`] bytes of it.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::hint::select_unpredictable;
use core::marker::PhantomData;

use super::scan::starts_with_ascii;
use super::{Out, Raw, SHORT};
#[cfg(feature = "alloc")]
use crate::Result;

/// The smallest allocation. Common allocators round up to this anyway.
#[cfg(feature = "alloc")]
const LEAST: usize = 16;

/// Invariant: `bytes` starts with the memory of `count` valid values of a plain type.
pub(crate) struct ShortList<'a, T> {
    bytes: &'a [u8; SHORT],
    count: usize,
    values: PhantomData<*mut T>,
}

#[cfg(feature = "alloc")]
impl<'a, T> ShortList<'a, T> {
    #[inline(always)]
    pub(crate) fn new(
        proof: Raw<T, super::In>,
        count: usize,
        bytes: &'a [u8; SHORT],
    ) -> Option<Self> {
        let is_valid = proof.is_verbatim()
            && count <= SHORT / size_of::<T>()
            && proof.accept(bytes, count).is_some();
        is_valid.then_some(Self { bytes, count, values: PhantomData })
    }

    /// The elements that a copy needs room for. They have from `LEAST` to `SHORT` bytes, unless
    /// the list is empty.
    #[inline(always)]
    fn room(&self) -> usize {
        self.count.max(LEAST.div_ceil(size_of::<T>()))
    }

    #[inline(always)]
    pub(crate) fn to_vec(&self) -> Result<Vec<T>> {
        if self.count == 0 {
            return Ok(Vec::new());
        }
        let mut vec = super::with_capacity(self.room())?;
        self.assign(&mut vec)?;
        Ok(vec)
    }

    /// Replaces the content of `vec`, in its own allocation if that is large enough.
    #[inline(always)]
    pub(crate) fn assign(&self, vec: &mut Vec<T>) -> Result<()> {
        if self.count == 0 {
            vec.clear();
            return Ok(());
        }
        if vec.capacity() < self.room() {
            return Self { ..*self }.assign_tightly(vec);
        }
        // SAFETY: both sides have the bytes of `room` elements, which are from 16 to 64, and a
        // shared and a unique borrow cannot overlap. The first `count` are valid, and the old ones
        // need no drop.
        unsafe {
            let len = self.room() * size_of::<T>();
            super::copy::copy_in_four::<LEAST>(self.bytes.as_ptr(), vec.as_mut_ptr().cast(), len);
            vec.set_len(self.count);
        }
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn assign_tightly(self, vec: &mut Vec<T>) -> Result<()> {
        if vec.capacity() < self.count {
            *vec = super::with_capacity(self.room())?;
        }
        // SAFETY: the vector has room for `count` values, which are valid. The old ones need no drop.
        unsafe {
            super::copy_bytes(&self.bytes[..self.count * size_of::<T>()], vec.as_mut_ptr().cast());
            vec.set_len(self.count);
        }
        Ok(())
    }
}

/// Up to [`SHORT`] bytes of ASCII.
pub(crate) struct ShortText<'a>(ShortList<'a, u8>);

impl<'a> ShortText<'a> {
    /// One comparison checks both the length and the content.
    #[inline(always)]
    pub(crate) fn new(len: usize, bytes: &'a [u8; SHORT]) -> Option<Self> {
        let list = ShortList { bytes, count: len, values: PhantomData };
        starts_with_ascii(bytes, len).then_some(Self(list))
    }

    #[inline(always)]
    pub(crate) fn as_str(&self) -> &'a str {
        // SAFETY: `new` has seen that the bytes start with this many that are ASCII.
        unsafe { str::from_utf8_unchecked(self.0.bytes.get_unchecked(..self.0.count)) }
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn to_owned(&self) -> Result<String> {
        // SAFETY: the bytes are ASCII.
        Ok(unsafe { String::from_utf8_unchecked(self.0.to_vec()?) })
    }

    /// Replaces the content of `string`, in its own allocation if that is large enough.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn assign(&self, string: &mut String) -> Result<()> {
        // SAFETY: the content stays as it is or becomes ASCII.
        self.0.assign(unsafe { string.as_mut_vec() })
    }
}

/// A `String` in two words, which a call returns in registers. Dropping it leaks its memory.
///
/// Invariant: these are the parts of a string whose capacity follows from its length.
#[cfg(all(feature = "alloc", feature = "serde"))]
pub(crate) struct ShortString(core::ptr::NonNull<u8>, usize);

#[cfg(all(feature = "alloc", feature = "serde"))]
impl ShortString {
    #[inline]
    fn capacity(len: usize) -> usize {
        if len == 0 { 0 } else { len.max(LEAST) }
    }

    /// It is `None` if there is no memory.
    #[inline]
    pub(crate) fn new(text: &ShortText<'_>) -> Option<Self> {
        let (start, len, capacity) = text.to_owned().ok()?.into_raw_parts();
        assert!(capacity == Self::capacity(len));
        Some(Self(core::ptr::NonNull::new(start)?, len))
    }

    #[inline]
    pub(crate) fn into_string(self) -> String {
        // SAFETY: the type's invariant, and nothing else owns the memory.
        unsafe { String::from_raw_parts(self.0.as_ptr(), self.1, Self::capacity(self.1)) }
    }
}

/// The memory of the value in `option` at the start of a word, and its length, which is 0 for none.
#[inline(always)]
pub(crate) fn option_word<T>(proof: Raw<T, Out>, option: &Option<T>) -> Option<([u8; 8], usize)> {
    let value = proof.verbatim(option.as_slice())?;
    let mut word = [0; 8];
    let target = word.get_mut(..size_of::<T>())?;
    let source = select_unpredictable(option.is_some(), value.as_ptr(), [0; 8].as_ptr());
    // SAFETY: a value has the size of `T`, and the constant zeros have at least as many bytes.
    target.copy_from_slice(unsafe { core::slice::from_raw_parts(source, size_of::<T>()) });
    Some((word, value.len()))
}
