//! Finds linked lists, and takes the link out of their nodes so that a `Vec` can hold them.

use super::{Base, Field, Form, Kind, Module, Scalar, Type, Usage};

pub fn find(module: &mut Module) {
    let types = &module.types;
    let links = (0..types.len()).filter_map(|index| Some((index, link(index, types)?)));
    for (index, position) in links.collect::<Vec<_>>() {
        unlink(module, index, position);
    }
    // A union that is only a way to write a pointer to a node becomes that pointer.
    for index in 0..module.types.len() {
        if let Some(node) = optional_arm(&module.types[index], &module.types)
            && node.root(&module.types).is_some_and(|root| root.is_node)
        {
            module.types[index].kind = Kind::Alias(Usage { form: Form::Optional, ..node });
        }
    }
}

/// The position of the field by which a struct leads to the next of its kind.
fn link(index: usize, types: &[Type]) -> Option<usize> {
    let Kind::Struct(fields) = &types[index].kind else {
        return None;
    };
    let links = (0..fields.len()).filter(|&at| pointee(&fields[at].usage, types) == Some(index));
    match links.collect::<Vec<_>>()[..] {
        [only] => Some(only),
        // With several it is a tree. Only the names tell whether one of them runs along a level.
        ref several => several.iter().rev().copied().find(|&at| {
            let name = fields[at].name.to_ascii_lowercase();
            name.contains("next") || name.contains("sibling")
        }),
    }
}

/// The type that `usage` holds none or one of.
fn pointee(usage: &Usage, types: &[Type]) -> Option<usize> {
    let inner = match (usage.form, usage.root(types)?) {
        _ if usage.is_optional() => *usage,
        (Form::One, Type { kind: Kind::Alias(inner), .. }) if inner.is_optional() => *inner,
        (Form::One, root) => optional_arm(root, types)?,
        _ => return None,
    };
    Some(types[inner.target()?].root)
}

/// The `T` of `union switch (bool b) { case TRUE: T x; case FALSE: void; }`.
fn optional_arm(ty: &Type, types: &[Type]) -> Option<Usage> {
    let Kind::Union(union) = &ty.kind else {
        return None;
    };
    let arm = |value| {
        let labelled =
            union.variants.iter().find(|arm| arm.tag.is_some_and(|tag| tag.value == value));
        labelled.or(union.variants.iter().find(|arm| arm.tag.is_none()))
    };
    let is_pointer =
        union.discriminant.scalar(types) == Some(Scalar::Bool) && arm(0)?.payload.is_none();
    arm(1).filter(|_| is_pointer)?.payload.filter(|usage| matches!(usage.form, Form::One))
}

fn unlink(module: &mut Module, index: usize, position: usize) {
    let node = &mut module.types[index];
    let Kind::Struct(fields) = &mut node.kind else {
        return;
    };
    let after = fields.split_off(position + 1);
    fields.pop();
    node.is_node = true;
    if after.is_empty() {
        return;
    }
    let (before, name, span) = (std::mem::take(fields), node.name.clone(), node.span);
    let mut half = |role: &str, fields: Vec<Field>| {
        Usage::of(Base::Type(module.add_type(
            &format!("{name}_{role}"),
            span,
            Kind::Struct(fields),
        )))
    };
    let before = (!before.is_empty()).then(|| half("before", before));
    module.types[index].kind = Kind::Pair(before, half("after", after));
}
