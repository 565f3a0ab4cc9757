//! Runs the snippets of the manual's pages on schemas and on changing a type.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/evolution.md")]
struct Evolution;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/schemas.md")]
struct Schemas;
