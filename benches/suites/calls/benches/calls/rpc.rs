//! libtirpc's client makes one call at a time, so for 64 in flight it gets 64 threads, each with a
//! connection. Ours has the async client and server then, on one connection and one thread each.

use std::future::pending;
use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, UdpSocket};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::thread;

use codec::xdr::rpc::{
    AsyncClient, AsyncServer, AsyncService, Caller, Client, Limits, Procedure, Server, Service,
    UdpClient, UdpServer,
};
use harness::{Race, table};

use crate::{LOADS, Load, runtime, runtime_apart, start};

const PROGRAM: u32 = 0x2000_0077;
const ECHO: Procedure<Vec<u8>, Vec<u8>> = Procedure::new(PROGRAM, 1, 1);

const SERVICE: Service<()> = Service::new(PROGRAM, 1, |state, request| {
    request.answer(state, |_, _, bytes: Vec<u8>| Ok(bytes))
});

const ASYNC_SERVICE: AsyncService<()> = AsyncService::new(PROGRAM, 1, |state, request| {
    request.answer_async(state, async |_, _, bytes: Vec<u8>| Ok(bytes))
});

/// A process of `tirpc.c`.
struct Peer(Child);

impl Peer {
    fn start(program: &Path, arguments: &[String]) -> Self {
        let mut command = Command::new(program);
        Self(command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap())
    }

    fn read_line(&mut self) -> String {
        BufReader::new(self.0.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap()
    }

    fn take_turn(&mut self) {
        writeln!(self.0.stdin.as_mut().unwrap()).unwrap();
        assert_eq!(self.read_line(), "done");
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

pub fn race() {
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("tirpc");
    let source = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/calls/tirpc.c");
    let flags = ["-O2", "-pthread", "-I/usr/include/tirpc", source, "-ltirpc", "-o"];
    assert!(Command::new("cc").args(flags).arg(&program).status().unwrap().success());
    let race = |setting, transport: &str, load: Load, ours: &mut dyn FnMut()| {
        let mut server = Peer::start(&program, &[transport.into()]);
        let numbers = [load.bytes, load.in_flight, load.rounds].map(|number| number.to_string());
        let mut client = Peer::start(
            &program,
            &[&[transport.into(), server.read_line()], &numbers[..]].concat(),
        );
        let mut race = Race::new();
        load.report(
            setting,
            race.add("ours", ours).add("libtirpc", || client.take_turn()),
            "libtirpc",
            1.0,
        );
    };
    table("ONC RPC, in calls a second", ["Load", "codec", "libtirpc", "Ratio", "At least 1"]);

    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap();
    thread::spawn(move || Server::new(()).with(SERVICE).listen(&listener, Limits::new()));
    for load in LOADS.into_iter().filter(|load| load.in_flight == 1) {
        let mut client = Client::connect(address, Caller::new(), Limits::new()).unwrap();
        let payload = load.payload();
        race("blocking TCP", "tcp", load, &mut || {
            (0..load.rounds)
                .for_each(|_| assert_eq!(client.call(ECHO, &payload).unwrap().len(), load.bytes));
        });
    }

    let (socket, load) = (UdpSocket::bind("127.0.0.1:0").unwrap(), LOADS[0]);
    let mut client =
        UdpClient::connect(socket.local_addr().unwrap(), Caller::new(), Limits::new()).unwrap();
    thread::spawn(move || {
        UdpServer::new(Server::new(()).with(SERVICE), Limits::new()).serve(&socket)
    });
    let payload = load.payload();
    race("blocking UDP", "udp", load, &mut || {
        (0..load.rounds)
            .for_each(|_| assert_eq!(client.call(ECHO, &payload).unwrap().len(), load.bytes));
    });

    let (near, server) = (runtime(), Arc::new(AsyncServer::new(()).with(ASYNC_SERVICE)));
    let address = start(&runtime_apart(), |listener| server.listen(listener, pending::<()>()));
    for load in LOADS {
        let client =
            near.block_on(AsyncClient::connect(address, Caller::new(), Limits::new())).unwrap();
        let ours = Arc::new((client, load.payload()));
        let call = move || {
            let ours = ours.clone();
            async move { ours.0.call(ECHO, &ours.1).await.unwrap().len() }
        };
        race("async TCP", "tcp", load, &mut || load.run(&near, call.clone()));
    }
}
