//! UTF-8 validation, and copies of text.

#[cfg(feature = "alloc")]
use alloc::string::String;

use super::SHORT;
use super::scan::{is_short_ascii, starts_with_ascii};
use crate::Result;

/// The first `len` bytes of `window` as text, or how many of them are valid.
#[inline(always)]
pub(crate) fn as_str(window: &[u8], len: usize) -> Result<&str, usize> {
    let bytes = &window[..len];
    if cfg!(not(shortcuts)) {
        return match str::from_utf8(bytes) {
            Ok(text) => Ok(text),
            Err(error) => Err(error.valid_up_to()),
        };
    }
    let is_ascii = len < window.len()
        && window.first_chunk().is_some_and(|start| starts_with_ascii(start, len));
    if !is_ascii && !is_utf8(bytes) {
        return Err(valid_len(bytes));
    }
    // SAFETY: the bytes are ASCII, or have been validated.
    Ok(unsafe { str::from_utf8_unchecked(bytes) })
}

#[inline(never)]
fn is_utf8(bytes: &[u8]) -> bool {
    is_short_ascii(bytes) || is_any_utf8(bytes)
}

#[inline(never)]
fn is_any_utf8(bytes: &[u8]) -> bool {
    // The library's vector code starts at 64 bytes. Zeros change nothing: they are ASCII.
    let mut block = [0; SHORT];
    let bytes = match block.get_mut(..bytes.len()) {
        Some(start) => {
            // SAFETY: `start` is as long as `bytes`, and apart from it.
            unsafe { super::copy_bytes(bytes, start.as_mut_ptr()) };
            &block
        }
        None => bytes,
    };
    simdutf8::basic::from_utf8(bytes).is_ok()
}

#[cold]
#[inline(never)]
fn valid_len(bytes: &[u8]) -> usize {
    str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len)
}

/// `String::from`, without a call to `memcpy` for short text.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn new_string(text: &str) -> Result<String> {
    let mut bytes = super::with_capacity::<u8>(text.len())?;
    // SAFETY: the new allocation has room for the text, which is UTF-8.
    unsafe {
        super::copy_bytes(text.as_bytes(), bytes.as_mut_ptr());
        bytes.set_len(text.len());
        Ok(String::from_utf8_unchecked(bytes))
    }
}

/// Replaces the content of `string`, in its own allocation if that is large enough.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn set_string(string: &mut String, text: &str) -> Result<()> {
    if string.capacity() < text.len() {
        return new_string(text).map(|new| *string = new);
    }
    // SAFETY: there is room for the text, which is UTF-8 and cannot overlap a unique borrow.
    unsafe {
        let bytes = string.as_mut_vec();
        super::copy_bytes(text.as_bytes(), bytes.as_mut_ptr());
        bytes.set_len(text.len());
    }
    Ok(())
}
