//! The blocking client and server over TCP.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};
use std::thread;
use std::time::Duration;

use codec::ErrorKind;
use codec::xdr::RecordReader;
use codec::xdr::rpc::{CallError, Caller, Client, Limits};
use xdr_tests::tally::TallyV1;

use super::{BRIEF, TALLY, Tally, listen, record, strays, tcp_listener};
use crate::{XDR, words};

/// More than the buffers of both ends of a connection hold.
const HUGE: usize = 24 << 20;

fn pair() -> (TcpStream, TcpStream) {
    let (listener, address) = tcp_listener();
    (TcpStream::connect(address).unwrap(), listener.accept().unwrap().0)
}

fn kind<T: std::fmt::Debug>(outcome: Result<T, CallError>) -> ErrorKind {
    match outcome {
        Err(CallError::Failed(error)) => error.kind(),
        other => panic!("{other:?} is no failure"),
    }
}

#[test]
fn a_client_reads_on_to_its_reply() {
    let (near, mut far) = pair();
    let too_long = |xid| record(&format!("{xid} 1 0 0 0 0 {}", "0 ".repeat(100)));
    let replies = [
        strays(),
        too_long(4),
        record("5 1 0 0 0 0 a"),
        record("5 1 0 0 0 0 a"),
        too_long(6),
        record("7 1 0 0 0 6"),
        record("8 1 0 0 0 0 b"),
    ];
    far.write_all(&replies.concat()).unwrap();
    let mut client = Client::with_caller(near, Caller::new().next_xid(5).codec(XDR.max_bytes(64)));
    assert_eq!(client.call(TallyV1::FLIP, &0), Ok(10));
    assert_eq!(kind(client.call(TallyV1::FLIP, &0)), ErrorKind::MaxBytes);
    assert_eq!(kind(client.call(TallyV1::FLIP, &0)), ErrorKind::InvalidTag);
    assert_eq!(client.call(TallyV1::FLIP, &0), Ok(11));
}

#[test]
fn a_server_passes_over_what_is_no_call() {
    let (mut near, far) = pair();
    near.write_all(&[strays(), record(&format!("9 {TALLY} 2  0 0 0 0  1"))].concat()).unwrap();
    near.shutdown(Shutdown::Write).unwrap();
    assert_eq!(Tally::new().server().serve(far), Ok(()));
    let mut replies = Vec::new();
    near.read_to_end(&mut replies).unwrap();
    assert_eq!(replies, record("9 1 0 0 0 0 fffffffe"));
}

#[test]
fn a_long_call_after_a_long_late_reply_blocks_nobody() {
    let ((near, far), tally) = (pair(), Tally::new());
    near.set_read_timeout(Some(BRIEF)).unwrap();
    let (mut server, is_slow) = (tally.server(), tally.log.lock().unwrap());
    thread::spawn(move || server.serve(far));
    let (mut client, bytes) = (Client::new(&near), vec![1; HUGE]);
    assert_eq!(kind(client.call(TallyV1::ECHO, &bytes)), ErrorKind::Io);
    // This one is held back, since the server shows no sign of reading.
    assert_eq!(kind(client.call(TallyV1::ECHO, &vec![2; HUGE + 4])), ErrorKind::Io);
    drop(is_slow);
    near.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
    assert!(client.call(TallyV1::ECHO, &bytes).unwrap() == bytes);
    assert_eq!(tally.entries(), [HUGE as u32; 2]);
}

#[test]
fn a_long_call_after_a_lost_reply_goes_through() {
    let (near, far) = pair();
    thread::spawn(move || {
        RecordReader::new().read_from(&far).unwrap();
        Tally::new().server().serve(far)
    });
    near.set_read_timeout(Some(Duration::from_millis(500))).unwrap();
    let (mut client, bytes) = (Client::new(&near), vec![1; 100_000]);
    assert_eq!(kind(client.call(TallyV1::NULL, &())), ErrorKind::Io);
    // A busy machine can make an attempt time out too.
    assert!((0..20).find_map(|_| client.call(TallyV1::ECHO, &bytes).ok()).unwrap() == bytes);
}

#[test]
fn a_long_stray_reply_during_a_long_call_blocks_nobody() {
    let (listener, address) = tcp_listener();
    let mut client = Client::connect(address, Caller::new().next_xid(5), Limits::new()).unwrap();
    assert!(client.get_ref().nodelay().unwrap());
    thread::spawn(move || {
        let mut far = listener.accept().unwrap().0;
        far.write_all(&[&(HUGE as u32 | 1 << 31).to_be_bytes()[..], &vec![1; HUGE]].concat())
            .unwrap();
        Tally::new().server().serve(far)
    });
    assert_eq!(client.call(TallyV1::ECHO, &vec![1; HUGE]).unwrap().len(), HUGE);
}

#[test]
fn a_call_whose_write_timed_out_never_runs() {
    let ((near, far), tally) = (pair(), Tally::new());
    near.set_write_timeout(Some(BRIEF)).unwrap();
    let (mut client, mut server) = (Client::new(&near), tally.server());
    assert_eq!(kind(client.call(TallyV1::ECHO, &vec![1; HUGE])), ErrorKind::Io);
    near.set_write_timeout(None).unwrap();
    thread::spawn(move || server.serve(far));
    assert_eq!(client.call(TallyV1::FLIP, &3), Ok(!3));
    assert_eq!(tally.entries(), [3]);
}

#[test]
fn no_flood_or_trickle_outlasts_the_timeout() {
    for noise in [strays(), words("80100000 0 0 0 0")] {
        let (listener, address) = tcp_listener();
        let limits = Limits::new().timeout(4 * BRIEF);
        let mut client = Client::connect(address, Caller::new().next_xid(5), limits).unwrap();
        let mut far = listener.accept().unwrap().0;
        thread::spawn(move || {
            while far.write_all(&noise).is_ok() {
                thread::sleep(Duration::from_millis(1));
            }
        });
        assert_eq!(client.call(TallyV1::NULL, &()), Err(CallError::TimedOut));
    }
}

#[test]
fn batched_calls_run_in_order_and_get_no_reply() {
    let address = listen(Tally::new().server(), Limits::new());
    let mut client = Client::connect(address, Caller::new(), Limits::new()).unwrap();
    (0..5000).for_each(|number| client.batch(TallyV1::NOTE, &number).unwrap());
    assert_eq!(client.call(TallyV1::LOG, &()).unwrap(), Vec::from_iter(0..5000));

    for arguments in ["7", "", "7 7"] {
        let (call, mut reply) = (words(&format!("9 {TALLY} 3  0 0 0 0  {arguments}")), Vec::new());
        assert_eq!((Tally::new().server().handle(&call, &mut reply), reply), (Ok(()), vec![]));
    }

    let (near, mut far) = pair();
    let mut client = Client::with_caller(near, Caller::new().next_xid(1));
    client.batch(TallyV1::NOTE, &7).and_then(|()| client.flush()).unwrap();
    drop(client);
    let mut sent = Vec::new();
    far.read_to_end(&mut sent).unwrap();
    assert_eq!(sent, record(&format!("1 {TALLY} 3  0 0 0 0  7")));
}

#[test]
fn a_bad_peer_costs_only_its_own_connection() {
    let server = Tally::new().server().codec(XDR.max_bytes(1 << 16));
    let address = listen(server, Limits::new().max_connections(1).idle_timeout(10 * BRIEF));
    let never_reads = record(&format!("1 {TALLY} 5  0 0 0 0  ff00")).repeat(500);
    let panics = record(&format!("1 {TALLY} 7  0 0 0 0"));
    for bytes in [&b"GET / HTTP/1.1\r\n"[..], b"\x80\0", &never_reads, &panics] {
        let mut bad = TcpStream::connect(address).unwrap();
        bad.write_all(bytes).unwrap();
        let mut client = Client::connect(address, Caller::new(), Limits::new()).unwrap();
        assert_eq!(client.call(TallyV1::FLIP, &1), Ok(!1));
    }
}
