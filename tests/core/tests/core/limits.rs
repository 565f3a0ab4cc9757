//! `max_bytes`, `max_depth` and `max_alloc`.

use std::collections::{BTreeMap, BTreeSet, HashMap, LinkedList, VecDeque};
use std::fmt::Debug;
use std::rc::Rc;
use std::sync::Arc;

use codec::format::{BincodeLegacy, Compact, Format};
use codec::{Codec, Decode, DecodeOwned, Encode, ErrorKind, Reader};
use proptest::collection::vec;
use proptest::prelude::*;
use test_support::{for_all, hex, in_every_format, measure, on_small_stack};

use crate::refusal;

const COMPACT: Codec = Codec::new();

#[derive(Encode, Decode, Debug, PartialEq)]
struct OnlySkipped(#[codec(skip)] u64);

#[test]
fn a_length_is_only_a_claim() {
    fn refused<T: DecodeOwned<BincodeLegacy> + Debug>() {
        for claim in ["ffffffffffffffff", "0000001000000000", "0000100000000000"] {
            let (codec, bytes) = (Codec::<BincodeLegacy>::new(), hex(claim));
            let ((), usage) = measure(|| {
                codec.decode::<T>(&bytes).unwrap_err();
                codec.decode_from_reader::<T>(&bytes[..]).unwrap_err();
            });
            assert!(usage.peak < 20_000, "{usage:?} for {}", std::any::type_name::<T>());
        }
    }
    refused::<Vec<u8>>();
    refused::<String>();
    refused::<Vec<u64>>();
    refused::<Vec<Vec<String>>>();
    refused::<Vec<Box<u8>>>();
    refused::<Arc<[Option<u8>]>>();
    refused::<HashMap<u8, String>>();
    refused::<BTreeSet<Box<u8>>>();
    refused::<LinkedList<u8>>();
}

#[test]
fn max_bytes_acts_alike_on_every_way_in_and_out() {
    let value = (vec![1u32; 20], "x".repeat(100));
    let bytes = codec::encode(&value).unwrap();
    test_support::assert_bytes::<Compact, _>(&value, &bytes);
    let exact = COMPACT.max_bytes(bytes.len());
    let mut after_others = Vec::with_capacity(1000);
    after_others.push(0);
    exact.append(&value, &mut after_others).unwrap();
    assert_eq!(
        exact.decode_prefix(&[&bytes[..], &[0; 9]].concat()).map(|(value, _)| value),
        Ok(value.clone())
    );

    for limit in 0..bytes.len() {
        let codec = COMPACT.max_bytes(limit);
        let errors = [
            codec.encode(&value).err(),
            codec.append(&value, &mut after_others).err(),
            codec.encoded_len(&value).err(),
            codec.encode_to_slice(&value, &mut [0; 1000]).err(),
            codec.decode::<(Vec<u32>, String)>(&bytes).err(),
            codec.decode_from_reader::<(Vec<u32>, String)>(&bytes[..]).err(),
        ];
        for error in errors.map(Option::unwrap) {
            assert_eq!(error.kind(), ErrorKind::MaxBytes);
            assert!(error.to_string().ends_with(&format!("max_bytes = {limit}")), "{error}");
        }
    }
}

#[test]
fn large_values_pass_the_default_limits() {
    let value = (vec![7u8; 5 << 20], "x".repeat(20 << 20), vec![1u64; 3 << 20]);
    let bytes = codec::encode(&value).unwrap();
    assert!(codec::decode(&bytes) == Ok(value.clone()));
    assert!(COMPACT.decode_from_reader(&bytes[..]) == Ok(value));
}

#[test]
fn one_budget_covers_the_whole_value() {
    let bytes = codec::encode(&vec![vec![0u64; 100]; 10]).unwrap();
    let needed = 10 * size_of::<Vec<u64>>() + 8000;
    assert!(COMPACT.max_alloc(needed).decode::<Vec<Vec<u64>>>(&bytes).is_ok());
    assert!(COMPACT.max_alloc(needed).decode_from_reader::<Vec<Vec<u64>>>(&bytes[..]).is_ok());

    let tight = COMPACT.max_alloc(needed - 1);
    let error = tight.decode::<Vec<Vec<u64>>>(&bytes).unwrap_err();
    let cause = format!(
        "the value needs at least {needed} bytes of memory, which is over max_alloc = {}",
        needed - 1
    );
    assert_eq!(error.to_string(), format!("[9] at byte 7211: {cause}"));
    assert_eq!(tight.decode_from_reader::<Vec<Vec<u64>>>(&bytes[..]), Err(error));

    let none = COMPACT.max_alloc(2);
    assert_eq!(none.decode::<String>(b"\x03abc").unwrap_err().kind(), ErrorKind::MaxAlloc);
    assert_eq!(
        none.decode_from_reader::<String>(&b"\x03abc"[..]).unwrap_err().kind(),
        ErrorKind::MaxAlloc
    );
    assert_eq!(none.decode::<Box<u32>>(&[0; 4]).unwrap_err().kind(), ErrorKind::MaxAlloc);
    assert_eq!(none.decode(b"\x03abc"), Ok("abc"));
}

#[test]
fn elements_that_read_no_bytes_are_charged() {
    let count = "8080808004";
    assert_eq!(refusal::<Compact, Vec<OnlySkipped>>(count).kind(), ErrorKind::MaxAlloc);
    assert_eq!(refusal::<Compact, Vec<()>>(count).kind(), ErrorKind::MaxAlloc);
    assert_eq!(refusal::<Compact, VecDeque<[u8; 0]>>(count).kind(), ErrorKind::MaxAlloc);
    assert!(codec::decode::<BTreeMap<(), ()>>(&hex(count)).is_err());
    assert_eq!(codec::decode(&[2]), Ok(vec![OnlySkipped(0), OnlySkipped(0)]));
}

#[test]
fn every_element_runs_its_decoder() {
    thread_local!(static CALLS: std::cell::Cell<u32> = const { std::cell::Cell::new(0) });
    struct Token;
    impl<'de> Decode<'de> for Token {
        fn decode<R: Reader<'de>>(_: &mut R) -> codec::Result<Self> {
            CALLS.set(CALLS.get() + 1);
            Ok(Self)
        }
    }

    assert_eq!(codec::decode::<(Vec<Token>, [Token; 2])>(&[3]).unwrap().0.len(), 3);
    assert_eq!(CALLS.get(), 5);
}

#[derive(Encode, Decode, Debug, PartialEq)]
enum Tree {
    Leaf,
    Boxed(Box<Tree>),
    Listed(Vec<Tree>),
    Shared(Rc<Tree>),
    Mapped(BTreeMap<u8, Tree>),
    Wide {
        text: String,
        numbers: [u64; 8],
        pair: (Option<String>, Vec<u8>),
        more: Option<Box<Tree>>,
    },
}

#[test]
fn depth_is_limited_alike_both_ways() {
    type Wrap = fn(Tree) -> Tree;

    let steps: [(&str, Wrap); 4] = [
        ("01", |tree| Tree::Boxed(Box::new(tree))),
        ("0201", |tree| Tree::Listed(vec![tree])),
        ("03", |tree| Tree::Shared(Rc::new(tree))),
        ("040100", |tree| Tree::Mapped([(0, tree)].into())),
    ];
    on_small_stack(|| {
        for (step, wrap) in steps {
            let bytes = |depth: usize| format!("{}00", step.repeat(depth));
            let tree = (0..128).fold(Tree::Leaf, |tree, _| wrap(tree));
            test_support::assert_bytes::<Compact, _>(&tree, &hex(&bytes(128)));
            assert!(COMPACT.explain::<Tree>(&hex(&bytes(128))).error().is_none());

            let deeper = wrap(tree);
            let error = codec::encode(&deeper).unwrap_err();
            assert_eq!(error.message().to_string(), "the value nests deeper than max_depth = 128");
            assert_eq!(refusal::<Compact, Tree>(&bytes(129)), error);
            assert_eq!(refusal::<Compact, Tree>(&bytes(100_000)), error);
            assert_eq!(COMPACT.max_depth(129).decode(&hex(&bytes(129))), Ok(deeper));
        }
    });
}

#[test]
fn a_chain_of_references_is_limited_too() {
    #[derive(Encode)]
    struct Link<'a>(Option<&'a Link<'a>>);

    fn grow(link: &Link, more: usize) -> codec::Result<Vec<u8>> {
        if more == 0 { codec::encode(link) } else { grow(&Link(Some(link)), more - 1) }
    }
    assert_eq!(grow(&Link(None), 128).unwrap().len(), 129);
    assert_eq!(grow(&Link(None), 129).unwrap_err().kind(), ErrorKind::MaxDepth);
}

#[test]
fn large_nodes_cannot_overflow_the_stack() {
    #[derive(Encode, Decode, Debug)]
    enum Heavy<const N: usize> {
        End,
        More([u8; N], Option<Box<Self>>),
    }

    fn refused<const N: usize>() {
        let bytes = [&[1][..], &[0; N], &[1]].concat().repeat(200);
        assert_eq!(
            on_small_stack(|| codec::decode::<Box<Heavy<N>>>(&bytes).unwrap_err().kind()),
            ErrorKind::MaxDepth
        );
    }
    refused::<1000>();
    refused::<2030>();
    refused::<10_000>();
    refused::<60_000>();
}

#[test]
fn wide_and_wrapped_nodes_cannot_overflow_the_stack() {
    type Texts = (String, String, String, String, String, String, String, String, String, String);

    #[derive(Decode, Debug)]
    #[rustfmt::skip]
    struct Wide(Vec<Wide>, String, String, String, String, String, String, String, String, Texts);

    #[derive(Decode, Debug)]
    enum Wrapped<const N: usize> {
        End([u8; N]),
        More(Vec<(std::cmp::Reverse<Option<Self>>, u8)>),
    }

    on_small_stack(|| {
        let bytes = "01".repeat(100_000);
        for error in [
            refusal::<Compact, Wide>(&bytes),
            refusal::<Compact, Wrapped<200>>(&bytes),
            refusal::<Compact, Wrapped<1000>>(&bytes),
        ] {
            assert_eq!(error.kind(), ErrorKind::MaxDepth);
        }
    });
}

#[test]
fn large_boxed_values_are_built_on_the_heap() {
    #[derive(Decode)]
    struct Page {
        name: String,
        data: [u32; 1 << 20],
    }
    #[derive(Decode)]
    struct Book(bool, Page);

    on_small_stack(|| {
        let bytes = vec![1; 16 << 20];
        assert!(codec::decode::<Box<[u8; 16 << 20]>>(&bytes).unwrap()[..] == bytes);
        assert!(
            COMPACT.decode_from_reader::<Arc<[u8; 16 << 20]>>(&bytes[..]).unwrap()[..] == bytes
        );
        assert_eq!(
            codec::decode::<Box<[bool; 3 << 20]>>(&bytes[..3 << 20]).map(|flags| flags[7]),
            Ok(true)
        );

        let books: Vec<Book> = codec::decode(&bytes[..4 + (4 << 20)]).unwrap();
        assert_eq!(
            (books[0].0, books[0].1.name.as_str(), books[0].1.data[99]),
            (true, "\u{1}", 0x0101_0101)
        );
        let (error, usage) = measure(|| codec::decode::<Box<Book>>(&[1]).err().unwrap());
        assert!(error.kind() == ErrorKind::UnexpectedEnd && usage.peak < 1000);
    });
}

#[test]
fn short_input_stays_within_the_default_budget() {
    fn stays_within<F: Format>(bytes: &[u8]) {
        fn one<F: Format, T: DecodeOwned<F>>(bytes: &[u8]) {
            let (_, slice) = measure(|| Codec::<F>::new().decode::<T>(bytes).is_ok());
            let (_, stream) = measure(|| Codec::<F>::new().decode_from_reader::<T>(bytes).is_ok());
            // The error that reports a spent budget comes on top of it.
            let budget = (16 << 20) + 128 * bytes.len() as isize + 1024;
            assert!(
                slice.peak.max(stream.peak) <= budget,
                "{slice:?} {stream:?} for {}",
                std::any::type_name::<T>()
            );
        }
        one::<F, Tree>(bytes);
        one::<F, Vec<Vec<Option<[u64; 4096]>>>>(bytes);
        one::<F, Vec<Vec<Bulky>>>(bytes);
        one::<F, (LinkedList<Bulky>, Rc<[Bulky]>)>(bytes);
        one::<F, Vec<Box<Bulky>>>(bytes);
        one::<F, HashMap<u8, Arc<[Bulky]>>>(bytes);
        one::<F, BTreeMap<String, Box<[Bulky]>>>(bytes);
    }
    /// Takes memory and no input.
    #[derive(Decode)]
    struct Bulky {
        #[codec(skip)]
        _weight: [[u128; 16]; 2],
    }

    let byte = prop_oneof![3 => 0..4u8, 1 => Just(0x7f), 1 => Just(0xff), 1 => any::<u8>()];
    for_all(60, vec(byte, 0..=64), |bytes| in_every_format!(stays_within(&bytes)));
    // Counts whose elements take just under the budget, and just under half of it.
    for count in ["ffff01", "ff7f"] {
        for bytes in [
            count.to_owned(),
            format!("01 {count}"),
            format!("00 {count}"),
            format!("01 00 {count}"),
        ] {
            stays_within::<Compact>(&hex(&bytes));
        }
    }
}
