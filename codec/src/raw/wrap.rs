//! Building an enum around a value that is itself built in place.

use core::mem::MaybeUninit;

use super::{Filled, Slot, slot};
use crate::Result;

impl<'s, T> Slot<'s, T> {
    /// Fills the slot with the `variant` of the field that `fill` builds. The language does not say
    /// where a variant's field lies, so that is built on the stack and then moved, once.
    #[cfg_attr(for_speed, inline(always))]
    pub fn wrap<Field>(
        self,
        fill: impl for<'f> FnOnce(Slot<'f, Field>) -> Result<Filled<'f, Field>>,
        variant: impl FnOnce(Field) -> T,
    ) -> Result<Filled<'s, T>> {
        let mut field = MaybeUninit::uninit();
        slot::init(&mut field, fill)?;
        // SAFETY: `init` succeeded.
        Ok(self.write(variant(unsafe { field.assume_init() })))
    }
}
