//! `count`, `size`, `len_of`, `when`, `tag_from` and `assert`.

use codec::format::{Compact, Xdr};
use codec::{Codec, Decode, Encode, ErrorKind, MaxSize};
use layout_examples::wav::{Body, Chunk, Form, Wav};
use test_support::measure;

use crate::{check, refusal, unwritable};

#[derive(Encode, Decode, Clone, Debug, PartialEq)]
#[codec(big_endian, magic = b"DEMO")]
struct Packet {
    #[codec(bits = 3)]
    version: u8,
    #[codec(bits = 1)]
    has_name: bool,
    #[codec(bits = 12)]
    items: u16,
    #[codec(when = *has_name, terminator = 0)]
    name: Option<String>,
    #[codec(count = items)]
    values: Vec<u32>,
    #[codec(rest)]
    tail: Vec<u8>,
}

fn packet() -> Packet {
    Packet {
        version: 1,
        has_name: true,
        items: 1,
        name: Some("a".into()),
        values: vec![2],
        tail: vec![3],
    }
}

#[test]
fn earlier_fields_decide() {
    check(Compact, packet(), "44454d4f 3001 6100 00000002 03");
    check(Compact, Packet { has_name: false, name: None, ..packet() }, "44454d4f 2001 00000002 03");

    assert_eq!(
        unwritable(Packet { items: 2, ..packet() }),
        "Packet.values at byte 8: its length is 1, but its `count` is 2"
    );
    assert_eq!(
        unwritable(Packet { name: None, ..packet() }),
        "Packet.name at byte 6: the field is `None`, but its `when` is true"
    );
    assert_eq!(
        unwritable(Packet { has_name: false, ..packet() }),
        "Packet.name at byte 6: the field is `Some`, but its `when` is false"
    );
}

#[test]
fn decode_into_keeps_the_allocations() {
    let (bytes, mut old) = (codec::encode(&packet()).unwrap(), packet());
    let (result, usage) = measure(|| <Codec>::new().decode_into(&mut old, &bytes));
    assert_eq!((result, usage.allocations, old), (Ok(()), 0, packet()));
}

#[test]
fn arithmetic_on_the_input_neither_panics_nor_wraps() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Grid {
        rows: i8,
        columns: i8,
        #[codec(count = usize::try_from(rows * columns).unwrap_or(0) - (1 << 1))]
        cells: Vec<u8>,
    }

    #[derive(Decode, Debug)]
    #[allow(dead_code)]
    struct Signed(i64, #[codec(count = -_0 / 2)] Vec<u64>);

    check(Compact, Grid { rows: 2, columns: 2, cells: vec![1, 2] }, "02 02 0102");
    for bytes in ["01 01", "10 10"] {
        assert_eq!(
            refusal::<Grid>(bytes),
            "Grid.cells at byte 2: the arithmetic in `count` overflows"
        );
    }
    assert_eq!(refusal::<Signed>("0400000000000000"), "Signed.1 at byte 8: the count is -2");
    assert_eq!(
        refusal::<Signed>("0000000000000080"),
        "Signed.1 at byte 8: the arithmetic in `count` overflows"
    );

    let bytes = (-1i64 << 26).to_le_bytes();
    let (result, usage) = measure(|| codec::decode::<Signed>(&bytes).unwrap_err().kind());
    assert_eq!(result, ErrorKind::UnexpectedEnd);
    assert!(usage.peak < 1024, "{usage:?}");
}

#[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
enum Command {
    #[codec(tag = 1)]
    Move(u8, u8),
    #[codec(tag = 2)]
    Say(#[codec(rest, max_len = 4)] String),
    #[codec(other)]
    Unknown(u8, #[codec(rest, max_len = 4)] Vec<u8>),
}

#[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
struct Message {
    #[codec(assert = *kind != 0)]
    kind: u8,
    #[codec(len_of = command)]
    len: u8,
    #[codec(size = len, tag_from = kind)]
    command: Command,
}

#[test]
fn a_size_surrounds_a_variant() {
    check(Compact, Message { kind: 1, len: 2, command: Command::Move(3, 4) }, "01 02 0304");
    check(Compact, Message { kind: 9, len: 1, command: Command::Unknown(9, vec![5]) }, "09 01 05");
    check(
        Xdr,
        (Message { kind: 2, len: 1, command: Command::Say("a".into()) }, true),
        "00000002 00000001 61000000 00000001",
    );
    const { assert!(<Message as MaxSize>::MAX_SIZE >= 6) };

    let message = |kind, command| Message { kind, len: 99, command };
    assert_eq!(codec::encode(&message(2, Command::Say("hi".into()))).unwrap(), b"\x02\x02hi");
    assert_eq!(
        unwritable(message(2, Command::Move(1, 2))),
        "Message.command at byte 2: its `tag_from` is 2, which is not the tag of its variant"
    );
    assert!(unwritable(message(8, Command::Unknown(9, vec![]))).contains("`tag_from` is 8"));
    assert_eq!(
        unwritable(message(0, Command::Move(1, 2))),
        "Message.kind at byte 0: its `assert` does not hold"
    );

    assert_eq!(refusal::<Message>("00"), "Message.kind at byte 0: its `assert` does not hold");
    assert_eq!(
        refusal::<Message>("01 03 030405"),
        "Message.command at byte 4: input is left over after the value: 1 bytes"
    );
    assert_eq!(
        refusal::<Message>("01 01 0304"),
        "Message.command::Move.1 at byte 3: the value needs at least 2 bytes, but its stated length is 1"
    );
}

#[test]
fn a_length_is_checked_wherever_it_stands() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    struct Names {
        #[codec(bits = 4, len_of = first)]
        a: u8,
        #[codec(bits = 4, len_of = second)]
        b: u8,
        #[codec(when = *a > 0, count = a, max_len = 15)]
        first: Option<String>,
        #[codec(terminator = 0, max_len = 15)]
        second: String,
        #[codec(size = 2)]
        fixed: String,
    }

    let names = |first: &str, fixed: &str| Names {
        a: 1,
        b: 2,
        first: Some(first.into()),
        second: "bc".into(),
        fixed: fixed.into(),
    };
    check(Compact, names("a", "de"), "12 61 626300 6465");
    assert_eq!(<Names as MaxSize>::MAX_SIZE, 34);
    assert_eq!(
        unwritable(names("a", "d")),
        "Names.fixed at byte 5: it has 1 bytes, but its `size` is 2"
    );
    assert_eq!(
        unwritable(names(&"a".repeat(16), "de")),
        "Names.a at byte 0: 16 does not fit in 4 bits"
    );
    assert_eq!(
        refusal::<Names>("01 626300"),
        "Names.second at byte 1: its length is 2, but the field with its `len_of` says 1"
    );
}

#[test]
fn an_odd_chunk_is_filled_up_and_deep_nesting_takes_no_time() {
    let chunk = |id: &[u8; 4], body| Chunk { id: *id, size: 0, body };
    let wav = |chunks| codec::encode(&Wav { size: 0, form: Form { chunks } }).unwrap();
    let bytes =
        wav(vec![chunk(b"note", Body::Unknown(b"odd")), chunk(b"data", Body::Samples(b"ab"))]);
    assert_eq!(bytes, b"RIFF\x1a\0\0\0WAVEnote\x03\0\0\0odd\0data\x02\0\0\0ab");
    assert_eq!(codec::decode::<Wav>(&bytes).unwrap().form.chunks[0].body, Body::Unknown(b"odd"));

    // Each level measures the next, which must not double the work.
    let nest = |chunks, _| vec![chunk(b"LIST", Body::List { kind: *b"deep", chunks })];
    assert_eq!(wav((0..100).fold(Vec::new(), nest)).len(), 12 + 100 * 12);
}

#[test]
fn names_from_a_macro_and_fields_named_like_functions() {
    const fn size(words: u8) -> usize {
        2 * words as usize
    }

    macro_rules! define {
        ($name:ident, $count:expr) => {
            #[derive(Encode, Decode, Debug, PartialEq)]
            #[repr(C, packed)]
            struct Packed(u8, #[codec(when = *_0 > 0)] Option<u32>);

            #[derive(Encode, Decode, Debug, PartialEq)]
            struct Words {
                $name: u8,
                #[codec(size = $count * 2)]
                bytes: Vec<u8>,
                size: u8,
            }
        };
    }
    define!(r#in, size(*r#in) + 1);

    check(Compact, Words { r#in: 1, bytes: vec![7; 6], size: 9 }, "01 070707070707 09");
    check(Compact, Packed(1, Some(2)), "01 02000000");
}
