//! Compares the fields of structs, and the variants of enums.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::vec::Vec;

use super::values::is_empty;
use super::{Comparer, MISREAD, Pair, REFUSED};
use crate::limits::LenBounds;
use crate::schema::plan::Plan;
use crate::schema::plan::op::{Body, Case, Choice, Content, Extent, Member, Op, Style};

/// The fields of a body that have bytes of their own, and the place of each name among them.
struct Lineup<'p> {
    members: Vec<&'p Member>,
    places: BTreeMap<&'p str, usize>,
}

impl<'p> Comparer<'p> {
    /// Returns false if one struct may be a wrapper around the other.
    pub(super) fn bodies(&mut self, pair: Pair, new: &'p Body, old: &'p Body) -> bool {
        // Expressions name fields by their place, so then every field counts.
        let keeps_all = new.is_tied || old.is_tied;
        let (ours, theirs) =
            (self.line_up(self.new, new, keeps_all), self.line_up(self.old, old, keeps_all));
        if ours.members.len() != theirs.members.len()
            && (self.wraps(self.new, new, old, &theirs) || self.wraps(self.old, old, new, &ours))
        {
            return false;
        }
        if !self.frames(pair, new, old) {
            return true;
        }
        let has_bits = old.members.iter().any(|member| member.bits.is_some());
        if has_bits && (new.is_lsb_first, new.align) != (old.is_lsb_first, old.align) {
            self.report(pair, "its bit fields have another order or padding", MISREAD);
        }
        for place in 0..ours.members.len().max(theirs.members.len()) {
            match (ours.members.get(place), theirs.members.get(place)) {
                (Some(new), Some(old)) => self.members(pair, place, (new, &ours), (old, &theirs)),
                (Some(member), None) => self.added(pair, place, member, &theirs),
                (None, Some(member)) if !ours.places.contains_key(&*member.name) => {
                    self.removed(pair, member, new);
                }
                (None, _) => {}
            }
        }
        true
    }

    fn line_up(&mut self, plan: &'p Plan, body: &'p Body, keeps_all: bool) -> Lineup<'p> {
        let mut has_bytes = |member: &&Member| {
            let op = &plan.ops[self.peel(plan, member.op).id];
            !keeps_unknown(op) && (keeps_all || !is_empty(op))
        };
        let members: Vec<_> = body.members.iter().filter(&mut has_bytes).collect();
        let named = members.iter().zip(0..).filter(|_| body.style == Style::Object);
        Lineup { places: named.map(|(member, place)| (&*member.name, place)).collect(), members }
    }

    /// Whether `body` is one new field around a struct, which may then be `other`.
    fn wraps(&mut self, plan: &'p Plan, body: &Body, other: &Body, lineup: &Lineup<'_>) -> bool {
        other.only_member().is_none()
            && body.only_member().is_some_and(|member| {
                !lineup.places.contains_key(&*member.name)
                    && matches!(plan.ops[self.peel(plan, member.op).id], Op::Body(_))
            })
    }

    /// Whether both are extensible in the same way, or neither is.
    fn frames(&mut self, pair: Pair, new: &Body, old: &Body) -> bool {
        let (change, effect) = match (new.frame.map(Extent::Prefix), old.frame.map(Extent::Prefix))
        {
            (None, None) => return true,
            (Some(ours), Some(theirs)) => {
                if new.align == old.align
                    && self.extents(pair, (&ours, LenBounds::ANY), (&theirs, LenBounds::ANY))
                {
                    return true;
                }
                ("the length in front of it has another form", MISREAD)
            }
            (Some(_), None) => {
                ("it has become `extensible`", "its first bytes would be taken for a length")
            }
            (None, Some(_)) => {
                ("it is no longer `extensible`", "its length would be taken for its first field")
            }
        };
        self.report(pair, change, effect);
        false
    }

    fn members(
        &mut self,
        pair: Pair,
        place: usize,
        (new, ours): (&'p Member, &Lineup<'_>),
        (old, theirs): (&'p Member, &Lineup<'_>),
    ) {
        let was_at = theirs.places.get(&*new.name).filter(|&&other| other != place);
        let is_at = ours.places.get(&*old.name).filter(|&&other| other != place);
        let effect = format!("it would get the value of `{}`", old.name);
        if let Some(was_at) = was_at {
            if !ours.places.contains_key(&*old.name) {
                let effect = format_args!("its bytes would be read as `{}`", new.name);
                self.report_in(pair, &old.label, "it was removed", effect);
            }
            let change = format_args!("it moved from place {} to place {}", was_at + 1, place + 1);
            return self.report_in(pair, &new.label, change, effect);
        }
        if is_at.is_some() {
            return self.report_in(
                pair,
                &new.label,
                format_args!("it is new, and stands where `{}` stood", old.name),
                effect,
            );
        }
        if old.has_default && !new.has_default {
            self.report_in(
                pair,
                &new.label,
                "it no longer has a `default`",
                "older data, which ends before it, would be refused",
            );
        }
        if new.assert.is_some() && new.assert != old.assert {
            self.report_in(pair, &new.label, "it has a new `assert`", REFUSED);
        }
        if !new.len_in.is_empty() && new.len_in != old.len_in {
            self.report_in(pair, &new.label, "another field must now hold its length", REFUSED);
        }
        self.follow(pair, &new.label, new.op, old.op);
    }

    fn added(&mut self, pair: Pair, place: usize, member: &'p Member, theirs: &Lineup<'_>) {
        match theirs.places.get(&*member.name) {
            Some(was_at) => {
                let change =
                    format_args!("it moved from place {} to place {}", was_at + 1, place + 1);
                self.report_in(pair, &member.label, change, "old data would end before it");
            }
            None if member.has_default => {}
            None => {
                let effect = "it would take the bytes that follow the old value, or be cut short";
                self.report_in(
                    pair,
                    &member.label,
                    "it is new, and old data does not have it",
                    effect,
                );
            }
        }
    }

    fn removed(&mut self, pair: Pair, member: &'p Member, new: &Body) {
        let is_kept = new.members.last().is_some_and(|last| keeps_unknown(&self.new.ops[last.op]));
        match new.frame {
            None => self.report_in(
                pair,
                &member.label,
                "it was removed",
                "its bytes would be left over, or read as what follows",
            ),
            Some(_) if pair.is_in_key && !is_kept => {
                self.report_in(
                    pair,
                    &member.label,
                    "it was removed from a key",
                    "old keys that differ only there would clash",
                );
            }
            Some(_) => {}
        }
    }

    /// Unless it `has_own_tag`, another field holds that.
    pub(super) fn choices(
        &mut self,
        pair: Pair,
        new: &'p Choice,
        old: &'p Choice,
        has_own_tag: bool,
    ) {
        self.work += new.cases.len() + old.cases.len();
        let shown = |choice: &Choice, wire| choice.to_number(wire, choice.is_signed);
        for (case, wire) in old.cases.iter().filter_map(|case| Some((case, case.tag?))) {
            let (heir, moved) =
                (new.listed(wire), new.named(&case.name).filter(|same| same.tag != case.tag));
            let effect = match heir.or(new.catch_all()) {
                Some(heir) => format!("old values of it would turn into `{}`", heir.name),
                None => "old values of it would be refused".into(),
            };
            match (heir, moved.and_then(|same| same.tag)) {
                (_, Some(now)) => {
                    let change = format_args!(
                        "its tag was {}, and is {}",
                        shown(old, wire),
                        shown(new, now)
                    );
                    self.report_in(pair, &case.label, change, effect);
                }
                (Some(heir), _) if heir.name == case.name || old.named(&heir.name).is_none() => {
                    self.follow(pair, "", heir.body, case.body);
                }
                (None, _) if self.is_kept_whole(pair, new, case, wire, has_own_tag) => {}
                _ => self.report_in(pair, &case.label, "it was removed", effect),
            }
        }
        let Some(other) = old.catch_all() else { return };
        match new.catch_all() {
            Some(heir) if new.tag.range().1 >= old.tag.range().1 => {
                self.follow(pair, "", heir.body, other.body)
            }
            _ => self.report_in(
                pair,
                &other.label,
                "it no longer takes every unknown tag",
                "old data that has one would be refused",
            ),
        }
        // Bytes that a catch-all only passes on were written by a version that knew their tag.
        let has_own_fields = self.old.body(other.body).members.iter().any(|member| {
            !matches!(&self.old.ops[member.op], Op::UnknownTag(_))
                && !keeps_unknown(&self.old.ops[member.op])
                && !fills(&self.old.ops[member.op])
        });
        for case in
            new.cases.iter().filter(|case| case.tag.is_some_and(|wire| old.listed(wire).is_none()))
        {
            if has_own_fields
                || (!case.is_bare && self.old.body(other.body).frame.is_none() && has_own_tag)
            {
                let effect = format_args!(
                    "old values of `{}` with that tag would be read as it",
                    other.name
                );
                self.report_in(
                    pair,
                    &case.label,
                    "it is new, and has a tag that the catch-all had",
                    effect,
                );
            }
        }
    }

    /// Whether the catch-all of `new` keeps the tag and all the bytes of the `old` variant.
    fn is_kept_whole(
        &mut self,
        pair: Pair,
        new: &Choice,
        old: &Case,
        wire: i128,
        has_own_tag: bool,
    ) -> bool {
        let Some(other) = new.catch_all().map(|other| self.new.body(other.body)) else {
            return false;
        };
        let (old, mut keeps_tag, mut keeps_bytes) = (self.old.body(old.body), !has_own_tag, false);
        for member in &other.members {
            match &self.new.ops[member.op] {
                Op::UnknownTag(of) => {
                    keeps_tag = matches!(self.new.resolve(*of), Op::Int(integer)
                        if integer.check(new.to_number(wire, integer.number.is_signed)).is_ok());
                }
                op if keeps_unknown(op) => keeps_bytes = true,
                _ => return false,
            }
        }
        new.tag.range().1 >= wire
            && keeps_tag
            && (keeps_bytes || (old.members.is_empty() && old.frame.is_none()))
            && other.frame.is_some() == old.frame.is_some()
            && self.frames(pair, other, old)
    }
}

fn keeps_unknown(op: &Op) -> bool {
    matches!(op, Op::Run(run) if run.content == Content::Unknown)
}

fn fills(op: &Op) -> bool {
    matches!(op, Op::Run(run) if matches!(run.extent, Extent::Fill))
}
