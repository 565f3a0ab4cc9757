//! Record marking (RFC 5531, section 11): how XDR messages are told apart in a stream.
//!
//! A record is one or more fragments. Each follows a four-byte mark that holds its length and, in
//! the top bit, whether it is the last.

mod read;
mod write;

pub use read::RecordReader;
pub use write::RecordWriter;

use crate::limits::saturate;
use crate::{Error, ErrorKind};

pub(super) const MARK: usize = 4;
const LAST: u32 = 1 << 31;
const MAX_FRAGMENT: usize = saturate(LAST as u64 - 1);

#[derive(Clone, Copy, Debug)]
struct Fragment {
    len: usize,
    is_last: bool,
}

impl Fragment {
    fn from_mark(mark: [u8; MARK]) -> Self {
        let word = u32::from_be_bytes(mark);
        Self { len: saturate((word & !LAST).into()), is_last: word & LAST != 0 }
    }

    fn mark(self) -> [u8; MARK] {
        (self.len as u32 | if self.is_last { LAST } else { 0 }).to_be_bytes()
    }
}

#[cold]
#[cfg_attr(on_demand, inline)]
fn too_long(len: usize, max_bytes: usize) -> Error {
    let template = "a record of at least {} bytes is over max_bytes = {}";
    Error::figures(ErrorKind::MaxBytes, template, len as u64, max_bytes as u64)
}
