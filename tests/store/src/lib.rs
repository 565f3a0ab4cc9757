//! What the tests share with the `store-writer` program, and the snippets of the manual's page.

pub mod ledger;
pub mod sample;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/store.md")]
struct Manual;
