//! Calls on a connection: a big-endian `u32` length, the call's number, and a message.
//!
//! They are not read with `FrameCodec`, for which a frame over the limit ends the stream. Here it is
//! passed over, and costs only its own call.

use alloc::vec::Vec;

use bytes::{Buf, BytesMut};

use super::link::{Deframe, Found, Message};
use crate::{Error, ErrorKind, Result};

const LENGTH: usize = 4;
const NUMBER: usize = 8;
const HEADER: usize = LENGTH + NUMBER;

/// Room for a header, to which a message is appended.
pub(super) fn open() -> Vec<u8> {
    let mut frame = Vec::with_capacity(128);
    frame.extend_from_slice(&[0; HEADER]);
    frame
}

/// Writes the header. A message is at most 2 GiB, so its length fits.
pub(super) fn seal(mut frame: Vec<u8>, number: u64) -> Vec<u8> {
    let len = (frame.len() - LENGTH) as u32;
    frame[..LENGTH].copy_from_slice(&len.to_be_bytes());
    frame[LENGTH..HEADER].copy_from_slice(&number.to_le_bytes());
    frame
}

/// No request is empty, so a server that knows no cancelling just refuses this one.
pub(super) fn cancel(number: u64) -> Vec<u8> {
    seal(open(), number)
}

pub(super) struct Frames {
    max_bytes: usize,
    /// What is still to come of a message that is over the limit.
    unwanted: usize,
}

impl Frames {
    pub fn new(max_bytes: usize) -> Self {
        Self { max_bytes, unwanted: 0 }
    }
}

impl Deframe for Frames {
    fn next(&mut self, buffer: &mut BytesMut) -> Result<Found> {
        let passed = self.unwanted.min(buffer.len());
        buffer.advance(passed);
        self.unwanted -= passed;

        let Some((&length, rest)) = buffer.split_first_chunk() else {
            return Ok(Found::Lacking(self.unwanted + 1));
        };
        let Some(len) = (u32::from_be_bytes(length) as usize).checked_sub(NUMBER) else {
            return Err(Error::new(
                ErrorKind::InvalidLength,
                "a frame is too short for a call's number",
            ));
        };
        let Some((&number, body)) = rest.split_first_chunk() else {
            return Ok(Found::Lacking(NUMBER - rest.len()));
        };
        if body.len() < len && len <= self.max_bytes {
            return Ok(Found::Lacking(len - body.len()));
        }
        buffer.advance(HEADER);
        let body = if len <= self.max_bytes {
            Ok(buffer.split_to(len).freeze())
        } else {
            self.unwanted = len;
            let template = "a message of {} bytes is over max_bytes = {}";
            Err(Error::figures(ErrorKind::MaxBytes, template, len as u64, self.max_bytes as u64))
        };
        Ok(Found::Message(Message { number: u64::from_le_bytes(number), body }))
    }

    fn is_idle(&self) -> bool {
        self.unwanted == 0
    }
}
