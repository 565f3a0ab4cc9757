//! What the tests share with the `store-writer` program, and the snippets of the manual's pages.

pub mod archive;
pub mod bank;
pub mod ledger;
pub mod sample;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/store.md")]
struct Manual;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/store-operations.md")]
struct Operations;
