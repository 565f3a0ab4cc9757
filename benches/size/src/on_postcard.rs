//! The device on postcard.

#![no_std]
#![no_main]

macro_rules! wire_types {
    ($($item:item)*) => { $(#[derive(serde::Serialize, serde::Deserialize)] $item)* };
}

mod commands;
mod device;

fn echo(frame: &[u8], reply: &mut [u8]) -> Option<usize> {
    let command: commands::Command = postcard::from_bytes(frame).ok()?;
    postcard::to_slice(core::hint::black_box(&command), reply).ok().map(|bytes| bytes.len())
}
