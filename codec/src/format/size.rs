/// What is known at compile time of the size of a type's encodings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    min: usize,
    is_fixed: bool,
}

impl Size {
    /// Nothing is known.
    pub const UNKNOWN: Self = Self::at_least(0);

    /// Every encoding has exactly `bytes` bytes.
    pub const fn exactly(bytes: usize) -> Self {
        Self { min: bytes, is_fixed: true }
    }

    /// No encoding has fewer than `bytes` bytes.
    pub const fn at_least(bytes: usize) -> Self {
        Self { min: bytes, is_fixed: false }
    }

    /// The size of this followed by `next`.
    #[must_use]
    pub const fn then(self, next: Self) -> Self {
        Self { min: self.min.saturating_add(next.min), is_fixed: self.is_fixed && next.is_fixed }
    }

    /// The size of `count` of these in a row.
    #[must_use]
    pub const fn times(self, count: usize) -> Self {
        Self { min: self.min.saturating_mul(count), is_fixed: self.is_fixed || count == 0 }
    }

    /// The fewest bytes that an encoding can have.
    pub const fn min(self) -> usize {
        self.min
    }

    /// The size of every encoding, if all have the same.
    pub const fn fixed(self) -> Option<usize> {
        if self.is_fixed { Some(self.min) } else { None }
    }

    /// The size after zeros up to a multiple of `multiple`.
    pub(crate) const fn padded(self, multiple: usize) -> Self {
        Self { min: self.min.next_multiple_of(multiple), ..self }
    }
}
