//! The impls that let other values stand for a key or its fields, and `Serial`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::{GenericParam, Index, parse_quote};

use super::attrs::Encoding;
use super::expand::{Expander, Job};
use super::model::{Field, Record};

/// The longest tuple that the runtime takes as a prefix.
const MAX_FIELDS: usize = 12;

pub fn expand(expander: &Expander) -> TokenStream {
    let Expander { krate, this, writer, container, .. } = expander;
    let body = quote!(#krate::Key::encode_key(self, #writer));
    let items = expander.writing_fn(quote!(encode_lookup), quote!(&self), body);
    let header = quote!(#krate::key::Lookup<#this> for #this);
    let mut impls = expander.implement(&[], header, &expander.predicates(Job::Encode), items);
    if let [record @ Record { variant: None, fields, .. }] = &container.records[..] {
        let leading = fields.iter().take(MAX_FIELDS).enumerate();
        impls.extend(leading.map(|(index, field)| by_field(expander, index, field)));
        if (1..=MAX_FIELDS).contains(&fields.len()) {
            impls.extend(by_tuple(expander, fields.len()));
        }
        impls.extend(serial(expander, record));
    }
    impls
}

fn by_field(expander: &Expander, index: usize, field: &Field) -> TokenStream {
    let Expander { support, this, writer, names, .. } = expander;
    let (lookup, value) = (names.of_type("Lookup"), names.local("value"));
    let (adapter, ty) = (expander.adapter(field, Job::Lookup), expander.user(field.ty));
    let lookup_with = quote!(#support::LookupWith<#ty, #lookup>);
    let name = &field.name;
    let body = quote!(#support::in_field(#name, <#adapter as #lookup_with>::encode_lookup(#value, #writer)));
    let encode = expander.writing_fn(quote!(encode_field), quote!(#value: &#lookup), body);
    let is_descending = expander.key_with(field, quote!(IS_DESCENDING));
    let items = quote!(const IS_DESCENDING: #support::bool = #is_descending; #encode);
    let mut predicates = expander.predicates(Job::Encode);
    predicates.push(quote!(#adapter: #lookup_with));
    let index = Literal::usize_unsuffixed(index);
    let header = quote!(#support::Field<#index, #lookup> for #this);
    expander.implement(&[parse_quote!(#lookup: ?#support::Sized)], header, &predicates, items)
}

fn by_tuple(expander: &Expander, len: usize) -> TokenStream {
    let Expander { krate, private, support, this, writer, names, .. } = expander;
    let lookups: Vec<_> =
        (0..len).map(|index| names.of_type(format_args!("Lookup{index}"))).collect();
    let indices: Vec<_> = (0..len).map(Index::from).collect();
    let body = expander.write_payload(quote! {
        #(<#this as #support::Field<#indices, #lookups>>::encode_field(&self.#indices, #writer)?;)*
        #private::Ok(())
    });
    let items = expander.writing_fn(quote!(encode_lookup), quote!(&self), body);
    let parameters: Vec<GenericParam> =
        lookups.iter().map(|lookup| parse_quote!(#lookup)).collect();
    let predicate = quote!(#this: #(#support::Field<#indices, #lookups>)+*);
    let header = quote!(#krate::key::Lookup<#this> for (#(#lookups,)*));
    expander.implement(&parameters, header, &[predicate], items)
}

fn serial(expander: &Expander, record: &Record) -> Option<TokenStream> {
    let Expander { krate, private, this, names, container, .. } = expander;
    let [Field { member, ty, attrs, .. }] = &record.fields[..] else {
        return None;
    };
    if attrs.is_descending || matches!(attrs.encoding, Encoding::With(_)) {
        return None;
    }
    let (ty, serial) = (expander.user(ty), quote!(#krate::key::Serial));
    // With the lifetime, a bound that does not hold switches the impl off instead of being an error.
    let any = names.lifetime("any");
    let mut predicates = vec![quote!(for<#any> #ty: #serial)];
    let mut value = quote!(self.#member);
    if container.has_repr("packed") {
        predicates.push(quote!(for<#any> #ty: #private::Copy));
        value = quote!({ #value });
    }
    let items = quote! {
        #[inline]
        fn first_value() -> Self {
            Self { #member: <#ty as #serial>::first_value() }
        }

        #[inline]
        fn next_value(&self) -> #krate::Result<Self> {
            #private::Ok(Self { #member: <#ty as #serial>::next_value(&#value)? })
        }
    };
    Some(expander.implement(&[], quote!(#serial for #this), &predicates, items))
}
