//! `len_of`: a field is written as a later one's length, whatever its JSON holds.
//!
//! That length is known only once the later field has been written. If the JSON had another, the
//! struct is written again. Corrections are kept, so nesting adds one pass for each level.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::Encoder;
use crate::Result;
use crate::schema::plan::op::{Body, Choice, Extent, Id, Member};

#[derive(Default)]
pub(super) struct Lengths {
    /// The right value for a field, by where its struct's JSON starts and by its place.
    corrections: BTreeMap<(usize, usize), usize>,
    /// Where the JSON of the innermost struct with ties starts, and whether it needs another pass.
    body: (usize, bool),
    /// The step whose length is awaited, and the fields that hold it.
    awaited: Option<(Id, Vec<usize>)>,
    /// What the next integer is, in place of its JSON.
    pub forced: Option<usize>,
}

impl Encoder<'_, '_> {
    pub(super) fn tied_body(&mut self, body: &Body, choice: Option<&Choice>) -> Result<()> {
        let (json, len) = (self.json, self.bytes.len());
        let outer = core::mem::replace(&mut self.lengths.body, (json.position, false));
        for _ in 0..2 {
            (self.json, self.lengths.body.1) = (json, false);
            self.bytes.truncate(len);
            let fields = self.trail.open_fields();
            self.fields(body, choice)?;
            self.trail.close_fields(fields);
            if !self.lengths.body.1 {
                break;
            }
        }
        self.lengths.body = outer;
        Ok(())
    }

    /// Runs `write` for `member` of a struct with ties, and checks them.
    pub(super) fn tied_member(
        &mut self,
        member: &Member,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let place = (self.lengths.body.0, self.trail.fields_mut().len());
        self.lengths.forced = self.lengths.corrections.get(&place).copied();
        let awaited = member.measured.map(|id| (id, member.len_in.clone()));
        let outer = core::mem::replace(&mut self.lengths.awaited, awaited);
        write(self)?;
        self.correct();
        self.lengths.awaited = outer;
        self.trail.settle(member)
    }

    /// Notes that the content of `extent` has been written, before an expression is asked about it.
    #[inline]
    pub(super) fn measured(&mut self, extent: &Extent) {
        let awaited = self.lengths.awaited.as_ref().and_then(|(id, _)| self.plan.ops[*id].extent());
        if awaited.is_some_and(|awaited| core::ptr::eq(awaited, extent)) {
            self.correct();
        }
    }

    fn correct(&mut self) {
        let (Lengths { corrections, body, awaited, .. }, length) =
            (&mut self.lengths, self.trail.length);
        for holder in awaited.take().into_iter().flat_map(|(_, holders)| holders) {
            let stated = &mut self.trail.fields_mut()[holder];
            // A length that changes again has no right value, and its check will fail.
            if *stated != length as i128 && corrections.insert((body.0, holder), length).is_none() {
                (*stated, body.1) = (length as i128, true);
            }
        }
    }
}
