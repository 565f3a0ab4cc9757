//! How the parts of a value that are decoded later share its budget.

use alloc::sync::Arc;
use core::cell::Cell;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::Relaxed;

use super::link::{Deferred, Link};
use super::{ReadState, Scope};
use crate::Result;
use crate::limits::Settings;

impl Deferred {
    /// Goes on with `depth_left` levels and what is left of the budget.
    pub(crate) fn resume(self: &Arc<Self>, depth_left: usize) -> ReadState<'_> {
        let settings = Settings { max_alloc: Some(self.budget.load(Relaxed)), ..self.settings };
        let scope = Scope::new(settings, self.context.as_deref());
        scope.depth_left.set(depth_left);
        let state = ReadState::new(scope, 0);
        state.deferred.get_or_init(|| Link { deferred: self.clone(), settled: Cell::new(0) });
        state
    }
}

impl ReadState<'_> {
    /// What a part that ends at `position` needs to be decoded later. All parts get the same one.
    pub(crate) fn defer(&self, position: usize) -> Arc<Deferred> {
        let link = self.deferred.get_or_init(|| Link {
            deferred: Arc::new(Deferred {
                settings: self.scope.settings,
                context: self.scope.context.map(|context| context.clone_context()),
                budget: AtomicUsize::new(0),
                spent: AtomicUsize::new(0),
            }),
            settled: Cell::new(0),
        });
        self.report(link, position);
        link.deferred.clone()
    }

    /// Reports this decode's spending, and charges it with that of the others on its budget.
    pub(crate) fn settle(&self, position: usize) -> Result<()> {
        let Some(link) = self.deferred.get() else {
            return Ok(());
        };
        let total = self.report(link, position);
        self.charge(total.saturating_sub(self.spent()), position)?;
        link.settled.set(self.spent());
        Ok(())
    }

    /// Returns the spending of all.
    #[inline]
    fn report(&self, link: &Link, position: usize) -> usize {
        report(link, self.budget_at(position), self.spent())
    }
}

fn report(link: &Link, own_budget: usize, own_spending: usize) -> usize {
    let Deferred { budget, spent, .. } = &*link.deferred;
    if own_budget > budget.load(Relaxed) {
        budget.fetch_max(own_budget, Relaxed);
    }
    let news = own_spending - link.settled.replace(own_spending);
    let (Ok(before) | Err(before)) =
        spent.fetch_update(Relaxed, Relaxed, |spent| Some(spent.saturating_add(news)));
    before.saturating_add(news)
}

/// It takes no reference to the state, which would then have to be in memory.
#[cold]
#[inline(never)]
fn unlink(link: Link, budget: usize, spent: usize) {
    report(&link, budget, spent);
}

/// What is read after the last deferred part counts against the shared budget too.
impl Drop for ReadState<'_> {
    #[inline]
    fn drop(&mut self) {
        if self.deferred.get().is_some()
            && let Some(link) = self.deferred.take()
        {
            unlink(link, self.budget.get(), self.spent());
        }
    }
}
