//! Game saves: nested structs, options, enums and lists of short strings.

use harness::Rng;

use crate::{list, pick, sometimes};

shared_types! {
    #[derive(Copy)]
    pub enum Mode {
        Survival,
        Creative,
        Adventure,
        Spectator,
    }

    pub struct Item {
        pub slot: u8,
        pub count: i8,
        pub id: String,
    }

    pub struct Abilities {
        pub walk_speed: f32,
        pub fly_speed: f32,
        pub can_fly: bool,
        pub can_build: bool,
        pub is_invulnerable: bool,
    }

    pub struct Creature {
        pub kind: String,
        pub position: [f64; 3],
        pub velocity: [f64; 3],
        pub heading: [f32; 2],
        pub health: u16,
        pub is_on_ground: bool,
        pub uuid: [u32; 4],
        pub name: Option<String>,
    }

    pub struct Save {
        pub mode: Mode,
        pub score: i64,
        pub world: String,
        pub held: Item,
        pub spawn: Option<[i64; 3]>,
        pub food: u32,
        pub experience: f32,
        pub inventory: Vec<Item>,
        pub chest: Vec<Item>,
        pub abilities: Abilities,
        pub mount: Option<Creature>,
        pub pet: Option<Creature>,
        pub quests: Vec<Quest>,
        pub recipes: Vec<String>,
        pub has_finished: bool,
    }
}

// bincode's derive cannot bind a variant's fields from inside `shared_types!`.
#[derive(
    Clone,
    Debug,
    PartialEq,
    codec::Encode,
    codec::Decode,
    serde::Serialize,
    serde::Deserialize,
    bincode2::Encode,
    bincode2::Decode,
    bitcode::Encode,
    bitcode::Decode,
    borsh::BorshSerialize,
    borsh::BorshDeserialize,
    speedy::Writable,
    speedy::Readable,
    rkyv::Archive,
    rkyv::Serialize,
    rkyv::Deserialize,
    wincode::SchemaWrite,
    wincode::SchemaRead,
)]
#[bincode(crate = "bincode2")]
pub enum Quest {
    Open,
    Active { step: u16, giver: String },
    Done(u64),
}

const THINGS: [&str; 14] = [
    "axe",
    "bread",
    "torch",
    "rope",
    "iron_ingot",
    "oak_plank",
    "compass",
    "lantern",
    "healing_potion",
    "map",
    "enchanted_longbow",
    "wool",
    "copper_wire",
    "reinforced_steel_door",
];
const NAMES: [&str; 8] =
    ["Rex", "Pip", "Shadow", "Biscuit", "Old Tom", "Mirabel", "Captain Whiskers", "Juniper"];

fn item(rng: &mut Rng) -> Item {
    Item { slot: rng.u8(..40), count: rng.i8(1..=64), id: pick(rng, &THINGS) }
}

fn creature(rng: &mut Rng) -> Creature {
    Creature {
        kind: pick(rng, &["horse", "wolf", "parrot", "llama", "snow_fox"]),
        position: [(); 3].map(|()| rng.f64() * 1e4),
        velocity: [(); 3].map(|()| rng.f64()),
        heading: [rng.f32(), rng.f32()],
        health: rng.u16(..400),
        is_on_ground: rng.bool(),
        uuid: [(); 4].map(|()| rng.u32(..)),
        name: sometimes(rng, 0.5, |rng| pick(rng, &NAMES)),
    }
}

fn quest(rng: &mut Rng) -> Quest {
    match rng.u8(..3) {
        0 => Quest::Open,
        1 => Quest::Active { step: rng.u16(..12), giver: pick(rng, &NAMES) },
        _ => Quest::Done(rng.u64(1_600_000_000..1_800_000_000)),
    }
}

pub fn generate(count: usize) -> Vec<Save> {
    let rng = &mut harness::rng();
    let save = |_| Save {
        mode: [Mode::Survival, Mode::Creative, Mode::Adventure, Mode::Spectator][rng.usize(..4)],
        score: rng.i64(-1_000..1_000_000),
        world: pick(rng, &["surface", "caverns", "sky_islands"]),
        held: item(rng),
        spawn: sometimes(rng, 0.5, |rng| [(); 3].map(|()| rng.i64(-30_000..30_000))),
        food: rng.u32(..20),
        experience: rng.f32(),
        inventory: list(rng, 0..=36, item),
        chest: list(rng, 0..=27, item),
        abilities: Abilities {
            walk_speed: rng.f32(),
            fly_speed: rng.f32(),
            can_fly: rng.bool(),
            can_build: rng.bool(),
            is_invulnerable: rng.bool(),
        },
        mount: sometimes(rng, 0.4, creature),
        pet: sometimes(rng, 0.6, creature),
        quests: list(rng, 0..=8, quest),
        recipes: list(rng, 0..=40, |rng| pick(rng, &THINGS)),
        has_finished: rng.bool(),
    };
    (0..count).map(save).collect()
}
