//! Runs the snippets of the manual's pages on moving from another library.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/migration.md")]
struct Migration;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/by-hand.md")]
struct ByHand;
