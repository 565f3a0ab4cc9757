//! Expands `#[derive(Encode)]`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::expand::{Expander, Receiver};
use super::guess;
use super::layout::Layout;
use super::model::{Field, Record, Role, Shape, Variant};
use super::table::{OTHER, REST, SKIP};
use crate::syntax::located_at;

pub fn expand(expander: &Expander) -> TokenStream {
    let Expander { krate, private, container, names, .. } = expander;
    let (writer, outer) = (names.local("writer"), expander.outer_receiver(quote!(&)));
    let (variants, value) = (variants_impl(expander), &outer.value);
    if !container.is_direct() {
        let (bare, via) = expander.wrapped(|| {
            let inner = expander.adapter_receiver(quote!(&));
            encode_fn(expander, &inner, body(expander, &inner.value, Errors::Whole))
        });
        let outer = encode_fn(expander, &outer, quote!(#via::encode(#value, #writer)));
        let outer = expander.outer_impl(outer);
        return quote!(#bare #variants #outer);
    }
    let (proof, own) = (expander.plain_proof(quote!(Out)), expander.outer_trait());
    let has_part = match &container.shape {
        Shape::Struct(record) => record.is_simple(container),
        Shape::Enum(_) => true,
    };
    if !has_part {
        let function = encode_fn(expander, &outer, body(expander, value, Errors::Whole));
        return expander.outer_impl(function);
    }
    let Receiver { param, value: part } = expander.adapter_receiver(quote!(&));
    let (io, scope, inlining) = (names.of_type("W"), scope(expander), expander.inlining());
    let shortcut = proof.is_some().then(|| {
        let result = names.local("result");
        quote! {
            if const { <Self as #own>::RAW.is_plain() } {
                if let #private::Some(#result) = #private::write_plain(<Self as #own>::RAW, #part, #writer) {
                    return #private::park(#result, #scope);
                }
            }
        }
    });
    let size = output_size(expander).map(|size| quote!(const OUTPUT_SIZE: #krate::Size = #size;));
    let (receiver, body) = (&outer.param, body(expander, &part, Errors::Parked));
    let outer = expander.outer_impl(quote! {
        #proof
        #size

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn encode<#io: #krate::Writer>(#receiver, #writer: &mut #io) -> #krate::Result<()> {
            #private::unpark(<Self as #own>::encode_parked(#value, #writer), #scope)
        }

        #inlining
        fn encode_parked<#io: #krate::Writer>(#param, #writer: &mut #io) -> #krate::Result<(), #private::Failure> { #shortcut #body }
    });
    quote!(#variants #outer)
}

/// The size of a simple struct or of bare tags, if it may be fixed.
fn output_size(expander: &Expander) -> Option<TokenStream> {
    let Expander { private, container, .. } = expander;
    match &container.shape {
        Shape::Struct(record) => {
            let may_be_fixed = record.on_the_wire().all(|field| guess::may_be_fixed(field.ty));
            let sizes = record.on_the_wire().map(|field| expander.via(field, "OUTPUT_SIZE"));
            may_be_fixed.then(|| quote!(#private::size_of_fields(&[#(#sizes),*])))
        }
        Shape::Enum(variants) => {
            let is_open = container.has_payloads()
                || variants.iter().any(|variant| variant.attrs.has(&OTHER));
            let tags = expander.tags();
            (!is_open).then(|| quote!(#tags::SIZE))
        }
    }
}

/// What a function returns when it fails.
#[derive(Clone, Copy, PartialEq)]
enum Errors {
    Whole,
    Parked,
}

fn scope(Expander { private, names, .. }: &Expander) -> TokenStream {
    let writer = names.local("writer");
    quote!(#private::write_scope(#writer))
}

/// A statement that leaves if `result`, whose error is parked, has one.
fn attempt(expander: &Expander, result: TokenStream, errors: Errors) -> TokenStream {
    let attempt = expander.attempt(result, (errors == Errors::Whole).then(|| scope(expander)));
    quote!(#attempt;)
}

fn encode_fn(expander: &Expander, receiver: &Receiver, body: TokenStream) -> TokenStream {
    let (Expander { krate, names, .. }, param) = (expander, &receiver.param);
    let (writer, io, inlining) = (names.local("writer"), names.of_type("W"), expander.inlining());
    quote! {
        #inlining
        fn encode<#io: #krate::Writer>(#param, #writer: &mut #io) -> #krate::Result<()> { #body }
    }
}

fn variant_trait(expander: &Expander) -> TokenStream {
    let Expander { private, subject, format_param, .. } = expander;
    quote!(#private::EncodeVariant<#subject, #format_param>)
}

fn body(expander: &Expander, value: &TokenStream, errors: Errors) -> TokenStream {
    let Expander { private, container, names, .. } = expander;
    let Shape::Struct(record) = &container.shape else {
        let (tags, writer, own) = (expander.tags(), names.local("writer"), variant_trait(expander));
        let write_tag = quote!(#tags::write(<Self as #own>::choice(#value), #writer));
        let write_fields = quote!(<Self as #own>::encode_fields(#value, #writer));
        let (first, last) = match container.has_payloads() {
            true => (Some(attempt(expander, write_tag, errors)), write_fields),
            false => (None, write_tag),
        };
        let scope = scope(expander);
        return match errors {
            Errors::Whole => quote!(#first #private::unpark(#last, #scope)),
            Errors::Parked => quote!(#first #last),
        };
    };
    let reference = |field: &Field| match (&field.member, container.is_packed) {
        (member, true) => {
            let ty = expander.user(field.ty);
            quote!(&#private::unpacked::<#ty>(#value.#member))
        }
        (member, false) => quote!(&#value.#member),
    };
    fields(expander, record, record.fields.iter().map(reference).collect(), errors)
}

/// An enum's code stands apart from the writing of its tag, which another field may hold.
fn variants_impl(expander: &Expander) -> Option<TokenStream> {
    let Expander { krate, private, container, names, .. } = expander;
    let variants = container.variants()?;
    let (writer, io, tags) = (names.local("writer"), names.of_type("W"), expander.tags());
    let Receiver { param, value } = expander.adapter_receiver(quote!(&));
    let choices = variants.iter().map(|variant| choice_arm(expander, variant));
    let encode_fields = container.has_payloads().then(|| {
        let arms = variants.iter().map(|variant| {
            let Record { path, .. } = &variant.record;
            if variant.attrs.has(&SKIP) {
                return quote!(#path { .. } => #private::Ok(()),);
            }
            let (bindings, pattern) = expander.bindings(&variant.record);
            let references = bindings.iter().map(ToTokens::to_token_stream).collect();
            if variant.record.is_simple(container) {
                let fields = fields(expander, &variant.record, references, Errors::Parked);
                return quote!(#pattern => { #fields });
            }
            let fields = fields(expander, &variant.record, references, Errors::Whole);
            let scope = scope(expander);
            quote!(#pattern => #private::park(#private::variant(#writer, |#writer| { #fields }), #scope),)
        });
        let matched = if variants.is_empty() { quote!(*#value) } else { quote!(#value) };
        quote! {
            const HAS_FIELDS: #private::bool = true;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn encode_fields<#io: #krate::Writer>(#param, #writer: &mut #io) -> #krate::Result<(), #private::Failure> {
                match #matched { #(#arms)* }
            }
        }
    });
    let items = quote! {
        const TAGS: #private::TagSet = #tags::SET;

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn choice(#param) -> #private::Choice { match *#value { #(#choices)* } }

        #encode_fields
    };
    let (own, owner) = (variant_trait(expander), expander.owner_of_fields());
    Some(expander.implement(own, &owner, expander.predicates(false), items))
}

/// The arm that gives a variant's place in the tag table, or says why it has none.
fn choice_arm(expander: &Expander, variant: &Variant) -> TokenStream {
    let Expander { private, container, names, .. } = expander;
    let Record { path, name, fields } = &variant.record;
    if let Some(index) = variant.index {
        return quote!(#path { .. } => #private::Choice::Listed(#index),);
    }
    if variant.attrs.has(&SKIP) {
        return quote!(#path { .. } => #private::Choice::Skipped(#name),);
    }
    if container.is_extensible()
        && !fields.iter().any(|field| field.role == Role::UnknownBytes || field.attrs.has(&REST))
    {
        return quote!(#path { .. } => #private::Choice::Forgotten(#name),);
    }
    let Some(Field { member, ty, role: Role::UnknownTag, .. }) = fields.first() else {
        return quote!(#path { .. } => #private::Choice::Unknown(#name),);
    };
    let kept = if container.attrs.is_xdr() { quote!(kept_xdr) } else { quote!(kept) };
    let (tags, tag, ty) = (expander.tags(), names.local("tag"), expander.user(ty));
    quote!(#path { #member: ref #tag, .. } => #tags::#kept::<#ty>(#tag),)
}

/// Writes a record, given a reference to each of its fields.
fn fields(
    expander: &Expander,
    record: &Record,
    mut references: Vec<TokenStream>,
    errors: Errors,
) -> TokenStream {
    let Expander { private, container, names, format, .. } = expander;
    let (writer, layout) = (names.local("writer"), Layout::new(expander, record, quote!()));
    let mut variables = TokenStream::new();
    if !record.is_untied() {
        for (index, reference) in references
            .iter_mut()
            .enumerate()
            .filter(|(index, _)| record.fields[*index].role != Role::Skipped)
        {
            let variable = names.local(index);
            variables.extend(quote!(let #variable = #reference;));
            *reference = quote!(#variable);
        }
    }
    let statements = record.fields.iter().zip(references).enumerate().filter_map(
        |(index, (field, reference))| {
            if matches!(field.role, Role::Skipped | Role::UnknownTag) {
                return None;
            }
            let (before, given) = (layout.before_writing(index), layout.given(index));
            let write = layout
                .write_bits(index)
                .unwrap_or_else(|| write_field(expander, field, reference, given, errors));
            Some(match expander.is_written(field) {
                Some(is_there) => quote!(#before if #is_there { #write }),
                None => quote!(#before #write),
            })
        },
    );
    let body = quote!(#variables #(#statements)* #private::Ok(()));
    match container.is_extensible() {
        true => quote!(#private::write_extensible::<#format, _>(#writer, |#writer| { #body })),
        false if record.is_untied() => body,
        false => quote!(#private::layout::in_registers(#writer, |#writer| { #body })),
    }
}

/// A statement that writes `field`, or leaves with an error.
fn write_field(
    expander: &Expander,
    field: &Field,
    reference: TokenStream,
    given: Option<TokenStream>,
    errors: Errors,
) -> TokenStream {
    let Expander { private, names, .. } = expander;
    let (writer, error, name) = (names.local("writer"), names.local("error"), &field.name);
    let write = match (&field.role, given) {
        (Role::UnknownBytes, _) => quote!(#private::write_unknown(#reference, #writer)),
        (_, Some(given)) => {
            let via = expander.via(field, "encode");
            quote!(#via(#reference, #given, #writer))
        }
        (_, None) => {
            let via = expander.via(field, "encode_as_field");
            let write = located_at(quote!(#via(#reference, #writer, #name)), field.ty);
            return attempt(expander, write, errors);
        }
    };
    let write = located_at(write, field.ty);
    quote!(if let #private::Err(#error) = #write { return #private::Err(#error.in_field(#name)); })
}
