//! What keeps serde's impls within the limits, in our formats and in Pot alike.
//!
//! serde does not show pointers, so every struct, tuple, list, map, `Some` and variant with fields
//! takes a level of `max_depth`.

use crate::limits::levels_of;
use crate::{Error, ErrorKind, Reader, Result, Writer};

/// A value that is being written part by part.
pub(crate) struct Open {
    depth_before: usize,
    promised: Option<usize>,
    /// How many elements or entries have been written.
    pub count: usize,
}

impl Open {
    #[inline(always)]
    pub(crate) fn new<W: Writer>(writer: &W, promised: Option<usize>) -> Result<Self> {
        let depth_before = writer.scope().descend(1, writer.position())?;
        Ok(Self { depth_before, promised, count: 0 })
    }

    /// An impl that writes more or fewer parts than it stated would corrupt all that follows.
    #[inline(always)]
    pub(crate) fn close<W: Writer>(self, writer: &W) -> Result<()> {
        writer.scope().depth_left.set(self.depth_before);
        match self.promised {
            Some(promised) if promised != self.count => {
                let template = "the Serialize impl stated {} elements and wrote {}";
                let (promised, count) = (promised as u64, self.count as u64);
                Err(Error::figures(ErrorKind::InvalidLength, template, promised, count))
            }
            _ => Ok(()),
        }
    }
}

/// Goes down for the parts of a `T`, and returns what to pass to [`ascend`].
///
/// A large `T` counts for more, but less than elsewhere: here each struct inside it counts again.
#[inline(always)]
pub(crate) fn descend<'de, T, R: Reader<'de>>(reader: &R) -> Result<usize> {
    reader.state().scope.descend(levels_of::<T>().min(8), reader.position())
}

#[inline(always)]
pub(crate) fn ascend<'de, R: Reader<'de>>(reader: &R, depth_before: usize) {
    reader.state().scope.depth_left.set(depth_before);
}

/// Pays for one element, key or value.
#[inline(always)]
pub(crate) fn charge<'de, T, R: Reader<'de>>(reader: &mut R) -> Result<()> {
    reader.charge(size_of::<T>().max(1))
}

/// How many of `len` claimed elements a visitor may reserve memory for.
///
/// Each needs a byte of input, and `spoken_for` bytes are needed by the collections around this
/// one. So nested claims together never reserve more elements than the input has bytes.
#[inline(always)]
pub(crate) fn size_hint<'de, R: Reader<'de>>(reader: &R, len: usize, spoken_for: usize) -> usize {
    len.min(reader.window().len().saturating_sub(spoken_for))
}

/// Elements that a visitor leaves unread would be mistaken for what follows them.
#[cold]
pub(crate) fn surplus(len: usize, left: usize) -> Error {
    let template = "the input has {} elements, but the type takes {}";
    Error::figures(ErrorKind::InvalidLength, template, len as u64, (len - left) as u64)
}

#[cold]
pub(crate) fn unknown_length() -> Error {
    Error::new(ErrorKind::Unsupported, "a sequence must state its length; collect it first")
}
