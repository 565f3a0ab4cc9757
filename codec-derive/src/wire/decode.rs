//! Expands `#[derive(Decode)]`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;

use super::expand::Expander;
use super::guess;
use super::model::{Field, Record, Role, Shape, Variant};
use crate::syntax::located_at;

/// An enum with more fields than this reads each variant in a function of its own.
const FIELDS_PER_FRAME: usize = 8;

struct Decoder<'a> {
    expander: &'a Expander<'a>,
    reader: Ident,
    /// The reader's type parameter, with its bound.
    io_param: TokenStream,
    io: Ident,
    tag: Ident,
    /// Whether `decode_into` is worth having. A validated value is only ever replaced whole.
    reuses: bool,
}

pub fn expand(expander: &Expander) -> TokenStream {
    let Expander { krate, private, container, names, de, .. } = expander;
    let (io, reader) = (names.of_type("R"), names.local("reader"));
    let may_own =
        container.fields().any(|field| field.role == Role::Encoded && guess::may_own(field.ty));
    let decoder = Decoder {
        expander,
        reader: reader.clone(),
        io_param: quote!(#io: #krate::Reader<#de>),
        io,
        tag: names.local("tag"),
        reuses: may_own && !container.is_packed && container.attrs.validate.is_none(),
    };
    let (helper, mut size, mut decode) = decoder.bare();
    let (mut bare, mut rest) = (None, quote!());
    if container.attrs.envelope.wraps() {
        let (value, ty) = (names.local("value"), &expander.this);
        let into = decoder
            .decode_into_fn(quote!(#value: &mut #ty), decoder.bare_into(&value.to_token_stream()));
        let (bare_impl, via) = expander.wrapped(decoder.items(&size, &decode, &into));
        (bare, size, decode) = (Some(bare_impl), quote!(#via::SIZE), quote!(#via::decode(#reader)));
        rest.extend(
            decoder.decode_into_fn(quote!(&mut self), quote!(#via::decode_into(self, #reader))),
        );
    } else {
        rest.extend(decoder.decode_into_fn(quote!(&mut self), decoder.bare_into(&quote!(self))));
        rest.extend(decoder.decode_in_place_fn());
    }
    if let Some(validator) = &container.attrs.validate {
        let (name, validator) = (&container.name, expander.user(validator));
        decode = quote!(#private::validate::<Self, _, _>(#reader, #name, #validator, |#reader| { #decode }));
    }
    if let Some(proof) = expander.plain_proof(quote!(In)) {
        let (own, value) = (expander.own_trait(&expander.format_param), names.local("value"));
        rest.extend(proof);
        decode = quote! {
            if const { <Self as #own>::RAW.is_plain() } {
                if let #private::Some(#value) = #private::read_plain(<Self as #own>::RAW, #reader) {
                    return #private::Ok(#value);
                }
            }
            #decode
        };
    }
    let own = expander.own_impl(decoder.items(&size, &decode, &rest));
    quote!(#helper #bare #own)
}

impl Decoder<'_> {
    fn items(&self, size: &TokenStream, decode: &TokenStream, rest: &TokenStream) -> TokenStream {
        let (Self { reader, io, io_param, .. }, Expander { krate, this, .. }) =
            (self, self.expander);
        let inlining = self.expander.inlining();
        quote! {
            const SIZE: #krate::Size = #size;

            #inlining
            fn decode<#io_param>(#reader: &mut #io) -> #krate::Result<#this> { #decode }

            #rest
        }
    }

    fn decode_into_fn(&self, receiver: TokenStream, body: TokenStream) -> TokenStream {
        let (Self { reader, io, io_param, .. }, krate) = (self, &self.expander.krate);
        if !self.reuses {
            return quote!();
        }
        let inlining = self.expander.inlining();
        quote! {
            #inlining
            fn decode_into<#io_param>(#receiver, #reader: &mut #io) -> #krate::Result<()> { #body }
        }
    }

    /// For the fields alone: a function that the rest calls, their size, and the body of `decode`.
    fn bare(&self) -> (Option<TokenStream>, TokenStream, TokenStream) {
        let Self { expander, reader, io, io_param, tag, .. } = self;
        let Expander { krate, private, container, format, format_param, this, .. } = expander;
        let variants = match &container.shape {
            Shape::Enum(variants) => variants,
            Shape::Struct(record) if container.is_extensible() => {
                return (None, quote!(#private::extensible_size::<#format>()), self.build(record));
            }
            Shape::Struct(record) => {
                let sizes = record.on_the_wire().map(|field| expander.via(field, "SIZE"));
                return (
                    None,
                    quote!(#private::size_of_fields(&[#(#sizes),*])),
                    self.build(record),
                );
            }
        };
        let tags = expander.tags();
        let has_catch_all = variants.iter().any(|variant| variant.attrs.other.is_some());
        let is_tag_alone = !container.is_extensible()
            && !has_catch_all
            && container.fields().all(|field| field.role == Role::Skipped);
        let size = if is_tag_alone { quote!(#tags::SIZE) } else { quote!(#tags::OPEN_SIZE) };
        let (read_tag, select) = (quote!(let #tag = #tags::read(#reader)?;), self.select(variants));
        if !self.reuses {
            return (None, size, quote!(#read_tag #select));
        }
        let (name, params, predicates) =
            (expander.names.local("variant"), expander.impl_params(), expander.predicates(false));
        let inlining = expander.inlining();
        let helper = quote! {
            #inlining
            fn #name<#params, #io_param>(#tag: #private::Tag, #reader: &mut #io, _: #private::PhantomData<#format_param>) -> #krate::Result<#this>
            where #predicates { #select }
        };
        let call = self.call_helper();
        (Some(helper), size, quote!(#read_tag #call))
    }

    fn call_helper(&self) -> TokenStream {
        let (Self { reader, tag, .. }, Expander { private, format_param, names, .. }) =
            (self, self.expander);
        let name = names.local("variant");
        quote!(#name(#tag, #reader, #private::PhantomData::<#format_param>))
    }

    /// Builds the variant that the tag names.
    fn select(&self, variants: &[Variant]) -> TokenStream {
        let (Self { reader, tag, .. }, Expander { private, container, .. }) = (self, self.expander);
        if let Some(selection) = self.select_unit(variants) {
            return selection;
        }
        let is_large = container.fields().count() > FIELDS_PER_FRAME;
        let build = |variant: &Variant| match self.build(&variant.record) {
            build if is_large && !variant.record.fields.is_empty() => {
                quote!(#private::variant(#reader, |#reader| #build))
            }
            build => build,
        };
        let arms = variants.iter().filter_map(|variant| {
            let (index, build) = (variant.index?, build(variant));
            Some(quote!(#index => #build,))
        });
        let tags = self.expander.tags();
        let catch_all = variants.iter().find(|variant| variant.attrs.other.is_some());
        let unknown = catch_all.map_or(quote!(#private::Err(#tags::unknown(#tag))), build);
        quote!(match #tag.index { #(#arms)* _ => #unknown })
    }

    /// `select` for bare tags. With the check apart, the `match` becomes arithmetic, not a jump.
    fn select_unit(&self, variants: &[Variant]) -> Option<TokenStream> {
        let (tag, Expander { private, container, .. }) = (&self.tag, self.expander);
        let is_bare =
            |variant: &Variant| variant.record.fields.is_empty() && variant.attrs.other.is_none();
        if container.is_extensible() || !variants.iter().all(is_bare) {
            return None;
        }
        let tagged = variants.iter().filter(|variant| variant.index.is_some());
        let paths: Vec<_> = tagged.map(|variant| &variant.record.path).collect();
        let ((last, others), tags) = (paths.split_last()?, self.expander.tags());
        let (count, indices) = (paths.len(), 0..others.len());
        Some(quote! {
            if #tag.index >= #count {
                return #private::Err(#tags::unknown(#tag));
            }
            #private::Ok(match #tag.index { #(#indices => #others {},)* _ => #last {} })
        })
    }

    /// An expression that reads the record and gives a `Result` of it.
    fn build(&self, record: &Record) -> TokenStream {
        let (private, path) = (&self.expander.private, &record.path);
        let members = record.fields.iter().map(|field| &field.member);
        let values = record.fields.iter().map(|field| self.value(field));
        self.framed(record, quote!(#private::Ok(#path { #(#members: #values),* })))
    }

    fn framed(&self, record: &Record, read: TokenStream) -> TokenStream {
        let (Expander { private, container, format, .. }, reader, name) =
            (self.expander, &self.reader, &record.name);
        match container.is_extensible() {
            true => {
                quote!(#private::read_extensible::<#format, _, _>(#reader, #name, |#reader| #read))
            }
            false => read,
        }
    }

    /// An expression that gives the field's value, or leaves with an error.
    fn value(&self, field: &Field) -> TokenStream {
        let Self { expander, reader, tag, .. } = self;
        let Expander { krate, private, container, de, .. } = expander;
        let (name, ty) = (&field.name, expander.user(field.ty));
        match field.role {
            Role::Skipped => self.default(field),
            Role::UnknownBytes => {
                let read = located_at(quote!(<#ty as #private::UnknownBytes<#de>>::read), field.ty);
                located_at(quote!(#krate::Reader::field(#reader, #name, #read)?), field.ty)
            }
            Role::UnknownTag => {
                let tags = expander.tags();
                let keep =
                    if container.attrs.envelope.is_xdr() { quote!(keep_xdr) } else { quote!(keep) };
                quote!(#tags::#keep::<#ty>(#tag)?)
            }
            Role::Encoded => {
                let read = self.call("decode", field, None);
                if field.attrs.default.is_none() {
                    return read;
                }
                let default = self.default(field);
                quote!(if #private::has_more(#reader) { #read } else { #default })
            }
        }
    }

    /// Reads `field` with a function of its impl, or leaves with an error.
    fn call(&self, function: &str, field: &Field, target: Option<TokenStream>) -> TokenStream {
        let (reader, private, name) = (&self.reader, &self.expander.private, &field.name);
        let (via, target) = (self.expander.via(field, function), target.into_iter());
        let read = quote!(#via(#(#target,)* #private::enter_field(#reader, #name)));
        located_at(quote!(#private::leave_field(#read, #reader, #name)?), field.ty)
    }

    fn default(&self, field: &Field) -> TokenStream {
        let (private, ty) = (&self.expander.private, self.expander.user(field.ty));
        match field.attrs.default.as_ref().and_then(|default| default.value.as_ref()) {
            Some(value) => self.expander.user(value),
            None => quote_spanned!(field.ty.span()=> <#ty as #private::Default>::default()),
        }
    }

    /// The body of `decode_into` for the fields alone.
    fn bare_into(&self, value: &TokenStream) -> TokenStream {
        let Self { expander, reader, tag, .. } = self;
        let private = &expander.private;
        match &expander.container.shape {
            Shape::Struct(record) => {
                let (pattern, overwrite) = self.overwrite(record);
                quote!(let #pattern = #value; #overwrite)
            }
            Shape::Enum(variants) => {
                let arms = variants
                    .iter()
                    .filter(|variant| {
                        variant.record.fields.iter().any(|field| guess::may_own(field.ty))
                    })
                    .filter_map(|variant| {
                        let (index, (pattern, overwrite)) =
                            (variant.index?, self.overwrite(&variant.record));
                        Some(quote!((#index, #pattern) => #overwrite,))
                    });
                let (tags, call) = (expander.tags(), self.call_helper());
                quote! {
                    let #tag = #tags::read(#reader)?;
                    match (#tag.index, &mut *#value) {
                        #(#arms)*
                        _ => {
                            *#value = #call?;
                            #private::Ok(())
                        }
                    }
                }
            }
        }
    }

    /// The pattern that binds the record's fields, and an expression that reads over them.
    fn overwrite(&self, record: &Record) -> (TokenStream, TokenStream) {
        let Self { expander, reader, .. } = self;
        let private = &expander.private;
        let (bindings, pattern) = expander.bindings(record);
        let statements = record.fields.iter().zip(bindings).map(|(field, binding)| {
            if field.role != Role::Encoded || !guess::may_own(field.ty) {
                let value = self.value(field);
                return quote!(*#binding = #value;);
            }
            let read = self.call("decode_into", field, Some(quote!(#binding)));
            let read = quote!(#read;);
            if field.attrs.default.is_none() {
                return read;
            }
            let default = self.default(field);
            quote!(if #private::has_more(#reader) { #read } else { *#binding = #default; })
        });
        (pattern, self.framed(record, quote!({ #(#statements)* #private::Ok(()) })))
    }

    /// Builds a struct that may be large field by field, where it will live.
    fn decode_in_place_fn(&self) -> Option<TokenStream> {
        let Self { expander, reader, io, io_param, .. } = self;
        let Expander { krate, private, container, names, .. } = expander;
        let Shape::Struct(record) = &container.shape else {
            return None;
        };
        let is_built_directly = !container.is_packed
            && !container.is_extensible()
            && container.attrs.validate.is_none();
        if !is_built_directly || !record.on_the_wire().any(|field| guess::may_be_large(field.ty)) {
            return None;
        }
        let (slot, brand, filled) =
            (names.local("slot"), names.lifetime("slot"), names.local("filled"));
        // Each field's slot is taken once, and the struct counts as filled only when all are.
        let parts = record.fields.iter().map(|field| {
            let (member, ty) = (&field.member, expander.user(field.ty));
            let place = quote!(unsafe { #slot.field::<#ty>(#private::offset_of!(Self, #member)) });
            if field.role == Role::Skipped {
                let default = self.default(field);
                return quote!(#private::Slot::write(#place, #default));
            }
            self.call("decode_in_place", field, Some(place))
        });
        Some(quote! {
            #[inline]
            fn decode_in_place<#brand, #io_param>(#slot: #private::Slot<#brand, Self>, #reader: &mut #io) -> #krate::Result<#private::Filled<#brand, Self>> {
                let #filled = (#(#parts,)*);
                #private::Ok(unsafe { #slot.assume_filled(#filled) })
            }
        })
    }
}
