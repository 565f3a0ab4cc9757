use jiff::civil::{Date, DateTime, Time};
use jiff::{SignedDuration, Timestamp};

use super::{Day, Moment, NANOS_PER_SECOND, Span, TimeOfDay, calendar, checked_span};

const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);
const SECONDS_PER_DAY: i64 = 86_400;

fn moment(since_epoch: SignedDuration) -> Moment {
    let (seconds, nanos) = (since_epoch.as_secs(), since_epoch.subsec_nanos());
    (seconds - i64::from(nanos < 0), nanos.rem_euclid(NANOS_PER_SECOND).cast_unsigned())
}

fn since_epoch((seconds, nanos): Moment) -> Option<SignedDuration> {
    let nanos = i32::try_from(nanos).ok().filter(|&nanos| nanos < NANOS_PER_SECOND)?;
    Some(SignedDuration::new(seconds, nanos))
}

calendar!(
    Date as Day, serde text, key "date",
    |date| (date.duration_since(EPOCH.date()).as_secs() / SECONDS_PER_DAY) as Day,
    |day| EPOCH.date().checked_add(SignedDuration::from_secs(i64::from(day) * SECONDS_PER_DAY)).ok()
);

calendar!(
    Time as TimeOfDay, serde text, key "time of day",
    |time| {
        let (seconds, nanos) = moment(time.duration_since(EPOCH.time()));
        (seconds as u32, nanos)
    },
    |(seconds, nanos)| EPOCH.time().checked_add(since_epoch((seconds.into(), nanos))?).ok()
);

calendar!(
    DateTime as Moment, serde text, key "date and time",
    |time| moment(time.duration_since(EPOCH)),
    |moment| EPOCH.checked_add(since_epoch(moment)?).ok()
);

calendar!(
    Timestamp as Moment, serde text, key "system time",
    |time| moment(time.as_duration()),
    |moment| Timestamp::from_duration(since_epoch(moment)?).ok()
);

calendar!(
    SignedDuration as Span, serde text, key "signed duration",
    |duration| (duration.as_secs(), duration.subsec_nanos()),
    |span| checked_span(span).map(|(seconds, nanos)| SignedDuration::new(seconds, nanos))
);
