//! Calls through a relay that drops, repeats, delays and reorders messages in both directions.

use std::future::pending;
use std::io::Write;
use std::net::{SocketAddr, TcpStream, UdpSocket};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use codec::xdr::rpc::{AsyncClient, CallError, Caller, Client, Limits, UdpClient};
use codec::xdr::{RecordReader, RecordWriter};
use fastrand::Rng;
use tokio::task::JoinSet;
use xdr_tests::tally::TallyV1;

use super::{Tally, listen, listen_udp, tcp_listener, udp_socket};

/// What befalls the messages of one direction.
struct Mischief {
    rng: Rng,
    /// One in so many is dropped. As many are repeated at once, repeated late, and delayed.
    odds: usize,
    held: Vec<Vec<u8>>,
}

impl Mischief {
    fn new(seed: u64, odds: usize) -> Self {
        Self { rng: Rng::with_seed(seed), odds, held: Vec::new() }
    }

    fn pass(&mut self, message: &[u8], mut send: impl FnMut(&[u8])) {
        let (sent, is_held) = match self.rng.usize(..self.odds) {
            0 => (0, false),
            1 => (2, false),
            2 => (1, true),
            3 => (0, true),
            _ => (1, false),
        };
        (0..sent).for_each(|_| send(message));
        self.held.extend(is_held.then(|| message.to_vec()));
        if !self.held.is_empty() && self.rng.usize(..self.odds) < 3 {
            send(&self.held.swap_remove(self.rng.usize(..self.held.len())));
        }
    }
}

/// A socket for one client, whose datagrams reach `server` through the relay.
fn relay_udp(server: SocketAddr, seed: u64) -> UdpSocket {
    let [(client, client_address), (front, front_address), (back, _)] =
        [(); 3].map(|()| udp_socket());
    client
        .connect(front_address)
        .and(front.connect(client_address))
        .and(back.connect(server))
        .unwrap();
    let (front, back) = (Arc::new(front), Arc::new(back));
    for (from, to, seed) in [(front.clone(), back.clone(), seed), (back, front, !seed)] {
        let (mut mischief, mut buffer) = (Mischief::new(seed, 40), [0; 99]);
        from.set_read_timeout(Some(Duration::from_secs(20))).unwrap();
        thread::spawn(move || {
            while let Ok(len) = from.recv(&mut buffer) {
                mischief.pass(&buffer[..len], |message| drop(to.send(message)));
            }
        });
    }
    client
}

/// The same for the records of one connection.
fn relay_tcp(server: SocketAddr, seed: u64) -> SocketAddr {
    let (listener, address) = tcp_listener();
    thread::spawn(move || {
        let (front, back) = (listener.accept().unwrap().0, TcpStream::connect(server).unwrap());
        let forward = |from: &TcpStream, mut to: &TcpStream, seed| {
            let (mut mischief, mut records) = (Mischief::new(seed, 200), RecordReader::new());
            to.set_nodelay(true).unwrap();
            while let Ok(Some(record)) = records.read_from(from) {
                let mut bytes = Vec::new();
                mischief
                    .pass(record, |record| RecordWriter::new().append(record, &mut bytes).unwrap());
                drop(to.write_all(&bytes));
            }
            drop(to.shutdown(std::net::Shutdown::Both));
        };
        thread::scope(|scope| {
            scope.spawn(|| forward(&front, &back, seed));
            forward(&back, &front, !seed);
        });
    });
    address
}

const WORKERS: u32 = 40;

/// The cache has room for every reply.
const LIMITS: Limits = Limits::new()
    .timeout(Duration::from_millis(100))
    .retransmit(Duration::from_millis(10))
    .reply_cache(32 << 20);

/// The numbers that one worker calls with.
fn share(worker: u32, calls: u32) -> impl Iterator<Item = u32> {
    (worker..calls).step_by(WORKERS as usize)
}

/// Whether the call was answered. If so, it must be with its own result.
fn is_answered(number: u32, outcome: Result<u32, CallError>) -> bool {
    assert!(outcome == Ok(!number) || outcome == Err(CallError::TimedOut), "{number}: {outcome:?}");
    outcome.is_ok()
}

fn on_threads(work: impl Fn(u32) -> usize + Sync) -> usize {
    let work = &work;
    thread::scope(|scope| {
        let workers = Vec::from_iter((0..WORKERS).map(|worker| scope.spawn(move || work(worker))));
        workers.into_iter().map(|worker| worker.join().unwrap()).sum()
    })
}

async fn on_tasks(client: AsyncClient, calls: u32) -> usize {
    let work = async |worker, client: AsyncClient, calls| {
        let mut answered = 0;
        for number in share(worker, calls) {
            answered += usize::from(is_answered(number, client.call(TallyV1::FLIP, &number).await));
        }
        answered
    };
    let workers = (0..WORKERS).map(|worker| work(worker, client.clone(), calls));
    JoinSet::from_iter(workers).join_all().await.into_iter().sum()
}

#[track_caller]
fn check(calls: u32, answered: usize, at_most_once: Option<&Tally>) {
    println!("{answered} of {calls} calls were answered, and the others timed out");
    assert!(answered > calls as usize / 10);
    if let Some(mut runs) = at_most_once.map(Tally::entries) {
        runs.sort_unstable();
        assert!(runs.len() >= answered && runs.is_sorted_by(|a, b| a < b), "a call ran twice");
    }
}

fn blocking_udp(calls: u32) {
    let tally = Tally::new();
    let server = listen_udp(tally.server(), LIMITS);
    let answered = on_threads(|worker| {
        // All use the same xids, so only their addresses tell them apart.
        let mut client =
            UdpClient::new(relay_udp(server, worker.into()), Caller::new().next_xid(0), LIMITS);
        share(worker, calls)
            .filter(|&number| is_answered(number, client.call(TallyV1::FLIP, &number)))
            .count()
    });
    check(calls, answered, Some(&tally));
}

fn blocking_tcp(calls: u32) {
    let server = listen(Tally::new().server(), Limits::new());
    let answered = on_threads(|worker| {
        let client =
            Client::connect(relay_tcp(server, worker.into()), Caller::new(), Limits::new());
        let stream = client.unwrap().into_inner();
        let mut client = Client::new(stream).timeout(Duration::from_millis(100));
        share(worker, calls)
            .filter(|&number| is_answered(number, client.call(TallyV1::FLIP, &number)))
            .count()
    });
    check(calls, answered, None);
}

#[tokio::main(flavor = "current_thread")]
async fn async_udp(calls: u32) {
    let (tally, (socket, address)) = (Tally::new(), udp_socket());
    let [server, client] = [socket, relay_udp(address, 1)]
        .map(|socket| socket.set_nonblocking(true).and_then(|()| socket.try_into()).unwrap());
    tokio::spawn(Arc::new(tally.async_server(LIMITS)).serve_udp(server, pending::<()>()));
    check(
        calls,
        on_tasks(AsyncClient::new_udp(client, Caller::new(), LIMITS), calls).await,
        Some(&tally),
    );
}

#[tokio::main(flavor = "current_thread")]
async fn async_tcp(calls: u32) {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let stream =
        tokio::net::TcpStream::connect(relay_tcp(listener.local_addr().unwrap(), 1)).await.unwrap();
    stream.set_nodelay(true).unwrap();
    tokio::spawn(
        Arc::new(Tally::new().async_server(Limits::new())).listen(listener, pending::<()>()),
    );
    check(calls, on_tasks(AsyncClient::new(stream, Caller::new(), LIMITS), calls).await, None);
}

const KINDS: [fn(u32); 4] = [blocking_udp, blocking_tcp, async_udp, async_tcp];

#[test]
fn each_call_gets_its_own_result_or_a_timeout() {
    KINDS.iter().for_each(|run| run(2000));
}

#[test]
#[ignore = "it takes half a minute"]
fn so_do_a_hundred_thousand_of_each_kind() {
    thread::scope(|scope| KINDS.iter().for_each(|run| _ = scope.spawn(|| run(100_000))));
}
