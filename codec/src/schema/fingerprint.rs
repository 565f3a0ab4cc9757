//! A digest of a layout.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use serde::Serialize;
use sha2::{Digest, Sha256};

use super::Type;
use super::file::{Model, each_part};
use super::graph::walk;

/// The SHA-256 of a layout, from [`Document::fingerprint`](super::Document::fingerprint). It prints
/// as 64 hex digits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint([u8; 32]);

impl Fingerprint {
    /// The digest.
    pub const fn to_bytes(self) -> [u8; 32] {
        self.0
    }

    fn of(value: &impl Serialize) -> Self {
        Self(Sha256::digest(serde_json::to_vec(value).expect("every key is text")).into())
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

impl fmt::Debug for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Fingerprint({self})")
    }
}

/// Digests the JSON of `roots`, with each name replaced by the digest of what it names. A type that
/// is named from inside itself gets a number instead, in the order in which such types are met.
pub(super) fn fingerprint(model: &Model, roots: &[&Type]) -> Fingerprint {
    let types: Vec<_> = model.types.iter().collect();
    let named_in = |ty| {
        let mut found = Vec::new();
        each_part(ty, |part| {
            if let Type::Named(name) = part {
                found.extend(types.binary_search_by_key(&name, |entry| entry.0));
            }
        });
        found
    };
    let edges: Vec<_> = types.iter().map(|entry| named_in(entry.1)).collect();
    let walk = walk(&edges, roots.iter().flat_map(|root| named_in(root)));

    let mut digests = BTreeMap::new();
    for &(_, target) in &walk.back_edges {
        let number = format!("#{}", digests.len());
        digests.entry(&**types[target].0).or_insert(number);
    }
    let formats =
        model.formats.iter().map(|(name, rules)| (&**name, Fingerprint::of(rules).to_string()));
    let formats = BTreeMap::from_iter(formats);
    for (name, ty) in walk.finished.into_iter().map(|place| types[place]) {
        let digest = Fingerprint::of(&(digests.get(&**name), anonymous(ty, &digests, &formats)));
        digests.insert(name, digest.to_string());
    }
    let roots: Vec<_> = roots.iter().map(|root| anonymous(root, &digests, &formats)).collect();
    Fingerprint::of(&(formats.get(&*model.format), roots))
}

type Digests<'m> = BTreeMap<&'m str, String>;

fn anonymous(ty: &Type, types: &Digests<'_>, formats: &Digests<'_>) -> Type {
    let mut copy = ty.clone();
    let mut open = Vec::from([&mut copy]);
    while let Some(ty) = open.pop() {
        match ty {
            Type::Named(name) => *name = types.get(&**name).cloned().unwrap_or_default(),
            Type::InFormat { format, .. } => {
                *format = formats.get(&**format).cloned().unwrap_or_default()
            }
            _ => {}
        }
        open.extend(ty.parts_mut());
    }
    copy
}
