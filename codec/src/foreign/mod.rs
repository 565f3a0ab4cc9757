//! `Encode`, `Decode`, `MaxSize` and `Key` for the types of other crates, one feature to a crate.

#[cfg(any(feature = "chrono", feature = "jiff", feature = "time"))]
mod calendar;
#[cfg(feature = "indexmap")]
mod indexmap;
#[cfg(any(feature = "arrayvec", feature = "heapless", feature = "smallvec"))]
mod inline;
#[cfg(feature = "uuid")]
mod uuid;
