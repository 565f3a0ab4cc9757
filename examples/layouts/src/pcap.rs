//! A pcap file of Ethernet frames. Its first bytes give the byte order, so these types state none.

use codec::{Decode, Encode};

use crate::packets::Ethernet;

pub const MICROSECONDS: u32 = 0xa1b2_c3d4;
pub const NANOSECONDS: u32 = 0xa1b2_3c4d;
const ETHERNET: u32 = 1;

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
pub struct Capture<'a> {
    #[codec(assert = matches!(*magic, MICROSECONDS | NANOSECONDS))]
    pub magic: u32,
    pub version: [u16; 2],
    pub reserved: [u32; 2],
    pub snap_length: u32,
    #[codec(assert = *link_type == ETHERNET)]
    pub link_type: u32,
    #[codec(rest)]
    pub records: Vec<Record<'a>>,
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
pub struct Record<'a> {
    pub seconds: u32,
    pub fraction: u32,
    pub captured_length: u32,
    pub original_length: u32,
    #[codec(size = captured_length)]
    pub frame: Ethernet<'a>,
}
