//! What text and lists are without their count, for layouts that keep it elsewhere.

/// What a type has after its count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    /// It has no count that could be left out, so its content is all of it.
    Whole,
    Bytes,
    Elements,
}

/// How a reader will know where the content of text or a list ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum End {
    Count,
    Size,
    Terminator(u8),
}

/// Where the content of text or a list ends.
#[derive(Clone, Copy)]
pub enum Extent {
    /// After this many elements.
    Count(usize),
    /// After this many bytes.
    Size(usize),
    /// At this byte, which is read too. Only [`Content::Bytes`] can end so.
    Until(u8),
}

impl Content {
    pub(crate) const fn has_count(self) -> bool {
        !matches!(self, Self::Whole)
    }

    /// Refuses, when a program is built, a type that has no count to leave out.
    pub(crate) const fn require_count(self) {
        let has_count = if self.has_count() { Some(()) } else { None };
        has_count.expect("`count` and `len_type` need text or a list, and no adapter of the whole");
    }

    pub(crate) const fn require_bytes(self) {
        let is_bytes = if matches!(self, Self::Bytes) { Some(()) } else { None };
        is_bytes.expect("`terminator` needs text or bytes, and no adapter of the whole");
    }
}

/// The hidden items of `Encode` and of `EncodeWith`, for values of type `$value`.
macro_rules! content_items {
    ($value:ty) => {
        #[doc(hidden)]
        const RAW: $crate::raw::Raw<$value, $crate::raw::Out> = $crate::raw::Raw::NO;

        /// It is fixed only for built-in and derived types, which keep to it.
        #[doc(hidden)]
        const OUTPUT_SIZE: $crate::Size = $crate::Size::UNKNOWN;

        /// `encode` with its error parked. Derived types have their code here.
        #[doc(hidden)]
        #[inline(always)]
        fn encode_parked<W: Writer>(
            value: &$value,
            writer: &mut W,
        ) -> Result<(), $crate::io::Failure> {
            $crate::io::park(Self::encode(value, writer), writer.scope())
        }

        /// Writes the field `name` of a derived type. A build for size has this once for a type.
        #[doc(hidden)]
        #[cfg_attr(for_speed, inline(always))]
        fn encode_as_field<W: Writer>(
            value: &$value,
            writer: &mut W,
            name: &'static str,
        ) -> Result<(), $crate::io::Failure> {
            match Self::encode_parked(value, writer) {
                Ok(()) => Ok(()),
                Err(failure) => Err($crate::io::failed_in(name, failure, writer.scope())),
            }
        }

        #[doc(hidden)]
        const CONTENT: $crate::traits::Content = $crate::traits::Content::Whole;

        /// Writes no count and no padding. It refuses content whose end a reader would mistake.
        #[doc(hidden)]
        #[inline]
        fn encode_content<W: Writer>(
            value: &$value,
            _: $crate::traits::End,
            writer: &mut W,
        ) -> Result<()> {
            Self::encode(value, writer)
        }
    };
}
pub(crate) use content_items;
