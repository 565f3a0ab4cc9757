//! A program with no `std`, no allocator and its own panic handler. It links only if `codec` needs
//! neither. On a host, the C library starts it and supplies `memcpy`.

#![no_std]
#![no_main]

use codec::format::Postcard;
use codec::frame::{CobsAccumulator, Crc, WithCrc, max_cobs_len};
use codec::{Codec, Decode, Encode, ErrorKind, MaxSize};

#[derive(Encode, Decode, MaxSize, PartialEq)]
struct Reading<'a> {
    #[codec(max_len = 8)]
    sensor: &'a str,
    value: Option<i16>,
}

#[derive(Encode, Decode, MaxSize, PartialEq)]
#[codec(ecc)]
struct Calibration([u16; 700]);

#[derive(Encode, Decode, MaxSize, PartialEq)]
#[codec(magic = b"\x7e")]
struct Command<'a> {
    #[codec(bits = 3)]
    channel: u8,
    #[codec(bits = 5)]
    len: u8,
    #[codec(count = len, max_len = 31)]
    payload: &'a [u8],
}

#[derive(Encode, Decode, PartialEq)]
enum Report<'a> {
    Idle,
    Last(u8, Option<Reading<'a>>),
}

struct Sum;

impl Crc for Sum {
    type Value = u8;

    fn of(bytes: &[u8]) -> u8 {
        bytes.iter().fold(0, |sum, byte| sum.wrapping_add(*byte))
    }
}

const WIRE: Codec<Postcard> = Codec::new();

#[unsafe(no_mangle)]
extern "C" fn main() -> core::ffi::c_int {
    let reading = Reading { sensor: "oven", value: Some(-2) };
    let mut buffer = [0; <Reading as MaxSize<Postcard>>::MAX_SIZE];
    let len = WIRE.encode_to_slice(&reading, &mut buffer).unwrap();
    assert!(buffer[..len] == *b"\x04oven\x01\x03");
    assert!(WIRE.decode(&buffer[..len]) == Ok(reading));

    let error = WIRE.decode::<Reading>(&buffer[..len - 1]).err().unwrap();
    assert!(error.kind() == ErrorKind::UnexpectedEnd && error.path() == "Reading.value");

    // Without an allocator, an error is parked on its way out through derived types.
    let error = WIRE.decode::<Report>(b"\x01\x07\x01\x00\x02").err().unwrap();
    assert!(error.kind() == ErrorKind::InvalidTag && error.offset() == 4);
    assert!(error.path() == "Report::Last.1.value");
    assert!(WIRE.decode::<Report>(&[2]).is_err_and(|error| error.path() == "Report"));
    let long = Report::Last(7, Some(Reading { sensor: "far too long", value: None }));
    let error = WIRE.encode_to_slice(&long, &mut [0; 32]).unwrap_err();
    assert!(error.path() == "Report::Last.1.sensor" && error.clone() == error);
    assert!(WIRE.encode_to_slice(&Report::Idle, &mut []).unwrap_err().needed() == Some(1));

    let (command, mut line) = (Command { channel: 5, len: 2, payload: b"on" }, [0; 4]);
    assert!(WIRE.encode_to_slice(&command, &mut line) == Ok(4) && line == *b"\x7e\xa2on");
    assert!(WIRE.decode(&line) == Ok(command));

    let (checked, mut frame) = (WithCrc::<_, Sum>::new([3u8, 0, 4]), [0; max_cobs_len(4)]);
    assert!(WIRE.encode_cobs(&checked, &mut frame) == Ok(6) && frame == [2, 3, 3, 4, 7, 0]);
    let mut frames = CobsAccumulator::<4>::new();
    assert!(WIRE.decode(frames.feed(&mut &frame[..]).unwrap().unwrap()) == Ok(checked));
    assert!(WIRE.decode_cobs(&mut frame) == Ok(checked));

    let mut flash = [0; <Calibration as MaxSize<Postcard>>::MAX_SIZE];
    let len = WIRE.encode_to_slice(&Calibration([300; 700]), &mut flash).unwrap();
    flash[100] ^= 4;
    assert!(WIRE.decode(&flash[..len]) == Ok(Calibration([300; 700])));
    0
}

#[cfg(not(target_os = "none"))]
#[link(name = "c")]
unsafe extern "C" {
    safe fn abort() -> !;
}

#[cfg(target_os = "none")]
fn abort() -> ! {
    loop {
        core::hint::spin_loop();
    }
}

/// Where the linker starts, so that it keeps `main` and must find all that it calls.
#[cfg(target_os = "none")]
#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    main();
    abort()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    abort()
}

/// The host's prebuilt `core` refers to this, though nothing here unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}
