//! No key takes unbounded stack or memory, and the simple ones take no heap.

use std::cmp::Reverse;
use std::fmt::Debug;

use codec::key::{self, OwnedKey};
use codec::{ErrorKind, Key};
use test_support::{measure, on_small_stack};

#[derive(Key, Debug, PartialEq)]
enum Chain {
    End,
    Boxed(Box<Chain>),
    Listed(Vec<Chain>),
}

fn chain(depth: usize) -> Chain {
    (0..depth).fold(Chain::End, |inner, level| match level % 2 {
        0 => Chain::Boxed(Box::new(inner)),
        _ => Chain::Listed(vec![inner]),
    })
}

#[test]
fn what_encodes_decodes_and_one_level_more_does_neither() {
    on_small_stack(|| {
        let deepest = key::encode(&chain(128)).unwrap();
        assert_eq!(key::decode::<Chain>(&deepest).unwrap(), chain(128));
        assert_eq!(key::encode(&chain(129)).unwrap_err().kind(), ErrorKind::MaxDepth);
        let deeper = [&[0x81], &deepest[..]].concat();
        assert_eq!(key::decode::<Chain>(&deeper).unwrap_err().kind(), ErrorKind::MaxDepth);
    });
}

#[test]
fn endless_nesting_is_an_error() {
    /// Each wrapper on the way to the next level holds the value on the stack again.
    #[derive(Key, Debug)]
    enum Wrapped<const N: usize> {
        Inner(#[key(desc, max_len = 9)] Vec<(Reverse<Option<[Self; 1]>>, u8)>),
        Leaf([u64; N]),
    }

    fn refuses<K: OwnedKey + Debug>(level: &[u8]) -> usize {
        let error = on_small_stack(|| key::decode::<K>(&level.repeat(100_000)).unwrap_err());
        assert_eq!(error.kind(), ErrorKind::MaxDepth);
        error.offset()
    }

    assert_eq!([refuses::<Chain>(&[0x81]), refuses::<Chain>(&[0x82])], [129; 2]);
    refuses::<Wrapped<13>>(&[0x80, 0x01]);
    refuses::<Wrapped<120>>(&[0x80, 0x01]);
    refuses::<Wrapped<1024>>(&[0x80, 0x01]);
}

#[test]
fn short_keys_of_large_values_meet_the_memory_budget() {
    let nones = [1, 0].repeat(100_000);
    let (error, usage) = measure(|| key::decode::<Vec<Option<[u8; 4096]>>>(&nones).unwrap_err());
    assert_eq!(error.kind(), ErrorKind::MaxAlloc);
    assert!(usage.peak < 100 << 20, "{usage:?}");
}

#[test]
fn slices_and_borrowed_text_need_no_heap() {
    let value = (7u32, "borrowed", Some(&b"bytes"[..]));
    let ((), usage) = measure(|| {
        let mut buffer = [0; 32];
        let len = key::encode_to_slice(&value, &mut buffer).unwrap();
        assert_eq!(key::decode(&buffer[..len]), Ok(value));
    });
    assert_eq!(usage.allocations, 0);
}
