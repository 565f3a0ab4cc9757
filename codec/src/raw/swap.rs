//! Copies that turn each word of `N` bytes around.

/// Fewer bytes are not worth a call.
#[cfg(any(
    all(target_arch = "x86_64", feature = "std"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
))]
const LONG: usize = 128;

/// # Safety
///
/// `target` must be writable for `source.len()` bytes that do not overlap `source`.
#[inline(always)]
pub(super) unsafe fn copy_swapped<const N: usize>(source: &[u8], target: *mut u8) {
    assert!(source.len().is_multiple_of(N));
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    if source.len() >= LONG && super::Vectors::Avx2.are_on() {
        // SAFETY: the processor has AVX2, and the caller's promise is passed on.
        return unsafe { swap_by_avx2::<N>(source, target) };
    }
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    if source.len() >= LONG && super::Vectors::Neon.are_on() {
        // SAFETY: the caller's promise is passed on.
        return unsafe { swap_by_neon::<N>(source, target) };
    }
    // SAFETY: the caller's promise is passed on.
    unsafe { swap_each::<N>(source, target) }
}

/// The portable loop, which the compiler can now build from byte shuffles.
///
/// # Safety
///
/// As for [`copy_swapped`].
#[cfg(all(target_arch = "x86_64", feature = "std"))]
#[target_feature(enable = "avx2")]
unsafe fn swap_by_avx2<const N: usize>(source: &[u8], target: *mut u8) {
    // SAFETY: the caller's promise is passed on.
    unsafe { swap_each::<N>(source, target) }
}

/// Written out, so that a build for size, which vectorises no loop, has it too.
///
/// # Safety
///
/// As for [`copy_swapped`].
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
unsafe fn swap_by_neon<const N: usize>(source: &[u8], target: *mut u8) {
    use core::arch::aarch64::{vld1q_u8, vrev16q_u8, vrev32q_u8, vrev64q_u8, vst1q_u8};

    let (vectors, rest) = source.as_chunks::<16>();
    // SAFETY: the target has NEON. Each load covers its array, and each store as many bytes at the
    // same offset, for which the caller has promised room.
    unsafe {
        for (index, bytes) in vectors.iter().enumerate() {
            let words = vld1q_u8(bytes.as_ptr());
            let swapped = match N {
                2 => vrev16q_u8(words),
                4 => vrev32q_u8(words),
                8 => vrev64q_u8(words),
                _ => unreachable!(),
            };
            vst1q_u8(target.add(16 * index), swapped);
        }
        swap_each::<N>(rest, target.add(16 * vectors.len()));
    }
}

/// # Safety
///
/// As for [`copy_swapped`].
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
    use super::*;

    fn assert_exact<const N: usize>(swap: unsafe fn(&[u8], *mut u8)) {
        let source: [u8; 401] = core::array::from_fn(|index| (index % 251) as u8 + 1);
        for len in (0..=400).step_by(N) {
            let (source, mut target, mut expected) = (&source[1..][..len], [0; 402], [0; 402]);
            // SAFETY: the target has room for the longest source.
            unsafe { swap(source, target[1..].as_mut_ptr()) };
            expected[1..][..len].copy_from_slice(source);
            expected[1..][..len].chunks_mut(N).for_each(<[u8]>::reverse);
            assert_eq!(target, expected, "{len} bytes in words of {N}");
        }
    }

    fn assert_every_path<const N: usize>() {
        assert_exact::<N>(swap_each::<N>);
        assert_exact::<N>(copy_swapped::<N>);
        #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
        assert_exact::<N>(swap_by_neon::<N>);
    }

    #[test]
    fn every_path_of_this_processor_turns_exactly_its_words() {
        assert_every_path::<2>();
        assert_every_path::<4>();
        assert_every_path::<8>();
    }
}
