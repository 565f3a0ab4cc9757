//! `OrderedFloat` and `NotNan` have the bytes of their float.
//!
//! To them the two zeros are equal, and so are all NaNs, which are the greatest. Equal values share
//! one key: that of +0, or of the quiet NaN with no sign and no payload.

use ordered_float::{NotNan, OrderedFloat};

use crate::impls::converted;
use crate::key::impls::converted as converted_key;
use crate::{Error, ErrorKind};

const IS_NAN: &str = "a NotNan is NaN";

macro_rules! floats {
    ($($float:ident $nan:literal),*) => {$(
        converted!(OrderedFloat<$float> as $float, |value| value.0, |float| Ok(Self(float)));
        converted!(NotNan<$float> as $float, |value| value.into_inner(), |float| {
            Self::new(float).map_err(|_| IS_NAN)
        });

        const _: () = {
            fn normal(float: $float) -> $float {
                match float {
                    0.0 => 0.0,
                    _ if float.is_nan() => $float::from_bits($nan),
                    _ => float,
                }
            }

            converted_key!(
                OrderedFloat<$float> as $float,
                concat!("ordered ", stringify!($float)),
                |value| normal(value.0),
                |float| match normal(float).to_bits() == float.to_bits() {
                    true => Ok(Self(float)),
                    false => Err(Error::new(ErrorKind::NonCanonical, "a zero or a NaN has one key, and this is not it")),
                }
            );
        };

        converted_key!(
            NotNan<$float> as OrderedFloat<$float>,
            concat!("ordered ", stringify!($float)),
            |value| OrderedFloat(value.into_inner()),
            |float| Self::new(float.0).map_err(|_| Error::new(ErrorKind::InvalidValue, IS_NAN))
        );
    )*};
}
floats!(f32 0x7fc0_0000, f64 0x7ff8_0000_0000_0000);
