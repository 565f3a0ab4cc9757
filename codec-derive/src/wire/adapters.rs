//! Turns attributes into the adapter types that they stand for.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Expr, GenericArgument, GenericParam, PathArguments, Type};

use super::Derive;
use super::attrs::{Envelope, Limit};
use super::expand::Expander;
use super::model::Field;
use crate::syntax::{last_segment, mentions, ungroup};

impl Expander<'_> {
    /// The adapter for `field`, or `None` if its type's own impl does everything.
    pub fn field_adapter(&self, field: &Field) -> Option<TokenStream> {
        let (krate, attrs) = (&self.krate, &field.attrs);
        let base = match &attrs.with {
            Some(with) => Some(self.user(&with.value)),
            None if attrs.varint.is_some() => Some(quote!(#krate::adapter::Varint)),
            None if attrs.serde.is_some() => Some(quote!(#krate::serde::Serde)),
            None if self.derive == Derive::Decode => self.owning(field.ty),
            None => None,
        };
        let has_bounds = attrs.min_len.is_some() || attrs.max_len.is_some();
        if !has_bounds && !attrs.envelope.wraps() {
            return base;
        }
        let mut adapter = base.unwrap_or_else(|| quote!(#krate::adapter::Plain));
        // A lower bound changes no maximum, and must not hide one that the adapter has.
        if attrs.max_len.is_some() || (has_bounds && self.derive != Derive::MaxSize) {
            let min = attrs
                .min_len
                .as_ref()
                .map_or(quote!(#krate::adapter::Const<0>), |min| self.limit(&min.value));
            let max = attrs
                .max_len
                .as_ref()
                .map_or(quote!(#krate::adapter::Unlimited), |max| self.limit(&max.value));
            adapter = quote!(#krate::adapter::Len<#min, #max, #adapter>);
        }
        Some(self.wrap(&attrs.envelope, adapter))
    }

    /// Puts protection around `adapter`, padding around that, and the size limit around all.
    pub fn wrap(&self, envelope: &Envelope, mut adapter: TokenStream) -> TokenStream {
        let krate = &self.krate;
        if let Some(ecc) = &envelope.ecc {
            let scheme =
                ecc.value.as_ref().map_or(quote!(#krate::ecc::SecDed), |scheme| self.user(scheme));
            adapter = quote!(#krate::ecc::Ecc<#scheme, #adapter>);
        }
        if envelope.checksum.is_some() {
            adapter = quote!(#krate::ecc::Checksum<#adapter>);
        }
        if let Some(pad) = &envelope.pad {
            let multiple = self.constant(&pad.value);
            adapter = quote!(#krate::adapter::Pad<#multiple, #adapter>);
        }
        if let Some(max) = &envelope.max_bytes {
            let max = self.limit(&max.value);
            adapter = quote!(#krate::adapter::MaxBytes<#max, #adapter>);
        }
        adapter
    }

    fn limit(&self, limit: &Limit) -> TokenStream {
        let Self { krate, private, .. } = self;
        match limit {
            Limit::Constant(expr) => self.constant(expr),
            Limit::FromContext { closure, context } => {
                let (closure, context, argument) =
                    (self.user(closure), self.user(context), self.names.local("context"));
                let items = quote! {
                    type Context = #context;

                    fn get(#argument: &#context) -> #private::usize {
                        ::core::convert::identity::<fn(&#context) -> #private::usize>(#closure)(#argument)
                    }
                };
                self.marker(quote!(#krate::adapter::Limit), items)
            }
        }
    }

    fn constant(&self, expr: &Expr) -> TokenStream {
        let Self { krate, private, .. } = self;
        let expr = self.user(expr);
        let is_param = |ident: &proc_macro2::Ident| {
            self.container.generics.params.iter().any(|param| match param {
                GenericParam::Type(param) => param.ident == *ident,
                GenericParam::Const(param) => param.ident == *ident,
                GenericParam::Lifetime(param) => param.lifetime.ident == *ident,
            })
        };
        // A const argument cannot depend on generic parameters, but an associated constant can.
        match mentions(&expr, is_param) {
            true => self.marker(
                quote!(#krate::adapter::Constant),
                quote!(const VALUE: #private::usize = #expr;),
            ),
            false => quote!(#krate::adapter::Const<{ #expr }>),
        }
    }

    /// A type that implements `bound` with `items`, which may use the container's parameters.
    fn marker(&self, bound: TokenStream, items: TokenStream) -> TokenStream {
        let Self { private, this, .. } = self;
        // One limit is one type, however often it is asked for, so that bounds and calls agree.
        let (key, mut markers) = (items.to_string(), self.markers.borrow_mut());
        let index = markers.iter().position(|marker| marker.0 == key).unwrap_or(markers.len());
        let name = self.names.of_type(format_args!("Limit{index}"));
        if index == markers.len() {
            let (params, predicates, target) =
                (self.params(), self.own_predicates(), self.names.of_type("Of"));
            let definition = quote! {
                struct #name<#target: ?::core::marker::Sized>(#private::PhantomData<#target>);

                impl<#(#params),*> #bound for #name<#this> where #(#predicates,)* { #items }
            };
            markers.push((key, definition));
        }
        quote!(#name<#this>)
    }

    /// The adapter that makes every `Cow<'static, _>` in `ty` owned, if there is one.
    fn owning(&self, ty: &Type) -> Option<TokenStream> {
        let krate = &self.krate;
        let each = |parts: &[&Type]| {
            let adapters: Vec<_> = parts.iter().map(|part| self.owning(part)).collect();
            let or_plain = |adapter: &Option<_>| {
                adapter.clone().unwrap_or_else(|| quote!(#krate::adapter::Plain))
            };
            adapters
                .iter()
                .any(Option::is_some)
                .then(|| adapters.iter().map(or_plain).collect::<Vec<_>>())
        };
        match ungroup(ty) {
            Type::Array(array) => {
                let (element, len) = (self.owning(&array.elem)?, self.user(&array.len));
                Some(quote!([#element; #len]))
            }
            Type::Slice(slice) => self.owning(&slice.elem).map(|element| quote!([#element])),
            Type::Tuple(tuple) => {
                each(&tuple.elems.iter().collect::<Vec<_>>()).map(|parts| quote!((#(#parts,)*)))
            }
            Type::Path(path) => {
                let (name, arguments) = last_segment(ty)?;
                let count = match (name.as_str(), arguments.first()?) {
                    ("Cow", GenericArgument::Lifetime(lifetime)) if lifetime.ident == "static" => {
                        return Some(quote!(#krate::adapter::Owned));
                    }
                    (
                        "Option" | "Vec" | "VecDeque" | "LinkedList" | "BinaryHeap" | "BTreeSet"
                        | "HashSet" | "Box" | "Rc" | "Arc",
                        _,
                    ) => 1,
                    ("Result" | "BTreeMap" | "HashMap", _) => 2,
                    _ => return None,
                };
                let parts = each(&type_arguments(arguments.get(..count)?))?;
                let mut container = path.path.clone();
                container.segments.last_mut()?.arguments = PathArguments::None;
                let container = container.into_token_stream();
                Some(quote!(#container<#(#parts),*>))
            }
            _ => None,
        }
    }
}

pub fn type_arguments<'a>(arguments: &[&'a GenericArgument]) -> Vec<&'a Type> {
    let as_type = |argument: &&'a GenericArgument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    };
    arguments.iter().filter_map(as_type).collect()
}
