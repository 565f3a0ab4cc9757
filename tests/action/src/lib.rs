//! Runs the snippets of the manual's pages on actions and typed requests.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/actions.md")]
struct Actions;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/requests.md")]
struct Requests;
