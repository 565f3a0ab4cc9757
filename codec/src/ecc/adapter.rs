use core::marker::PhantomData;

use super::scheme::Code;
use super::sec_ded::{self, Record};
use super::{Repairs, Scheme, SecDed, header};
use crate::adapter::{DecodeWith, EncodeWith, MaxSizeWith, Plain};
use crate::format::Format;
use crate::io::{Fence, ReadState, SliceReader, with_scratch};
use crate::{Reader, Result, Size, Writer};

/// Protects what `A` writes with scheme `S`. It is what `#[codec(ecc)]` stands for.
///
/// Repaired bytes are not in the input, so the value cannot borrow.
pub struct Ecc<S = SecDed, A = Plain>(PhantomData<(S, A)>);

impl<S: Scheme, A: EncodeWith<T, F>, T: ?Sized, F: Format> EncodeWith<T, F> for Ecc<S, A> {
    fn encode<W: Writer>(value: &T, writer: &mut W) -> Result<()> {
        writer.patchable(|writer| {
            let start = writer.position();
            writer.write_array([0; header::LEN])?;
            A::encode(value, writer)?;
            let payload = writer.position() - start - header::LEN;
            header::check_payload_len(payload)?;
            writer.write_zeros(S::CODE.size(payload, F::ALIGN) - payload - header::LEN)?;
            writer.patch(start, |record| match S::CODE {
                Code::SecDed => sec_ded::protect(record, payload),
                #[cfg(feature = "reed-solomon")]
                Code::ReedSolomon(redundancy) => {
                    redundancy.shape(payload).protect(record, header::LEN)
                }
            })
        })
    }
}

impl<'de, S: Scheme, A, T, F: Format> DecodeWith<'de, T, F> for Ecc<S, A>
where
    A: for<'repaired> DecodeWith<'repaired, T, F>,
{
    const SIZE: Size = match (S::CODE, A::SIZE.fixed()) {
        (Code::SecDed, Some(payload)) => Size::exactly(S::CODE.size(payload, F::ALIGN)),
        // The record may have been written with less redundancy.
        _ => Size::at_least(sec_ded::size(A::SIZE.min())),
    };

    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<T> {
        let start = reader.position();
        let value = match S::CODE {
            Code::SecDed => read_sec_ded::<A, T, F, R>(reader),
            #[cfg(feature = "reed-solomon")]
            Code::ReedSolomon(_) => {
                super::reed_solomon::read(reader).and_then(|(payload, repairs)| {
                    note(reader, start, "Reed-Solomon blocks", repairs);
                    read_payload::<A, T, F, false>(&payload, start, reader.state())
                })
            }
        };
        value.map_err(|error| error.at(start))
    }
}

impl<S: Scheme, A: MaxSizeWith<T, F>, T: ?Sized, F: Format> MaxSizeWith<T, F> for Ecc<S, A> {
    const MAX_SIZE: usize = S::CODE.size(A::MAX_SIZE, F::ALIGN);
}

fn read_sec_ded<'de, A, T, F: Format, R: Reader<'de>>(reader: &mut R) -> Result<T>
where
    A: for<'repaired> DecodeWith<'repaired, T, F>,
{
    let record = Record::new(reader.read_array()?)?;
    let (start, len) = (reader.position(), record.payload_len());
    crate::io::trace!(reader, start - header::LEN, "record of {len} bytes");
    with_rest(reader, record.rest_len(), |rest, reader| {
        let verdict = record.verify(rest)?;
        let (body, checks) = rest.split_at(record.body_len());
        let read = |body: &[u8]| match const { R::IS_TRACED } {
            true => read_payload::<A, T, F, true>(&body[..len], start, reader.state()),
            false => read_payload::<A, T, F, false>(&body[..len], start, reader.state()),
        };
        let value = match verdict.needs_repair {
            false => read(body)?,
            true => with_scratch(body.len(), |copy| {
                copy.copy_from_slice(body);
                sec_ded::repair(copy, checks);
                read(copy)
            })?,
        };
        note(reader, start + len, "checksum and check bytes", verdict.repairs);
        Ok(value)
    })
}

/// Reads `len` bytes, and runs `work` on them with the reader at hand.
#[inline]
pub(super) fn with_rest<'de, R: Reader<'de>, T>(
    reader: &mut R,
    len: usize,
    work: impl FnOnce(&[u8], &R) -> Result<T>,
) -> Result<T> {
    #[cfg(feature = "alloc")]
    if const { R::IS_STREAM } {
        return work(&crate::io::read_to_keep(reader, len)?, reader);
    }
    work(reader.borrow_bytes(len)?, reader)
}

/// Decodes all of `payload`, whose first byte counts as position `start`.
fn read_payload<'p, A: DecodeWith<'p, T, F>, T, F: Format, const TRACED: bool>(
    payload: &'p [u8],
    start: usize,
    state: &ReadState<'_>,
) -> Result<T> {
    state.within(Fence::frame(start, payload.len()), || {
        let reader = SliceReader::<TRACED>::new(payload, start, state);
        crate::entry::read_all(reader, start + payload.len(), A::decode)
    })
}

/// Counts `repairs`, and tells `explain` what the bytes from `start` on are.
fn note<'de, R: Reader<'de>>(reader: &R, start: usize, what: &str, repairs: Repairs) {
    reader.state().repairs.update(|before| before.plus(repairs));
    crate::io::trace!(reader, start, "{what}; {} repaired", repairs.bits + repairs.blocks);
}
