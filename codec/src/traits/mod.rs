//! The traits that the derives implement.

mod decode;
mod encode;
mod size;

pub use decode::{Decode, DecodeOwned};
pub use encode::Encode;
pub use size::{MaxSize, Size};
