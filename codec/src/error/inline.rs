//! Where an error keeps its details when there is no allocator.

use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};

use super::Details;

/// Details whose spare bit patterns the compiler does not see. Invariant: they are initialised.
///
/// A `Result` would keep its tag in one of them. Each `?` then takes the error apart to test that
/// tag again, which makes a small program a quarter larger.
pub(super) struct Inline(MaybeUninit<Details>);

const _: () = assert!(!core::mem::needs_drop::<Details>());

impl From<Details> for Inline {
    #[inline]
    fn from(details: Details) -> Self {
        Self(MaybeUninit::new(details))
    }
}

impl Clone for Inline {
    #[inline]
    fn clone(&self) -> Self {
        // SAFETY: details are numbers and shared references, so a copy of their bytes is a clone.
        Self(unsafe { core::ptr::read(&self.0) })
    }
}

impl Deref for Inline {
    type Target = Details;

    #[inline]
    fn deref(&self) -> &Details {
        // SAFETY: the type's invariant.
        unsafe { self.0.assume_init_ref() }
    }
}

impl DerefMut for Inline {
    #[inline]
    fn deref_mut(&mut self) -> &mut Details {
        // SAFETY: the type's invariant.
        unsafe { self.0.assume_init_mut() }
    }
}

impl PartialEq for Inline {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for Inline {}
