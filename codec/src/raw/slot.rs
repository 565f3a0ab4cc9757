//! Building a value where it will live, so that a large one never crosses the stack.

use core::marker::PhantomData;
use core::mem::{self, MaybeUninit};
use core::ptr::{self, NonNull};

use crate::Result;

/// Ties a [`Filled`] to its [`Slot`]. The lifetime is invariant, and a function that is given a
/// slot must work for every lifetime, so it has no other way to get a `Filled` to return.
type Brand<'s, T> = PhantomData<(fn(&'s ()) -> &'s (), *mut T)>;

/// Memory for a `T`, aligned, unused and not yet initialised.
pub struct Slot<'s, T>(NonNull<T>, Brand<'s, T>);

/// Proof that a slot holds a value. Dropping the proof drops the value.
pub struct Filled<'s, T>(NonNull<T>, Brand<'s, T>);

impl<T> Drop for Filled<'_, T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the slot holds a value that this proof alone owns.
        unsafe { self.0.drop_in_place() };
    }
}

impl<'s, T> Slot<'s, T> {
    #[inline(always)]
    pub(super) fn memory(&mut self) -> &mut MaybeUninit<T> {
        // SAFETY: the slot is aligned memory for a `T` that nothing else uses.
        unsafe { self.0.cast().as_mut() }
    }

    /// Moves `value` into the slot.
    #[inline(always)]
    pub fn write(mut self, value: T) -> Filled<'s, T> {
        self.memory().write(value);
        Filled(self.0, PhantomData)
    }

    /// Where the value will be.
    #[inline(always)]
    pub fn as_mut_ptr(&mut self) -> *mut T {
        self.0.as_ptr()
    }

    /// Exchanges the proofs for the parts for one for the whole.
    ///
    /// # Safety
    ///
    /// The slot must hold a valid `T`, whose parts nothing but `parts` owns.
    #[inline(always)]
    pub unsafe fn assume_filled<Parts>(self, parts: Parts) -> Filled<'s, T> {
        mem::forget(parts);
        Filled(self.0, PhantomData)
    }
}

impl<'s, T, const N: usize> Slot<'s, [T; N]> {
    /// Fills the elements in order. On an early exit the finished ones are dropped.
    #[inline]
    pub(crate) fn fill_each(
        mut self,
        mut fill: impl for<'e> FnMut(usize, Slot<'e, T>) -> Result<Filled<'e, T>>,
    ) -> Result<Filled<'s, [T; N]>> {
        struct Finished<T>(*mut T, usize);

        impl<T> Drop for Finished<T> {
            fn drop(&mut self) {
                // SAFETY: this many elements are initialised, and their proofs are forgotten.
                unsafe { ptr::slice_from_raw_parts_mut(self.0, self.1).drop_in_place() };
            }
        }

        let mut finished = Finished(self.memory().as_mut_ptr().cast::<T>(), 0);
        for index in 0..N {
            // SAFETY: the element lies within the array, and nothing else refers to it.
            let element = unsafe { &mut *finished.0.add(index).cast() };
            init(element, |slot| fill(index, slot))?;
            finished.1 += 1;
        }
        // SAFETY: all elements are initialised, and only `finished` owns them.
        Ok(unsafe { self.assume_filled(finished) })
    }
}

/// Memory for a field of an `S`, unused and not yet initialised. In a packed struct it may not be
/// aligned.
pub struct Part<S, T>(*mut T, PhantomData<*mut S>);

/// Proof that a part holds a value. Dropping the proof drops the value.
pub struct FilledPart<S, T>(Part<S, T>);

impl<S, T> Part<S, T> {
    /// Packing lowers a struct's alignment as far as that of its fields.
    const IS_ALIGNED: bool = align_of::<S>() >= align_of::<T>();

    /// The part at `field`.
    ///
    /// # Safety
    ///
    /// `field` must be a field of the slot at `_whole`. Nothing else may use it while the part, or
    /// the proof that it is filled, exists, and the slot must outlast them.
    #[inline(always)]
    pub unsafe fn new(_whole: *mut S, field: *mut T) -> Self {
        assert!(!Self::IS_ALIGNED || field.is_aligned());
        Self(field, PhantomData)
    }

    /// Has `fill` build the value: in its place, or elsewhere if that is not aligned.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill(
        self,
        fill: impl for<'s> FnOnce(Slot<'s, T>) -> Result<Filled<'s, T>>,
    ) -> Result<FilledPart<S, T>> {
        if const { Self::IS_ALIGNED } {
            // SAFETY: nothing else uses the memory, and `new` has seen that it is aligned.
            init(unsafe { &mut *self.0.cast() }, fill)?;
        } else {
            self.fill_unaligned(fill)?;
        }
        Ok(FilledPart(self))
    }

    /// A function of its own, so that an unoptimised build has no room for a `T` in the caller.
    fn fill_unaligned(
        &self,
        fill: impl for<'s> FnOnce(Slot<'s, T>) -> Result<Filled<'s, T>>,
    ) -> Result<()> {
        let value = new_value(fill)?;
        // SAFETY: the memory has room for a `T`, and nothing else uses it.
        unsafe { self.0.write_unaligned(value) };
        Ok(())
    }

    /// # Safety
    ///
    /// The part must hold a value, which is not used again.
    unsafe fn drop_unaligned(&self) {
        // SAFETY: the caller's promise.
        drop(unsafe { self.0.read_unaligned() });
    }
}

impl<S, T> Drop for FilledPart<S, T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the part holds a value that this proof alone owns.
        unsafe {
            if const { Part::<S, T>::IS_ALIGNED } {
                self.0.0.drop_in_place()
            } else {
                self.0.drop_unaligned()
            }
        }
    }
}

/// If this succeeds, `memory` holds a value that the caller owns.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn init<T, E>(
    memory: &mut MaybeUninit<T>,
    fill: impl for<'s> FnOnce(Slot<'s, T>) -> Result<Filled<'s, T>, E>,
) -> Result<(), E> {
    fill(Slot(NonNull::from(memory).cast(), PhantomData)).map(mem::forget)
}

/// Builds a value on the stack.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn new_value<T, E>(
    fill: impl for<'s> FnOnce(Slot<'s, T>) -> Result<Filled<'s, T>, E>,
) -> Result<T, E> {
    let mut memory = MaybeUninit::uninit();
    init(&mut memory, fill)?;
    // SAFETY: `init` succeeded.
    Ok(unsafe { memory.assume_init() })
}

/// Builds a value on the heap.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn new_box<T>(
    fill: impl for<'s> FnOnce(Slot<'s, T>) -> Result<Filled<'s, T>>,
) -> Result<alloc::boxed::Box<T>> {
    let mut memory = alloc::boxed::Box::new_uninit();
    init(&mut memory, fill)?;
    // SAFETY: `init` succeeded.
    Ok(unsafe { memory.assume_init() })
}
