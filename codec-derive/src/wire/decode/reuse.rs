//! `decode_into`, which reads over an old value.

use proc_macro2::TokenStream;
use quote::quote;

use super::Decoder;
use crate::wire::expand::Receiver;
use crate::wire::guess;
use crate::wire::layout::Layout;
use crate::wire::model::{Record, Role, Shape};

impl Decoder<'_> {
    pub(super) fn decode_into_fn(
        &self,
        Receiver { param, .. }: &Receiver,
        body: TokenStream,
    ) -> TokenStream {
        let (Self { reader, io, io_param, .. }, krate) = (self, &self.expander.krate);
        if !self.reuses {
            return quote!();
        }
        let inlining = self.expander.inlining();
        quote! {
            #inlining
            fn decode_into<#io_param>(#param, #reader: &mut #io) -> #krate::Result<()> { #body }
        }
    }

    /// The body of `decode_into` for the fields alone.
    pub(super) fn bare_into(&self, value: &TokenStream) -> TokenStream {
        let Self { expander, tag, .. } = self;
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
                let (read, call) = (self.read_tag(), self.unparked(self.call_variants()));
                quote! {
                    let #tag = #read;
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
        let statements = record.fields.iter().zip(&bindings).map(|(field, binding)| {
            if field.role != Role::Encoded || field.ties.bits.is_some() || !guess::may_own(field.ty)
            {
                let value = self.value(field);
                return quote!(*#binding = #value;);
            }
            let read = self.call("decode_into", field, Some(quote!(#binding)));
            let read = quote!(#read;);
            if !field.may_be_absent {
                return read;
            }
            let default = self.default(field);
            quote!(if #private::has_more(#reader) { #read } else { *#binding = #default; })
        });
        let layout = Layout::new(expander, record, quote!(&*));
        let statements = statements.enumerate().map(|(index, statement)| {
            let (before, after) = (layout.before_reading(index), layout.after_reading(index));
            let (read, field) = (quote!(#before #statement #after), &record.fields[index]);
            let Some(is_there) = self.is_at_version(field) else { return read };
            let (binding, default) = (&bindings[index], self.default(field));
            quote!(if #is_there { #read } else { *#binding = #default; })
        });
        (pattern, self.framed(record, quote!({ #(#statements)* #private::Ok(()) })))
    }
}
