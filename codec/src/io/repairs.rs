/// How much damage was repaired.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repairs {
    /// Flipped bits in [`SecDed`](crate::ecc::SecDed) records.
    pub bits: usize,
    /// Damaged blocks of 512 bytes in Reed-Solomon records.
    pub blocks: usize,
}

impl Repairs {
    pub(crate) const NONE: Self = Self { bits: 0, blocks: 0 };

    /// Whether there was no damage.
    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        Self { bits: self.bits + other.bits, blocks: self.blocks + other.blocks }
    }
}
