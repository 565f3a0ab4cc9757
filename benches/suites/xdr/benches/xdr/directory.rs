//! An NFSv3 READDIRPLUS reply of 500 entries.

use std::hint::black_box;

use harness::{Race, Rng, at_least, table, targets};
use nfs3::{Attributes, Entry, FileType, Listing, ReaddirplusResult, Time};
use nfs3_types::nfs3::READDIRPLUS3res;
use nfs3_types::xdr_codec::{Pack, Unpack};

use crate::{XDR, add_encoder, add_our_encoder, times_row};

mod nfs3 {
    include!(concat!(env!("OUT_DIR"), "/nfs3.rs"));
}

const NAMES: [&str; 3] = ["codec", "xdr-codec", "nfs3_types"];

pub fn run() {
    let bytes = &XDR.encode(&reply(&mut harness::rng())).unwrap()[..];
    let ours = || XDR.decode::<ReaddirplusResult>(black_box(bytes)).unwrap();
    let first = || xdr_codec::unpack::<_, by_xdr_codec::Reply>(&mut black_box(bytes)).unwrap();
    let second = || READDIRPLUS3res::unpack(&mut black_box(bytes)).unwrap().0;
    let decode = Race::new().add(NAMES[0], ours).add(NAMES[1], first).add(NAMES[2], second).run();

    let (ours, first, second) = (ours(), first(), second());
    let mut race = Race::new();
    add_our_encoder(&mut race, &ours, bytes);
    add_encoder(&mut race, NAMES[1], bytes, |output| xdr_codec::pack(&first, output).unwrap());
    add_encoder(&mut race, NAMES[2], bytes, |output| _ = second.pack(output).unwrap());
    let results = [("decode", decode), ("encode", race.run())];

    table("READDIRPLUS, 500 entries (µs)", ["Task"].iter().chain(&NAMES));
    results.iter().for_each(|(task, times)| times_row(task, times, &NAMES));
    targets("READDIRPLUS: the time of the faster peer over ours");
    for (task, times) in &results {
        at_least(task, times.ratio(NAMES[1], "codec").min(times.ratio(NAMES[2], "codec")), 1.5);
    }
}

fn reply(rng: &mut Rng) -> ReaddirplusResult {
    let entry = |cookie| {
        // Most names are short, and one in eight is long.
        let len = if rng.u8(..8) == 0 { rng.usize(20..80) } else { rng.usize(3..20) };
        let name: String = (0..len).map(|_| rng.alphanumeric()).collect();
        let handle = Some(Vec::from_iter((0..32).map(|_| rng.u8(..))).into());
        let attributes = attributes(rng);
        let file_id = attributes.file_id;
        Entry { file_id, name: name.into(), cookie, attributes: Some(attributes), handle }
    };
    let entries = (1..=500).map(entry).collect();
    let directory = Some(attributes(rng));
    ReaddirplusResult::Ok(Listing { directory, verifier: [7; 8], entries, is_complete: true })
}

fn attributes(rng: &mut Rng) -> Attributes {
    let time = Time {
        seconds: rng.u32(1_600_000_000..1_800_000_000),
        nanoseconds: rng.u32(..1_000_000_000),
    };
    let size = rng.u64(..1 << 24);
    Attributes {
        r#type: if rng.u8(..5) == 0 { FileType::Directory } else { FileType::Regular },
        mode: 0o644,
        links: 1,
        uid: 1000,
        gid: 1000,
        size,
        used: size.next_multiple_of(4096),
        device: [0, 0],
        file_system: 42,
        file_id: rng.u64(..1 << 40),
        accessed: time,
        modified: time,
        changed: time,
    }
}

/// The reply on xdr-codec's primitives. Its generator would box each node; a vector is faster.
mod by_xdr_codec {
    use std::io::{Read, Write};

    use xdr_codec::{Opaque, Pack, Result, Unpack};

    macro_rules! record {
        ($name:ident { $($field:ident: $type:ty),* $(,)? }) => {
            pub struct $name { $($field: $type),* }

            impl<W: Write> Pack<W> for $name {
                #[inline]
                fn pack(&self, output: &mut W) -> Result<usize> {
                    Ok(0 $(+ self.$field.pack(output)?)*)
                }
            }

            impl<R: Read> Unpack<R> for $name {
                #[inline]
                fn unpack(input: &mut R) -> Result<(Self, usize)> {
                    $(let $field = <$type>::unpack(input)?;)*
                    Ok((Self { $($field: $field.0),* }, 0 $(+ $field.1)*))
                }
            }
        };
    }

    record!(Time { seconds: u32, nanoseconds: u32 });
    record!(Attributes {
        kind: i32,
        mode: u32,
        links: u32,
        uid: u32,
        gid: u32,
        size: u64,
        used: u64,
        major: u32,
        minor: u32,
        file_system: u64,
        file_id: u64,
        accessed: Time,
        modified: Time,
        changed: Time,
    });
    record!(Entry {
        file_id: u64,
        name: Opaque<'static>,
        cookie: u64,
        attributes: Option<Attributes>,
        handle: Option<Opaque<'static>>,
    });
    record!(Reply {
        status: i32,
        directory: Option<Attributes>,
        verifier: u64,
        entries: Entries,
        is_complete: bool,
    });

    struct Entries(Vec<Entry>);

    impl<W: Write> Pack<W> for Entries {
        fn pack(&self, output: &mut W) -> Result<usize> {
            let mut size = 0;
            for entry in &self.0 {
                size += true.pack(output)? + entry.pack(output)?;
            }
            Ok(size + false.pack(output)?)
        }
    }

    impl<R: Read> Unpack<R> for Entries {
        fn unpack(input: &mut R) -> Result<(Self, usize)> {
            let (mut entries, mut size) = (Vec::new(), 4);
            while bool::unpack(input)?.0 {
                let (entry, entry_size) = Entry::unpack(input)?;
                entries.push(entry);
                size += 4 + entry_size;
            }
            Ok((Self(entries), size))
        }
    }
}
