//! What the expansions share: names, impl headers and the way to a field's impl.

use std::cell::RefCell;
use std::collections::BTreeMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericParam, Lifetime};

use super::attrs::Attr;
use super::guess;
use super::model::{Container, Field, Record};
use super::row::Derive;
use super::table::{ECC, REMOTE};
use crate::names::Names;
use crate::syntax::{located_at, replace_self};

pub struct Expander<'a> {
    pub derive: Derive,
    pub container: &'a Container<'a>,
    pub names: &'a Names,
    pub krate: &'a TokenStream,
    pub private: TokenStream,
    /// The type with its generic arguments, spelt so that it also works in expressions.
    pub this: TokenStream,
    /// The type of the values: `this`, or the foreign one that it is a copy of.
    pub subject: TokenStream,
    /// The impl's format parameter.
    pub format_param: Ident,
    /// The format of the type's own bytes: the parameter, or the one that it is pinned to.
    pub format: TokenStream,
    pub de: Lifetime,
    /// The types that stand for attributes' values: their definitions by number, and their numbers
    /// by the attribute's address.
    pub markers: RefCell<BTreeMap<usize, TokenStream>>,
    pub marker_numbers: RefCell<BTreeMap<*const Attr, usize>>,
}

/// How a function of an impl is given the value.
pub struct Receiver {
    /// The parameter.
    pub param: TokenStream,
    /// Its name.
    pub value: TokenStream,
}

impl<'a> Expander<'a> {
    pub fn new(container: &'a Container<'a>, names: &'a Names) -> Self {
        let Container { derive, ident, krate, attrs, .. } = container;
        let (_, arguments, _) = container.generics.split_for_impl();
        let (turbofish, format_param) = (arguments.as_turbofish(), names.of_type("F"));
        let this = quote!(#ident #turbofish);
        let subject = match attrs.get(&REMOTE).and_then(Attr::path) {
            Some(path) if path.segments.iter().all(|part| part.arguments.is_none()) => {
                quote!(#path #arguments)
            }
            Some(path) => path.to_token_stream(),
            None => this.clone(),
        };
        let mut expander = Self {
            derive: *derive,
            container,
            names,
            krate,
            private: quote!(#krate::__private),
            this,
            subject,
            format: format_param.to_token_stream(),
            format_param,
            de: names.lifetime("de"),
            markers: RefCell::default(),
            marker_numbers: RefCell::default(),
        };
        expander.format = expander.format_in(attrs);
        expander
    }

    /// The user's tokens, fit to stand in any generated item.
    pub fn user(&self, tokens: &impl ToTokens) -> TokenStream {
        replace_self(tokens.to_token_stream(), &self.this)
    }

    /// The name of a type that serves this one, such as `ShapeTags`.
    pub fn helper(&self, job: impl std::fmt::Display) -> Ident {
        self.names.of_type(format_args!("{}{job}", self.container.name))
    }

    /// The derived trait in `format`.
    pub fn own_trait(&self, format: &impl ToTokens) -> TokenStream {
        let Self { krate, de, .. } = self;
        match self.derive {
            Derive::Encode => quote!(#krate::Encode<#format>),
            Derive::Decode => quote!(#krate::Decode<#de, #format>),
            Derive::MaxSize => quote!(#krate::MaxSize<#format>),
            Derive::Schema => quote!(#krate::Schema<#format>),
        }
    }

    /// Its twin for adapters of `ty`.
    pub fn adapter_trait(&self, ty: &impl ToTokens, format: &impl ToTokens) -> TokenStream {
        let Self { krate, de, .. } = self;
        match self.derive {
            Derive::Encode => quote!(#krate::adapter::EncodeWith<#ty, #format>),
            Derive::Decode => quote!(#krate::adapter::DecodeWith<#de, #ty, #format>),
            Derive::MaxSize => quote!(#krate::adapter::MaxSizeWith<#ty, #format>),
            Derive::Schema => quote!(#krate::schema::SchemaWith<#ty, #format>),
        }
    }

    /// The trait that the adapter of `field` has, for input that lives for `de`.
    pub fn field_trait(&self, field: &Field, de: &Lifetime) -> TokenStream {
        let Self { krate, private, .. } = self;
        let (ty, format) = (self.user(field.ty), self.format_in(&field.attrs));
        match (self.derive, field.attrs.is_told()) {
            (Derive::Encode, true) => quote!(#private::layout::EncodeGiven<#ty, #format>),
            (Derive::Decode, true) => quote!(#private::layout::DecodeGiven<#de, #ty, #format>),
            (Derive::Decode, false) => quote!(#krate::adapter::DecodeWith<#de, #ty, #format>),
            _ => self.adapter_trait(&ty, &format),
        }
    }

    /// `<Type as Trait>::item` or `<Adapter as TraitWith<Type>>::item`, whichever serves `field`.
    pub fn via(&self, field: &Field, item: &str) -> TokenStream {
        let (implementor, bound) = match self.field_adapter(field) {
            Some(adapter) => (adapter, self.field_trait(field, &self.de)),
            None => (self.user(field.ty), self.own_trait(&self.format_in(&field.attrs))),
        };
        let item = Ident::new(item, Span::call_site());
        located_at(quote!(<#implementor as #bound>::#item), field.ty)
    }

    /// The user's generic parameters without their defaults.
    pub fn params(&self) -> Vec<TokenStream> {
        let without_default = |param: &GenericParam| {
            let mut param = param.clone();
            match &mut param {
                GenericParam::Type(param) => param.default = None,
                GenericParam::Const(param) => param.default = None,
                GenericParam::Lifetime(_) => {}
            }
            self.user(&param)
        };
        self.container.generics.params.iter().map(without_default).collect()
    }

    pub fn own_predicates(&self) -> impl Iterator<Item = TokenStream> {
        let clause = self.container.generics.where_clause.iter();
        clause.flat_map(|clause| &clause.predicates).map(|predicate| self.user(predicate))
    }

    /// All generic parameters of an impl, without the angle brackets.
    pub fn impl_params(&self) -> TokenStream {
        let Self { krate, format_param, .. } = self;
        let (de, params) =
            ((self.derive == Derive::Decode).then_some(&self.de).into_iter(), self.params());
        quote!(#(#de,)* #(#params,)* #format_param: #krate::format::Format)
    }

    pub fn implement(
        &self,
        bound: TokenStream,
        target: &impl ToTokens,
        predicates: TokenStream,
        items: TokenStream,
    ) -> TokenStream {
        let params = self.impl_params();
        quote! {
            #[automatically_derived]
            impl<#params> #bound for #target where #predicates { #items }
        }
    }

    fn is_remote(&self) -> bool {
        self.container.attrs.has(&REMOTE)
    }

    /// The derived trait, or its twin if the type is the adapter of a foreign one.
    pub fn outer_trait(&self) -> TokenStream {
        match self.is_remote() {
            true => self.adapter_trait(&self.subject, &self.format_param),
            false => self.own_trait(&self.format_param),
        }
    }

    /// The impl that users see.
    pub fn outer_impl(&self, items: TokenStream) -> TokenStream {
        let predicates = self.predicates(self.container.attrs.has(&ECC));
        self.implement(self.outer_trait(), &self.this, predicates, items)
    }

    /// How that impl takes a `&` or `&mut` reference.
    pub fn outer_receiver(&self, reference: TokenStream) -> Receiver {
        match self.is_remote() {
            true => self.adapter_receiver(reference),
            false => Receiver { param: quote!(#reference self), value: quote!(self) },
        }
    }

    pub fn adapter_receiver(&self, reference: TokenStream) -> Receiver {
        let (value, subject) = (self.names.local("value"), &self.subject);
        Receiver { param: quote!(#value: #reference #subject), value: quote!(#value) }
    }

    /// The type whose impls hold the code for the fields.
    pub fn owner_of_fields(&self) -> TokenStream {
        match self.container.is_direct() {
            true => self.this.clone(),
            false => self.helper("Fields").into_token_stream(),
        }
    }

    /// A type's attributes wrap an adapter that stands for its bare fields, if they travel.
    ///
    /// Returns that adapter, made of `items`, and the way to the wrapped one's items.
    pub fn wrapped(
        &self,
        items: impl FnOnce() -> TokenStream,
    ) -> (Option<TokenStream>, TokenStream) {
        let bare = (!self.container.is_converted()).then(|| self.owner_of_fields());
        let definition = bare.as_ref().map(|bare| {
            let bound = self.adapter_trait(&self.subject, &self.format_param);
            let bare_impl = self.implement(bound, bare, self.predicates(false), items());
            quote!(enum #bare {} #bare_impl)
        });
        let adapter = self.type_adapter(bare);
        let bound = self.adapter_trait(&self.subject, &self.format);
        (definition, quote!(<#adapter as #bound>))
    }

    /// An impl for a type that has mistakes, so that errors at its uses do not bury them.
    pub fn stand_in(&self) -> TokenStream {
        let Self { krate, private, de, subject, .. } = self;
        let io = self.names.of_type("Io");
        let items = match self.derive {
            Derive::Encode => {
                let Receiver { param, .. } = self.outer_receiver(quote!(&));
                quote!(fn encode<#io: #krate::Writer>(#param, _: &mut #io) -> #krate::Result<()> { ::core::unreachable!() })
            }
            Derive::Decode => {
                quote!(fn decode<#io: #krate::Reader<#de>>(_: &mut #io) -> #krate::Result<#subject> { ::core::unreachable!() })
            }
            Derive::MaxSize => quote!(const MAX_SIZE: #private::usize = 0;),
            Derive::Schema => {
                quote!(fn describe(_: &mut #krate::schema::Registry<'_>) -> #krate::schema::Type { ::core::unreachable!() })
            }
        };
        let predicates = self.own_predicates();
        self.implement(self.outer_trait(), &self.this, quote!(#(#predicates,)*), items)
    }

    /// The attribute for the impl's functions.
    ///
    /// A call would cost a small type as much as its work. The optimiser overrates their size,
    /// since it counts the error paths.
    pub fn inlining(&self) -> TokenStream {
        let weights = self.container.fields().map(|field| guess::leaf_weight(field.ty));
        match weights.sum::<Option<usize>>() {
            Some(1..=8) => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
            _ => quote!(#[inline]),
        }
    }

    /// `?` for a result whose error is parked. Given a scope, it leaves with the error itself.
    ///
    /// A `match` costs the compiler less than a `?`, and makes no calls in an unoptimised build.
    pub fn attempt(&self, result: TokenStream, scope: Option<TokenStream>) -> TokenStream {
        let (private, value) = (&self.private, self.names.local("field"));
        let failure = self.names.local("failure");
        let error = match scope {
            Some(scope) => quote!(#private::error_of(#failure, #scope)),
            None => quote!(#failure),
        };
        quote! {
            match #result {
                #private::Ok(#value) => #value,
                #private::Err(#failure) => return #private::Err(#error),
            }
        }
    }

    /// A variable for each of the record's fields, and the pattern that binds them.
    pub fn bindings(&self, record: &Record) -> (Vec<Ident>, TokenStream) {
        let names: Vec<_> = (0..record.fields.len()).map(|index| self.names.local(index)).collect();
        let (path, members) = (&record.path, record.fields.iter().map(|field| &field.member));
        let pattern = quote!(#path { #(#members: #names),* });
        (names, pattern)
    }
}
