//! Feature `bytes`: any `Buf` as input, any `BufMut` as output, and `Bytes` as a field.

mod field;
#[allow(unsafe_code)]
mod output;
mod reader;

use bytes::{Buf, BufMut, Bytes};
use reader::BufReader;

use crate::entry::read_all;
use crate::format::Format;
use crate::io::SliceReader;
use crate::{Codec, ContextRef, Decode, Encode, Error, ErrorKind, Reader, Result};

impl<F: Format, C: ContextRef> Codec<F, C> {
    /// Encodes `value` onto the end of `buffer` and returns its length.
    ///
    /// After an error the buffer has not advanced. If it has too little room, [`Error::needed`]
    /// gives the size that would do.
    ///
    /// ```
    /// use bytes::BytesMut;
    /// use codec::{Codec, format::Commonware};
    ///
    /// let mut buffer = BytesMut::new();
    /// Codec::<Commonware>::new().encode_to_buf(&(1u16, "hi"), &mut buffer)?;
    /// assert_eq!(buffer, b"\0\x01\x02hi"[..]);
    /// # Ok::<(), codec::Error>(())
    /// ```
    pub fn encode_to_buf<T: Encode<F> + ?Sized>(
        &self,
        value: &T,
        buffer: &mut (impl BufMut + ?Sized),
    ) -> Result<usize> {
        match output::write_to_chunk(buffer, self.scope(), |writer| value.encode(writer)) {
            Err(error) if error.kind() == ErrorKind::BufferTooSmall => {}
            result => return result,
        }
        let bytes = self.encode(value)?;
        if bytes.len() > buffer.remaining_mut() {
            return Err(Error::buffer_too_small(bytes.len(), buffer.remaining_mut()));
        }
        buffer.put_slice(&bytes);
        Ok(bytes.len())
    }

    /// Decodes a value that takes all of `bytes`. Its `Bytes` and `Lazy` fields share their memory.
    ///
    /// ```
    /// use bytes::Bytes;
    /// use codec::{Codec, format::Compact};
    ///
    /// let input = Bytes::from(b"\x07\x02hi".to_vec());
    /// let (_, text): (u8, Bytes) = Codec::<Compact>::new().decode_shared(&input)?;
    /// assert_eq!(text.as_ptr(), input[2..].as_ptr());
    /// # Ok::<(), codec::Error>(())
    /// ```
    pub fn decode_shared<'de, T: Decode<'de, F>>(&self, bytes: &'de Bytes) -> Result<T> {
        let state = self.read_state(bytes.len()).sharing(bytes);
        read_all(SliceReader::<false>::new(bytes, 0, &state), bytes.len(), T::decode)
    }

    /// Decodes one value from the front of `buffer`, and advances it past the value.
    ///
    /// `Bytes` and `Lazy` fields share the memory of a `Bytes` or a `BytesMut`, also one in a
    /// chain. After an error the buffer may have advanced, so input that may be incomplete is
    /// better fed to a [`Decoder`](crate::stream::Decoder).
    ///
    /// ```
    /// use bytes::Buf;
    /// use codec::{Codec, format::Compact};
    ///
    /// let mut input = b"\x05he".chain(&b"llo!"[..]);
    /// assert_eq!(Codec::<Compact>::new().decode_from_buf::<String>(&mut input)?, "hello");
    /// assert_eq!(input.chunk(), b"!");
    /// # Ok::<(), codec::Error>(())
    /// ```
    pub fn decode_from_buf<T: Decode<'static, F>>(
        &self,
        buffer: &mut (impl Buf + ?Sized),
    ) -> Result<T> {
        let state = self.read_state(buffer.remaining());
        let mut reader = BufReader::new(buffer, &state);
        let value = T::decode(&mut reader).map_err(|error| error.at(reader.position()))?;
        reader.catch_up();
        Ok(value)
    }
}
