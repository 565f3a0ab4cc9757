//! Linked lists as vectors. Their length is the peer's choice, so nothing here recurses.

use alloc::vec::Vec;

use crate::adapter::{DecodeWith, EncodeWith, Plain};
use crate::format::Format;
use crate::format::wire::read_flag;
use crate::impls::sequence::read_into_slot;
use crate::io::trace;
use crate::limits::levels_of;
use crate::{Decode, Encode, Error, ErrorKind, Reader, Result, Size, Writer, raw};

/// `node *x`, where the last field of `node` is `node *next`. An element is a node without that.
///
/// Like `Vec`, it is both a type and, around an adapter, the adapter for a `Vec`.
///
/// ```
/// use codec::{Codec, format::Xdr, xdr::List};
///
/// let bytes = Codec::<Xdr>::new().encode(&List(vec![7, 9]))?;
/// assert_eq!(bytes, [1, 7, 1, 9, 0].map(i32::to_be_bytes).as_flattened());
/// # Ok::<(), codec::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct List<T = Plain>(pub Vec<T>);

/// `node x`: a [`List`] whose first node is there by value, so that no flag comes before it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NonEmptyList<T = Plain>(pub Vec<T>);

/// The adapter for a list whose link is not the last field of its node.
///
/// An element is a pair: the fields before the link, and those after it. On the wire the second
/// halves come after all of the first, last node first. `NON_EMPTY` is as in [`NonEmptyList`].
#[derive(Clone, Copy, Debug)]
pub struct SplitList<const NON_EMPTY: bool = false>;

#[inline(always)]
fn write_link<F: Format, W: Writer>(is_some: bool, writer: &mut W) -> Result<()> {
    Encode::<F>::encode(&is_some, writer)
}

#[inline(always)]
fn read_link<'de, F: Format, R: Reader<'de>>(reader: &mut R) -> Result<bool> {
    let is_some = read_flag::<F, R>(ErrorKind::InvalidTag, reader)?;
    trace!(reader, reader.position() - F::ALIGN, "{}", if is_some { "a node" } else { "the end" });
    Ok(is_some)
}

/// Writes what comes before the first node, and has `write` write the nodes if there are any.
#[inline]
fn write_list<const NON_EMPTY: bool, T, F: Format, W: Writer>(
    items: &[T],
    writer: &mut W,
    write: impl FnOnce(&mut W) -> Result<()>,
) -> Result<()> {
    if !NON_EMPTY {
        write_link::<F, W>(!items.is_empty(), writer)?;
    }
    match items {
        [] if NON_EMPTY => Err(Error::new(ErrorKind::InvalidLength, "this list cannot be empty")),
        [] => Ok(()),
        _ => writer.descend(const { levels_of::<T>() }, |writer| writer.with_local(write)),
    }
}

/// Writes each node with the link that follows it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn write_nodes<'a, A: EncodeWith<T, F>, T: 'a, F: Format, W: Writer>(
    nodes: impl ExactSizeIterator<Item = &'a T>,
    writer: &mut W,
) -> Result<()> {
    let len = nodes.len();
    for (index, node) in nodes.enumerate() {
        if let Err(error) = A::encode(node, writer) {
            return Err(error.in_element(index));
        }
        write_link::<F, W>(index + 1 < len, writer)?;
    }
    Ok(())
}

/// Pays for and reserves more nodes after the `count` that began at `start`. Returns how many.
#[inline(never)]
fn make_room<'de, T, R: Reader<'de>>(
    nodes: &mut Vec<T>,
    count: usize,
    start: usize,
    reader: &mut R,
) -> Result<usize> {
    let cost = |step: usize| step.saturating_mul(size_of::<T>().max(1));
    // A long list usually fills the rest of its message. Once the end of that is near, reserving
    // for it saves the last and largest moves of doubling.
    let average = (reader.position() - start) / count.max(1);
    let likely = reader.window().len() / average.max(1) / 16 * 17;
    let step = match likely {
        _ if count > 0
            && (count..count * 8).contains(&likely)
            && reader.state().try_charge(cost(likely)) =>
        {
            likely
        }
        _ => reader.charge(cost(count.max(1))).map(|()| count.max(1))?,
    };
    let missing = (count + step).saturating_sub(nodes.len());
    nodes.try_reserve_exact(missing).map_err(|_| raw::out_of_memory())?;
    Ok(step)
}

/// Reads one or more nodes, each with the link that follows it, over those that `nodes` has.
#[inline]
fn read_nodes<'de, A: DecodeWith<'de, T, F>, T, F: Format, R: Reader<'de>>(
    nodes: &mut Vec<T>,
    reader: &mut R,
) -> Result<()> {
    let (start, mut paid_for) = (reader.position(), 0);
    for index in 0.. {
        if index == paid_for {
            paid_for += reader.with_local(|reader| make_room(nodes, index, start, reader))?;
        }
        reader.element(index, |reader| match nodes.get_mut(index) {
            Some(node) => A::decode_into(node, reader),
            None => raw::fill_spare(nodes, 1, |_, slot| read_into_slot::<A, T, F, R>(slot, reader)),
        })?;
        if !read_link::<F, R>(reader)? {
            nodes.truncate(index + 1);
            break;
        }
    }
    Ok(())
}

macro_rules! list {
    ($list:ident, non_empty: $non_empty:literal) => {
        impl<A: EncodeWith<T, F>, T, F: Format> EncodeWith<Vec<T>, F> for $list<A> {
            #[inline]
            fn encode<W: Writer>(nodes: &Vec<T>, writer: &mut W) -> Result<()> {
                write_list::<$non_empty, T, F, W>(nodes, writer, |writer| {
                    write_nodes::<A, T, F, W>(nodes.iter(), writer)
                })
            }
        }

        impl<'de, A: DecodeWith<'de, T, F>, T, F: Format> DecodeWith<'de, Vec<T>, F> for $list<A> {
            const SIZE: Size = Size::at_least(F::ALIGN);

            #[inline]
            fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Vec<T>> {
                let mut nodes = Vec::new();
                <Self as DecodeWith<_, F>>::decode_into(&mut nodes, reader).map(|()| nodes)
            }

            #[inline]
            fn decode_into<R: Reader<'de>>(nodes: &mut Vec<T>, reader: &mut R) -> Result<()> {
                if !$non_empty && !read_link::<F, R>(reader)? {
                    nodes.clear();
                    return Ok(());
                }
                reader.descend(const { levels_of::<T>() }, |reader| {
                    reader.with_local(|reader| read_nodes::<A, T, F, R>(nodes, reader))
                })
            }
        }

        impl<T: Encode<F>, F: Format> Encode<F> for $list<T> {
            #[inline]
            fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
                <$list as EncodeWith<_, F>>::encode(&self.0, writer)
            }
        }

        impl<'de, T: Decode<'de, F>, F: Format> Decode<'de, F> for $list<T> {
            const SIZE: Size = Size::at_least(F::ALIGN);

            #[inline]
            fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
                <$list as DecodeWith<_, F>>::decode(reader).map(Self)
            }

            #[inline]
            fn decode_into<R: Reader<'de>>(&mut self, reader: &mut R) -> Result<()> {
                <$list as DecodeWith<_, F>>::decode_into(&mut self.0, reader)
            }
        }
    };
}
list!(List, non_empty: false);
list!(NonEmptyList, non_empty: true);

impl<const NON_EMPTY: bool, Before: Encode<F>, After: Encode<F>, F: Format>
    EncodeWith<Vec<(Before, After)>, F> for SplitList<NON_EMPTY>
{
    fn encode<W: Writer>(nodes: &Vec<(Before, After)>, writer: &mut W) -> Result<()> {
        write_list::<NON_EMPTY, _, F, W>(nodes, writer, |writer| {
            write_nodes::<Plain, Before, F, W>(nodes.iter().map(|node| &node.0), writer)?;
            nodes.iter().enumerate().rev().try_for_each(|(index, (_, after))| {
                after.encode(writer).map_err(|error| error.in_element(index))
            })
        })
    }
}

impl<'de, const NON_EMPTY: bool, Before: Decode<'de, F>, After: Decode<'de, F>, F: Format>
    DecodeWith<'de, Vec<(Before, After)>, F> for SplitList<NON_EMPTY>
{
    const SIZE: Size = Size::at_least(F::ALIGN);

    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Vec<(Before, After)>> {
        if !NON_EMPTY && !read_link::<F, R>(reader)? {
            return Ok(Vec::new());
        }
        reader.descend(const { levels_of::<(Before, After)>() }, |reader| {
            let (mut halves, mut nodes) = (Vec::new(), Vec::new());
            read_nodes::<Plain, Before, F, R>(&mut halves, reader)?;
            reader.claim(halves.len().saturating_mul(After::SIZE.min()))?;
            reader.charge(halves.len().saturating_mul(size_of::<(Before, After)>()))?;
            nodes.try_reserve_exact(halves.len()).map_err(|_| raw::out_of_memory())?;
            while let Some(before) = halves.pop() {
                nodes.push((before, reader.element(halves.len(), After::decode)?));
            }
            nodes.reverse();
            Ok(nodes)
        })
    }
}
