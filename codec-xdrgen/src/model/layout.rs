//! What Rust needs to know of types that XDR does not say: aliases, boxes and derives.

use super::graph::Graph;
use super::{Base, Form, Kind, Scalar, Type, Usage};
use crate::error::{Fault, Result};

/// Where each chain ends, given the next step of each. In a cycle, that is any part of it.
pub fn roots(targets: &[Option<usize>]) -> Vec<usize> {
    let mut roots = Vec::from_iter(0..targets.len());
    for index in Graph::new(targets.iter().copied()).post_order() {
        roots[index] = targets[index].map_or(index, |target| roots[target]);
    }
    roots
}

pub fn find_roots(types: &mut [Type]) -> Result<()> {
    let targets: Vec<_> = types.iter().map(renamed).collect();
    for (index, root) in roots(&targets).into_iter().enumerate() {
        if targets[root].is_some() {
            return Err(endless(&types[root]));
        }
        types[index].root = root;
    }
    Ok(())
}

/// The type for which `ty` is only another name.
fn renamed(ty: &Type) -> Option<usize> {
    match &ty.kind {
        Kind::Alias(usage @ Usage { form: Form::One, .. }) => usage.target(),
        _ => None,
    }
}

fn endless(ty: &Type) -> Fault {
    Fault::new(
        ty.span,
        format!("`{}` contains itself, so no value of it could end", ty.source_name),
    )
    .help("make one step of the cycle optional (`*`) or a variable-length array (`<>`)")
}

pub fn decide(types: &mut [Type]) -> Result<()> {
    choose_newtypes(types);
    // Optional data is where a person would put the box, so it comes first.
    box_cycles(types, |_, usage| matches!(usage.form, Form::Optional));
    box_cycles(types, |is_arm, _| is_arm);
    if let Some(index) =
        graph(types, |_, usage| is_inline(usage, types)).cyclic().iter().position(|&is| is)
    {
        return Err(endless(&types[index]));
    }
    choose_derives(types);
    Ok(())
}

/// Each type leads to the types of those of its usages that `keep` keeps.
fn graph(types: &[Type], keep: impl Fn(&Type, &Usage) -> bool) -> Graph {
    Graph::new(types.iter().map(|ty| {
        ty.kind.usages().into_iter().filter(|usage| keep(ty, usage)).filter_map(Usage::target)
    }))
}

/// Whether what it holds lies in its owner's own memory.
fn is_inline(usage: &Usage, types: &[Type]) -> bool {
    !usage.is_boxed
        && !matches!(usage.form, Form::Variable(_))
        && !usage.root(types).is_some_and(|root| root.is_node)
}

fn choose_newtypes(types: &mut [Type]) {
    let wrap = |types: &mut [Type], index: usize, is_needed: &dyn Fn(&Usage, &[Type]) -> bool| {
        if let Kind::Alias(usage) = types[index].kind
            && renamed(&types[index]).is_none()
            && is_needed(&usage, types)
        {
            types[index].kind = Kind::Newtype(usage);
        }
    };
    (0..types.len()).for_each(|index| wrap(types, index, &Usage::needs_attributes));
    let cyclic = graph(types, |ty, _| matches!(ty.kind, Kind::Alias(_))).cyclic();
    (0..types.len()).for_each(|index| wrap(types, index, &|_, _| cyclic[index]));
}

/// Boxes each usage on a cycle that `may_box`, which is told whether it is a union's arm.
fn box_cycles(types: &mut [Type], may_box: fn(bool, &Usage) -> bool) {
    let components = graph(types, |_, usage| is_inline(usage, types)).components();
    for index in 0..types.len() {
        let is_arm = matches!(types[index].kind, Kind::Union(_));
        let needs_box = |usage: &&Usage| {
            usage.target().is_some_and(|target| components[target] == components[index])
                && is_inline(usage, types)
                && may_box(is_arm, usage)
        };
        let boxed: Vec<_> = types[index].kind.usages().iter().map(needs_box).collect();
        for (usage, is_boxed) in types[index].kind.usages_mut().into_iter().zip(boxed) {
            usage.is_boxed |= is_boxed;
        }
    }
}

fn choose_derives(types: &mut [Type]) {
    let all = graph(types, |_, _| true);
    let reaches = |test: &dyn Fn(&Usage) -> bool| {
        all.reaches(|index| {
            let kind = &types[index].kind;
            matches!(kind, Kind::Outside(_)) || kind.usages().into_iter().any(test)
        })
    };
    let may_own = reaches(&|usage| !is_inline(usage, types));
    let may_be_nan =
        reaches(&|usage| matches!(usage.base, Base::Scalar(Scalar::F32 | Scalar::F64)));
    for (index, ty) in types.iter_mut().enumerate() {
        (ty.is_copy, ty.is_eq) = (!may_own[index], !may_be_nan[index]);
    }
}
