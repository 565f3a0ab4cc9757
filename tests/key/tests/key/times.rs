//! Durations and timestamps at a chosen resolution and epoch.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use codec::key::time::*;

#[test]
fn every_resolution_rounds_down() {
    fn ticks<const TICK: u64>() -> i64 {
        Span::<TICK>::try_from(Duration::new(15 * 86_400 + 3_661, 2_003_004)).unwrap().ticks()
    }

    assert_eq!([ticks::<WEEKS>(), ticks::<DAYS>(), ticks::<HOURS>()], [2, 15, 361]);
    assert_eq!([ticks::<MINUTES>(), ticks::<SECONDS>()], [21_661, 1_299_661]);
    assert_eq!(
        [ticks::<MILLISECONDS>(), ticks::<MICROSECONDS>()],
        [1_299_661_002, 1_299_661_002_003]
    );
    assert_eq!(ticks::<NANOSECONDS>(), 1_299_661_002_003_004);
    assert_eq!(Span::<SECONDS>::from_nanos(-1).unwrap().ticks(), -1);
    assert_eq!(Span::<MINUTES>::from_ticks(2).try_into(), Ok(Duration::from_secs(120)));
}

#[test]
fn a_timestamp_counts_from_its_epoch_in_both_directions() {
    type Hour = Timestamp<HOURS, 7_200>;
    let tick = |time: SystemTime| Hour::try_from(time).unwrap().ticks();
    assert_eq!(tick(UNIX_EPOCH + Duration::from_secs(7_200)), 0);
    assert_eq!(tick(UNIX_EPOCH + Duration::from_secs(7_199)), -1);
    assert_eq!(tick(UNIX_EPOCH - Duration::from_secs(1)), -3);
    assert_eq!(Hour::from_ticks(-3).try_into(), Ok(UNIX_EPOCH - Duration::from_secs(3_600)));
    assert_eq!(Hour::from_ticks(1).unix_nanos(), 10_800_000_000_000);
    assert!(Hour::now().unwrap() > Hour::from_ticks(0));
}

#[test]
fn what_does_not_fit_is_an_error() {
    assert!(Span::<NANOSECONDS>::try_from(Duration::MAX).is_err());
    assert!(Duration::try_from(Span::<SECONDS>::from_ticks(-1)).is_err());
    assert!(Duration::try_from(Span::<WEEKS>::from_ticks(i64::MAX)).is_err());
    assert!(Timestamp::<WEEKS, 1>::from_unix_nanos(i128::MIN).is_err());
    assert!(SystemTime::try_from(Timestamp::<WEEKS>::from_ticks(i64::MIN)).is_err());
}

#[test]
fn on_the_wire_a_time_is_its_count() {
    let times = (Span::<DAYS>::from_ticks(-2), Timestamp::<DAYS>::from_ticks(3));
    test_support::assert_bytes::<codec::format::Postcard, _>(&times, &[3, 6]);
}
