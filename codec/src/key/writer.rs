use super::Key;
use super::traits::levels;
use crate::io::{Buffer, Counter};
use crate::{Result, Writer};

/// Ends a list or text.
pub(super) const END: u8 = 0;
/// Stands before an element that starts with either of these bytes.
pub(super) const ESCAPE: u8 = 1;

/// The output of a [`Key`] impl. The trait is sealed.
pub trait KeyWriter: Writer {
    /// Writes `items` as a list, which sorts and is laid out like a `Vec` of them.
    ///
    /// [`Decoder::read_list`](super::Decoder::read_list) reads it.
    #[inline]
    fn write_list<'a, T: Key + 'a>(
        &mut self,
        items: impl IntoIterator<Item = &'a T>,
    ) -> Result<()> {
        write_list(self, items, levels::<T>(T::FIXED_LEN), T::encode_key)
    }
}

impl<const GROWS: bool> KeyWriter for Buffer<'_, GROWS> {}

impl KeyWriter for Counter<'_> {}

/// Writes each element, after an escape if it could be taken for the end or for an escape.
#[inline]
pub(super) fn write_list<W: KeyWriter, Item>(
    writer: &mut W,
    items: impl IntoIterator<Item = Item>,
    levels: usize,
    mut write: impl FnMut(Item, &mut W) -> Result<()>,
) -> Result<()> {
    for (index, item) in items.into_iter().enumerate() {
        let start = writer.position();
        let written = writer.descend(levels, |writer| write(item, writer));
        written.and_then(|()| escape_element(writer, start)).map_err(|e| e.in_element(index))?;
    }
    writer.write_array([END])
}

#[inline]
fn escape_element<W: KeyWriter>(writer: &mut W, start: usize) -> Result<()> {
    if writer
        .output_from(start)?
        .and_then(|bytes| bytes.first())
        .is_some_and(|&first| first > ESCAPE)
    {
        return Ok(());
    }
    writer.write_array([ESCAPE])?;
    writer.patch(start, |bytes| {
        bytes.copy_within(..bytes.len() - 1, 1);
        bytes[0] = ESCAPE;
        Ok(())
    })
}

/// Inverts what `write` writes. No key is a prefix of another, so that reverses their order.
#[inline]
pub(super) fn descending<W: KeyWriter>(
    writer: &mut W,
    write: impl FnOnce(&mut W) -> Result<()>,
) -> Result<()> {
    let start = writer.position();
    write(writer)?;
    writer.patch(start, |bytes| {
        bytes.iter_mut().for_each(|byte| *byte = !*byte);
        Ok(())
    })
}
