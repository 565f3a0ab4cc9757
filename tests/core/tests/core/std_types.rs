//! The bytes that we define for standard types, where no peer says what they are.

use std::cell::{Cell, RefCell};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::net::{SocketAddr, SocketAddrV6};
use std::ops::Bound;
use std::path::Path;
use std::rc::Rc;
use std::sync::atomic::{AtomicU16, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, UNIX_EPOCH};

use codec::format::{BincodeLegacy, Borsh, Commonware, Compact, Postcard, Xdr};
use codec::{Codec, ErrorKind};
use test_support::hex;

use crate::check;

#[test]
fn pointers_have_the_bytes_of_their_targets() {
    check(Compact, (Box::new(1u8), Rc::new(2u8), Arc::new(3u8)), "01 02 03");
    check(
        Compact,
        (Box::<str>::from("a"), Rc::<[u16]>::from([1]), Arc::<Path>::from(Path::new("b"))),
        "0161 010100 0162",
    );
    check(Compact, Box::<std::ffi::CStr>::from(c"c"), "0163");
    assert_eq!(codec::decode(b"\x01p"), Ok(Path::new("p")));
}

#[test]
fn wrappers_have_the_bytes_of_their_content() {
    check(Compact, (Cell::new(1u8), RefCell::new(2u8), Reverse(3u8), ..), "01 02 03");
    let (mutex, atomic): (Mutex<u8>, AtomicU16) = codec::decode(&[1, 2, 0]).unwrap();
    assert_eq!(atomic.load(Ordering::Relaxed), 2);
    assert_eq!(codec::encode(&(mutex, atomic)).unwrap(), [1, 2, 0]);

    let cell = RefCell::new(0u8);
    let _borrowed = cell.borrow_mut();
    assert_eq!(codec::encode(&cell).unwrap_err().kind(), ErrorKind::InvalidValue);
}

#[test]
fn tuples_up_to_twenty() {
    #[rustfmt::skip]
    type Twenty = (u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u16, u8);

    let (codec, bytes) = (Codec::<Borsh>::new(), Vec::from_iter(0..21));
    let ours: Twenty = codec.decode(&bytes).unwrap();
    assert_eq!((ours.0, ours.12, ours.18, ours.19), (0, 12, 0x1312, 20));
    assert_eq!(borsh::to_vec(&ours).unwrap(), bytes);
    assert_eq!(codec.encode(&ours).unwrap(), bytes);
    assert_eq!(<Twenty as codec::MaxSize>::MAX_SIZE, 21);
}

#[test]
fn the_rest_of_what_serde_writes() {
    let (codec, owner) = (Codec::<Postcard>::new(), Rc::new(300u16));
    let cell: &RefCell<[u8]> = &RefCell::new([1, 2]);
    let value =
        (Rc::downgrade(&owner), std::sync::Weak::<u8>::new(), cell, format_args!("{owner:>200}"));
    let bytes = codec.encode(&value).unwrap();
    assert_eq!(bytes, postcard::to_stdvec(&value).unwrap());
    let (weak, rest) = codec.decode_prefix::<std::rc::Weak<u16>>(&bytes).unwrap();
    assert_eq!((weak.upgrade(), rest), (None, &bytes[3..]));
}

#[cfg(unix)]
#[test]
fn an_os_string_is_serdes_enum() {
    use std::ffi::{OsStr, OsString};
    use std::os::unix::ffi::OsStrExt;

    let name = OsStr::from_bytes(b"a\xff");
    let value = (name.to_owned(), Box::<OsStr>::from(name), std::borrow::Cow::Borrowed(name));
    test_support::assert_bytes::<Postcard, _>(&value, &postcard::to_stdvec(&value).unwrap());
    test_support::assert_bytes::<BincodeLegacy, _>(&value, &bincode1::serialize(&value).unwrap());
    check(Compact, name.to_owned(), "00 02 61ff");
    assert_eq!(crate::refusal::<Compact, OsString>("01 01 6100").kind(), ErrorKind::Unsupported);

    assert_eq!(codec::key::encode_as::<OsString>(name), Ok(hex("61ff00")));
    assert_eq!(codec::key::decode(&hex("61ff00")), Ok(name.to_owned()));
}

#[test]
fn ranges_are_their_ends() {
    check(Compact, (1u8..2, 3u8..=4, 5u8.., ..6u8, ..=7u8), "0102 0304 05 06 07");
    check(Borsh, [Bound::Unbounded, Bound::Included(1u8), Bound::Excluded(2)], "00 0101 0202");
}

#[test]
fn equal_collections_give_equal_bytes() {
    check(Compact, HashSet::from([3u8, 1, 2]), "03 010203");
    check(Commonware, HashMap::from([(1i8, true), (-1, false)]), "02 ff00 0101");
    let mut wrapped = VecDeque::from([0u8, 0, 1]);
    wrapped.drain(..2);
    wrapped.extend([2, 3]);
    check(Xdr, wrapped, "00000003 01020300");
    check(Xdr, LinkedList::from([1u8, 2, 3]), "00000003 01020300");
    for order in [[1u8, 2, 2], [2, 1, 2]] {
        assert_eq!(codec::encode(&BinaryHeap::from(order)).unwrap(), hex("03 010202"));
    }
    assert_eq!(
        codec::decode::<BinaryHeap<u8>>(&hex("03 010202")).unwrap().into_sorted_vec(),
        [1, 2, 2]
    );
    let heap = BinaryHeap::from([1u8, 5, 3]);
    assert_eq!(
        Codec::<Postcard>::new().encode(&heap).unwrap(),
        postcard::to_stdvec(&heap).unwrap()
    );
}

#[test]
fn times_before_1970() {
    let before = UNIX_EPOCH - Duration::new(1, 250_000_000);
    check(Compact, before, "feffffffffffffff 8017b42c");
    check(Xdr, UNIX_EPOCH - Duration::from_secs(1), "ffffffffffffffff 00000000");
    check(Borsh, UNIX_EPOCH + Duration::new(1, 2), "0100000000000000 02000000");
    assert_eq!(
        Codec::<BincodeLegacy>::new().encode(&before).unwrap_err().kind(),
        ErrorKind::InvalidValue
    );
}

#[test]
fn our_own_formats_keep_an_ipv6_scope() {
    let address = SocketAddr::V6(SocketAddrV6::new("fe80::1".parse().unwrap(), 80, 1, 2));
    check(Compact, address, "01 fe800000000000000000000000000001 5000 01000000 02000000");
    assert_eq!(Codec::<Borsh>::new().encode(&address).unwrap(), borsh::to_vec(&address).unwrap());
}

#[test]
fn types_that_a_formats_library_lacks() {
    check(Borsh, 'é', "e9000000");
    check(
        Commonware,
        (String::from("é"), 'é', -2isize, Err::<u8, u8>(7)),
        "02c3a9 000000e9 fffffffffffffffe 0107",
    );
    check(Xdr, (1u128, 'a', 2usize), "00000000000000000000000000000001 00000061 0000000000000002");
}

#[cfg(unix)]
#[test]
fn a_path_must_be_text() {
    use std::os::unix::ffi::OsStrExt;

    let path = Path::new(std::ffi::OsStr::from_bytes(b"\xff"));
    assert_eq!(codec::encode(path).unwrap_err().kind(), ErrorKind::InvalidUtf8);
}
