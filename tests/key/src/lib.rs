//! Runs the snippets of the manual's page on keys.
