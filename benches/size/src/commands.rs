//! The dozen commands of a small device. Each program's `wire_types!` adds its derives.

wire_types! {
    pub enum Command<'a> {
        Ping(Ping),
        SetLed(SetLed),
        Move(Move),
        Configure(Configure),
        Read(Read),
        Write(#[serde(borrow)] Write<'a>),
        Rename(Rename<'a>),
        SetClock(SetClock),
        Calibrate(Calibrate),
        Subscribe(Subscribe),
        Pair(Pair),
        Reboot(Reboot),
    }

    pub struct Ping {
        nonce: u32,
    }

    pub struct SetLed {
        index: u8,
        color: [u8; 3],
        blink: Option<u16>,
    }

    pub struct Move {
        axis: Axis,
        steps: i32,
        speed: u16,
        is_relative: bool,
    }

    pub enum Axis {
        X,
        Y,
        Z,
    }

    pub struct Configure {
        baud: u32,
        parity: Parity,
        retries: u8,
        timeout: Option<u16>,
    }

    pub enum Parity {
        None,
        Even,
        Odd,
    }

    pub struct Read {
        address: u32,
        len: u16,
    }

    pub struct Write<'a> {
        address: u32,
        data: &'a [u8],
        verify: bool,
    }

    pub struct Rename<'a> {
        name: &'a str,
    }

    pub struct SetClock {
        seconds: u64,
        zone: i16,
    }

    pub struct Calibrate {
        axis: Axis,
        gain: f32,
        offset: f32,
    }

    pub struct Subscribe {
        sensor: u8,
        period: u32,
        threshold: Option<i16>,
    }

    pub struct Pair {
        peer: [u8; 6],
        pin: u32,
    }

    pub struct Reboot {
        delay: u16,
        to_loader: bool,
    }
}
