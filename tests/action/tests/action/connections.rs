//! Giving up, stopping, and peers that misbehave.

use std::future::pending;
use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use codec::action::Permissions;
use codec::api::{CallError, Client, Limits, Protection, Refusal, Router, Session};
use codec::{Api, Decode, Encode};
use test_support::{hex, measure};
use tokio::io::{AsyncReadExt, AsyncWriteExt, duplex};
use tokio::net::{TcpListener, TcpStream};
use tokio::runtime::{Builder, Handle};
use tokio::sync::{Semaphore, oneshot};
use tokio::task::{JoinHandle, JoinSet};
use tokio::time::{sleep, timeout};

use crate::peer::{Echo, with_handlers};

const BRIEF: Duration = Duration::from_millis(30);

/// It is answered once the gate has a permit for it.
#[derive(Api, Encode, Decode)]
#[api(name = "w", response = ())]
struct Wait;

struct Gate {
    permits: Semaphore,
    started: AtomicUsize,
}

/// The router holds the gate once, and so does each handler that is alive.
fn router(limits: Limits) -> (Arc<Router<()>>, Arc<Gate>) {
    let gate = Arc::new(Gate { permits: Semaphore::new(0), started: 0.into() });
    let (mut router, held) = (with_handlers(Router::with_limits(limits)), gate.clone());
    let wait = async move |_, Wait| {
        held.started.fetch_add(1, SeqCst);
        held.permits.acquire().await.unwrap().forget();
        Ok(())
    };
    router.register_cloned(Protection::none(), wait).unwrap();
    (Arc::new(router), gate)
}

fn running(gate: &Arc<Gate>) -> usize {
    Arc::strong_count(gate) - 2
}

fn anyone() -> Session<()> {
    Session::anonymous(Permissions::default())
}

/// A server on a free port. Dropping the sender stops it.
pub async fn listen(router: Arc<Router<()>>) -> (SocketAddr, oneshot::Sender<()>, JoinHandle<()>) {
    let (listener, (running, stop)) =
        (TcpListener::bind("127.0.0.1:0").await.unwrap(), oneshot::channel());
    let login = async |stream: TcpStream| {
        assert!(stream.nodelay()?);
        Ok((stream, anyone()))
    };
    (listener.local_addr().unwrap(), running, tokio::spawn(router.listen(listener, login, stop)))
}

async fn until(mut is_so: impl FnMut() -> bool) {
    let waiting = async {
        while !is_so() {
            sleep(Duration::from_millis(1)).await;
        }
    };
    timeout(Duration::from_secs(60), waiting).await.expect("it never came about");
}

fn wait(
    client: &Client,
) -> impl Future<Output = Result<(), CallError<<Wait as Api>::Error>>> + use<> {
    let client = client.clone();
    async move { client.call(&Wait).await }
}

async fn works(client: &Client) -> bool {
    client.call(&Echo("hi".into())).await == Ok("hi".into())
}

fn tasks() -> usize {
    Handle::current().metrics().num_alive_tasks()
}

#[tokio::test]
async fn a_dropped_call_frees_its_place_on_both_sides() {
    for (at_server, at_client) in [(64, 64), (3, 64), (64, 3)] {
        let (router, gate) = router(Limits::new().max_in_flight(at_server));
        let (address, _running, _) = listen(router).await;
        let client =
            Client::connect(address, Limits::new().max_in_flight(at_client)).await.unwrap();
        let mut calls = JoinSet::from_iter((0..100).map(|_| wait(&client)));
        until(|| running(&gate) == usize::from(at_server.min(at_client))).await;
        calls.shutdown().await;
        assert!(works(&client).await);
        until(|| running(&gate) == 0).await;
    }
}

#[tokio::test]
async fn a_server_drops_a_handler_that_times_out_and_says_so() {
    let (router, gate) = router(Limits::new().timeout(BRIEF).max_in_flight(1));
    let (address, _running, _) = listen(router).await;
    let client = Client::connect(address, Limits::new()).await.unwrap();
    assert_eq!(client.call(&Wait).await, Err(CallError::Refused(Refusal::TimedOut)));
    assert!(running(&gate) == 0 && works(&client).await);
    assert_eq!(codec::encode(&[Refusal::TimedOut, Refusal::Stopping]).unwrap(), hex("0600 0700"));
}

#[tokio::test]
async fn a_client_cancels_what_it_has_sent_withdraws_the_rest_and_passes_over_strays() {
    let (near, mut far) = duplex(14);
    let client = Client::with_limits(near, Limits::new().timeout(BRIEF));
    // The first fills the pipe, the cancel of it is stuck, and the second is only queued.
    for _ in 0..2 {
        assert_eq!(client.call(&Wait).await, Err(CallError::TimedOut));
        sleep(BRIEF).await;
    }
    let mut sent = [0; 26];
    far.read_exact(&mut sent).await.unwrap();
    assert_eq!(sent[..], hex("0000000a 0000000000000000 0177  00000008 0000000000000000"));
    drop(client);
    assert_eq!(far.read(&mut sent).await.unwrap(), 0);

    let (near, mut far) = duplex(4096);
    let client = Client::new(near);
    for number in 0..2 {
        let peer = async {
            far.read_exact(&mut [0; 14]).await.unwrap();
            let reply = format!("00000009 0{number}00000000000000 00");
            far.write_all(&hex(&format!("00000009 6300000000000000 ff {reply} {reply}")))
                .await
                .unwrap();
        };
        assert_eq!(tokio::join!(client.call(&Wait), peer).0, Ok(()));
    }
}

#[test]
fn ten_thousand_timeouts_and_dropped_calls_leave_nothing_behind() {
    let runtime = Builder::new_current_thread().enable_all().build().unwrap();
    let (router, gate) = router(Limits::new().max_in_flight(200));
    let (address, is_running, server) = runtime.block_on(listen(router));
    let stream = runtime.block_on(TcpStream::connect(address)).unwrap();
    let limits = Limits::new().max_in_flight(250).timeout(BRIEF);
    let client = runtime.block_on(async { Client::with_limits(stream, limits) });
    let give_up = async |rounds| {
        for _ in 0..rounds {
            let patience = |index| if index % 2 == 0 { BRIEF / 3 } else { Duration::MAX };
            let calls = (0..250).map(|index| timeout(patience(index), wait(&client)));
            let outcomes = JoinSet::from_iter(calls).join_all().await;
            assert!(outcomes.iter().all(|it| matches!(it, Err(_) | Ok(Err(CallError::TimedOut)))));
        }
        while !works(&client).await {}
        // The listener, and the two ends of the connection.
        until(|| running(&gate) == 0 && tasks() == 3).await;
    };
    runtime.block_on(give_up(2));
    let ((), usage) = measure(|| runtime.block_on(give_up(40)));
    assert!(usage.live < 50_000 && gate.started.load(SeqCst) > 1000, "{usage:?}");
    drop((client, is_running));
    runtime.block_on(async { tokio::join!(server, until(|| tasks() == 0)).0.unwrap() });
}

#[tokio::test]
async fn the_last_client_ends_its_task_though_the_peer_never_reads() {
    let (near, mut far) = duplex(16);
    let client = Client::with_limits(near, Limits::new().timeout(BRIEF));
    assert_eq!(client.clone().call(&Echo("x".repeat(100))).await, Err(CallError::TimedOut));
    assert_eq!(tasks(), 1);
    drop(client);
    until(|| tasks() == 0).await;
    assert!(far.write(b"x").await.is_err());
}

#[test]
fn no_timer_is_needed_unless_a_limit_asks_for_one() {
    Builder::new_current_thread().build().unwrap().block_on(async {
        let (near, far) = duplex(64);
        let server = tokio::spawn(router(Limits::new()).0.serve(far, anyone()));
        assert!(works(&Client::new(near)).await);
        assert_eq!(server.await.unwrap(), Ok(()));
    });
}

#[tokio::test]
async fn a_stop_refuses_new_calls_and_lets_running_ones_end() {
    let (router, gate) = router(Limits::new().max_in_flight(1).grace(Duration::MAX));
    let (address, is_running, server) = listen(router).await;
    let (client, _idle) =
        (Client::connect(address, Limits::new()).await.unwrap(), TcpStream::connect(address).await);
    let (started, waiting) = (tokio::spawn(wait(&client)), tokio::spawn(wait(&client)));
    until(|| running(&gate) == 1).await;
    drop(is_running);
    let refused = Err(CallError::Refused(Refusal::Stopping));
    assert!(waiting.await.unwrap() == refused && client.call(&Wait).await == refused);
    gate.permits.add_permits(1);
    assert_eq!(started.await.unwrap(), Ok(()));
    server.await.unwrap();
    assert_eq!(client.call(&Wait).await, Err(CallError::Disconnected));
    assert_eq!(gate.started.load(SeqCst), 1);
}

#[tokio::test]
async fn handlers_outlast_their_connection_but_not_the_grace() {
    for breaks in [false, true] {
        let ((router, gate), (mut near, far)) = (router(Limits::new().grace(BRIEF)), duplex(64));
        let (is_running, stop) = oneshot::channel::<()>();
        let server = tokio::spawn(router.clone().serve_until(far, anyone(), stop));
        near.write_all(&hex("0000000a 0000000000000000 0177")).await.unwrap();
        near.write_all(if breaks { &[0; 4] } else { &[] }).await.unwrap();
        sleep(BRIEF).await;
        until(|| running(&gate) == 1).await;
        drop(is_running);
        let error = server.await.unwrap().unwrap_err().to_string();
        assert!(error.contains(if breaks { "too short" } else { "grace ran out" }), "{error}");
        assert_eq!(running(&gate), 0);
    }
}

#[test]
fn a_peer_that_floods_and_never_reads_costs_bounded_memory_and_its_connection() {
    let runtime = Builder::new_current_thread().enable_all().build().unwrap();
    // An echo, an unknown name, and one that is too large.
    let too_large = format!("000007d8 0000000000000000 {}", "00".repeat(2000));
    for frame in
        ["00000010 0000000000000000 046563686f 026869", "00000009 0000000000000000 00", &too_large]
    {
        let (flood, limits) =
            (hex(frame).repeat(50), Limits::new().max_bytes(1000).idle_timeout(BRIEF));
        let (error, usage) = measure(|| {
            runtime.block_on(async {
                let (mut near, far) = duplex(4096);
                let flood = async { while near.write_all(&flood).await.is_ok() {} };
                tokio::join!(router(limits).0.serve(far, anyone()), flood).0.unwrap_err()
            })
        });
        assert!(
            error.to_string().contains("idle_timeout") && usage.peak < 1 << 20,
            "{error} {usage:?}"
        );
    }
}

#[test]
fn a_length_is_only_a_claim() {
    let runtime = Builder::new_current_thread().build().unwrap();
    let stream = tokio::io::join(&b"\x00\x7f\0\0numbered and no more"[..], tokio::io::sink());
    let (served, usage) =
        measure(|| runtime.block_on(router(Limits::new()).0.serve(stream, anyone())));
    assert!(served.is_err() && usage.peak < 300_000, "{usage:?}");
}

#[tokio::test]
async fn a_stalled_login_or_peer_gives_up_its_connection() {
    let (router, _) = router(Limits::new().max_connections(1).idle_timeout(10 * BRIEF));
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    let login = async |mut stream: TcpStream| stream.read_u8().await.map(|_| (stream, anyone()));
    tokio::spawn(router.listen(listener, login, pending::<()>()));
    let mut streams = Vec::new();
    for bytes in [&b""[..], b"k\0\0", b"k"] {
        streams.push(TcpStream::connect(address).await.unwrap());
        streams.last_mut().unwrap().write_all(bytes).await.unwrap();
    }
    assert!(works(&Client::new(streams.pop().unwrap())).await);
    for mut stalled in streams {
        assert_eq!(stalled.read(&mut [0]).await.unwrap(), 0);
    }
}
