//! The annotated hex dump.

use codec::format::{Compact, Xdr};
use codec::{Codec, Decode, Encode, ErrorKind, Reader};
use test_support::{hex, measure};

#[track_caller]
fn assert_dump(dump: impl ToString, expected: &str) {
    let dump = dump.to_string();
    assert!(dump == expected.strip_prefix('\n').unwrap(), "the dump is:\n{dump}");
}

#[derive(Encode, Decode)]
struct Packet {
    origin: Point,
    name: String,
    body: Option<Body>,
}

#[derive(Encode, Decode)]
struct Point {
    x: f32,
    y: f32,
}

#[derive(Encode, Decode)]
enum Body {
    Blob(Vec<u8>),
    Samples(Vec<u16>),
}

#[test]
fn every_byte_is_labelled() {
    let packet = Packet {
        origin: Point { x: 1.5, y: -2.0 },
        name: "a\n\x1b[m".into(),
        body: Some(Body::Blob(vec![7; 42])),
    };
    let codec = Codec::<Xdr>::new();
    assert_dump(
        codec.explain::<Packet>(&codec.encode(&packet).unwrap()),
        r#"
 0  3f c0 00 00              Packet.origin.x      1.5
 4  c0 00 00 00              Packet.origin.y      -2.0
 8  00 00 00 05              Packet.name          length 5
12  61 0a 1b 5b 6d           Packet.name          "a\n\u{1b}[m"
17  00 00 00                 Packet.name          padding
20  00 00 00 01              Packet.body          Some
24  00 00 00 00              Packet.body          Body::Blob
28  00 00 00 2a              Packet.body::Blob.0  length 42
32  07 07 07 07 07 07 07 07  Packet.body::Blob.0  42 bytes
40  07 07 07 07 07 07 07 07
48  07 07 07 07 07 07 07 07
56  07 07 07 07 07 07 07 07
64  ... 10 bytes
74  00 00                    Packet.body::Blob.0  padding
"#,
    );
}

#[test]
fn a_long_list_is_elided_but_for_the_element_at_fault() {
    let mut bytes = codec::encode(&vec![true; 100]).unwrap();
    bytes[51] = 9;
    let explanation = Codec::<Compact>::new().explain::<Vec<bool>>(&bytes[..]);
    assert_eq!(explanation.error().map(codec::Error::kind), Some(ErrorKind::InvalidValue));
    assert_dump(
        explanation,
        "
  0  64                            length 100
  1  01                       [0]  true
  2  01                       [1]  true
  3  01                       [2]  true
  4  01                       [3]  true
  5  01                       [4]  true
  6  01                       [5]  true
  7  01                       [6]  true
  8  01                       [7]  true
  9  ... 42 bytes                  42 more elements
 51  09 01 01 01 01 01 01 01  not understood
     ^^ [50] at byte 51: a bool is 9, not 0 or 1
 59  01 01 01 01 01 01 01 01
 67  01 01 01 01 01 01 01 01
 75  01 01 01 01 01 01 01 01
 83  ... 18 bytes
",
    );
}

#[test]
fn the_mark_stands_under_the_faulty_byte_or_at_the_end() {
    let codec = Codec::<Compact>::new();
    assert_dump(
        codec.explain::<(u8, String)>(&hex("07 03 6162ff")),
        "
0  07                       0  7
1  03                       1  length 3
2  61 62 ff                 not understood
         ^^ 1 at byte 4: the text is not UTF-8
",
    );
    assert_dump(
        codec.explain::<(u8, u8)>(&[7]),
        "
0  07                       0  7
1  ^^ 1 at byte 1: the value needs at least 2 bytes, but the input ends after 1
",
    );
}

#[test]
fn a_hand_written_impl_needs_nothing_more() {
    struct Magic;
    impl<'de> Decode<'de> for Magic {
        fn decode<R: Reader<'de>>(reader: &mut R) -> codec::Result<Self> {
            reader.field("Magic.number", Reader::read_array::<2>).map(|_| Self)
        }
    }

    assert_dump(
        Codec::<Compact>::new().explain::<Magic>(b"MZ"),
        "\n0  4d 5a                    Magic.number\n",
    );
}

#[test]
fn the_dump_of_a_huge_value_is_bounded() {
    type Deep = Vec<Vec<Vec<Vec<Vec<bool>>>>>;

    let bytes = codec::encode(&vec![vec![vec![vec![vec![true; 9]; 9]; 9]; 9]; 9]).unwrap();
    let (dump, usage) = measure(|| Codec::<Compact>::new().explain::<Deep>(&bytes).to_string());
    assert!(dump.lines().count() < 4200 && usage.peak < 3 << 20, "{usage:?}");
    assert!(dump.ends_with("the dump is too long to go on\n"));
}
