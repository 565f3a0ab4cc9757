//! Schemas: what they describe, the JSON of values, and which changes they call compatible.

#![allow(dead_code, reason = "many types are only described")]

mod bad_input;
mod changes;
mod committed;
mod derived;
mod golden;
mod json;
mod random_changes;
mod shipped;

#[global_allocator]
static ALLOCATOR: test_support::CountingAllocator = test_support::CountingAllocator;
