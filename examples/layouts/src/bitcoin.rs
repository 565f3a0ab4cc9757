//! A Bitcoin block, with the witnesses of BIP 144. `B` holds bytes: `&[u8]` or `Vec<u8>`.

use codec::format::{Format, VarintScheme, read_len, write_len};
use codec::{Codec, Decode, Encode, Error, ErrorKind, Reader, Result, Writer};

pub const BITCOIN: Codec<Bitcoin> = Codec::new();

/// Little-endian numbers, as in `Compact`, but with counts as [`CompactSize`].
pub struct Bitcoin;

impl Format for Bitcoin {
    const NAME: &'static str = "Bitcoin";
    type Varint = CompactSize;
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
pub struct Block<B> {
    pub header: Header,
    pub transactions: Vec<Transaction<B>>,
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
pub struct Header {
    pub version: i32,
    pub previous: [u8; 32],
    pub merkle_root: [u8; 32],
    pub time: u32,
    pub bits: u32,
    pub nonce: u32,
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
pub struct Transaction<B> {
    pub version: i32,
    pub marker: Marker,
    #[codec(count = marker.inputs)]
    pub inputs: Vec<Input<B>>,
    pub outputs: Vec<Output<B>>,
    /// A stack for each input.
    #[codec(when = marker.has_witnesses, count = marker.inputs)]
    pub witnesses: Option<Vec<Vec<B>>>,
    pub lock_time: u32,
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
pub struct Input<B> {
    pub previous_id: [u8; 32],
    pub previous_index: u32,
    pub script: B,
    pub sequence: u32,
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
pub struct Output<B> {
    pub satoshis: u64,
    pub script: B,
}

/// The count of inputs. If there are witnesses, what looks like a count of 0 and a 1 come first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Marker {
    pub has_witnesses: bool,
    pub inputs: usize,
}

impl<F: Format> Encode<F> for Marker {
    #[inline]
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        match self {
            Self { has_witnesses: true, .. } => writer.write_array([0, 1])?,
            Self { inputs: 0, .. } => {
                return Err(Error::custom("no inputs would look like the marker"));
            }
            _ => {}
        }
        write_len::<F, W>(self.inputs, writer)
    }
}

impl<'de, F: Format> Decode<'de, F> for Marker {
    #[inline]
    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        let inputs = read_len::<F, R>(reader)?;
        if inputs > 0 {
            return Ok(Self { has_witnesses: false, inputs });
        }
        match reader.read_array()? {
            [1] => Ok(Self { has_witnesses: true, inputs: read_len::<F, R>(reader)? }),
            _ => Err(Error::custom("the marker's flag is not 1").at(reader.position() - 1)),
        }
    }
}

/// One byte below 253. Otherwise 253, 254 or 255, and then two, four or eight bytes.
pub struct CompactSize;

impl VarintScheme for CompactSize {
    const SIZES: &'static [(u128, usize)] =
        &[(252, 1), (0xffff, 3), (0xffff_ffff, 5), (u128::MAX, 9)];
    const LITERAL_BELOW: u8 = 253;

    fn write<W: Writer>(value: u128, writer: &mut W) -> Result<()> {
        let (first, len) = match u64::try_from(value).map_err(Error::custom)? {
            small @ ..253 => (small as u8, 0),
            253..0x1_0000 => (253, 2),
            0x1_0000..0x1_0000_0000 => (254, 4),
            _ => (255, 8),
        };
        writer.write_array([first])?;
        writer.write_bytes(&value.to_le_bytes()[..len])
    }

    fn read<'de, R: Reader<'de>>(_: u32, _: bool, reader: &mut R) -> Result<u128> {
        let start = reader.position();
        let (value, least) = match reader.read_array()? {
            [253] => (u16::from_le_bytes(reader.read_array()?).into(), 253),
            [254] => (u32::from_le_bytes(reader.read_array()?).into(), 1 << 16),
            [255] => (u64::from_le_bytes(reader.read_array()?).into(), 1 << 32),
            [small] => (small.into(), 0),
        };
        if value < least {
            return Err(
                Error::new(ErrorKind::NonCanonical, "the number has a shorter form").at(start)
            );
        }
        Ok(value)
    }
}
