//! Compares two steps, but for the fields of structs and the variants of enums.

use alloc::format;
use alloc::string::String;

use super::words::kind;
use super::{Break, Comparer, MISREAD, Pair};
use crate::limits::LenBounds;
use crate::schema::int::range_of;
use crate::schema::plan::Plan;
use crate::schema::plan::number::Form;
use crate::schema::plan::op::{Content, Extent, Id, Integer, Letter, List, Op, Run};
use crate::schema::{Int, Order, Protection};

impl<'p> Comparer<'p> {
    pub(super) fn values(&mut self, pair: Pair) {
        let (new, old) = (&self.new.ops[pair.new], &self.old.ops[pair.old]);
        if !(self.leaves(pair, new, old)
            || self.holders(pair, new, old)
            || self.wrappers(pair, new, old))
        {
            self.retyped(pair, new, old);
        }
    }

    pub(super) fn retyped(&mut self, pair: Pair, new: &Op, old: &Op) {
        let effect = match (new, old) {
            (Op::Opaque { .. }, _) | (_, Op::Opaque { .. }) => {
                "nothing shows that old data still reads"
            }
            _ => MISREAD,
        };
        match (kind(new), kind(old)) {
            (new, old) if new == old => {
                self.report(pair, format_args!("it is still {new}, but by another rule"), effect)
            }
            (new, old) => self.report(pair, format_args!("it was {old}, and is {new}"), effect),
        }
    }

    /// Each of these returns whether the steps are of one kind, and it has compared them.
    fn leaves(&mut self, pair: Pair, new: &Op, old: &Op) -> bool {
        match (new, old) {
            (_, Op::Never) | (Op::Unit, Op::Unit) => {}
            (Op::Opaque { what, inner, .. }, Op::Opaque { what: before, inner: old, .. })
                if what == before =>
            {
                inner.zip(*old).inspect(|&(new, old)| self.follow(pair, "", new, old));
                let part = self.break_at(
                    pair,
                    format_args!("it is opaque ({what})"),
                    "a change to it would go unseen",
                );
                self.breaks.push(Break { is_certain: false, ..part });
            }
            (Op::Bool(new), Op::Bool(old)) if new.agrees_with(*old) => {}
            (Op::Int(new), Op::Int(old)) if new.number.agrees_with(old.number) => {
                self.range(pair, new, old)
            }
            (Op::Float { number, allows_nan }, Op::Float { number: old, allows_nan: allowed })
                if number.agrees_with(*old) && number.bits == old.bits =>
            {
                if *allowed && !allows_nan {
                    self.report(
                        pair,
                        "the format no longer allows NaN",
                        "an old NaN would be refused",
                    );
                }
            }
            (Op::Char(new), Op::Char(old)) => {
                return match (new, old) {
                    (Letter::CodePoint(new), Letter::CodePoint(old)) => new.agrees_with(*old),
                    (Letter::Utf8 { align }, Letter::Utf8 { align: old }) => align == old,
                    (Letter::Text(new), Letter::Text(old)) => self.runs(pair, new, old),
                    _ => false,
                };
            }
            (Op::Run(run), Op::List(list)) if are_alike(run, list, self.old) => {
                return self.extents(pair, (&run.extent, run.bounds), (&list.extent, list.bounds));
            }
            (Op::Run(new), Op::Run(old)) => return self.runs(pair, new, old),
            _ => return false,
        }
        true
    }

    fn range(&mut self, pair: Pair, new: &Integer, old: &Integer) {
        let is_beyond_signed =
            |integer: &Integer| !integer.number.is_signed && integer.max == i128::MAX;
        let loses_zero = !new.allows_zero && old.check(0).is_ok();
        if new.min <= old.min
            && old.max <= new.max
            && !loses_zero
            && (is_beyond_signed(new) || !is_beyond_signed(old))
        {
            return;
        }
        let (change, effect): (String, String) = match (new.number.is_signed, old.number.is_signed)
        {
            _ if loses_zero => ("it can no longer be 0".into(), "an old 0 would be refused".into()),
            (false, true) if old.min < 0 => (
                "it has lost its sign".into(),
                "negative old values would turn into large ones, or be refused".into(),
            ),
            (true, false) if new.number.bits <= old.number.bits => (
                "it has gained a sign".into(),
                format!("old values over {} would turn negative, or be refused", new.max),
            ),
            _ => (
                format!(
                    "it was from {} to {}, and is from {} to {}",
                    old.min, old.max, new.min, new.max
                ),
                "old values outside that would be refused".into(),
            ),
        };
        self.report(pair, change, effect);
    }

    fn runs(&mut self, pair: Pair, new: &Run, old: &Run) -> bool {
        let means_the_same = new.content == old.content
            || (new.content, old.content) == (Content::ByteText, Content::Text);
        let is_same_length =
            matches!(old.extent, Extent::Fixed(len) if len % new.align.max(old.align) == 0);
        means_the_same
            && (new.align == old.align || is_same_length)
            && self.extents(pair, (&new.extent, new.bounds), (&old.extent, old.bounds))
    }

    pub(super) fn extents(
        &mut self,
        pair: Pair,
        new: (&Extent, LenBounds),
        old: (&Extent, LenBounds),
    ) -> bool {
        let longest = |(extent, bounds): (&Extent, LenBounds)| match extent {
            Extent::Prefix(number) => number.range().1.min(bounds.max as i128),
            _ => bounds.max as i128,
        };
        let is_same = match (new.0, old.0) {
            (Extent::Prefix(new), Extent::Prefix(old)) => new.agrees_with(*old),
            (Extent::Fixed(new), Extent::Fixed(old)) => new == old,
            (Extent::Told(new), Extent::Told(old)) => new == old,
            (Extent::Until(new), Extent::Until(old)) => new == old,
            (Extent::Fill, Extent::Fill) => true,
            _ => false,
        };
        if is_same && longest(new) < longest(old) {
            self.report(
                pair,
                format_args!("its length is now at most {}", longest(new)),
                "longer old values would be refused",
            );
        }
        if is_same && new.1.min > old.1.min {
            self.report(
                pair,
                format_args!("its length is now at least {}", new.1.min),
                "shorter old values would be refused",
            );
        }
        is_same
    }

    fn holders(&mut self, pair: Pair, new: &'p Op, old: &'p Op) -> bool {
        let (label, new_part, old_part) = match (new, old) {
            (Op::Body(new), Op::Body(old)) => return self.bodies(pair, new, old),
            (Op::Enum(new), Op::Enum(old)) if new.tag.agrees_with(old.tag) => {
                self.choices(pair, new, old, true);
                return true;
            }
            (Op::Untagged { tag, of }, Op::Untagged { tag: old_tag, of: old }) if tag == old_tag => {
                self.choices(pair, self.new.choice(*of), self.old.choice(*old), false);
                return true;
            }
            (Op::Bits { width, of }, Op::Bits { width: old_width, of: old }) if width == old_width => {
                self.bit_fields(pair, *width, *of, *old);
                return true;
            }
            (Op::List(new), Op::List(old)) => return self.lists(pair, new, old),
            (Op::Linked { flag, node, after, is_non_empty }, Op::Linked { flag: old_flag, node: old, after: old_after, is_non_empty: was_non_empty })
                if flag.agrees_with(*old_flag) && (after.is_some(), is_non_empty) == (old_after.is_some(), was_non_empty) =>
            {
                after.zip(*old_after).inspect(|&(new, old)| self.follow(pair, "[]", new, old));
                ("[]", node, old)
            }
            (Op::Option { flag, of }, Op::Option { flag: old_flag, of: old }) if flag.agrees_with(*old_flag) => ("", of, old),
            (Op::When { condition, of }, Op::When { condition: before, of: old }) if condition == before => ("", of, old),
            (Op::UnknownTag(of), Op::UnknownTag(old)) => ("", of, old),
            (Op::Framed { extent, align, of }, Op::Framed { extent: old_extent, align: old_align, of: old })
                if align == old_align && self.extents(pair, (extent, LenBounds::ANY), (old_extent, LenBounds::ANY)) =>
            {
                ("", of, old)
            }
            (Op::Pad { to, of }, Op::Pad { to: old_to, of: old }) if to == old_to => ("", of, old),
            (Op::Magic { bytes, align, of }, Op::Magic { bytes: old_bytes, align: old_align, of: old })
                if (bytes, align) == (old_bytes, old_align) => ("", of, old),
            (Op::Protected { by, of, .. }, Op::Protected { by: before, of: old, .. })
                // A reader takes the redundancy from the record.
                if core::mem::discriminant::<Protection>(by) == core::mem::discriminant(before) => ("", of, old),
            _ => return false,
        };
        self.follow(pair, label, *new_part, *old_part);
        true
    }

    /// A struct of one field has that field's bytes, and one of none has those of `()`.
    fn wrappers(&mut self, pair: Pair, new: &'p Op, old: &'p Op) -> bool {
        let only = |op: &'p Op| if let Op::Body(body) = op { body.only_member() } else { None };
        match (only(new), only(old)) {
            (Some(member), None) => self.follow(pair, &member.label, member.op, pair.old),
            (None, Some(member)) => self.follow(pair, "", pair.new, member.op),
            _ => return is_empty(new) && is_empty(old),
        }
        true
    }

    fn bit_fields(&mut self, pair: Pair, width: u32, new: Id, old: Id) {
        match (self.new.resolve(new), self.old.resolve(old)) {
            (Op::Bool(_), Op::Bool(_)) => {}
            (Op::Int(new), Op::Int(old)) => {
                let (min, max) = range_of(width, old.number.is_signed);
                let old = Integer { min: old.min.max(min), max: old.max.min(max), ..*old };
                let (min, max) = range_of(width, new.number.is_signed);
                self.range(
                    pair,
                    &Integer { min: new.min.max(min), max: new.max.min(max), ..*new },
                    &old,
                );
            }
            (Op::Enum(new), Op::Enum(old)) if new.is_signed == old.is_signed => {
                self.choices(pair, new, old, true)
            }
            (new @ Op::Opaque { .. }, old) if self.leaves(pair, new, old) => {}
            (new, old) => self.retyped(pair, new, old),
        }
    }

    fn lists(&mut self, pair: Pair, new: &List, old: &List) -> bool {
        let entry = match (new.value, old.value, self.peel(self.new, new.of).id) {
            (None, None, _) => (new.of, None),
            (Some(value), Some(_), _) => (new.of, Some(value)),
            // A list of pairs reads a map.
            (None, Some(_), id) if id == new.of && !new.is_unique && new.order == Order::Kept => {
                match &self.new.ops[id] {
                    Op::Body(body) if body.members.len() == 2 && body.is_plain() => {
                        (body.members[0].op, Some(body.members[1].op))
                    }
                    _ => return false,
                }
            }
            _ => return false,
        };
        if new.align != old.align
            || !self.extents(pair, (&new.extent, new.bounds), (&old.extent, old.bounds))
        {
            return false;
        }
        if new.is_unique && !old.is_unique {
            self.report(
                pair,
                "it was a list, and is a set",
                "old data that repeats an element would be refused",
            );
        } else if new.order != Order::Kept && new.order != old.order {
            self.report(
                pair,
                "its keys must now come in another order",
                "old data may be refused as unsorted",
            );
        }
        let is_in_key = pair.is_in_key || new.is_unique || new.order != Order::Kept;
        self.follow(
            Pair { is_in_key, ..pair },
            if old.value.is_some() { "[key]" } else { "[]" },
            entry.0,
            old.of,
        );
        entry.1.zip(old.value).inspect(|&(new, old)| self.follow(pair, "[]", new, old));
        true
    }
}

/// Whether the elements of `list`, which is in `plan`, have the bytes of `run`.
fn are_alike(run: &Run, list: &List, plan: &Plan) -> bool {
    let is_byte = matches!(plan.resolve(list.of), Op::Int(Integer { int: Int::U8, number, .. })
        if matches!(number.form, Form::Fixed { bytes: 1, .. }));
    is_byte && list.value.is_none() && run.content == Content::Bytes && run.align == list.align
}

pub(super) fn is_empty(op: &Op) -> bool {
    match op {
        Op::Body(body) => body.members.is_empty() && body.frame.is_none(),
        op => matches!(op, Op::Unit),
    }
}
