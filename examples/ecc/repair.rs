//! Damages a protected record, first a little and then too much.

use codec::format::Compact;
use codec::{Codec, Decode, Encode, ecc};

#[derive(Encode, Decode, Debug, PartialEq)]
#[codec(ecc)]
struct Calibration {
    sensor: String,
    gains: [f32; 3],
}

fn main() -> codec::Result<()> {
    let codec = Codec::<Compact>::new();
    let calibration = Calibration { sensor: "north mast".into(), gains: [1.5, 0.75, 2.0] };
    let written = codec.encode(&calibration)?;

    // One bit of the length, and two of the text.
    let mut stored = written.clone();
    for (byte, bit) in [(0, 0x20), (9, 0x20), (10, 0x01)] {
        stored[byte] ^= bit;
    }
    println!("The stored text reads {:?}", String::from_utf8_lossy(&stored[9..19]));
    let (read, repairs) = codec.decode_with_repairs::<Calibration>(&stored)?;
    println!("Decoded with {} bits repaired: {read:?}", repairs.bits);

    ecc::scrub(&mut stored)?;
    println!("After scrubbing, the bytes are as written: {}", stored == written);

    stored[12] ^= 0b0111;
    if let Err(error) = codec.decode::<Calibration>(&stored) {
        println!("Three flips in one byte: {error}");
    }
    Ok(())
}
