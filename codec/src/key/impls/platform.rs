//! Times and network addresses.

use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use core::time::Duration;

use super::converted;
use crate::key::time::SECONDS;
use crate::{Error, ErrorKind, Result};

#[cfg_attr(on_demand, inline)]
fn subsecond(nanos: u32) -> Result<u32> {
    if u64::from(nanos) >= SECONDS {
        let template = "{} nanoseconds is not less than a second";
        return Err(Error::figures(ErrorKind::InvalidValue, template, nanos.into(), 0));
    }
    Ok(nanos)
}

converted!(
    Duration as (u64, u32),
    "duration",
    |duration| (duration.as_secs(), duration.subsec_nanos()),
    |(seconds, nanos)| Ok(Self::new(seconds, subsecond(nanos)?))
);

// No platform's clock has more seconds than an `i64`.
#[cfg(feature = "std")]
converted!(
    std::time::SystemTime as (i64, u32),
    "system time",
    |time| {
        let (nanos, second) = (crate::key::time::unix_nanos(time), i128::from(SECONDS));
        (nanos.div_euclid(second) as i64, nanos.rem_euclid(second) as u32)
    },
    |(seconds, nanos)| {
        let whole = i128::from(seconds) * i128::from(SECONDS);
        crate::key::time::system_time(whole + i128::from(subsecond(nanos)?))
    }
);

converted!(Ipv4Addr as u32, "ipv4", Self::to_bits, |bits| Ok(Self::from_bits(bits)));
converted!(Ipv6Addr as u128, "ipv6", Self::to_bits, |bits| Ok(Self::from_bits(bits)));

// `Result` is the built-in choice of two, and like `IpAddr` it sorts all of its first kind first.
converted!(
    IpAddr as Result<Ipv4Addr, Ipv6Addr>,
    "ip",
    |address| match address {
        Self::V4(address) => Ok(address),
        Self::V6(address) => Err(address),
    },
    |either| Ok(either.map_or_else(Self::V6, Self::V4))
);
