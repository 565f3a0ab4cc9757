//! No key takes unbounded stack or memory, and the simple ones take no heap.

use std::cmp::Reverse;

use codec::{ErrorKind, Key, key};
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
    #[derive(Key, Debug)]
    struct Heavy(Option<Box<Heavy>>, [u64; 1024]);

    /// About the largest that takes only one level.
    #[derive(Key, Debug)]
    enum Medium {
        Inner(#[key(desc, max_len = 9)] Vec<(Reverse<Option<Medium>>, u8)>),
        Leaf([u64; 120]),
    }

    on_small_stack(|| {
        let endless = [0x80, 0x01].repeat(10_000);
        assert_eq!(key::decode::<Medium>(&endless).unwrap_err().kind(), ErrorKind::MaxDepth);
        for tag in [0x81, 0x82] {
            let error = key::decode::<Chain>(&vec![tag; 100_000]).unwrap_err();
            assert_eq!((error.kind(), error.offset()), (ErrorKind::MaxDepth, 129));
        }
        let error = key::decode::<Heavy>(&vec![1; 100_000]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::MaxDepth);
    });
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
