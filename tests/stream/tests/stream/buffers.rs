//! `Buf`, `BufMut` and `Bytes`.

use bytes::{Buf, BufMut, Bytes, BytesMut};
use codec::format::{Format, Xdr};
use codec::{Codec, Decode, Encode, ErrorKind, Lazy, MaxSize};
use fastrand::Rng;
use test_support::{assert_bytes, hex, in_every_format, measure};

use crate::{COMPACT, Guarded, Message, mutate};

/// `bytes` in chunks of 1 to `most`.
fn chained(rng: &mut Rng, mut bytes: Bytes, most: usize) -> Box<dyn Buf> {
    let first = bytes.split_to(bytes.len().min(rng.usize(1..=most)));
    if bytes.is_empty() {
        Box::new(first)
    } else {
        Box::new(first.chain(chained(rng, bytes, most)))
    }
}

#[test]
fn a_chain_reads_like_a_slice() {
    fn check<F: Format>() {
        let mut rng = Rng::with_seed(6);
        for round in 0..200 {
            let mut bytes =
                Codec::<F>::new().encode(&(Message::random(&mut rng), [0u8; 40])).unwrap();
            mutate(&mut rng, &mut bytes);
            let codec = Codec::<F>::new().max_bytes([60, 1 << 20][round % 2]);
            let expected =
                codec.decode_prefix::<Message>(&bytes).map(|(one, rest)| (one, rest.len()));
            let mut chain = chained(&mut rng, bytes.clone().into(), [3, 20, 500][round % 3]);
            let decoded = codec.decode_from_buf(&mut chain).map(|one| (one, chain.remaining()));
            assert_eq!(decoded, expected, "{} {bytes:02x?}", F::NAME);
        }
    }
    in_every_format!(check());
}

#[test]
fn a_repaired_field_never_shares_the_damaged_input() {
    let (mut rng, value) = (Rng::with_seed(6), Guarded("hello".into(), Lazy::new(vec![7])));
    let mut bytes = codec::encode(&value).unwrap();
    *bytes.iter_mut().find(|byte| **byte == b'h').unwrap() ^= 1;
    let bytes = Bytes::from(bytes);
    assert_eq!(COMPACT.decode_shared::<Guarded>(&bytes).unwrap(), value);
    for most in [3, 500] {
        let mut chain = chained(&mut rng, bytes.clone(), most);
        assert_eq!(COMPACT.decode_from_buf::<Guarded>(&mut chain).unwrap(), value);
    }
}

#[test]
fn any_buf_mut_gets_the_bytes_or_stays_where_it_was() {
    let (value, bytes) = ((1u16, "x".repeat(100)), [&[1, 0, 100][..], &[b'x'; 100]].concat());

    let mut growing = BytesMut::from(&[9][..]);
    assert_eq!(COMPACT.encode_to_buf(&value, &mut growing), Ok(103));
    assert_eq!((growing[0], &growing[1..]), (9, &bytes[..]));

    let (mut front, mut back) = ([0; 2], [0; 101]);
    assert_eq!(
        COMPACT.encode_to_buf(&value, &mut (&mut front[..]).chain_mut(&mut back[..])),
        Ok(103)
    );
    assert_eq!([&front[..], &back].concat(), bytes);

    let mut short = Vec::new().limit(102);
    assert_eq!(COMPACT.encode_to_buf(&value, &mut short).unwrap_err().needed(), Some(103));
    let error = COMPACT.max_bytes(50).encode_to_buf(&value, &mut short).unwrap_err();
    assert_eq!((error.kind(), short.into_inner()), (ErrorKind::MaxBytes, vec![]));
}

#[test]
fn fields_share_the_memory_of_the_input() {
    type Fields = (Bytes, Lazy<Bytes>);

    let input = Bytes::from(hex("02 6869 03 02 6f6b"));
    let (front, back) = (input.slice(..3), input.slice(3..));
    for (text, later) in [
        COMPACT.decode_shared::<Fields>(&input).unwrap(),
        COMPACT.decode_from_buf(&mut input.clone()).unwrap(),
        COMPACT.decode_from_buf(&mut front.chain(back)).unwrap(),
    ] {
        assert_eq!(text.as_ptr_range(), input[1..3].as_ptr_range());
        assert_eq!(later.get().unwrap().as_ptr_range(), input[5..].as_ptr_range());
    }
}

#[test]
fn bytes_are_a_vec_of_u8_in_every_format() {
    fn check<F: Format>() {
        for len in [0, 3, 200] {
            let bytes = Codec::<F>::new().encode(&vec![7u8; len]).unwrap();
            assert_bytes::<F, _>(&Bytes::from(vec![7; len]), &bytes);
            assert_bytes::<F, _>(&BytesMut::from(&vec![7; len][..]), &bytes);
        }
    }
    in_every_format!(check());
}

#[test]
fn bytes_obey_the_limits() {
    #[derive(Encode, Decode, MaxSize, Debug)]
    struct Short(#[codec(max_len = 3)] Bytes);

    assert_eq!(<Short as MaxSize<Xdr>>::MAX_SIZE, 8);
    assert_eq!(codec::encode(&Short("four".into())).unwrap_err().kind(), ErrorKind::InvalidLength);
    assert_eq!(codec::decode::<Short>(&[4]).unwrap_err().kind(), ErrorKind::InvalidLength);

    let (input, tight) = (Bytes::from_static(b"\x03abc"), COMPACT.max_alloc(2));
    assert_eq!(tight.decode::<Bytes>(&input).unwrap_err().kind(), ErrorKind::MaxAlloc);
    assert_eq!(tight.decode_shared::<Bytes>(&input).unwrap_err().kind(), ErrorKind::MaxAlloc);

    let claim = hex("80808080 01 00");
    let (errors, usage) = measure(|| {
        [COMPACT.decode_from_buf::<Bytes>(&mut &claim[..]), COMPACT.decode_from_reader(&claim[..])]
    });
    assert_eq!(errors.map(|error| error.unwrap_err().kind()), [ErrorKind::UnexpectedEnd; 2]);
    assert!(usage.peak < 10_000, "{usage:?}");
}
