//! What stands around the reading of a derived type's field, for error paths and `explain`.
//!
//! Most fields need only `decode_as_field`. For the others, this is [`Reader::field`] in two halves:
//! the shim that calls a function value is not always inlined, and values would go through memory.

use crate::error::Segment;
use crate::io::Scope;
use crate::raw::{Filled, FilledPart, Part, Slot};
use crate::{Reader, Result, Writer};

#[inline(always)]
pub fn read_scope<'r, 'de, R: Reader<'de>>(reader: &'r R) -> &'r Scope<'r> {
    &reader.state().scope
}

#[inline(always)]
pub fn write_scope<W: Writer>(writer: &W) -> &Scope<'_> {
    writer.scope()
}

#[inline(always)]
pub fn enter_field<'r, 'de, R: Reader<'de>>(reader: &'r mut R, name: &'static str) -> &'r mut R {
    reader.trace_enter(Segment::Field(name));
    reader
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn leave_field<'de, T, R: Reader<'de>>(
    result: Result<T>,
    reader: &mut R,
    name: &'static str,
) -> Result<T> {
    match result {
        Ok(value) => {
            reader.trace_leave();
            Ok(value)
        }
        Err(error) => Err(error.in_field(name)),
    }
}

/// Reads the field `name` into its place in a struct.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fill_field<'de, S, T, R: Reader<'de>>(
    part: Part<S, T>,
    reader: &mut R,
    name: &'static str,
    fill: impl for<'s> FnOnce(Slot<'s, T>, &mut R) -> Result<Filled<'s, T>>,
) -> Result<FilledPart<S, T>> {
    reader.field(name, |reader| part.fill(|slot| fill(slot, reader)))
}

/// Names the field in which `result` failed.
#[inline(always)]
pub fn in_field<T>(result: Result<T>, name: &'static str) -> Result<T> {
    match result {
        Ok(value) => Ok(value),
        Err(error) => Err(error.in_field(name)),
    }
}

/// Names the type in an error that lies in no field.
#[inline]
pub fn in_type<T>(result: Result<T>, name: &'static str) -> Result<T> {
    result.map_err(|error| if error.path().is_empty() { error.in_field(name) } else { error })
}
