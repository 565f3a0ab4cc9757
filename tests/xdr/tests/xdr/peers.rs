//! libtirpc and libnfs, on 127.0.0.1.

#[path = "../../../../examples/xdr/nfs_server/directory.rs"]
mod directory;

use std::io::{BufRead, BufReader};
use std::net::TcpStream;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use codec::xdr::rpc::{
    Auth, AuthSys, Call, Caller, Client, Limits, Outcome, Procedure, Rejection, Server,
};
use codec::xdr::{ByteString, Char};
use directory::Directory;
use xdr_tests::peer::*;

/// The value of `peer/sample.h`.
pub fn sample() -> Sample {
    let numbers = CTypes {
        letter: Char(0xff),
        byte: 255,
        small: -2,
        port: 65535,
        number: -3,
        count: 4_000_000_000,
        big: -4,
        bigger: 1 << 63,
        ratio: 0.5,
        precise: -2.25,
        flag: true,
        letters: b"ab\xe9".map(Char),
        bytes: vec![0x61, 0xe9],
        fixed: [1, 2, 3],
        cookie: b"abc".to_vec().into(),
        key: *b"12345678",
    };
    let nest = [1, 2].map(|at| (NestedBefore { before: at }, NestedAfter { after: at * 10 }));
    Sample {
        numbers,
        paints: vec![Paint::Dark, Paint::Default(Shade::Bright, 7)],
        words: vec![Word { text: "one".into() }, Word { text: b"caf\xe9".into() }],
        nest: nest.into(),
        bulk: (0..200_001).map(|index| (index % 251) as u8).collect(),
    }
}

#[derive(Clone)]
struct Peer {
    total: i32,
}

impl PeerV2Server for Peer {
    fn echo(&mut self, _: &Call, value: Sample) -> Outcome<Sample> {
        Ok(value)
    }

    fn describe(&mut self, _: &Call, value: Sample) -> Outcome<ByteString> {
        Ok(if value == sample() { "the sample" } else { "something else" }.into())
    }

    fn whoami(&mut self, call: &Call) -> Outcome<i32> {
        Ok(if let Auth::Sys(user) = &call.credential { user.uid as i32 } else { -1 })
    }

    fn add(&mut self, _: &Call, amount: i32) -> Outcome<()> {
        self.total += amount;
        Ok(())
    }

    fn total(&mut self, _: &Call) -> Outcome<i32> {
        Ok(self.total)
    }
}

impl PeerV4Server for Peer {}

/// Serves on a free port until the tests end, and returns the port.
fn listen<S: Clone + Send + 'static>(server: Server<S>) -> u16 {
    crate::network::listen(server, Limits::new()).port()
}

fn listen_as_peer() -> u16 {
    listen(
        Server::new(Peer { total: 0 })
            .with(PeerV2::service())
            .with(PeerV4::service())
            .batched(PeerV2::ADD),
    )
}

/// Runs a command, which must succeed soon, and returns its output.
pub fn run(folder: &Path, command: &str) -> Vec<u8> {
    let mut shell = Command::new("timeout");
    let output = shell.args(["60", "sh", "-c", command]).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{command}: {output:?}");
    output.stdout
}

/// Builds `peer/{name}.c` with the stubs that rpcgen makes under `flag`.
pub fn build_in_c(test: &str, name: &str, flag: &str) -> PathBuf {
    let folder = crate::folder(test, &[("peer.x", include_str!("../../specs/peer.x"))]);
    let source = format!("{}/peer/{name}.c", env!("CARGO_MANIFEST_DIR"));
    run(
        &folder,
        &format!(
            "rpcgen -h peer.x >peer.h && rpcgen -c peer.x >xdr.c && rpcgen {flag} peer.x >stubs.c"
        ),
    );
    run(
        &folder,
        &format!("cc -w -I. -I/usr/include/tirpc '{source}' xdr.c stubs.c -ltirpc -o {name}"),
    );
    folder
}

#[test]
#[ignore = "needs cc, rpcsvc-proto and libtirpc-dev"]
fn a_c_client_calls_our_server() {
    let output =
        run(&build_in_c("client", "client", "-l"), &format!("./client {}", listen_as_peer()));
    let expected = "\
sent the sample
echo is the sample: 1
uid -1
uid 1234
total 500500
call: RPC: Success
call: RPC: Server can't decode arguments
call: RPC: Procedure unavailable
call: RPC: Program/version mismatch; low version = 2, high version = 4
call: RPC: Program unavailable
";
    assert_eq!(String::from_utf8_lossy(&output), expected);
}

pub struct Stopped(pub Child);

impl Drop for Stopped {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

#[test]
#[ignore = "needs cc, rpcsvc-proto and libtirpc-dev"]
fn our_client_calls_a_c_server() {
    let program = build_in_c("server", "server", "-m").join("server");
    let mut server = Stopped(Command::new(program).stdout(Stdio::piped()).spawn().unwrap());
    let port = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let stream = TcpStream::connect(format!("127.0.0.1:{port}")).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(20))).unwrap();

    let mut client = Client::new(&stream);
    assert_eq!(client.call(PeerV2::DESCRIBE, &sample()).unwrap(), "the sample");
    assert!(client.call(PeerV2::ECHO, &sample()).unwrap() == sample());
    assert_eq!(client.call(PeerV2::WHOAMI, &()), Ok(-1));
    (1..=1000).for_each(|amount| client.batch(PeerV2::ADD, &amount).unwrap());
    assert_eq!(client.call(PeerV2::TOTAL, &()), Ok(500_500));
    for (program, version, procedure, rejection) in [
        (PEER, 2, PEER_ECHO, Rejection::GarbageArgs),
        (PEER, 2, 77, Rejection::ProcUnavail),
        (PEER, 3, 0, Rejection::ProgMismatch { low: 2, high: 4 }),
        (PEER + 1, 2, 0, Rejection::ProgUnavail),
    ] {
        let procedure = Procedure::<(), ()>::new(program, version, procedure);
        assert_eq!(client.call(procedure, &()), Err(rejection.into()));
    }

    let user = AuthSys { stamp: 0, machine_name: "host".into(), uid: 1234, gid: 9, gids: vec![5] };
    let mut client = Client::with_caller(&stream, Caller::new().credential(user));
    assert_eq!(client.call(PeerV4::PEER_WHOAMI, &()), Ok(1234));
}

#[test]
#[ignore = "needs rpcinfo, from the package rpcbind"]
fn rpcinfo_finds_our_server() {
    let [high, low] = listen(Server::new(Peer { total: 0 }).with(PeerV4::service())).to_be_bytes();
    // With no version, it learns the range from PROG_MISMATCH.
    let command = format!("PATH=$PATH:/usr/sbin rpcinfo -a 127.0.0.1.{high}.{low} -T tcp {PEER}");
    let output = String::from_utf8(run(".".as_ref(), &command)).unwrap();
    assert_eq!(output, format!("program {PEER} version 4 ready and waiting\n"));
}

#[test]
#[ignore = "needs nfs-ls, from the package libnfs-utils"]
fn nfs_ls_lists_the_example_server() {
    // Enough for several replies.
    let mut files: Vec<_> = (0..300).map(|size| (format!("file-{size}").into(), size)).collect();
    files.push((b"caf\xe9".into(), 300));
    let port = listen(Box::leak(Box::new(Directory { files: files.clone() })).server());
    let url = format!("nfs://127.0.0.1/export?version=3&nfsport={port}&mountport={port}");
    let output = run(".".as_ref(), &format!("nfs-ls '{url}'"));

    let lines = output.trim_ascii().split(|&byte| byte == b'\n');
    let mut listed: Vec<(ByteString, u64)> = Vec::from_iter(lines.map(|line| {
        let mut columns = line.rsplit(|&byte| byte == b' ');
        let (name, size) = (columns.next().unwrap(), columns.next().unwrap());
        (name.into(), str::from_utf8(size).unwrap().parse().unwrap())
    }));
    listed.sort_by_key(|file| file.1);
    assert_eq!(listed, files);
}
