//! Generated code in a crate that has renamed `codec`, has no `std` and allows no `unsafe`.

#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings)]

include!(concat!(env!("OUT_DIR"), "/peer.rs"));
