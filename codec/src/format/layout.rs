/// The order of the bytes in a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    /// Least significant first.
    Little,
    /// Most significant first.
    Big,
}

impl ByteOrder {
    pub(crate) const fn is_big(self) -> bool {
        matches!(self, Self::Big)
    }

    pub(crate) const fn is_native(self) -> bool {
        self.is_big() == cfg!(target_endian = "big")
    }
}

/// How a length, a tag or a `usize` is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntLayout {
    pub(crate) bits: u32,
    pub(crate) is_varint: bool,
    pub(crate) is_signed: bool,
}

impl IntLayout {
    /// An integer of 8, 16, 32 or 64 bits in the format's byte order.
    ///
    /// # Panics
    ///
    /// On any other width, which in a constant is a compile error.
    pub const fn fixed(bits: u32) -> Self {
        assert!(matches!(bits, 8 | 16 | 32 | 64), "an integer has 8, 16, 32 or 64 bits");
        Self { bits, is_varint: false, is_signed: false }
    }

    /// A varint whose value has at most 8, 16, 32 or 64 bits.
    ///
    /// # Panics
    ///
    /// On any other width, which in a constant is a compile error.
    pub const fn varint(bits: u32) -> Self {
        Self { is_varint: true, ..Self::fixed(bits) }
    }

    /// All of the layout's bits set.
    pub(crate) const fn mask(self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }

    /// The low bits of `value` as a signed number.
    #[inline(always)]
    pub(crate) const fn sign_extend(self, value: u64) -> u64 {
        let unused = 64 - self.bits;
        ((value << unused).cast_signed() >> unused).cast_unsigned()
    }
}

/// Where the tag of an enum's variant comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TagSource {
    /// Its place in the enum, from 0.
    Position,
    /// Its discriminant.
    Discriminant,
}

/// How a `char` is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CharLayout {
    /// As its code point in a `u32`.
    U32,
    /// As its one to four UTF-8 bytes.
    Utf8,
    /// As a string of one character.
    Text,
}
