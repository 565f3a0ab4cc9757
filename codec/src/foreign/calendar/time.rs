use time::{Date, Duration, OffsetDateTime, PrimitiveDateTime, Time, UtcDateTime, UtcOffset};

use super::{Day, Moment, Span, TimeOfDay, calendar, checked_span};

/// The Julian day on which 1970 starts.
const EPOCH: i32 = 2_440_588;
/// The largest offset, in seconds.
const FARTHEST: i32 = 26 * 3600 - 1;

// What serde writes.
type SerdeDate = (i32, u16);
type SerdeTime = (u8, u8, u8, u32);
type SerdeDateTime = (SerdeDate, SerdeTime);
type SerdeWithOffset = (SerdeDateTime, (i8, i8, i8));

fn moment(time: OffsetDateTime) -> Moment {
    (time.unix_timestamp(), time.nanosecond())
}

/// The local time must be in range, but the time in UTC need not be.
fn at_offset((seconds, nanos): Moment, offset: i32) -> Option<OffsetDateTime> {
    let local = OffsetDateTime::from_unix_timestamp(seconds.checked_add(offset.into())?).ok()?;
    Some(
        local
            .replace_nanosecond(nanos)
            .ok()?
            .replace_offset(UtcOffset::from_whole_seconds(offset).ok()?),
    )
}

calendar!(
    Date as Day, serde SerdeDate, key "date",
    |date| date.to_julian_day() - EPOCH,
    |day| Date::from_julian_day(day.checked_add(EPOCH)?).ok()
);

calendar!(
    Time as TimeOfDay, serde SerdeTime, key "time of day",
    |time| ((time - Time::MIDNIGHT).whole_seconds() as u32, time.nanosecond()),
    |(seconds, nanos)| {
        let (hour, minute, second) = (seconds / 3600, seconds / 60 % 60, seconds % 60);
        Time::from_hms_nano(hour.try_into().ok()?, minute as u8, second as u8, nanos).ok()
    }
);

calendar!(
    PrimitiveDateTime as Moment, serde SerdeDateTime, key "date and time",
    |time| moment(time.assume_utc()),
    |moment| at_offset(moment, 0).map(|time| time.date().with_time(time.time()))
);

calendar!(
    UtcDateTime as Moment, serde SerdeDateTime, key "system time",
    |time| moment(time.into()),
    |moment| at_offset(moment, 0).map(OffsetDateTime::to_utc)
);

calendar!(
    OffsetDateTime as (Moment, i32), serde SerdeWithOffset,
    |time| (moment(time), time.offset().whole_seconds()),
    |(moment, offset)| at_offset(moment, offset)
);

// Times at different offsets are equal, so they have one key. At the ends of the range, a moment may
// be valid only at an offset.
calendar!(
    key OffsetDateTime as Moment, "system time", moment,
    |moment| [0, FARTHEST, -FARTHEST].into_iter().find_map(|offset| at_offset(moment, offset))
);

calendar!(
    Duration as Span, serde Span, key "signed duration",
    |duration| (duration.whole_seconds(), duration.subsec_nanoseconds()),
    |span| checked_span(span).map(|(seconds, nanos)| Duration::new(seconds, nanos))
);
