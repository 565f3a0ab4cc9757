//! Runs the snippets of the manual's page on serde.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/serde.md")]
struct Serde;
