//! Copies of bytes: short ones without a call, and long ones that change the byte order.

use super::Words;

/// The most bytes that are copied without a call.
pub(crate) const SHORT: usize = 64;

/// Copies `source` to `target`.
///
/// # Safety
///
/// `target` must be writable for `source.len()` bytes that do not overlap `source`.
#[inline(always)]
pub(crate) unsafe fn copy_bytes(source: &[u8], target: *mut u8) {
    // SAFETY: the caller's promise is passed on.
    unsafe {
        match source.len() {
            ..=SHORT => copy_short(source, target),
            len => target.copy_from_nonoverlapping(source.as_ptr(), len),
        }
    }
}

/// Copies by a few overlapping moves.
///
/// # Safety
///
/// As for [`copy_bytes`], and `source` must have at most [`SHORT`] bytes.
#[inline(always)]
pub(crate) unsafe fn copy_short(source: &[u8], target: *mut u8) {
    let (from, len) = (source.as_ptr(), source.len());
    // SAFETY: each arm touches only the first `len` bytes of both sides.
    unsafe {
        if (4..=16).contains(&len) {
            copy_in_four::<4>(from, target, len);
        } else if len > 16 {
            copy_in_four::<16>(from, target, len);
        } else if len > 0 {
            *target = *from;
            *target.add(len / 2) = *from.add(len / 2);
            *target.add(len - 1) = *from.add(len - 1);
        }
    }
}

/// Copies `len` bytes by four overlapping moves, so that nothing branches on their number.
///
/// # Safety
///
/// `len` must be from `N` to `4 * N`, and both pointers valid for `len` bytes that do not overlap.
#[inline(always)]
pub(super) unsafe fn copy_in_four<const N: usize>(from: *const u8, target: *mut u8, len: usize) {
    let (step, last) = (len / (2 * N) * N, len - N);
    // SAFETY: `step` is at most `last`, so each run lies within the `len` bytes.
    unsafe {
        target.copy_from_nonoverlapping(from, N);
        target.add(step).copy_from_nonoverlapping(from.add(step), N);
        target.add(last - step).copy_from_nonoverlapping(from.add(last - step), N);
        target.add(last).copy_from_nonoverlapping(from.add(last), N);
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

#[cfg(test)]
mod tests {
    use super::super::{MASKED, MaskedMoves};
    use super::*;

    fn assert_exact(max_len: usize, copy: impl Fn(&[u8], *mut u8)) {
        let source: [u8; 200] = core::array::from_fn(|index| index as u8 + 1);
        for len in 0..=max_len {
            let (mut target, mut expected) = ([0; 202], [0; 202]);
            copy(&source[..len], target[1..].as_mut_ptr());
            expected[1..][..len].copy_from_slice(&source[..len]);
            assert_eq!(target, expected, "{len} bytes");
        }
    }

    #[test]
    fn every_path_of_this_processor_copies_exactly_its_bytes() {
        // SAFETY: the target has room for the longest source.
        assert_exact(200, |source, target| unsafe { copy_bytes(source, target) });
        if let Some(moves) = MaskedMoves::detect() {
            // SAFETY: as above, and no source is too long.
            assert_exact(MASKED, |source, target| unsafe { moves.copy(source, target) });
        }
    }
}
