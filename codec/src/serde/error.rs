//! [`Error`] as serde's error type.

use core::fmt::Display;

use serde::de::{Expected, Unexpected};

use crate::{Error, ErrorKind};

impl serde::ser::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::custom(message)
    }
}

impl serde::de::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::custom(message)
    }

    fn invalid_type(found: Unexpected<'_>, wanted: &dyn Expected) -> Self {
        Self::invalid_value(found, wanted)
    }

    fn invalid_value(found: Unexpected<'_>, wanted: &dyn Expected) -> Self {
        Self::formatted(ErrorKind::InvalidValue, format_args!("expected {wanted}, found {found}"))
    }

    fn invalid_length(len: usize, wanted: &dyn Expected) -> Self {
        let message = format_args!("expected {wanted}, found {len} elements");
        Self::formatted(ErrorKind::InvalidLength, message)
    }

    fn unknown_variant(name: &str, _: &'static [&'static str]) -> Self {
        Self::formatted(ErrorKind::InvalidTag, format_args!("no variant has the name {name:?}"))
    }

    fn unknown_field(name: &str, _: &'static [&'static str]) -> Self {
        Self::formatted(ErrorKind::InvalidValue, format_args!("no field has the name {name:?}"))
    }

    fn missing_field(name: &'static str) -> Self {
        Self::formatted(ErrorKind::InvalidValue, format_args!("the field `{name}` is missing"))
    }

    fn duplicate_field(name: &'static str) -> Self {
        Self::formatted(ErrorKind::InvalidValue, format_args!("the field `{name}` is repeated"))
    }
}
