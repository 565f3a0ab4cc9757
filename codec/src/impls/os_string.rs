//! `OsString`, as in serde: an enum of Unix's bytes and Windows's 16-bit units. Each kind of system
//! reads only its own.

use alloc::vec::Vec;
use std::ffi::{OsStr, OsString};

use super::choice::{read_tag, tagged_size, write_tag};
use crate::format::Format;
use crate::{Decode, Encode, Error, ErrorKind, Reader, Result, Size, Writer};

const OWN_TAG: u8 = cfg!(windows) as u8;

impl<F: Format> Encode<F> for OsStr {
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        #[cfg(unix)]
        let units = std::os::unix::ffi::OsStrExt::as_bytes(self);
        #[cfg(windows)]
        let units = &std::os::windows::ffi::OsStrExt::encode_wide(self).collect::<Vec<_>>();
        write_tag::<F, W>(OWN_TAG, writer)?;
        Encode::<F>::encode(units, writer)
    }
}

impl<F: Format> Encode<F> for OsString {
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        Encode::<F>::encode(self.as_os_str(), writer)
    }
}

impl<'de, F: Format> Decode<'de, F> for OsString {
    const SIZE: Size = tagged_size::<F>();

    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        let start = reader.position();
        if read_tag::<F, R, _>([0, 1], ["Unix", "Windows"], reader)? != usize::from(OWN_TAG) {
            let message = "the OsString is of another kind of operating system";
            return Err(Error::new(ErrorKind::Unsupported, message).at(start));
        }
        let units = <Vec<_> as Decode<F>>::decode(reader)?;
        #[cfg(unix)]
        return Ok(std::os::unix::ffi::OsStringExt::from_vec(units));
        #[cfg(windows)]
        return Ok(std::os::windows::ffi::OsStringExt::from_wide(&units));
    }
}
