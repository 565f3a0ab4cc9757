//! A pcapng section. Its first block gives the byte order, so these types state none.

use codec::{Decode, Encode};

const BYTE_ORDER_MAGIC: u32 = 0x1a2b_3c4d;

/// Whether the section at the start of `bytes` needs `BigEndian<Compact>`, or else `Compact`.
pub fn is_big_endian(bytes: &[u8]) -> bool {
    bytes.get(8..12) == Some(&BYTE_ORDER_MAGIC.to_be_bytes())
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
pub struct Capture<'a> {
    #[codec(rest)]
    pub blocks: Vec<Block<'a>>,
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
pub struct Block<'a> {
    pub kind: u32,
    #[codec(assert = total_length % 4 == 0)]
    pub total_length: u32,
    #[codec(size = total_length - 12, tag_from = kind)]
    pub body: Body<'a>,
    /// Lets a reader walk backwards.
    #[codec(assert = length_again == total_length)]
    pub length_again: u32,
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
pub enum Body<'a> {
    #[codec(tag = 0x0a0d_0d0a)]
    SectionHeader {
        #[codec(assert = *byte_order == BYTE_ORDER_MAGIC)]
        byte_order: u32,
        version: [u16; 2],
        section_length: i64,
        #[codec(rest)]
        options: Vec<Entry<'a>>,
    },
    #[codec(tag = 1)]
    Interface {
        link_type: u16,
        reserved: u16,
        snap_length: u32,
        #[codec(rest)]
        options: Vec<Entry<'a>>,
    },
    #[codec(tag = 3)]
    SimplePacket {
        original_length: u32,
        /// With its padding, since how much was captured depends on an earlier block.
        #[codec(rest)]
        data: &'a [u8],
    },
    /// Records up to one with the code 0, and then options.
    #[codec(tag = 4)]
    NameResolution(#[codec(rest)] Vec<Entry<'a>>),
    #[codec(tag = 6)]
    EnhancedPacket {
        interface: u32,
        timestamp: [u32; 2],
        #[codec(len_of = data)]
        captured_length: u32,
        original_length: u32,
        #[codec(size = captured_length, pad = 4)]
        data: &'a [u8],
        #[codec(rest)]
        options: Vec<Entry<'a>>,
    },
    #[codec(other)]
    Unknown(#[codec(rest)] &'a [u8]),
}

/// An option, or a record of names.
#[derive(Encode, Decode, Clone, Debug, PartialEq)]
#[codec(pad = 4)]
pub struct Entry<'a> {
    pub code: u16,
    #[codec(len_type = u16)]
    pub value: &'a [u8],
}
