//! Records as the messages of a link.

use alloc::vec::Vec;

use bytes::{Buf, BytesMut};

use crate::Result;
use crate::api::link::{Deframe, Found, Message};
use crate::xdr::record::MARK;
use crate::xdr::{RecordReader, RecordWriter};

/// Room for a mark, to which a message is appended.
pub(super) fn open() -> Vec<u8> {
    let mut record = Vec::with_capacity(128);
    record.extend_from_slice(&[0; MARK]);
    record
}

/// Writes the mark of a record of at most `max_bytes`.
pub(super) fn seal(mut record: Vec<u8>, max_bytes: usize) -> Result<Vec<u8>> {
    RecordWriter::new().max_bytes(max_bytes).mark(&mut record, 0).map(|()| record)
}

pub(super) struct Records {
    reader: RecordReader,
    /// The xid of a record of the kind that this side wants. Others are passed over.
    xid: fn(&[u8]) -> Option<u32>,
}

impl Records {
    pub fn new(max_bytes: usize, xid: fn(&[u8]) -> Option<u32>) -> Self {
        Self { reader: RecordReader::new().max_bytes(max_bytes).passing_over(), xid }
    }
}

impl Deframe for Records {
    fn next(&mut self, buffer: &mut BytesMut) -> Result<Found> {
        loop {
            let (xid, body) = match self.reader.plain_len(buffer) {
                Some(len) if buffer.len() < MARK + len => {
                    return Ok(Found::Lacking(MARK + len - buffer.len()));
                }
                Some(len) => {
                    buffer.advance(MARK);
                    let body = buffer.split_to(len).freeze();
                    ((self.xid)(&body), Ok(body))
                }
                None if self.is_idle() && buffer.len() < MARK => return Ok(Found::Lacking(1)),
                None => {
                    let mut input = &buffer[..];
                    let is_whole = self.reader.read(&mut input)?.is_some();
                    buffer.advance(buffer.len() - input.len());
                    if !is_whole {
                        return Ok(Found::Lacking(self.reader.needed()));
                    }
                    let (head, is_allowed) = self.reader.last();
                    let (xid, record) = ((self.xid)(head), self.reader.take_record());
                    (xid, is_allowed.map(|()| record.into()))
                }
            };
            if let Some(xid) = xid {
                return Ok(Found::Message(Message { number: xid.into(), body }));
            }
        }
    }

    fn is_idle(&self) -> bool {
        self.reader.is_idle()
    }
}
