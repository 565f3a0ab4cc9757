use core::fmt;
use core::marker::PhantomData;

use super::{MaxSizeWith, Plain, around};
use crate::format::Format;
use crate::format::wire::{read_padding, write_padding};
use crate::io::trace;
use crate::{Error, ErrorKind, Reader, Result, Size, Writer};

/// Bytes that [`Magic`] takes as a type.
pub trait MagicBytes {
    /// The bytes.
    const BYTES: &'static [u8];
}

/// Puts the bytes of `M` in front of what `A` writes, and refuses input that has others.
pub struct Magic<M, A = Plain>(PhantomData<(M, A)>);

impl<M: MagicBytes, A> Magic<M, A> {
    const fn size<F: Format>() -> usize {
        M::BYTES.len().next_multiple_of(F::ALIGN)
    }

    #[inline(always)]
    pub(crate) fn write_around<F: Format, W: Writer>(
        writer: &mut W,
        write: impl FnOnce(&mut W) -> Result<()>,
    ) -> Result<()> {
        writer.write_bytes(M::BYTES)?;
        write_padding::<F, W>(M::BYTES.len(), writer)?;
        write(writer)
    }

    #[inline(always)]
    pub(crate) fn read_around<'de, T, F: Format, R: Reader<'de>>(
        reader: &mut R,
        read: impl FnOnce(&mut R) -> Result<T>,
    ) -> Result<T> {
        let start = reader.position();
        let found = reader.read_bytes(M::BYTES.len())?;
        if found != M::BYTES {
            return Err(wrong_magic(found, M::BYTES, start));
        }
        trace!(reader, start, "magic {}", Shown(M::BYTES));
        read_padding::<F, R>(M::BYTES.len(), reader)?;
        read(reader)
    }
}

#[cold]
#[inline(never)]
fn wrong_magic(found: &[u8], expected: &[u8], start: usize) -> Error {
    let message = format_args!("magic {}, not {}", Shown(found), Shown(expected));
    Error::formatted(ErrorKind::InvalidValue, message).at(start)
}

/// Bytes as text if they are that, and otherwise in hex.
struct Shown<'a>(&'a [u8]);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.iter().all(|byte| (b' '..=b'~').contains(byte)) {
            return write!(f, "\"{}\"", self.0.escape_ascii());
        }
        f.write_str("0x")?;
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

around!(Magic<M: MagicBytes>, Size::exactly(Self::size::<F>()).then(A::SIZE));

impl<M: MagicBytes, A: MaxSizeWith<T, F>, T: ?Sized, F: Format> MaxSizeWith<T, F> for Magic<M, A> {
    const MAX_SIZE: usize = Self::size::<F>() + A::MAX_SIZE;
}
