//! Messages as programs send them, one at a time.

use harness::Rng;

macro_rules! shared_types {
    ($($item:item)*) => {$(
        #[derive(Debug, PartialEq, codec::Encode, codec::Decode)]
        #[derive(serde::Serialize, serde::Deserialize, wincode::SchemaWrite, wincode::SchemaRead)]
        $item
    )*};
}

shared_types! {
    /// 42 bytes of mixed fields, which lie in another order in memory.
    pub struct Quote {
        venue: u16,
        symbol: [u8; 8],
        time: u64,
        price: f64,
        quantity: u32,
        is_bid: bool,
        flags: u8,
        sequence: u64,
        level: i16,
    }

    /// 48 bytes of numbers, which are their own encoding.
    pub struct Pose {
        time: u64,
        position: Vector,
        velocity: Vector,
        spin: Vector,
        mass: f32,
    }

    pub struct Vector {
        x: f32,
        y: f32,
        z: f32,
    }

    /// 20 to 200 bytes.
    pub enum Event {
        Joined { user: u64, name: String },
        Said { user: u64, room: u32, text: String, reply_to: Option<u64> },
        Renamed { room: u32, from: String, to: String },
        Left { user: u64, time: u64 },
    }

    /// 70 to 350 bytes.
    pub struct Order {
        id: u64,
        customer: Customer,
        lines: Vec<Line>,
        status: Status,
    }

    pub struct Customer {
        id: u32,
        name: String,
        email: Option<String>,
    }

    pub struct Line {
        item: String,
        quantity: u16,
        cents: u64,
    }

    pub enum Status {
        Open,
        Paid,
        Sent,
    }
}

/// One text in ten has a letter beyond ASCII.
fn text(rng: &mut Rng, least: usize, most: usize) -> String {
    let mut text: String = (0..rng.usize(least..=most)).map(|_| rng.lowercase()).collect();
    if rng.u8(..10) == 0 {
        text.insert(rng.usize(..text.len()), 'é');
    }
    text
}

pub fn quote(rng: &mut Rng) -> Quote {
    Quote {
        venue: rng.u16(..),
        symbol: rng.u64(..).to_le_bytes(),
        time: rng.u64(..),
        price: rng.f64(),
        quantity: rng.u32(..),
        is_bid: rng.bool(),
        flags: rng.u8(..),
        sequence: rng.u64(..),
        level: rng.i16(..),
    }
}

pub fn pose(rng: &mut Rng) -> Pose {
    let vector = |rng: &mut Rng| Vector { x: rng.f32(), y: rng.f32(), z: rng.f32() };
    Pose {
        time: rng.u64(..),
        position: vector(rng),
        velocity: vector(rng),
        spin: vector(rng),
        mass: rng.f32(),
    }
}

pub fn event(rng: &mut Rng) -> Event {
    let (user, room) = (rng.u64(..), rng.u32(..));
    match rng.u8(..8) {
        0 => Event::Left { user, time: rng.u64(..) },
        1 => Event::Renamed { room, from: text(rng, 4, 30), to: text(rng, 4, 30) },
        2 | 3 => Event::Joined { user, name: text(rng, 3, 24) },
        _ => {
            let reply_to = rng.bool().then(|| rng.u64(..));
            Event::Said { user, room, text: text(rng, 2, 165), reply_to }
        }
    }
}

pub fn order(rng: &mut Rng) -> Order {
    let line = |rng: &mut Rng| Line {
        item: text(rng, 6, 20),
        quantity: rng.u16(1..10),
        cents: rng.u64(..100_000),
    };
    Order {
        id: rng.u64(..),
        customer: Customer {
            id: rng.u32(..),
            name: text(rng, 6, 24),
            email: rng.bool().then(|| text(rng, 12, 32)),
        },
        lines: (0..rng.usize(1..=6)).map(|_| line(rng)).collect(),
        status: match rng.u8(..3) {
            0 => Status::Open,
            1 => Status::Paid,
            _ => Status::Sent,
        },
    }
}
