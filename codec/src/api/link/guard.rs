//! Ways for work to end early. Each gives `None` if it did.
//!
//! Those that every call goes through take it pinned. By value, each would double the size of a
//! call's future, which is copied when it is spawned.

use core::future::poll_fn;
use core::panic::AssertUnwindSafe;
use core::pin::Pin;
use core::task::Poll;

pub(crate) fn unless_panicking<F: Future>(
    mut work: Pin<&mut F>,
) -> impl Future<Output = Option<F::Output>> {
    poll_fn(move |context| {
        // Nothing of a server's own can be left half-changed.
        let polled = std::panic::catch_unwind(AssertUnwindSafe(|| work.as_mut().poll(context)));
        polled.map_or(Poll::Ready(None), |polled| polled.map(Some))
    })
}

/// `event` is asked first, so that work which is always ready cannot hold it off.
#[cfg(feature = "tokio")]
pub(crate) async fn unless<T>(event: impl Future, work: impl Future<Output = T>) -> Option<T> {
    let (mut event, mut work) = (core::pin::pin!(event), core::pin::pin!(work));
    poll_fn(|context| match event.as_mut().poll(context) {
        Poll::Ready(_) => Poll::Ready(None),
        Poll::Pending => work.as_mut().poll(context).map(Some),
    })
    .await
}

#[cfg(feature = "tokio")]
pub(crate) async fn within<T>(
    limit: Option<core::time::Duration>,
    work: Pin<&mut impl Future<Output = T>>,
) -> Option<T> {
    match limit {
        Some(limit) => tokio::time::timeout(limit, work).await.ok(),
        None => Some(work.await),
    }
}

#[cfg(feature = "tokio")]
#[cold]
pub(crate) fn grace_expired() -> crate::Error {
    let message = "the server stopped, and calls were still under way when its grace ran out";
    std::io::Error::new(std::io::ErrorKind::TimedOut, message).into()
}
