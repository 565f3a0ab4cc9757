use core::marker::PhantomData;

use super::Dialect;
use crate::adapter::{DecodeWith, EncodeWith};
use crate::format::wire::{counted_size, read_padding, write_padding};
use crate::format::{Format, read_len, write_len};
use crate::io::{trace, with_scratch};
use crate::{Error, ErrorKind, Reader, Result, Size, Writer};

/// A type that stands for a [`Dialect`], so that an adapter can name it.
pub trait NamedDialect {
    /// The dialect.
    const DIALECT: Dialect<'static>;
}

/// The adapter that writes a field of bytes as a string in the dialect `D`.
///
/// ```
/// use codec::dialect::{Dialect, InDialect, NamedDialect, Pattern};
/// use codec::{Decode, Encode};
///
/// struct Sheep;
///
/// impl NamedDialect for Sheep {
///     const DIALECT: Dialect<'static> = Dialect::literal(&[Pattern::literal("ba")]);
/// }
///
/// #[derive(Encode, Decode)]
/// struct Note(#[codec(with = InDialect<Sheep>)] Vec<u8>);
///
/// assert_eq!(codec::encode(&Note(vec![0x12]))?, b"\x09baa baaa ");
/// # Ok::<(), codec::Error>(())
/// ```
pub struct InDialect<D>(PhantomData<D>);

impl<D: NamedDialect, T: AsRef<[u8]> + ?Sized, F: Format> EncodeWith<T, F> for InDialect<D> {
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        let payload = value.as_ref();
        let len = D::DIALECT.encoded_len(payload);
        write_len::<F, W>(len, writer)?;
        let start = writer.position();
        writer.patchable(|writer| {
            writer.write_zeros(len)?;
            writer.patch(start, |text| D::DIALECT.encode_to_slice(payload, text).map(drop))
        })?;
        write_padding::<F, W>(len, writer)
    }
}

impl<'de, D: NamedDialect, T: for<'a> TryFrom<&'a [u8]>, F: Format> DecodeWith<'de, T, F>
    for InDialect<D>
{
    const SIZE: Size = counted_size::<F>();

    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        let len = read_len::<F, R>(reader)?;
        let start = reader.position();
        let read = |text: &[u8]| {
            with_scratch(D::DIALECT.decoded_len(text), |payload| {
                D::DIALECT
                    .decode_to_slice(text, payload)
                    .map_err(|error| error.in_part_at(start))?;
                if F::CANONICAL && !is_canonical(text, D::DIALECT.encoded_len(payload)) {
                    return Err(Error::new(
                        ErrorKind::NonCanonical,
                        "one space must follow each word",
                    ));
                }
                T::try_from(payload).map_err(|_| {
                    let template = "the field's type does not hold {} bytes";
                    Error::figures(ErrorKind::InvalidLength, template, payload.len() as u64, 0)
                })
            })
        };
        // Text stands for at most a quarter as many bytes.
        let value = reader.paying(len, len / 4, |reader| read(reader.read_bytes(len)?));
        let value = value.map_err(|error| error.at(start))?;
        trace!(reader, start, "words of a dialect");
        read_padding::<F, R>(len, reader)?;
        Ok(value)
    }
}

/// Whether valid `text` is what would be written, which has `len` bytes.
fn is_canonical(text: &[u8], len: usize) -> bool {
    let has_only_spaces = text.iter().all(|&byte| byte == b' ' || !byte.is_ascii_whitespace());
    text.len() == len && has_only_spaces && text.last().is_none_or(|&last| last == b' ')
}
