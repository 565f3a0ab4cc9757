//! Layouts that others defined, by attributes alone. All borrow from their input.

#![allow(missing_docs, reason = "the fields have the names that their specifications give them")]

pub mod bitcoin;
pub mod packets;
pub mod pcap;
pub mod pcapng;
pub mod wav;
