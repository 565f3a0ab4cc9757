//! The traits that the derives implement.

mod content;
mod decode;
mod encode;
mod fast_paths;
mod max_size;

pub(crate) use content::content_items;
pub use content::{Content, End, Extent};
pub use decode::{Decode, DecodeOwned};
pub use encode::Encode;
pub(crate) use fast_paths::fast_paths;
pub use max_size::MaxSize;
