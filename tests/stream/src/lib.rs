//! Runs the snippets of the manual's page on streams.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/streams.md")]
struct Streams;
