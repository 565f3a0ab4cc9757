//! `OsString` on Unix, where it sorts by its bytes. Elsewhere its order is not specified.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};

use super::encode_like;
use crate::key::{DecodeKey, Decoder, KeyWriter, Lookup, lookup_by_self};
use crate::{Key, Result};

impl Key for OsStr {
    encode_like!([u8], |text| text.as_bytes());
}

impl Key for OsString {
    encode_like!(OsStr, |text| text);
}

impl DecodeKey<'_> for OsString {
    #[cfg_attr(on_demand, inline)]
    fn decode_key(decoder: &mut Decoder<'_>) -> Result<Self> {
        decoder.read().map(Self::from_vec)
    }
}

lookup_by_self!([] OsString);

impl Lookup<OsString> for OsStr {
    fn encode_lookup<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
        self.encode_key(writer)
    }
}
