//! `FrameCodec` against tokio's own framing, and inside `Framed`.

use bytes::{Bytes, BytesMut};
use codec::ErrorKind;
use codec::stream::{FrameCodec, Framing};
use fastrand::Rng;
use futures_util::{SinkExt, StreamExt};
use test_support::hex;
use tokio::net::UdpSocket;
use tokio_util::codec::{Decoder, Encoder, FramedRead, FramedWrite, LengthDelimitedCodec};
use tokio_util::udp::UdpFramed;

use crate::{COMPACT, FRAMINGS, Message};

#[test]
fn the_same_frames_as_length_delimited_codec() {
    use Framing::*;

    let message = Message::random(&mut Rng::with_seed(6));
    let body = Bytes::from(codec::encode(&message).unwrap());
    for (framing, width) in
        [(U8, 1), (U16Be, 2), (U16Le, 2), (U32Be, 4), (U32Le, 4), (U64Be, 8), (U64Le, 8)]
    {
        let mut theirs = LengthDelimitedCodec::builder();
        if matches!(framing, U16Le | U32Le | U64Le) {
            theirs.little_endian();
        }
        let (mut expected, mut written) = (BytesMut::new(), BytesMut::new());
        theirs.length_field_length(width).new_codec().encode(body.clone(), &mut expected).unwrap();

        let mut ours = FrameCodec::<Message>::new(COMPACT, framing);
        ours.encode(&message, &mut written).unwrap();
        assert_eq!(written, expected);
        assert_eq!(ours.decode(&mut expected), Ok(Some(Ok(message.clone()))));
    }
}

#[tokio::test]
async fn messages_pass_through_a_pipe_of_any_width() {
    let mut rng = Rng::with_seed(6);
    let messages = Vec::from_iter((0..20).map(|_| Message::random(&mut rng)));
    for framing in FRAMINGS {
        for width in [1, 33, 4096] {
            let (near, far) = tokio::io::duplex(width);
            let frames = FrameCodec::<Message>::new(COMPACT, framing);
            let mut sink = FramedWrite::new(near, frames.clone());
            let send = async {
                for message in &messages {
                    sink.send(message).await.unwrap();
                }
                drop(sink);
            };
            let receive = FramedRead::new(far, frames).map(|item| item.unwrap().unwrap());
            assert_eq!(tokio::join!(send, receive.collect::<Vec<_>>()).1, messages);
        }
    }
}

#[tokio::test]
async fn only_a_bad_body_lets_the_stream_go_on() {
    use ErrorKind::{InvalidValue, MaxBytes, UnexpectedEnd};

    for (bytes, fatal) in [("0107 0101 02", UnexpectedEnd), ("0107 0101 09 0101", MaxBytes)] {
        let (bytes, frames) =
            (hex(bytes), FrameCodec::<bool>::new(COMPACT.max_bytes(8), Framing::U8));
        let seen = FramedRead::new(&bytes[..], frames)
            .map(|item| item.map(|body| body.map_err(|error| error.kind())))
            .map(|item| item.map_err(|error| error.kind()));
        assert_eq!(
            seen.collect::<Vec<_>>().await,
            [Ok(Err(InvalidValue)), Ok(Ok(true)), Err(fatal)]
        );
    }
}

#[tokio::test]
async fn a_bad_datagram_costs_only_itself() {
    let bad = ["ffff6162", "ff", "00", "0002 61", "ffffffffffffffffffffff", "00000002 6162 80"];
    for (framing, codec) in
        FRAMINGS.into_iter().flat_map(|it| [(it, COMPACT), (it, COMPACT.max_bytes(8))])
    {
        let bind = async || UdpSocket::bind("127.0.0.1:0").await.unwrap();
        let (sender, receiver) = (bind().await, bind().await);
        sender.connect(receiver.local_addr().unwrap()).await.unwrap();
        let mut frames = UdpFramed::new(receiver, FrameCodec::<String>::new(codec, framing));
        let mut good = BytesMut::new();
        frames.codec_mut().encode("good", &mut good).unwrap();
        for bad in bad {
            sender.send(&hex(bad)).await.and(sender.send(&good).await).unwrap();
            let items = frames.by_ref().take(20).filter_map(async |item| item.ok()?.0.ok());
            assert_eq!(std::pin::pin!(items).next().await.unwrap(), "good", "{framing:?} {bad}");
        }
    }
}

#[test]
fn bytes_share_the_read_buffer() {
    for (framing, bytes) in
        [(Framing::U32Be, "00000003 026869"), (Framing::XdrRecord, "80000003 026869")]
    {
        let mut source = BytesMut::from(&hex(bytes)[..]);
        let place = source[5..].as_ptr();
        let text = FrameCodec::<Bytes>::new(COMPACT, framing).decode(&mut source);
        assert_eq!(text.unwrap().unwrap().unwrap().as_ptr(), place);
    }
}

#[test]
fn a_value_that_fails_to_encode_sends_nothing() {
    let (mut frames, mut wire) =
        (FrameCodec::<()>::new(COMPACT.max_bytes(2), Framing::U8), BytesMut::new());
    frames.encode(7u8, &mut wire).unwrap();
    assert_eq!(frames.encode("abc", &mut wire).unwrap_err().kind(), ErrorKind::MaxBytes);
    assert_eq!(wire, [1, 7][..]);
}
