//! A write that is gathered here, and stored only if nothing that it read has changed.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Arc;

use etcd_client::{Compare, CompareOp, DeleteOptions, Txn, TxnOp};

use super::client::{Client, OVERHEAD};
use super::view::{EtcdView, malformed};
use crate::engine::{Batch, Entry, OwnedEntry, Span, View};
use crate::{Error, ErrorKind, Result, Revision};

pub(super) struct EtcdBatch {
    client: Arc<Client>,
    base: Arc<dyn View>,
    reads: BTreeMap<Vec<u8>, Option<OwnedEntry>>,
    /// `None` removes the key. etcd takes just one change to each.
    changes: BTreeMap<Vec<u8>, Option<Vec<u8>>>,
    removed_spans: Vec<Span>,
}

impl EtcdBatch {
    pub fn new(client: Arc<Client>) -> Self {
        Self {
            base: Arc::new(EtcdView::new(client.clone())),
            client,
            reads: BTreeMap::new(),
            changes: BTreeMap::new(),
            removed_spans: Vec::new(),
        }
    }

    /// Returns the revision of the commit, or `None` if another writer came first.
    pub fn commit(self) -> Result<Option<Revision>> {
        if self.changes.is_empty() && self.removed_spans.is_empty() {
            return Ok(Some(Revision(self.base.identity()?)));
        }
        self.check_limits()?;
        let client = self.client;
        let unchanged = self.reads.into_iter().map(|(key, entry)| {
            // To etcd, a key that is absent has the revision 0.
            let revision = entry.map_or(0, |entry| entry.native_revision.0.cast_signed());
            Compare::mod_revision(client.key(&key), CompareOp::Equal, revision)
        });
        let changes = self.changes.into_iter().map(|(key, value)| match value {
            Some(value) => TxnOp::put(client.key(&key), value, None),
            None => TxnOp::delete(client.key(&key), None),
        });
        let removals = self.removed_spans.iter().map(|Span { start, end }| {
            TxnOp::delete(client.key(start), Some(DeleteOptions::new().with_range(client.key(end))))
        });
        let request = Txn::new()
            .when(Vec::from_iter(unchanged))
            .and_then(Vec::from_iter(changes.chain(removals)));
        let reply = client.send_once(|mut kv| {
            let request = request.clone();
            async move { kv.txn(request).await }
        })?;
        let header = reply.header().ok_or_else(|| malformed().outcome_unknown())?;
        Ok(reply.succeeded().then_some(Revision(header.revision().cast_unsigned())))
    }

    fn check_limits(&self) -> Result<()> {
        self.check_count("reads", self.reads.len())?;
        self.check_count("changes", self.changes.len() + self.removed_spans.len())?;

        let changes = self.changes.iter().flat_map(|(key, value)| [Some(key), value.as_ref()]);
        let bounds = self.removed_spans.iter().flat_map(|span| [&span.start, &span.end]);
        let content = self.reads.keys().chain(changes.flatten()).chain(bounds);
        let keys = self.reads.len() + self.changes.len() + 2 * self.removed_spans.len();
        let size = content.map(Vec::len).sum::<usize>()
            + (keys + 2) * (self.client.prefix.len() + OVERHEAD);
        let limit = self.client.settings.max_request_bytes;
        if size > limit {
            let message = format!(
                "the write takes about {size} bytes, over etcd's max_request_bytes = {limit}"
            );
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        Ok(())
    }

    fn check_count(&self, verb: &str, count: usize) -> Result<()> {
        let limit = self.client.settings.max_txn_ops;
        if count > limit {
            let message = format!(
                "the write {verb} {count} keys or more, with those of its tables and indexes, \
                 over etcd's max_txn_ops = {limit}"
            );
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        Ok(())
    }

    fn fetch(&mut self, mut keys: Vec<&[u8]>) -> Result<()> {
        keys.retain(|&key| !self.reads.contains_key(key));
        keys.sort_unstable();
        keys.dedup();
        self.check_count("reads", self.reads.len() + keys.len())?;
        let mut asked = keys.iter();
        self.base.get(&keys, &mut |entry| {
            self.reads.extend(asked.next().map(|key| (key.to_vec(), entry.map(Entry::to_owned))));
            ControlFlow::Continue(())
        })
    }
}

impl Batch for EtcdBatch {
    fn base(&self) -> Result<Arc<dyn View>> {
        Ok(self.base.clone())
    }

    fn prefetch(&mut self, keys: &[Vec<u8>]) -> Result<()> {
        self.fetch(keys.iter().map(Vec::as_slice).collect())
    }

    fn get(&mut self, key: &[u8]) -> Result<Option<OwnedEntry>> {
        if let Some(value) = self.changes.get(key) {
            return Ok(value.as_deref().map(|value| Entry::plain(value).to_owned()));
        }
        self.fetch(vec![key])?;
        Ok(self.reads.get(key).cloned().flatten())
    }

    fn put(&mut self, key: &[u8], value: &[u8]) -> Result<()> {
        self.changes.insert(key.to_vec(), Some(value.to_vec()));
        Ok(())
    }

    fn remove(&mut self, key: &[u8]) -> Result<()> {
        self.changes.insert(key.to_vec(), None);
        Ok(())
    }

    fn remove_all(&mut self, span: &Span) -> Result<()> {
        self.removed_spans.push(span.clone());
        Ok(())
    }
}
