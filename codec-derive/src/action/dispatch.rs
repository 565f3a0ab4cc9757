//! `#[derive(Dispatch)]`: the handler trait of a request enum, and the `match` that calls it.

use std::collections::HashSet;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Expr, Variant, parse_quote};

use super::{as_enum, enum_attrs};
use crate::attr::{Places, parse_items};
use crate::errors::Errors;
use crate::input::Input;
use crate::names::Names;
use crate::quiet::{self, members, mention};
use crate::syntax::{is_keyword, last_segment, located_at, operand, replace_self};

const PLACES: &Places =
    &[("an enum", &["crate"]), ("a variant", &["none", "simple", "custom", "nested", "rename"])];

enum Protection {
    None,
    /// With its action.
    Simple(Expr),
    Custom,
    Nested,
}

struct Request<'a> {
    variant: &'a Variant,
    protection: Protection,
    /// The name of its handler method.
    method: String,
}

impl<'a> Request<'a> {
    fn new(variant: &'a Variant, errors: &mut Errors) -> Self {
        let (mut protection, mut stated) = (Protection::None, None);
        let mut method = snake_case(&variant.ident.unraw().to_string());
        parse_items(&variant.attrs, "dispatch", PLACES, 1, errors, |item| {
            if item.name == "rename" {
                method = item.value::<Ident>("get_user")?.value.unraw().to_string();
                return Ok(());
            }
            if let Some(first) = stated.replace(item.name.clone()) {
                return Err(
                    item.error(format!("the variant is already `{first}`; keep one protection"))
                );
            }
            protection = match item.name.to_string().as_str() {
                "simple" => Protection::Simple(item.value("MyAction::Read")?.value),
                "none" => item.flag().map(|_| Protection::None)?,
                "custom" => item.flag().map(|_| Protection::Custom)?,
                _ if variant.fields.len() == 1 => item.flag().map(|_| Protection::Nested)?,
                _ => {
                    return Err(
                        item.error("a `nested` variant holds one request enum and nothing else")
                    );
                }
            };
            Ok(())
        });
        if stated.is_none() {
            let choices = "`#[dispatch(none)]`, `#[dispatch(simple = ACTION)]`, `#[dispatch(custom)]` or `#[dispatch(nested)]`";
            errors.at(
                &variant.ident,
                format!("every request must state its protection; add {choices}"),
            );
        }
        Self { variant, protection, method }
    }

    /// The method that is asked before the handler, if there is one.
    fn guard(&self) -> Option<String> {
        match self.protection {
            Protection::Simple(_) => Some(format!("resource_for_{}", self.method)),
            Protection::Custom => Some(format!("authorize_{}", self.method)),
            Protection::None | Protection::Nested => None,
        }
    }

    fn methods(&self) -> impl Iterator<Item = String> {
        let handler = (!matches!(self.protection, Protection::Nested)).then(|| self.method.clone());
        handler.into_iter().chain(self.guard())
    }
}

/// `GetHTTPStatus` becomes `get_http_status`.
fn snake_case(name: &str) -> String {
    let letters: Vec<_> = name.chars().collect();
    let mut snake = String::new();
    for (index, letter) in letters.iter().enumerate() {
        let ends_acronym = letters.get(index + 1).is_some_and(|next| next.is_lowercase());
        if letter.is_uppercase()
            && letters[..index]
                .last()
                .is_some_and(|&before| before != '_' && (!before.is_uppercase() || ends_acronym))
        {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}

fn method_ident(name: &str) -> Ident {
    match name {
        "crate" | "self" | "super" => format_ident!("{name}_"),
        _ if is_keyword(name) => Ident::new_raw(name, Span::call_site()),
        _ => Ident::new(name, Span::call_site()),
    }
}

struct Expander<'a> {
    krate: TokenStream,
    names: &'a Names,
    /// The enum with its generic arguments.
    this: TokenStream,
    /// The handler trait with its generic arguments, and the type parameter that implements it.
    handler_trait: TokenStream,
    handler_type: Ident,
}

impl Expander<'_> {
    fn field_types(&self, request: &Request) -> Vec<TokenStream> {
        request
            .variant
            .fields
            .iter()
            .map(|field| replace_self(field.ty.to_token_stream(), &self.this))
            .collect()
    }

    /// The request's items in the handler trait.
    fn declare(&self, request: &Request) -> Option<TokenStream> {
        let (krate, ident, types) =
            (&self.krate, &request.variant.ident, self.field_types(request));
        let fields = request.variant.fields.iter().enumerate();
        let names: Vec<_> = fields
            .map(|(index, field)| {
                field.ident.as_ref().map_or(format_ident!("field{index}"), mention)
            })
            .collect();
        // Hygiene keeps it apart from a field of that name.
        let permissions = Ident::new("permissions", Span::mixed_site());
        let permissions = quote!(#permissions: &#krate::action::Permissions);
        // Clippy would want a slice in place of these, unless an alias hides them.
        let lent =
            request.variant.fields.iter().zip(&types).map(|(field, ty)| {
                match last_segment(&field.ty).as_ref().map(|(name, _)| name.as_str()) {
                    Some("Vec" | "String" | "PathBuf" | "Cow") => {
                        quote!(#krate::__private::Itself<#ty>)
                    }
                    _ => ty.clone(),
                }
            });
        let lent: Vec<_> = lent.collect();
        // Nothing hides this from clippy, and to allow it is an error where it is forbidden.
        let has_many = (types.len() + 2 > 7).then(|| quote!(#[allow(clippy::too_many_arguments)]));
        let declare = |doc: String, name: &str, parameters, output| {
            let name = method_ident(name);
            quote! {
                #[doc = #doc]
                #has_many
                fn #name(&self, #parameters) -> impl ::core::future::Future<
                    Output = ::core::result::Result<#output, <Self as #krate::action::Handler>::Error>,
                > + ::core::marker::Send;
            }
        };
        let guard = match request.protection {
            Protection::Nested => return None,
            Protection::None => None,
            Protection::Simple(_) => Some((
                "Names the resource of",
                quote!(#(#names: &#lent),*),
                quote!(#krate::action::ResourceName<'static>),
            )),
            Protection::Custom => Some((
                "Succeeds if the caller may make",
                quote!(#permissions, #(#names: &#lent),*),
                quote!(()),
            )),
        };
        let guard = guard.zip(request.guard()).map(|((doc, parameters, output), name)| {
            declare(format!("{doc} the request `{ident}`."), &name, parameters, output)
        });
        let (parameters, output) = (
            quote!(#permissions, #(#names: #types),*),
            quote!(<Self as #krate::action::Handler>::Output),
        );
        let handler =
            declare(format!("Handles the request `{ident}`."), &request.method, parameters, output);
        Some(quote!(#guard #handler))
    }

    /// The request's arm in `dispatch`.
    fn arm(&self, request: &Request) -> TokenStream {
        let Self { krate, names, handler_trait, handler_type, .. } = self;
        let (handler, permissions, resource) =
            (names.local("handler"), names.local("permissions"), names.local("resource"));
        let (ident, members) = (mention(&request.variant.ident), members(&request.variant.fields));
        let fields: Vec<_> =
            (0..request.variant.fields.len()).map(|index| names.local(index)).collect();
        let method = |name: &str| {
            let name = method_ident(name);
            quote!(<#handler_type as #handler_trait>::#name)
        };
        let (run, guard) = (method(&request.method), request.guard().map(|name| method(&name)));
        let check = match &request.protection {
            Protection::Nested => {
                return quote!(Self::#ident { #(#members: #fields),* } => #krate::Dispatch::dispatch(#(#fields,)* #handler, #permissions).await,);
            }
            Protection::None => quote!(),
            Protection::Simple(action) => {
                let check = located_at(quote!(#krate::action::Permissions::check), action);
                let action = operand(action);
                quote! {
                    let #resource = #guard(#handler, #(&#fields),*).await?;
                    #check(#permissions, #resource, &#action)?;
                }
            }
            Protection::Custom => quote!(#guard(#handler, #permissions, #(&#fields),*).await?;),
        };
        quote!(Self::#ident { #(#members: #fields),* } => { #check #run(#handler, #permissions, #(#fields),*).await })
    }
}

pub fn derive(Input { item: input, names }: &Input) -> TokenStream {
    let mut errors = Errors::default();
    let krate = enum_attrs(input, "dispatch", PLACES, &mut errors);
    let Some(data) = as_enum(
        input,
        "`Dispatch` is derived for an enum with one variant per request; write one",
        &mut errors,
    ) else {
        return errors.into_tokens().unwrap_or_default();
    };
    let mut requests: Vec<_> =
        data.variants.iter().map(|variant| Request::new(variant, &mut errors)).collect();
    let mut taken = HashSet::new();
    requests.retain(|request| {
        let repeated = request.methods().find(|method| taken.contains(method));
        if let Some(method) = &repeated {
            errors.at(&request.variant.ident, format!("an earlier variant also has the method `{method}`; add `#[dispatch(rename = ...)]`"));
        }
        taken.extend(request.methods());
        repeated.is_none()
    });

    let (ident, vis) = (mention(&input.ident), &input.vis);
    let trait_ident = mention(&format_ident!("{}Handler", ident.unraw(), span = ident.span()));
    let (params, arguments, predicates) = input.generics.split_for_impl();
    let (handler, permissions, handler_type) =
        (names.local("handler"), names.local("permissions"), names.of_type("H"));
    let expander = Expander {
        krate,
        names,
        this: quote!(#ident #arguments),
        handler_trait: quote!(#trait_ident #arguments),
        handler_type,
    };
    let Expander { krate, handler_trait, handler_type, .. } = &expander;

    let mut generics = input.generics.clone();
    generics
        .type_params_mut()
        .for_each(|param| param.bounds.push(parse_quote!(::core::marker::Send)));
    generics.params.push(parse_quote!(#handler_type: #handler_trait));
    for request in
        requests.iter().filter(|request| matches!(request.protection, Protection::Nested))
    {
        let types = expander.field_types(request);
        generics
            .make_where_clause()
            .predicates
            .push(parse_quote!(#(#types)*: #krate::Dispatch<#handler_type>));
    }
    let (impl_params, _, impl_predicates) = generics.split_for_impl();

    let errors = errors.into_tokens();
    let (methods, arms) = (
        requests.iter().filter_map(|request| expander.declare(request)),
        requests.iter().map(|request| expander.arm(request)),
    );
    // After mistakes the impl is a stand-in, so that errors at its uses do not bury them.
    let body = if errors.is_some() {
        quote!(::core::unreachable!())
    } else {
        quote!(match self { #(#arms)* })
    };
    let doc = format!("The handlers of [`{}`], and the checks before them.", ident.unraw());
    let allowances = quiet::allowances(input);
    let [params, predicates] = [params.to_token_stream(), predicates.to_token_stream()]
        .map(|tokens| replace_self(tokens, &expander.this));
    quote! {
        #errors

        #[doc = #doc]
        #allowances
        #vis trait #trait_ident #params: #krate::action::Handler #predicates { #(#methods)* }

        #allowances
        #[automatically_derived]
        impl #impl_params #krate::Dispatch<#handler_type> for #ident #arguments #impl_predicates {
            // As an `async fn` it would leave callers to infer `Send`, which fails with lifetimes.
            fn dispatch(self, #handler: &#handler_type, #permissions: &#krate::action::Permissions) -> impl ::core::future::Future<Output = ::core::result::Result<
                <#handler_type as #krate::action::Handler>::Output,
                <#handler_type as #krate::action::Handler>::Error,
            >> + ::core::marker::Send { async move { #body } }
        }
    }
}
