//! `since`, `until` and `at_version`, against what bincode wrote for each version of a type.

use codec::format::{BincodeLegacy, Compact};
use codec::{Codec, Decode, Encode, Lazy, MaxSize};

const BINCODE: Codec<BincodeLegacy> = Codec::new();
const WITH_NAMES: u32 = 3;

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
struct Save {
    level: u16,
    #[codec(until = 2)]
    score: u8,
    #[codec(since = 2, default = 3)]
    lives: u32,
    #[codec(since = 2, until = WITH_NAMES)]
    initials: String,
    #[codec(since = WITH_NAMES)]
    names: Vec<String>,
    is_over: bool,
}

fn full() -> Save {
    let (initials, names) = ("AL".into(), vec!["Ada".into()]);
    Save { level: 7, score: 90, lives: 1, initials, names, is_over: true }
}

#[test]
fn each_version_has_the_bytes_of_its_own_struct() {
    let bare = Save { score: 0, lives: 3, initials: String::new(), names: Vec::new(), ..full() };
    let newest = (
        bincode1::serialize(&(7u16, 1u32, vec!["Ada"], true)),
        Save { lives: 1, names: full().names, ..bare.clone() },
    );
    assert_eq!(BINCODE.encode(&full()).ok().as_ref(), newest.0.as_ref().ok());
    let versions = [
        (bincode1::serialize(&(7u16, 90u8, true)), Save { score: 90, ..bare.clone() }),
        (
            bincode1::serialize(&(7u16, 1u32, "AL", true)),
            Save { lives: 1, initials: "AL".into(), ..bare },
        ),
        newest,
    ];
    for (version, (bytes, read)) in (1..).zip(versions) {
        let (codec, bytes, mut reused) = (BINCODE.at_version(version), bytes.unwrap(), full());
        assert_eq!(codec.encode(&full()).as_ref(), Ok(&bytes));
        assert_eq!(codec.decode(&bytes).as_ref(), Ok(&read));
        assert_eq!(codec.decode_from_reader(&bytes[..]).as_ref(), Ok(&read));
        assert_eq!(codec.decode_into(&mut reused, &bytes).map(|()| reused), Ok(read));
    }
}

#[derive(Encode, Decode, MaxSize, Clone, Copy, Debug, PartialEq)]
struct Point {
    x: u32,
    #[codec(since = 2)]
    y: u32,
}

#[test]
fn a_struct_of_plain_numbers_is_not_copied_whole() {
    let (old, points) = (BINCODE.at_version(1), vec![Point { x: 1, y: 0 }, Point { x: 2, y: 0 }]);
    let bytes = bincode1::serialize(&vec![1u32, 2]).unwrap();
    assert_eq!(old.encode(&points).as_ref(), Ok(&bytes));
    assert_eq!(old.decode(&bytes), Ok(points));
    assert_eq!(<Point as MaxSize>::MAX_SIZE, 8);
}

#[test]
fn a_lazy_part_is_written_in_the_version_that_is_asked_for() {
    let codec = Codec::<Compact>::new();
    let lazy: Lazy<Point> = codec.at_version(1).decode(&[4, 9, 0, 0, 0]).unwrap();
    assert_eq!(lazy.get(), Ok(&Point { x: 9, y: 0 }));
    assert_eq!(codec.encode(&lazy).unwrap(), [8, 9, 0, 0, 0, 0, 0, 0, 0]);
}

#[test]
fn an_absent_field_is_not_checked() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    enum Message {
        List {
            #[codec(since = 2, len_of = items, assert = *count > 0)]
            count: u8,
            #[codec(since = 2, count = count)]
            items: Vec<u8>,
        },
    }

    let (codec, long) = (Codec::<Compact>::new(), Message::List { count: 0, items: vec![1; 300] });
    assert_eq!(codec.at_version(1).encode(&long).unwrap(), [0]);
    assert_eq!(codec.at_version(1).decode(&[0]), Ok(Message::List { count: 0, items: vec![] }));
    assert_eq!(codec.decode(&[0, 1, 5]), Ok(Message::List { count: 1, items: vec![5] }));
}
