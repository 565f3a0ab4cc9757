//! Bytes as words of repeated letters, the text of the `seqc` crate.
//!
//! The payload is cut into groups of six bits. Each becomes a word in the next of the dialect's
//! [`Pattern`]s, in which the bits say how often each letter stands.
//!
//! ```
//! use codec::dialect::{Dialect, Pattern};
//!
//! const BINARY: Dialect = Dialect::literal(&[Pattern::literal("01")]);
//!
//! let mut text = [0; BINARY.encoded_len(&[0xb4])];
//! BINARY.encode_to_slice(&[0xb4], &mut text)?;
//! assert_eq!(&text, b"001111 011111 ");
//! assert_eq!(BINARY.decode("001111\n011111")?, [0xb4]);
//! # Ok::<(), codec::Error>(())
//! ```

mod adapter;
mod decode;
mod encode;
mod pattern;

pub use adapter::{InDialect, NamedDialect};
pub use pattern::{InvalidDialect, Pattern};

/// Patterns that words take in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect<'a> {
    patterns: &'a [Pattern],
}

impl<'a> Dialect<'a> {
    /// A dialect of one pattern or more.
    pub const fn new(patterns: &'a [Pattern]) -> Result<Self, InvalidDialect> {
        if patterns.is_empty() { Err(InvalidDialect::NoPatterns) } else { Ok(Self { patterns }) }
    }

    /// [`new`](Self::new) for a constant.
    ///
    /// # Panics
    ///
    /// If there is no pattern, which in a constant is a compile error.
    pub const fn literal(patterns: &'a [Pattern]) -> Self {
        match Self::new(patterns) {
            Ok(dialect) => dialect,
            Err(error) => panic!("{}", error.as_str()),
        }
    }

    /// The patterns, in their order.
    pub const fn patterns(&self) -> &'a [Pattern] {
        self.patterns
    }

    /// The pattern at `turn`, which it moves on to the next.
    #[inline]
    const fn next(&self, turn: &mut usize) -> &'a Pattern {
        let pattern = &self.patterns[*turn];
        *turn = if *turn + 1 == self.patterns.len() { 0 } else { *turn + 1 };
        pattern
    }
}
