//! `VecDeque`, `LinkedList` and `BinaryHeap`, which have the bytes of a `Vec`.

use alloc::collections::{BinaryHeap, LinkedList, VecDeque};
use alloc::vec::Vec;

use super::sequence::{element_size, write_counted, write_each, write_run};
use super::vec::plain_sequence;
use crate::adapter::{
    DecodeWith, EncodeWith, Length, MaxSizeByLen, MaxSizeWith, Plain, decode_afresh, decode_via,
    encode_via,
};
use crate::format::Format;
use crate::format::wire::counted_size;
use crate::limits::LenBounds;
use crate::traits::{Content, End};
use crate::{Decode, Encode, Error, ErrorKind, MaxSize, Reader, Result, Size, Writer};

impl<A: EncodeWith<T, F>, T, F: Format> EncodeWith<VecDeque<T>, F> for VecDeque<A> {
    fn encode<W: Writer>(deque: &VecDeque<T>, writer: &mut W) -> Result<()> {
        let (front, back) = deque.as_slices();
        write_counted::<A, T, F, W>(deque.len(), writer, |writer| {
            write_run::<A, T, F, W>(front, 0, writer)?;
            write_run::<A, T, F, W>(back, front.len(), writer)
        })
    }

    const CONTENT: Content = <[A] as EncodeWith<[T], F>>::CONTENT;

    fn encode_content<W: Writer>(deque: &VecDeque<T>, end: End, writer: &mut W) -> Result<()> {
        let (front, back) = deque.as_slices();
        <[A]>::encode_content(front, end, writer)?;
        <[A]>::encode_content(back, end, writer)
    }
}

impl<'de, A: DecodeWith<'de, T, F>, T, F: Format> DecodeWith<'de, VecDeque<T>, F> for VecDeque<A> {
    const SIZE: Size = counted_size::<F>();

    crate::adapter::unbounded_by_default!(adapter VecDeque<T>);
    crate::adapter::decode_content_afresh!(
        VecDeque<T>,
        <Vec<A> as DecodeWith<Vec<T>, F>>::CONTENT,
        |reader, extent, bounds| {
            Vec::<A>::decode_content(reader, extent, bounds).map(VecDeque::from)
        }
    );

    fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<VecDeque<T>> {
        Vec::<A>::decode_within(reader, bounds).map(VecDeque::from)
    }

    fn decode_into_within<R: Reader<'de>>(
        deque: &mut VecDeque<T>,
        reader: &mut R,
        bounds: LenBounds,
    ) -> Result<()> {
        let mut vec = Vec::from(core::mem::take(deque));
        let result = Vec::<A>::decode_into_within(&mut vec, reader, bounds);
        *deque = vec.into();
        result
    }
}

impl<A: EncodeWith<T, F>, T, F: Format> EncodeWith<LinkedList<T>, F> for LinkedList<A> {
    fn encode<W: Writer>(list: &LinkedList<T>, writer: &mut W) -> Result<()> {
        write_each::<A, T, F, W>(list.iter(), writer)
    }
}

impl<'de, A: DecodeWith<'de, T, F>, T, F: Format> DecodeWith<'de, LinkedList<T>, F>
    for LinkedList<A>
{
    const SIZE: Size = counted_size::<F>();

    decode_afresh!(adapter LinkedList<T>);

    fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<LinkedList<T>> {
        let items = Vec::<A>::decode_within(reader, bounds)?;
        reader.charge(items.len().saturating_mul(size_of::<(T, [usize; 2])>()))?;
        Ok(items.into_iter().collect())
    }
}

/// Equal heaps can differ inside, so a canonical format sorts them.
impl<A: EncodeWith<T, F>, T: Ord, F: Format> EncodeWith<BinaryHeap<T>, F> for BinaryHeap<A> {
    fn encode<W: Writer>(heap: &BinaryHeap<T>, writer: &mut W) -> Result<()> {
        if !F::CANONICAL {
            return <[A]>::encode(heap.as_slice(), writer);
        }
        let mut sorted: Vec<&T> = heap.iter().collect();
        sorted.sort_unstable();
        write_each::<A, T, F, W>(sorted.into_iter(), writer)
    }
}

impl<'de, A: DecodeWith<'de, T, F>, T: Ord, F: Format> DecodeWith<'de, BinaryHeap<T>, F>
    for BinaryHeap<A>
{
    const SIZE: Size = counted_size::<F>();

    decode_afresh!(adapter BinaryHeap<T>);

    fn decode_within<R: Reader<'de>>(reader: &mut R, bounds: LenBounds) -> Result<BinaryHeap<T>> {
        let start = reader.position();
        let items = Vec::<A>::decode_within(reader, bounds)?;
        if F::CANONICAL && !reader.state().scope.settings.lenient_order && !items.is_sorted() {
            return Err(Error::new(
                ErrorKind::NonCanonical,
                "the elements of a heap must be sorted",
            )
            .at(start));
        }
        Ok(items.into())
    }
}

macro_rules! like_vec {
    ($($sequence:ident $(: $bound:path)?),*) => {$(
        impl<A: MaxSizeWith<T, F>, T, F: Format> MaxSizeByLen<$sequence<T>, F> for $sequence<A> {
            const ELEMENT: Option<usize> = element_size::<A, T, F>();
        }

        plain_sequence!($sequence $(, $bound)?);
    )*};
}
like_vec!(VecDeque, LinkedList, BinaryHeap: Ord);
