//! XDR's `string`, which peers fill with any bytes.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::fmt::{self, Write};
use core::hash::{Hash, Hasher};
use core::ops::Deref;
use core::str::Utf8Error;

use crate::adapter::{Length, MaxSizeByLen, Plain, decode_afresh};
use crate::format::Format;
use crate::format::wire::{
    counted_size, pass_short, peek_short, read_len_within, read_padding, write_byte_string,
    write_len, write_padding,
};
use crate::io::trace;
use crate::limits::{LenBounds, Unit};
use crate::{Decode, Encode, Reader, Result, Size, Writer, raw};

/// Bytes that are usually text, such as a file name. Short ones need no allocation.
///
/// It converts from and compares with `str`, prints as text, and dereferences to `[u8]`.
///
/// ```
/// use codec::xdr::ByteString;
///
/// let name = ByteString::from("notes.txt");
/// assert_eq!(name, "notes.txt");
/// assert_eq!(name.to_str(), Ok("notes.txt"));
///
/// let latin1 = ByteString::from(b"caf\xe9");
/// assert!(latin1.to_str().is_err());
/// assert_eq!(format!("{latin1} {latin1:?}"), "caf\u{fffd} \"caf\\xe9\"");
/// ```
#[derive(Clone)]
pub struct ByteString(Storage);

const INLINE: usize = 24;

#[derive(Clone)]
enum Storage {
    /// What follows the first `len` bytes means nothing.
    Inline {
        len: u32,
        bytes: Words,
    },
    Heap(Vec<u8>),
}

/// Aligned like the vector beside it, so that either is moved in whole words.
#[derive(Clone)]
#[repr(align(8))]
struct Words([u8; INLINE]);

impl ByteString {
    /// The empty string.
    pub const fn new() -> Self {
        Self(Storage::Heap(Vec::new()))
    }

    /// Its bytes.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        match &self.0 {
            Storage::Inline { len, bytes } => &bytes.0[..INLINE.min(*len as usize)],
            Storage::Heap(bytes) => bytes,
        }
    }

    /// Its bytes, owned.
    pub fn into_bytes(self) -> Vec<u8> {
        match self.0 {
            Storage::Inline { .. } => self.to_vec(),
            Storage::Heap(bytes) => bytes,
        }
    }

    /// Its text, if it is UTF-8.
    pub fn to_str(&self) -> Result<&str, Utf8Error> {
        str::from_utf8(self)
    }

    /// Its text, with U+FFFD for whatever is not UTF-8.
    pub fn to_string_lossy(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(self)
    }
}

impl Default for ByteString {
    fn default() -> Self {
        Self::new()
    }
}

impl Deref for ByteString {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        self.as_bytes()
    }
}

impl AsRef<[u8]> for ByteString {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl Borrow<[u8]> for ByteString {
    fn borrow(&self) -> &[u8] {
        self
    }
}

impl From<&[u8]> for ByteString {
    fn from(source: &[u8]) -> Self {
        if source.len() > INLINE {
            return source.to_vec().into();
        }
        let mut bytes = [0; INLINE];
        bytes[..source.len()].copy_from_slice(source);
        Self(Storage::Inline { len: source.len() as u32, bytes: Words(bytes) })
    }
}

impl<const N: usize> From<&[u8; N]> for ByteString {
    fn from(bytes: &[u8; N]) -> Self {
        bytes[..].into()
    }
}

impl From<Vec<u8>> for ByteString {
    fn from(bytes: Vec<u8>) -> Self {
        Self(Storage::Heap(bytes))
    }
}

impl From<&str> for ByteString {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

impl From<String> for ByteString {
    fn from(text: String) -> Self {
        text.into_bytes().into()
    }
}

impl From<ByteString> for Vec<u8> {
    fn from(string: ByteString) -> Self {
        string.into_bytes()
    }
}

macro_rules! compares_with {
    ($($other:ty),*) => {$(
        impl PartialEq<$other> for ByteString {
            fn eq(&self, other: &$other) -> bool {
                self.as_bytes() == AsRef::<[u8]>::as_ref(other)
            }
        }
    )*};
}
compares_with!(ByteString, str, &str, String, [u8], &[u8]);

impl Eq for ByteString {}

impl Ord for ByteString {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_bytes().cmp(other)
    }
}

impl PartialOrd for ByteString {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for ByteString {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_bytes().hash(state);
    }
}

impl fmt::Display for ByteString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_string_lossy())
    }
}

impl fmt::Debug for ByteString {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for chunk in self.utf8_chunks() {
            write!(f, "{}{}", chunk.valid().escape_debug(), chunk.invalid().escape_ascii())?;
        }
        f.write_char('"')
    }
}

impl Length for ByteString {
    const IS_TEXT: bool = true;

    #[inline(always)]
    fn length(&self) -> Option<usize> {
        Some(self.len())
    }
}

impl<F: Format> MaxSizeByLen<ByteString, F> for Plain {
    const ELEMENT: Option<usize> = None;
}

impl<F: Format> Encode<F> for ByteString {
    #[inline(always)]
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        match &self.0 {
            Storage::Inline { len, bytes } if W::MAY_SCRIBBLE => {
                let len = INLINE.min(*len as usize);
                write_len::<F, W>(len, writer)?;
                writer.put_prefix(bytes.0, len)?;
                write_padding::<F, W>(len, writer)
            }
            _ => write_byte_string::<F, W>(self, writer),
        }
    }
}

impl<'de, F: Format> Decode<'de, F> for ByteString {
    const SIZE: Size = counted_size::<F>();

    decode_afresh!();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Self> {
        if let Some((len @ ..=INLINE, window)) = peek_short::<F>(reader.window())
            && let Some(&bytes) = window.first_chunk()
            && bounds.allow(len)
            && !R::IS_TRACED
        {
            pass_short::<F, R>(len, reader)?;
            return Ok(Self(Storage::Inline { len: len as u32, bytes: Words(bytes) }));
        }
        reader.with_local(|reader| read_long::<F, R>(reader, bounds)).map(Self::from)
    }
}

#[inline(never)]
fn read_long<'de, F: Format, R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<Vec<u8>> {
    let len = read_len_within::<F, R>(bounds, Unit::Bytes, reader)?;
    let start = reader.position();
    reader.claim(len)?;
    let mut bytes = Vec::new();
    while bytes.len() < len {
        // A stream's count is only a claim, so its bytes are taken as they arrive.
        let allowed = if R::IS_STREAM { bytes.len().max(4096) } else { len };
        let step = allowed.min(len - bytes.len());
        // A short one is free, as it is where the input goes on far enough to read it inline.
        reader.charge(if len > INLINE { step } else { 0 })?;
        bytes.try_reserve_exact(step).map_err(|_| raw::out_of_memory())?;
        bytes.extend_from_slice(reader.read_bytes(step)?);
    }
    trace!(reader, start, "\"{}\"", bytes.escape_ascii());
    read_padding::<F, R>(len, reader)?;
    Ok(bytes)
}
