//! `Duration` and `SystemTime`: whole seconds, then nanoseconds in a `u32`.

use core::time::Duration;

use super::converted;

const NANOS_PER_SECOND: u32 = 1_000_000_000;

/// Where a value may have many encodings, nanoseconds carry over, as in serde and bincode.
fn duration(seconds: u64, nanos: u32, is_canonical: bool) -> Result<Duration, &'static str> {
    match nanos {
        ..NANOS_PER_SECOND => Ok(Duration::new(seconds, nanos)),
        _ if is_canonical => Err("the nanoseconds make a second or more"),
        _ => Duration::from_secs(seconds)
            .checked_add(Duration::from_nanos(nanos.into()))
            .ok_or("the nanoseconds carry over into too many seconds"),
    }
}

converted!(Duration as (u64, u32), |time| (time.as_secs(), time.subsec_nanos()), |wire| duration(
    wire.0,
    wire.1,
    F::CANONICAL
));

#[cfg(feature = "std")]
mod system_time {
    use std::time::{SystemTime, UNIX_EPOCH};

    use super::{Duration, NANOS_PER_SECOND, duration};
    use crate::format::Format;
    use crate::{Decode, Encode, Error, ErrorKind, MaxSize, Reader, Result, Size, Writer};

    #[cfg_attr(on_demand, inline)]
    fn invalid(message: &'static str) -> Error {
        Error::new(ErrorKind::InvalidValue, message)
    }

    /// Signed seconds are rounded down, so that the nanoseconds always count forwards.
    impl<F: Format> Encode<F> for SystemTime {
        fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
            let nanos = match self.duration_since(UNIX_EPOCH) {
                Ok(after) if !F::SIGNED_TIME => return Encode::<F>::encode(&after, writer),
                Err(_) if !F::SIGNED_TIME => {
                    return Err(invalid("the format cannot hold a time before 1970"));
                }
                Ok(after) => after.as_nanos().cast_signed(),
                Err(before) => -before.duration().as_nanos().cast_signed(),
            };
            let seconds = i64::try_from(nanos.div_euclid(NANOS_PER_SECOND.into()))
                .map_err(|_| invalid("the time is too far from 1970"))?;
            Encode::<F>::encode(
                &(seconds, nanos.rem_euclid(NANOS_PER_SECOND.into()) as u32),
                writer,
            )
        }
    }

    impl<'de, F: Format> Decode<'de, F> for SystemTime {
        const SIZE: Size = <Duration as Decode<F>>::SIZE;

        fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
            let start = reader.position();
            let time = if F::SIGNED_TIME {
                let (seconds, nanos) = <(i64, u32) as Decode<F>>::decode(reader)?;
                let fraction =
                    duration(0, nanos, true).map_err(|message| invalid(message).at(start))?;
                let whole = Duration::from_secs(seconds.unsigned_abs());
                if seconds < 0 {
                    UNIX_EPOCH.checked_sub(whole - fraction)
                } else {
                    UNIX_EPOCH.checked_add(whole + fraction)
                }
            } else {
                UNIX_EPOCH.checked_add(<Duration as Decode<F>>::decode(reader)?)
            };
            time.ok_or_else(|| invalid("the time is outside this platform's range").at(start))
        }
    }

    impl<F: Format> MaxSize<F> for SystemTime {
        const MAX_SIZE: usize = <Duration as MaxSize<F>>::MAX_SIZE;
    }
}
