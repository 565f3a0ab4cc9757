//! TCP. Every stream gets `TCP_NODELAY`: without it, a reply waits for the last to be acknowledged.

use core::pin::pin;
use std::io;

use tokio::net::{TcpListener, TcpStream, ToSocketAddrs};
use tokio::sync::watch;
use tokio::task::JoinSet;

use super::bounds::{ACCEPT_PAUSE, Bounds};
use super::guard::{unless, within};

pub(crate) async fn connect(address: impl ToSocketAddrs, bounds: Bounds) -> io::Result<TcpStream> {
    let stream = within(bounds.timeout, pin!(TcpStream::connect(address))).await;
    let stream = stream.ok_or(io::ErrorKind::TimedOut)??;
    stream.set_nodelay(true)?;
    Ok(stream)
}

/// Tells a connection that its listener has stopped.
pub(crate) struct Stop(watch::Receiver<()>);

impl Stop {
    pub async fn wait(&mut self) {
        // Nothing is ever sent, so this ends when the sender is dropped.
        let _ = self.0.changed().await;
    }
}

/// Runs `serve` in a task for each connection until `stop`, and then waits for those tasks.
pub(crate) async fn listen<Serving>(
    listener: TcpListener,
    bounds: Bounds,
    stop: impl Future,
    mut serve: impl FnMut(TcpStream, Stop) -> Serving,
) where
    Serving: Future<Output = ()> + Send + 'static,
{
    let ((running, stopped), mut connections) = (watch::channel(()), JoinSet::new());
    let accept = async {
        loop {
            while connections.try_join_next().is_some() {}
            if connections.len() >= bounds.max_connections {
                connections.join_next().await;
            }
            match listener.accept().await {
                Ok((stream, _)) if stream.set_nodelay(true).is_ok() => {
                    connections.spawn(serve(stream, Stop(stopped.clone())));
                }
                Ok(_) => {}
                Err(_) => tokio::time::sleep(ACCEPT_PAUSE).await,
            }
        }
    };
    unless(stop, accept).await;
    drop((listener, running));
    while connections.join_next().await.is_some() {}
}
