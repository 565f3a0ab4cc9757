//! Explains a capture, a sound file or a Bitcoin block, which it tells apart by their first bytes.
//!
//! `cargo run --example layouts -- FILE`

use std::io::Write;
use std::process::ExitCode;

use codec::Codec;
use codec::format::{BigEndian, Compact};
use layout_examples::bitcoin::{BITCOIN, Block};
use layout_examples::{pcap, pcapng, wav};

fn main() -> std::io::Result<ExitCode> {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: layouts FILE, which is pcap, pcapng, WAV or a raw Bitcoin block");
        return Ok(ExitCode::from(2));
    };
    let bytes = std::fs::read(path)?;
    let (little, big) = (<Codec>::new(), Codec::<BigEndian<Compact>>::new());
    let explanation = match bytes[..] {
        [0xd4, 0xc3, ..] => little.explain::<pcap::Capture>(&bytes),
        [0xa1, 0xb2, ..] => big.explain::<pcap::Capture>(&bytes),
        [0x0a, 0x0d, ..] if pcapng::is_big_endian(&bytes) => big.explain::<pcapng::Capture>(&bytes),
        [0x0a, 0x0d, ..] => little.explain::<pcapng::Capture>(&bytes),
        [b'R', b'I', ..] => little.explain::<wav::Wav>(&bytes),
        _ => BITCOIN.explain::<Block<&[u8]>>(&bytes),
    };
    write!(std::io::stdout(), "{explanation}")?;
    Ok(if explanation.error().is_some() { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
