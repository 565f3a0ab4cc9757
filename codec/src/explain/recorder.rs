//! Collects what a traced decode reads, in bounded memory.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::fmt::{self, Write};
use core::ops::Range;

use crate::error::Segment;
use crate::io::Tracer;

/// How many elements of each collection are shown, besides one in which an error lies.
const ELEMENTS_SHOWN: usize = 8;
/// How many characters of a value are kept.
const VALUE_WIDTH: usize = 60;
/// Nested collections multiply, so the whole dump has a bound too.
const MAX_RUNS: usize = 4096;

#[derive(Debug)]
pub(super) struct Run {
    pub bytes: Range<usize>,
    pub path: String,
    pub meaning: Meaning,
}

#[derive(Debug)]
pub(super) enum Meaning {
    Value(String),
    /// A bit field: its value, and the bits that it has of each of the run's bytes.
    Bits(String, Vec<u8>),
    /// So many elements of the collection at the run's path.
    Elided(usize),
    /// All that comes after `MAX_RUNS`.
    Overflow,
    NotUnderstood,
}

/// A field or element that is being read.
struct Open {
    segment: Segment,
    /// Its step in the path, if a schema has given that.
    label: String,
    start: usize,
    /// How many runs there were before it.
    first_run: usize,
}

/// Records every element, and folds it away once it has ended well. So memory stays bounded and
/// the element in which an error lies is always shown.
#[derive(Default)]
pub(crate) struct Recorder {
    open: Vec<Open>,
    runs: Vec<Run>,
    /// Where the last run ends.
    covered: usize,
}

impl Recorder {
    /// The runs of all `len` bytes, once decoding has ended well or badly.
    #[cfg_attr(on_demand, inline)]
    pub(super) fn finish(mut self, len: usize, is_whole: bool) -> Vec<Run> {
        if is_whole {
            self.cover(len);
        } else if self.covered < len {
            let meaning = Meaning::NotUnderstood;
            self.runs.push(Run { bytes: self.covered..len, path: String::new(), meaning });
        }
        self.runs
    }

    #[cfg_attr(on_demand, inline)]
    fn open(&mut self, segment: Segment, label: &str, position: usize) {
        self.cover(position);
        let (start, first_run) = (self.covered, self.runs.len());
        self.open.push(Open { segment, label: label.into(), start, first_run });
    }

    /// [`Tracer::enter`] for a part whose name is not `'static`.
    #[cfg(feature = "schema")]
    pub(crate) fn enter_described(&mut self, label: &str, position: usize) {
        self.open(Segment::Field(""), label, position);
    }

    #[cfg_attr(on_demand, inline)]
    fn path(&self) -> String {
        let mut path = String::new();
        for (index, open) in self.open.iter().enumerate() {
            // A `String` accepts every write.
            let _ = open.segment.write(&mut path, index == 0);
            path += if path.is_empty() {
                open.label.trim_start_matches(['.', ':'])
            } else {
                &open.label
            };
        }
        path
    }

    #[cfg_attr(on_demand, inline)]
    fn push(&mut self, bytes: Range<usize>, meaning: Meaning) {
        self.covered = bytes.end;
        self.runs.push(Run { bytes, path: self.path(), meaning });
    }

    /// Labels bytes that a hand-written impl has read without saying what they mean.
    #[cfg_attr(on_demand, inline)]
    fn cover(&mut self, end: usize) {
        if self.covered < end {
            self.push(self.covered..end, Meaning::Value(String::new()));
        }
    }

    /// Replaces the runs of `closed` with one, joined to the run before if that is of its kind.
    #[cfg_attr(on_demand, inline)]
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
    #[cfg_attr(on_demand, inline)]
    fn enter(&self, segment: Segment, position: usize) {
        self.borrow_mut().open(segment, "", position);
    }

    #[cfg_attr(on_demand, inline)]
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

    #[cfg_attr(on_demand, inline)]
    fn note(&self, bytes: Range<usize>, meaning: fmt::Arguments<'_>) {
        let mut recorder = self.borrow_mut();
        recorder.cover(bytes.start);
        if recorder.covered < bytes.end {
            let start = recorder.covered;
            recorder.push(start..bytes.end, Meaning::Value(shortened(meaning)));
        }
    }

    #[cfg_attr(on_demand, inline)]
    fn note_bits(
        &self,
        name: &'static str,
        start: usize,
        masks: &[u8],
        meaning: fmt::Arguments<'_>,
    ) {
        // Fields that share a byte overlap, so neither end of one covers anything.
        self.enter(Segment::Field(name), start);
        self.borrow_mut()
            .push(start..start + masks.len(), Meaning::Bits(shortened(meaning), masks.into()));
        self.leave(start);
    }
}

fn shortened(meaning: fmt::Arguments<'_>) -> String {
    let mut value = Shortened(String::new(), 0);
    // The error only says that the value was cut short.
    let _ = value.write_fmt(meaning);
    value.0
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
