//! Runs the snippets of the manual's page on damage.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/ecc.md")]
struct Ecc;
