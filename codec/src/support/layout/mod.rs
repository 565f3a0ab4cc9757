//! Fields whose layout depends on other fields, or that are narrower than a byte.

mod arithmetic;
mod bits;
mod given;
mod layers;

pub use arithmetic::*;
pub use bits::*;
pub use given::*;
