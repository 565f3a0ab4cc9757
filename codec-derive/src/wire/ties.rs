//! How the fields of a record are tied to each other: by sharing bytes, and by naming each other.

use std::collections::HashMap;

use proc_macro2::Ident;
use syn::Member;
use syn::ext::IdentExt;

use super::attrs::{Attr, Attrs};
use super::relation::variables;
use super::row::Takes;
use super::table::{BITS, LEN_OF, SKIP};
use crate::errors::Errors;
use crate::syntax::literal;

#[derive(Default)]
pub struct Ties {
    pub bits: Option<Bits>,
    /// The fields that its expressions name, each with the name as it stands there.
    pub named: Vec<(Ident, usize)>,
    /// The later field whose length it holds.
    pub len_of: Option<usize>,
    /// The earlier fields that hold its length.
    pub len_in: Vec<usize>,
}

/// A bit field's place. A run is cut at each byte boundary between fields, into groups.
#[derive(Clone, Copy)]
pub struct Bits {
    /// In bits, from the start of its group.
    pub offset: usize,
    pub width: usize,
    pub group_bytes: usize,
    /// The bytes of the whole run if this field ends it, and otherwise 0.
    pub ends_run: usize,
}

impl Bits {
    pub fn ends_group(self) -> bool {
        self.offset + self.width == 8 * self.group_bytes
    }
}

impl Ties {
    pub fn is_empty(&self) -> bool {
        self.bits.is_none()
            && self.named.is_empty()
            && self.len_of.is_none()
            && self.len_in.is_empty()
    }
}

/// The ties of each of a record's fields.
pub fn of_fields(fields: &[(&Member, &Attrs)], errors: &mut Errors) -> Vec<Ties> {
    let mut ties: Vec<_> = fields.iter().map(|_| Ties::default()).collect();
    if fields.iter().any(|(_, attrs)| !attrs.0.is_empty()) {
        resolve_names(fields, &mut ties, errors);
        pack_bits(fields, &mut ties, errors);
    }
    ties
}

fn resolve_names(fields: &[(&Member, &Attrs)], ties: &mut [Ties], errors: &mut Errors) {
    let name = |member: &Member| match member {
        Member::Named(ident) => ident.unraw().to_string(),
        Member::Unnamed(index) => format!("_{}", index.index),
    };
    let places: HashMap<_, _> = fields.iter().map(|(member, _)| name(member)).zip(0..).collect();
    let place = |ident: &Ident| places.get(&ident.unraw().to_string()).copied();
    for (index, (_, attrs)) in fields.iter().enumerate() {
        for attr in &attrs.0 {
            let (Some(expr), Takes::Relation { sees_itself, .. }) = (attr.expr(), &attr.row.takes)
            else {
                continue;
            };
            for (ident, other) in variables(expr)
                .into_iter()
                .filter_map(|ident| Some((ident.clone(), place(&ident)?)))
            {
                if other >= index + usize::from(*sees_itself) {
                    errors.at(
                        &ident,
                        format!(
                            "`{ident}` has not been read yet; `{}` can name only earlier fields",
                            attr.name
                        ),
                    );
                } else if fields[other].1.has(&SKIP) {
                    errors.at(&ident, format!("`{ident}` is skipped, so a reader would see another value; name a field that is encoded"));
                }
                ties[index].named.push((ident, other));
            }
        }
        if let Some(ident) = attrs.get(&LEN_OF).and_then(Attr::word) {
            match place(ident).filter(|&other| other > index && !fields[other].1.has(&SKIP)) {
                Some(other) => {
                    ties[index].len_of = Some(other);
                    ties[other].len_in.push(index);
                }
                None => errors.at(
                    ident,
                    format!("`len_of` needs a later field that is encoded, and `{ident}` is none"),
                ),
            }
        }
    }
}

fn pack_bits(fields: &[(&Member, &Attrs)], ties: &mut [Ties], errors: &mut Errors) {
    let width =
        |index: &usize| fields[*index].1.expr(&BITS).and_then(literal).map(|width| width as usize);
    let encoded: Vec<_> = (0..fields.len()).filter(|&index| !fields[index].1.has(&SKIP)).collect();
    for run in encoded.split(|index| width(index).is_none()) {
        let (mut group, mut offset, mut total) = (Vec::new(), 0, 0);
        for (index, width) in run.iter().filter_map(|index| Some((*index, width(index)?))) {
            group.push((index, offset, width));
            (offset, total) = (offset + width, total + width);
            if offset % 8 == 0 {
                let group_bytes = std::mem::take(&mut offset) / 8;
                for (index, offset, width) in group.drain(..) {
                    let ends_run = if Some(&index) == run.last() { total / 8 } else { 0 };
                    ties[index].bits = Some(Bits { offset, width, group_bytes, ends_run });
                }
            }
        }
        if let Some(bits) = group.last().and_then(|&(index, ..)| fields[index].1.get(&BITS)) {
            let missing = 8 - total % 8;
            errors.at(&bits.name, format!("this run of bit fields has {total} bits, which do not fill whole bytes; add a field with `bits = {missing}`"));
        }
    }
}
