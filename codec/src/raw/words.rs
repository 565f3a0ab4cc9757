/// How a plain type's memory relates to its encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Words {
    /// The type is `u8`, whose sequences are packed even where a lone one is widened.
    Byte,
    Same,
    /// The same, but the format refuses NaN.
    NumbersF32,
    NumbersF64,
    /// The same, but only 0 and 1 are valid: the type is made of `bool`.
    Flags,
    Swapped2,
    Swapped4,
    Swapped8,
}

impl Words {
    /// Whether the first `len` bytes of `window` are valid. If not, the slow path finds out where.
    #[inline(always)]
    pub(super) fn accept(self, window: &[u8], len: usize) -> bool {
        let bytes = &window[..len];
        // No early exit, so that the loops are vectorised.
        match self {
            Self::NumbersF32 => !bytes
                .as_chunks()
                .0
                .iter()
                .fold(false, |nan, &word| nan | f32::from_ne_bytes(word).is_nan()),
            Self::NumbersF64 => !bytes
                .as_chunks()
                .0
                .iter()
                .fold(false, |nan, &word| nan | f64::from_ne_bytes(word).is_nan()),
            Self::Flags => {
                let short = window.first_chunk().map(|&bytes| u128::from_le_bytes(bytes));
                let others = short.map_or(1, |bytes| bytes & u128::from_le_bytes([!1; 16]));
                len <= (others.trailing_zeros() / 8) as usize
                    || bytes.iter().fold(0, |all, byte| all | byte) <= 1
            }
            _ => true,
        }
    }
}
