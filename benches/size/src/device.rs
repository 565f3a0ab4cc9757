//! What both programs share: it takes a command of each type and sends it back.

use core::hint::black_box;

/// The commands as postcard writes them.
const FRAMES: [&[u8]; 12] = [
    b"\x00\xac\x02",
    b"\x01\x02\xff\x80\x00\x01\xf4\x03",
    b"\x02\x01\x9f\x1f\x64\x01",
    b"\x03\x80\x4b\x02\x03\x00",
    b"\x04\x80\x20\x10",
    b"\x05\x80\x20\x02\xbe\xef\x01",
    b"\x06\x04oven",
    b"\x07\x80\xe2\xcf\xaa\x06\x77",
    b"\x08\x02\x00\x00\x80\x3f\x00\x00\x00\xbf",
    b"\x09\x04\xe8\x07\x01\x09",
    b"\x0a\x01\x02\x03\x04\x05\x06\xd2\x09",
    b"\x0b\x0a\x00",
];

/// Gives the number of commands that did not come back as they were sent.
#[unsafe(no_mangle)]
extern "C" fn main() -> core::ffi::c_int {
    let is_echoed = |frame: &[u8]| {
        let mut reply = [0; 64];
        crate::echo(black_box(frame), black_box(&mut reply)).and_then(|len| reply.get(..len))
            == Some(frame)
    };
    black_box(&FRAMES).iter().filter(|frame| !is_echoed(frame)).count() as _
}

#[cfg(not(target_os = "none"))]
#[link(name = "c")]
unsafe extern "C" {}

/// Where the linker starts on a microcontroller.
#[cfg(target_os = "none")]
#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    black_box(main());
    halt()
}

fn halt() -> ! {
    loop {
        core::hint::spin_loop();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    halt()
}

/// The host's prebuilt `core` refers to this, though nothing here unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}
