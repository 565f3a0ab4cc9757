//! chrono writes a leap second as nanoseconds of 10^9 and more, and so do we.

use chrono::{
    DateTime, Datelike, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike, Utc,
};

use super::{Day, Moment, Span, TimeOfDay, calendar, checked_span};

/// Days from the start of year 1, which is day 1, to 1970.
const EPOCH: i32 = 719_163;

fn moment(time: NaiveDateTime) -> Moment {
    (time.and_utc().timestamp(), time.nanosecond())
}

fn naive((seconds, nanos): Moment) -> Option<NaiveDateTime> {
    DateTime::from_timestamp(seconds, 0)?.naive_utc().with_nanosecond(nanos)
}

calendar!(
    NaiveDate as Day, serde text, key "date",
    |date| date.num_days_from_ce() - EPOCH,
    |day| NaiveDate::from_num_days_from_ce_opt(day.checked_add(EPOCH)?)
);

calendar!(
    NaiveTime as TimeOfDay, serde text, key "time of day",
    |time| (time.num_seconds_from_midnight(), time.nanosecond()),
    |(seconds, nanos)| NaiveTime::from_num_seconds_from_midnight_opt(seconds, 0)?.with_nanosecond(nanos)
);

calendar!(NaiveDateTime as Moment, serde text, key "date and time", moment, naive);

calendar!(
    DateTime<Utc> as Moment, serde text, key "system time",
    |time| moment(time.naive_utc()),
    |moment| Some(naive(moment)?.and_utc())
);

calendar!(
    DateTime<FixedOffset> as (Moment, i32), serde text,
    |time| (moment(time.naive_utc()), time.offset().local_minus_utc()),
    |(moment, offset)| Some(naive(moment)?.and_utc().with_timezone(&FixedOffset::east_opt(offset)?))
);

// Times at different offsets are equal, so they have one key.
calendar!(
    key DateTime<FixedOffset> as Moment, "system time",
    |time| moment(time.naive_utc()),
    |moment| Some(naive(moment)?.and_utc().fixed_offset())
);

calendar!(
    TimeDelta as Span, serde Span, key "signed duration",
    |delta| (delta.num_seconds(), delta.subsec_nanos()),
    |span| {
        let (seconds, nanos) = checked_span(span)?;
        TimeDelta::try_seconds(seconds)?.checked_add(&TimeDelta::nanoseconds(nanos.into()))
    }
);
