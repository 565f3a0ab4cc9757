//! The `where` clause of an impl.
//!
//! Only the parameters and associated types that are encoded get a bound. One on a whole field
//! type would make a recursive type depend on itself.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Lifetime, Type, TypeParamBound, WherePredicate, parse_quote};

use super::attrs::{Attr, Attrs, Value};
use super::expand::Expander;
use super::model::{Field, Role};
use super::row::{Derive, Layer};
use super::table::{BOUND, DEFAULT, ECC, MAX_BYTES, WITH};
use crate::syntax::{
    each_ident, is_generic, is_opaque, is_type_param, last_segment, mentions, type_arguments,
};

impl Expander<'_> {
    /// If `is_repaired`, everything must decode from bytes of any lifetime.
    pub fn predicates(&self, is_repaired: bool) -> TokenStream {
        let mut predicates: Vec<_> = self.own_predicates().collect();
        let (attrs, chosen) = (&self.container.attrs, self.chosen_bounds());
        let mut add = |mut needs: Needs| {
            predicates.append(&mut needs.lifetimes);
            if chosen.is_none() {
                predicates.append(&mut needs.traits);
            }
        };
        if attrs.in_layer(Layer::Encoding).is_some() {
            let mut needs = Needs::new(self, attrs, is_repaired);
            if !self.container.generics.params.is_empty() {
                let (adapter, bound) =
                    (self.type_adapter(None), self.adapter_trait(&self.subject, &self.format));
                needs.traits.push(quote!(#adapter: #bound));
            }
            add(needs);
        } else if let Some(stand_in) = attrs.stand_in(self.derive) {
            let mut needs = Needs::new(self, attrs, is_repaired);
            needs.visit_type_mut(&mut stand_in.clone());
            needs.convert(&self.subject, stand_in);
            add(needs);
        }
        for field in self.container.fields() {
            let mut needs = Needs::new(self, &field.attrs, is_repaired);
            needs.gather(field);
            add(needs);
        }
        let chosen = chosen.into_iter().flatten();
        predicates.extend(chosen.map(|predicate| self.complete(predicate.clone(), is_repaired)));
        let mut seen = std::collections::HashSet::new();
        predicates.retain(|predicate| seen.insert(predicate.to_string()));
        quote!(#(#predicates,)*)
    }

    /// What `bound` gives for this derive.
    fn chosen_bounds(&self) -> Option<&[WherePredicate]> {
        let Value::Bounds(lists) = &self.container.attrs.get(&BOUND)?.value else {
            return None;
        };
        let list = lists.iter().find(|(only, _)| only.is_none_or(|only| only == self.derive));
        list.map(|(_, list)| &list[..])
    }

    fn is_generic(&self, tokens: &impl ToTokens) -> bool {
        is_generic(self.container.generics, tokens)
    }

    /// Fills in a user's bound: `_` is the format, `'_` the input's lifetime, and a bare `Encode`,
    /// `Decode`, `MaxSize` or `Schema` is completed for its own derive and dropped for the others.
    fn complete(&self, mut predicate: WherePredicate, is_repaired: bool) -> TokenStream {
        let (krate, format) = (&self.krate, &self.format);
        if let WherePredicate::Type(predicate) = &mut predicate {
            let complete = |bound: &TypeParamBound| {
                let TypeParamBound::Trait(named) = bound else {
                    return Some(bound.clone());
                };
                let last = named.path.segments.last()?;
                let (derive, is_owned) = match last.ident.to_string().as_str() {
                    "Encode" | "EncodeWith" => (Derive::Encode, false),
                    "Decode" | "DecodeWith" => (Derive::Decode, is_repaired),
                    "DecodeOwned" => (Derive::Decode, true),
                    "MaxSize" | "MaxSizeWith" => (Derive::MaxSize, false),
                    "Schema" | "SchemaWith" => (Derive::Schema, false),
                    _ => return Some(bound.clone()),
                };
                let own = self.own_trait(format);
                (derive == self.derive).then(|| match (last.arguments.is_none(), is_owned) {
                    (false, _) => bound.clone(),
                    (true, true) => parse_quote!(#krate::DecodeOwned<#format>),
                    (true, false) => parse_quote!(#own),
                })
            };
            predicate.bounds = predicate.bounds.iter().filter_map(complete).collect();
        }
        Placeholders(self).visit_where_predicate_mut(&mut predicate);
        self.user(&predicate)
    }
}

struct Placeholders<'a>(&'a Expander<'a>);

impl VisitMut for Placeholders<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        match ty {
            Type::Infer(_) => *ty = Type::Verbatim(self.0.format.clone()),
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            *lifetime = self.0.de.clone();
        }
    }
}

/// The bounds that one field needs.
struct Needs<'a> {
    expander: &'a Expander<'a>,
    format: TokenStream,
    is_repaired: bool,
    traits: Vec<TokenStream>,
    lifetimes: Vec<TokenStream>,
}

impl<'a> Needs<'a> {
    fn new(expander: &'a Expander<'a>, attrs: &Attrs, is_repaired: bool) -> Self {
        Self {
            expander,
            format: expander.format_in(attrs),
            is_repaired: expander.derive == Derive::Decode && (is_repaired || attrs.has(&ECC)),
            traits: Vec::new(),
            lifetimes: Vec::new(),
        }
    }

    fn gather(&mut self, field: &Field) {
        let expander = self.expander;
        let Expander { private, container, derive, .. } = expander;
        let (attrs, ty) = (&field.attrs, expander.user(field.ty));
        if field.role != Role::Skipped {
            self.visit_type_mut(&mut expander.travelling(field).clone());
        }
        let adapter = attrs.get(&WITH).and_then(Attr::ty).and_then(last_segment);
        if adapter.is_some_and(|(name, _)| name == "Owned") {
            self.lifetimes.clear();
        }
        if *derive == Derive::MaxSize && (container.attrs.has(&MAX_BYTES) || attrs.has(&MAX_BYTES))
        {
            self.traits.clear();
        } else if let Some(adapter) = self.deciding_adapter(field, &ty) {
            let bound = self.bound_on_adapter(field);
            self.traits = vec![quote!(#adapter: #bound)];
        } else if let Some(stand_in) = attrs.stand_in(*derive) {
            self.convert(&ty, stand_in);
        }
        let default = attrs.get(&DEFAULT);
        if *derive == Derive::Decode {
            let needs = default.iter().flat_map(|default| default.translated.iter().flatten());
            self.traits.extend(needs.map(|predicate| expander.user(predicate)));
        }
        let uses_default = default
            .map_or(field.role == Role::Skipped || attrs.is_versioned(), |default| {
                default.expr().is_none()
            });
        match derive {
            _ if !expander.is_generic(&ty) => {}
            Derive::Decode if uses_default => self.traits.push(quote!(#ty: #private::Default)),
            Derive::Encode if container.is_packed && field.role != Role::Skipped => {
                self.traits.push(quote!(#ty: #private::Copy))
            }
            _ => {}
        }
    }

    /// Adds the conversion between a `ty` and the type that travels in its place.
    fn convert(&mut self, ty: &TokenStream, stand_in: &Type) {
        let (Expander { private, derive, .. }, stand_in) =
            (self.expander, self.expander.user(stand_in));
        match derive {
            _ if !self.expander.is_generic(&quote!(#ty #stand_in)) => {}
            Derive::Encode => {
                self.traits.push(quote!(#ty: #private::Clone + #private::Into<#stand_in>))
            }
            Derive::Decode => self
                .traits
                .push(quote!(#ty: #private::TryFrom<#stand_in, Error: #private::Display>)),
            Derive::MaxSize | Derive::Schema => {}
        }
    }

    /// The field's adapter, if it alone knows what it needs of the generic parameters.
    fn deciding_adapter(&self, field: &Field, ty: &TokenStream) -> Option<TokenStream> {
        let (expander, attrs) = (self.expander, &field.attrs);
        let has_bounds = [Layer::MaxLen, Layer::MinLen, Layer::Extent]
            .iter()
            .any(|&layer| attrs.in_layer(layer).is_some());
        let is_adapted = field.replaces_impl()
            || (has_bounds && is_opaque(expander.container.generics, expander.travelling(field)));
        let mut types = attrs.adapters(expander.derive).into_iter().filter_map(Attr::ty);
        let has_function = attrs.0.iter().any(|attr| matches!(attr.value, Value::Function(_)));
        let is_generic = expander.is_generic(ty)
            || types.any(|ty| expander.is_generic(ty))
            || (has_function && expander.is_generic(&expander.this));
        // What a function needs does not depend on our impls, so it closes no circle.
        let is_recursive =
            !has_function && mentions(ty, |ident| *ident == expander.container.ident);
        if is_adapted && is_generic && !is_recursive { expander.field_adapter(field) } else { None }
    }

    fn bound_on_adapter(&self, field: &Field) -> TokenStream {
        let any = self.expander.names.lifetime("any");
        let bound = self
            .expander
            .field_trait(field, if self.is_repaired { &any } else { &self.expander.de });
        if self.is_repaired { quote!(for<#any> #bound) } else { bound }
    }

    fn require_impl(&mut self, ty: &impl ToTokens) {
        let (krate, format, ty) = (&self.expander.krate, &self.format, self.expander.user(ty));
        let bound = if self.is_repaired {
            quote!(#krate::DecodeOwned<#format>)
        } else {
            self.expander.own_trait(format)
        };
        self.traits.push(quote!(#ty: #bound));
    }

    /// Adds what a standard collection needs of its keys and hasher, and returns what it encodes.
    fn collection<'t>(
        &mut self,
        name: &str,
        mut arguments: Vec<&'t Type>,
    ) -> Option<Vec<&'t Type>> {
        let Expander { private, derive, .. } = self.expander;
        let (encoded, is_hashed) = match name {
            "BTreeSet" | "BinaryHeap" => (1, false),
            "BTreeMap" => (2, false),
            "HashSet" => (1, true),
            "HashMap" => (2, true),
            _ => return None,
        };
        let hasher = arguments.get(encoded).copied();
        let key = arguments.first().copied();
        let mut require = |ty: Option<&Type>, bound: TokenStream| {
            if let Some(ty) =
                ty.filter(|ty| self.expander.is_generic(ty)).map(|ty| self.expander.user(ty))
            {
                self.traits.push(quote!(#ty: #bound));
            }
        };
        match derive {
            Derive::Encode if is_hashed || name == "BinaryHeap" => {
                require(key, quote!(#private::Ord))
            }
            Derive::Decode if is_hashed => {
                require(key, quote!(#private::Ord + #private::Hash));
                require(hasher, quote!(#private::Default + #private::BuildHasher));
            }
            Derive::Decode => require(key, quote!(#private::Ord)),
            _ => {}
        }
        arguments.truncate(encoded);
        Some(arguments)
    }

    fn outlive(&mut self, lifetime: &Lifetime) {
        if self.expander.derive == Derive::Decode {
            let de = &self.expander.de;
            self.lifetimes.push(quote!(#de: #lifetime));
        }
    }
}

impl VisitMut for Needs<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        if is_opaque(self.expander.container.generics, ty) {
            return self.require_impl(ty);
        }
        if let Some((name, arguments)) = last_segment(ty) {
            if name == "PhantomData" {
                return;
            }
            if let Some(encoded) = self.collection(&name, type_arguments(&arguments)) {
                return encoded.into_iter().for_each(|ty| self.visit_type_mut(&mut ty.clone()));
            }
        }
        match ty {
            Type::Macro(call) => each_ident(call.mac.tokens.clone(), &mut |ident| {
                if is_type_param(self.expander.container.generics, ident) {
                    self.require_impl(ident);
                }
                if let Some(param) = self
                    .expander
                    .container
                    .generics
                    .lifetimes()
                    .find(|param| param.lifetime.ident == *ident)
                {
                    self.outlive(&param.lifetime);
                }
            }),
            Type::Reference(reference) => {
                reference.lifetime.iter().for_each(|lifetime| self.outlive(lifetime));
                self.visit_type_mut(&mut reference.elem);
            }
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if self.expander.container.generics.lifetimes().any(|param| param.lifetime == *lifetime) {
            self.outlive(lifetime);
        }
    }

    /// The length of an array is not encoded.
    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}
