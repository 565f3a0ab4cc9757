//! Runs the snippets of the manual's page on layouts.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/layouts.md")]
struct Layouts;
