//! [`write_to_vec`] for entry points that a program calls with many types.
//!
//! The code around the value is built once, not once for each type. The generic functions have no
//! `#[inline]`, which puts encoders in another codegen unit than decoders, to be built in parallel.

use alloc::vec::Vec;

use super::{Buffer, Scope, write_to_vec};
use crate::Result;

type Write<'a> = &'a mut dyn FnMut(&mut Buffer<'_, true>) -> Result<()>;

pub(crate) fn append_value(
    vec: &mut Vec<u8>,
    scope: Scope<'_>,
    mut write: impl FnMut(&mut Buffer<'_, true>) -> Result<()>,
) -> Result<()> {
    append(vec, scope, &mut write)
}

#[inline]
fn append(vec: &mut Vec<u8>, scope: Scope<'_>, write: Write<'_>) -> Result<()> {
    write_to_vec(vec, scope, write)
}
