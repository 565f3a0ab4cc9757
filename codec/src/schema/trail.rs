//! What a decode and an encode both keep track of: depth, earlier fields, and an error's path.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display};

use super::plan::op::Member;
use super::plan::term::Term;
use crate::limits::Settings;
use crate::{Error, ErrorKind, Result};

/// Structs, options and attributes take no level of `max_depth`, but they take stack.
const STEPS_PER_LEVEL: usize = 4;

pub(super) struct Trail {
    /// The integer or `bool` that was seen last.
    pub number: i128,
    /// The length of the text or list, or the `size`, that was seen last.
    pub length: usize,
    /// The numbers of the fields so far, of each struct that needs them.
    fields: Vec<i128>,
    /// Where those of the innermost start.
    base: usize,
    max_depth: usize,
    levels_left: usize,
    steps_left: usize,
    /// The steps that an error has passed, from the inside out.
    path: Vec<String>,
}

/// What [`Trail::ascend`] puts back.
#[derive(Clone, Copy)]
pub(super) struct Depth(usize, usize);

impl Trail {
    pub fn new(settings: &Settings) -> Self {
        let max_depth = settings.max_depth;
        let steps_left = max_depth.max(Settings::DEFAULT.max_depth).saturating_mul(STEPS_PER_LEVEL);
        let (fields, path) = Default::default();
        Self {
            number: 0,
            length: 0,
            fields,
            base: 0,
            max_depth,
            levels_left: max_depth,
            steps_left,
            path,
        }
    }

    /// Goes into a step that has parts, and takes `levels` of `max_depth`.
    #[inline]
    pub fn descend(&mut self, levels: usize) -> Result<Depth> {
        let before = self.take_levels(levels)?;
        self.steps_left = self.steps_left.checked_sub(1).ok_or_else(|| self.too_deep())?;
        Ok(before)
    }

    #[inline]
    pub fn take_levels(&mut self, levels: usize) -> Result<Depth> {
        let before = Depth(self.levels_left, self.steps_left);
        self.levels_left = self.levels_left.checked_sub(levels).ok_or_else(|| self.too_deep())?;
        Ok(before)
    }

    #[cold]
    fn too_deep(&self) -> Error {
        let template = "the value nests deeper than max_depth = {}";
        Error::figures(ErrorKind::MaxDepth, template, self.max_depth as u64, 0)
    }

    #[inline]
    pub fn ascend(&mut self, before: Depth) {
        Depth(self.levels_left, self.steps_left) = before;
    }

    /// Starts a struct whose fields are tied, and returns what to give `close_fields`.
    pub fn open_fields(&mut self) -> usize {
        core::mem::replace(&mut self.base, self.fields.len())
    }

    pub fn close_fields(&mut self, outer: usize) {
        self.fields.truncate(core::mem::replace(&mut self.base, outer));
    }

    /// The numbers of the fields so far, in the innermost struct with ties.
    pub fn fields_mut(&mut self) -> &mut [i128] {
        &mut self.fields[self.base..]
    }

    /// Keeps the value of `member`, and checks its ties.
    pub fn settle(&mut self, member: &Member) -> Result<()> {
        self.fields.push(self.number);
        for &holder in &member.len_in {
            let (stated, found) = (self.fields[self.base + holder], self.length);
            if stated != found as i128 {
                let message = format_args!(
                    "its length is {found}, but the field with its `len_of` says {stated}"
                );
                return Err(Error::formatted(ErrorKind::InvalidLength, message));
            }
        }
        match member.assert.as_ref().map(|assert| self.evaluate(assert)).transpose()? {
            Some(0) => Err(Error::new(ErrorKind::Validation, "its `assert` does not hold")),
            _ => Ok(()),
        }
    }

    pub fn evaluate(&self, term: &Term) -> Result<i128> {
        let value = term.evaluate(&self.fields[self.base..]);
        value.ok_or_else(|| {
            Error::new(ErrorKind::InvalidValue, "the arithmetic on earlier fields overflows")
        })
    }

    /// The `count` or `size` that `term` gives.
    pub fn evaluate_length(&self, term: &Term) -> Result<usize> {
        match self.evaluate(term) {
            Ok(length) => to_length(length),
            Err(error) => Err(Error::formatted(ErrorKind::InvalidLength, error.message())),
        }
    }

    /// Notes that `error` arose in the part with this `label`.
    #[cold]
    pub fn passed(&mut self, error: Error, label: impl Display) -> Error {
        self.path.push(format!("{label}"));
        error
    }

    /// `error` with its path.
    #[cold]
    pub fn locate(&self, error: Error) -> Error {
        let path = String::from_iter(self.path.iter().rev().map(|step| &**step));
        error.in_described(path.trim_start_matches(['.', ':']))
    }
}

pub(super) fn to_length(number: i128) -> Result<usize> {
    match number {
        0.. => Ok(number.try_into().unwrap_or(usize::MAX)),
        _ => {
            Err(Error::formatted(ErrorKind::InvalidLength, format_args!("the length is {number}")))
        }
    }
}

#[cold]
pub(super) fn opaque(what: &str) -> Error {
    let message = format_args!("it is opaque: the schema does not describe {what}");
    Error::formatted(ErrorKind::Unsupported, message)
}

#[cold]
pub(super) fn refuse_nan() -> Error {
    Error::new(ErrorKind::InvalidValue, "the format does not allow NaN")
}

#[cold]
pub(super) fn no_values() -> Error {
    Error::new(ErrorKind::InvalidValue, "the type has no values")
}

#[cold]
pub(super) fn repeated_key() -> Error {
    Error::new(ErrorKind::InvalidValue, "the key is repeated")
}

/// The label of an element.
pub(super) struct Index(pub usize);

impl fmt::Display for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}]", self.0)
    }
}
