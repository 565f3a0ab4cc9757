//! serde's derives on arrays that serde has no impls for.

use super::Emitter;
use crate::model::{Adapter, Base, Form, Kind, Type, Usage};
use crate::options::Options;

const LONGEST_IN_SERDE: i128 = 32;

/// It is part of the output, so that the output needs no feature of `codec` for it.
const SUPPORT: &str = include_str!("../../templates/long_arrays.rs");

fn is_serde(derive: &str) -> bool {
    let mut steps = derive.rsplit("::");
    matches!(steps.next(), Some("Serialize" | "Deserialize"))
        && matches!(steps.next(), Some("serde" | "serde_derive"))
}

fn is_long(usage: &Usage) -> bool {
    matches!(usage.form, Form::Fixed(len) if len.value > LONGEST_IN_SERDE)
}

/// The usage and the aliases inside it, down to the last long array, if `owner` derives for serde.
fn long_layers<'a>(
    owner: &Type,
    usage: &'a Usage,
    types: &'a [Type],
    options: &Options,
) -> Option<Vec<&'a Usage>> {
    options.derives.iter().chain(&owner.derives).find(|path| is_serde(path))?;
    let layers = std::iter::successors(Some(usage), |usage| {
        let is_list = matches!(usage.adapter(types), Some(Adapter::List { .. }));
        let Base::Type(index) = usage.base else { return None };
        match &types[types[index].root].kind {
            Kind::Alias(inner) if !is_list => Some(inner),
            _ => None,
        }
    });
    let mut layers: Vec<_> = layers.collect();
    layers.truncate(layers.iter().rposition(|usage| is_long(usage))? + 1);
    Some(layers)
}

impl Emitter<'_> {
    pub fn has_serde_attributes(&self, ty: &Type) -> bool {
        let layers = |usage| long_layers(ty, usage, &self.module.types, self.options);
        ty.kind.usages().into_iter().any(|usage| layers(usage).is_some())
    }

    /// What a field of `owner` needs if its type has a long array, in aliases or not.
    pub fn serde_attribute(&mut self, owner: &Type, usage: &Usage) -> Option<String> {
        let layers = long_layers(owner, usage, &self.module.types, self.options)?;
        let mut shape = String::from("()");
        for usage in layers.into_iter().rev() {
            if usage.is_boxed {
                shape = format!("{}<{shape}>", self.import("alloc::boxed", "Box"));
            }
            shape = self.contain(&shape, usage.form);
        }
        self.has_long_arrays = true;
        Some(format!("#[serde(with = \"long_arrays::Shaped::<{shape}>\")]"))
    }

    pub fn serde_support(&mut self) {
        if !self.has_long_arrays {
            return;
        }
        self.code.gap();
        self.code.open("mod long_arrays {");
        for line in SUPPORT.lines() {
            if line.is_empty() { self.code.gap() } else { self.code.line(line) }
        }
        self.code.close("}");
    }
}
