//! Whether one plan reads all that another writes, with the same meaning.
//!
//! Each pair of steps is compared once, from a queue, so recursive types end and take no stack.

mod fields;
mod values;
mod words;

use alloc::collections::{BTreeSet, VecDeque};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use super::plan::Plan;
use super::plan::op::{Id, Op, Style};
use super::{Break, Breaks, Type};

/// Two schemas can be made to have a pair for every two steps. Real ones have about one for each.
const MOST_WORK: usize = 1 << 22;
const MOST_BREAKS: usize = 1000;
const MOST_STEPS_SHOWN: usize = 32;

const REFUSED: &str = "old data may be refused";
const MISREAD: &str = "old bytes would be read as other values, or refused";

/// A step of the reader, and the writer's step for the same bytes.
#[derive(Clone, Copy)]
struct Pair {
    new: Id,
    old: Id,
    /// The last step of its path.
    place: usize,
    /// Whether it lies in a key, which must not lose what tells it from others.
    is_in_key: bool,
}

struct Comparer<'p> {
    new: &'p Plan,
    old: &'p Plan,
    queue: VecDeque<Pair>,
    seen: BTreeSet<(Id, Id, bool)>,
    /// Each step of a path, with the one before it.
    places: Vec<(Option<usize>, &'p str)>,
    breaks: Vec<Break>,
    work: usize,
}

/// A step without the layers that only restrict it or give it another name.
struct Peeled<'p> {
    id: Id,
    max_bytes: usize,
    checks: Vec<&'p str>,
}

pub(super) fn compare<'p>(
    (new, new_root): (&'p Plan, Option<&'p Type>),
    (old, old_root): (&'p Plan, Option<&'p Type>),
) -> Result<(), Breaks> {
    let (queue, seen, places, breaks) = Default::default();
    let mut comparer = Comparer { new, old, queue, seen, places, breaks, work: 0 };
    let roots = match (new.entry(new_root), old.entry(old_root)) {
        (Some((new, name)), Some((old, _))) => Vec::from([(name, Some(new), Some(old))]),
        (Some((new, name)), None) => Vec::from([(name, Some(new), old.named.get(name).copied())]),
        (None, Some((old, name))) => Vec::from([(name, new.named.get(name).copied(), Some(old))]),
        (None, None) => old
            .named
            .iter()
            .map(|(name, &id)| (&**name, new.named.get(name).copied(), Some(id)))
            .collect(),
    };
    for (name, new, old) in roots {
        let place = comparer.places.len();
        comparer.places.push((None, name));
        let pair = Pair { new: new.unwrap_or(0), old: old.unwrap_or(0), place, is_in_key: false };
        match (new, old) {
            (Some(_), Some(_)) => comparer.queue.push_back(pair),
            _ => comparer.report(
                pair,
                "only one schema has a type of this name",
                "there is nothing to compare it with",
            ),
        }
    }
    comparer.run();
    if comparer.breaks.is_empty() { Ok(()) } else { Err(Breaks(comparer.breaks)) }
}

impl<'p> Comparer<'p> {
    fn run(&mut self) {
        while let Some(pair) = self.queue.pop_front() {
            if self.work > MOST_WORK || self.breaks.len() >= MOST_BREAKS {
                return self.breaks.push(self.break_at(
                    pair,
                    "there is too much left to compare",
                    "more may break",
                ));
            }
            let (new, old) = (self.peel(self.new, pair.new), self.peel(self.old, pair.old));
            self.restrictions(pair, &new, &old);
            if self.seen.insert((new.id, old.id, pair.is_in_key)) {
                self.values(Pair { new: new.id, old: old.id, ..pair });
            }
        }
    }

    fn peel(&mut self, plan: &'p Plan, id: Id) -> Peeled<'p> {
        let mut peeled = Peeled { id, max_bytes: usize::MAX, checks: Vec::new() };
        while self.work <= MOST_WORK {
            self.work += 1;
            peeled.id = match &plan.ops[peeled.id] {
                Op::Named { of, .. } => *of,
                Op::MaxBytes { max, of } => {
                    peeled.max_bytes = peeled.max_bytes.min(*max);
                    *of
                }
                Op::Checked { by, of } => {
                    peeled.checks.push(by);
                    *of
                }
                Op::Body(body) if body.style == Style::Newtype && body.only_member().is_some() => {
                    body.members[0].op
                }
                _ => break,
            };
        }
        peeled
    }

    fn restrictions(&mut self, pair: Pair, new: &Peeled<'_>, old: &Peeled<'_>) {
        if new.max_bytes < old.max_bytes {
            let change = format!("its `max_bytes` is now {}", new.max_bytes);
            self.report(pair, change, "longer old values would be refused");
        }
        let before = BTreeSet::from_iter(&old.checks);
        for check in new.checks.iter().filter(|check| !before.contains(check)) {
            self.report(pair, format_args!("it is now checked by {check}"), REFUSED);
        }
    }

    /// The pair of `new` and `old`, which lie at `label` inside `outer`.
    fn inside(&mut self, outer: Pair, label: &'p str, new: Id, old: Id) -> Pair {
        self.work += 1;
        if !label.is_empty() {
            self.places.push((Some(outer.place), label));
        }
        Pair {
            new,
            old,
            place: if label.is_empty() { outer.place } else { self.places.len() - 1 },
            ..outer
        }
    }

    fn follow(&mut self, outer: Pair, label: &'p str, new: Id, old: Id) {
        let pair = self.inside(outer, label, new, old);
        self.queue.push_back(pair);
    }

    fn break_at(&self, pair: Pair, change: impl Display, effect: impl Display) -> Break {
        let outward = core::iter::successors(Some(pair.place), |&place| self.places[place].0);
        let mut steps: Vec<_> =
            outward.map(|place| self.places[place].1).take(MOST_STEPS_SHOWN + 1).collect();
        if let Some(first) = steps.get_mut(MOST_STEPS_SHOWN) {
            *first = "[..]";
        }
        let path = String::from_iter(steps.into_iter().rev());
        let path = match path.trim_start_matches(['.', ':']) {
            "" => "the value",
            path => path,
        };
        Break {
            path: path.into(),
            change: change.to_string(),
            effect: effect.to_string(),
            is_certain: true,
        }
    }

    fn report(&mut self, pair: Pair, change: impl Display, effect: impl Display) {
        if self.breaks.len() < MOST_BREAKS {
            self.breaks.push(self.break_at(pair, change, effect));
        } else {
            self.queue.push_back(pair);
        }
    }

    /// Reports a break at `label` inside `outer`.
    fn report_in(
        &mut self,
        outer: Pair,
        label: &'p str,
        change: impl Display,
        effect: impl Display,
    ) {
        let pair = self.inside(outer, label, outer.new, outer.old);
        self.report(pair, change, effect);
    }
}
