//! Derived types that arrive in pieces, against the same bytes in one slice.

use std::env;
use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use bytes::Bytes;
use codec::stream::{Decoder, Encoder, Framing, decode, encode};
use codec::{Codec, Decode, DecodeOwned, Encode, Result};
use harness::{Race, Rng, at_most, row, table, targets};

use crate::{PIECE, word};

const WIRE: Codec = Codec::new();
const MIB: usize = 1 << 20;

#[derive(Encode, Decode, PartialEq)]
struct Log {
    address: [u8; 4],
    user: String,
    request: String,
    status: u16,
    size: u64,
}

/// As many elements as make `size` bytes.
fn list<T: Encode>(size: usize, element: impl Fn(&mut Rng) -> T) -> Vec<T> {
    let (mut rng, mut list, mut len) = (harness::rng(), Vec::new(), 0);
    while len < size {
        list.push(element(&mut rng));
        len += WIRE.encoded_len(&list[list.len() - 1]).unwrap();
    }
    list
}

fn logs(size: usize) -> Vec<Log> {
    list(size, |rng| Log {
        address: rng.u32(..).to_be_bytes(),
        user: word(rng, 1..12),
        request: word(rng, 20..80),
        status: rng.u16(200..600),
        size: rng.u64(..1 << 30),
    })
}

fn blob(size: usize) -> Vec<u8> {
    let mut bytes = vec![0; size];
    harness::rng().fill(&mut bytes);
    bytes
}

fn in_pieces<D: Decoder>(mut decoder: D, bytes: &[u8]) -> Result<D::Item> {
    let mut pieces = black_box(bytes).chunks(PIECE);
    pieces.find_map(|mut piece| decoder.feed(&mut piece, false).transpose()).unwrap()
}

/// Dropped after a result. glibc merges freed small blocks only when a large one is next asked for,
/// which would otherwise happen on the next contender's clock.
struct Tidy;

impl Drop for Tidy {
    fn drop(&mut self) {
        black_box(Vec::<u8>::with_capacity(64 << 10));
    }
}

/// Set for a child process, to the name of the one frame that it times and its size in MiB.
const CHILD: &str = "STREAMS_FRAME";

pub fn frames() {
    if env::var_os(CHILD).is_none() {
        targets("A frame in 1 KiB pieces");
    }
    frame("log records", Framing::U32Be, logs);
    frame("log records in record marks", Framing::XdrRecord, logs);
    frame("one `Bytes`", Framing::U32Be, |size| Bytes::from(blob(size)));
    frame("one `Vec<u8>`", Framing::U32Be, blob);
}

fn frame<T: Encode + DecodeOwned + PartialEq>(name: &str, framing: Framing, make: fn(usize) -> T) {
    let feed = |bytes: &[u8]| in_pieces(decode::framed::<T, _, _>(WIRE, framing), bytes).unwrap();
    let sample = |mib: usize| {
        let value = make(mib * MIB);
        (encode::framed(WIRE, framing).encode_into_bytes(&value).unwrap(), value)
    };
    if let Ok(task) = env::var(CHILD) {
        if let Some((_, mib)) = task.split_once(':').filter(|task| task.0 == name) {
            let (bytes, value) = sample(mib.parse().unwrap());
            let start = Instant::now();
            let decoded = feed(&bytes);
            print!("{}", start.elapsed().as_secs_f64());
            assert!(decoded == value);
        }
        return;
    }

    let (bytes, _) = sample(16);
    let times = Race::new()
        .add("slice", || (WIRE.decode::<T>(black_box(&bytes[4..])).unwrap(), Tidy))
        .add("pieces", || (feed(&bytes), Tidy))
        .run();
    at_most(&format!("{name}: 16 MiB, pieces / one slice"), times.ratio("pieces", "slice"), 2.0);

    let mut growths = [(); 5].map(|()| time_afresh(name, 160) / time_afresh(name, 16));
    growths.sort_by(f64::total_cmp);
    at_most(&format!("{name}: 160 MiB / 16 MiB, each in a new process"), growths[2], 13.0);
}

/// In one process the sizes are not alike: the allocator recycles the memory of the small frame
/// and maps that of the large one anew, and each run inherits the free lists of those before it.
fn time_afresh(name: &str, mib: usize) -> f64 {
    let mut child = Command::new(env::current_exe().unwrap());
    let output = child.arg("frames").env(CHILD, format!("{name}:{mib}")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    str::from_utf8(&output.stdout).unwrap().parse().unwrap()
}

pub fn bare() {
    const SIZES: [usize; 4] = [4 << 10, 64 << 10, MIB, 8 * MIB];

    fn costs<T: Encode + DecodeOwned + PartialEq>(name: &str, make: fn(usize) -> T) {
        let cells = SIZES.map(|size| {
            let value = make(size);
            let bytes = codec::encode(&value).unwrap();
            let feed = || in_pieces(decode::value::<T, _, _>(WIRE), &bytes);
            match feed() {
                Ok(decoded) => assert!(decoded == value),
                Err(error) if error.to_string().contains("max_reread") => return "refused".into(),
                Err(error) => panic!("{error}"),
            }
            let times = Race::new()
                .add("slice", || WIRE.decode::<T>(black_box(&bytes)).unwrap())
                .add("pieces", feed)
                .run();
            format!("{:.1}", times.ratio("pieces", "slice"))
        });
        row([name.to_owned()].into_iter().chain(cells));
    }

    let title = "A value with no frame: time in 1 KiB pieces / time from one slice";
    table(title, ["Value", "4 KiB", "64 KiB", "1 MiB", "8 MiB"]);
    costs("one `Vec<u8>`", blob);
    costs("fixed-size records", |size| list(size, |rng| (rng.u64(..), rng.bool())));
    costs("log records", logs);
    costs("strings of about 1 KiB", |size| list(size, |rng| word(rng, 500..1500)));
}
