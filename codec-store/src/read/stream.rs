//! Scans for async code.

use std::fmt;
use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use codec::key::OwnedKey;
use futures_core::Stream;

use super::cursor::Cursor;
use super::scan::RowDecoder;
use super::{Row, Scan};
use crate::Result;

/// A [`Scan`] as a `Stream`, from [`Scan::into_stream`]. It works with any runtime.
#[must_use = "a stream reads nothing until it is polled"]
pub struct ScanStream<K, V, P = fn(&K) -> bool> {
    /// The cursor is in just one of these two.
    idle: Option<Cursor>,
    fetching: Option<blocking::Task<Cursor>>,
    decoder: RowDecoder<K, V, P>,
}

impl<K: OwnedKey, V: 'static, P: FnMut(&K) -> bool> Scan<K, V, P> {
    /// The same scan for async code: it reads its pages on another thread.
    pub fn into_stream(self) -> ScanStream<K, V, P> {
        ScanStream { idle: Some(self.cursor), fetching: None, decoder: self.decoder }
    }
}

impl<K: OwnedKey, V: 'static, P: FnMut(&K) -> bool> ScanStream<K, V, P> {
    /// The next row. Dropping the future loses none.
    pub async fn next(&mut self) -> Option<Result<Row<K, V>>> {
        poll_fn(|context| Pin::new(&mut *self).poll_next(context)).await
    }
}

impl<K: OwnedKey, V: 'static, P: FnMut(&K) -> bool> Stream for ScanStream<K, V, P> {
    type Item = Result<Row<K, V>>;

    fn poll_next(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let Self { idle, fetching, decoder } = self.get_mut();
        loop {
            if let Some(task) = fetching {
                *idle = Some(ready!(Pin::new(task).poll(context)));
                *fetching = None;
            }
            if let Some(row) = idle.as_mut().and_then(|cursor| decoder.next_ready(cursor)) {
                return Poll::Ready(Some(row));
            }
            let Some(mut cursor) = idle.take_if(|cursor| cursor.has_more()) else {
                return Poll::Ready(idle.as_mut().and_then(Cursor::finish).map(Err));
            };
            *fetching = Some(blocking::unblock(move || {
                cursor.fetch();
                cursor
            }));
        }
    }
}

/// The filter is never pinned.
impl<K, V, P> Unpin for ScanStream<K, V, P> {}

impl<K, V, P> fmt::Debug for ScanStream<K, V, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ScanStream").finish_non_exhaustive()
    }
}
