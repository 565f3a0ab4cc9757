//! Lowers each named type, then settles what depends on others: circles, aliases and keys.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Range;

use super::Plan;
use super::lower::{Lowered, Lowerer, Stop, check_rules, check_text, invalid};
use super::op::{Content, Extent, Id, Op, Style};
use crate::schema::file::Model;
use crate::schema::graph::walk;
use crate::{Error, ErrorKind, Result};

pub(in crate::schema) fn build(model: &Model) -> Result<Plan> {
    for (name, rules) in &model.formats {
        within(name, check_text(name).and_then(|()| check_rules(rules)))?;
    }
    let Some(rules) = model.formats.get(&model.format) else {
        return within("format", invalid(format_args!("no format is named {:?}", model.format)));
    };
    let named: BTreeMap<String, Id> = model.types.keys().cloned().zip(0..).collect();
    let plan = Plan { ops: named.iter().map(|_| Op::Never).collect(), named, root: None };
    let (formats, scope) = (&model.formats, BTreeMap::new());
    let mut lowerer = Lowerer { plan, formats, rules, scope, is_tied: false, depth: 0 };

    // The steps that each named type has besides its first.
    let mut parts = Vec::new();
    for (id, (name, ty)) in model.types.iter().enumerate() {
        let first = lowerer.plan.ops.len();
        lowerer.plan.ops[id] = within(name, check_text(name).and_then(|()| lowerer.lower_op(ty)))?;
        parts.push(first..lowerer.plan.ops.len());
    }
    let root = model.root.as_ref().map(|root| within("root", lowerer.lower(root))).transpose()?;
    let mut plan = Plan { root, ..lowerer.plan };

    let names: Vec<_> = model.types.keys().collect();
    let certain = walk(&references(&plan, is_always_there), 0..names.len());
    if let Some(&(_, id)) = certain.back_edges.first() {
        return within(names[id], invalid("it always holds itself, so no value of it has an end"));
    }
    mark_recursion(&mut plan, &parts);
    skip_aliases(&mut plan, &certain.finished);
    for id in 0..plan.ops.len() {
        let owner =
            if id < names.len() { id } else { parts.partition_point(|part| part.end <= id) };
        within(names.get(owner).map_or("root", |name| name), finish(&mut plan, id))?;
    }
    Ok(plan)
}

fn within<T>(name: &str, lowered: Lowered<T>) -> Result<T> {
    lowered.map_err(|(Stop::Invalid(message) | Stop::Opaque(message))| {
        let name: String = name.escape_debug().take(100).collect();
        Error::formatted(
            ErrorKind::InvalidValue,
            format!("the schema of `{name}` is not sound: {message}"),
        )
    })
}

/// Whether every value of `op` has its parts.
fn is_always_there(op: &Op) -> bool {
    match op {
        Op::List(list) => matches!(list.extent, Extent::Fixed(1..)),
        Op::Linked { is_non_empty, .. } => *is_non_empty,
        Op::Body(body) => body.frame.is_none(),
        Op::Option { .. } | Op::When { .. } | Op::Enum(_) => false,
        _ => true,
    }
}

/// For each named type, those that it reaches through steps that `passes`.
fn references(plan: &Plan, passes: fn(&Op) -> bool) -> Vec<Vec<Id>> {
    let of_type = |id| {
        let (mut found, mut open) = (Vec::new(), vec![id]);
        while let Some(id) = open.pop() {
            match &plan.ops[id] {
                Op::Named { of, .. } => found.push(*of),
                op if passes(op) => open.extend(op.parts()),
                _ => {}
            }
        }
        found
    };
    (0..plan.named.len()).map(of_type).collect()
}

/// Has each circle take a level of `max_depth`, unless a list in it does.
fn mark_recursion(plan: &mut Plan, parts: &[Range<Id>]) {
    let takes_no_level = |op: &Op| match op {
        Op::List(list) => matches!(list.extent, Extent::Fixed(_)),
        op => !matches!(op, Op::Linked { .. }),
    };
    let circles = walk(&references(plan, takes_no_level), 0..parts.len());
    let back_edges = BTreeSet::from_iter(circles.back_edges);
    for (owner, part) in parts.iter().enumerate() {
        for id in part.clone().chain([owner]) {
            if let Op::Named { of, is_recursive } = &mut plan.ops[id] {
                *is_recursive = back_edges.contains(&(owner, *of));
            }
        }
    }
}

/// Points every name straight at its step. `order` has each alias after the type that it names.
fn skip_aliases(plan: &mut Plan, order: &[Id]) {
    for id in order.iter().copied().chain(order.len()..plan.ops.len()) {
        if let Op::Named { of, is_recursive } = plan.ops[id]
            && let Op::Named { of, is_recursive: is_inner_recursive } = plan.ops[of]
        {
            plan.ops[id] = Op::Named { of, is_recursive: is_recursive || is_inner_recursive };
        }
    }
}

/// Checks or completes the step at `id`, now that all names can be followed.
fn finish(plan: &mut Plan, id: Id) -> Lowered<()> {
    match &plan.ops[id] {
        Op::Untagged { of, .. } => match plan.resolve(*of) {
            Op::Enum(_) => {}
            Op::Opaque { what, .. } => {
                plan.ops[id] = Op::Opaque { what: what.clone(), is_framed: false, inner: None }
            }
            _ => return invalid("only an enum has a tag to leave out"),
        },
        Op::Bits { of, .. } => match plan.resolve(*of) {
            Op::Int(_) | Op::Bool(_) | Op::Enum(_) | Op::Opaque { .. } => {}
            _ => return invalid("only an integer, a `bool` or an enum can be in bits"),
        },
        Op::List(list) if list.value.is_some() => {
            let has_text_keys = is_text_key(plan, list.of);
            if let Op::List(list) = &mut plan.ops[id] {
                list.is_object = has_text_keys;
            }
        }
        _ => {}
    }
    Ok(())
}

/// Whether the JSON of every value at `id` is a string, a number or a `bool`.
fn is_text_key(plan: &Plan, mut id: Id) -> bool {
    const MOST_WRAPPERS: usize = 16;
    for _ in 0..MOST_WRAPPERS {
        id = match plan.core(id) {
            Op::Named { of, .. } => *of,
            Op::Body(body) if body.style == Style::Newtype && body.frame.is_none() => {
                body.members[0].op
            }
            Op::Bool(_) | Op::Int(_) | Op::Char(_) => return true,
            Op::Run(run) => return run.content != Content::ByteText,
            Op::Enum(choice) => return choice.is_bare,
            _ => return false,
        };
    }
    false
}
