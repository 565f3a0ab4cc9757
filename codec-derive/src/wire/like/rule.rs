//! What a library's rules can say, and what they can see.

use proc_macro2::Ident;
use syn::parse::Parse;
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Data, DeriveInput, Error, Expr, ExprLit, Field, Lit, LitStr, Member, Meta, Result,
    Token, WherePredicate, parse_quote,
};

use crate::syntax::{each_ident, is_type_param, mentions, ungroup_expr};
use crate::wire::attrs::{Value, predicates};
use crate::wire::row::{Derive, Place, Row};

pub const TYPE: &[Place] = &[Place::Struct, Place::Enum];

pub struct Library {
    /// Its name in `like`, which is also that of its attribute.
    pub name: &'static str,
    /// Attributes that stand on their own, and count as items of the one.
    pub standalone: &'static [&'static str],
    pub rules: &'static [(&'static [Place], &'static [&'static str], Verdict)],
}

impl Library {
    pub fn verdict(&self, name: &Ident, place: Place) -> Option<&'static Verdict> {
        let rule = self.rules.iter().find(|(places, names, _)| {
            places.contains(&place) && names.iter().any(|known| name == known)
        });
        rule.map(|(.., verdict)| verdict)
    }
}

/// The value of our attribute and the bounds that it needs, or `None` if there is nothing to do.
pub type Meaning = Result<Option<(Value, Vec<WherePredicate>)>>;

pub enum Verdict {
    /// It does not affect the bytes.
    PassedOver,
    /// It changes the bytes as this attribute of ours does.
    Obeyed(&'static Row, fn(&Site, &Meta) -> Meaning),
    /// Likewise, but the bytes stay the same.
    ObeyedOffTheWire(&'static Row, fn(&Site, &Meta) -> Meaning),
    /// It changes what the rules for the type's fields do.
    ObeyedByFields,
    /// With the reason, and what to do.
    Refused(&'static str),
}

/// A type, variant or field, as one derive sees it.
#[derive(Clone, Copy)]
pub struct Site<'a> {
    pub derive: Derive,
    pub input: &'a DeriveInput,
    /// The path of the runtime crate.
    pub krate: &'a proc_macro2::TokenStream,
    /// Whether anything on the type suggests that it is written with borsh.
    pub shows_borsh: bool,
    /// Whether it has our own `skip`.
    pub is_skipped_by_us: bool,
    pub place: Place,
    pub attrs: &'a [Attribute],
    pub field: Option<(&'a Field, &'a Member)>,
}

impl Site<'_> {
    pub fn reads(&self) -> bool {
        matches!(self.derive, Derive::Decode | Derive::Schema)
    }

    /// Whether every variant seems to have our attribute `row`.
    pub fn tags_all(&self, row: &Row) -> bool {
        let is_ours = |attr: &Attribute| {
            attr.path().is_ident("codec") && mentions(attr, |ident| ident == row.name)
        };
        matches!(&self.input.data, Data::Enum(data)
            if data.variants.iter().all(|variant| variant.attrs.iter().any(is_ours)))
    }

    /// A function for the field, with the bounds that its library would have given it: those of a
    /// `bound` attribute, and `inferred` on the parameters that other fields make it bound.
    pub fn function(
        &self,
        library: &str,
        function: Expr,
        inferred: syn::TypeParamBound,
    ) -> Meaning {
        let direction = if self.reads() { "deserialize" } else { "serialize" };
        let mut stated = None::<Vec<_>>;
        for bound in
            [self.attrs, &self.input.attrs].iter().filter_map(|attrs| find(attrs, library, "bound"))
        {
            let text = match &bound {
                Meta::List(list) => nested(list).find(|meta| meta.path().is_ident(direction)),
                _ => Some(bound),
            };
            if let Some(text) = text {
                stated.get_or_insert_default().extend(string(&text)?.parse_with(predicates)?);
            }
        }
        let needs = stated.unwrap_or_else(|| {
            self.plainly_used_params(library)
                .iter()
                .map(|param| parse_quote!(#param: #inferred))
                .collect()
        });
        Ok(Some((Value::Function(function), needs)))
    }

    /// The type parameters of this field that a field without `library`'s attributes has too.
    fn plainly_used_params(&self, library: &str) -> Vec<Ident> {
        let mut params = Vec::new();
        if let Some((field, _)) = self.field {
            each_ident(quote::ToTokens::to_token_stream(&field.ty), &mut |ident| {
                params.extend(is_type_param(&self.input.generics, ident).then(|| ident.clone()));
            });
        }
        params.retain(|param| {
            crate::syntax::all_fields(self.input).into_iter().any(|field| {
                !field.attrs.iter().any(|attr| attr.path().is_ident(library))
                    && !crate::syntax::is_phantom(&field.ty)
                    && mentions(&field.ty, |ident| ident == param)
            })
        });
        params
    }
}

pub fn means(value: Value) -> Meaning {
    Ok(Some((value, Vec::new())))
}

/// The meaning of an attribute that is the same flag here as there.
pub fn flag(_: &Site, _: &Meta) -> Meaning {
    means(Value::Nothing)
}

fn nested(list: &syn::MetaList) -> impl Iterator<Item = Meta> + use<> {
    list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).into_iter().flatten()
}

/// The item `name` in the attributes of `library`.
pub fn find(attrs: &[Attribute], library: &str, name: &str) -> Option<Meta> {
    let lists = attrs.iter().filter(|attr| attr.path().is_ident(library));
    lists
        .filter_map(|attr| attr.meta.require_list().ok())
        .flat_map(nested)
        .find(|meta| meta.path().is_ident(name))
}

fn string(meta: &Meta) -> Result<LitStr> {
    match ungroup_expr(&meta.require_name_value()?.value) {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Ok(text.clone()),
        other => Err(Error::new_spanned(other, "expected a string")),
    }
}

/// What the string in `name = "..."` spells.
pub fn quoted<T: Parse>(meta: &Meta) -> Result<T> {
    string(meta)?.parse()
}
