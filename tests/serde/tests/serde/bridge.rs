use std::collections::BTreeMap;
use std::fmt;

use codec::format::{BincodeLegacy, Borsh, Compact, Postcard, Xdr};
use codec::serde::Compat;
use codec::{Codec, Decode, Encode, ErrorKind};
use proptest::prelude::*;
use serde::ser::SerializeSeq;
use serde::{Deserialize, Serialize, Serializer};
use test_support::{assert_bytes, for_all, hex, measure, on_small_stack};

use crate::{Choice, Model, Tree, User};

const COMPACT: Codec = Codec::new();

#[test]
fn a_field_goes_through_serde_in_the_format_around_it() {
    #[derive(Encode, Decode, Debug, PartialEq)]
    struct Holder {
        #[codec(serde, max_len = 2)]
        choices: Vec<Choice>,
        after: u8,
    }

    let holder = Holder { choices: vec![Choice::Unit, Choice::Tuple(7, true)], after: 9 };
    assert_bytes::<Compact, _>(&holder, &hex("02 00 020701 09"));
    assert_bytes::<Borsh, _>(&holder, &hex("02000000 00 020701 09"));
    assert_bytes::<Xdr, _>(&holder, &hex("00000002 00000000 00000002 00000007 00000001 00000009"));
    assert_eq!(
        codec::decode::<Holder>(&[3, 0, 0, 0, 9]).unwrap_err().kind(),
        ErrorKind::InvalidLength
    );
}

#[test]
fn text_is_borrowed() {
    let bytes = hex("2a 02 6869");
    let user: User = Codec::<Postcard>::new().deserialize(&bytes).unwrap();
    assert_eq!((user.id, user.name.as_ptr()), (42, bytes[2..].as_ptr()));
}

#[test]
fn formatted_text_is_written_like_a_string() {
    struct Formatted(usize);

    impl Serialize for Formatted {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_str(&format_args!("{:1$}", "", self.0))
        }
    }

    for len in [0, 3, 300] {
        let expected = postcard::to_stdvec(&" ".repeat(len)).unwrap();
        assert_eq!(Codec::<Postcard>::new().serialize(&Formatted(len)).unwrap(), expected);
    }
    let error = COMPACT.max_bytes(9).serialize(&Formatted(10)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::MaxBytes);
}

#[test]
fn errors_name_the_field_and_the_byte() {
    let message = |bytes| COMPACT.deserialize::<Vec<Choice>>(&hex(bytes)).unwrap_err().to_string();
    assert_eq!(message("02 00 04"), "[1] at byte 2: no variant has the tag 4");
    assert_eq!(message("01 03 02"), "[0].left at byte 2: the flag of an Option is 2, not 0 or 1");

    let error = COMPACT.deserialize::<User>(&hex("0000000000000000 01 ff")).unwrap_err();
    assert_eq!(error.to_string(), "User.name at byte 9: the text is not UTF-8");
    let error = COMPACT.deserialize::<(u8, std::num::NonZeroU8)>(&[1, 0]).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::InvalidValue, 1));
}

#[test]
fn explain_sees_through_serde() {
    let explanation = Codec::<Postcard>::new().explain::<Compat<User>>(b"\x2a\x02hi").to_string();
    let last = explanation.lines().last().unwrap();
    assert_eq!(Vec::from_iter(last.split_whitespace()), ["2", "68", "69", "name", "\"hi\""]);
}

#[test]
fn what_needs_names_on_the_wire_points_to_pot() {
    #[derive(Serialize, Deserialize, Debug)]
    #[serde(untagged)]
    enum Untagged {
        Number(u8),
    }
    #[derive(Serialize, Deserialize, Debug)]
    struct Flattened {
        #[serde(flatten)]
        rest: BTreeMap<String, u8>,
    }
    #[derive(Serialize)]
    struct Sparse {
        #[serde(skip_serializing_if = "Option::is_none")]
        maybe: Option<u8>,
    }

    for error in [
        COMPACT.deserialize::<Untagged>(&[1]).unwrap_err(),
        COMPACT.deserialize::<serde::de::IgnoredAny>(&[1]).unwrap_err(),
        COMPACT.deserialize::<Flattened>(b"\x01\x01a\x01").unwrap_err(),
        COMPACT.serialize(&Flattened { rest: BTreeMap::new() }).unwrap_err(),
        COMPACT.serialize(&Sparse { maybe: None }).unwrap_err(),
    ] {
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert!(error.to_string().contains("codec::pot"), "{error}");
    }
}

#[test]
fn an_impl_that_miscounts_gets_an_error_and_not_wrong_bytes() {
    struct Overstated;

    impl Serialize for Overstated {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.serialize_seq(Some(1))?.end()
        }
    }

    #[derive(Debug)]
    struct ReadsNothing;

    impl<'de> Deserialize<'de> for ReadsNothing {
        fn deserialize<D: serde::Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
            input.deserialize_seq(Self)
        }
    }

    impl<'de> serde::de::Visitor<'de> for ReadsNothing {
        type Value = Self;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a sequence")
        }

        fn visit_seq<A>(self, _: A) -> Result<Self, A::Error>
        where
            A: serde::de::SeqAccess<'de>,
        {
            Ok(self)
        }
    }

    for error in [
        COMPACT.serialize(&Overstated).unwrap_err(),
        codec::pot::to_vec(&Overstated).unwrap_err(),
        COMPACT.deserialize::<(ReadsNothing, u8)>(&[1, 7]).unwrap_err(),
    ] {
        assert_eq!(error.kind(), ErrorKind::InvalidLength);
    }
}

#[test]
fn every_prefix_is_an_unexpected_end() {
    for_all(5, any::<Model>(), |model| {
        let bytes = COMPACT.serialize(&model).unwrap();
        for len in 0..bytes.len() {
            let error = COMPACT.deserialize::<Model>(&bytes[..len]).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::UnexpectedEnd, "{error}");
        }
    });
}

#[test]
fn nesting_is_limited_both_ways() {
    on_small_stack(|| {
        for level in [&[1][..], &[2, 1], &[3, 1]] {
            let error = COMPACT.deserialize::<Tree>(&level.repeat(100_000)).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::MaxDepth);
        }
        let nested = |depth| (0..depth).fold(Tree::Leaf, |tree, _| Tree::Boxed(Box::new(tree)));
        let deepest = COMPACT.serialize(&nested(128)).unwrap();
        assert!(COMPACT.deserialize::<Tree>(&deepest).is_ok());
        assert_eq!(COMPACT.serialize(&nested(129)).unwrap_err().kind(), ErrorKind::MaxDepth);
    });
}

#[test]
fn claims_reserve_no_more_than_the_input_could_fill() {
    let legacy = Codec::<BincodeLegacy>::new();
    let claim = (1u64 << 29).to_le_bytes();
    let nested = [&2u32.to_le_bytes()[..], &claim].concat().repeat(60);
    let ((), usage) = measure(|| {
        assert!(legacy.deserialize::<Vec<u64>>(&claim).is_err());
        assert!(legacy.deserialize::<String>(&claim).is_err());
        assert!(legacy.deserialize::<Tree>(&nested).is_err());
        assert!(legacy.decode_from_reader::<Compat<serde_bytes::ByteBuf>>(&claim[..]).is_err());
    });
    assert!(usage.peak < 64 << 10, "{usage:?}");

    let error = legacy.max_alloc(1000).deserialize::<Vec<()>>(&claim).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::MaxAlloc);
}
