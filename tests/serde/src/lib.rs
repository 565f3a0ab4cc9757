//! Runs the snippets of the manual's pages on serde and on moving from other libraries.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/serde.md")]
struct Serde;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/migration.md")]
struct Migration;
