//! Feature `tokio`: frames for `tokio_util::codec::Framed`.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use bytes::{Buf, BytesMut};

use super::Framing;
use super::framing::{Deframer, Frame};
use crate::format::{Compact, Format};
use crate::{Codec, ContextRef, DecodeOwned, Encode, Error, Result};

/// The most memory that is kept from one outgoing frame to the next.
const KEPT_CAPACITY: usize = 64 << 10;

/// A `tokio_util` codec that receives a `T` in each frame, and sends any encodable value.
///
/// `Framed` ends its stream at the first error, so each item is a `Result` of its own: a bad body
/// is an `Ok(Err(_))` and the next frame is still read. The outer error is for I/O, a bad length,
/// one over the codec's `max_bytes`, and a stream that ends inside a frame. In a `UdpFramed`, it
/// costs only the rest of its datagram.
///
/// `Bytes` and `Lazy` fields share the memory that the frame arrived in.
///
/// ```
/// use bytes::BytesMut;
/// use codec::stream::{FrameCodec, Framing};
/// use codec::{Codec, format::Compact};
/// use tokio_util::codec::{Decoder, Encoder};
///
/// let codec = Codec::<Compact>::new().max_bytes(1 << 20);
/// let mut frames = FrameCodec::<String>::new(codec, Framing::U16Be);
///
/// let mut wire = BytesMut::new();
/// frames.encode("hi", &mut wire)?;
/// assert_eq!(wire, b"\0\x03\x02hi"[..]);
/// assert_eq!(frames.decode(&mut wire)?, Some(Ok("hi".into())));
/// # Ok::<(), codec::Error>(())
/// ```
pub struct FrameCodec<T, F = Compact, C = ()> {
    codec: Codec<F, C>,
    framing: Framing,
    deframer: Deframer,
    outgoing: Vec<u8>,
    item: PhantomData<fn() -> T>,
}

impl<T, F: Format, C: ContextRef> FrameCodec<T, F, C> {
    /// Frames values of `codec`, whose `max_bytes` limits a frame's body in both directions.
    pub fn new(codec: Codec<F, C>, framing: Framing) -> Self {
        let deframer = Deframer::new(framing, codec.settings.max_bytes);
        Self { codec, framing, deframer, outgoing: Vec::new(), item: PhantomData }
    }

    fn receive(&mut self, source: &mut BytesMut, eos: bool) -> Result<Option<Result<T>>>
    where
        T: DecodeOwned<F>,
    {
        let mut input = &source[..];
        let frame = self.deframer.feed(&mut input, eos);
        let used = source.len() - input.len();
        let gathered = match frame {
            Ok(Some(Frame::InPlace(body))) => {
                let len = body.len();
                source.advance(used - len);
                let value = self.codec.decode_shared(&source.split_to(len).freeze());
                return Ok(Some(value.map_err(|error| error.in_frame_of(len))));
            }
            Ok(frame) => Ok(frame.map(|frame| frame.decode(&self.codec))),
            Err(error) => Err(error),
        };
        source.advance(used);
        gathered
    }
}

impl<T: DecodeOwned<F>, F: Format, C: ContextRef> tokio_util::codec::Decoder
    for FrameCodec<T, F, C>
{
    type Item = Result<T>;
    type Error = Error;

    fn decode(&mut self, source: &mut BytesMut) -> Result<Option<Result<T>>> {
        self.receive(source, false)
    }

    fn decode_eof(&mut self, source: &mut BytesMut) -> Result<Option<Result<T>>> {
        if source.is_empty() && self.deframer.is_idle() {
            return Ok(None);
        }
        // `UdpFramed` asks again after an error, and its next datagram is a fresh start.
        self.receive(source, true).inspect_err(|_| {
            source.clear();
            self.deframer.reset();
        })
    }
}

impl<U: Encode<F>, T, F: Format, C: ContextRef> tokio_util::codec::Encoder<U>
    for FrameCodec<T, F, C>
{
    type Error = Error;

    /// A value that fails to encode adds nothing to `target`.
    fn encode(&mut self, value: U, target: &mut BytesMut) -> Result<()> {
        self.outgoing.clear();
        let result =
            self.framing.append(&mut self.outgoing, |body| self.codec.append(&value, body));
        target.extend_from_slice(&self.outgoing);
        if self.outgoing.capacity() > KEPT_CAPACITY {
            self.outgoing = Vec::new();
        }
        result
    }
}

impl<T, F, C: Clone> Clone for FrameCodec<T, F, C> {
    fn clone(&self) -> Self {
        let (codec, deframer) = (self.codec.clone(), self.deframer.clone());
        Self { codec, deframer, outgoing: Vec::new(), ..*self }
    }
}

impl<T, F: Format, C> fmt::Debug for FrameCodec<T, F, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("FrameCodec");
        fields.field("codec", &self.codec).field("framing", &self.framing).finish_non_exhaustive()
    }
}
