use serde::{Deserialize, Serialize};

use super::input::Input;
use super::{Mode, Symbols, ser};
use crate::adapter::{DecodeWith, EncodeWith};
use crate::format::Format;
use crate::format::wire::{counted_size, read_delimited, write_delimited};
use crate::io::trace;
use crate::{Reader, Result, Size, Writer};

/// The adapter that encodes a field as a Pot document, with the bytes of a `Vec<u8>` that holds it.
///
/// It writes [`Mode::V4`], so that a reader can skip any field that it does not know.
///
/// ```
/// use codec::pot::{Pot, Value};
/// use codec::{Decode, Encode};
///
/// #[derive(Encode, Decode)]
/// struct Event {
///     id: u8,
///     #[codec(with = Pot)]
///     details: Value,
/// }
///
/// let bytes = codec::encode(&Event { id: 1, details: Value::from(true) })?;
/// assert_eq!(bytes, b"\x01\x05Pot\x01\x03");
/// # Ok::<(), codec::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Pot;

impl<T: Serialize + ?Sized, F: Format> EncodeWith<T, F> for Pot {
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        write_delimited::<F, W>(writer, |writer| ser::write(value, Mode::V4, None, writer))
    }
}

impl<'de, T: Deserialize<'de>, F: Format> DecodeWith<'de, T, F> for Pot {
    const SIZE: Size = counted_size::<F>();

    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        read_delimited::<F, R, T>(reader, |reader| {
            let start = reader.position();
            let (value, _) = Input::read(reader, &Symbols::new(), false)?;
            trace!(reader, start, "a Pot document");
            Ok(value)
        })
    }
}
