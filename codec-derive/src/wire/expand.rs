//! What the three expansions share: names, impl headers and the way to a field's impl.

use std::cell::RefCell;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericParam, Lifetime};

use super::attrs::Envelope;
use super::model::{Container, Field, Record, Shape};
use super::{Derive, guess};
use crate::names::{Names, crate_path};
use crate::syntax::{located_at, mentions, replace_self};

pub struct Expander<'a> {
    pub derive: Derive,
    pub container: &'a Container<'a>,
    pub names: Names,
    pub krate: TokenStream,
    pub private: TokenStream,
    /// The type with its generic arguments, spelt so that it also works in expressions.
    pub this: TokenStream,
    /// The impl's format parameter.
    pub format_param: Ident,
    /// The format of the type's own bytes: the parameter, or the one that it is pinned to.
    pub format: TokenStream,
    pub de: Lifetime,
    /// The definitions of the types that stand for limits, each with the text that identifies it.
    pub markers: RefCell<Vec<(String, TokenStream)>>,
}

impl<'a> Expander<'a> {
    pub fn new(derive: Derive, container: &'a Container<'a>, names: Names) -> Self {
        let krate = crate_path(container.attrs.krate.as_ref());
        let (ident, (_, arguments, _)) = (container.ident, container.generics.split_for_impl());
        let (arguments, format_param) = (arguments.as_turbofish(), names.of_type("F"));
        let mut expander = Self {
            derive,
            container,
            private: quote!(#krate::__private),
            krate,
            this: quote!(#ident #arguments),
            format: format_param.to_token_stream(),
            format_param,
            de: names.lifetime("de"),
            names,
            markers: RefCell::default(),
        };
        expander.format = expander.format_in(&container.attrs.envelope);
        expander
    }

    /// The user's tokens, fit to stand in any generated item.
    pub fn user(&self, tokens: &impl ToTokens) -> TokenStream {
        replace_self(tokens.to_token_stream(), &self.this)
    }

    pub fn format_in(&self, envelope: &Envelope) -> TokenStream {
        let krate = &self.krate;
        match (&envelope.format, &envelope.xdr) {
            (Some(format), _) => self.user(&format.value),
            (None, Some(_)) => quote!(#krate::format::Xdr),
            (None, None) => self.format.clone(),
        }
    }

    /// The derived trait in `format`.
    pub fn own_trait(&self, format: &impl ToTokens) -> TokenStream {
        let Self { krate, de, .. } = self;
        match self.derive {
            Derive::Encode => quote!(#krate::Encode<#format>),
            Derive::Decode => quote!(#krate::Decode<#de, #format>),
            Derive::MaxSize => quote!(#krate::MaxSize<#format>),
        }
    }

    /// Its twin for adapters of `ty`.
    pub fn adapter_trait(&self, ty: &impl ToTokens, format: &impl ToTokens) -> TokenStream {
        let Self { krate, de, .. } = self;
        match self.derive {
            Derive::Encode => quote!(#krate::adapter::EncodeWith<#ty, #format>),
            Derive::Decode => quote!(#krate::adapter::DecodeWith<#de, #ty, #format>),
            Derive::MaxSize => quote!(#krate::adapter::MaxSizeWith<#ty, #format>),
        }
    }

    /// `<Type as Trait>::item` or `<Adapter as TraitWith<Type>>::item`, whichever serves `field`.
    pub fn via(&self, field: &Field, item: &str) -> TokenStream {
        let (ty, format) = (self.user(field.ty), self.format_in(&field.attrs.envelope));
        let (implementor, bound) = match self.field_adapter(field) {
            Some(adapter) => (adapter, self.adapter_trait(&ty, &format)),
            None => (ty, self.own_trait(&format)),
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

    fn implement(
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

    /// The impl of the derived trait.
    pub fn own_impl(&self, items: TokenStream) -> TokenStream {
        let is_repaired = self.container.attrs.envelope.ecc.is_some();
        self.implement(
            self.own_trait(&self.format_param),
            &self.this,
            self.predicates(is_repaired),
            items,
        )
    }

    /// A type's attributes wrap an adapter that stands for its bare fields.
    ///
    /// Returns that adapter, made of `items`, and the way to the wrapped one's items.
    pub fn wrapped(&self, items: TokenStream) -> (TokenStream, TokenStream) {
        let bare = self.names.of_type("Bare");
        let bare_impl = self.implement(
            self.adapter_trait(&self.this, &self.format_param),
            &bare,
            self.predicates(false),
            items,
        );
        let adapter = self.wrap(&self.container.attrs.envelope, bare.to_token_stream());
        let bound = self.adapter_trait(&self.this, &self.format);
        (quote!(enum #bare {} #bare_impl), quote!(<#adapter as #bound>))
    }

    /// An impl for a type that has mistakes, so that errors at its uses do not bury them.
    pub fn stand_in(&self) -> TokenStream {
        let Self { krate, private, de, .. } = self;
        let io = self.names.of_type("Io");
        let items = match self.derive {
            Derive::Encode => {
                quote!(fn encode<#io: #krate::Writer>(&self, _: &mut #io) -> #krate::Result<()> { ::core::unreachable!() })
            }
            Derive::Decode => {
                quote!(fn decode<#io: #krate::Reader<#de>>(_: &mut #io) -> #krate::Result<Self> { ::core::unreachable!() })
            }
            Derive::MaxSize => quote!(const MAX_SIZE: #private::usize = 0;),
        };
        let predicates = self.own_predicates();
        self.implement(
            self.own_trait(&self.format_param),
            &self.this,
            quote!(#(#predicates,)*),
            items,
        )
    }

    /// The `RAW` constant of a struct whose memory may be its encoding. The runtime checks that.
    pub fn plain_proof(&self, direction: TokenStream) -> Option<TokenStream> {
        let Self { krate, private, format, container, .. } = self;
        let Shape::Struct(Record { fields, .. }) = &container.shape else {
            return None;
        };
        let is_bare = !container.attrs.envelope.wraps()
            && !container.is_extensible()
            && container.attrs.validate.is_none();
        let may_be_unsized = mentions(&container.generics, |ident| ident == "Sized")
            || mentions(&container.generics.where_clause, |ident| ident == "Sized");
        if !is_bare
            || may_be_unsized
            || fields.is_empty()
            || !fields
                .iter()
                .all(|field| field.attrs.given.is_empty() && guess::may_be_plain(field.ty))
        {
            return None;
        }
        let layouts = fields.iter().map(|field| {
            let (via, member) = (self.via(field, "RAW"), &field.member);
            quote!(#via.at(#private::offset_of!(Self, #member)))
        });
        let arguments = self.names.local("arguments");
        // The list covers every field, and `decode` would build the struct from any values of them.
        Some(quote! {
            const RAW: #private::Raw<Self, #private::#direction> = {
                let #arguments = (<#format as #krate::format::Format>::ALIGN, [#(#layouts),*]);
                unsafe { #private::Raw::record(#arguments.0, &#arguments.1) }
            };
        })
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

    /// A variable for each of the record's fields, and the pattern that binds them.
    pub fn bindings(&self, record: &Record) -> (Vec<Ident>, TokenStream) {
        let names: Vec<_> = (0..record.fields.len()).map(|index| self.names.local(index)).collect();
        let (path, members) = (&record.path, record.fields.iter().map(|field| &field.member));
        let pattern = quote!(#path { #(#members: #names),* });
        (names, pattern)
    }
}
