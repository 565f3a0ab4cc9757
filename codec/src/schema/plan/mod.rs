//! A schema, checked and with its formats applied: what decoding, encoding and comparing follow.

mod fields;
mod link;
mod lower;
pub(super) mod number;
pub(super) mod op;
pub(super) mod term;
mod types;

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::Type;
pub(super) use link::build;
use op::{Body, Choice, Id, Op};

pub(super) struct Plan {
    /// The named types come first, in the order of their names.
    pub ops: Vec<Op>,
    pub named: BTreeMap<String, Id>,
    pub root: Option<Id>,
}

impl Plan {
    /// The step for `root`, and the name that its paths start with.
    pub fn entry<'t>(&self, root: Option<&'t Type>) -> Option<(Id, &'t str)> {
        match root? {
            Type::Named(name) => Some((*self.named.get(name)?, name)),
            _ => Some((self.root?, "")),
        }
    }

    /// The step at `id`, or the one that it names.
    #[inline]
    pub fn resolve(&self, id: Id) -> &Op {
        match &self.ops[id] {
            Op::Named { of, .. } => &self.ops[*of],
            op => op,
        }
    }

    /// The same, with the levels of `max_depth` that it takes to get there.
    #[inline]
    pub fn enter(&self, id: Id) -> (&Op, usize) {
        match &self.ops[id] {
            Op::Named { of, is_recursive } => (&self.ops[*of], (*is_recursive).into()),
            op => (op, 0),
        }
    }

    /// The fields of a variant.
    #[inline]
    pub fn body(&self, id: Id) -> &Body {
        match &self.ops[id] {
            Op::Body(body) => body,
            _ => unreachable!("a variant has a body"),
        }
    }

    /// The enum at `id`, for a step that has been checked to hold one.
    pub fn choice(&self, id: Id) -> &Choice {
        match self.resolve(id) {
            Op::Enum(choice) => choice,
            _ => unreachable!("the plan has been checked"),
        }
    }

    /// The step inside the layers at `id` that leave its JSON as it is. It follows no name.
    pub fn core(&self, mut id: Id) -> &Op {
        while let Some(inner) = self.ops[id].layered() {
            id = inner;
        }
        &self.ops[id]
    }
}
