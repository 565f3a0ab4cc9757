//! The same layouts for deku.

use deku::ctx::Endian;
use deku::no_std_io::{Read, Seek, Write};
use deku::prelude::*;

#[derive(DekuRead, DekuWrite)]
#[deku(endian = "big")]
pub struct Ethernet {
    destination: [u8; 6],
    source: [u8; 6],
    ether_type: u16,
    #[deku(cond = "*ether_type == 0x0800")]
    payload: Option<Ipv4>,
    #[deku(read_all)]
    filler: Vec<u8>,
}

#[derive(DekuRead, DekuWrite)]
#[deku(ctx = "endian: Endian", endian = "endian")]
struct Ipv4 {
    #[deku(bits = 4, assert_eq = "4")]
    version: u8,
    #[deku(bits = 4, assert = "*header_length >= 5")]
    header_length: u8,
    #[deku(bits = 6)]
    dscp: u8,
    #[deku(bits = 2)]
    ecn: u8,
    total_length: u16,
    identification: u16,
    #[deku(bits = 3)]
    flags: u8,
    #[deku(bits = 13)]
    fragment_offset: u16,
    time_to_live: u8,
    protocol: u8,
    checksum: u16,
    source: [u8; 4],
    destination: [u8; 4],
    #[deku(count = "(*header_length - 5) * 4")]
    options: Vec<u8>,
    #[deku(cond = "*protocol == 17 && *flags & 1 == 0 && *fragment_offset == 0")]
    payload: Option<Udp>,
}

#[derive(DekuRead, DekuWrite)]
#[deku(ctx = "endian: Endian", endian = "endian")]
struct Udp {
    source_port: u16,
    destination_port: u16,
    length: u16,
    checksum: u16,
    #[deku(
        cond = "*source_port.min(destination_port) == 123 && *length >= 56",
        ctx = "*length - 56"
    )]
    payload: Option<Ntp>,
}

#[derive(DekuRead, DekuWrite)]
#[deku(ctx = "endian: Endian, _extra: u16", endian = "endian")]
struct Ntp {
    #[deku(bits = 2)]
    leap: u8,
    #[deku(bits = 3)]
    version: u8,
    #[deku(bits = 3)]
    mode: u8,
    stratum: u8,
    poll: i8,
    precision: i8,
    root_delay: u32,
    root_dispersion: u32,
    reference_id: [u8; 4],
    times: [u64; 4],
    #[deku(count = "_extra")]
    extensions: Vec<u8>,
}

struct Count(usize);

impl DekuReader<'_> for Count {
    fn from_reader_with_ctx<R: Read + Seek>(
        reader: &mut Reader<R>,
        (): (),
    ) -> Result<Self, DekuError> {
        Ok(Self(match u8::from_reader_with_ctx(reader, ())? {
            253 => u16::from_reader_with_ctx(reader, Endian::Little)?.into(),
            254 => u32::from_reader_with_ctx(reader, Endian::Little)? as usize,
            255 => u64::from_reader_with_ctx(reader, Endian::Little)? as usize,
            small => small.into(),
        }))
    }
}

impl DekuWriter for Count {
    fn to_writer<W: Write + Seek>(&self, writer: &mut Writer<W>, (): ()) -> Result<(), DekuError> {
        match self.0 {
            ..253 => (self.0 as u8).to_writer(writer, ()),
            253..0x1_0000 => (253u8, self.0 as u16).to_writer(writer, Endian::Little),
            _ => (254u8, self.0 as u32).to_writer(writer, Endian::Little),
        }
    }
}

/// Bytes in one piece, which is deku's fastest way.
struct Bytes(Vec<u8>);

impl DekuReader<'_> for Bytes {
    fn from_reader_with_ctx<R: Read + Seek>(
        reader: &mut Reader<R>,
        (): (),
    ) -> Result<Self, DekuError> {
        let count = deku::ctx::ReadExact(Count::from_reader_with_ctx(reader, ())?.0);
        Vec::from_reader_with_ctx(reader, count).map(Self)
    }
}

impl DekuWriter for Bytes {
    fn to_writer<W: Write + Seek>(&self, writer: &mut Writer<W>, (): ()) -> Result<(), DekuError> {
        Count(self.0.len()).to_writer(writer, ())?;
        writer.write_bytes(&self.0)
    }
}

#[derive(DekuRead, DekuWrite)]
pub struct Block {
    header: [u8; 80],
    count: Count,
    #[deku(count = "count.0")]
    transactions: Vec<Transaction>,
}

#[derive(DekuRead, DekuWrite)]
struct Transaction {
    #[deku(endian = "little")]
    version: i32,
    first: Count,
    #[deku(cond = "first.0 == 0")]
    marked: Option<(u8, Count)>,
    #[deku(count = "marked.as_ref().map_or(first.0, |(_, count)| count.0)")]
    inputs: Vec<Input>,
    output_count: Count,
    #[deku(count = "output_count.0")]
    outputs: Vec<Output>,
    #[deku(count = "if first.0 == 0 { inputs.len() } else { 0 }")]
    witnesses: Vec<Stack>,
    #[deku(endian = "little")]
    lock_time: u32,
}

#[derive(DekuRead, DekuWrite)]
struct Stack {
    count: Count,
    #[deku(count = "count.0")]
    items: Vec<Bytes>,
}

#[derive(DekuRead, DekuWrite)]
struct Input {
    previous_id: [u8; 32],
    #[deku(endian = "little")]
    previous_index: u32,
    script: Bytes,
    #[deku(endian = "little")]
    sequence: u32,
}

#[derive(DekuRead, DekuWrite)]
struct Output {
    #[deku(endian = "little")]
    satoshis: u64,
    script: Bytes,
}
