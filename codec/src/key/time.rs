//! Durations and timestamps at a chosen resolution, from a chosen epoch.
//!
//! Each is a signed 64-bit count of ticks. Its key has 8 bytes, or with `#[key(varint)]` as few as
//! the count needs, which a coarse resolution and a recent epoch make fewer still.
//!
//! ```
//! use codec::key::time::{DAYS, Timestamp};
//! use codec::{Key, key};
//!
//! /// Days since 2020 began.
//! type Day = Timestamp<DAYS, 1_577_836_800>;
//!
//! #[derive(Key)]
//! struct Report(#[key(varint)] Day);
//!
//! let day = Day::from_unix_nanos(1_578_000_000 * 1_000_000_000)?;
//! assert_eq!(day.ticks(), 1);
//! assert_eq!(key::encode(&Report(day))?, [0x81]);
//! # Ok::<(), codec::Error>(())
//! ```

use core::time::Duration;
#[cfg(feature = "std")]
use std::time::SystemTime;

use super::adapter::{DecodeKeyWith, KeyWith, Varint};
use super::{DecodeKey, Decoder, Describer, Key, KeyWriter, lookup_by_self};
use crate::format::Format;
use crate::{Decode, Encode, Error, ErrorKind, MaxSize, Reader, Result, Size, Writer};

/// The finest resolution. Its counts reach 292 years to either side.
pub const NANOSECONDS: u64 = 1;
/// A resolution of one microsecond.
pub const MICROSECONDS: u64 = 1000 * NANOSECONDS;
/// A resolution of one millisecond.
pub const MILLISECONDS: u64 = 1000 * MICROSECONDS;
/// A resolution of one second.
pub const SECONDS: u64 = 1000 * MILLISECONDS;
/// A resolution of 60 seconds.
pub const MINUTES: u64 = 60 * SECONDS;
/// A resolution of 60 minutes.
pub const HOURS: u64 = 60 * MINUTES;
/// A resolution of 24 hours.
pub const DAYS: u64 = 24 * HOURS;
/// A resolution of 7 days.
pub const WEEKS: u64 = 7 * DAYS;

/// A length of time, perhaps negative, in ticks of `TICK` nanoseconds.
///
/// Conversions to it round down, and fail if the count does not fit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span<const TICK: u64>(i64);

/// A moment, in ticks of `TICK` nanoseconds from `EPOCH`, which is in seconds from 1970.
///
/// Conversions to it round towards the past, and fail if the count does not fit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Timestamp<const TICK: u64, const EPOCH: i64 = 0>(i64);

impl<const TICK: u64> Span<TICK> {
    /// Keeps every count of nanoseconds well within an `i128`.
    const TICK_NANOS: i128 = {
        assert!(0 < TICK && TICK < 1 << 63, "a tick must be from 1 ns to 292 years");
        TICK as i128
    };

    /// The span of `nanos` nanoseconds.
    pub fn from_nanos(nanos: i128) -> Result<Self> {
        nanos.div_euclid(Self::TICK_NANOS).try_into().map(Self).map_err(|_| too_many_ticks())
    }

    /// Its length in nanoseconds.
    pub const fn nanos(self) -> i128 {
        self.0 as i128 * Self::TICK_NANOS
    }
}

impl<const TICK: u64> TryFrom<Duration> for Span<TICK> {
    type Error = Error;

    fn try_from(duration: Duration) -> Result<Self> {
        Self::from_nanos(duration.as_nanos().cast_signed())
    }
}

impl<const TICK: u64> TryFrom<Span<TICK>> for Duration {
    type Error = Error;

    fn try_from(span: Span<TICK>) -> Result<Self> {
        let message = "the span is negative, or too long for a `Duration`";
        duration(span.nanos()).ok_or_else(|| Error::new(ErrorKind::InvalidValue, message))
    }
}

impl<const TICK: u64, const EPOCH: i64> Timestamp<TICK, EPOCH> {
    const EPOCH_NANOS: i128 = EPOCH as i128 * SECONDS as i128;

    /// The moment `nanos` nanoseconds after 1970 began.
    pub fn from_unix_nanos(nanos: i128) -> Result<Self> {
        Span::<TICK>::from_nanos(nanos.saturating_sub(Self::EPOCH_NANOS)).map(|span| Self(span.0))
    }

    /// The nanoseconds from the start of 1970 to the start of its tick.
    pub const fn unix_nanos(self) -> i128 {
        Span::<TICK>(self.0).nanos() + Self::EPOCH_NANOS
    }

    /// The present, by the system's clock.
    #[cfg(feature = "std")]
    pub fn now() -> Result<Self> {
        SystemTime::now().try_into()
    }
}

#[cfg(feature = "std")]
impl<const TICK: u64, const EPOCH: i64> TryFrom<SystemTime> for Timestamp<TICK, EPOCH> {
    type Error = Error;

    fn try_from(time: SystemTime) -> Result<Self> {
        Self::from_unix_nanos(unix_nanos(time))
    }
}

#[cfg(feature = "std")]
impl<const TICK: u64, const EPOCH: i64> TryFrom<Timestamp<TICK, EPOCH>> for SystemTime {
    type Error = Error;

    fn try_from(time: Timestamp<TICK, EPOCH>) -> Result<Self> {
        system_time(time.unix_nanos())
    }
}

#[cold]
#[cfg_attr(on_demand, inline)]
fn too_many_ticks() -> Error {
    Error::new(ErrorKind::InvalidValue, "the time does not fit in 64 bits at this resolution")
}

fn duration(nanos: i128) -> Option<Duration> {
    let (nanos, second) = (u128::try_from(nanos).ok()?, u128::from(SECONDS));
    Some(Duration::new((nanos / second).try_into().ok()?, (nanos % second) as u32))
}

#[cfg(feature = "std")]
pub(super) fn unix_nanos(time: SystemTime) -> i128 {
    match time.duration_since(SystemTime::UNIX_EPOCH) {
        Ok(after) => after.as_nanos().cast_signed(),
        Err(before) => -before.duration().as_nanos().cast_signed(),
    }
}

/// Fails rather than rounds where the platform's clock is coarser or narrower.
#[cfg(feature = "std")]
#[cfg_attr(on_demand, inline)]
pub(super) fn system_time(nanos: i128) -> Result<SystemTime> {
    let time = duration(nanos.abs()).and_then(|distance| match nanos {
        0.. => SystemTime::UNIX_EPOCH.checked_add(distance),
        _ => SystemTime::UNIX_EPOCH.checked_sub(distance),
    });
    let message = "this platform's `SystemTime` cannot hold the time";
    time.filter(|&time| unix_nanos(time) == nanos)
        .ok_or_else(|| Error::new(ErrorKind::InvalidValue, message))
}

macro_rules! ticks {
    ([$($generics:tt)*] $time:ty, $description:expr) => {
        impl<$($generics)*> $time {
            /// The value with this count.
            pub const fn from_ticks(ticks: i64) -> Self {
                Self(ticks)
            }

            /// Its count.
            pub const fn ticks(self) -> i64 {
                self.0
            }
        }

        impl<$($generics)*> Key for $time {
            const FIXED_LEN: Option<usize> = i64::FIXED_LEN;

            #[inline]
            fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
                self.0.encode_key(writer)
            }

            fn describe_key(describer: &mut Describer<'_>) {
                describer.write($description);
            }
        }

        impl<$($generics)*> DecodeKey<'_> for $time {
            #[inline]
            fn decode_key(decoder: &mut Decoder<'_>) -> Result<Self> {
                decoder.read().map(Self)
            }
        }

        lookup_by_self!([$($generics)*] $time);

        impl<$($generics)*> KeyWith<$time> for Varint {
            #[inline]
            fn encode<W: KeyWriter>(time: &$time, writer: &mut W) -> Result<()> {
                <Self as KeyWith<i64>>::encode(&time.0, writer)
            }

            fn describe(describer: &mut Describer<'_>) {
                describer.write("varint ").key::<$time>();
            }
        }

        impl<$($generics)*> DecodeKeyWith<'_, $time> for Varint {
            #[inline]
            fn decode(decoder: &mut Decoder<'_>) -> Result<$time> {
                decoder.read_with::<Self, i64>().map(<$time>::from_ticks)
            }
        }

        impl<F: Format, $($generics)*> Encode<F> for $time {
            #[inline]
            fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
                Encode::<F>::encode(&self.0, writer)
            }
        }

        impl<'de, F: Format, $($generics)*> Decode<'de, F> for $time {
            const SIZE: Size = <i64 as Decode<'de, F>>::SIZE;

            #[inline]
            fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
                <i64 as Decode<F>>::decode(reader).map(Self)
            }
        }

        impl<F: Format, $($generics)*> MaxSize<F> for $time {
            const MAX_SIZE: usize = <i64 as MaxSize<F>>::MAX_SIZE;
        }
    };
}

ticks!([const TICK: u64] Span<TICK>, format_args!("span({} ns)", TICK));
ticks!(
    [const TICK: u64, const EPOCH: i64] Timestamp<TICK, EPOCH>,
    format_args!("timestamp({} ns, epoch {})", TICK, EPOCH)
);
