//! Unions. Each label becomes a variant, so a shared arm keeps its discriminant.

use std::collections::HashMap;

use super::lower::{Lowering, WORD};
use super::{Form, Kind, Number, Scalar, Spelling, Type, Union, Usage, Variant};
use crate::error::{Fault, Result};
use crate::syntax::{Expression, ast};

impl<'a> Lowering<'a> {
    pub fn union(&mut self, union: &'a ast::Union) -> Union {
        let ast::Usage { base, span, .. } = &union.discriminant.usage;
        let (discriminant, own) = (self.usage(&union.discriminant.usage), self.defined(base));
        let own = own.map(|index| self.roots[index]);
        let (mut seen, mut variants) = (HashMap::new(), Vec::new());
        for arm in &union.arms {
            let payload = arm.field.as_ref().map(|field| self.usage(&field.usage));
            for label in &arm.labels {
                let tag = match label.value.as_ref().map(|value| self.tag(value, own)) {
                    Some(None) => continue,
                    tag => tag.flatten(),
                };
                self.once(&mut seen, tag.map(|tag| tag.value as u32), label.span, || match tag {
                    Some(tag) => format!("the case {}", tag.value),
                    None => "`default`".into(),
                });
                let docs = [&label.docs[..], &arm.docs].join(&String::new());
                let name = label.value.as_ref().and_then(Expression::as_name);
                let name = name.map(|name| name.text.to_string()).unwrap_or_default();
                variants.push(Variant { name, docs, tag, payload });
            }
        }
        Union { discriminant, discriminant_span: *span, variants }
    }

    /// A member of the discriminant's `own` enum comes before all else of its name.
    fn tag(&mut self, label: &'a Expression, own: Option<usize>) -> Option<Number> {
        let member = own.zip(label.as_name()).and_then(|(ty, name)| {
            self.members.get(&(ty, &*name.text)).map(|&position| (ty, position))
        });
        let Some((ty, position)) = member else {
            return self.number(label, WORD);
        };
        let value = self.values.of_member(ty, position);
        let (value, _) = self.within(value, WORD, label.span)?;
        Some(Number { value, spelling: Spelling::Member(ty, position) })
    }
}

pub fn check_discriminants(types: &[Type]) -> Result<()> {
    for ty in types {
        let Kind::Union(union) = &ty.kind else { continue };
        let fault = |message: String| Err(Fault::new(union.discriminant_span, message));
        if !is_one_word(&union.discriminant, types) {
            return fault(
                "a discriminant must be an int, an unsigned int, a bool or an enum".into(),
            );
        }
        let mut tags = union.variants.iter().filter_map(|variant| Some(variant.tag?.value));
        if union.discriminant.scalar(types) == Some(Scalar::Bool)
            && let Some(tag) = tags.find(|tag| !matches!(tag, 0 | 1))
        {
            return fault(format!("this is a bool, but the union has the case {tag}"));
        }
    }
    Ok(())
}

fn is_one_word(usage: &Usage, types: &[Type]) -> bool {
    use Scalar::{Bool, Char, I8, I16, I32, U8, U16, U32};
    matches!(usage.form, Form::One)
        && (matches!(usage.scalar(types), Some(Bool | Char | I8 | U8 | I16 | U16 | I32 | U32))
            || usage
                .root(types)
                .is_some_and(|root| matches!(root.kind, Kind::Enum(_) | Kind::Outside(_))))
}
