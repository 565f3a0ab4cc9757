//! Clients and servers on 127.0.0.1, and what a network does to them.

mod asynchronous;
mod relay;
mod rpcbind;
mod tcp;
mod udp;

use std::net::{SocketAddr, TcpListener, UdpSocket};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use codec::xdr::rpc::{AsyncServer, Call, Limits, Outcome, Server, UdpServer};
use tokio::sync::Semaphore;
use xdr_tests::tally::{TallyV1, TallyV1AsyncServer, TallyV1Server};

/// The start of a call to TALLY after its xid, up to the procedure.
const TALLY: &str = "0 2 20000002 1";

/// Too short for what is meant never to happen, though enough for a call on an idle machine.
const BRIEF: Duration = Duration::from_millis(50);

#[derive(Clone)]
struct Tally {
    log: Arc<Mutex<Vec<u32>>>,
    /// An async `WAIT` takes a permit.
    permits: Arc<Semaphore>,
}

impl Tally {
    fn new() -> Self {
        Self { log: Arc::default(), permits: Arc::new(Semaphore::new(0)) }
    }

    fn push(&self, number: u32) {
        self.log.lock().unwrap().push(number);
    }

    fn entries(&self) -> Vec<u32> {
        self.log.lock().unwrap().clone()
    }

    fn server(&self) -> Server<Self> {
        Server::new(self.clone()).with(TallyV1::service()).batched(TallyV1::NOTE)
    }

    fn async_server(&self, limits: Limits) -> AsyncServer<Self> {
        let server = AsyncServer::new(self.clone()).with(TallyV1::async_service());
        server.batched(TallyV1::NOTE).limits(limits)
    }
}

impl TallyV1Server for Tally {
    fn echo(&mut self, _: &Call, bytes: Vec<u8>) -> Outcome<Vec<u8>> {
        self.push(bytes.len() as u32);
        Ok(bytes)
    }

    fn flip(&mut self, _: &Call, number: u32) -> Outcome<u32> {
        self.push(number);
        Ok(!number)
    }

    fn note(&mut self, _: &Call, number: u32) -> Outcome<()> {
        self.push(number);
        Ok(())
    }

    fn log(&mut self, _: &Call) -> Outcome<Vec<u32>> {
        Ok(self.entries())
    }

    fn fill(&mut self, _: &Call, len: u32) -> Outcome<Vec<u8>> {
        Ok(vec![7; len as usize])
    }

    fn panic(&mut self, _: &Call) -> Outcome<()> {
        panic!("as the test asks")
    }
}

impl TallyV1AsyncServer for Tally {
    async fn echo(&self, call: &Call, bytes: Vec<u8>) -> Outcome<Vec<u8>> {
        TallyV1Server::echo(&mut self.clone(), call, bytes)
    }

    async fn flip(&self, call: &Call, number: u32) -> Outcome<u32> {
        TallyV1Server::flip(&mut self.clone(), call, number)
    }

    async fn note(&self, _: &Call, number: u32) -> Outcome<()> {
        // Later calls would overtake it, if they could.
        for _ in 0..number % 4 {
            tokio::task::yield_now().await;
        }
        self.push(number);
        Ok(())
    }

    async fn log(&self, _: &Call) -> Outcome<Vec<u32>> {
        Ok(self.entries())
    }

    async fn fill(&self, _: &Call, len: u32) -> Outcome<Vec<u8>> {
        Ok(vec![7; len as usize])
    }

    async fn wait(&self, _: &Call, number: u32) -> Outcome<u32> {
        self.push(number);
        self.permits.acquire().await.unwrap().forget();
        Ok(number)
    }

    async fn panic(&self, _: &Call) -> Outcome<()> {
        panic!("as the test asks")
    }
}

fn tcp_listener() -> (TcpListener, SocketAddr) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    (listener, address)
}

fn udp_socket() -> (UdpSocket, SocketAddr) {
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    let address = socket.local_addr().unwrap();
    (socket, address)
}

/// Serves on a free port until the tests end.
pub fn listen<S: Clone + Send + 'static>(server: Server<S>, limits: Limits) -> SocketAddr {
    let (listener, address) = tcp_listener();
    thread::spawn(move || server.listen(&listener, limits));
    address
}

/// The same over UDP.
fn listen_udp<S: Send + 'static>(server: Server<S>, limits: Limits) -> SocketAddr {
    let (socket, address) = udp_socket();
    thread::spawn(move || UdpServer::new(server, limits).serve(&socket));
    address
}

/// The record of these hex words.
fn record(text: &str) -> Vec<u8> {
    let body = crate::words(text);
    [&(body.len() as u32 | 1 << 31).to_be_bytes()[..], &body].concat()
}

/// Records that answer no call with the xid 5, nor are one.
fn strays() -> Vec<u8> {
    ["", "4", "4 1 0 0 0 0", "4 1 0 0 0 6", "4 9 9", "5 0 2"].map(record).concat()
}
