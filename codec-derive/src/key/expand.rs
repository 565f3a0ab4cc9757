//! What the impls share: paths, names, adapters and constants.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericArgument, GenericParam, Lifetime};

use super::attrs::Encoding;
use super::model::{Container, Field};
use crate::names::{Names, crate_path};
use crate::syntax::{last_segment, located_at, operand, replace_self};

pub struct Expander<'a> {
    pub container: &'a Container<'a>,
    pub names: &'a Names,
    pub krate: TokenStream,
    /// The runtime's general support module, and that for keys.
    pub private: TokenStream,
    pub support: TokenStream,
    /// The user's type with its parameters.
    pub this: TokenStream,
    pub de: Lifetime,
    pub writer: Ident,
}

/// The job for which a field's adapter is wanted.
#[derive(Clone, Copy, PartialEq)]
pub enum Job {
    Encode,
    Decode,
    Lookup,
}

impl<'a> Expander<'a> {
    pub fn new(container: &'a Container<'a>, names: &'a Names) -> Self {
        let krate = crate_path(container.attrs.krate.as_ref());
        let (ident, (_, arguments, _)) = (&container.ident, container.generics.split_for_impl());
        Self {
            container,
            private: quote!(#krate::__private),
            support: quote!(#krate::key::__private),
            krate,
            this: quote!(#ident #arguments),
            de: names.lifetime("de"),
            writer: names.local("writer"),
            names,
        }
    }

    /// The user's tokens, fit to stand in an impl for another type.
    pub fn user(&self, tokens: &impl ToTokens) -> TokenStream {
        let (ident, (_, arguments, _)) =
            (&self.container.ident, self.container.generics.split_for_impl());
        let turbofish = arguments.as_turbofish();
        replace_self(tokens.to_token_stream(), &quote!(#ident #turbofish))
    }

    /// `impl<the type's parameters, more> header where its own predicates, predicates { items }`.
    pub fn implement(
        &self,
        more: &[GenericParam],
        header: TokenStream,
        predicates: &[TokenStream],
        items: TokenStream,
    ) -> TokenStream {
        let mut generics = self.container.generics.clone();
        generics.params.extend(more.iter().cloned());
        let (parameters, _, own) = generics.split_for_impl();
        let parameters = self.user(&parameters);
        let own = own.into_iter().flat_map(|own| &own.predicates).map(|own| self.user(own));
        quote! {
            #[automatically_derived]
            impl #parameters #header where #(#own,)* #(#predicates,)* { #items }
        }
    }

    /// A method that writes to the variable `self.writer`.
    pub fn writing_fn(
        &self,
        name: TokenStream,
        subject: TokenStream,
        body: TokenStream,
    ) -> TokenStream {
        let (Self { krate, writer, .. }, writer_type) = (self, self.names.of_type("W"));
        quote! {
            #[inline]
            fn #name<#writer_type: #krate::key::KeyWriter>(#subject, #writer: &mut #writer_type) -> #krate::Result<()> {
                #body
            }
        }
    }

    pub fn adapter(&self, field: &Field, job: Job) -> TokenStream {
        let Self { krate, support, .. } = self;
        let module = quote!(#krate::key::adapter);
        let mut adapter = match &field.attrs.encoding {
            Encoding::Plain => quote!(#module::Plain),
            Encoding::Varint => quote!(#module::Varint),
            Encoding::DenyNulls => quote!(#module::DenyNulls),
            Encoding::AllowNulls => quote!(#module::AllowNulls),
            Encoding::With(with) => self.user(with),
        };
        let is_custom = matches!(field.attrs.encoding, Encoding::With(_));
        if job == Job::Lookup && is_custom {
            adapter = quote!(#support::Exactly<#adapter>);
        } else if job == Job::Decode && !is_custom && is_static_cow(field) {
            adapter = quote!(#support::Owned<#adapter>);
        }
        if let Some(max_len) = &field.attrs.max_len {
            let max_len = self.user(&operand(max_len));
            adapter = quote!(#module::MaxLen<{ #max_len }, #adapter>);
        }
        if field.attrs.is_descending {
            adapter = quote!(#module::Desc<#adapter>);
        }
        located_at(adapter, field.ty)
    }

    /// The path of the item `name` of the field's `KeyWith` impl.
    pub fn key_with(&self, field: &Field, name: TokenStream) -> TokenStream {
        let (krate, adapter, ty) =
            (&self.krate, self.adapter(field, Job::Encode), self.user(field.ty));
        located_at(quote!(<#adapter as #krate::key::adapter::KeyWith<#ty>>::#name), field.ty)
    }

    /// The name of the constant that holds the type's `KeyCodec`, if it has a prefix.
    pub fn family(&self) -> Option<Ident> {
        self.container.attrs.prefix.as_ref().map(|_| self.names.constant("FAMILY"))
    }

    /// The name of the constant that holds the discriminant of variant `index`.
    pub fn tag(&self, index: usize) -> Ident {
        self.names.constant(format_args!("TAG_{index}"))
    }

    /// Wraps statements that write the payload in the family prefix, if there is one.
    pub fn write_payload(&self, statements: TokenStream) -> TokenStream {
        let Self { support, writer, .. } = self;
        match self.family() {
            Some(family) => {
                quote!(#support::write_in_family(#family, #writer, |#writer| { #statements }))
            }
            None => statements,
        }
    }

    /// The family and the tags. The compiler checks each where the user wrote it.
    pub fn constants(&self) -> TokenStream {
        let Self { krate, private, support, container, .. } = self;
        let family = container.attrs.prefix.as_ref().map(|prefix| {
            let (name, value) = (self.family(), self.user(&prefix.value));
            let bits = container.attrs.prefix_bits.as_ref();
            let bits = bits.map_or(quote!(8), |bits| self.user(&bits.value));
            let call =
                quote!(#support::family((#bits) as #private::i128, (#value) as #private::i128));
            let call = located_at(call, &prefix.value);
            quote!(const #name: #krate::key::KeyCodec = #call;)
        });
        let is_unsigned = container.has_repr("u128");
        let variants = container.records.iter().filter_map(|record| record.variant.as_ref());
        let tags = variants.enumerate().map(|(index, (ident, discriminant))| {
            let name = self.tag(index);
            let call = located_at(quote!(#support::tag(#discriminant, #is_unsigned)), ident);
            quote!(const #name: #private::i128 = #call;)
        });
        quote!(#family #(#tags)*)
    }

    /// Impls for a type that has mistakes, so that errors at its uses do not bury them.
    pub fn stand_in(&self) -> TokenStream {
        let Self { krate, this, de, .. } = self;
        let never = quote!(::core::unreachable!());
        let encode = self.writing_fn(quote!(encode_key), quote!(&self), never.clone());
        let key = quote!(#encode fn describe_key(_: &mut #krate::key::Describer<'_>) {});
        let decode = quote!(fn decode_key(_: &mut #krate::key::Decoder<#de>) -> #krate::Result<Self> { #never });
        let lookup = self.writing_fn(quote!(encode_lookup), quote!(&self), never);
        let impls = [
            self.implement(&[], quote!(#krate::Key for #this), &[], key),
            self.implement(
                &[syn::parse_quote!(#de)],
                quote!(#krate::key::DecodeKey<#de> for #this),
                &[],
                decode,
            ),
            self.implement(&[], quote!(#krate::key::Lookup<#this> for #this), &[], lookup),
        ];
        quote!(#(#impls)*)
    }
}

fn is_static_cow(field: &Field) -> bool {
    last_segment(field.ty).is_some_and(|(name, arguments)| {
        name == "Cow"
            && matches!(arguments[..], [GenericArgument::Lifetime(lifetime), _] if lifetime.ident == "static")
    })
}
