use codec::format::{Compact, Postcard, Xdr};
use codec::{Codec, Decode, Encode, MaxSize};

use crate::{check, refusal, unwritable};

#[derive(Encode, Decode, MaxSize, Clone, Copy, Debug, PartialEq)]
enum Opcode {
    Query,
    Status = 2,
    Update = 5,
}

/// The second word of a DNS header, from RFC 1035, section 4.1.1.
#[derive(Encode, Decode, MaxSize, Clone, Copy, Debug, PartialEq)]
struct Flags {
    #[codec(bits = 1)]
    is_response: bool,
    #[codec(bits = 4)]
    opcode: Opcode,
    #[codec(bits = 7)]
    others: u8,
    #[codec(bits = 4)]
    code: u8,
}

const RESPONSE: Flags =
    Flags { is_response: true, opcode: Opcode::Query, others: 0b0011000, code: 3 };

#[test]
fn a_run_starts_at_the_high_end_whatever_the_byte_order() {
    check(Compact, RESPONSE, "81 83");
    check(Postcard, RESPONSE, "81 83");
    check(Xdr, (RESPONSE, 1u8), "81 83 0000 00000001");
    check(Compact, Flags { opcode: Opcode::Update, ..RESPONSE }, "a9 83");
    assert_eq!((<Flags as MaxSize>::MAX_SIZE, <Flags as MaxSize<Xdr>>::MAX_SIZE), (2, 4));
    assert_eq!(<Flags as Decode>::SIZE.fixed(), Some(2));
}

#[test]
fn lsb_is_the_order_of_a_date_in_fat() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    #[codec(bit_order = lsb)]
    struct Date(#[codec(bits = 5)] u8, #[codec(bits = 4)] u8, #[codec(bits = 7)] u8);

    let word = (46u16 << 9 | 12 << 5 | 21).to_le_bytes();
    check(Compact, Date(21, 12, 46), &format!("{:02x}{:02x}", word[0], word[1]));
}

#[test]
fn wide_signed_and_in_variants() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    enum Sample {
        Wide(
            #[codec(bits = 4)] i8,
            #[codec(bits = 64)] u64,
            #[codec(skip)] (),
            #[codec(bits = 4)] Sign,
        ),
        Short(#[codec(bits = 24)] i32, u8, #[codec(bits = 8)] Open),
    }

    #[derive(Encode, Decode, Debug, PartialEq)]
    enum Sign {
        Minus = -1,
        Plus = 1,
    }

    #[derive(Encode, Decode, Debug, PartialEq)]
    enum Open {
        Known,
        #[codec(other)]
        Unknown(u8),
    }

    check(
        Compact,
        Sample::Wide(-8, 0xf123_4567_89ab_cdef, (), Sign::Minus),
        "00 8f123456789abcdeff",
    );
    check(Compact, Sample::Short(-2, 7, Open::Unknown(200)), "01 fffffe 07 c8");
    assert_eq!(
        unwritable(Sample::Wide(8, 0, (), Sign::Plus)),
        "Sample::Wide.0 at byte 1: 8 does not fit in 4 bits"
    );
}

#[test]
fn what_does_not_fit_is_refused_both_ways() {
    #[derive(Decode, Debug)]
    #[allow(dead_code)]
    struct Loose(#[codec(bits = 4)] bool, #[codec(bits = 12)] u8);

    assert_eq!(
        unwritable(Flags { code: 16, ..RESPONSE }),
        "Flags.code at byte 1: 16 does not fit in 4 bits"
    );
    assert_eq!(refusal::<Flags>("88 00"), "Flags.opcode at byte 0: no variant has the tag 1");
    assert_eq!(refusal::<Loose>("20 00"), "Loose.0 at byte 0: the field's type cannot hold 2");
    assert_eq!(refusal::<Loose>("11 00"), "Loose.1 at byte 0: the field's type cannot hold 256");
    assert_eq!(
        refusal::<Flags>("81"),
        "Flags.is_response at byte 0: the value needs at least 2 bytes, but the input ends after 1"
    );
}

#[test]
fn explain_shows_each_fields_bits() {
    let explain = |bytes| <Codec>::new().explain::<Flags>(bytes).to_string();
    let expected = "\
0  1.......                 Flags.is_response  true
0  .0000...                 Flags.opcode       Opcode::Query
0  .....001 1000....        Flags.others       24
1  ....0011                 Flags.code         3
";
    assert_eq!(explain(&[0x81, 0x83]), expected);
    let expected = "\
0  1.......                 Flags.is_response  true
0  .0001...                 Flags.opcode       Opcode::? (1)
   ^^ Flags.opcode at byte 0: no variant has the tag 1
1  00                       not understood
";
    assert_eq!(explain(&[0x88, 0]), expected);
}
