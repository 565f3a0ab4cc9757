//! The limit on nesting.

use crate::error::{Fault, Result};
use crate::source::Span;

/// How deep anything may nest: includes, macro arguments, parentheses and anonymous types.
const MAX_DEPTH: usize = 64;

/// The depth below `depth`.
pub fn deeper(depth: usize, what: &str, span: Span) -> Result<usize> {
    match depth < MAX_DEPTH {
        true => Ok(depth + 1),
        false => Err(Fault::new(span, format!("{what} nest deeper than the limit of {MAX_DEPTH}"))),
    }
}
