use alloc::sync::Arc;

use tokio::io::{AsyncRead, AsyncWrite, BufReader};
use tokio::sync::mpsc;

use super::transport::{beside, read_frame, write_frames};
use super::{Router, Session};
use crate::Result;

impl<I: Send + Sync + 'static> Router<I> {
    /// Serves the calls of one connection, each in a task of its own, until the client has ended it
    /// and all have been answered.
    ///
    /// While [`max_in_flight`](super::Limits::max_in_flight) calls are unanswered it reads no more.
    /// An error is that of the connection. Handlers that have started run to their end regardless.
    pub async fn serve(
        self: Arc<Self>,
        stream: impl AsyncRead + AsyncWrite,
        session: Session<I>,
    ) -> Result<()> {
        let ((input, output), limits) = (tokio::io::split(stream), self.limits);
        let (replies, waiting) = mpsc::channel(limits.max_in_flight);
        let receive = async move {
            let mut input = BufReader::new(input);
            while let Ok(place) = replies.clone().reserve_owned().await
                && let Some((number, request)) =
                    read_frame(&mut input, limits.codec.settings.max_bytes).await?
            {
                let (router, session) = (self.clone(), session.clone());
                tokio::spawn(async move {
                    let reply = match request {
                        Ok(request) => router.handle(&session, &request).await,
                        Err(_) => limits.too_large().into_reply(),
                    };
                    place.send((number, reply));
                });
            }
            Ok(())
        };
        beside(write_frames(waiting, output), receive).await
    }
}
