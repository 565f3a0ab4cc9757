//! What a migration or a copy leaves in the store while it runs, and how that is cleared away.
//!
//! Both write what nothing refers to yet, in many commits, and then make it visible in one.

use std::time::{Duration, SystemTime};

use codec::key::KeyRange;
use codec::{Decode, Encode};

use crate::catalog::TableRecord;
use crate::commit::{Committer, Weight};
use crate::engine::{Batch, Direction, Page, Profile, Span, View};
use crate::layout::{self, CLAIMS, COPY, Space, TABLES};
use crate::{Error, ErrorKind, Result};

/// Keeps account of a space that no table has: not yet, or no longer.
#[derive(Encode, Decode)]
pub(crate) struct Claim {
    pub space: Space,
    /// The table whose migration it belongs to.
    pub table: String,
    /// When the migration counts as dead, in milliseconds from 1970. A wrong clock can end it
    /// early or late, and do no other harm.
    pub expiry: u64,
}

fn from_now(time: Duration) -> u64 {
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    now.saturating_add(time).as_millis().try_into().unwrap_or(u64::MAX)
}

impl Claim {
    pub fn live(space: Space, table: &str, profile: &Profile) -> Self {
        Self { space, table: table.to_owned(), expiry: from_now(profile.lease) }
    }

    pub fn dead(space: Space, table: &str) -> Self {
        Self { space, table: table.to_owned(), expiry: 0 }
    }

    fn is_live(&self) -> bool {
        self.expiry > from_now(Duration::ZERO)
    }

    pub fn save(&self, batch: &mut dyn Batch) -> Result<()> {
        batch.put(&self.space.claim_key(), &layout::write_record(self)?)
    }

    fn load(batch: &mut dyn Batch, space: Space) -> Result<Option<Self>> {
        batch.get(&space.claim_key())?.map(|it| layout::read_record(&it.bytes, "claim")).transpose()
    }

    pub fn all(view: &dyn View) -> Result<Vec<Self>> {
        let mut claims = Vec::new();
        view.for_each(Span::under(CLAIMS, KeyRange::all()), |_, entry| {
            layout::read_record(entry.bytes, "claim").map(|claim| claims.push(claim))
        })?;
        Ok(claims)
    }
}

/// Fails while the table is being migrated. A migration that has died is ended instead.
#[inline]
pub(crate) fn admit_write(
    batch: &mut dyn Batch,
    name: &str,
    table: &mut TableRecord,
) -> Result<()> {
    let Some(space) = table.migration.take() else { return Ok(()) };
    if Claim::load(batch, space)?.is_some_and(|claim| claim.is_live()) {
        return Err(Error::new(ErrorKind::Busy, "the table is being migrated").in_table(name));
    }
    table.save(batch, name)
}

/// Clears away what was left by those who died. A file has just been opened, so there all have.
pub(crate) fn recover(committer: &Committer) -> Result<()> {
    let is_alone = !committer.profile.is_shared;
    let copy = if is_alone { Arrival::read(&*committer.view()?)? } else { None };
    if let Some(copy) = copy {
        copy.abandon(committer)?;
    }
    sweep(committer, |_| is_alone)
}

/// Empties the spaces whose claims have expired, or that `is_dead` picks.
pub(crate) fn sweep(committer: &Committer, is_dead: impl Fn(Space) -> bool) -> Result<()> {
    let is_due = |claim: &Claim| !claim.is_live() || is_dead(claim.space);
    let claims = Claim::all(&*committer.view()?)?;
    for Claim { space, table: name, .. } in claims.into_iter().filter(is_due) {
        let end_migration = |batch: &mut dyn Batch, _| {
            if !Claim::load(batch, space)?.is_some_and(|claim| is_due(&claim)) {
                return Ok(false);
            }
            if let Some(mut table) = TableRecord::load(batch, &name)?
                && table.migration.take_if(|staged| *staged == space).is_some()
            {
                table.save(batch, &name)?;
            }
            Claim::dead(space, &name).save(batch).map(|()| true)
        };
        if committer.write(Weight::Urgent, end_migration)?.0 {
            purge(committer, space.span(), |_| Ok(()))?;
            committer.write(Weight::Urgent, |batch, _| batch.remove(&space.claim_key()))?;
        }
    }
    Ok(())
}

/// Removes all of `span` in bounded memory. `check` runs first in each write.
fn purge(
    committer: &Committer,
    mut span: Span,
    check: impl Fn(&mut dyn Batch) -> Result<()>,
) -> Result<()> {
    let mut page = Page::with_room(committer.profile.bulk);
    page.skip_values();
    while !span.is_empty() {
        let mut part = span.clone();
        if committer.profile.is_shared {
            // A server needs to be told only the two ends.
            span = Span::default();
        } else {
            committer.view()?.turn(&mut page, &mut span, Direction::Forward)?;
            let Some(last) = page.last_key() else { break };
            part.end = [last, &[0]].concat();
        }
        committer.write(Weight::Urgent, |batch, _| {
            check(batch)?;
            batch.remove_all(&part)
        })?;
    }
    Ok(())
}

/// A copy into this store that has not ended. While one is stored, the store shows no table.
///
/// It holds a space that was taken for it alone, so that a copy can tell when another took over.
#[derive(Clone, Copy, PartialEq, Encode, Decode)]
pub(crate) struct Arrival(pub Space);

impl Arrival {
    pub fn read(view: &dyn View) -> Result<Option<Self>> {
        view.read(COPY, |entry| layout::read_record(entry.bytes, "record of a copy"))
    }

    pub fn check_none(view: &dyn View) -> Result<()> {
        Self::read(view)?.map_or(Ok(()), |_| Err(Self::unfinished()))
    }

    pub fn unfinished() -> Error {
        let message = "a copy into this store is under way, or was cut off and must be run again";
        Error::new(ErrorKind::Busy, message)
    }

    pub fn save(self, batch: &mut dyn Batch) -> Result<()> {
        batch.put(COPY, &layout::write_record(&self)?)
    }

    pub fn check(self, batch: &mut dyn Batch) -> Result<()> {
        if batch.get(COPY)?.map(|entry| entry.bytes) != Some(layout::write_record(&self)?) {
            return Err(Error::new(ErrorKind::Busy, "another copy into the store took over"));
        }
        Ok(())
    }

    /// Removes all tables and spaces.
    pub fn clear(self, committer: &Committer) -> Result<()> {
        let catalog = Span { start: TABLES.to_vec(), end: COPY.to_vec() };
        [catalog, Space::all()]
            .into_iter()
            .try_for_each(|it| purge(committer, it, |it| self.check(it)))
    }

    /// Shows whatever the store holds.
    pub fn end(self, committer: &Committer) -> Result<()> {
        let end = |batch: &mut dyn Batch, _| self.check(batch).and_then(|()| batch.remove(COPY));
        committer.write(Weight::Urgent, end).map(drop)
    }

    pub fn abandon(self, committer: &Committer) -> Result<()> {
        self.clear(committer).and_then(|()| self.end(committer))
    }
}
