//! The same layouts for binrw. It has no bit fields, so they stay in their words, which spares it work.

use binrw::helpers::until_eof;
use binrw::io::{Read, Seek, Write};
use binrw::{BinRead, BinResult, BinWrite, Endian, binrw};

#[binrw]
#[brw(big)]
pub struct Ethernet {
    destination: [u8; 6],
    source: [u8; 6],
    ether_type: u16,
    #[br(if(ether_type == 0x0800))]
    payload: Option<Ipv4>,
    #[br(parse_with = until_eof)]
    filler: Vec<u8>,
}

#[binrw]
struct Ipv4 {
    #[br(assert(version_and_length >> 4 == 4 && version_and_length & 15 >= 5))]
    version_and_length: u8,
    service: u8,
    total_length: u16,
    identification: u16,
    fragment: u16,
    time_to_live: u8,
    protocol: u8,
    checksum: u16,
    source: [u8; 4],
    destination: [u8; 4],
    #[br(count = ((version_and_length & 15) - 5) * 4)]
    options: Vec<u8>,
    #[br(if(protocol == 17 && fragment & 0x3fff == 0))]
    payload: Option<Udp>,
}

#[binrw]
struct Udp {
    source_port: u16,
    destination_port: u16,
    length: u16,
    checksum: u16,
    #[br(if(source_port.min(destination_port) == 123 && length >= 56), args(length - 56))]
    payload: Option<Ntp>,
}

#[binrw]
#[br(import(extra: u16))]
struct Ntp {
    flags: u8,
    stratum: u8,
    poll: i8,
    precision: i8,
    root_delay: u32,
    root_dispersion: u32,
    reference_id: [u8; 4],
    times: [u64; 4],
    #[br(count = extra)]
    extensions: Vec<u8>,
}

struct Count(usize);

impl BinRead for Count {
    type Args<'a> = ();

    fn read_options<R: Read + Seek>(reader: &mut R, _: Endian, (): ()) -> BinResult<Self> {
        Ok(Self(match u8::read(reader)? {
            253 => u16::read_le(reader)?.into(),
            254 => u32::read_le(reader)? as usize,
            255 => u64::read_le(reader)? as usize,
            small => small.into(),
        }))
    }
}

impl BinWrite for Count {
    type Args<'a> = ();

    fn write_options<W: Write + Seek>(&self, writer: &mut W, _: Endian, (): ()) -> BinResult<()> {
        match self.0 {
            ..253 => (self.0 as u8).write(writer),
            253..0x1_0000 => (253u8, self.0 as u16).write_le(writer),
            _ => (254u8, self.0 as u32).write_le(writer),
        }
    }
}

#[binrw]
struct List<T>
where
    T: for<'a> BinRead<Args<'a> = ()> + for<'a> BinWrite<Args<'a> = ()> + 'static,
{
    #[bw(calc = Count(items.len()))]
    count: Count,
    #[br(count = count.0)]
    items: Vec<T>,
}

#[binrw]
#[brw(little)]
pub struct Block {
    header: [u8; 80],
    transactions: List<Transaction>,
}

#[binrw]
struct Transaction {
    version: i32,
    first: Count,
    #[br(if(first.0 == 0))]
    marked: Option<(u8, Count)>,
    #[br(count = marked.as_ref().map_or(first.0, |(_, count)| count.0))]
    inputs: Vec<Input>,
    outputs: List<Output>,
    #[br(if(first.0 == 0), count = inputs.len())]
    witnesses: Option<Vec<List<List<u8>>>>,
    lock_time: u32,
}

#[binrw]
struct Input {
    previous_id: [u8; 32],
    previous_index: u32,
    script: List<u8>,
    sequence: u32,
}

#[binrw]
struct Output {
    satoshis: u64,
    script: List<u8>,
}
