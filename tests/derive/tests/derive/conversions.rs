//! `from`, `try_from`, `into`, `remote`, `after_decode` and `borsh`.

use std::borrow::Cow;
use std::num::TryFromIntError;

use codec::format::{Borsh, Compact, Xdr};
use codec::{Codec, Decode, Encode, ErrorKind, MaxSize};
use test_support::assert_bytes;

#[derive(Encode, Decode, MaxSize, Clone, Debug, PartialEq)]
#[codec(try_from = u8, into = u8)]
enum Level {
    Low,
    High,
}

impl From<Level> for u8 {
    fn from(level: Level) -> Self {
        level as u8 * 100
    }
}

impl TryFrom<u8> for Level {
    type Error = String;

    fn try_from(number: u8) -> Result<Self, String> {
        match number {
            0 => Ok(Self::Low),
            100 => Ok(Self::High),
            _ => Err(format!("{number} is no level")),
        }
    }
}

#[test]
fn a_type_travels_as_another() {
    assert_bytes::<Compact, _>(&[Level::High, Level::Low], &[100, 0]);
    assert_bytes::<Xdr, _>(&Level::High, &[0, 0, 0, 100]);
    assert_eq!(<Level as MaxSize>::MAX_SIZE, 1);

    let error = codec::decode::<(u8, Level)>(&[0, 7]).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::InvalidValue, 1));
    assert_eq!(
        codec::decode::<Level>(&[7]).unwrap_err().to_string(),
        "Level at byte 0: 7 is no level"
    );
}

#[test]
fn a_fields_other_attributes_apply_to_what_travels() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    struct Row {
        #[codec(try_from = u64, into = u64, varint)]
        small: u16,
        #[codec(from = String, into = String, max_len = 2, pad = 4)]
        text: Box<str>,
    }

    assert_bytes::<Compact, _>(&Row { small: 300, text: "a".into() }, b"\xac\x02\x01a\0\0");
    assert_eq!(<Row as MaxSize>::MAX_SIZE, 14);
    let reason: TryFromIntError = u16::try_from(1 << 21).unwrap_err();
    let error = codec::decode::<Row>(b"\x80\x80\x80\x01").unwrap_err();
    assert_eq!(error.to_string(), format!("Row.small at byte 0: {reason}"));
}

#[test]
fn conversions_may_borrow_and_be_generic() {
    #[derive(Decode, Debug, PartialEq)]
    #[codec(from = &'a str)]
    struct Trimmed<'a>(Cow<'a, str>);

    impl<'a> From<&'a str> for Trimmed<'a> {
        fn from(text: &'a str) -> Self {
            Self(text.trim().into())
        }
    }

    #[derive(Encode, Decode, Clone, Debug, PartialEq)]
    #[codec(from = Vec<T>, into = Vec<T>, pad = 4)]
    struct Sorted<T>(Vec<T>);

    impl<T: Ord> From<Vec<T>> for Sorted<T> {
        fn from(mut items: Vec<T>) -> Self {
            items.sort();
            Self(items)
        }
    }

    impl<T> From<Sorted<T>> for Vec<T> {
        fn from(sorted: Sorted<T>) -> Self {
            sorted.0
        }
    }

    assert_eq!(codec::decode(b"\x02 a"), Ok(Trimmed("a".into())));
    assert_bytes::<Compact, _>(&Sorted(vec![1u8, 2]), &[2, 1, 2, 0]);
    assert_eq!(codec::decode(&[2, 2, 1, 0]), Ok(Sorted(vec![1u8, 2])));
}

mod foreign {
    #[derive(Debug, PartialEq)]
    pub struct Labelled<T> {
        pub label: String,
        pub value: T,
    }

    #[derive(Debug, PartialEq)]
    pub enum Shape {
        Dot,
        Line(u16),
    }
}

#[derive(Encode, Decode, MaxSize)]
#[codec(remote = foreign::Labelled)]
struct LabelledCopy<T> {
    #[codec(max_len = 4)]
    label: String,
    value: T,
}

#[derive(Encode, Decode, MaxSize)]
#[codec(remote = foreign::Shape, tag_type = u16)]
enum ShapeCopy {
    Dot,
    Line(#[codec(varint)] u16),
}

#[test]
fn a_copy_of_a_foreign_type_is_its_adapter() {
    #[derive(Encode, Decode, MaxSize, Debug, PartialEq)]
    struct Drawing(
        #[codec(with = LabelledCopy<u8>)] foreign::Labelled<u8>,
        #[codec(with = [ShapeCopy; 2])] [foreign::Shape; 2],
    );

    let label = foreign::Labelled { label: "a".into(), value: 7 };
    let drawing = Drawing(label, [foreign::Shape::Line(3), foreign::Shape::Dot]);
    assert_bytes::<Compact, _>(&drawing, b"\x01a\x07\x01\0\x03\0\0");
    assert_eq!(<Drawing as MaxSize>::MAX_SIZE, 16);
    let error = codec::decode::<Drawing>(b"\x05").unwrap_err();
    assert_eq!(error.to_string(), "Drawing.0.label at byte 0: 5 bytes is over max_len = 4");
}

#[test]
fn after_decode_runs_before_validate_on_every_path() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    #[codec(after_decode = Self::add_up, validate = Self::check)]
    struct Summed([u8; 2], #[codec(skip)] u16);

    impl Summed {
        fn add_up(&mut self) {
            self.1 = self.0.iter().copied().map(u16::from).sum();
        }

        fn check(&self) -> Result<(), &'static str> {
            if self.1 > 0 { Ok(()) } else { Err("it is empty") }
        }
    }

    /// Its memory would be its encoding, but for the hook.
    #[derive(Encode, Decode, Debug, PartialEq)]
    #[codec(after_decode = |value: &mut Self| value.0 |= 1)]
    struct Odd(u8);

    assert_bytes::<Compact, _>(&Summed([200, 100], 300), &[200, 100]);
    assert_eq!(codec::decode::<Summed>(&[0, 0]).unwrap_err().kind(), ErrorKind::Validation);
    assert_eq!(codec::decode(&[2, 4, 6]), Ok(vec![Odd(5), Odd(7)]));
}

#[test]
fn a_field_goes_through_its_borsh_impls() {
    #[derive(borsh::BorshSerialize, borsh::BorshDeserialize, Debug, PartialEq)]
    struct Theirs(Vec<u8>, bool);

    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Ours(u8, #[codec(borsh, max_bytes = 9)] Theirs);

    let (ours, codec) = (Ours(1, Theirs(vec![2, 3], true)), Codec::<Borsh>::new());
    let bytes = borsh::to_vec(&(1u8, &ours.1)).unwrap();
    assert_bytes::<Borsh, _>(&ours, &bytes);

    let fault = |bytes: &[u8]| {
        let error = codec.decode::<Ours>(bytes).unwrap_err();
        assert_eq!(codec.decode_from_reader::<Ours>(bytes).unwrap_err().kind(), error.kind());
        (error.kind(), error.path().to_string())
    };
    assert_eq!(fault(&bytes[..6]), (ErrorKind::UnexpectedEnd, "Ours.1".into()));
    assert_eq!(fault(&[1, 0, 0, 0, 0, 2]), (ErrorKind::InvalidValue, "Ours.1".into()));
    assert_eq!(
        fault(&[1, 9, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 1]),
        (ErrorKind::MaxBytes, "Ours.1".into())
    );
}

#[test]
fn a_whole_type_goes_through_its_own_serde_or_borsh_impl() {
    /// Neither library writes this as its fields.
    #[derive(Encode, Decode, Debug, PartialEq)]
    #[codec(serde, max_bytes = 12)]
    struct Word<'a>(&'a str, NotEncoded);

    impl serde::Serialize for Word<'_> {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            (self.0, 7u16).serialize(serializer)
        }
    }

    impl<'de: 'a, 'a> serde::Deserialize<'de> for Word<'a> {
        fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            <(&str, u16)>::deserialize(deserializer).map(|(text, _)| Self(text, NotEncoded))
        }
    }

    #[derive(Debug, PartialEq)]
    struct NotEncoded;

    #[derive(borsh::BorshSerialize, borsh::BorshDeserialize, Encode, Decode, Debug, PartialEq)]
    #[borsh(use_discriminant = true)]
    #[codec(borsh)]
    #[repr(u8)]
    enum Sparse<T> {
        Only(T) = 9,
    }

    let (word, postcard) = (Word("tea", NotEncoded), Codec::<codec::format::Postcard>::new());
    let theirs = postcard::to_stdvec(&word).unwrap();
    assert_eq!(
        (postcard.encode(&word).unwrap(), postcard.decode(&theirs)),
        (theirs.clone(), Ok(word))
    );
    let long = postcard.encode(&Word("more than twelve", NotEncoded));
    assert_eq!(long.unwrap_err().kind(), ErrorKind::MaxBytes);
    assert_bytes::<Borsh, _>(&Sparse::Only(2u16), &borsh::to_vec(&Sparse::Only(2u16)).unwrap());
}
