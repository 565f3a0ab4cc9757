#![no_main]

use std::io::{self, Read, Write};
use std::net::SocketAddr;
use std::sync::{Arc, LazyLock};

use codec::format::Xdr;
use codec::xdr::rpc::{
    AsyncClient, AsyncServer, AsyncService, Call, Caller, Client, Limits, Procedure, Reply, Server,
    Service, UdpServer,
};
use codec::xdr::{ByteString, List, RecordReader};
use codec::{Codec, DecodeOwned, Encode};
use tokio::runtime::{Builder, Runtime};

const XDR: Codec<Xdr> = Codec::new();
const SMALL: Codec<Xdr> = XDR.max_bytes(96);
const COUNT: Procedure<Names, u32> = Procedure::new(0, 0, 1);
const BATCHED: Procedure<(), ()> = Procedure::new(0, 0, 2);

type Names = List<ByteString>;

const SERVICE: Service<()> = Service::new(0, 0, |state, request| match request.procedure() {
    1 => request.answer(state, |_, _, names: Names| Ok(names.0.len() as u32)),
    _ => request.answer_unknown(),
});

const ASYNC_SERVICE: AsyncService<()> =
    AsyncService::new(0, 0, |state, request| match request.procedure() {
        1 => request.answer_async(state, async |_, _, names: Names| Ok(names.0.len() as u32)),
        _ => request.answer_unknown().into(),
    });

static RUNTIME: LazyLock<Runtime> =
    LazyLock::new(|| Builder::new_current_thread().enable_time().build().unwrap());

struct Stream<'a>(&'a [u8], Vec<u8>);

impl Read for Stream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl Write for Stream<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn server() -> Server<()> {
    Server::new(()).with(SERVICE).batched(BATCHED)
}

fn header<T: Encode<Xdr> + DecodeOwned<Xdr>>(bytes: &[u8]) {
    if let Ok((header, rest)) = XDR.decode_prefix::<T>(bytes) {
        assert_eq!([&XDR.encode(&header).unwrap(), rest].concat(), bytes);
    }
}

fn message(bytes: &[u8]) {
    let mut reply = Vec::new();
    if server().handle(bytes, &mut reply).is_ok() && !reply.is_empty() {
        assert_eq!(XDR.decode_prefix::<Reply>(&reply).unwrap().0.xid.to_be_bytes(), bytes[..4]);
    }
    let (mut udp, mut twice) = (UdpServer::new(server(), Limits::new()), Vec::new());
    (0..2).for_each(|_| drop(udp.handle(SocketAddr::from(([127, 0, 0, 1], 1)), bytes, &mut twice)));
    assert_eq!(twice, reply.repeat(2));

    let pending = Caller::new().next_xid(0).call(COUNT, &List(Vec::new()), &mut reply).unwrap();
    assert!(pending.finish(bytes) == Ok(None) || bytes.starts_with(&[0; 4]));
}

/// The blocking and the async server give a sound stream the same replies, in some order.
fn calls(bytes: &[u8]) {
    let sorted = |mut replies: &[u8]| {
        let mut records = RecordReader::new();
        let next = || records.read(&mut replies).unwrap().map(<[u8]>::to_vec);
        let mut all = Vec::from_iter(std::iter::from_fn(next));
        all.sort();
        all
    };
    let (mut blocking, mut replies) = (Stream(bytes, Vec::new()), Vec::new());
    let is_sound = server().codec(SMALL).serve(&mut blocking).is_ok();
    let server = AsyncServer::new(()).with(ASYNC_SERVICE).batched(BATCHED).codec(SMALL);
    let server = Arc::new(server.limits(Limits::new().max_in_flight(2)));
    let served = RUNTIME
        .block_on(server.serve(tokio::io::join(bytes, &mut replies), std::future::pending::<()>()));
    assert!(!is_sound || served.is_ok() && sorted(&replies) == sorted(&blocking.1));
}

/// The blocking and the async client find the same result.
fn replies(bytes: &[u8]) {
    let (caller, names) = (Caller::new().next_xid(0).codec(SMALL), List(Vec::new()));
    let expected =
        Client::with_caller(Stream(bytes, Vec::new()), caller.clone()).call(COUNT, &names);
    let stream = tokio::io::join(io::Cursor::new(bytes.to_vec()), tokio::io::sink());
    let found = RUNTIME.block_on(async {
        AsyncClient::new(stream, caller, Limits::new()).call(COUNT, &names).await
    });
    assert_eq!(found.ok(), expected.ok());
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    header::<Call>(bytes);
    header::<Reply>(bytes);
    message(bytes);
    calls(bytes);
    replies(bytes);
});
