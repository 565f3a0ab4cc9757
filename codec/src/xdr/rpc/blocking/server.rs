//! A server on blocking streams.

use alloc::vec::Vec;
use core::time::Duration;
use std::io::{BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::mpsc::{self, Sender};
use std::thread;

use crate::Result;
use crate::api::link::ACCEPT_PAUSE;
use crate::xdr::record::MARK;
use crate::xdr::rpc::{Limits, Server};
use crate::xdr::{RecordReader, RecordWriter};

impl<S> Server<S> {
    /// Answers the calls on `stream` until the client hangs up. Other records are passed over.
    ///
    /// `max_bytes` bounds each record. After an error, close the stream.
    pub fn serve(&mut self, stream: impl Read + Write) -> Result<()> {
        let max_bytes = self.programs.codec.settings.max_bytes;
        let (mut records, mut reply) = (RecordReader::new().max_bytes(max_bytes), Vec::new());
        let (mut stream, writer) =
            (BufReader::new(stream), RecordWriter::new().max_bytes(usize::MAX));
        while let Some(message) = records.read_from(&mut stream)? {
            reply.clear();
            let handled = writer.append_with(&mut reply, |reply| self.handle(message, reply));
            if handled.is_ok() && reply.len() > MARK {
                stream.get_mut().write_all(&reply)?;
                stream.get_mut().flush()?;
            }
        }
        Ok(())
    }

    /// Serves each connection of `listener`, with `TCP_NODELAY`, on a thread of its own and with a
    /// clone of this server. An error or a panic ends only that connection.
    ///
    /// Of `limits`, `max_connections` and `idle_timeout` apply.
    pub fn listen(&self, listener: &TcpListener, limits: Limits) -> !
    where
        S: Clone + Send,
    {
        let ((ended, endings), mut open) = (mpsc::channel(), 0);
        thread::scope(|scope| {
            loop {
                if open == limits.bounds.max_connections && endings.recv().is_ok() {
                    open -= 1;
                }
                open -= endings.try_iter().count();
                let served = listener.accept().and_then(|(stream, _)| {
                    open += 1;
                    let (mut server, place) = (self.clone(), Place(ended.clone()));
                    thread::Builder::new().spawn_scoped(scope, move || {
                        let _place = place;
                        prepare(&stream, limits.bounds.idle_timeout)?;
                        server.serve(stream)
                    })
                });
                if served.is_err() {
                    thread::sleep(ACCEPT_PAUSE);
                }
            }
        })
    }
}

/// Tells the listener when a connection has ended, however it did.
struct Place(Sender<()>);

impl Drop for Place {
    #[cfg_attr(on_demand, inline)]
    fn drop(&mut self) {
        // The listener never goes away.
        let _ = self.0.send(());
    }
}

#[cfg_attr(on_demand, inline)]
fn prepare(stream: &TcpStream, idle_timeout: Option<Duration>) -> Result<()> {
    // Some systems hand a listener's mode down.
    stream.set_nonblocking(false)?;
    stream.set_nodelay(true)?;
    stream.set_read_timeout(idle_timeout)?;
    Ok(stream.set_write_timeout(idle_timeout)?)
}
