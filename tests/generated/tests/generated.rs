//! The tests that `generator` writes.

#![allow(dead_code, reason = "each type has every part that some test needs")]
#![allow(clippy::large_enum_variant, clippy::repr_packed_without_abi, reason = "shapes are random")]

macro_rules! generated {
    ($($name:ident)*) => {$(
        mod $name {
            use generated_tests::*;

            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    )*};
}
generated!(pairs foreign random);
