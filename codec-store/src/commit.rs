//! Orders, numbers and flushes the commits of engines that do not do so themselves.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::engine::{Batch, Engine, Profile, View, unpoison};
use crate::layout::{self, REVISION_CEILING};
use crate::{Durability, Error, ErrorKind, Result, Revision};

/// Revisions are reserved this many at a time, so that few commits have a counter to write.
const RESERVED_REVISIONS: u64 = 1 << 16;

/// What a write means for [`Durability`].
#[derive(Clone, Copy)]
pub(crate) enum Weight {
    Changes(u64),
    /// It is flushed whatever the thresholds are.
    Urgent,
}

pub(crate) struct Committer {
    engine: Box<dyn Engine>,
    pub profile: Profile,
    pub is_read_only: bool,
    is_closed: AtomicBool,
    /// Also the lock that lets one writer in at a time.
    state: Mutex<State>,
    /// Wakes the timer when its deadline moves.
    alarm: Condvar,
}

struct State {
    next_revision: u64,
    /// The stored number that all revisions so far are below.
    ceiling: u64,
    durability: Durability,
    unflushed: u64,
    /// When the oldest unflushed change was made.
    unflushed_since: Option<Instant>,
    timer: Option<JoinHandle<()>>,
    /// Why the timer could not flush. The next writer is told.
    timer_failure: Option<Error>,
}

impl State {
    /// How long until a flush is due, if there were `more` changes.
    fn time_left(&self, more: u64) -> Option<Duration> {
        let due_age = self.durability.due_age(self.unflushed.saturating_add(more))?;
        Some(self.unflushed_since.map_or(due_age, |since| due_age.saturating_sub(since.elapsed())))
    }
}

impl Committer {
    pub fn new(engine: Box<dyn Engine>, is_read_only: bool) -> Result<Self> {
        let read = |key, what| engine.view()?.read(key, |it| layout::read_record(it.bytes, what));
        let _: Option<u64> = read(layout::LAST_SPACE, "store")?;
        let ceiling = read(REVISION_CEILING, "revision counter")?.unwrap_or(0).max(1);
        let state = State {
            next_revision: ceiling,
            ceiling,
            durability: Durability::immediate(),
            unflushed: 0,
            unflushed_since: None,
            timer: None,
            timer_failure: None,
        };
        Ok(Self {
            profile: engine.profile(),
            engine,
            is_read_only,
            is_closed: AtomicBool::new(false),
            state: Mutex::new(state),
            alarm: Condvar::new(),
        })
    }

    #[inline]
    pub fn check_open(&self) -> Result<()> {
        if self.is_closed.load(Ordering::Relaxed) { Err(Error::closed()) } else { Ok(()) }
    }

    fn check_writable(&self) -> Result<()> {
        self.check_open()?;
        let message = "the store was opened for reading only";
        if self.is_read_only { Err(Error::new(ErrorKind::ReadOnly, message)) } else { Ok(()) }
    }

    pub fn view(&self) -> Result<Arc<dyn View>> {
        self.check_open()?;
        self.engine.view()
    }

    /// Commits what `work` does. It may run several times, and is told what revision to give rows.
    pub fn write<T>(
        &self,
        weight: Weight,
        mut work: impl FnMut(&mut dyn Batch, Revision) -> Result<T>,
    ) -> Result<(T, Revision)> {
        self.check_writable()?;
        let mut output = None;
        let mut work = |batch: &mut dyn Batch, revision| {
            output = Some(work(batch, revision)?);
            Ok(())
        };
        let revision = if self.profile.is_shared {
            let native = self.engine.write(true, &mut |batch| work(batch, Revision::NATIVE))?;
            native.unwrap_or(Revision::NATIVE)
        } else {
            self.write_alone(&mut *self.enter()?, weight, &mut work)?
        };
        Ok((output.expect("a write that succeeds has run its work"), revision))
    }

    /// Waits for the writer's turn.
    fn enter(&self) -> Result<MutexGuard<'_, State>> {
        let mut state = unpoison(self.state.lock());
        self.check_open()?;
        match state.timer_failure.take() {
            Some(error) => {
                self.alarm.notify_one();
                Err(error.recast(ErrorKind::Engine, "earlier commits could not be flushed"))
            }
            None => Ok(state),
        }
    }

    fn write_alone(
        &self,
        state: &mut State,
        weight: Weight,
        work: &mut dyn FnMut(&mut dyn Batch, Revision) -> Result<()>,
    ) -> Result<Revision> {
        let revision = state.next_revision;
        let reserves = revision >= state.ceiling;
        let ceiling = if reserves { revision.checked_add(RESERVED_REVISIONS) } else { None };
        if reserves && ceiling.is_none() {
            return Err(Error::new(ErrorKind::Damaged, "the revision counter is at its end"));
        }
        // A reservation is flushed, or a crash could lead to a revision being given out twice.
        let deferred = match weight {
            Weight::Changes(more) if !reserves => {
                Some(more).filter(|&more| state.time_left(more) != Some(Duration::ZERO))
            }
            _ => None,
        };

        let result = self.engine.write(deferred.is_none(), &mut |batch| {
            work(batch, Revision(revision))?;
            ceiling.map_or(Ok(()), |ceiling| store_ceiling(batch, ceiling))
        });
        if result.as_ref().err().is_none_or(|error| error.kind() == ErrorKind::OutcomeUnknown) {
            state.next_revision += 1;
        }
        result?;

        state.ceiling = ceiling.unwrap_or(state.ceiling);
        match deferred {
            Some(more) => self.note_unflushed(state, more),
            None => (state.unflushed, state.unflushed_since) = (0, None),
        }
        Ok(Revision(revision))
    }

    fn note_unflushed(&self, state: &mut State, more: u64) {
        let due_age = state.durability.due_age(state.unflushed);
        state.unflushed += more;
        if state.unflushed_since.is_none() || state.durability.due_age(state.unflushed) != due_age {
            state.unflushed_since.get_or_insert_with(Instant::now);
            self.alarm.notify_one();
        }
    }

    pub fn flush(&self) -> Result<()> {
        self.flush_alone(&mut *self.enter()?)
    }

    /// Both engines flush all earlier commits along with one that is synced.
    fn flush_alone(&self, state: &mut State) -> Result<()> {
        if state.unflushed > 0 {
            self.engine.write(true, &mut |batch| store_ceiling(batch, state.ceiling))?;
            (state.unflushed, state.unflushed_since) = (0, None);
        }
        Ok(())
    }

    pub fn unflushed_changes(&self) -> u64 {
        unpoison(self.state.lock()).unflushed
    }

    pub fn set_durability(self: &Arc<Self>, durability: Durability) -> Result<()> {
        let mut state = self.enter()?;
        self.flush_alone(&mut state)?;
        if durability.needs_timer() && state.timer.is_none() && !self.profile.is_shared {
            let committer = self.clone();
            let builder = thread::Builder::new().name("codec-store-flush".to_owned());
            let timer = builder.spawn(move || committer.flush_on_time());
            let failure = |cause| Error::caused(ErrorKind::Engine, "cannot start a thread", cause);
            state.timer = Some(timer.map_err(failure)?);
        }
        state.durability = durability;
        Ok(())
    }

    /// The timer's whole life.
    fn flush_on_time(&self) {
        let mut state = unpoison(self.state.lock());
        while self.check_open().is_ok() {
            let has_work = state.unflushed > 0 && state.timer_failure.is_none();
            match state.time_left(0).filter(|_| has_work) {
                Some(Duration::ZERO) => state.timer_failure = self.flush_alone(&mut state).err(),
                Some(time) => state = unpoison(self.alarm.wait_timeout(state, time)).0,
                None => state = unpoison(self.alarm.wait(state)),
            }
        }
    }

    /// Makes room for rows that come with revisions of another store. The next write records it.
    pub fn skip_revisions_below(&self, ceiling: u64) {
        let mut state = unpoison(self.state.lock());
        state.next_revision = state.next_revision.max(ceiling);
    }

    pub fn check_file(&self) -> Result<()> {
        let mut state = self.enter()?;
        self.flush_alone(&mut state)?;
        self.engine.check_file()
    }

    pub fn compact(&self) -> Result<bool> {
        self.check_writable()?;
        let mut state = self.enter()?;
        self.flush_alone(&mut state)?;
        self.engine.compact()
    }

    pub fn close(&self) -> Result<()> {
        let mut state = unpoison(self.state.lock());
        if self.is_closed.swap(true, Ordering::Relaxed) {
            return Ok(());
        }
        let result = self.flush_alone(&mut state).and(self.engine.close());
        let timer = state.timer.take();
        drop(state);
        self.alarm.notify_one();
        if let Some(timer) = timer {
            _ = timer.join();
        }
        result
    }
}

fn store_ceiling(batch: &mut dyn Batch, ceiling: u64) -> Result<()> {
    batch.put(REVISION_CEILING, &layout::write_record(&ceiling)?)
}
