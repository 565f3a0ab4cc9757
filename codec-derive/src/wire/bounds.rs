//! The `where` clause of an impl.
//!
//! Only the parameters and associated types that are encoded get a bound. One on a whole field
//! type would make a recursive type depend on itself.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Lifetime, Type, TypeParamBound, WherePredicate, parse_quote};

use super::Derive;
use super::adapters::type_arguments;
use super::expand::Expander;
use super::model::{Field, Role};
use crate::syntax::{each_ident, last_segment, mentions, ungroup};

impl Expander<'_> {
    /// If `is_repaired`, everything must decode from bytes of any lifetime.
    pub fn predicates(&self, is_repaired: bool) -> TokenStream {
        let mut predicates: Vec<_> = self.own_predicates().collect();
        let chosen = self.container.attrs.bounds.of(self.derive);
        for field in self.container.fields() {
            let mut needs = Needs::new(self, field, is_repaired);
            needs.gather(field);
            predicates.append(&mut needs.lifetimes);
            if chosen.is_none() {
                predicates.append(&mut needs.traits);
            }
        }
        predicates.extend(
            chosen
                .into_iter()
                .flatten()
                .map(|predicate| self.complete(predicate.clone(), is_repaired)),
        );
        let mut seen = std::collections::HashSet::new();
        predicates.retain(|predicate| seen.insert(predicate.to_string()));
        quote!(#(#predicates,)*)
    }

    fn is_type_param(&self, ident: &Ident) -> bool {
        self.container.generics.type_params().any(|param| param.ident == *ident)
    }

    fn is_generic(&self, tokens: &impl ToTokens) -> bool {
        mentions(tokens, |ident| self.is_type_param(ident))
    }

    /// Whether `ty` is a parameter or an associated type of one.
    fn is_opaque(&self, ty: &Type) -> bool {
        match ungroup(ty) {
            Type::Path(path) if path.qself.is_some() => self.is_generic(path),
            Type::Path(path) => {
                path.path.leading_colon.is_none()
                    && self.is_type_param(&path.path.segments[0].ident)
            }
            _ => false,
        }
    }

    /// Fills in a user's bound: `_` is the format, `'_` the input's lifetime, and a bare `Encode`,
    /// `Decode` or `MaxSize` is completed for its own derive and dropped for the others.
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
    fn new(expander: &'a Expander<'a>, field: &Field, is_repaired: bool) -> Self {
        Self {
            expander,
            format: expander.format_in(&field.attrs.envelope),
            is_repaired: expander.derive == Derive::Decode
                && (is_repaired || field.attrs.envelope.ecc.is_some()),
            traits: Vec::new(),
            lifetimes: Vec::new(),
        }
    }

    fn gather(&mut self, field: &Field) {
        let expander = self.expander;
        let Expander { private, container, derive, .. } = expander;
        let (attrs, ty) = (&field.attrs, expander.user(field.ty));
        let is_generic = expander.is_generic(&ty);
        if field.role != Role::Skipped {
            self.visit_type_mut(&mut field.ty.clone());
        }
        let adapter = attrs.with.as_ref().and_then(|with| last_segment(&with.value));
        if adapter.is_some_and(|(name, _)| name == "Owned") {
            self.lifetimes.clear();
        }
        let has_own_maximum =
            container.attrs.envelope.max_bytes.is_some() || attrs.envelope.max_bytes.is_some();
        if *derive == Derive::MaxSize && has_own_maximum {
            self.traits.clear();
        } else if let Some(adapter) = self.deciding_adapter(field, &ty) {
            let bound = self.bound_on_adapter(&ty);
            self.traits = vec![quote!(#adapter: #bound)];
        }
        let uses_default = attrs
            .default
            .as_ref()
            .map_or(field.role == Role::Skipped, |default| default.value.is_none());
        match derive {
            _ if !is_generic => {}
            Derive::Decode if uses_default => self.traits.push(quote!(#ty: #private::Default)),
            Derive::Encode if container.is_packed && field.role != Role::Skipped => {
                self.traits.push(quote!(#ty: #private::Copy))
            }
            _ => {}
        }
    }

    /// The field's adapter, if it alone knows what it needs of the generic parameters.
    fn deciding_adapter(&self, field: &Field, ty: &TokenStream) -> Option<TokenStream> {
        let (expander, attrs) = (self.expander, &field.attrs);
        let has_bounds = attrs.max_len.is_some() || attrs.min_len.is_some();
        let is_adapted = attrs.replaces_impl() || (has_bounds && expander.is_opaque(field.ty));
        let is_generic = expander.is_generic(ty)
            || attrs.with.as_ref().is_some_and(|with| expander.is_generic(&with.value));
        let is_recursive = mentions(ty, |ident| ident == expander.container.ident);
        if is_adapted && is_generic && !is_recursive { expander.field_adapter(field) } else { None }
    }

    fn bound_on_adapter(&self, ty: &TokenStream) -> TokenStream {
        let (Expander { krate, names, .. }, format) = (self.expander, &self.format);
        let any = names.lifetime("any");
        match self.is_repaired {
            true => quote!(for<#any> #krate::adapter::DecodeWith<#any, #ty, #format>),
            false => self.expander.adapter_trait(ty, format),
        }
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
        if self.expander.is_opaque(ty) {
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
                if self.expander.is_type_param(ident) {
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
