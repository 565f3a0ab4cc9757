//! An annotated hex dump of what a decode reads.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::fmt::{self, Write};
use core::ops::Range;

use crate::entry::read_all;
use crate::error::Segment;
use crate::format::Format;
use crate::io::{SliceReader, Tracer};
use crate::{Codec, ContextRef, Decode, Error};

/// How many elements of each collection are shown, besides one in which an error lies.
const ELEMENTS_SHOWN: usize = 8;
/// How many rows of its bytes one run gets.
const ROWS_PER_RUN: usize = 4;
const BYTES_PER_ROW: usize = 8;
/// How many characters of a value are shown.
const VALUE_WIDTH: usize = 60;
/// Nested collections multiply, so the whole dump has a bound too.
const MAX_RUNS: usize = 4096;

impl<F: Format, C: ContextRef> Codec<F, C> {
    /// Decodes `bytes` as a `T` and labels every run of them with its offset, path and value.
    ///
    /// Bad input shows all that was understood, then where and why decoding stopped.
    ///
    /// ```
    /// use codec::{Codec, Decode, format::Compact};
    ///
    /// #[derive(Decode)]
    /// struct User {
    ///     id: u16,
    ///     name: String,
    ///     admin: bool,
    /// }
    ///
    /// let explanation = Codec::<Compact>::new().explain::<User>(b"\x2a\0\x03Ada\x07");
    /// assert_eq!(
    ///     explanation.to_string(),
    ///     "\
    /// 0  2a 00                    User.id    42
    /// 2  03                       User.name  length 3
    /// 3  41 64 61                 User.name  \"Ada\"
    /// 6  07                       not understood
    ///    ^^ User.admin at byte 6: a bool is 7, not 0 or 1
    /// "
    /// );
    /// ```
    pub fn explain<'de, T: Decode<'de, F>>(&self, bytes: &'de [u8]) -> Explanation<'de> {
        let recorder = RefCell::new(Recorder::default());
        let mut state = self.read_state(bytes.len());
        state.tracer = Some(&recorder);
        let error =
            read_all(SliceReader::<true>::new(bytes, 0, &state), bytes.len(), T::decode).err();
        let mut recorder = recorder.take();
        if error.is_none() {
            recorder.cover(bytes.len());
        }
        let mut runs = recorder.runs;
        if error.is_some() {
            let rest = recorder.covered.min(bytes.len())..bytes.len();
            runs.extend((!rest.is_empty()).then(|| Run {
                bytes: rest,
                path: String::new(),
                meaning: Meaning::NotUnderstood,
            }));
        }
        Explanation { input: bytes, runs, error }
    }
}

/// An annotated hex dump, from [`Codec::explain`]. Print it; its layout is for people, and may
/// change.
#[derive(Debug)]
pub struct Explanation<'a> {
    input: &'a [u8],
    runs: Vec<Run>,
    error: Option<Error>,
}

impl Explanation<'_> {
    /// Why decoding stopped, if the input is bad.
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }
}

#[derive(Debug)]
struct Run {
    bytes: Range<usize>,
    path: String,
    meaning: Meaning,
}

#[derive(Debug)]
enum Meaning {
    Value(String),
    /// So many elements of the collection at the run's path.
    Elided(usize),
    /// All that comes after `MAX_RUNS`.
    Overflow,
    NotUnderstood,
}

/// A field or element that is being read.
struct Open {
    segment: Segment,
    start: usize,
    /// How many runs there were before it.
    first_run: usize,
}

/// Records every element, and folds it away once it has ended well. So memory stays bounded and
/// the element in which an error lies is always shown.
#[derive(Default)]
struct Recorder {
    open: Vec<Open>,
    runs: Vec<Run>,
    /// Where the last run ends.
    covered: usize,
}

impl Recorder {
    fn path(&self) -> String {
        let mut path = String::new();
        for (index, open) in self.open.iter().enumerate() {
            // A `String` accepts every write.
            let _ = open.segment.write(&mut path, index == 0);
        }
        path
    }

    fn push(&mut self, bytes: Range<usize>, meaning: Meaning) {
        self.covered = bytes.end;
        self.runs.push(Run { bytes, path: self.path(), meaning });
    }

    /// Labels bytes that a hand-written impl has read without saying what they mean.
    fn cover(&mut self, end: usize) {
        if self.covered < end {
            self.push(self.covered..end, Meaning::Value(String::new()));
        }
    }

    /// Replaces the runs of `closed` with one, joined to the run before if that is of its kind.
    fn fold(&mut self, closed: &Open, meaning: Meaning) {
        self.runs.truncate(closed.first_run);
        let siblings_start = self.open.last().map_or(0, |parent| parent.first_run);
        let is_after_sibling = self.runs.len() > siblings_start;
        match (self.runs.last_mut(), meaning) {
            (Some(Run { bytes, meaning: Meaning::Overflow, .. }), _) => bytes.end = self.covered,
            (Some(Run { bytes, meaning: Meaning::Elided(count), .. }), Meaning::Elided(_))
                if is_after_sibling
                    && !matches!(closed.segment, Segment::Index(ELEMENTS_SHOWN)) =>
            {
                bytes.end = self.covered;
                *count += 1;
            }
            (_, meaning) => self.push(closed.start..self.covered, meaning),
        }
    }
}

impl Tracer for RefCell<Recorder> {
    fn enter(&self, segment: Segment, position: usize) {
        let mut recorder = self.borrow_mut();
        recorder.cover(position);
        let (start, first_run) = (recorder.covered, recorder.runs.len());
        recorder.open.push(Open { segment, start, first_run });
    }

    fn leave(&self, position: usize) {
        let mut recorder = self.borrow_mut();
        recorder.cover(position);
        match recorder.open.pop() {
            Some(closed) if closed.first_run >= MAX_RUNS => {
                recorder.fold(&closed, Meaning::Overflow)
            }
            Some(closed @ Open { segment: Segment::Index(ELEMENTS_SHOWN..), .. }) => {
                recorder.fold(&closed, Meaning::Elided(1))
            }
            _ => {}
        }
    }

    fn note(&self, bytes: Range<usize>, meaning: fmt::Arguments<'_>) {
        let mut recorder = self.borrow_mut();
        recorder.cover(bytes.start);
        if recorder.covered < bytes.end {
            let mut value = Shortened(String::new(), 0);
            // The error only says that the value was cut short.
            let _ = value.write_fmt(meaning);
            let start = recorder.covered;
            recorder.push(start..bytes.end, Meaning::Value(value.0));
        }
    }
}

/// Keeps the first characters of a value, and counts them.
struct Shortened(String, usize);

impl Write for Shortened {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for letter in text.chars() {
            if self.1 == VALUE_WIDTH {
                self.0.push_str("...");
                return Err(fmt::Error);
            }
            self.0.push(letter);
            self.1 += 1;
        }
        Ok(())
    }
}

impl fmt::Display for Explanation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let offset_width = self.input.len().checked_ilog10().unwrap_or(0) as usize + 1;
        let path_width =
            self.runs.iter().map(|run| run.path.chars().count()).max().unwrap_or(0).min(48);
        let mut unmarked = self.error.as_ref();
        let mut line = String::new();
        for Run { bytes, path, meaning } in &self.runs {
            let shown = if matches!(meaning, Meaning::Elided(_) | Meaning::Overflow) {
                0
            } else {
                ROWS_PER_RUN
            };
            let mut label = match meaning {
                Meaning::Value(value) => alloc::format!("{path:path_width$}  {value}"),
                Meaning::Elided(count) => {
                    alloc::format!("{path:path_width$}  {count} more elements")
                }
                Meaning::Overflow => String::from("the dump is too long to go on"),
                Meaning::NotUnderstood => String::from("not understood"),
            };
            let content = self.input.get(bytes.clone()).unwrap_or_default();
            let mut row_start = bytes.start;
            for (index, row) in content.chunks(BYTES_PER_ROW).take(shown + 1).enumerate() {
                line.clear();
                write!(line, "{row_start:offset_width$}  ")?;
                match index < shown {
                    true => row.iter().try_for_each(|byte| write!(line, "{byte:02x} "))?,
                    false => write!(line, "... {} bytes", bytes.end - row_start)?,
                }
                let width = offset_width + 3 + 3 * BYTES_PER_ROW;
                writeln!(
                    f,
                    "{}",
                    alloc::format!("{line:width$}{}", core::mem::take(&mut label)).trim_end()
                )?;
                let row_end = if index < shown { row_start + row.len() } else { bytes.end };
                if let Some(error) = unmarked.take_if(|error| error.offset() < row_end) {
                    let column =
                        if index < shown { error.offset().saturating_sub(row_start) } else { 0 };
                    writeln!(f, "{:1$}^^ {error}", "", offset_width + 2 + 3 * column)?;
                }
                row_start = row_end;
            }
        }
        unmarked
            .map_or(Ok(()), |error| writeln!(f, "{:offset_width$}  ^^ {error}", self.input.len()))
    }
}
