//! `Encode`, `Decode`, `MaxSize` and `Key` for the types of other crates, one feature to a crate.

#[cfg(any(feature = "chrono", feature = "jiff", feature = "time"))]
mod calendar;
#[cfg(feature = "rust_decimal")]
mod decimal;
#[cfg(feature = "bitflags")]
pub mod flags;
#[cfg(feature = "glam")]
mod glam;
#[cfg(feature = "hashbrown")]
mod hashbrown;
#[cfg(feature = "indexmap")]
mod indexmap;
#[cfg(any(feature = "arrayvec", feature = "heapless", feature = "smallvec"))]
mod inline;
#[cfg(feature = "ordered-float")]
mod ordered_float;
#[cfg(any(
    feature = "arrayvec",
    feature = "compact_str",
    feature = "heapless",
    feature = "smol_str"
))]
mod text;
#[cfg(feature = "uuid")]
mod uuid;
