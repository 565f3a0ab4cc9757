//! Copies of bytes: short ones without a call, and long ones that change the byte order.

use core::hint::select_unpredictable;

use super::swap::copy_swapped;
use super::{MaskedMoves, Words};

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
unsafe fn copy_short(source: &[u8], target: *mut u8) {
    let (from, len) = (source.as_ptr(), source.len());
    // SAFETY: each arm touches only the first `len` bytes of both sides.
    unsafe {
        if (4..=16).contains(&len) {
            copy_in_four::<4>(from, target, len);
        } else if len > 16 {
            copy_in_four::<16>(from, target, len);
        } else {
            copy_tiny(from, target, len);
        }
    }
}

/// Copies `source` if it has at most [`SHORT`] bytes, with no branch among the commonest lengths,
/// and says whether it did. If `MAY_SCRIBBLE`, it may put zeros after the copy.
///
/// # Safety
///
/// `target` must be writable for [`SHORT`] bytes that do not overlap `source`.
#[inline(always)]
pub(crate) unsafe fn copy_if_short<const MAY_SCRIBBLE: bool>(
    source: &[u8],
    target: *mut u8,
    moves: Option<MaskedMoves>,
) -> bool {
    let (from, len) = (source.as_ptr(), source.len());
    // SAFETY: each arm has the lengths that it needs, and none writes more than `SHORT` bytes.
    unsafe {
        if let Some(moves) = MaskedMoves::taking(moves, len) {
            moves.copy(source, target);
        } else if (4..32).contains(&len) {
            match MAY_SCRIBBLE {
                true => copy_loosely(from, target, len),
                false => copy_short(source, target),
            }
        } else if len < 4 {
            copy_tiny(from, target, len);
        } else if len <= SHORT {
            copy_at::<32>(from, target, 0);
            copy_at::<32>(from, target, len - 32);
        } else {
            return false;
        }
    }
    true
}

/// A move for which the source is too short takes zeros, which land past the copy or under the
/// later moves.
///
/// # Safety
///
/// `len` must be from 4 to 31, `from` valid for as many bytes, and `target` for 32 other ones.
#[inline(always)]
unsafe fn copy_loosely(from: *const u8, target: *mut u8, len: usize) {
    let zeros = const { &[0; 32] }.as_ptr();
    // SAFETY: each move ends within `len` bytes if it comes from the source, and else within 32.
    unsafe {
        copy_at::<16>(select_unpredictable(len < 16, zeros, from), target, 0);
        copy_at::<8>(select_unpredictable(len < 8, zeros, from), target, len.wrapping_sub(8) & 24);
        copy_at::<4>(from, target, (len - 4) & 28);
        copy_at::<4>(from, target, len - 4);
    }
}

/// # Safety
///
/// Both pointers must be valid for `offset + N` bytes that do not overlap.
#[inline(always)]
unsafe fn copy_at<const N: usize>(from: *const u8, target: *mut u8, offset: usize) {
    // SAFETY: the caller's promise, and a byte array needs no alignment.
    unsafe { *target.add(offset).cast::<[u8; N]>() = *from.add(offset).cast() };
}

/// # Safety
///
/// `len` must be at most 3, and both pointers valid for `len` bytes that do not overlap.
#[inline(always)]
unsafe fn copy_tiny(from: *const u8, target: *mut u8, len: usize) {
    if len > 0 {
        // SAFETY: each offset is below `len`.
        unsafe {
            copy_at::<1>(from, target, 0);
            copy_at::<1>(from, target, len / 2);
            copy_at::<1>(from, target, len - 1);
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
        copy_at::<N>(from, target, 0);
        copy_at::<N>(from, target, step);
        copy_at::<N>(from, target, last - step);
        copy_at::<N>(from, target, last);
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

#[cfg(test)]
mod tests {
    use super::*;

    /// What follows the copy must stay, or else be zeros within `scribbled` bytes of its start.
    fn assert_exact(max_len: usize, scribbled: usize, copy: impl Fn(&[u8], *mut u8)) {
        let source: [u8; 200] = core::array::from_fn(|index| index as u8 + 1);
        for len in 0..=max_len {
            let (mut target, mut expected) = ([0xff; 202], [0xff; 202]);
            copy(&source[..len], target[1..].as_mut_ptr());
            expected[1..][..len].copy_from_slice(&source[..len]);
            for byte in target[1..].iter_mut().take(scribbled).skip(len) {
                *byte = if *byte == 0 { 0xff } else { *byte };
            }
            assert_eq!(target, expected, "{len} bytes");
        }
    }

    #[test]
    fn every_path_of_this_processor_copies_exactly_its_bytes() {
        // SAFETY: the target has room for the longest source.
        unsafe {
            assert_exact(200, 0, |source, target| copy_bytes(source, target));
            for moves in [None, MaskedMoves::detect()] {
                assert_exact(SHORT, 0, |from, to| assert!(copy_if_short::<false>(from, to, moves)));
                assert_exact(SHORT, 32, |from, to| assert!(copy_if_short::<true>(from, to, moves)));
                assert_exact(0, 0, |_, to| assert!(!copy_if_short::<true>(&[1; 65], to, moves)));
            }
        }
    }
}
