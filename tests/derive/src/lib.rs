//! Runs the snippets of the manual's pages on moving from another library.
