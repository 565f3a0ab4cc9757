//! `(u32, String, u64)` keys against storekey, memcomparable and foundationdb-tuple.
//!
//! Run it with `cargo bench -p keys` in `benches/`.

use std::borrow::Cow;
use std::hint::black_box;

use codec::key;
use harness::{Race, Rng, Times, at_least, at_most, row, table, targets};
use serde::Serialize;

type Row = (u32, String, u64);
type Borrowed<'a> = (u32, Cow<'a, str>, u64);

const COUNT: usize = 10_000;
const PEERS: [&str; 3] = ["storekey", "memcomparable", "foundationdb-tuple"];

const ASCII: &str = "abcdefghijklmnopqrstuvwxyz0123456789-/.";
const ACCENTED: &str = "abcdefghijklmnopqrstuvwxyzäéñøжш語";

/// Tenants, names of `lens` letters and timestamps in microseconds.
fn rows(rng: &mut Rng, letters: &str, lens: std::ops::RangeInclusive<usize>) -> Vec<Row> {
    let letters = Vec::from_iter(letters.chars());
    let row = |_| {
        let name =
            (0..rng.usize(lens.clone())).map(|_| letters[rng.usize(..letters.len())]).collect();
        (rng.u32(..100_000), name, 1_700_000_000_000_000 + rng.u64(..1 << 44))
    };
    (0..COUNT).map(row).collect()
}

/// The keys of all rows, as each library writes them.
struct Keys([Vec<Vec<u8>>; 4]);

impl Keys {
    fn new(rows: &[Row]) -> Self {
        let encoders: [fn(&Row) -> Vec<u8>; 4] = [
            |row| key::encode(row).unwrap(),
            |row| storekey::encode_vec(row).unwrap(),
            |row| memcomparable::to_vec(row).unwrap(),
            foundationdb_tuple::pack,
        ];
        // Exact copies, so that no library's keys lie further apart in memory than they must.
        Self(
            encoders.map(|encode| rows.iter().map(|row| encode(row).as_slice().to_vec()).collect()),
        )
    }

    fn bytes(&self) -> [f64; 4] {
        self.0.each_ref().map(|keys| keys.iter().map(Vec::len).sum::<usize>() as f64 / COUNT as f64)
    }
}

/// Encodes each key into one buffer, as before a call to a store.
fn encoding(rows: &[Row], encode: impl Fn(&Row, &mut Vec<u8>)) -> impl FnMut() {
    let mut buffer = Vec::with_capacity(1024);
    move || {
        for row in rows {
            buffer.clear();
            encode(row, &mut buffer);
            black_box(&buffer);
        }
    }
}

fn race_encode(rows: &[Row]) -> Times {
    let memcomparable = |row: &Row, buffer: &mut Vec<u8>| {
        row.serialize(&mut memcomparable::Serializer::new(buffer)).unwrap();
    };
    Race::new()
        .add("codec", encoding(rows, |row, buffer| key::append(row, buffer).unwrap()))
        .add("storekey", encoding(rows, |row, buffer| storekey::encode(buffer, row).unwrap()))
        .add("memcomparable", encoding(rows, memcomparable))
        .add(
            "foundationdb-tuple",
            encoding(rows, |row, buffer| _ = foundationdb_tuple::pack_into(row, buffer)),
        )
        .run()
}

/// Decodes each key and drops it, as in a scan.
fn decoding<'a, T>(keys: &'a [Vec<u8>], decode: impl Fn(&'a [u8]) -> T) -> impl FnMut() {
    move || keys.iter().for_each(|key| _ = black_box(&decode(key)))
}

fn race_decode(Keys([ours, storekey, memcomparable, tuple]): &Keys) -> Times {
    let own = |(tenant, name, time): Borrowed| (tenant, name.into_owned(), time);
    Race::new()
        .add("codec", decoding(ours, |key| key::decode::<Row>(key).unwrap()))
        .add("storekey", decoding(storekey, |key| storekey::decode_borrow::<Row>(key).unwrap()))
        .add("storekey", decoding(storekey, |key| own(storekey::decode_borrow(key).unwrap())))
        .add(
            "memcomparable",
            decoding(memcomparable, |key| memcomparable::from_slice::<Row>(key).unwrap()),
        )
        .add(
            "foundationdb-tuple",
            decoding(tuple, |key| foundationdb_tuple::unpack::<Row>(key).unwrap()),
        )
        .run()
}

/// memcomparable cannot borrow.
fn race_borrow(Keys([ours, storekey, _, tuple]): &Keys) -> Times {
    Race::new()
        .add("codec", decoding(ours, |key| key::decode::<Borrowed>(key).unwrap()))
        .add(
            "storekey",
            decoding(storekey, |key| storekey::decode_borrow::<Borrowed>(key).unwrap()),
        )
        .add(
            "foundationdb-tuple",
            decoding(tuple, |key| foundationdb_tuple::unpack::<Borrowed>(key).unwrap()),
        )
        .run()
}

fn main() {
    let rng = &mut harness::rng();
    let data = [
        ("names of 4 to 24 letters", rows(rng, ASCII, 4..=24)),
        ("ids of 36 letters", rows(rng, ASCII, 36..=36)),
        ("paths of 40 to 200 letters", rows(rng, ASCII, 40..=200)),
        ("names beyond ASCII", rows(rng, ACCENTED, 4..=24)),
    ];
    let (mut speeds, mut sizes) = (Vec::new(), Vec::new());
    table(
        "Each peer's time over codec's",
        [&["Keys", "Task", "codec, ns per key"][..], &PEERS].concat(),
    );
    for (name, rows) in &data {
        let keys = Keys::new(rows);
        assert!(
            keys.0[0].iter().map(|key| key::decode::<Row>(key).unwrap()).eq(rows.iter().cloned())
        );
        let races = [
            ("encode", race_encode(rows)),
            ("decode", race_decode(&keys)),
            ("decode, borrowed", race_borrow(&keys)),
        ];
        for (task, times) in races {
            let ratios = PEERS.map(|peer| times.get(peer).map(|_| times.ratio(peer, "codec")));
            let nanos = format!("{:.1}", times.of("codec").as_nanos() as f64 / COUNT as f64);
            let cells = ratios.map(|ratio| ratio.map_or("-".into(), |ratio| format!("{ratio:.2}")));
            row([name.to_string(), task.into(), nanos].into_iter().chain(cells));
            speeds.push((
                format!("{task}, {name}"),
                ratios.into_iter().flatten().fold(f64::MAX, f64::min),
            ));
        }
        sizes.push((name, keys.bytes()));
    }

    table("Bytes per key", [&["Keys", "codec"][..], &PEERS].concat());
    for (name, bytes) in &sizes {
        row([name.to_string()].into_iter().chain(bytes.map(|bytes| format!("{bytes:.1}"))));
    }

    targets("Targets");
    for (what, ratio) in speeds {
        at_least(&format!("fastest peer's time / codec's: {what}"), ratio, 1.5);
    }
    for (name, [ours, storekey, ..]) in sizes {
        at_most(&format!("codec's bytes / storekey's: {name}"), ours / storekey, 1.0);
    }
}
