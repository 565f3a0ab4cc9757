//! Reads that all name one revision.

use std::sync::{Arc, OnceLock};

use etcd_client::{GetOptions, GetResponse, KeyValue, ResponseHeader};
use etcd_client::{SortOrder, SortTarget, Txn, TxnOp, TxnOpResponse};

use super::client::{Client, OVERHEAD};
use crate::engine::{Direction, Entry, Page, Span, View, Visit};
use crate::{Error, ErrorKind, Result, Revision};

pub(super) struct EtcdView {
    client: Arc<Client>,
    /// Set by the first read, which saves asking for it. A view is shared only after that.
    revision: OnceLock<i64>,
}

impl EtcdView {
    pub fn new(client: Arc<Client>) -> Self {
        Self { client, revision: OnceLock::new() }
    }

    fn options(&self) -> GetOptions {
        // To etcd, 0 is the latest.
        GetOptions::new().with_revision(self.revision.get().copied().unwrap_or(0))
    }

    fn pin(&self, header: Option<&ResponseHeader>) -> Result<()> {
        let revision = header.ok_or_else(malformed)?.revision();
        self.revision.get_or_init(|| revision);
        Ok(())
    }

    fn range(&self, span: &Span, options: GetOptions) -> Result<GetResponse> {
        let options = options.with_range(self.client.key(&span.end));
        let reply = self.client.repeat(|mut kv| {
            let (start, options) = (self.client.key(&span.start), options.clone());
            async move { kv.get(start, Some(options)).await }
        })?;
        self.pin(reply.header())?;
        Ok(reply)
    }

    /// How many of `keys` one request can ask for.
    fn fitting(&self, keys: &[&[u8]]) -> usize {
        let settings = &self.client.settings;
        let mut size = 0;
        let fits = |key: &&&[u8]| {
            size += self.client.prefix.len() + key.len() + OVERHEAD;
            size <= settings.max_request_bytes
        };
        keys.iter().take(settings.max_txn_ops).take_while(fits).count().max(1)
    }
}

impl View for EtcdView {
    fn identity(&self) -> Result<u64> {
        if self.revision.get().is_none() {
            self.count(&Span { start: vec![0], end: vec![0, 0] })?;
        }
        Ok(self.revision.get().ok_or_else(malformed)?.cast_unsigned())
    }

    fn get(&self, mut keys: &[&[u8]], visit: Visit<'_>) -> Result<()> {
        while let Some(some) = keys.split_off(..self.fitting(keys)) {
            let reply = self.client.repeat(|mut kv| {
                let get = |key: &&[u8]| TxnOp::get(self.client.key(key), Some(self.options()));
                let request = Txn::new().and_then(Vec::from_iter(some.iter().map(get)));
                async move { kv.txn(request).await }
            })?;
            self.pin(reply.header())?;
            let mut replies = reply.op_responses().into_iter();
            for _ in some {
                let Some(TxnOpResponse::Get(reply)) = replies.next() else {
                    return Err(malformed());
                };
                if visit(reply.kvs().first().map(entry)).is_break() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn fill(&self, span: &Span, direction: Direction, page: &mut Page) -> Result<()> {
        let mut options = self.options().with_limit(page.limit() as i64);
        if !page.has_values() {
            options = options.with_keys_only();
        }
        if direction == Direction::Backward {
            options = options.with_sort(SortTarget::Key, SortOrder::Descend);
        }
        for pair in self.range(span, options)?.kvs() {
            let key = pair.key().strip_prefix(&self.client.prefix[..]).ok_or_else(malformed)?;
            page.push(key, entry(pair));
        }
        Ok(())
    }

    fn count(&self, span: &Span) -> Result<u64> {
        Ok(self.range(span, self.options().with_count_only())?.count().cast_unsigned())
    }
}

fn entry(pair: &KeyValue) -> Entry<'_> {
    Entry { bytes: pair.value(), native_revision: Revision(pair.mod_revision().cast_unsigned()) }
}

pub(super) fn malformed() -> Error {
    Error::new(ErrorKind::Engine, "etcd sent a reply that does not fit the request")
}
