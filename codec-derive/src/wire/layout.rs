//! The code for fields that are tied to others. `encode` and `decode` put it around their own.

use proc_macro2::TokenStream;
use quote::quote;

use super::attrs::Attr;
use super::expand::Expander;
use super::model::{Field, Record};
use super::relation::{checked, variables};
use super::row::{Derive, Row};
use super::table::{ASSERT, BIT_ORDER, COUNT, SIZE, TAG_FROM, WHEN};
use super::ties::Bits;
use crate::syntax::located_at;

/// A record that is being written or read, with a variable for each field so far.
pub struct Layout<'a> {
    expander: &'a Expander<'a>,
    record: &'a Record<'a>,
    module: TokenStream,
    /// The writer or the reader.
    io: TokenStream,
    position: TokenStream,
    /// What turns a field's variable into a shared reference.
    borrow: TokenStream,
}

impl<'a> Layout<'a> {
    pub fn new(expander: &'a Expander<'a>, record: &'a Record<'a>, borrow: TokenStream) -> Self {
        let Expander { krate, private, names, .. } = expander;
        let (io, role) = match expander.derive {
            Derive::Decode => (names.local("reader"), quote!(Reader)),
            _ => (names.local("writer"), quote!(Writer)),
        };
        let position = quote!(#krate::#role::position(&*#io));
        Self {
            expander,
            record,
            module: quote!(#private::layout),
            io: quote!(#io),
            position,
            borrow,
        }
    }

    fn reference(&self, index: usize) -> TokenStream {
        let (borrow, variable) = (&self.borrow, self.expander.names.local(index));
        quote!(#borrow #variable)
    }

    /// Leaves with the error of `call`, if it has one, as an error in `field`.
    fn attempt(&self, field: &Field, call: TokenStream) -> TokenStream {
        let (private, name) = (&self.expander.private, &field.name);
        quote!(#private::in_field(#call, #name)?)
    }

    /// What the field's attribute `row` says, if it has one, as the runtime's `function` takes it.
    fn evaluate(&self, field: &Field, row: &Row, function: TokenStream) -> Option<TokenStream> {
        let (Self { expander, module, position, .. }, expr) = (self, field.attrs.expr(row)?);
        let used = variables(expr);
        let named = || field.ties.named.iter().filter(|(ident, _)| used.contains(ident));
        // Each name is bound as it is spelt there, so that a macro's hygiene cannot hide it.
        let bindings = named().map(|(ident, index)| {
            let reference = self.reference(*index);
            quote!(let #ident = #reference; let _ = #ident;)
        });
        let body =
            expander.user(&checked(expr, module, |ident| named().any(|(name, _)| name == ident)));
        let (private, name) = (&expander.private, row.name);
        let call = quote!(#module::#function({ #(#bindings)* (|| { let __codec_value = #body; #private::Some(__codec_value) })() }, #name, #position));
        Some(self.attempt(field, located_at(call, expr)))
    }

    /// What the field's adapter is told, if it must be told anything.
    pub fn given(&self, index: usize) -> Option<TokenStream> {
        let (Self { expander, module, .. }, field) = (self, &self.record.fields[index]);
        if !field.attrs.is_told() {
            return None;
        }
        let private = &expander.private;
        let parts = [
            (&COUNT, quote!(count), quote!(length)),
            (&SIZE, quote!(size), quote!(length)),
            (&TAG_FROM, quote!(tag), quote!(tag)),
        ];
        let parts = parts.into_iter().filter_map(|(row, part, function)| {
            let value = self.evaluate(field, row, function)?;
            Some(quote!(#part: #private::Some(#value),))
        });
        let is_measured = expander.derive == Derive::Encode
            && field.attrs.has(&SIZE)
            && !field.ties.len_in.is_empty();
        let measured = is_measured.then(|| {
            let length = expander.names.local(format_args!("length_{index}"));
            quote!(measured: #private::Some(#length),)
        });
        let given = quote!(#module::Given { #(#parts)* #measured ..#module::Given::NOTHING });
        Some(match self.evaluate(field, &WHEN, quote!(condition)) {
            Some(condition) => quote!(if #condition { #given } else { #module::Given::ABSENT }),
            None => given,
        })
    }

    /// Checks the field's `assert`, which stands at `start`.
    fn assertion(&self, field: &Field) -> Option<TokenStream> {
        let (module, start) = (&self.module, self.expander.names.local("start"));
        let holds = self.evaluate(field, &ASSERT, quote!(condition))?;
        let check = self.attempt(field, quote!(#module::assert(#holds, #start)));
        Some(quote!(#check;))
    }

    /// Notes where the field starts, if an error may need to point there later.
    fn start(&self, field: &Field) -> Option<TokenStream> {
        let (start, position) = (self.expander.names.local("start"), &self.position);
        let is_checked_after =
            self.expander.derive == Derive::Decode && !field.ties.len_in.is_empty();
        (field.attrs.has(&ASSERT) || is_checked_after).then(|| quote!(let #start = #position;))
    }

    fn group_type(&self, bits: Bits) -> TokenStream {
        let order = self.expander.container.attrs.get(&BIT_ORDER).and_then(Attr::word);
        let (module, bytes, is_lsb) =
            (&self.module, bits.group_bytes, order.is_some_and(|order| order == "lsb"));
        quote!(#module::Group::<#bytes, #is_lsb>)
    }

    /// What comes before the field is written: it may take another's length as its value.
    pub fn before_writing(&self, index: usize) -> TokenStream {
        let (Self { expander, module, io, .. }, field) = (self, &self.record.fields[index]);
        let version = expander.is_written(field);
        let length = field.ties.len_of.map(|other| {
            let (target, value) = (&self.record.fields[other], self.reference(other));
            let found = match expander.field_adapter(target).filter(|_| target.attrs.has(&SIZE)) {
                Some(adapter) => {
                    let (ty, format) =
                        (expander.user(target.ty), expander.format_in(&target.attrs));
                    self.attempt(
                        target,
                        quote!(#module::measure::<#adapter, #ty, #format>(#value, &*#io)),
                    )
                }
                None => located_at(quote!(#module::length_of(#value)), target.ty),
            };
            let (ty, names) = (expander.user(field.ty), expander.names);
            let (length, variable) =
                (names.local(format_args!("length_{other}")), names.local(index));
            let fitted = self.attempt(
                field,
                located_at(quote!(#module::as_len::<#ty>(#length, &*#io)), field.ty),
            );
            let found = match &version {
                Some(is_there) => quote!(if #is_there { #found } else { 0 }),
                None => found,
            };
            quote!(let _ = #variable; let #length = #found; let #variable = &#fitted;)
        });
        let (start, assertion) = (self.start(field), self.assertion(field));
        match version {
            Some(is_there) => quote!(#length if #is_there { #start #assertion }),
            None => quote!(#length #start #assertion),
        }
    }

    /// Writes a bit field.
    pub fn write_bits(&self, index: usize) -> Option<TokenStream> {
        let (Self { expander, io, .. }, field) = (self, &self.record.fields[index]);
        let bits @ Bits { offset, width, ends_run, .. } = field.ties.bits?;
        let (group, group_type) = (expander.names.local("group"), self.group_type(bits));
        let (ty, format, value) =
            (expander.user(field.ty), &expander.format, self.reference(index));
        let open = (offset == 0).then(|| quote!(let mut #group = #group_type::new(&*#io);));
        let set = self.attempt(
            field,
            located_at(quote!(#group.set::<#offset, #width, #ty, #format, _>(#value)), field.ty),
        );
        let close = bits
            .ends_group()
            .then(|| self.attempt(field, quote!(#group.write::<#format, _>(#ends_run, #io))));
        Some(quote!(#open #set; #close;))
    }

    /// What comes before the field is read: the bytes of its bits, or what its adapter is told.
    pub fn before_reading(&self, index: usize) -> TokenStream {
        let (Self { expander, io, .. }, field) = (self, &self.record.fields[index]);
        let (names, start) = (expander.names, self.start(field));
        if let Some(bits @ Bits { offset: 0, .. }) = field.ties.bits {
            let (group, group_type) = (names.local("group"), self.group_type(bits));
            let read = self.attempt(field, quote!(#group_type::read(#io)));
            return quote!(#start let #group = #read;);
        }
        let variable = names.local("given");
        let given = self.given(index).map(|given| quote!(let #variable = #given;));
        quote!(#start #given)
    }

    /// What comes after the field is read: padding, and the checks that need its value.
    pub fn after_reading(&self, index: usize) -> TokenStream {
        let (Self { expander, module, io, .. }, field) = (self, &self.record.fields[index]);
        let (format, start, given) =
            (&expander.format, expander.names.local("start"), expander.names.local("given"));
        let run = field.ties.bits.map(|bits| bits.ends_run).filter(|&bytes| bytes > 0);
        let padding = run
            .map(|bytes| self.attempt(field, quote!(#module::end_run::<#format, _>(#bytes, #io))));
        let lengths = field.ties.len_in.iter().map(|&holder| {
            let (stated, value) = (self.reference(holder), self.reference(index));
            let found = match field.attrs.has(&SIZE) {
                true => quote!(#given.size.unwrap_or(0)),
                false => located_at(quote!(#module::length_of(#value)), field.ty),
            };
            self.attempt(field, quote!(#module::check_len(#stated, #found, #start)))
        });
        let (checks, assertion) = (padding.into_iter().chain(lengths), self.assertion(field));
        quote!(#(#checks;)* #assertion)
    }
}

/// An expression that gives a bit field's value, or leaves with an error.
pub fn read_bits(expander: &Expander, field: &Field) -> Option<TokenStream> {
    let Bits { offset, width, .. } = field.ties.bits?;
    let (group, reader) = (expander.names.local("group"), expander.names.local("reader"));
    let (ty, format, name) = (expander.user(field.ty), &expander.format, &field.name);
    Some(located_at(
        quote!(#group.get::<#offset, #width, #ty, #format, _, _>(#name, #reader)?),
        field.ty,
    ))
}

/// The bytes that count for a bit field: those of its run if it is the last, and otherwise none.
pub fn bits_size(expander: &Expander, field: &Field) -> Option<TokenStream> {
    let (Expander { private, format, .. }, bytes) = (expander, field.ties.bits?.ends_run);
    Some(quote!(#private::layout::run_size::<#format>(#bytes)))
}
