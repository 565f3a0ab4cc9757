//! `#[derive(Key)]`.

mod attrs;
mod bounds;
mod decode;
mod describe;
mod encode;
mod expand;
mod lookup;
mod model;

use proc_macro2::TokenStream;
use quote::quote;

use crate::errors::Errors;
use crate::input::Input;
use crate::quiet;
use expand::Expander;
use model::Container;

pub fn derive(Input { item, names }: &Input) -> TokenStream {
    let mut errors = Errors::default();
    let container = Container::parse(item, &mut errors);
    let expander = Expander::new(&container, names);
    if let Some(errors) = errors.into_tokens() {
        let stand_in = expander.stand_in();
        return quote!(#errors #stand_in);
    }
    let impls = [
        expander.constants(),
        encode::expand(&expander),
        decode::expand(&expander),
        lookup::expand(&expander),
    ];
    quiet::scope(item, quote!(#(#impls)*))
}
