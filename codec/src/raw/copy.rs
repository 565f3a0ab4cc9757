//! Copies of bytes: short ones without a call, and long ones that change the byte order.

use super::Words;

/// Copies `source` to `target`. Up to 32 bytes take two overlapping moves instead of a call.
///
/// # Safety
///
/// `target` must be writable for `source.len()` bytes that do not overlap `source`.
#[inline(always)]
pub(crate) unsafe fn copy_bytes(source: &[u8], target: *mut u8) {
    let (from, len) = (source.as_ptr(), source.len());
    // SAFETY: each arm touches only the first `len` bytes of both sides.
    unsafe {
        if len >= 8 {
            if len <= 16 {
                copy_ends::<8>(from, target, len);
            } else if len <= 32 {
                copy_ends::<16>(from, target, len);
            } else {
                target.copy_from_nonoverlapping(from, len);
            }
        } else if len >= 4 {
            copy_ends::<4>(from, target, len);
        } else if len > 0 {
            *target = *from;
            *target.add(len / 2) = *from.add(len / 2);
            *target.add(len - 1) = *from.add(len - 1);
        }
    }
}

/// Copies the first and the last `N` of `len` bytes.
///
/// # Safety
///
/// `len` must be at least `N`, and both pointers valid for `len` bytes that do not overlap.
#[inline(always)]
unsafe fn copy_ends<const N: usize>(from: *const u8, target: *mut u8, len: usize) {
    // SAFETY: both runs lie within the `len` bytes.
    unsafe {
        target.copy_from_nonoverlapping(from, N);
        target.add(len - N).copy_from_nonoverlapping(from.add(len - N), N);
    }
}

/// Copies `source` to `target`, turning each word around if `words` says so.
///
/// # Safety
///
/// As for [`copy_bytes`]. All of the target is initialised afterwards.
#[inline(always)]
pub(crate) unsafe fn copy_words(source: &[u8], target: *mut u8, words: Words) {
    // SAFETY: the caller's promise is passed on.
    unsafe {
        match words {
            Words::Swapped2 => copy_swapped::<2>(source, target),
            Words::Swapped4 => copy_swapped::<4>(source, target),
            Words::Swapped8 => copy_swapped::<8>(source, target),
            _ => copy_bytes(source, target),
        }
    }
}

/// # Safety
///
/// As for [`copy_bytes`].
#[inline(always)]
unsafe fn copy_swapped<const N: usize>(source: &[u8], target: *mut u8) {
    assert!(source.len().is_multiple_of(N));
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    if source.len() >= 128 && std::is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2, and the caller's promise is passed on.
        return unsafe { swap_each_avx2::<N>(source, target) };
    }
    // SAFETY: the caller's promise is passed on.
    unsafe { swap_each::<N>(source, target) }
}

/// The same loop, which the compiler can now build from byte shuffles.
///
/// # Safety
///
/// As for [`copy_bytes`].
#[cfg(all(target_arch = "x86_64", feature = "std"))]
#[target_feature(enable = "avx2")]
unsafe fn swap_each_avx2<const N: usize>(source: &[u8], target: *mut u8) {
    // SAFETY: the caller's promise is passed on.
    unsafe { swap_each::<N>(source, target) }
}

/// # Safety
///
/// As for [`copy_bytes`].
#[inline(always)]
unsafe fn swap_each<const N: usize>(source: &[u8], target: *mut u8) {
    for (index, word) in source.as_chunks::<N>().0.iter().enumerate() {
        // SAFETY: the target has room for as many words as the source, and each cast keeps the size.
        unsafe {
            let (from, to) = (word.as_ptr(), target.add(index * N));
            match N {
                2 => to
                    .cast::<u16>()
                    .write_unaligned(from.cast::<u16>().read_unaligned().swap_bytes()),
                4 => to
                    .cast::<u32>()
                    .write_unaligned(from.cast::<u32>().read_unaligned().swap_bytes()),
                8 => to
                    .cast::<u64>()
                    .write_unaligned(from.cast::<u64>().read_unaligned().swap_bytes()),
                _ => unreachable!(),
            }
        }
    }
}
