//! `#[codec(validate = ...)]` and `#[codec(after_decode = ...)]`.

use core::fmt::Display;

use crate::{Context, Error, ErrorKind, Reader, Result, context};

/// A function that judges a `T`. `Signature` keeps the two impls apart.
#[diagnostic::on_unimplemented(
    message = "this function cannot validate `{T}`",
    note = "write `fn(&{T}) -> Result<(), E>` or `fn(&{T}, &YourContext) -> Result<(), E>`, where `E` is `Display`"
)]
pub trait Validator<T, Signature> {
    fn run<'de, R: Reader<'de>>(self, value: &T, reader: &R) -> Result<()>;
}

impl<T, E: Display, V: FnOnce(&T) -> Result<(), E>> Validator<T, (E,)> for V {
    #[inline]
    fn run<'de, R: Reader<'de>>(self, value: &T, _: &R) -> Result<()> {
        self(value).map_err(refuse)
    }
}

impl<T, C: Context, E: Display, V: FnOnce(&T, &C) -> Result<(), E>> Validator<T, (E, C)> for V {
    #[inline]
    fn run<'de, R: Reader<'de>>(self, value: &T, reader: &R) -> Result<()> {
        self(value, reader.context().ok_or_else(context::missing::<C>)?).map_err(refuse)
    }
}

#[cold]
fn refuse(reason: impl Display) -> Error {
    Error::formatted(ErrorKind::Validation, reason)
}

/// Reads a value of the type `name` and lets `validator` judge it.
#[inline]
pub fn validate<'de, T, Signature, R: Reader<'de>>(
    reader: &mut R,
    name: &'static str,
    validator: impl Validator<T, Signature>,
    read: impl FnOnce(&mut R) -> Result<T>,
) -> Result<T> {
    let start = reader.position();
    let value = read(reader)?;
    validator.run(&value, reader).map_err(|error| error.at(start).in_field(name))?;
    Ok(value)
}

/// Lets `hook` complete a value that has been read.
#[inline]
pub fn after_decode<T>(mut result: Result<T>, hook: impl FnOnce(&mut T)) -> Result<T> {
    if let Ok(value) = &mut result {
        hook(value);
    }
    result
}
