//! Errors that arose in a part of a larger item, restated for the whole.

use super::{Error, ErrorKind, Message};

impl Error {
    /// Counts from the start of an item in which the faulty part starts at `start`.
    #[cold]
    pub(crate) fn in_part_at(mut self, start: usize) -> Self {
        self.0.offset = self.0.offset.saturating_add(start);
        self.0.has_offset = true;
        if let (ErrorKind::UnexpectedEnd, Message::Template(_, figures)) =
            (self.0.kind, &mut self.0.message)
        {
            *figures = figures.map(|figure| figure.saturating_add(start as u64));
        }
        self
    }

    /// Gives it the `path` that a schema has for it.
    #[cfg(feature = "schema")]
    pub(crate) fn in_described(mut self, path: &str) -> Self {
        self.0.path.described = path.into();
        self
    }

    /// The least `max_alloc` that would have let the decode go on.
    #[cfg(feature = "alloc")]
    pub(crate) fn memory_needed(&self) -> Option<usize> {
        match (self.0.kind, &self.0.message) {
            (ErrorKind::MaxAlloc, &Message::Template(_, [needed, _])) => Some(needed as usize),
            _ => None,
        }
    }

    /// The end of a frame of `len` bytes is not the end of the input: more would not help.
    #[cold]
    pub(crate) fn in_frame_of(mut self, len: usize) -> Self {
        if self.0.kind == ErrorKind::UnexpectedEnd {
            if let Some(needed) = self.needed() {
                let template = "the value needs at least {} bytes, but its stated length is {}";
                self.0.message = Message::Template(template, [needed as u64, len as u64]);
            }
            self.0.kind = ErrorKind::InvalidLength;
        }
        self
    }
}
