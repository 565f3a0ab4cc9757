//! Expands `#[derive(Decode)]`.

mod in_place;
mod reuse;
mod variants;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::expand::Expander;
use super::guess;
use super::layout::{Layout, bits_size, read_bits};
use super::model::{Field, Record, Role, Shape};
use super::table::{AFTER_DECODE, DEFAULT, MAGIC, OTHER, VALIDATE};
use crate::syntax::{located_at, operand};

struct Decoder<'a> {
    expander: &'a Expander<'a>,
    reader: Ident,
    /// The reader's type parameter, with its bound.
    io_param: TokenStream,
    io: Ident,
    tag: Ident,
    /// Whether `decode_into` is worth having. A value that a hook must see is only replaced whole.
    reuses: bool,
}

pub fn expand(expander: &Expander) -> TokenStream {
    let Expander { krate, container, names, de, .. } = expander;
    let io = names.of_type("R");
    let may_own =
        container.fields().any(|field| field.role == Role::Encoded && guess::may_own(field.ty));
    let decoder = Decoder {
        expander,
        reader: names.local("reader"),
        io_param: quote!(#io: #krate::Reader<#de>),
        io,
        tag: names.local("tag"),
        reuses: may_own && !container.is_packed && !container.has_hooks(),
    };
    let variants = decoder.variants_impl();
    let impls = if container.is_direct() { decoder.direct() } else { decoder.wrapped() };
    quote!(#variants #impls)
}

impl Decoder<'_> {
    /// The impl of a type that is its fields and no more.
    fn direct(&self) -> TokenStream {
        let Self { expander, reader, io, io_param, .. } = self;
        let (Expander { krate, private, subject, .. }, own) = (expander, expander.outer_trait());
        let receiver = expander.outer_receiver(quote!(&mut));
        let mut rest = self.decode_into_fn(&receiver, self.bare_into(&receiver.value));
        rest.extend(self.decode_in_place_fn().or_else(|| self.variants_in_place_fn()));
        let shortcut = expander.plain_proof(quote!(In)).map(|proof| {
            let value = expander.names.local("value");
            rest.extend(proof);
            quote! {
                if const { <Self as #own>::RAW.is_plain() } {
                    if let #private::Some(#value) = #private::read_plain(<Self as #own>::RAW, #reader) {
                        return #private::Ok(#value);
                    }
                }
            }
        });
        let Some(part) = self.part() else {
            let bare = self.bare();
            return expander.outer_impl(self.items(&self.size(), &quote!(#shortcut #bare), &rest));
        };
        let (size, inlining) = (self.size(), expander.inlining());
        let decode = self.unparked(quote!(<Self as #own>::decode_parked(#reader)));
        expander.outer_impl(quote! {
            const SIZE: #krate::Size = #size;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn decode<#io_param>(#reader: &mut #io) -> #krate::Result<#subject> { #decode }

            #inlining
            fn decode_parked<#io_param>(#reader: &mut #io) -> #krate::Result<#subject, #private::Failure> { #shortcut #part }

            #rest
        })
    }

    /// The impls of a type that has adapters or hooks around its fields.
    fn wrapped(&self) -> TokenStream {
        let Self { expander, reader, .. } = self;
        let Expander { private, container, subject, .. } = expander;
        let (bare, via) = expander.wrapped(|| {
            let receiver = expander.adapter_receiver(quote!(&mut));
            self.items(
                &self.size(),
                &self.bare(),
                &self.decode_into_fn(&receiver, self.bare_into(&receiver.value)),
            )
        });
        let name = &container.name;
        let named = |call| match container.is_converted() || container.attrs.has(&MAGIC) {
            true => quote!(#private::in_type(#call, #name)),
            false => call,
        };
        let mut decode = named(quote!(#via::decode(#reader)));
        if let Some(hook) = container.attrs.expr(&AFTER_DECODE) {
            let hook = expander.user(hook);
            decode = quote!(#private::after_decode::<#subject>(#decode, #hook));
        }
        if let Some(validator) = container.attrs.expr(&VALIDATE) {
            let validator = expander.user(validator);
            decode = quote!(#private::validate::<#subject, _, _>(#reader, #name, #validator, |#reader| #decode));
        }
        let receiver = expander.outer_receiver(quote!(&mut));
        let value = &receiver.value;
        let into =
            self.decode_into_fn(&receiver, named(quote!(#via::decode_into(#value, #reader))));
        let outer = expander.outer_impl(self.items(&quote!(#via::SIZE), &decode, &into));
        quote!(#bare #outer)
    }

    fn items(&self, size: &TokenStream, decode: &TokenStream, rest: &TokenStream) -> TokenStream {
        let (Self { reader, io, io_param, .. }, Expander { krate, subject, .. }) =
            (self, self.expander);
        let inlining = self.expander.inlining();
        quote! {
            const SIZE: #krate::Size = #size;

            #inlining
            fn decode<#io_param>(#reader: &mut #io) -> #krate::Result<#subject> { #decode }

            #rest
        }
    }

    /// The size of the fields alone.
    fn size(&self) -> TokenStream {
        let expander @ Expander { krate, private, container, format, .. } = self.expander;
        let variants = match &container.shape {
            Shape::Enum(variants) => variants,
            Shape::Struct(_) if container.is_extensible() => {
                return quote!(#private::extensible_size::<#format>());
            }
            Shape::Struct(record) => {
                let sizes = record.on_the_wire().map(|field| match bits_size(expander, field) {
                    Some(bytes) => quote!(#krate::Size::exactly(#bytes)),
                    None if field.attrs.is_versioned() => quote!(#krate::Size::UNKNOWN),
                    None => expander.via(field, "SIZE"),
                });
                return quote!(#private::size_of_fields(&[#(#sizes),*]));
            }
        };
        let tags = expander.tags();
        let is_open =
            container.has_payloads() || variants.iter().any(|variant| variant.attrs.has(&OTHER));
        if is_open { quote!(#tags::OPEN_SIZE) } else { quote!(#tags::SIZE) }
    }

    /// The body of `decode` for the fields alone.
    fn bare(&self) -> TokenStream {
        let (Self { tag, .. }, container) = (self, self.expander.container);
        match &container.shape {
            Shape::Struct(record) => self.build(record),
            Shape::Enum(_) => {
                let (read, call) = (self.read_tag(), self.unparked(self.call_variants()));
                quote!(let #tag = #read; #call)
            }
        }
    }

    /// The same for `decode_parked`, if the type's own code raises no errors.
    fn part(&self) -> Option<TokenStream> {
        let (Self { reader, tag, .. }, container) = (self, self.expander.container);
        match &container.shape {
            Shape::Struct(record) => record.is_simple(container).then(|| self.build_simple(record)),
            Shape::Enum(_) => {
                let (tags, call) = (self.expander.tags(), self.call_variants());
                let read = self.expander.attempt(quote!(#tags::read(#reader)), None);
                Some(quote!(let #tag = #read; #call))
            }
        }
    }

    fn scope(&self) -> TokenStream {
        let (reader, private) = (&self.reader, &self.expander.private);
        quote!(#private::read_scope(#reader))
    }

    fn parked(&self, result: TokenStream) -> TokenStream {
        let (private, scope) = (&self.expander.private, self.scope());
        quote!(#private::park(#result, #scope))
    }

    fn unparked(&self, result: TokenStream) -> TokenStream {
        let (private, scope) = (&self.expander.private, self.scope());
        quote!(#private::unparked!(#result, #scope))
    }

    fn read_tag(&self) -> TokenStream {
        let (reader, tags) = (&self.reader, self.expander.tags());
        self.expander.attempt(quote!(#tags::read(#reader)), Some(self.scope()))
    }

    /// `build` for a simple record, with its error parked.
    fn build_simple(&self, record: &Record) -> TokenStream {
        let (private, path) = (&self.expander.private, &record.path);
        let members = record.fields.iter().map(|field| &field.member);
        let values = record.fields.iter().map(|field| match field.role {
            Role::Skipped => self.default(field),
            _ => self.expander.attempt(self.decode_as_field(field), None),
        });
        quote!(#private::Ok(#path { #(#members: #values),* }))
    }

    /// An expression that reads the record and gives a `Result` of it.
    fn build(&self, record: &Record) -> TokenStream {
        let (private, path) = (&self.expander.private, &record.path);
        let members = record.fields.iter().map(|field| &field.member);
        let values = record.fields.iter().map(|field| self.value(field));
        if record.is_untied() {
            return self.framed(record, quote!(#private::Ok(#path { #(#members: #values),* })));
        }
        let (layout, (variables, built)) =
            (Layout::new(self.expander, record, quote!(&)), self.expander.bindings(record));
        let statements =
            variables.iter().zip(values).enumerate().map(|(index, (variable, value))| {
                let (before, after) = (layout.before_reading(index), layout.after_reading(index));
                let (read, field) =
                    (quote!(#before let #variable = #value; #after), &record.fields[index]);
                let Some(is_there) = self.is_at_version(field) else { return read };
                let default = self.default(field);
                quote!(let #variable = if #is_there { #read #variable } else { #default };)
            });
        self.framed(record, quote!({ #(#statements)* #private::Ok(#built) }))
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
                let keep = if container.attrs.is_xdr() { quote!(keep_xdr) } else { quote!(keep) };
                quote!(#tags::#keep::<#ty>(#tag)?)
            }
            Role::Encoded => {
                let read = read_bits(expander, field).unwrap_or_else(|| self.read(field));
                if !field.may_be_absent {
                    return read;
                }
                let default = self.default(field);
                quote!(if #private::has_more(#reader) { #read } else { #default })
            }
        }
    }

    /// Reads `field` afresh, or leaves with an error.
    fn read(&self, field: &Field) -> TokenStream {
        if field.attrs.is_told() {
            return self.call("decode", field, None);
        }
        self.expander.attempt(self.decode_as_field(field), Some(self.scope()))
    }

    fn decode_as_field(&self, field: &Field) -> TokenStream {
        let (via, reader, name) =
            (self.expander.via(field, "decode_as_field"), &self.reader, &field.name);
        located_at(quote!(#via(#reader, #name)), field.ty)
    }

    /// Reads `field` with a function of its impl, or leaves with an error.
    fn call(&self, function: &str, field: &Field, target: Option<TokenStream>) -> TokenStream {
        let (reader, private, name) = (&self.reader, &self.expander.private, &field.name);
        let (via, target) = (self.expander.via(field, function), target.into_iter());
        let given = field.attrs.is_told().then(|| self.expander.names.local("given")).into_iter();
        let read = quote!(#via(#(#target,)* #(#given,)* #private::enter_field(#reader, #name)));
        located_at(quote!(#private::leave_field(#read, #reader, #name)?), field.ty)
    }

    fn is_at_version(&self, field: &Field) -> Option<TokenStream> {
        let (reader, private) = (&self.reader, &self.expander.private);
        self.expander.is_at_version(&field.attrs, quote!(#private::version_read(&*#reader)))
    }

    fn default(&self, field: &Field) -> TokenStream {
        let (private, ty) = (&self.expander.private, self.expander.user(field.ty));
        match field.attrs.expr(&DEFAULT) {
            Some(value) => self.expander.user(&operand(value)),
            None => located_at(quote!(<#ty as #private::Default>::default()), field.ty),
        }
    }
}
