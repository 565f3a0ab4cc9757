//! XDR (RFC 4506) beyond the [format](crate::format::Xdr) itself.

#[cfg(feature = "alloc")]
mod record;

#[cfg(feature = "alloc")]
pub use record::{RecordReader, RecordWriter};
