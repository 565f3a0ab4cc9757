//! Expands `#[derive(Schema)]`.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::attrs::{Attr, Attrs};
use super::expand::Expander;
use super::formula::Formula;
use super::model::{Field, Record, Role, Shape, last_part};
use super::row::{Derive, Layer};
use super::table::{ASSERT, BIT_ORDER, OTHER, SKIP, TRY_FROM, VALIDATE};

struct Describer<'a> {
    expander: &'a Expander<'a>,
    registry: Ident,
    /// The public module, and the private one.
    model: TokenStream,
    support: TokenStream,
}

pub fn expand(expander: &Expander) -> TokenStream {
    let Expander { krate, private, container, names, subject, this, format, .. } = expander;
    let describer = Describer {
        expander,
        registry: names.local("registry"),
        model: quote!(#krate::schema),
        support: quote!(#private::schema),
    };
    let (bare, described) = match container.is_direct() {
        true => (None, describer.bare()),
        false => {
            let (bare, _) = expander.wrapped(|| describer.function(describer.bare()));
            let fields = bare.is_some().then(|| expander.owner_of_fields());
            (bare, describer.probe(expander.type_adapter(fields), subject, format, &[]))
        }
    };
    let (described, registry) =
        (describer.checked(described, &container.attrs), &describer.registry);
    let named =
        quote!(#registry.define::<#this, #format>(|#registry| { let _ = &#registry; #described }));
    let outer = expander.outer_impl(describer.function(named));
    quote!(#bare #outer)
}

impl Describer<'_> {
    fn function(&self, body: TokenStream) -> TokenStream {
        let Self { registry, model, .. } = self;
        quote!(fn describe(#registry: &mut #model::Registry<'_>) -> #model::Type { let _ = &#registry; #body })
    }

    /// Asks `adapter` for the bytes of a `ty`. They are opaque if it cannot tell.
    fn probe(
        &self,
        adapter: Option<TokenStream>,
        ty: &impl ToTokens,
        format: &TokenStream,
        told: &[TokenStream],
    ) -> TokenStream {
        let (Self { registry, support, .. }, krate) = (self, self.expander.krate);
        let adapter = adapter.unwrap_or_else(|| quote!(#krate::adapter::Plain));
        quote!(#support::Probe::<#adapter, #ty, #format>::NEW.describe(#registry, &[#(#told),*]))
    }

    /// Notes the attributes that run the user's code on a value, and may refuse it.
    fn checked(&self, described: TokenStream, attrs: &Attrs) -> TokenStream {
        let checks = [&TRY_FROM, &VALIDATE].into_iter().filter(|row| attrs.has(row));
        let names = checks.map(|row| row.name);
        quote!(#described #(.checked(#names))*)
    }

    /// The type's fields or variants, and nothing around them.
    fn bare(&self) -> TokenStream {
        let (model, Expander { private, container, .. }) = (&self.model, self.expander);
        let variants = match &container.shape {
            Shape::Enum(variants) => variants,
            Shape::Struct(record) => {
                let body = self.body(record);
                return quote!(#model::Type::Struct(#body));
            }
        };
        let tags = self.expander.tags();
        let variants = variants.iter().filter(|variant| !variant.attrs.has(&SKIP)).map(|variant| {
            let (name, body) = (last_part(&variant.record.name), self.body(&variant.record));
            let (index, is_catch_all) =
                (optional(private, variant.index), variant.attrs.has(&OTHER));
            quote!(#tags::variant(#name, #index, #is_catch_all, #body))
        });
        quote!(#tags::describe([#(#variants),*]))
    }

    fn body(&self, record: &Record) -> TokenStream {
        let (Self { registry, support, .. }, Expander { private, container, .. }) =
            (self, self.expander);
        let order = container.attrs.get(&BIT_ORDER).and_then(Attr::word);
        let (is_extensible, is_lsb) =
            (container.is_extensible(), order.is_some_and(|order| order == "lsb"));
        let fields = record.on_the_wire().map(|field| {
            let described = self.field(record, field);
            match self.expander.is_at_version(&field.attrs, quote!(#registry.version())) {
                Some(is_there) => quote!(if #is_there { #described } else { #private::None }),
                None => described,
            }
        });
        quote!(#support::body(#is_extensible, #is_lsb, [#(#fields),*]))
    }

    fn field(&self, record: &Record, field: &Field) -> TokenStream {
        let Self { expander, registry, model, support } = self;
        let (private, attrs, ty) = (&expander.private, &field.attrs, expander.user(field.ty));
        let formula = Formula { expander, record, field };
        let told = attrs.adapters(Derive::Schema).into_iter().filter(|attr| attr.row.is_told());
        let told: Vec<_> = told.filter_map(Attr::expr).map(|expr| formula.of(expr)).collect();
        let format = expander.format_in(attrs);
        let mut described = self.probe(expander.field_adapter(field), &ty, &format, &told);
        if attrs.in_layer(Layer::Format).is_some() {
            let outer = &expander.format;
            described = quote!(#support::pinned::<#format, #outer>(#described, #registry));
        }
        let described = match (field.role, field.ties.bits) {
            (Role::UnknownBytes, _) => quote!(#model::Type::UnknownBytes),
            (Role::UnknownTag, _) => quote!(#model::Type::UnknownTag(#support::boxed(#described))),
            (_, Some(bits)) => {
                let width = bits.width as u8;
                quote!(#model::Type::Bits { width: #width, of: #support::boxed(#described) })
            }
            _ => self.checked(described, attrs),
        };
        let len_of = field.ties.len_of.map(|other| last_part(&record.fields[other].name));
        let assert = attrs.expr(&ASSERT).map(|expr| formula.of(expr));
        let (len_of, assert) = (optional(private, len_of), optional(private, assert));
        let (name, has_default) = (last_part(&field.name), field.may_be_absent);
        quote!(#support::field(#name, #described, #has_default, #len_of, #assert))
    }
}

fn optional(private: &TokenStream, value: Option<impl ToTokens>) -> TokenStream {
    value.map_or_else(|| quote!(#private::None), |value| quote!(#private::Some(#value)))
}
