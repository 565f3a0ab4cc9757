//! The SEC-DED record: a header, the payload and its CRC, their check bytes, and padding.

use super::hamming::{self, BLOCK, WORDS_PER_BLOCK, check_len};
use super::header::{self, Header, Kind};
use super::{Repairs, crc, damaged};
use crate::{Error, Result};

/// The size of a record without its padding.
pub(super) const fn size(payload: usize) -> usize {
    let body = payload.saturating_add(4);
    body.saturating_add(check_len(body)).saturating_add(header::LEN)
}

/// Completes a record that has its `payload` bytes in place and zeros around them.
#[cfg_attr(on_demand, inline)]
pub(super) fn protect(record: &mut [u8], payload: usize) -> Result<()> {
    let header = Header { payload, padding: record.len() - size(payload) };
    let (head, rest) = record.split_at_mut(header::LEN);
    head.copy_from_slice(&header.to_bytes(Kind::SecDed)?);
    let (body, checks) = rest.split_at_mut(payload + 4);
    let crc = crc::of(&body[..payload]);
    body[payload..].copy_from_slice(&crc.to_le_bytes());
    hamming::compute(body, &mut checks[..check_len(payload + 4)]);
    Ok(())
}

/// A record whose header has been read.
pub(super) struct Record {
    header: Header,
    header_flips: usize,
}

/// What [`Record::verify`] has found.
pub(super) struct Verdict {
    pub repairs: Repairs,
    /// Whether the body may differ from what was written.
    pub needs_repair: bool,
}

impl Record {
    #[cfg_attr(on_demand, inline)]
    pub(super) fn new(head: [u8; header::LEN]) -> Result<Self> {
        let (header, header_flips) = Header::read(head, Kind::SecDed)
            .ok_or_else(|| damaged("the record's header is damaged beyond repair"))?;
        Ok(Self { header, header_flips })
    }

    pub(super) fn payload_len(&self) -> usize {
        self.header.payload
    }

    /// The bytes of the payload and its CRC.
    pub(super) fn body_len(&self) -> usize {
        self.header.payload + 4
    }

    /// How many bytes follow the header.
    pub(super) fn rest_len(&self) -> usize {
        size(self.header.payload).saturating_add(self.header.padding) - header::LEN
    }

    /// Finds out whether the bytes after the header can be repaired, without changing them.
    #[cfg_attr(on_demand, inline)]
    pub(super) fn verify(&self, rest: &[u8]) -> Result<Verdict> {
        let (mut body, rest) = rest.split_at(self.body_len());
        let (mut checks, padding) = rest.split_at(check_len(body.len()));
        let (mut crc, mut flips) = (0, 0);
        loop {
            let sound = hamming::sound_blocks(body, checks);
            crc = crc::extend(crc, take(&mut body, sound * BLOCK));
            if body.is_empty() {
                break;
            }
            take(&mut checks, sound * WORDS_PER_BLOCK);
            let (block, mut copy) = (take(&mut body, BLOCK), [0; BLOCK]);
            let copy = &mut copy[..block.len()];
            copy.copy_from_slice(block);
            flips += hamming::repair_block(copy, take(&mut checks, WORDS_PER_BLOCK))
                .ok_or_else(|| damaged("a word of the record has more than one flipped bit"))?;
            crc = crc::extend(crc, copy);
        }
        if crc != crc::RESIDUE {
            return Err(damaged(
                "the record is damaged beyond repair: its checksum does not match",
            ));
        }
        let padding_flips: usize = padding.iter().map(|byte| byte.count_ones() as usize).sum();
        let bits = self.header_flips + flips + padding_flips;
        Ok(Verdict { repairs: Repairs { bits, blocks: 0 }, needs_repair: flips > 0 })
    }
}

/// Cuts up to `len` bytes off the front.
fn take<'a>(bytes: &mut &'a [u8], len: usize) -> &'a [u8] {
    let front;
    (front, *bytes) = bytes.split_at(len.min(bytes.len()));
    front
}

/// Repairs a body that [`Record::verify`] has accepted. Its check bytes start `checks`.
#[cfg_attr(on_demand, inline)]
pub(super) fn repair(body: &mut [u8], checks: &[u8]) {
    let (checks, mut next) = (&checks[..check_len(body.len())], 0);
    while next * BLOCK < body.len() {
        next += hamming::sound_blocks(&body[next * BLOCK..], &checks[next * WORDS_PER_BLOCK..]);
        if let Some((block, checks)) =
            body.chunks_mut(BLOCK).nth(next).zip(checks.chunks(WORDS_PER_BLOCK).nth(next))
        {
            hamming::repair_block(block, checks);
        }
        next += 1;
    }
}

/// Repairs the record at the start of `bytes` and returns its length, or changes nothing.
#[cfg_attr(on_demand, inline)]
pub(super) fn scrub(bytes: &mut [u8]) -> Result<(usize, Repairs)> {
    let available = bytes.len();
    let cut_short = |needed| Error::unexpected_end(needed, available);
    let record = Record::new(*bytes.first_chunk().ok_or_else(|| cut_short(header::LEN))?)?;
    let len = record.rest_len().saturating_add(header::LEN);
    let whole = bytes.get_mut(..len).ok_or_else(|| cut_short(len))?;
    let Verdict { repairs, .. } = record.verify(&whole[header::LEN..])?;
    if !repairs.is_empty() {
        let (body, checks) = whole[header::LEN..].split_at_mut(record.body_len());
        repair(body, checks);
        checks.fill(0);
        protect(whole, record.payload_len())?;
    }
    Ok((len, repairs))
}
