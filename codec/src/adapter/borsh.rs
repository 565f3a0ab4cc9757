use borsh::{BorshDeserialize, BorshSerialize, io};

use super::{DecodeWith, EncodeWith};
use crate::format::Format;
use crate::io::trace;
use crate::{Error, ErrorKind, Reader, Result, Writer};

/// Encodes a value through its borsh impls. It is what `#[codec(borsh)]` stands for.
///
/// The bytes are borsh's in every format. `max_bytes` holds, and the bytes that are read count
/// against `max_alloc`. But the impl does its own allocating and recursing, which no limit sees.
#[derive(Clone, Copy, Debug)]
pub struct ViaBorsh;

impl<T: BorshSerialize + ?Sized, F: Format> EncodeWith<T, F> for ViaBorsh {
    #[inline]
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        write_borsh(writer, |output| value.serialize(output))
    }
}

impl<'de, T: BorshDeserialize, F: Format> DecodeWith<'de, T, F> for ViaBorsh {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        read_borsh(reader, |input| T::deserialize_reader(input))
    }
}

/// A reader or writer as borsh wants it. Our error waits here while borsh's passes through its impl.
pub(crate) struct Bridge<'a, Io> {
    io: &'a mut Io,
    error: Option<Error>,
}

impl<Io> Bridge<'_, Io> {
    fn keep<T>(&mut self, result: Result<T>) -> io::Result<T> {
        result.map_err(|error| {
            let is_end = error.kind() == ErrorKind::UnexpectedEnd;
            self.error = Some(error);
            if is_end { io::ErrorKind::UnexpectedEof } else { io::ErrorKind::Other }.into()
        })
    }

    fn finish<T>(self, result: io::Result<T>, start: usize) -> Result<T> {
        match (result, self.error) {
            // borsh's idiom for a field that older data lacks is to pass over the end of the input.
            (Ok(_), Some(ours)) if ours.kind() != ErrorKind::UnexpectedEnd => Err(ours),
            (Ok(value), _) => Ok(value),
            (Err(_), Some(ours)) => Err(ours),
            (Err(theirs), None) => Err(Error::formatted(ErrorKind::InvalidValue, theirs).at(start)),
        }
    }
}

impl<W: Writer> io::Write for Bridge<'_, W> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.io.write_bytes(bytes);
        self.keep(written).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl<'de, R: Reader<'de>> io::Read for Bridge<'_, R> {
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Fewer bytes than were asked for are an answer too. A stream cannot tell how many it has.
        let len = self.io.window().len().max(1).min(buffer.len());
        match self.read_exact(&mut buffer[..len]) {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => Ok(0),
            result => result.map(|()| len),
        }
    }

    #[inline]
    fn read_exact(&mut self, buffer: &mut [u8]) -> io::Result<()> {
        let len = buffer.len();
        let read = self.io.paying(len, len, |reader| {
            reader.read_bytes(len).map(|bytes| buffer.copy_from_slice(bytes))
        });
        self.keep(read)
    }
}

#[inline]
pub(crate) fn write_borsh<W: Writer>(
    writer: &mut W,
    write: impl FnOnce(&mut Bridge<'_, W>) -> io::Result<()>,
) -> Result<()> {
    let start = writer.position();
    let mut bridge = Bridge { io: writer, error: None };
    let result = write(&mut bridge);
    bridge.finish(result, start)
}

#[inline]
pub(crate) fn read_borsh<'de, R: Reader<'de>, T>(
    reader: &mut R,
    read: impl FnOnce(&mut Bridge<'_, R>) -> io::Result<T>,
) -> Result<T> {
    let start = reader.position();
    let mut bridge = Bridge { io: reader, error: None };
    let result = read(&mut bridge);
    let value = bridge.finish(result, start)?;
    trace!(reader, start, "read by borsh");
    Ok(value)
}
