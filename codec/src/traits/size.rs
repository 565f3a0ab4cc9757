use crate::format::{Compact, Format};

/// A type whose encodings in format `F` have a largest size.
///
/// ```
/// use codec::{Codec, Encode, MaxSize, format::Postcard};
///
/// #[derive(Encode, MaxSize)]
/// struct Reading<'a> {
///     value: u16,
///     #[codec(max_len = 8)]
///     unit: &'a str,
/// }
///
/// let mut buffer = [0; <Reading as MaxSize<Postcard>>::MAX_SIZE];
/// let longest = Reading { value: u16::MAX, unit: "furlongs" };
/// assert_eq!(Codec::<Postcard>::new().encode_to_slice(&longest, &mut buffer)?, 12);
/// assert_eq!(buffer.len(), 12);
/// # Ok::<(), codec::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no maximum size",
    label = "this type does not implement `MaxSize`",
    note = "bound the field with `#[codec(max_len = ...)]` or `#[codec(max_bytes = ...)]`, or add `#[derive(MaxSize)]` to its type"
)]
pub trait MaxSize<F: Format = Compact> {
    /// No value encodes to more bytes than this.
    const MAX_SIZE: usize;

    /// Whether this is `u8`, whose sequences are packed even where a lone one is widened.
    #[doc(hidden)]
    const IS_BYTE: bool = false;
}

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
