use std::fmt::Debug;
use std::time::{Duration, UNIX_EPOCH};

use arrayvec::{ArrayString, ArrayVec};
use codec::format::{BincodeLegacy, BincodeStandard, Borsh, Compact, Postcard, Xdr};
use codec::key::{self, OwnedKey};
use codec::{Codec, DecodeOwned, Encode, ErrorKind, MaxSize};
use indexmap::{IndexMap, IndexSet};
use proptest::prelude::*;
use smallvec::SmallVec;
use test_support::{assert_bytes, for_all, hex, measure};
use uuid::Uuid;

use crate::assert_like_libraries;

/// Asserts that ascending `values` have ascending keys, which decode to them.
#[track_caller]
pub fn assert_keys<K: OwnedKey + Ord + Debug>(mut values: Vec<K>) {
    values.sort();
    values.dedup();
    let keys: Vec<_> = values.iter().map(|value| key::encode(value).unwrap()).collect();
    assert!(keys.is_sorted_by(|a, b| a < b), "{values:?}");
    assert_eq!(
        keys.iter().map(|bytes| key::decode::<K>(bytes).unwrap()).collect::<Vec<_>>(),
        values
    );
}

/// Checks values against their serde bytes, and that `Compact` gives them back within `MaxSize`.
macro_rules! check {
    ($($value:expr),+ $(,)?) => {{
        let values = vec![$($value),+];
        for value in &values {
            assert_like_libraries(value, value);
            assert_fits::<BincodeLegacy, _>(value);
            assert_fits::<BincodeStandard, _>(value);
            assert_fits::<Postcard, _>(value);
            assert_fits::<Compact, _>(value);
        }
        assert_keys(values);
    }};
}

#[track_caller]
pub fn assert_fits<
    F: codec::format::Format,
    T: Encode<F> + DecodeOwned<F> + MaxSize<F> + PartialEq + Debug,
>(
    value: &T,
) {
    let bytes = Codec::<F>::new().encode(value).unwrap();
    assert!(bytes.len() <= T::MAX_SIZE, "{value:?} in {}", F::NAME);
    assert_eq!(&Codec::<F>::new().decode::<T>(&bytes).unwrap(), value);
}

#[test]
fn uuids() {
    let uuid = Uuid::from_u128(0x0011_2233_4455_6677_8899_aabb_ccdd_eeff);
    check!(Uuid::nil(), uuid, Uuid::max());
    assert_bytes::<Compact, _>(&uuid, &hex("00112233445566778899aabbccddeeff"));
    assert_eq!(key::encode(&uuid).unwrap(), uuid.as_bytes());
    let error = Codec::<Postcard>::new().decode::<Uuid>(&[15; 16]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidLength);
}

#[test]
fn chrono_to_the_ends_of_its_ranges() {
    use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};

    let leap = NaiveTime::from_hms_nano_opt(23, 59, 59, 1_500_000_000).unwrap();
    let day = NaiveDate::from_ymd_opt(2016, 12, 31).unwrap();
    let utc = day.and_time(leap).and_utc();
    check!(NaiveDate::MIN, day, NaiveDate::MAX);
    check!(NaiveTime::MIN, leap);
    check!(NaiveDateTime::MIN, day.and_time(leap), NaiveDateTime::MAX);
    check!(DateTime::<Utc>::MIN_UTC, utc, DateTime::<Utc>::MAX_UTC);
    check!(
        utc.with_timezone(&FixedOffset::west_opt(5 * 3600).unwrap()),
        DateTime::UNIX_EPOCH.fixed_offset()
    );
    check!(
        TimeDelta::MIN,
        TimeDelta::milliseconds(-1500),
        TimeDelta::milliseconds(-500),
        TimeDelta::zero(),
        TimeDelta::MAX
    );
}

#[test]
fn time_to_the_ends_of_its_ranges() {
    use time::{Date, Duration, PrimitiveDateTime, Time, UtcDateTime, UtcOffset};

    let (first, last) = (PrimitiveDateTime::MIN, PrimitiveDateTime::MAX);
    let east = UtcOffset::from_hms(25, 59, 59).unwrap();
    check!(Date::MIN, Date::MAX);
    check!(Time::MIDNIGHT, Time::MAX);
    check!(first, last);
    check!(UtcDateTime::MIN, UtcDateTime::UNIX_EPOCH, UtcDateTime::MAX);
    check!(
        first.assume_offset(east),
        first.assume_utc(),
        last.assume_offset(east),
        last.assume_offset(-east)
    );
    check!(Duration::MIN, Duration::milliseconds(-500), Duration::ZERO, Duration::MAX);
}

#[test]
fn jiff_to_the_ends_of_its_ranges() {
    use jiff::civil::{Date, DateTime, Time};
    use jiff::{SignedDuration, Timestamp};

    check!(Date::MIN, Date::ZERO, Date::MAX);
    check!(Time::MIN, Time::MAX);
    check!(DateTime::MIN, DateTime::ZERO, DateTime::MAX);
    check!(
        Timestamp::MIN,
        Timestamp::from_millisecond(-500).unwrap(),
        Timestamp::UNIX_EPOCH,
        Timestamp::MAX
    );
    check!(
        SignedDuration::MIN,
        SignedDuration::from_millis(-500),
        SignedDuration::ZERO,
        SignedDuration::MAX
    );
}

#[test]
fn the_three_crates_and_std_agree_on_the_bytes_of_a_moment() {
    for_all(
        100,
        (-200_000_000_000..200_000_000_000i64, 0..1_000_000_000u32),
        |(seconds, nanos)| {
            let whole = Duration::from_secs(seconds.unsigned_abs());
            let system = if seconds < 0 { UNIX_EPOCH - whole } else { UNIX_EPOCH + whole }
                + Duration::from_nanos(nanos.into());
            let total = i128::from(seconds) * 1_000_000_000 + i128::from(nanos);
            let chrono = chrono::DateTime::from_timestamp(seconds, nanos).unwrap();
            let time = time::UtcDateTime::from_unix_timestamp_nanos(total).unwrap();
            let jiff = jiff::Timestamp::from_nanosecond(total).unwrap();

            let bytes = codec::encode(&[system; 3]).unwrap();
            assert_bytes::<Compact, _>(&(chrono, time, jiff), &bytes);
            assert_eq!(key::encode(&(chrono, time, jiff)), key::encode(&[system; 3]));

            let (day, second) =
                (seconds.div_euclid(86_400) as i32, seconds.rem_euclid(86_400) as u32);
            let civil = jiff::tz::Offset::UTC.to_datetime(jiff);
            assert_bytes::<Compact, _>(
                &(chrono.date_naive(), time.date(), civil.date()),
                &codec::encode(&[day; 3]).unwrap(),
            );
            assert_bytes::<Compact, _>(
                &(chrono.time(), time.time(), civil.time()),
                &codec::encode(&[(second, nanos); 3]).unwrap(),
            );
        },
    );
}

#[test]
fn golden_offsets_and_spans() {
    let chrono = chrono::DateTime::parse_from_rfc3339("1970-01-01T01:00:01+01:00").unwrap();
    let time = time::OffsetDateTime::from_unix_timestamp(1)
        .unwrap()
        .to_offset(time::UtcOffset::from_hms(1, 0, 0).unwrap());
    assert_bytes::<Compact, _>(
        &(chrono, time),
        &hex("0100000000000000 00000000 100e0000").repeat(2),
    );

    let spans = (
        chrono::TimeDelta::nanoseconds(-1_000_000_002),
        time::Duration::new(-1, -2),
        jiff::SignedDuration::new(-1, -2),
    );
    assert_bytes::<Compact, _>(&spans, &hex("ffffffffffffffff feffffff").repeat(3));
    assert_eq!(key::encode(&spans).unwrap(), hex("7fffffffffffffff 7ffffffe").repeat(3));
}

#[test]
fn a_time_out_of_range_is_an_error() {
    macro_rules! refused {
        ($($type:ty),+ => $wire:expr) => {$(
            let error = codec::decode::<$type>(&codec::encode(&$wire).unwrap()).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::InvalidValue, stringify!($type));
        )+};
    }

    for day in [i32::MIN, i32::MAX] {
        refused!(chrono::NaiveDate, time::Date, jiff::civil::Date => day);
    }
    for time in [(86_400u32, 0u32), (u32::MAX, 0), (0, 2_000_000_000)] {
        refused!(chrono::NaiveTime, time::Time, jiff::civil::Time => time);
    }
    for moment in [(i64::MIN, 0u32), (i64::MAX, 999_999_999), (0, u32::MAX)] {
        refused!(chrono::NaiveDateTime, time::PrimitiveDateTime, jiff::civil::DateTime, jiff::Timestamp => moment);
    }
    for offset in [(0i64, 0u32, i32::MIN), (i64::MAX, 0, 1)] {
        refused!(chrono::DateTime<chrono::FixedOffset>, time::OffsetDateTime => offset);
    }
    for span in [(1i64, -1i32), (0, i32::MIN), (i64::MAX, 1_000_000_000)] {
        refused!(chrono::TimeDelta, time::Duration, jiff::SignedDuration => span);
    }
}

#[test]
fn inline_lists_and_text_are_like_vec_and_string() {
    for_all(50, (prop::collection::vec(0..3u8, 0..=4), "[\0\u{1}aé]{0,2}"), |(bytes, text)| {
        let words: Vec<u16> = bytes.iter().map(|&byte| byte.into()).collect();
        let inline = (
            ArrayVec::<u8, 4>::from_iter(bytes.clone()),
            heapless::Vec::<u16, 4, u8>::from_slice(&words).unwrap(),
            SmallVec::<[u8; 2]>::from_slice(&bytes),
            SmallVec::<[u16; 2]>::from_slice(&words),
            ArrayString::<4>::from(&text).unwrap(),
            heapless::String::<4>::try_from(&*text).unwrap(),
        );
        let plain = (&bytes, &words, &bytes, &words, &text, &text);
        assert_like_libraries(&inline, &inline);
        assert_bytes::<Xdr, _>(&inline, &Codec::<Xdr>::new().encode(&plain).unwrap());
        let key = key::encode(&plain).unwrap();
        assert_eq!(key::encode(&inline).unwrap(), key);
        assert_eq!(key::decode(&key), Ok(inline));
    });
}

#[test]
fn a_capacity_is_a_limit_and_needs_no_heap() {
    let kinds = [
        codec::decode::<ArrayVec<u16, 1>>(&[2, 0, 0, 0, 0]).unwrap_err().kind(),
        codec::decode::<heapless::String<1>>(b"\x02ab").unwrap_err().kind(),
        key::decode::<ArrayString<1>>(b"ab\0").unwrap_err().kind(),
    ];
    assert_eq!(kinds, [ErrorKind::InvalidLength; 3]);
    assert_eq!(<(ArrayVec<u16, 3>, heapless::String<5>) as MaxSize<Borsh>>::MAX_SIZE, 19);

    let (list, usage) = measure(|| codec::decode::<SmallVec<[u16; 2]>>(&[2, 1, 0, 2, 0]).unwrap());
    assert_eq!((&list[..], usage.allocations), (&[1, 2][..], 0));
    let error = Codec::<Compact>::new().max_alloc(100).decode::<SmallVec<[(); 2]>>(&[0xff, 0x7f]);
    assert_eq!(error.unwrap_err().kind(), ErrorKind::MaxAlloc);
}

#[test]
fn index_maps_keep_their_order() {
    let both = (IndexMap::from([(2u8, true), (1, false)]), IndexSet::from([9u8, 8]));
    assert_like_libraries(&both, &both);
    let bytes = hex("02 0201 0100  02 09 08");
    assert_bytes::<Compact, _>(&both, &bytes);
    let (map, _): (IndexMap<u8, bool>, IndexSet<u8>) = codec::decode(&bytes).unwrap();
    assert_eq!(Vec::from_iter(map.into_keys()), [2, 1]);
    assert_eq!(
        codec::decode::<IndexSet<u8>>(&[2, 1, 1]).unwrap_err().kind(),
        ErrorKind::InvalidValue
    );
}
