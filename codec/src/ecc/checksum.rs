//! The checksum record: a header, the payload, its CRC, and padding.

use core::marker::PhantomData;

use super::header::{self, Header, Kind};
use super::{crc, damaged};
use crate::adapter::{DecodeWith, EncodeWith, MaxSizeWith, Plain};
use crate::format::Format;
use crate::format::wire::same_again;
use crate::io::trace;
use crate::{Error, Reader, Result, Size, Writer};

/// Checks what `A` writes with a CRC-32C before any of it is decoded. It is what
/// `#[codec(checksum)]` stands for, and the value may borrow from the input.
pub struct Checksum<A = Plain>(PhantomData<A>);

const fn size<F: Format>(payload: usize) -> usize {
    (header::LEN + payload + 4).next_multiple_of(F::ALIGN)
}

#[cfg_attr(on_demand, inline)]
fn read_header(bytes: [u8; header::LEN]) -> Option<Header> {
    Header::read(bytes, Kind::Checksum).filter(|&(_, flips)| flips == 0).map(|(header, _)| header)
}

/// How many bytes follow the header.
fn rest_len(header: Header) -> usize {
    header.payload.saturating_add(4 + header.padding)
}

#[cfg_attr(on_demand, inline)]
fn check(header: Header, rest: &[u8]) -> Result<()> {
    let (body, padding) = rest.split_at(header.payload + 4);
    if crc::of(body) != crc::RESIDUE || padding.iter().any(|&byte| byte != 0) {
        return Err(damaged("the checksum does not match"));
    }
    Ok(())
}

/// Checks the record at the start of `bytes` and gives its length, if it is a checksum record.
#[cfg_attr(on_demand, inline)]
pub(super) fn verify(bytes: &[u8]) -> Option<Result<usize>> {
    let (&head, rest) = bytes.split_first_chunk()?;
    let header = read_header(head)?;
    let len = rest_len(header).saturating_add(header::LEN);
    let rest = rest.get(..rest_len(header)).ok_or_else(|| Error::unexpected_end(len, bytes.len()));
    Some(rest.and_then(|rest| check(header, rest)).map(|()| len))
}

impl<A: EncodeWith<T, F>, T: ?Sized, F: Format> EncodeWith<T, F> for Checksum<A> {
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        let padding = |payload| size::<F>(payload) - header::LEN - payload - 4;
        let head = |payload| Header { payload, padding: padding(payload) }.to_bytes(Kind::Checksum);
        let (start, mut crc, mut payload) = (writer.position(), 0, 0);
        let is_written = writer.try_holding(|writer| {
            writer.write_array([0; header::LEN])?;
            crc = writer.summing(crc::extend, |writer| A::encode(value, writer))?;
            payload = writer.position() - start - header::LEN;
            let head = head(payload)?;
            writer.patch(start, |record| {
                record[..header::LEN].copy_from_slice(&head);
                Ok(())
            })
        })?;
        if const { W::IS_STREAM } && !is_written {
            writer.write_array(head(payload)?)?;
            crc = writer.summing(crc::extend, |writer| A::encode(value, writer))?;
            same_again(payload, start + header::LEN, writer)?;
        }
        writer.write_array(crc.to_le_bytes())?;
        writer.write_zeros(padding(payload))
    }
}

impl<'de, A: DecodeWith<'de, T, F>, T, F: Format> DecodeWith<'de, T, F> for Checksum<A> {
    const SIZE: Size = match A::SIZE.fixed() {
        Some(payload) => Size::exactly(size::<F>(payload)),
        None => Size::at_least(size::<F>(A::SIZE.min())),
    };

    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        let start = reader.position();
        let header = read_header(reader.read_array()?)
            .ok_or_else(|| damaged("the record's header is damaged").at(start))?;
        trace!(reader, start, "record of {} bytes", header.payload);
        #[cfg(feature = "alloc")]
        if const { R::IS_STREAM } {
            return super::adapter::with_rest(reader, rest_len(header), |rest, reader| {
                check(header, rest).map_err(|error| error.at(start))?;
                let mut held = crate::io::HeldReader::new(
                    &rest[..header.payload],
                    start + header::LEN,
                    reader.state(),
                );
                held.framed(header.payload, A::decode)
            });
        }
        reader.claim(rest_len(header))?;
        check(header, &reader.window()[..rest_len(header)]).map_err(|error| error.at(start))?;
        let value = reader.framed(header.payload, A::decode)?;
        reader.advance(4 + header.padding);
        trace!(reader, start + header::LEN + header.payload, "checksum");
        Ok(value)
    }
}

impl<A: MaxSizeWith<T, F>, T: ?Sized, F: Format> MaxSizeWith<T, F> for Checksum<A> {
    const MAX_SIZE: usize = size::<F>(A::MAX_SIZE);
}
