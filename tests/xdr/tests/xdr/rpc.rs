//! Servers and clients, with no sockets.

use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::sync::Mutex;

use codec::ErrorKind;
use codec::xdr::ByteString;
use codec::xdr::rpc::{Call, CallError, Caller, Client, Outcome, Rejection, Server};
use xdr_tests::language::{CalcAddArgs, CalcShoutArgs, CalcV1, CalcV1Server, ShortBytes};

use crate::record::Stalled;
use crate::{XDR, words};

struct Calculator;

impl CalcV1Server for Calculator {
    fn add(&mut self, _: &Call, args: CalcAddArgs) -> Outcome<i32> {
        args.arg1.checked_add(args.arg2).ok_or(Rejection::SystemErr)
    }

    fn shout(&mut self, _: &Call, text: CalcShoutArgs) -> Outcome<ByteString> {
        Ok(text.to_ascii_uppercase().into())
    }

    fn bytes(&mut self, _: &Call, count: u32) -> Outcome<ShortBytes> {
        Ok(vec![0; count.min(9) as usize].into())
    }
}

fn server() -> Server<Calculator> {
    Server::new(Calculator).with(CalcV1::service())
}

#[test]
fn each_call_gets_the_answer_of_the_rfc() {
    for (call, expected) in [
        ("2 20000001 1 0  0 0 0 0", "0 0 0 0"),
        ("2 20000001 1 1  0 0 0 0  2 3", "0 0 0 0 5"),
        ("2 20000001 1 2  0 0 0 0  1 61000000", "0 0 0 0 1 41000000"),
        ("2 20000002 1 0  0 0 0 0", "0 0 0 1"),
        ("2 20000001 2 0  0 0 0 0", "0 0 0 2 1 1"),
        ("2 20000001 1 9  0 0 0 0", "0 0 0 3"),
        ("2 20000001 1 3  0 0 0 0", "0 0 0 3"),
        ("2 20000001 1 1  0 0 0 0  2", "0 0 0 4"),
        ("2 20000001 1 1  0 0 0 0  2 3 4", "0 0 0 4"),
        ("2 20000001 1 2  0 0 0 0  9 0 0 0", "0 0 0 4"),
        ("2 20000001 1 1  0 0 0 0  7fffffff 1", "0 0 0 5"),
        ("2 20000001 1 4  0 0 0 0  3", "0 0 0 5"),
        ("3", "1 0 2 2"),
        ("2 20000001 1 0  1 4 0  0 0", "1 1 1"),
        ("2 20000001 1 0  6 0  0 0", "1 1 2"),
        ("2 20000001 1 0  0 0  0 191", "1 1 3"),
    ] {
        let mut reply = words("abc");
        server().handle(&words(&format!("9 0 {call}")), &mut reply).unwrap();
        assert_eq!(reply, words(&format!("abc 9 1 {expected}")), "{call}");
    }
}

#[test]
fn what_is_no_call_gets_no_reply() {
    for message in ["", "9", "9 1 0 0 0 0", "9 0 2 20000001"] {
        let mut reply = Vec::new();
        assert!(server().handle(&words(message), &mut reply).is_err() && reply.is_empty());
    }
}

#[test]
fn the_cause_of_garbage_is_reported() {
    static CAUSE: Mutex<String> = Mutex::new(String::new());
    let mut server = server().on_error(|_, error| *CAUSE.lock().unwrap() = error.to_string());
    server.handle(&words("9 0 2 20000001 1 2  0 0 0 0  9"), &mut Vec::new()).unwrap();
    assert_eq!(*CAUSE.lock().unwrap(), "CalcShoutArgs.0 at byte 0: 9 bytes is over max_len = 8");
}

#[test]
fn replies_are_matched_to_calls() {
    let (mut caller, mut message) = (Caller::new().next_xid(u32::MAX), Vec::new());
    assert!(caller.call(CalcV1::SHOUT, &"too long by far".into(), &mut message).is_err());
    let first = caller.call(CalcV1::ADD, &CalcAddArgs { arg1: 2, arg2: 3 }, &mut message).unwrap();
    assert_eq!(message, words("ffffffff 0 2 20000001 1 1  0 0 0 0  2 3"));
    let second = caller.call(CalcV1::NULL, &(), &mut message).unwrap();

    let reply = words("ffffffff 1 0 0 0 0 5");
    assert_eq!((second.finish(&reply), first.finish(&reply)), (Ok(None), Ok(Some(5))));
    assert_eq!(second.finish(&words("0 1 0 0 0 3")), Err(Rejection::ProcUnavail.into()));
    for other in ["", "4 1 0 0 0 6", "4", "0 0 2 20000001 1 0 0 0 0 0"] {
        assert_eq!(second.finish(&words(other)), Ok(None), "{other}");
    }
    assert!(second.finish(&words("0 1 0 0 0 6")).is_err());
}

/// A stream whose input is a script, in which `None` is a timeout.
#[derive(Default)]
struct Script {
    input: VecDeque<Option<u8>>,
    output: Vec<u8>,
    /// The length of the output at which one write times out.
    stall_at: Option<usize>,
}

impl Script {
    fn new(parts: &[&str]) -> Self {
        let parts: Vec<Vec<_>> =
            parts.iter().map(|part| words(part).into_iter().map(Some).collect()).collect();
        Self { input: parts.join(&None).into(), ..Self::default() }
    }
}

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.input.pop_front() {
            None => Ok(0),
            Some(None) => Stalled.read(buffer),
            Some(Some(byte)) => [byte].as_slice().read(buffer),
        }
    }
}

impl Write for Script {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.stall_at.take_if(|len| *len == self.output.len()) {
            Some(_) => Err(io::ErrorKind::TimedOut.into()),
            None => self.output.write(&bytes[..1]),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn ping(client: &mut Client<Script>) -> Result<(), ErrorKind> {
    client.call(CalcV1::NULL, &()).map_err(|error| match error {
        CallError::Failed(error) => error.kind(),
        _ => panic!("{error}"),
    })
}

#[test]
fn a_client_outlives_a_timeout_inside_a_reply() {
    let script = Script::new(&["80000018 1 1", "0 0 0 3  80000018 2 1 0 0 0 0"]);
    let mut client = Client::with_caller(script, Caller::new().next_xid(1));
    let results = [(); 3].map(|()| ping(&mut client));
    assert_eq!(results, [Err(ErrorKind::Io), Ok(()), Err(ErrorKind::UnexpectedEnd)]);
    let calls = (1..=3).flat_map(|xid| words(&format!("80000028 {xid} 0 2 20000001 1 0 0 0 0 0")));
    assert_eq!(client.into_inner().output, calls.collect::<Vec<_>>());
}

#[test]
fn a_call_never_runs_wherever_its_write_timed_out() {
    for written in 0..44 {
        let script = Script { stall_at: Some(written), ..Script::new(&["80000018 2 1 0 0 0 0"]) };
        let mut client = Client::with_caller(script, Caller::new().next_xid(1));
        let (results, recovers) = ([(); 2].map(|()| ping(&mut client)), written <= 32);
        assert_eq!(
            results,
            [Err(ErrorKind::Io), if recovers { Ok(()) } else { Err(ErrorKind::Io) }]
        );

        let input = client.into_inner().output.into_iter().map(Some).collect();
        let mut far = Script { input, ..Script::default() };
        assert_eq!(server().serve(&mut far).is_ok(), recovers);
        assert!(!far.output.starts_with(&words("80000018 1 1 0 0 0 0")));
        assert_eq!(far.output.ends_with(&words("80000018 2 1 0 0 0 0")), recovers);
    }
}

#[test]
fn an_endless_flood_fails_the_call() {
    let script = Script {
        input: words("80000000").repeat(1 << 18).into_iter().map(Some).collect(),
        ..Script::default()
    };
    assert_eq!(ping(&mut Client::new(script)), Err(ErrorKind::InvalidValue));
}

#[test]
fn a_server_answers_each_record_up_to_its_limit() {
    let mut script = Script::new(&["8 9 0  80000020 2 20000001 1 0 0 0 0 0  80000041"]);
    let error = server().codec(XDR.max_bytes(64)).serve(&mut script).unwrap_err();
    assert_eq!((error.kind(), script.output), (ErrorKind::MaxBytes, words("80000018 9 1 0 0 0 0")));
}
