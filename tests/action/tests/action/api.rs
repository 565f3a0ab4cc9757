use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use codec::action::Permissions;
use codec::api::{CallError, Client, Limits, Protection, Refusal, Router, Session};
use codec::{Api, Decode, Encode, ErrorKind};
use tokio::io::{AsyncReadExt, AsyncWriteExt, DuplexStream, duplex};
use tokio::sync::Semaphore;
use tokio::task::{JoinHandle, JoinSet, yield_now};

use crate::counter_server::{self, Increment, Ping};

#[derive(Api, Encode, Decode)]
#[api(name = "echo", response = String, error = u8)]
struct Echo(String);

/// It is answered once the gate has a permit for it.
#[derive(Api, Encode, Decode)]
#[api(name = "wait", response = u32)]
struct Wait(u32);

struct Gate {
    permits: Semaphore,
    arrived: AtomicUsize,
}

fn serve(limits: Limits) -> (DuplexStream, Arc<Gate>, JoinHandle<codec::Result<()>>) {
    let (mut router, gate) = (
        Router::<()>::with_limits(limits),
        Arc::new(Gate { permits: Semaphore::new(0), arrived: 0.into() }),
    );
    let echo = async |_, Echo(text): Echo| match &*text {
        "fail" => Err(7),
        "panic" => panic!("as the test asks"),
        "grow" => Ok("x".repeat(5000)),
        _ => Ok(text),
    };
    router.register(Protection::none(), echo).unwrap();
    let shared = gate.clone();
    let wait = move |_, Wait(number)| {
        let gate = shared.clone();
        async move {
            gate.arrived.fetch_add(1, SeqCst);
            gate.permits.acquire().await.unwrap().forget();
            Ok(number)
        }
    };
    router.register(Protection::none(), wait).unwrap();
    let (near, far) = duplex(256);
    (
        near,
        gate,
        tokio::spawn(Arc::new(router).serve(far, Session::anonymous(Permissions::default()))),
    )
}

/// Lets every task of a single-threaded runtime run until it waits.
async fn settle() {
    for _ in 0..200 {
        yield_now().await;
    }
}

fn refusal<T: std::fmt::Debug, E: std::fmt::Debug>(outcome: Result<T, CallError<E>>) -> Refusal {
    match outcome {
        Err(CallError::Refused(refusal)) => refusal,
        other => panic!("{other:?} is no refusal"),
    }
}

#[tokio::test]
async fn each_fault_is_a_typed_error_and_the_connection_goes_on() {
    #[derive(Api, Encode, Decode)]
    #[api(name = "echo", response = ())]
    struct Malformed(u8);

    let (stream, _, server) = serve(Limits::new().max_bytes(1000));
    let client = Client::new(stream);
    let echo = async |text: &str| client.call(&Echo(text.into())).await;
    assert_eq!(echo("fail").await, Err(CallError::Api(7)));
    assert_eq!(refusal(client.call(&Ping).await), Refusal::UnknownRequest);
    assert!(
        refusal(client.call(&Malformed(9)).await).to_string().contains("the input ends after 1")
    );
    assert_eq!(refusal(echo(&"x".repeat(100_000)).await), Refusal::TooLarge(1000));
    assert_eq!(refusal(echo("panic").await), Refusal::Panicked);
    assert!(matches!(refusal(echo("grow").await), Refusal::BadReply(_)));
    assert_eq!(echo("still here").await.unwrap(), "still here");
    drop(client);
    assert_eq!(server.await.unwrap(), Ok(()));
}

#[tokio::test]
async fn a_client_has_limits_of_its_own() {
    let client = Client::with_limits(serve(Limits::new()).0, Limits::new().max_bytes(100));
    for text in ["grow".into(), "x".repeat(101)] {
        assert!(
            matches!(client.call(&Echo(text)).await, Err(CallError::Codec(error)) if error.kind() == ErrorKind::MaxBytes)
        );
    }
    assert_eq!(client.call(&Echo("fine".into())).await.unwrap(), "fine");
}

#[tokio::test]
async fn a_slow_or_abandoned_call_does_not_hold_up_others() {
    let (stream, gate, _) = serve(Limits::new());
    let client = Client::new(stream);
    assert!(tokio::time::timeout(Duration::from_millis(5), client.call(&Wait(1))).await.is_err());
    assert_eq!(client.call(&Echo("first".into())).await.unwrap(), "first");
    gate.permits.add_permits(2);
    assert_eq!(client.call(&Wait(2)).await, Ok(2));
}

#[tokio::test]
async fn calls_in_flight_are_bounded_on_either_side() {
    for (server_limit, client_limit) in [(3, 64), (64, 3)] {
        let (stream, gate, _) = serve(Limits::new().max_in_flight(server_limit));
        let (client, mut calls) = (
            Client::with_limits(stream, Limits::new().max_in_flight(client_limit)),
            JoinSet::new(),
        );
        for (number, client) in (0..20).map(|number| (number, client.clone())) {
            calls.spawn(async move { assert_eq!(client.call(&Wait(number)).await, Ok(number)) });
        }
        settle().await;
        assert_eq!(gate.arrived.load(SeqCst), 3);
        gate.permits.add_permits(20);
        assert_eq!(calls.join_all().await.len(), 20);
    }
}

#[tokio::test]
async fn a_dropped_connection_fails_pending_waiting_and_later_calls() {
    let (stream, _, server) = serve(Limits::new());
    let client = Client::with_limits(stream, Limits::new().max_in_flight(1));
    let hang_up = async {
        settle().await;
        server.abort();
    };
    let (pending, waiting, ()) =
        tokio::join!(client.call(&Wait(1)), client.call(&Wait(2)), hang_up);
    assert_eq!(
        [pending, waiting, client.call(&Wait(3)).await],
        [const { Err(CallError::Disconnected) }; 3]
    );
}

#[tokio::test]
async fn golden_frames_are_answered_after_the_client_has_stopped_sending() {
    let (mut stream, _, server) = serve(Limits::new());
    stream.write_all(b"\0\0\0\x10\x07\0\0\0\0\0\0\0\x04echo\x02hi").await.unwrap();
    stream.shutdown().await.unwrap();
    let mut reply = Vec::new();
    stream.read_to_end(&mut reply).await.unwrap();
    assert_eq!(reply, b"\0\0\0\x0c\x07\0\0\0\0\0\0\0\x00\x02hi");
    assert_eq!(server.await.unwrap(), Ok(()));
}

#[tokio::test]
async fn a_broken_frame_ends_its_connection_with_an_error() {
    for (bytes, kind) in [
        (&b"\0\0\0\x01x"[..], ErrorKind::InvalidLength),
        (b"\xff\xff\xff\xff12345678x", ErrorKind::UnexpectedEnd),
    ] {
        let (mut stream, _, server) = serve(Limits::new());
        stream.write_all(bytes).await.unwrap();
        stream.shutdown().await.unwrap();
        assert_eq!(server.await.unwrap().unwrap_err().kind(), kind);
    }
}

#[test]
fn a_name_is_registered_once() {
    let mut router = Router::<()>::new();
    router.register(Protection::none(), async |_, Wait(number)| Ok(number)).unwrap();
    assert_eq!(
        router.register(Protection::none(), async |_, Wait(_)| Ok(0)).unwrap_err().name(),
        "wait"
    );
}

#[test]
fn a_refusal_from_a_newer_server_is_still_a_refusal() {
    assert_eq!(refusal(Limits::new().decode_reply::<Wait>(&[2, 50, 2, 1, 2])), Refusal::Other);
}

#[tokio::test(flavor = "multi_thread")]
async fn fifty_clients_lose_no_increment_and_gain_no_denied_one() {
    let policy = counter_server::load_policy(counter_server::POLICY).unwrap();
    let (address, mut clients) = (counter_server::start(policy).await.unwrap(), JoinSet::new());
    for index in 0..50 {
        clients.spawn(async move {
            let is_known = index % 2 == 0;
            let client = counter_server::connect(
                address,
                if is_known { counter_server::TOKEN } else { [index; 8] },
            )
            .await
            .unwrap();
            let mut totals = Vec::new();
            for _ in 0..10 {
                let (ping, first, second) = tokio::join!(
                    client.call(&Ping),
                    client.call(&Increment(1)),
                    client.call(&Increment(1))
                );
                ping.unwrap();
                for outcome in [first, second] {
                    match is_known {
                        true => totals.push(outcome.unwrap()),
                        false => assert!(matches!(refusal(outcome), Refusal::Denied(_))),
                    }
                }
            }
            totals
        });
    }
    let mut totals = clients.join_all().await.concat();
    totals.sort();
    assert_eq!(totals, Vec::from_iter(1..=500));
    let client = counter_server::connect(address, counter_server::TOKEN).await.unwrap();
    assert_eq!(client.call(&Increment(0)).await, Ok(500));
}
