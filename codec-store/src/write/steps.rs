//! Work that may be too large for one write.

use std::ops::Range;

use crate::{ErrorKind, Result};

/// Hands `write` all of `0..len` in parts of at most `most`, which are halved while they are too large.
pub(crate) fn in_steps(
    len: usize,
    most: usize,
    mut write: impl FnMut(Range<usize>) -> Result<()>,
) -> Result<()> {
    let (mut start, mut most) = (0, most.max(1));
    while start < len {
        let part = start..start + most.min(len - start);
        match write(part.clone()) {
            Ok(()) => start = part.end,
            Err(error) if error.kind() == ErrorKind::TooLarge && part.len() > 1 => {
                most = part.len() / 2;
            }
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
