//! Runs the snippets of the manual's page on keys.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/keys.md")]
struct Keys;
