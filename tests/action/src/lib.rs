//! Runs the snippets of the manual's page on actions.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/actions.md")]
struct Actions;
