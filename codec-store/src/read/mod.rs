//! Getting and scanning rows.

mod cursor;
mod keys;
mod reader;
mod scan;
mod source;
mod stream;

pub use keys::Keys;
pub use reader::TableReader;
pub use scan::{Row, Scan};
pub(crate) use scan::{decode_row, selections};
pub(crate) use source::Source;
pub use stream::ScanStream;
