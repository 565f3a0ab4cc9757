//! UTF-8 validation and copying, tuned for short text.

#[cfg(feature = "alloc")]
use alloc::string::String;

use crate::Result;

/// The first `len` bytes of `window` as text, or how many of them are valid.
#[inline(always)]
pub(crate) fn as_str(window: &[u8], len: usize) -> Result<&str, usize> {
    let bytes = &window[..len];
    if !is_short_ascii(window, len) && !is_utf8(bytes) {
        return Err(valid_len(bytes));
    }
    // SAFETY: the bytes are ASCII, or have been validated.
    Ok(unsafe { str::from_utf8_unchecked(bytes) })
}

/// Looks at a fixed number of bytes and masks off those past `len`, so nothing branches on it.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[inline(always)]
fn is_short_ascii(window: &[u8], len: usize) -> bool {
    use core::arch::x86_64::{__m128i, _mm_loadu_si128, _mm_movemask_epi8};

    let Some(bytes) = window.first_chunk::<32>() else {
        return false;
    };
    let halves = bytes.as_ptr().cast::<__m128i>();
    // SAFETY: SSE2 is enabled, and the two unaligned loads cover exactly `bytes`.
    let (low, high) = unsafe {
        (
            _mm_movemask_epi8(_mm_loadu_si128(halves)),
            _mm_movemask_epi8(_mm_loadu_si128(halves.add(1))),
        )
    };
    let high_bits = low as u32 | (high as u32) << 16;
    len <= high_bits.trailing_zeros() as usize
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
#[inline(always)]
fn is_short_ascii(window: &[u8], len: usize) -> bool {
    window.first_chunk::<16>().is_some_and(|&bytes| {
        let high_bits = u128::from_le_bytes(bytes) & u128::from_le_bytes([0x80; 16]);
        len <= (high_bits.trailing_zeros() / 8) as usize
    })
}

#[inline(never)]
fn is_utf8(bytes: &[u8]) -> bool {
    (bytes.len() < 256 && bytes.is_ascii()) || simdutf8::basic::from_utf8(bytes).is_ok()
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
    #[cold]
    #[inline(never)]
    fn replace(string: &mut String, text: &str) -> Result<()> {
        new_string(text).map(|new| *string = new)
    }

    if string.capacity() < text.len() {
        return replace(string, text);
    }
    // SAFETY: there is room for the text, which is UTF-8 and cannot overlap a unique borrow.
    unsafe {
        let bytes = string.as_mut_vec();
        super::copy_bytes(text.as_bytes(), bytes.as_mut_ptr());
        bytes.set_len(text.len());
    }
    Ok(())
}
