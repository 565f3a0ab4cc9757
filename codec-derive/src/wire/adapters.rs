//! Turns attributes into the adapter types that they stand for.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericArgument, GenericParam, PathArguments, Type};

use super::attrs::{Attr, Attrs, Value};
use super::expand::Expander;
use super::model::Field;
use super::row::{Derive, Layer, Parts, Takes};
use super::table::{BORSH, BORSH_WITH, COUNT, DESCRIBED_AS, SERDE_WITH, SIZE, WHEN};
use crate::syntax::{last_segment, literal, mentions, operand, type_arguments, ungroup};

impl Expander<'_> {
    /// The format that holds where `attrs` stand.
    pub fn format_in(&self, attrs: &Attrs) -> TokenStream {
        let format = attrs.in_layer(Layer::Format);
        format.map_or_else(
            || self.format.clone(),
            |attr| self.apply(attr, None, false, &self.subject),
        )
    }

    /// The type that the layers inside a field's `when` and conversion see.
    pub fn travelling<'f>(&self, field: &'f Field) -> &'f Type {
        let content = || match last_segment(field.ty).filter(|_| field.attrs.has(&WHEN))? {
            (name, arguments) if name == "Option" => type_arguments(&arguments).pop(),
            _ => None,
        };
        field.attrs.stand_in(self.derive).or_else(content).unwrap_or(field.ty)
    }

    /// The adapter for `field`, or `None` if its type's own impl does everything.
    pub fn field_adapter(&self, field: &Field) -> Option<TokenStream> {
        let ty = self.travelling(field);
        let owning = (self.derive == Derive::Decode).then(|| self.owning(ty)).flatten();
        self.nest(&field.attrs, owning, ty)
    }

    /// The type's own adapters, around the one for its fields if they travel.
    pub fn type_adapter(&self, bare: Option<TokenStream>) -> Option<TokenStream> {
        let attrs = &self.container.attrs;
        let stand_in = attrs.stand_in(self.derive).filter(|_| self.derive == Derive::Decode);
        self.nest(attrs, bare.or_else(|| self.owning(stand_in?)), &self.subject)
    }

    /// Puts the adapters that `attrs` stand for around `adapter`, which is for a `ty`.
    fn nest(
        &self,
        attrs: &Attrs,
        mut adapter: Option<TokenStream>,
        ty: &impl ToTokens,
    ) -> Option<TokenStream> {
        let mut is_told = false;
        for attr in attrs.adapters(self.derive) {
            let inner = match attr.row == &DESCRIBED_AS {
                true => self.format_of_description(attrs),
                false => self.bounded_by(attr, adapter),
            };
            adapter = Some(self.apply(attr, inner, is_told, ty));
            is_told |= attr.row.is_told();
        }
        adapter
    }

    /// borsh's impls write borsh's bytes in every format.
    fn format_of_description(&self, attrs: &Attrs) -> Option<TokenStream> {
        let krate = self.krate;
        (attrs.has(&BORSH) || attrs.has(&BORSH_WITH))
            .then(|| quote!(#krate::adapter::InFormat<#krate::format::Borsh>))
    }

    /// A `count` or `size` that is written out gives `MaxSize` its bound.
    fn bounded_by(&self, attr: &Attr, inner: Option<TokenStream>) -> Option<TokenStream> {
        let krate = self.krate;
        let bound = attr.expr().and_then(literal).filter(|_| self.derive == Derive::MaxSize);
        match bound.map(Literal::u128_unsuffixed) {
            Some(size) if attr.row == &SIZE => {
                Some(quote!(#krate::adapter::MaxBytes<#krate::adapter::Const<#size>>))
            }
            Some(count) if attr.row == &COUNT && inner.is_none() => {
                Some(quote!(#krate::adapter::MaxLen<#count>))
            }
            _ => inner,
        }
    }

    /// What `attr` stands for on a `ty`, around `inner`.
    fn apply(
        &self,
        attr: &Attr,
        inner: Option<TokenStream>,
        is_inner_told: bool,
        ty: &impl ToTokens,
    ) -> TokenStream {
        let krate = self.krate;
        let inner = inner.unwrap_or_else(|| quote!(#krate::adapter::Plain));
        match attr.row.adapter {
            Some((_, adapter)) => {
                adapter(&Parts { krate, value: self.argument(attr, ty), inner, is_inner_told })
            }
            None => inner,
        }
    }

    /// The attribute's value as a type.
    fn argument(&self, attr: &Attr, ty: &impl ToTokens) -> TokenStream {
        let Self { krate, private, names, .. } = self;
        match &attr.value {
            Value::Type(ty) => self.user(ty),
            Value::Expr(expr) => match (&attr.row.takes, self.user(&operand(expr))) {
                (Takes::Relation { .. }, _) => quote!(),
                (Takes::Byte(_), byte) => quote!({ #byte }),
                (Takes::Bytes(_), bytes) => {
                    let items = quote!(const BYTES: &'static [#private::u8] = #bytes;);
                    self.marker(attr, quote!(), quote!(#krate::adapter::MagicBytes), items)
                }
                (_, number) => self.constant(attr, number),
            },
            Value::FromContext { closure, context } => {
                let (closure, context, argument) =
                    (self.user(closure), self.user(context), names.local("context"));
                let items = quote! {
                    type Context = #context;

                    fn get(#argument: &#context) -> #private::usize {
                        ::core::convert::identity::<fn(&#context) -> #private::usize>(#closure)(#argument)
                    }
                };
                self.marker(attr, quote!(), quote!(#krate::adapter::Limit), items)
            }
            Value::Function(_) if self.derive == Derive::Schema => quote!(()),
            Value::Function(function) => self.function(attr, self.user(function), self.user(ty)),
            _ => quote!(),
        }
    }

    fn constant(&self, attr: &Attr, expr: TokenStream) -> TokenStream {
        let Self { krate, private, .. } = self;
        let is_param = |ident: &proc_macro2::Ident| {
            self.container.generics.params.iter().any(|param| match param {
                GenericParam::Type(param) => param.ident == *ident,
                GenericParam::Const(param) => param.ident == *ident,
                GenericParam::Lifetime(param) => param.lifetime.ident == *ident,
            })
        };
        // A const argument cannot depend on generic parameters, but an associated constant can.
        if !mentions(&expr, is_param) {
            return quote!(#krate::adapter::Const<{ #expr }>);
        }
        let value = quote!(const VALUE: #private::usize = #expr;);
        self.marker(attr, quote!(), quote!(#krate::adapter::Constant), value)
    }

    /// A type that calls serde's or borsh's `function` for a `ty`.
    fn function(&self, attr: &Attr, function: TokenStream, ty: TokenStream) -> TokenStream {
        let Self { private, names, .. } = self;
        let (io, value, stream) = (names.of_type("Io"), names.local("value"), names.local("io"));
        let (serde, borsh) = (quote!(#private::serde), quote!(#private::borsh));
        // serde's own name for it, which a `bound` attribute may use.
        let de = quote!('de);
        let (params, bound, item) = match (attr.row == &SERDE_WITH, self.derive == Derive::Decode) {
            (true, false) => (
                quote!(),
                quote!(#serde::Write<#ty>),
                quote! {
                    fn write<#io: #serde::Serializer>(#value: &#ty, #stream: #io) -> ::core::result::Result<#io::Ok, #io::Error> {
                        #function(#value, #stream)
                    }
                },
            ),
            (true, true) => {
                let lifetimes = self.container.generics.lifetimes().map(|param| &param.lifetime);
                let borrowed =
                    lifetimes.filter(|lifetime| mentions(&ty, |ident| *ident == lifetime.ident));
                (
                    quote!(#de: #(#borrowed)+*,),
                    quote!(#serde::Read<#de, #ty>),
                    quote! {
                        fn read<#io: #serde::Deserializer<#de>>(#stream: #io) -> ::core::result::Result<#ty, #io::Error> {
                            #function(#stream)
                        }
                    },
                )
            }
            (false, false) => (
                quote!(),
                quote!(#borsh::Write<#ty>),
                quote! {
                    fn write<#io: #borsh::io::Write>(#value: &#ty, #stream: &mut #io) -> #borsh::io::Result<()> {
                        #function(#value, #stream)
                    }
                },
            ),
            (false, true) => (
                quote!(),
                quote!(#borsh::Read<#ty>),
                quote! {
                    fn read<#io: #borsh::io::Read>(#stream: &mut #io) -> #borsh::io::Result<#ty> {
                        #function(#stream)
                    }
                },
            ),
        };
        self.marker(attr, params, bound, quote!(#[inline] #item))
    }

    /// A type that implements `bound` with `items`, which may use the container's parameters.
    fn marker(
        &self,
        attr: &Attr,
        more_params: TokenStream,
        bound: TokenStream,
        items: TokenStream,
    ) -> TokenStream {
        let Self { private, this, .. } = self;
        // One attribute has one type, however often it is asked for, so that bounds and calls agree.
        let mut numbers = self.marker_numbers.borrow_mut();
        let count = numbers.len();
        let number = *numbers.entry(attr).or_insert(count);
        let name = self.helper(format_args!("Attribute{number}"));
        self.markers.borrow_mut().entry(number).or_insert_with(|| {
            let (params, target) = (self.params(), self.names.of_type("Of"));
            let needs = attr.translated.iter().flatten().map(|predicate| self.user(predicate));
            let predicates = self.own_predicates().chain(needs);
            quote! {
                struct #name<#target: ?::core::marker::Sized>(#private::PhantomData<#target>);

                #[automatically_derived]
                impl<#more_params #(#params),*> #bound for #name<#this> where #(#predicates,)* { #items }
            }
        });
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
