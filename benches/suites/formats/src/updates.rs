//! Updates from a game server: many small lists and options.

use harness::Rng;

use crate::{list, sometimes};

shared_types! {
    #[derive(Copy)]
    pub enum Vessel {
        Raft,
        Trawler,
        Frigate,
        Submarine,
        Carrier,
        Buoy,
    }

    pub struct Motion {
        pub position: [f32; 2],
        pub heading: u16,
        pub speed: i16,
        pub altitude: i8,
    }

    pub struct Contact {
        pub id: u32,
        pub damage: u8,
        pub vessel: Option<Vessel>,
        pub player: Option<u16>,
        pub motion: Motion,
        pub target_heading: Option<u16>,
        pub reloads: Vec<bool>,
        pub turrets: Vec<u16>,
    }

    pub struct Terrain {
        pub chunk: [i8; 2],
        pub heights: Vec<u8>,
    }

    pub struct Update {
        pub tick: u32,
        pub contacts: Vec<Contact>,
        pub score: u32,
        pub radius: f32,
        pub terrain: Vec<Terrain>,
    }
}

const VESSELS: [Vessel; 6] = [
    Vessel::Raft,
    Vessel::Trawler,
    Vessel::Frigate,
    Vessel::Submarine,
    Vessel::Carrier,
    Vessel::Buoy,
];

fn contact(rng: &mut Rng) -> Contact {
    let is_armed = rng.f32() < 0.4;
    Contact {
        id: rng.u32(..1 << 20),
        damage: rng.u8(..),
        vessel: sometimes(rng, 0.8, |rng| VESSELS[rng.usize(..VESSELS.len())]),
        player: sometimes(rng, 0.5, |rng| rng.u16(..500)),
        motion: Motion {
            position: [rng.f32() * 4e3, rng.f32() * 4e3],
            heading: rng.u16(..),
            speed: rng.i16(-200..900),
            altitude: rng.i8(-20..20),
        },
        target_heading: sometimes(rng, 0.3, |rng| rng.u16(..)),
        reloads: list(rng, 0..=if is_armed { 12 } else { 0 }, Rng::bool),
        turrets: list(rng, 0..=if is_armed { 4 } else { 0 }, |rng| rng.u16(..)),
    }
}

pub fn generate(count: usize) -> Vec<Update> {
    let rng = &mut harness::rng();
    let terrain = |rng: &mut Rng| Terrain {
        chunk: [rng.i8(..), rng.i8(..)],
        heights: list(rng, 4..=64, |rng| rng.u8(..)),
    };
    let update = |tick| Update {
        tick: tick as u32,
        contacts: list(rng, 5..=50, contact),
        score: rng.u32(..5_000),
        radius: rng.f32() * 1e3,
        terrain: list(rng, 0..=3, terrain),
    };
    (0..count).map(update).collect()
}
