//! Driving decoders and encoders over `Read` and `Write`.

use alloc::boxed::Box;
use core::ops::Range;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};

use super::{Decoder, Encoder};
use crate::Result;

/// Feeds decoders from a `Read`, blocking or not, and keeps the bytes that it has read ahead.
///
/// ```
/// use codec::stream::{Decoder, Receiver, decode};
///
/// let mut receiver = Receiver::new(&[0, 1, 0, 2][..]);
/// let (mut word, mut words) = (decode::be::<u16>().maybe_eos(), Vec::new());
/// while let Some(Some(word)) = receiver.receive(&mut word)? {
///     words.push(word);
/// }
/// assert_eq!(words, [1, 2]);
/// # Ok::<(), codec::Error>(())
/// ```
#[derive(Debug)]
pub struct Receiver<R> {
    reader: BufReader<R>,
}

impl<R: Read> Receiver<R> {
    /// Wraps `reader`, which needs no buffer of its own.
    pub fn new(reader: R) -> Self {
        Self { reader: BufReader::new(reader) }
    }

    /// Reads until `decoder` has an item.
    ///
    /// It gives `None` if the reader would block, or if a [`slice`](Decoder::slice) turns bytes
    /// away. After that, or after an I/O error, call it again with the same decoder: nothing is
    /// lost.
    pub fn receive<D: Decoder + ?Sized>(&mut self, decoder: &mut D) -> Result<Option<D::Item>> {
        // What is at hand comes first, even if it is nothing: an item may need no bytes.
        let mut eos = false;
        loop {
            let mut input = self.reader.buffer();
            let result = decoder.feed(&mut input, eos);
            let left = input.len();
            self.reader.consume(self.reader.buffer().len() - left);
            if !matches!(result, Ok(None)) || left > 0 || eos {
                return result;
            }
            match unless_blocked(|| self.reader.fill_buf().map(<[u8]>::is_empty))? {
                Some(is_empty) => eos = is_empty,
                None => return Ok(None),
            }
        }
    }

    /// The reader.
    pub fn get_ref(&self) -> &R {
        self.reader.get_ref()
    }

    /// The reader. Reading from it skips the bytes that were read ahead.
    pub fn get_mut(&mut self) -> &mut R {
        self.reader.get_mut()
    }

    /// The reader, behind the bytes that were read ahead.
    pub fn into_inner(self) -> BufReader<R> {
        self.reader
    }
}

/// Drains encoders into a `Write`, blocking or not, and keeps the bytes that it did not take.
///
/// ```
/// use codec::stream::{Encoder, Sender, encode};
///
/// let mut sender = Sender::new(Vec::new());
/// assert!(sender.send(&mut encode::be::<u16>().repeat().with_item(1..3)?)?);
/// assert_eq!(sender.into_inner(), [0, 1, 0, 2]);
/// # Ok::<(), codec::Error>(())
/// ```
#[derive(Debug)]
pub struct Sender<W> {
    writer: W,
    buffer: Box<[u8]>,
    unsent: Range<usize>,
}

impl<W: Write> Sender<W> {
    /// Wraps `writer`.
    pub fn new(writer: W) -> Self {
        Self { writer, buffer: alloc::vec![0; 8 << 10].into(), unsent: 0..0 }
    }

    /// Writes what `encoder` has left, and says whether the writer has taken all of it.
    ///
    /// It gives `false` if the writer would block, or if a [`slice`](Encoder::slice) has used up
    /// its grant. After that, or after an I/O error, call it again, even if the encoder is idle:
    /// nothing is lost. It does not flush the writer.
    pub fn send<E: Encoder + ?Sized>(&mut self, encoder: &mut E) -> Result<bool> {
        loop {
            if self.unsent.is_empty() {
                self.unsent = 0..encoder.fill(&mut self.buffer)?;
                if self.unsent.is_empty() {
                    return Ok(encoder.is_idle());
                }
            }
            match unless_blocked(|| self.writer.write(&self.buffer[self.unsent.clone()]))? {
                Some(0) => return Err(io::Error::from(ErrorKind::WriteZero).into()),
                Some(len) => self.unsent.start += len,
                None => return Ok(false),
            }
        }
    }

    /// The bytes that have left an encoder but that the writer has not taken.
    pub fn unsent(&self) -> &[u8] {
        self.buffer.get(self.unsent.clone()).unwrap_or_default()
    }

    /// The writer.
    pub fn get_ref(&self) -> &W {
        &self.writer
    }

    /// The writer. What is written to it goes before the [`unsent`](Self::unsent) bytes.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.writer
    }

    /// The writer. The [`unsent`](Self::unsent) bytes are dropped.
    pub fn into_inner(self) -> W {
        self.writer
    }
}

/// Repeats a call that is interrupted, and gives `None` for one that would block.
fn unless_blocked<T>(mut call: impl FnMut() -> io::Result<T>) -> io::Result<Option<T>> {
    loop {
        match call() {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) if error.kind() == ErrorKind::WouldBlock => return Ok(None),
            result => return result.map(Some),
        }
    }
}
