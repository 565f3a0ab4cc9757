//! [`Codec`]'s methods for `std::io`.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use std::io::{BufRead, ErrorKind as IoKind, Read, Write};

use crate::entry::{is_its_bytes, is_small, rarely, read_value};
use crate::format::{Compact, Format};
use crate::io::{BufferedReader, HeldReader, StreamReader, StreamWriter, io_error};
use crate::limits::saturate;
use crate::{Codec, ContextRef, Decode, Encode, Error, ErrorKind, Reader, Result, Writer};

impl<F: Format, C: ContextRef> Codec<F, C> {
    /// Encodes `value`, writes it with one `write_all`, and returns its length.
    ///
    /// The encoding is held in memory first, so a value that fails to encode writes nothing.
    pub fn encode_to_writer<T: Encode<F> + ?Sized>(
        &self,
        value: &T,
        mut writer: impl Write,
    ) -> Result<usize> {
        let bytes = self.encode(value)?;
        writer.write_all(&bytes)?;
        Ok(bytes.len())
    }

    /// Encodes `value` to `writer` as it goes, through 256 KiB of memory, and returns its length.
    ///
    /// The writer needs no buffer of its own, and is not flushed. After an error it may have been
    /// given the start of the value.
    ///
    /// A larger part with its length in front (`extensible`, `checksum`, `Lazy`) is encoded twice,
    /// first to measure it. An `ecc` record is held whole, and so is whatever an impl makes
    /// [`patchable`](Writer::patchable). A canonical format still sorts a hash map by a list of its
    /// entries' addresses.
    ///
    /// ```
    /// use codec::{Codec, format::Borsh};
    ///
    /// let mut file = Vec::new();
    /// assert_eq!(Codec::<Borsh>::new().encode_streaming(&vec![7u8; 1 << 20], &mut file)?, 4 + (1 << 20));
    /// # Ok::<(), codec::Error>(())
    /// ```
    pub fn encode_streaming<T: Encode<F> + ?Sized>(
        &self,
        value: &T,
        mut writer: impl Write,
    ) -> Result<usize> {
        let mut writer = StreamWriter::new(&mut writer, self.scope());
        value.encode(&mut writer).map_err(|error| error.at(writer.position()))?;
        writer.finish()
    }

    /// Decodes one value from `reader`, and reads nothing past it.
    ///
    /// Reads are small, so give a file or socket a `BufReader`. With that,
    /// [`decode_from_buf_read`](Self::decode_from_buf_read) is faster still.
    ///
    /// A `Cow` comes out owned. A field that can only borrow, such as a `&str`, gives
    /// [`Unsupported`](ErrorKind::Unsupported).
    #[inline]
    pub fn decode_from_reader<T: Decode<'static, F>>(&self, mut reader: impl Read) -> Result<T> {
        let state = self.read_state(0);
        let mut reader = StreamReader::new(&mut reader, &state);
        match T::decode(&mut reader) {
            Err(error) => Err(error.at(reader.position())),
            value => value,
        }
    }

    /// Like [`decode_from_reader`](Self::decode_from_reader), but it works inside the reader's
    /// buffer, at nearly the speed of a slice. It consumes nothing past the value.
    #[cfg_attr(for_speed, inline(always))]
    pub fn decode_from_buf_read<T: Decode<'static, F>>(
        &self,
        mut reader: impl BufRead,
    ) -> Result<T> {
        if const { !is_small(T::SIZE) } {
            return self.read_chunks(&mut reader);
        }
        let len = const { T::SIZE.min() };
        match reader.fill_buf() {
            Ok(chunk) if chunk.len() >= len && len <= self.settings.max_bytes => {
                let result = self.read_small(chunk);
                reader.consume(len);
                result
            }
            Err(error) if error.kind() != IoKind::Interrupted => Err(io_error(error, 0)),
            _ => rarely(move || self.read_chunks(&mut reader)),
        }
    }

    /// Reads a [small](is_small) value that is all in `chunk`, and within `max_bytes`.
    #[inline]
    fn read_small<T: Decode<'static, F>>(&self, chunk: &[u8]) -> Result<T> {
        if const { is_its_bytes::<T, F>() } {
            return Ok(T::RAW.assume(chunk, 1).into_value());
        }
        let (len, state) = (const { T::SIZE.min() }, self.read_state(0));
        read_value::<T, F, _>(HeldReader::unfenced(&chunk[..len], &state), len)
    }

    #[inline]
    fn read_chunks<T: Decode<'static, F>>(&self, reader: &mut dyn BufRead) -> Result<T> {
        let state = self.read_state(0);
        let mut reader = BufferedReader::new(reader, &state);
        // A value that may have no bytes must not wait for any.
        if T::SIZE.min() > 0 {
            reader.fill()?;
        }
        T::decode(&mut reader).map_err(|error| error.at(reader.position()))
    }

    /// Decodes values that follow each other with nothing between them, up to the end of `reader`.
    ///
    /// ```
    /// use codec::{Codec, ErrorKind, format::Compact};
    ///
    /// let mut names = Codec::<Compact>::new().records::<String>(&b"\x02hi\x05the"[..]);
    /// assert_eq!(names.next(), Some(Ok("hi".into())));
    /// assert_eq!(names.next().unwrap().unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    /// assert_eq!((names.next(), names.position()), (None, 3));
    /// ```
    pub fn records<T: Decode<'static, F>>(
        self,
        reader: impl BufRead,
    ) -> Records<T, impl BufRead, F, C> {
        Records { codec: self, reader, position: 0, has_ended: false, item: PhantomData }
    }
}

/// The iterator of [`Codec::records`].
///
/// It ends where the input ends between two values. An end inside one is an
/// [`UnexpectedEnd`](ErrorKind::UnexpectedEnd), and any error is the last item, since nothing tells
/// where the next value would start. The limits apply to each value. An error's offset counts from
/// the start of the first.
pub struct Records<T, R, F = Compact, C = ()> {
    codec: Codec<F, C>,
    reader: R,
    position: u64,
    has_ended: bool,
    item: PhantomData<fn() -> T>,
}

impl<T: Decode<'static, F>, R: BufRead, F: Format, C: ContextRef> Records<T, R, F, C> {
    /// How many bytes the whole values so far have: the length to cut a torn log back to.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// Makes `error` the last item.
    #[cold]
    fn end_with(&mut self, error: Error) -> Error {
        self.has_ended = true;
        error.in_part_at(saturate(self.position))
    }

    #[inline]
    fn next_in_chunks(&mut self) -> Option<Result<T>> {
        let item = self.read_chunks().map_err(|error| self.end_with(error));
        self.has_ended = !matches!(item, Ok(Some(_)));
        item.transpose()
    }

    #[inline]
    fn read_chunks(&mut self) -> Result<Option<T>> {
        let state = self.codec.read_state(0);
        let mut reader = BufferedReader::new(&mut self.reader, &state);
        if !reader.fill()? {
            return Ok(None);
        }
        let value = T::decode(&mut reader).map_err(|error| error.at(reader.position()))?;
        if reader.position() == 0 {
            let message = "the value takes no bytes, so the input would never end";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        self.position += reader.position() as u64;
        Ok(Some(value))
    }
}

impl<T: Decode<'static, F>, R: BufRead, F: Format, C: ContextRef> Iterator for Records<T, R, F, C> {
    type Item = Result<T>;

    #[cfg_attr(for_speed, inline(always))]
    fn next(&mut self) -> Option<Result<T>> {
        if self.has_ended {
            return None;
        }
        if const { !is_small(T::SIZE) } {
            return self.next_in_chunks();
        }
        let len = const { T::SIZE.min() };
        let error = match self.reader.fill_buf() {
            Ok(chunk) if chunk.len() >= len && len <= self.codec.settings.max_bytes => {
                let result = self.codec.read_small(chunk);
                self.reader.consume(len);
                match result {
                    Ok(value) => {
                        self.position += len as u64;
                        return Some(Ok(value));
                    }
                    Err(error) => error,
                }
            }
            Ok([]) => {
                self.has_ended = true;
                return None;
            }
            Err(error) if error.kind() != IoKind::Interrupted => io_error(error, 0),
            _ => return rarely(|| self.next_in_chunks()),
        };
        Some(Err(self.end_with(error)))
    }
}

impl<T: Decode<'static, F>, R: BufRead, F: Format, C: ContextRef> FusedIterator
    for Records<T, R, F, C>
{
}

impl<T, R, F: Format, C> fmt::Debug for Records<T, R, F, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Records");
        fields.field("codec", &self.codec).field("position", &self.position).finish_non_exhaustive()
    }
}
