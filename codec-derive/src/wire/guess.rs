//! Guesses from the spelling of a type. They only save generating a fast path that would never
//! run, so a wrong guess can cost speed but cannot change any bytes.

use syn::{GenericArgument, Type};

use crate::syntax::{INTEGERS, last_segment, literal, ungroup};

/// Types that are a few words on the stack, whatever they hold.
const HANDLES: [&str; 14] = [
    "String",
    "Vec",
    "Box",
    "Rc",
    "Arc",
    "Cow",
    "VecDeque",
    "LinkedList",
    "BinaryHeap",
    "BTreeMap",
    "BTreeSet",
    "HashMap",
    "HashSet",
    "PathBuf",
];

fn is_number(name: &str) -> bool {
    INTEGERS.contains(&name) || matches!(name, "f32" | "f64")
}

fn is_scalar(name: &str) -> bool {
    is_number(name) || matches!(name, "bool" | "char" | "PhantomData")
}

/// Roughly how much code its encoding takes, in scalars, if it involves no type of the user's.
pub fn leaf_weight(ty: &Type) -> Option<usize> {
    match (ungroup(ty), last_segment(ty)) {
        (Type::Array(array), _) => leaf_weight(&array.elem),
        (Type::Tuple(tuple), _) => tuple.elems.iter().map(leaf_weight).sum(),
        (Type::Reference(reference), _) => leaf_weight(&reference.elem),
        (Type::Slice(slice), _) => Some(4 + leaf_weight(&slice.elem)?),
        (_, Some((name, arguments))) => match (name.as_str(), &arguments[..]) {
            ("String" | "str", []) => Some(4),
            ("Option", [GenericArgument::Type(inner)]) => Some(1 + leaf_weight(inner)?),
            ("Vec", [GenericArgument::Type(inner)]) => Some(4 + leaf_weight(inner)?),
            (name, _) => is_scalar(name).then_some(1),
        },
        _ => None,
    }
}

/// Whether its memory may be its encoding.
pub fn may_be_plain(ty: &Type) -> bool {
    match (ungroup(ty), last_segment(ty)) {
        (Type::Array(array), _) => may_be_plain(&array.elem),
        (_, Some((name, _))) if is_scalar(&name) => is_number(&name),
        (_, Some((name, _))) => {
            !HANDLES.contains(&name.as_str())
                && !matches!(name.as_str(), "Option" | "Result" | "str" | "Path" | "CStr")
        }
        _ => false,
    }
}

/// Whether all its encodings may have one size.
pub fn may_be_fixed(ty: &Type) -> bool {
    match (ungroup(ty), last_segment(ty)) {
        (Type::Array(array), _) => may_be_fixed(&array.elem),
        (_, Some((name, _))) => name == "bool" || may_be_plain(ty),
        _ => false,
    }
}

/// Whether it may own memory that a later decode could reuse.
pub fn may_own(ty: &Type) -> bool {
    match (ungroup(ty), last_segment(ty)) {
        (Type::Array(array), _) => may_own(&array.elem),
        (Type::Tuple(tuple), _) => tuple.elems.iter().any(may_own),
        (Type::Reference(_), _) => false,
        (_, Some((name, arguments))) => match (name.as_str(), &arguments[..]) {
            ("Option", [GenericArgument::Type(inner)]) => may_own(inner),
            (name, _) => !is_scalar(name),
        },
        _ => true,
    }
}

/// Whether it may be too large for the stack and able to be built in place.
pub fn may_be_large(ty: &Type) -> bool {
    match (ungroup(ty), last_segment(ty)) {
        (Type::Array(array), _) => match literal(&array.len) {
            Some(..256) => {
                matches!(ungroup(&array.elem), Type::Array(_)) || may_be_large(&array.elem)
            }
            _ => true,
        },
        (_, Some((name, _))) => {
            !is_scalar(&name)
                && !HANDLES.contains(&name.as_str())
                && !matches!(name.as_str(), "Option" | "Result")
        }
        _ => false,
    }
}
