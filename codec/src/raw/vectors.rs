//! Which vector instructions may be used. Benchmarks and tests turn each set off here.
//!
//! SSE2 is part of every x86-64, so its few moves stand inline with no test before them. Building
//! with `--cfg codec_without_sse2` puts the portable code in their place.

/// A set of instructions that some path needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Vectors {
    /// Masked moves of short text.
    Avx512 = 1,
    /// ECC and byte swaps on x86-64.
    Avx2 = 2,
    /// ECC and byte swaps on 64-bit ARM.
    Neon = 4,
}

impl Vectors {
    /// Whether the processor has them, and they have not been turned off.
    #[inline]
    pub fn are_on(self) -> bool {
        processor::usable() & self as u8 != 0
    }

    /// Turns them off for the whole process, or on again if the processor has them.
    pub fn turn(self, on: bool) {
        processor::turn(self as u8, on);
    }
}

#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2", feature = "std"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
))]
mod processor {
    use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

    use super::Vectors;

    /// Invariant: it has the bit of a set only if the processor has that set. It is 0 until known.
    static USABLE: AtomicU8 = AtomicU8::new(0);
    const KNOWN: u8 = 0x80;

    #[inline]
    pub fn usable() -> u8 {
        match USABLE.load(Relaxed) {
            0 => look(),
            sets => sets,
        }
    }

    pub fn turn(set: u8, on: bool) {
        look();
        match on {
            true => USABLE.fetch_or(set & present(), Relaxed),
            false => USABLE.fetch_and(!set, Relaxed),
        };
    }

    #[cold]
    fn look() -> u8 {
        let sets = KNOWN | present();
        USABLE.compare_exchange(0, sets, Relaxed, Relaxed).err().unwrap_or(sets)
    }

    #[cfg(target_arch = "x86_64")]
    fn present() -> u8 {
        use std::is_x86_feature_detected as has;

        let has_masks = has!("avx512bw") && has!("avx512vl") && has!("bmi2");
        (u8::from(has_masks) * Vectors::Avx512 as u8)
            | (u8::from(has!("avx2")) * Vectors::Avx2 as u8)
    }

    #[cfg(target_arch = "aarch64")]
    fn present() -> u8 {
        Vectors::Neon as u8
    }
}

#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2", feature = "std"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
)))]
mod processor {
    #[inline]
    pub fn usable() -> u8 {
        0
    }

    pub fn turn(_: u8, _: bool) {}
}
