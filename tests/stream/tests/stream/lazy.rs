//! `Lazy`: what it defers, and what it must not let through.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use codec::format::{Commonware, Postcard, Xdr};
use codec::{Codec, Decode, Encode, ErrorKind, Lazy, MaxSize, Reader, Result};
use test_support::{hex, on_small_stack};

use crate::COMPACT;

#[test]
fn it_decodes_once_however_many_ask() {
    static READS: AtomicUsize = AtomicUsize::new(0);
    struct Counted(u8);
    impl<'de> Decode<'de> for Counted {
        fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
            READS.fetch_add(1, Relaxed);
            reader.read_array().map(|[byte]| Self(byte))
        }
    }

    let lazy: Lazy<Counted> = codec::decode(&[1, 7]).unwrap();
    assert_eq!((READS.load(Relaxed), lazy.as_bytes()), (0, Some(&[7][..])));
    std::thread::scope(|scope| {
        for clone in vec![lazy.clone(); 4] {
            scope.spawn(move || assert_eq!(clone.get().unwrap().0, 7));
            scope.spawn(|| assert_eq!(lazy.get().unwrap().0, 7));
        }
    });
    assert_eq!(READS.load(Relaxed), 1);
}

#[test]
fn get_says_why_and_where() {
    let why = |bytes| {
        let (_, lazy): (u8, Lazy<String>) = codec::decode(&hex(bytes)).unwrap();
        lazy.get().unwrap_err().to_string()
    };
    assert_eq!(why("00 03 016100"), "at byte 4: input is left over after the value: 1 bytes");
    assert_eq!(
        why("00 02 0561"),
        "at byte 3: the value needs at least 6 bytes, but its stated length is 2"
    );
}

#[test]
fn it_keeps_the_context_and_the_settings() {
    #[derive(Clone)]
    struct Max(usize);
    #[derive(Decode, Debug)]
    struct List(#[codec(max_len = |max: &Max| max.0)] Vec<u8>);

    let decode = |max| COMPACT.with_context(&Max(max)).decode::<Lazy<List>>(&[3, 2, 7, 9]).unwrap();
    assert_eq!(decode(2).get().unwrap().0, [7, 9]);
    assert_eq!(decode(1).get().unwrap_err().kind(), ErrorKind::InvalidLength);

    let (xdr, padded) = (Codec::<Xdr>::new(), hex("00000001 61000009"));
    let get = |codec| Lazy::<String>::from_bytes(&padded[..], &codec).get().cloned();
    assert_eq!(get(xdr).unwrap_err().kind(), ErrorKind::InvalidPadding);
    assert_eq!(get(xdr.lenient_padding()).unwrap(), "a");
    assert_eq!(get(xdr.max_bytes(7)).unwrap_err().kind(), ErrorKind::MaxBytes);
}

#[derive(Encode, Decode, Debug, PartialEq, Hash)]
struct Onion(Option<Lazy<Onion>>);

#[test]
fn nesting_counts_against_max_depth() {
    let mut bytes = vec![0];
    for _ in 0..2000 {
        bytes = codec::encode(&Some(bytes)).unwrap();
    }
    on_small_stack(|| {
        let [onion, twin] = [(); 2].map(|()| codec::decode::<Onion>(&bytes).unwrap());
        let (mut layer, mut depth) = (Ok(&onion), 0);
        while let Ok(Onion(Some(inner))) = layer {
            (layer, depth) = (inner.get(), depth + 1);
        }
        assert_eq!((layer.unwrap_err().kind(), depth), (ErrorKind::MaxDepth, 129));
        assert!(onion == twin);
        assert_eq!(Codec::<Xdr>::new().encode(&onion).unwrap_err().kind(), ErrorKind::MaxDepth);

        let built = (0..129).fold(Onion(None), |inner, _| Onion(Some(Lazy::new(inner))));
        assert_eq!(codec::encode(&built).unwrap_err().kind(), ErrorKind::MaxDepth);
    });
}

#[test]
fn all_parts_of_a_value_share_one_budget() {
    // Each takes 8 KB of memory for its 3 bytes.
    type Bomb = Vec<[Option<[u8; 7999]>; 1]>;
    let good = |lazies: &[Lazy<Bomb>]| lazies.iter().filter(|lazy| lazy.get().is_ok()).count();
    let bombs = |count| codec::encode(&vec![Lazy::<Bomb>::new(vec![[None]]); count]).unwrap();

    let tight = COMPACT.max_alloc(30_000);
    let lazies: Vec<Lazy<Bomb>> = tight.decode(&bombs(10)).unwrap();
    assert_eq!(good(&lazies), 3);
    assert_eq!(lazies[9].get().unwrap_err().kind(), ErrorKind::MaxAlloc);

    // What the outer decode spends after them counts too.
    let bytes = [bombs(10), codec::encode(&vec![0u8; 16_000]).unwrap()].concat();
    assert_eq!(good(&tight.decode::<(Vec<Lazy<Bomb>>, Vec<u8>)>(&bytes).unwrap().0), 1);

    let bytes = bombs(3000);
    let from_stream: Vec<Lazy<Bomb>> = COMPACT.decode_from_reader(&bytes[..]).unwrap();
    for lazies in [codec::decode(&bytes).unwrap(), from_stream] {
        assert!((2000..2250).contains(&good(&lazies)));
    }
}

#[test]
fn bytes_go_back_untouched_but_never_into_another_format() {
    let postcard = Codec::<Postcard>::new();
    let overlong: Lazy<u16> = postcard.decode(&hex("02 8100")).unwrap();
    assert_eq!(overlong.get(), Ok(&1));
    assert_eq!(postcard.encode(&overlong), Ok(hex("02 8100")));
    assert_eq!(Codec::<Commonware>::new().encode(&overlong), Ok(hex("0001")));

    #[derive(Encode)]
    struct Switched(#[codec(xdr)] Lazy<u16>);
    assert_eq!(postcard.encode(&Switched(overlong)), Ok(hex("00000001")));

    let bad: Lazy<bool> = codec::decode(&[7]).unwrap();
    assert_eq!(codec::encode(&bad), Ok(vec![7]));
    assert_eq!(postcard.encode(&bad).unwrap_err().kind(), ErrorKind::InvalidValue);

    let misfit = Lazy::<u16>::from_bytes([1, 2, 3], &COMPACT);
    assert_eq!(codec::encode(&misfit).unwrap_err().kind(), ErrorKind::InvalidLength);
}

#[test]
fn it_compares_and_hashes_by_value() {
    let kept = |byte| Lazy::<bool>::from_bytes([byte], &COMPACT);
    let other_format = Lazy::from_bytes([0, 0, 0, 1], &Codec::<Xdr>::new());
    let state = RandomState::new();
    for same in [kept(1), other_format] {
        assert_eq!(same, Lazy::new(true));
        assert_eq!(state.hash_one(same), state.hash_one(true));
    }
    assert_eq!(kept(7), kept(7));
    assert!(kept(7) < kept(8) && kept(8) < kept(0) && kept(0) < Lazy::new(true));
}

#[test]
fn it_has_a_maximum_size_if_it_is_fixed_or_bounded() {
    #[derive(MaxSize)]
    #[expect(dead_code)]
    struct Pair(Lazy<u32>, #[codec(max_bytes = 20)] Lazy<String>);
    assert_eq!(<Pair as MaxSize>::MAX_SIZE, 24);
}
