//! The device on `codec`.

#![no_std]
#![no_main]

macro_rules! wire_types {
    ($($item:item)*) => { $(#[derive(codec::Encode, codec::Decode)] $item)* };
}

mod commands;
mod device;

const WIRE: codec::Codec<codec::format::Postcard> = codec::Codec::new();

fn echo(frame: &[u8], reply: &mut [u8]) -> Option<usize> {
    let command: commands::Command = WIRE.decode(frame).ok()?;
    WIRE.encode_to_slice(core::hint::black_box(&command), reply).ok()
}
