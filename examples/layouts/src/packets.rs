//! Ethernet II, IPv4 (RFC 791), UDP (RFC 768) and NTP (RFC 5905).

use codec::{Decode, Encode};

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
#[codec(big_endian)]
pub struct Ethernet<'a> {
    pub destination: [u8; 6],
    pub source: [u8; 6],
    pub ether_type: u16,
    #[codec(tag_from = ether_type)]
    pub payload: Network<'a>,
    /// A short frame is filled up to 60 bytes.
    #[codec(rest)]
    pub filler: &'a [u8],
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
pub enum Network<'a> {
    #[codec(tag = 0x0800)]
    Ipv4(Ipv4<'a>),
    #[codec(other)]
    Other(#[codec(rest)] &'a [u8]),
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
#[codec(big_endian)]
pub struct Ipv4<'a> {
    #[codec(bits = 4, assert = *version == 4)]
    pub version: u8,
    /// In words of four bytes.
    #[codec(bits = 4)]
    pub header_length: u16,
    #[codec(bits = 6)]
    pub dscp: u8,
    #[codec(bits = 2)]
    pub ecn: u8,
    pub total_length: u16,
    pub identification: u16,
    #[codec(bits = 1)]
    pub reserved: bool,
    #[codec(bits = 1)]
    pub dont_fragment: bool,
    #[codec(bits = 1)]
    pub more_fragments: bool,
    #[codec(bits = 13)]
    pub fragment_offset: u16,
    pub time_to_live: u8,
    pub protocol: u8,
    pub checksum: u16,
    pub source: [u8; 4],
    pub destination: [u8; 4],
    #[codec(size = (header_length - 5) * 4)]
    pub options: &'a [u8],
    /// A fragment is no whole message of its protocol, so it gets the number that is reserved.
    #[codec(size = total_length - header_length * 4)]
    #[codec(tag_from = if *more_fragments || *fragment_offset > 0 { 255 } else { *protocol })]
    pub payload: Transport<'a>,
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
pub enum Transport<'a> {
    #[codec(tag = 17)]
    Udp(Udp<'a>),
    #[codec(other)]
    Other(#[codec(rest)] &'a [u8]),
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
#[codec(big_endian)]
pub struct Udp<'a> {
    pub source_port: u16,
    pub destination_port: u16,
    pub length: u16,
    pub checksum: u16,
    /// The lower port is taken for the service's.
    #[codec(size = length - 8, tag_from = source_port.min(destination_port))]
    pub payload: Application<'a>,
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
pub enum Application<'a> {
    #[codec(tag = 123)]
    Ntp(Ntp<'a>),
    #[codec(other)]
    Other(#[codec(rest)] &'a [u8]),
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
#[codec(big_endian)]
pub struct Ntp<'a> {
    #[codec(bits = 2)]
    pub leap: Leap,
    #[codec(bits = 3)]
    pub version: u8,
    #[codec(bits = 3)]
    pub mode: Mode,
    pub stratum: u8,
    pub poll: i8,
    pub precision: i8,
    pub root_delay: u32,
    pub root_dispersion: u32,
    pub reference_id: [u8; 4],
    pub reference_time: u64,
    pub origin_time: u64,
    pub receive_time: u64,
    pub transmit_time: u64,
    #[codec(rest)]
    pub extensions: &'a [u8],
}

#[derive(Encode, Decode, Clone, Copy, Debug, PartialEq)]
pub enum Leap {
    NoWarning,
    SecondAdded,
    SecondRemoved,
    Unsynchronized,
}

#[derive(Encode, Decode, Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Reserved,
    SymmetricActive,
    SymmetricPassive,
    Client,
    Server,
    Broadcast,
    Control,
    Private,
}
