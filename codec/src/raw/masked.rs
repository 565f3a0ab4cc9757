//! Copying up to 32 bytes with no branch at all, where the processor can mask bytes off.
//!
//! An encoder may not look past the end of a string, so other processors need several moves.

/// Proof that this processor has masked loads and stores of bytes.
#[derive(Clone, Copy)]
pub(crate) struct MaskedMoves(Proof);

/// The least length that is too long. So one comparison tests both a length and an `Option` of this.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", feature = "std"))]
type Proof = core::num::NonZeroUsize;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", feature = "std")))]
type Proof = core::convert::Infallible;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", feature = "std"))]
impl MaskedMoves {
    #[inline]
    pub(crate) fn detect() -> Option<Self> {
        super::Vectors::Avx512.are_on().then_some(Self(Proof::MIN.saturating_add(MASKED)))
    }

    /// The proof, if there is one and `len` is at most [`MASKED`].
    #[inline(always)]
    pub(super) fn taking(moves: Option<Self>, len: usize) -> Option<Self> {
        let too_long = match moves {
            Some(moves) => moves.0.get(),
            None => 0,
        };
        if len < too_long { moves } else { None }
    }

    /// Assembly, because a function with `#[target_feature]` is not inlined into one without.
    ///
    /// # Safety
    ///
    /// `source` must have at most [`MASKED`] bytes, and `target` must be writable for as many.
    #[inline(always)]
    pub(super) unsafe fn copy(self, source: &[u8], target: *mut u8) {
        // Masking off an unmapped page is slow, and an empty slice may point to one.
        let from = core::hint::select_unpredictable(
            source.is_empty(),
            [0; MASKED].as_ptr(),
            source.as_ptr(),
        );
        // SAFETY: `self` proves that the instructions exist. The mask has one bit for each byte of
        // `source`, and bytes without a bit are neither read nor written and cannot fault.
        unsafe {
            core::arch::asm!(
                "bzhi {mask:e}, {mask:e}, {len:e}",
                "kmovd k1, {mask:e}",
                // Registers from 16 up need no `vzeroupper` before older vector code.
                "vmovdqu8 ymm16 {{k1}}{{z}}, [{from}]",
                "vmovdqu8 [{target}] {{k1}}, ymm16",
                from = in(reg) from,
                mask = inout(reg) u32::MAX => _,
                len = in(reg) source.len(),
                target = in(reg) target,
                out("k1") _,
                out("zmm16") _,
                options(nostack),
            );
        }
    }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", feature = "std")))]
impl MaskedMoves {
    pub(crate) const fn detect() -> Option<Self> {
        None
    }

    #[inline(always)]
    pub(super) fn taking(moves: Option<Self>, _: usize) -> Option<Self> {
        moves
    }

    /// # Safety
    ///
    /// It cannot be called.
    pub(super) unsafe fn copy(self, _: &[u8], _: *mut u8) {
        match self.0 {}
    }
}

/// The most bytes that [`MaskedMoves::copy`] takes.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", feature = "std"))]
const MASKED: usize = 32;
