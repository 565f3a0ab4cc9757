//! One connection on the answering side.

use alloc::boxed::Box;
use core::future::{pending, poll_fn};
use core::pin::{Pin, pin};
use core::task::{Context, Poll, ready};
use core::time::Duration;
use std::io;

use tokio::io::{AsyncRead, AsyncWrite, AsyncWriteExt};
use tokio::time::sleep;

use super::bounds::Bounds;
use super::guard::{grace_expired, unless};
use super::handlers::{Answerer, Handlers};
use super::wire::{Batch, Deframe, Input, Output};
use crate::Result;

/// How long a server that has stopped waits for its peer to hang up. Closing a socket that has
/// unread input resets it, which can destroy replies that are on their way.
const LINGER: Duration = Duration::from_millis(500);

pub(crate) struct Connection<A, D> {
    handlers: Handlers<A>,
    input: Input<D>,
    output: Output,
    bounds: Bounds,
    has_input_ended: bool,
}

impl<A: Answerer, D: Deframe> Connection<A, D> {
    pub fn new(answerer: A, deframer: D, bounds: Bounds) -> Self {
        Self {
            handlers: Handlers::new(answerer, bounds.max_in_flight),
            input: Input::new(deframer),
            output: Output::default(),
            bounds,
            has_input_ended: false,
        }
    }

    /// Serves until the peer has ended its input and has all replies. Handlers outlive an error.
    pub async fn serve(mut self, stream: impl AsyncRead + AsyncWrite) -> Result<()> {
        self.run(pin!(stream)).await
    }

    /// Like `serve`, but it also ends on `stop`, and no handler outlives it.
    pub async fn serve_until(
        mut self,
        stream: impl AsyncRead + AsyncWrite,
        stop: impl Future,
    ) -> Result<()> {
        let (mut stream, mut stop) = (Some(Box::pin(stream)), pin!(stop));
        let mut result = None;
        if unless(stop.as_mut(), self.run_to_end(&mut stream, &mut result)).await.is_none() {
            self.handlers.stop();
            unless(sleep(self.bounds.grace), self.run_to_end(&mut stream, &mut result)).await;
            self.handlers.abort().await;
        }
        result.unwrap_or_else(|| Err(grace_expired()))
    }

    /// Serves `stream`, closes it, and waits for the handlers. It can be dropped and called again.
    async fn run_to_end(
        &mut self,
        stream: &mut Option<Pin<Box<impl AsyncRead + AsyncWrite>>>,
        result: &mut Option<Result<()>>,
    ) {
        if let Some(open) = stream {
            if result.insert(self.run(open.as_mut()).await).is_ok() && !self.has_input_ended {
                unless(sleep(LINGER), tokio::io::copy(open, &mut tokio::io::sink())).await;
            }
            *stream = None;
        }
        self.handlers.outlast().await;
    }

    async fn run(&mut self, mut stream: Pin<&mut (impl AsyncRead + AsyncWrite)>) -> Result<()> {
        loop {
            let (before, idle) = ((self.input.total, self.output.total), self.bounds.idle_timeout);
            let alarm = async {
                match idle {
                    Some(idle) => sleep(idle).await,
                    None => pending().await,
                }
            };
            let exchange = poll_fn(|context| {
                ready!(self.output.poll_gather(context, self.handlers.in_flight()));
                self.poll_exchange(context, stream.as_mut())
            });
            let ended = match unless(alarm, exchange).await {
                Some(ended) => Poll::Ready(ended),
                // What came at the last moment counts.
                None => {
                    poll_fn(|context| Poll::Ready(self.poll_exchange(context, stream.as_mut())))
                        .await
                }
            };
            if ended?.is_ready() {
                return Ok(stream.shutdown().await?);
            }
            if before == (self.input.total, self.output.total) && !self.handlers.is_any_running() {
                let message = "the peer has neither sent nor read for the whole idle_timeout";
                return Err(io::Error::new(io::ErrorKind::TimedOut, message).into());
            }
        }
    }

    /// Is ready when no more calls will be taken, and all replies are written.
    fn poll_exchange(
        &mut self,
        context: &mut Context<'_>,
        mut stream: Pin<&mut (impl AsyncRead + AsyncWrite)>,
    ) -> Poll<Result<()>> {
        let (handlers, mut may_read) = (&mut self.handlers, true);
        loop {
            let fill = |context: &mut Context<'_>, batch: &mut Batch| {
                batch.fill(|| handlers.next_reply(context));
            };
            let is_sent = self.output.poll_send(context, stream.as_mut(), fill)?.is_ready();
            let mut has_news = handlers.start_waiting();
            while may_read && !self.has_input_ended && handlers.has_room() {
                match self.input.poll_next(context, stream.as_mut())? {
                    Poll::Ready(Some(message)) => handlers.receive(message),
                    Poll::Ready(None) => self.has_input_ended = true,
                    Poll::Pending => may_read = false,
                }
                has_news |= may_read;
            }
            if !has_news {
                let is_last = self.has_input_ended || handlers.is_stopping();
                let is_done = is_last && is_sent && handlers.is_empty();
                return if is_done { Poll::Ready(Ok(())) } else { Poll::Pending };
            }
        }
    }
}
