//! `Receiver` and `Sender` over readers and writers that stall.

use std::io::{self, ErrorKind as IoKind, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};

use codec::ErrorKind;
use codec::stream::{Decoder, Encoder, Framing, Receiver, Sender, decode, encode};
use fastrand::Rng;

use crate::{COMPACT, Message};

/// Moves a few bytes at a time, and fails as often as not.
struct Moody<T>(T, Rng);

impl<T> Moody<T> {
    fn allowance(&mut self, len: usize) -> io::Result<usize> {
        match self.1.u8(..6) {
            0 => Err(IoKind::WouldBlock.into()),
            1 => Err(IoKind::Interrupted.into()),
            2 => Err(IoKind::TimedOut.into()),
            _ => Ok(len.min(self.1.usize(1..20))),
        }
    }
}

impl<R: Read> Read for Moody<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.allowance(buffer.len())?;
        self.0.read(&mut buffer[..len])
    }
}

impl<W: Write> Write for Moody<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.allowance(bytes.len())?;
        self.0.write(&bytes[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

fn unless_timed_out<T: Default>(result: codec::Result<T>) -> T {
    result.unwrap_or_else(|error| {
        assert_eq!(error.io_error().map(io::Error::kind), Some(IoKind::TimedOut));
        T::default()
    })
}

#[test]
fn nothing_is_lost_to_a_stall_or_an_io_error() {
    let mut rng = Rng::with_seed(6);
    let messages = Vec::from_iter((0..300).map(|_| Message::random(&mut rng)));

    let mut sender = Sender::new(Moody(Vec::new(), rng.fork()));
    let mut encoder = encode::value(COMPACT).repeat().with_item(&messages).unwrap();
    while !unless_timed_out(sender.send(&mut encoder)) {}
    let bytes = sender.into_inner().0;
    assert_eq!(bytes, Vec::from_iter(messages.iter().flat_map(|one| codec::encode(one).unwrap())));

    let mut receiver = Receiver::new(Moody(&bytes[..], rng));
    let (mut decoder, mut received) =
        (decode::value::<Message, _, _>(COMPACT).maybe_eos(), Vec::new());
    loop {
        match unless_timed_out(receiver.receive(&mut decoder)) {
            Some(Some(message)) => received.push(message),
            Some(None) => break,
            None => {}
        }
    }
    assert_eq!(received, messages);
}

#[test]
fn a_socket_that_does_not_block_is_resumed() {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let near = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    let far = listener.accept().unwrap().0;
    near.set_nonblocking(true).unwrap();
    far.set_nonblocking(true).unwrap();

    let (mut sender, mut receiver) = (Sender::new(near), Receiver::new(far));
    let mut decoder = decode::framed::<Vec<u8>, _, _>(COMPACT, Framing::U32Be);
    assert_eq!(receiver.receive(&mut decoder), Ok(None));

    let blob = b"0123456789".repeat(1 << 20);
    let mut encoder = encode::framed(COMPACT, Framing::U32Be).with_item(&blob).unwrap();
    let received = loop {
        sender.send(&mut encoder).unwrap();
        if let Some(received) = receiver.receive(&mut decoder).unwrap() {
            break received;
        }
    };
    assert!(received == blob && sender.unsent().is_empty());
}

#[test]
fn a_reader_that_ends_or_a_writer_that_is_full_is_an_error() {
    let error = Receiver::new(&[1][..]).receive(&mut decode::be::<u16>()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnexpectedEnd);

    let mut word = encode::be::<u16>().with_item(0x0102).unwrap();
    let mut sender = Sender::new(io::Cursor::new([0]));
    let error = sender.send(&mut word).unwrap_err();
    assert_eq!((error.io_error().unwrap().kind(), sender.unsent()), (IoKind::WriteZero, &[2][..]));
}
