//! The bitmaps against a list of `bool`, and against bad input.

use codec::bitmap::{BitMap, Prunable};
use codec::format::Commonware;
use codec::{Codec, Decode, Encode, ErrorKind};
use fastrand::Rng;
use test_support::{assert_bytes, hex, measure};

fn bits_of(bytes: &[u8]) -> impl Iterator<Item = bool> {
    bytes.iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1 == 1))
}

/// The chunks that hold `bits`, lowest bit first.
fn packed<const N: usize>(bits: &[bool]) -> Vec<[u8; N]> {
    let byte = |bits: &[bool]| bits.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit));
    let mut bytes = Vec::from_iter(bits.chunks(8).map(byte));
    bytes.resize(bytes.len().next_multiple_of(N), 0);
    bytes.as_chunks().0.to_vec()
}

fn follow_a_list<const N: usize>() {
    let (mut rng, chunk_bits) = (Rng::with_seed(6), 8 * N);
    let mut map = Prunable::<N>::with_pruned_chunks(2).unwrap();
    let (mut list, mut pruned) = (vec![false; 2 * chunk_bits], 2);
    for _ in 0..1500 {
        let (len, first) = (list.len(), pruned * chunk_bits);
        let (bit, value) = (rng.usize(first.saturating_sub(9)..len + 9), rng.bool());
        let (is_kept, chunk) = ((first..len).contains(&bit), [(); N].map(|()| rng.u8(..)));
        match rng.u8(..12) {
            0..2 => {
                map.push(value).unwrap();
                list.push(value);
            }
            2..4 => assert_eq!(map.pop(), (len > first).then(|| list.pop().unwrap())),
            4..6 => {
                assert_eq!(map.push_byte(chunk[0]).is_ok(), len % 8 == 0);
                list.extend(bits_of(&chunk[..1]).filter(|_| len % 8 == 0));
            }
            6..8 => {
                assert_eq!(map.push_chunk(chunk).is_ok(), len % chunk_bits == 0);
                list.extend(bits_of(&chunk).filter(|_| len % chunk_bits == 0));
            }
            8 => {
                let can_pop = len > first && len % chunk_bits == 0;
                let last = can_pop.then(|| packed(&list.split_off(len - chunk_bits))[0]);
                assert_eq!(map.pop_chunk(), last);
            }
            9 => {
                assert_eq!(map.prune_to(bit as u64).is_ok(), bit <= len);
                pruned = if bit <= len { pruned.max(bit / chunk_bits) } else { pruned };
            }
            _ => {
                assert_eq!(map.get(bit as u64), is_kept.then(|| list[bit]));
                let holder = is_kept.then(|| packed::<N>(&list)[bit / chunk_bits]);
                assert_eq!(map.chunk_containing(bit as u64).copied(), holder);
                assert_eq!(map.set(bit as u64, value).is_ok(), is_kept);
                list.iter_mut().skip(bit).take(is_kept.into()).for_each(|bit| *bit = value);
            }
        }

        let kept = &list[pruned * chunk_bits..];
        let chunks = packed::<N>(kept);
        assert_eq!(
            (map.len(), map.chunk_count()),
            (list.len() as u64, (pruned + chunks.len()) as u64)
        );
        assert_eq!(
            (map.chunk(pruned as u64 - 1), map.chunk(pruned as u64)),
            (None, chunks.first())
        );
        let last = chunks.last().zip(kept.chunks(chunk_bits).last().map(|bits| bits.len() as u64));
        assert_eq!(map.last_chunk(), last);
        assert_eq!(map.kept().count_ones(), kept.iter().filter(|&&bit| bit).count() as u64);
        let head = [pruned, kept.len()].map(|number| (number as u64).to_be_bytes());
        assert_bytes::<Commonware, _>(&map, &[head.as_flattened(), chunks.as_flattened()].concat());
    }
    assert!(pruned > 5, "only {pruned} chunks were pruned");
}

#[test]
fn a_prunable_follows_a_list_of_bool() {
    follow_a_list::<1>();
    follow_a_list::<3>();
}

#[test]
fn the_index_helpers_find_a_bit() {
    type Map = BitMap<4>;
    assert_eq!((Map::chunk_index(83), Map::byte_index(83), Map::bit_mask(83)), (2, 2, 0b1000));
}

#[test]
fn bit_numbers_never_overflow() {
    assert!(Prunable::<1>::with_pruned_chunks(1 << 61).is_err());
    let mut map = Prunable::<1>::with_pruned_chunks((1 << 61) - 1).unwrap();
    assert!(map.push_byte(0).is_err() && map.push_chunk([0]).is_err());
    (0..7).try_for_each(|_| map.push(true)).unwrap();
    assert_eq!(
        (map.push(true).unwrap_err().kind(), map.len()),
        (ErrorKind::InvalidValue, u64::MAX)
    );
}

#[test]
fn bad_input_is_refused_before_memory_is_reserved() {
    #[derive(Encode, Decode, Debug)]
    struct Few(#[codec(max_len = 2)] Prunable<2>);

    let codec = Codec::<Commonware>::new();
    let error = codec.decode::<Few>(&hex("0000000000000009 0000000000000002 0101")).unwrap_err();
    assert_eq!(error.to_string(), "Few.0 at byte 17: a bit past the end of 2 bits is set");
    let error = codec.decode::<Few>(&hex("0000000000000009 0000000000000003")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidLength);
    let error = codec.encode(&Few(BitMap::from_iter([true; 3]).into())).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidLength);

    let claim = hex("00000000ffffffff 00");
    let (errors, usage) =
        measure(|| [codec.decode::<BitMap<1>>(&claim), codec.decode_from_reader(&claim[..])]);
    assert_eq!(errors.map(|error| error.unwrap_err().kind()), [ErrorKind::UnexpectedEnd; 2]);
    assert!(usage.peak < 10_000, "{usage:?}");
}
