//! The `where` clause of an impl.
//!
//! Only the parameters and associated types that are encoded get a bound. One on a whole field
//! type would make a recursive type depend on itself.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, Type, TypeParamBound, WherePredicate, parse_quote};

use super::expand::{Expander, Job};
use super::model::Field;
use crate::syntax::{
    each_ident, is_generic, is_opaque, is_phantom, is_type_param, last_segment, mentions,
};

impl Expander<'_> {
    pub fn predicates(&self, job: Job) -> Vec<TokenStream> {
        let mut needs = Needs { expander: self, job, predicates: Vec::new() };
        match &self.container.attrs.bound {
            Some(chosen) => chosen.iter().for_each(|predicate| needs.chosen(predicate.clone())),
            None => self.container.fields().for_each(|field| needs.field(field)),
        }
        if job == Job::Decode {
            needs.outlive_borrows();
        }
        let mut seen = std::collections::HashSet::new();
        needs.predicates.retain(|predicate| seen.insert(predicate.to_string()));
        needs.predicates
    }
}

struct Needs<'a> {
    expander: &'a Expander<'a>,
    job: Job,
    predicates: Vec<TokenStream>,
}

impl Needs<'_> {
    fn own_trait(&self) -> TokenStream {
        let Expander { krate, de, .. } = self.expander;
        match self.job {
            Job::Decode => quote!(#krate::key::DecodeKey<#de>),
            _ => quote!(#krate::Key),
        }
    }

    fn require(&mut self, ty: &impl ToTokens, bound: TokenStream) {
        let ty = self.expander.user(ty);
        self.predicates.push(quote!(#ty: #bound));
    }

    /// In a user's bound, `Key` stands for the trait that is being implemented.
    fn chosen(&mut self, mut predicate: WherePredicate) {
        if let WherePredicate::Type(predicate) = &mut predicate {
            for bound in &mut predicate.bounds {
                if matches!(bound, TypeParamBound::Trait(named) if named.path.segments.last().is_some_and(|last| last.ident == "Key"))
                {
                    let own = self.own_trait();
                    *bound = parse_quote!(#own);
                }
            }
        }
        self.predicates.push(self.expander.user(&predicate));
    }

    fn field(&mut self, field: &Field) {
        let expander = self.expander;
        let Expander { krate, private, de, container, .. } = expander;
        let (ty, adapter) = (expander.user(field.ty), expander.adapter(field, self.job));
        if container.has_repr("packed") && is_generic(container.generics, &ty) {
            self.require(&ty, quote!(#private::Copy));
        }
        let is_recursive = mentions(&ty, |ident| *ident == container.ident);
        if field.attrs.is_plain() || is_recursive {
            self.visit_type_mut(&mut field.ty.clone());
        } else if is_generic(container.generics, &ty) || is_generic(container.generics, &adapter) {
            // Only the adapter knows what it needs of the parameters.
            let own_adapter = expander.adapter(field, Job::Encode);
            self.require(&own_adapter, quote!(#krate::key::adapter::KeyWith<#ty>));
            if self.job == Job::Decode {
                self.require(&adapter, quote!(#krate::key::adapter::DecodeKeyWith<#de, #ty>));
            }
        }
    }

    /// The input must outlive what borrows from it, which a marker does not.
    fn outlive_borrows(&mut self) {
        let Expander { de, container, .. } = self.expander;
        let holders = container.fields().filter(|field| !is_phantom(field.ty));
        let types: TokenStream = holders.map(|field| field.ty.to_token_stream()).collect();
        for lifetime in container.generics.lifetimes().map(|param| &param.lifetime) {
            if mentions(&types, |ident| *ident == lifetime.ident) {
                self.predicates.push(quote!(#de: #lifetime));
            }
        }
    }
}

impl VisitMut for Needs<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        let (expander, generics) = (self.expander, self.expander.container.generics);
        if let Some((name, arguments)) = last_segment(ty)
            && (name == "BTreeSet" || name == "BTreeMap")
            && let Some(GenericArgument::Type(key)) = arguments.first()
            && self.job == Job::Decode
            && is_generic(generics, key)
        {
            let private = &expander.private;
            self.require(key, quote!(#private::Ord));
        }
        match ty {
            _ if is_opaque(generics, ty) => self.require(ty, self.own_trait()),
            _ if is_phantom(ty) => {}
            Type::Macro(call) => each_ident(call.mac.tokens.clone(), &mut |ident| {
                if is_type_param(generics, ident) {
                    self.require(ident, self.own_trait());
                }
            }),
            _ => visit_mut::visit_type_mut(self, ty),
        }
    }

    /// The length of an array is not encoded.
    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}
