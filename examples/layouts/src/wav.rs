//! A WAV file: RIFF chunks, each filled up to an even size.

use codec::{Decode, Encode};

/// A chunk's four letters as a tag.
const fn tag(id: &[u8; 4]) -> u32 {
    u32::from_be_bytes(*id)
}

const EXTENSIBLE: u16 = 0xfffe;

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
#[codec(little_endian, magic = b"RIFF")]
pub struct Wav<'a> {
    #[codec(len_of = form)]
    pub size: u32,
    #[codec(size = size)]
    pub form: Form<'a>,
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
#[codec(magic = b"WAVE")]
pub struct Form<'a> {
    #[codec(rest)]
    pub chunks: Vec<Chunk<'a>>,
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
pub struct Chunk<'a> {
    pub id: [u8; 4],
    #[codec(len_of = body)]
    pub size: u32,
    #[codec(size = size, tag_from = tag(id), pad = 2)]
    pub body: Body<'a>,
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
pub enum Body<'a> {
    #[codec(tag = tag(b"fmt "))]
    Format(Format<'a>),
    #[codec(tag = tag(b"data"))]
    Samples(#[codec(rest)] &'a [u8]),
    #[codec(tag = tag(b"LIST"))]
    List {
        kind: [u8; 4],
        #[codec(rest)]
        chunks: Vec<Chunk<'a>>,
    },
    #[codec(other)]
    Unknown(#[codec(rest)] &'a [u8]),
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
pub struct Format<'a> {
    pub format_tag: u16,
    pub channels: u16,
    pub sample_rate: u32,
    pub bytes_per_second: u32,
    pub block_align: u16,
    pub bits_per_sample: u16,
    #[codec(when = *format_tag == EXTENSIBLE)]
    pub extension: Option<Extension>,
    /// What other formats add, with its count if they have one.
    #[codec(rest)]
    pub extra: &'a [u8],
}

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
pub struct Extension {
    #[codec(assert = *size >= 22)]
    pub size: u16,
    pub valid_bits: u16,
    pub channel_mask: u32,
    pub sub_format: [u8; 16],
}
