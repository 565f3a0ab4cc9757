//! tarpc gets `serde_bytes`, and the better of two servers: with a task for each call, and without.

use std::future::pending;
use std::net::SocketAddr;
use std::sync::Arc;

use codec::action::Permissions;
use codec::api::{Client, Limits, Protection, Router, Session};
use codec::{Api, Decode, Encode};
use futures_util::StreamExt;
use harness::{Race, table};
use serde_bytes::ByteBuf;
use tarpc::context::{self, Context};
use tarpc::serde_transport::Transport;
use tarpc::server::{BaseChannel, Channel};
use tarpc::tokio_serde::formats::Bincode;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::runtime::Runtime;
use tokio::sync::Mutex;

use crate::{LOADS, runtime, runtime_apart, start};

#[derive(Api, Encode, Decode)]
#[api(name = "echo", response = Vec<u8>)]
struct Echo(Vec<u8>);

async fn serve_ours(listener: TcpListener) {
    let mut router = Router::<()>::new();
    router.register(Protection::none(), async |_, Echo(bytes)| Ok(bytes)).unwrap();
    let login = async |stream| Ok((stream, Session::anonymous(Permissions::default())));
    Arc::new(router).listen(listener, login, pending::<()>()).await;
}

#[tarpc::service]
trait Mirror {
    async fn echo(bytes: ByteBuf) -> ByteBuf;
}

#[derive(Clone)]
struct Glass;

impl Mirror for Glass {
    async fn echo(self, _: Context, bytes: ByteBuf) -> ByteBuf {
        bytes
    }
}

async fn serve_tarpc(listener: TcpListener, spawns: bool) {
    let stream = listener.accept().await.unwrap().0;
    stream.set_nodelay(true).unwrap();
    let channel = BaseChannel::with_defaults(Transport::from((stream, Bincode::default())));
    let calls = channel.execute(Glass.serve());
    match spawns {
        true => calls.for_each(async |call| drop(tokio::spawn(call))).await,
        false => calls.for_each_concurrent(None, |call| call).await,
    }
}

async fn connect_tarpc(address: SocketAddr) -> MirrorClient {
    let stream = TcpStream::connect(address).await.unwrap();
    stream.set_nodelay(true).unwrap();
    MirrorClient::new(Default::default(), Transport::from((stream, Bincode::default()))).spawn()
}

/// The bare bytes there and back, with no framing and no task for a call: what the sockets allow.
async fn serve_bare(listener: TcpListener) {
    let (mut stream, mut buffer) = (listener.accept().await.unwrap().0, vec![0; 1 << 17]);
    stream.set_nodelay(true).unwrap();
    while let Ok(len @ 1..) = stream.read(&mut buffer).await {
        stream.write_all(&buffer[..len]).await.unwrap();
    }
}

/// A stream, what to send, and room for the echo.
type Bare = (TcpStream, Vec<u8>, Vec<u8>);

async fn call_bare(bare: Arc<Mutex<Bare>>) -> usize {
    let ((stream, payload, buffer), mut len) = (&mut *bare.lock().await, 0);
    stream.write_all(payload).await.unwrap();
    while len < payload.len() {
        len += stream.read(&mut buffer[len..]).await.unwrap();
    }
    len
}

pub fn race() {
    table(
        "Typed requests, in calls a second",
        ["Load", "api", "tarpc", "Ratio", "At least 1.5", "A bare echo"],
    );
    let (single, default) = (&runtime(), &Runtime::new().unwrap());
    for (setting, near, far) in [
        ("a thread each", single, runtime_apart()),
        ("one default runtime", default, default.handle().clone()),
    ] {
        for load in LOADS {
            let ours =
                near.block_on(Client::connect(start(&far, serve_ours), Limits::new())).unwrap();
            let theirs = [true, false].map(|spawns| {
                near.block_on(connect_tarpc(start(&far, |listener| serve_tarpc(listener, spawns))))
            });
            let mut race = Race::new();
            if load.in_flight == 1 {
                let stream = near.block_on(TcpStream::connect(start(&far, serve_bare))).unwrap();
                stream.set_nodelay(true).unwrap();
                // A read that fills its buffer would cost one more to find the socket empty.
                let bare = Arc::new(Mutex::new((stream, load.payload(), vec![0; 1 << 17])));
                let call = move || call_bare(bare.clone());
                race.add("bare", move || load.run(near, call.clone()));
            }
            // Each has its bytes already. tarpc takes them by value, so its caller must copy them.
            let ours = Arc::new((ours, Echo(load.payload())));
            let call = move || {
                let ours = ours.clone();
                async move { ours.0.call(&ours.1).await.unwrap().len() }
            };
            race.add("ours", move || load.run(near, call.clone()));
            for client in &theirs {
                let theirs = Arc::new((client.clone(), ByteBuf::from(load.payload())));
                let call = move || {
                    let theirs = theirs.clone();
                    async move {
                        theirs.0.echo(context::current(), theirs.1.clone()).await.unwrap().len()
                    }
                };
                race.add("tarpc", move || load.run(near, call.clone()));
            }
            load.report(setting, &mut race, "tarpc", 1.5);
        }
    }
}
