//! Runs the snippets of the manual's pages on schemas.
