//! The `unsafe` code that derived structs need, as macros that are sound whatever they are given.
//!
//! A derive does not see the final type, which a later attribute may change, and it cannot trust a
//! path. So it emits no `unsafe`. These macros reach their items through `$crate`, and make the
//! compiler check that `Self` is a struct, that the listed fields are all of its fields, each
//! once, that safe code at this place could build it from them, and that each has the type that
//! its proof or its reader is for.

/// Compiles only if safe code here can build the struct `Self` from exactly these values.
#[doc(hidden)]
#[macro_export]
macro_rules! __is_built_from {
    ($($member:tt: $value:expr),*) => {
        let _ = || {
            // A union would pass the first test, but it has no pattern with `..`.
            // A `match` costs the compiler much less than a `?`.
            let __codec_built = Self {
                $($member: match $value {
                    $crate::__private::Some(__codec_value) => __codec_value,
                    $crate::__private::None => return,
                }),*
            };
            let Self { .. } = __codec_built;
        };
    };
}

/// The [`Raw`](super::Raw) proof for the struct `Self`, given that of each field.
#[doc(hidden)]
#[macro_export]
macro_rules! __plain_record {
    ($align:expr; $($member:tt: $name:ident = $proof:expr),*) => {{
        $(let $name = $proof;)*
        $crate::__is_built_from!($($member: $crate::__private::Raw::no_value($name)),*);
        let (__codec_align, __codec_fields) = (
            $align,
            [$($crate::__private::Raw::at($name, $crate::__private::offset_of!(Self, $member))),*],
        );
        // SAFETY: the fields are all that `Self` has, and any values of them build one. A plain type
        // coerces to no other, so each has the type of its proof.
        unsafe { $crate::__private::Raw::<Self, _>::record(__codec_align, &__codec_fields) }
    }};
}

/// Builds the struct `Self` in a slot, by giving each field's own slot to a function.
#[doc(hidden)]
#[macro_export]
macro_rules! __fill_fields {
    ($slot:expr, $reader:expr; $($member:tt: $name:expr => $fill:expr),*) => {{
        $crate::__is_built_from!($($member: $crate::__private::None),*);
        let mut __codec_slot: $crate::__private::Slot<'_, Self> = $slot;
        let __codec_whole = $crate::__private::Slot::as_mut_ptr(&mut __codec_slot);
        let __codec_parts = ($(
            $crate::__private::fill_field(
                // SAFETY: `Self` itself has this field, so it lies within the slot, and it is
                // named only once. The part is gone before the slot is.
                unsafe { $crate::__private::Part::new(__codec_whole, &raw mut (*__codec_whole).$member) },
                $reader,
                $name,
                $fill,
            )?,
        )*);
        // SAFETY: every field holds a value, which only its part owns, and any values build a `Self`.
        $crate::__private::Ok(unsafe { $crate::__private::Slot::assume_filled(__codec_slot, __codec_parts) })
    }};
}
