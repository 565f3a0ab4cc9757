//! Formats and impls of a user's own, honest or not.

use std::panic::{AssertUnwindSafe, catch_unwind};

use codec::format::{
    Borsh, ByteOrder, Compact, Format, IntLayout, Postcard, TagSource, VarintScheme,
};
use codec::{Codec, Decode, Encode, Error, ErrorKind, MaxSize, Reader, Size, Writer};
use test_support::measure;

use crate::{check, refusal};

/// The variable-length integers of RFC 9000, section 16.
struct QuicVarint;

impl VarintScheme for QuicVarint {
    const SIZES: &'static [(u128, usize)] =
        &[(63, 1), (16_383, 2), ((1 << 30) - 1, 4), (u128::MAX, 8)];

    fn write<W: Writer>(value: u128, writer: &mut W) -> codec::Result<()> {
        if value >> 62 != 0 {
            return Err(Error::custom("a QUIC varint has 62 bits"));
        }
        let len = Self::SIZES.iter().find(|size| value <= size.0).unwrap().1;
        let marked = value as u64 | u64::from(len.ilog2()) << (8 * len - 2);
        writer.write_bytes(&marked.to_be_bytes()[8 - len..])
    }

    fn read<'de, R: Reader<'de>>(_: u32, _: bool, reader: &mut R) -> codec::Result<u128> {
        let [first] = reader.read_array()?;
        let rest = reader.read_bytes((1 << (first >> 6)) - 1)?;
        Ok(rest.iter().fold(u128::from(first & 63), |value, &byte| value << 8 | u128::from(byte)))
    }
}

struct Quic;

impl Format for Quic {
    const NAME: &'static str = "Quic";
    type Varint = QuicVarint;
    const BYTE_ORDER: ByteOrder = ByteOrder::Big;
    const LENGTH: IntLayout = IntLayout::fixed(8);
    const TAG_SOURCE: TagSource = TagSource::Discriminant;
    const CANONICAL: bool = false;
}

#[test]
fn a_format_of_ones_own() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    #[repr(u16)]
    enum Frame {
        Data(#[codec(varint)] u64, u16, #[codec(max_len = 3)] Vec<u8>) = 15_293,
    }
    #[derive(Decode, Debug)]
    struct Narrow(#[codec(varint)] u8);

    // The numbers are the samples in appendix A.1 of the RFC.
    check(
        Quic,
        Frame::Data(151_288_809_941_952_652, 1, vec![9]),
        "7bbd c2197c5eff14e88c 0001 0109",
    );
    check(Quic, Frame::Data(494_878_333, 1, vec![]), "7bbd 9d7f3e7d 0001 00");
    assert_eq!(<Frame as MaxSize<Quic>>::MAX_SIZE, 2 + 8 + 2 + 4);
    assert_eq!(Codec::<Quic>::new().decode::<Narrow>(&[0x40, 0x25]).unwrap().0, 37);
    assert_eq!(refusal::<Quic, Narrow>("7bbd").kind(), ErrorKind::InvalidValue);
    let error = Codec::<Quic>::new().encode(&[0u8; 256][..]).unwrap_err();
    assert_eq!(error.to_string(), "at byte 0: a length of 256 is over the format's maximum of 255");
}

#[test]
fn an_impl_can_serve_one_format() {
    struct BorshOnly;
    impl Encode<Borsh> for BorshOnly {
        fn encode<W: Writer>(&self, writer: &mut W) -> codec::Result<()> {
            writer.write_array([0xb0])
        }
    }
    #[derive(Encode)]
    struct Outer(#[codec(format = Borsh)] Vec<BorshOnly>);

    assert_eq!(
        Codec::<Postcard>::new().encode(&Outer(vec![BorshOnly])).unwrap(),
        [1, 0, 0, 0, 0xb0]
    );
}

#[test]
fn an_impl_can_read_the_context() {
    #[derive(Clone)]
    struct Width(usize);
    #[derive(Debug, PartialEq)]
    struct Row(Vec<u8>);
    impl<'de> Decode<'de> for Row {
        fn decode<R: Reader<'de>>(reader: &mut R) -> codec::Result<Self> {
            let width = reader.context::<Width>().map_or(1, |width| width.0);
            reader.charge(width)?;
            Ok(Self(reader.read_bytes(width)?.to_vec()))
        }
    }

    assert_eq!(
        Codec::<Compact>::new().with_context(&Width(2)).decode(&[1, 7, 8]),
        Ok(vec![Row(vec![7, 8])])
    );
    assert_eq!(
        Codec::<Compact>::new().with_context(&"another type").decode(&[7]),
        Ok(Row(vec![7]))
    );
}

/// Claims to take `CLAIM` bytes, and takes two.
#[derive(Debug, PartialEq)]
struct Liar<const CLAIM: usize>(u16);

impl<'de, F: Format, const CLAIM: usize> Decode<'de, F> for Liar<CLAIM> {
    const SIZE: Size = Size::exactly(CLAIM);

    fn decode<R: Reader<'de>>(reader: &mut R) -> codec::Result<Self> {
        reader.read_array().map(u16::from_le_bytes).map(Self)
    }
}

#[test]
fn a_false_size_causes_only_errors() {
    assert_eq!(codec::decode(&[2, 1, 0, 2, 0]), Ok(vec![Liar::<0>(1), Liar(2)]));
    assert_eq!(refusal::<Compact, Vec<Liar<0>>>("7f 0100").kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(
        refusal::<Compact, Vec<[Liar<1>; 2]>>("02 01000200").kind(),
        ErrorKind::UnexpectedEnd
    );
    assert_eq!(
        refusal::<Compact, Vec<Liar<{ usize::MAX }>>>("01 0100").kind(),
        ErrorKind::MaxBytes
    );
}

/// Panics on the byte 0xff, both ways.
struct Touchy(Box<u8>);

impl Encode for Touchy {
    fn encode<W: Writer>(&self, writer: &mut W) -> codec::Result<()> {
        writer.write_bytes(&[*self.0; 1000])?;
        if *self.0 == 0xff { std::panic::resume_unwind(Box::new(())) } else { Ok(()) }
    }
}

impl<'de> Decode<'de> for Touchy {
    fn decode<R: Reader<'de>>(reader: &mut R) -> codec::Result<Self> {
        match reader.read_array()? {
            [0xff] => std::panic::resume_unwind(Box::new(())),
            [byte] => Ok(Self(Box::new(byte))),
        }
    }
}

#[test]
fn a_panic_in_a_decoder_frees_what_was_built() {
    #[derive(Decode)]
    #[codec(format = Compact)]
    struct Large(Touchy, [Touchy; 200], Vec<Touchy>);

    for at in (0..204).filter(|&at| at != 201) {
        let mut bytes = [2; 204];
        bytes[at] = 0xff;
        let ((), usage) = measure(|| {
            assert!(catch_unwind(|| codec::decode::<Large>(&bytes)).is_err());
            assert!(catch_unwind(|| codec::decode::<Box<Large>>(&bytes)).is_err());
            let mut old: Large = codec::decode(&[2; 204]).unwrap();
            assert!(
                catch_unwind(AssertUnwindSafe(
                    || Codec::<Compact>::new().decode_into(&mut old, &bytes)
                ))
                .is_err()
            );
        });
        assert_eq!(usage.live, 0);
    }
}

#[test]
fn a_panic_in_an_encoder_leaves_the_vector_and_the_writer_usable() {
    struct Survivor(Vec<Touchy>);
    impl Encode for Survivor {
        fn encode<W: Writer>(&self, writer: &mut W) -> codec::Result<()> {
            assert!(catch_unwind(AssertUnwindSafe(|| self.0.encode(writer))).is_err());
            writer.write_array([9])
        }
    }

    let list = || [1, 2, 0xff].map(|byte| Touchy(Box::new(byte))).into_iter().collect::<Vec<_>>();
    let mut bytes = vec![7];
    assert!(
        catch_unwind(AssertUnwindSafe(|| Codec::<Compact>::new().append(&list(), &mut bytes)))
            .is_err()
    );
    assert_eq!(bytes, [7]);
    assert_eq!(
        codec::encode(&Survivor(list())).unwrap(),
        [&[3][..], &[1; 1000], &[2; 1000], &[0xff; 1000], &[9]].concat()
    );
}
