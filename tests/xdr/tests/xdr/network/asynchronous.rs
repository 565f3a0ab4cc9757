//! The async client and server.

use std::future::pending;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use codec::ErrorKind;
use codec::xdr::rpc::{AsyncClient, AsyncServer, CallError, Caller, Client, Limits, Rejection};
use test_support::measure;
use tokio::io::{AsyncReadExt, AsyncWriteExt, duplex};
use tokio::net::{TcpListener, TcpStream, UdpSocket};
use tokio::sync::oneshot;
use tokio::task::{JoinHandle, JoinSet};
use tokio::time::{sleep, timeout};
use xdr_tests::tally::TallyV1;

use super::{BRIEF, TALLY, Tally, listen, record, strays};
use crate::{XDR, words};

/// A server on a free port. Dropping the sender stops it.
async fn start(
    server: AsyncServer<Tally>,
    is_udp: bool,
) -> (SocketAddr, oneshot::Sender<()>, JoinHandle<()>) {
    let (server, (running, stop)) = (Arc::new(server), oneshot::channel());
    if is_udp {
        let socket = UdpSocket::bind("127.0.0.1:0").await.unwrap();
        let address = socket.local_addr().unwrap();
        return (
            address,
            running,
            tokio::spawn(async { drop(server.serve_udp(socket, stop).await) }),
        );
    }
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    (listener.local_addr().unwrap(), running, tokio::spawn(server.listen(listener, stop)))
}

async fn connect(address: SocketAddr, is_udp: bool, limits: Limits) -> AsyncClient {
    match is_udp {
        true => AsyncClient::connect_udp(address, Caller::new(), limits).await.unwrap(),
        false => AsyncClient::connect(address, Caller::new(), limits).await.unwrap(),
    }
}

async fn until(mut is_so: impl FnMut() -> bool) {
    let waiting = async {
        while !is_so() {
            sleep(Duration::from_millis(1)).await;
        }
    };
    timeout(Duration::from_secs(60), waiting).await.expect("it never came about");
}

fn wait(client: &AsyncClient, number: u32) -> impl Future<Output = Result<u32, CallError>> + use<> {
    let client = client.clone();
    async move { client.call(TallyV1::WAIT, &number).await }
}

#[tokio::test]
async fn calls_run_at_once_up_to_either_limit_and_each_only_once() {
    for (is_udp, at_server, at_client) in
        [(false, 3, 64), (false, 64, 3), (true, 3, 64), (true, 64, 3)]
    {
        let tally = Tally::new();
        let (address, _running, _) =
            start(tally.async_server(Limits::new().max_in_flight(at_server)), is_udp).await;
        let limits = Limits::new().max_in_flight(at_client).retransmit(BRIEF / 10);
        let client = connect(address, is_udp, limits).await;
        let calls = Vec::from_iter((0..20).map(|number| tokio::spawn(wait(&client, number))));
        until(|| tally.entries().len() >= 3).await;
        sleep(BRIEF).await;
        assert_eq!(tally.entries().len(), 3);
        tally.permits.add_permits(99);
        for (number, call) in (0..).zip(calls) {
            assert_eq!(call.await.unwrap(), Ok(number));
        }
        assert_eq!(tally.entries().len(), 20);
    }
}

#[tokio::test]
async fn each_fault_costs_only_its_own_call() {
    for is_udp in [false, true] {
        let server = Tally::new().async_server(Limits::new().timeout(BRIEF).max_in_flight(1));
        let (address, _running, _) = start(server.codec(XDR.max_bytes(1000)), is_udp).await;
        let client = connect(address, is_udp, Limits::new()).await;
        assert_eq!(client.call(TallyV1::PANIC, &()).await, Err(Rejection::SystemErr.into()));
        assert_eq!(client.call(TallyV1::WAIT, &0).await, Err(Rejection::SystemErr.into()));
        assert_eq!(client.call(TallyV1::FILL, &1000).await, Err(Rejection::SystemErr.into()));
        assert_eq!(
            client.call(TallyV1::ECHO, &vec![0; 50_000]).await,
            Err(Rejection::GarbageArgs.into())
        );
        assert_eq!(client.call(TallyV1::NULL, &()).await, Ok(()));
    }
}

#[tokio::test]
async fn a_server_passes_over_what_is_no_call_in_pieces_of_any_size() {
    for width in [1, 7, 4096] {
        let (mut near, far) = duplex(width);
        let server = tokio::spawn(
            Arc::new(Tally::new().async_server(Limits::new())).serve(far, pending::<()>()),
        );
        let call = words("8 9 0  0  80000024 2 20000002 1 2  0 0 0 0  1");
        near.write_all(&[strays(), call].concat()).await.unwrap();
        near.shutdown().await.unwrap();
        let mut replies = Vec::new();
        near.read_to_end(&mut replies).await.unwrap();
        assert_eq!((replies, server.await.unwrap()), (record("9 1 0 0 0 0 fffffffe"), Ok(())));
    }
}

#[tokio::test]
async fn a_client_reads_on_to_its_reply() {
    let (near, mut far) = duplex(4096);
    let client =
        AsyncClient::new(near, Caller::new().next_xid(5).codec(XDR.max_bytes(64)), Limits::new());
    let mut exchange = async |xid: u32, replies: Vec<u8>| {
        let peer = async {
            let mut call = [0; 48];
            far.read_exact(&mut call).await.unwrap();
            assert_eq!(call[..], record(&format!("{xid} {TALLY} 2  0 0 0 0  0")));
            far.write_all(&replies).await.unwrap();
        };
        tokio::join!(client.call(TallyV1::FLIP, &0), peer).0.map_err(|error| error.to_string())
    };
    assert_eq!(exchange(5, [strays(), record("5 1 0 0 0 0 a").repeat(2)].concat()).await, Ok(10));
    let too_long = exchange(6, record(&format!("6 1 0 0 0 0 {}", "0 ".repeat(100)))).await;
    assert_eq!(too_long.unwrap_err(), "a record of at least 424 bytes is over max_bytes = 64");
    assert_eq!(exchange(7, record("7 1 0 0 0 0 b")).await, Ok(11));
    for outcome in [
        exchange(8, b"HTTP".into()).await,
        client.call(TallyV1::FLIP, &0).await.map_err(|error| error.to_string()),
    ] {
        assert!(outcome.unwrap_err().ends_with("1213486160 bytes is over max_bytes = 64"));
    }
}

#[tokio::test]
async fn async_and_blocking_peers_mix() {
    let bytes = Vec::from_iter((0..700_001).map(|index: u32| (index % 251) as u8));
    let client = connect(listen(Tally::new().server(), Limits::new()), false, Limits::new()).await;
    let (first, second) =
        tokio::join!(client.call(TallyV1::ECHO, &bytes), client.call(TallyV1::ECHO, &bytes));
    assert!(first.unwrap() == bytes && second.unwrap() == bytes);

    let (address, _running, _) = start(Tally::new().async_server(Limits::new()), false).await;
    let mut client = Client::connect(address, Caller::new(), Limits::new()).unwrap();
    assert!(
        tokio::task::spawn_blocking(move || client.call(TallyV1::ECHO, &bytes).unwrap() == bytes)
            .await
            .unwrap()
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn batched_calls_end_in_order_before_the_next_reply() {
    let (address, _running, _) = start(Tally::new().async_server(Limits::new()), false).await;
    let client = connect(address, false, Limits::new()).await;
    for number in 0..500 {
        client.batch(TallyV1::NOTE, &number).await.unwrap();
    }
    assert_eq!(client.call(TallyV1::LOG, &()).await.unwrap(), Vec::from_iter(0..500));
}

#[tokio::test]
async fn a_call_that_timed_out_in_the_queue_is_never_sent() {
    let ((near, far), tally) = (duplex(64), Tally::new());
    let client = AsyncClient::new(near, Caller::new(), Limits::new());
    assert!(timeout(BRIEF, client.call(TallyV1::ECHO, &vec![0; 100])).await.is_err());
    assert!(timeout(BRIEF, client.call(TallyV1::FLIP, &1)).await.is_err());
    tokio::spawn(Arc::new(tally.async_server(Limits::new())).serve(far, pending::<()>()));
    assert_eq!(client.call(TallyV1::FLIP, &2).await, Ok(!2));
    assert_eq!(tally.entries(), [100, 2]);
}

#[tokio::test]
async fn a_stop_lets_running_calls_end_within_the_grace() {
    for (is_udp, ends_in_time) in [(false, true), (false, false), (true, true), (true, false)] {
        let (tally, grace) = (Tally::new(), if ends_in_time { Duration::MAX } else { BRIEF });
        let (address, running, server) =
            start(tally.async_server(Limits::new().grace(grace)), is_udp).await;
        let client = connect(address, is_udp, Limits::new()).await;
        let call = tokio::spawn(wait(&client, 1));
        until(|| tally.entries() == [1]).await;
        drop(running);
        sleep(BRIEF).await;
        assert!(!matches!(timeout(BRIEF, client.call(TallyV1::FLIP, &2)).await, Ok(Ok(_))));
        if ends_in_time {
            tally.permits.add_permits(1);
            assert_eq!(call.await.unwrap(), Ok(1));
        }
        server.await.unwrap();
        assert_eq!((tally.entries(), Arc::strong_count(&tally.log)), (vec![1], 1));
    }
}

#[test]
fn ten_thousand_timeouts_and_dropped_calls_leave_nothing_behind() {
    for is_udp in [false, true] {
        let (runtime, tally) = (
            tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap(),
            Tally::new(),
        );
        let limits = Limits::new().max_in_flight(250).timeout(BRIEF / 10).reply_cache(0);
        let (address, running, server) =
            runtime.block_on(start(tally.async_server(limits), is_udp));
        let stream = || async {
            match is_udp {
                true => connect(address, true, limits).await,
                false => AsyncClient::new(
                    TcpStream::connect(address).await.unwrap(),
                    Caller::new(),
                    limits,
                ),
            }
        };
        let (client, tasks) = (runtime.block_on(stream()), || runtime.metrics().num_alive_tasks());
        let give_up = async |rounds| {
            for _ in 0..rounds {
                let patience = |number| if number % 2 == 0 { BRIEF / 50 } else { Duration::MAX };
                let calls = (0..250).map(|number| timeout(patience(number), wait(&client, number)));
                let outcomes = JoinSet::from_iter(calls).join_all().await;
                assert!(outcomes.iter().all(|outcome| !matches!(outcome, Ok(Ok(_)))));
                tally.log.lock().unwrap().clear();
            }
            while client.call(TallyV1::NULL, &()).await.is_err() {}
            until(|| tasks() == if is_udp { 2 } else { 3 }).await;
        };
        runtime.block_on(give_up(2));
        let ((), usage) = measure(|| runtime.block_on(give_up(40)));
        assert!(usage.live < 50_000, "{usage:?}");
        drop((client, running));
        runtime.block_on(async { tokio::join!(server, until(|| tasks() == 0)).0.unwrap() });
    }
}

#[test]
fn a_peer_that_floods_and_never_reads_costs_bounded_memory_and_its_connection() {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    let calls = record(&format!("1 {TALLY} 5  0 0 0 0  2000")).repeat(100);
    let (error, usage) = measure(|| {
        runtime.block_on(async {
            let (mut near, far) = duplex(4096);
            let server = Arc::new(Tally::new().async_server(Limits::new().idle_timeout(BRIEF)));
            let flood = async { while near.write_all(&calls).await.is_ok() {} };
            tokio::join!(server.serve(far, pending::<()>()), flood).0.unwrap_err()
        })
    });
    assert!(error.kind() == ErrorKind::Io && error.to_string().contains("idle_timeout"));
    assert!(usage.peak < 2 << 20, "{usage:?}");
}
