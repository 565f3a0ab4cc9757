//! `#[derive(Encode)]`, `#[derive(Decode)]`, `#[derive(MaxSize)]` and `#[derive(Schema)]`.
//!
//! `table` lists the attributes. `attrs`, `like` and `model` read a type by it, and `check` judges
//! the result. The other modules expand that one model, and know nothing of syntax errors.

mod adapters;
pub mod attrs;
mod bounds;
mod check;
mod decode;
mod encode;
mod expand;
mod formula;
mod guess;
mod layout;
pub mod like;
mod max_size;
mod memory;
mod model;
mod relation;
mod remote;
pub mod row;
mod schema;
pub mod table;
mod tags;
mod ties;
mod versions;

use proc_macro2::TokenStream;
use quote::quote;

use crate::errors::Errors;
use crate::input::Input;
use crate::quiet;
use expand::Expander;
use model::Container;
pub use row::Derive;

/// The model of the type, and what is wrong with it.
pub fn understand(derive: Derive, input: &Input) -> (Container<'_>, Errors) {
    let mut errors = Errors::default();
    let container = Container::parse(derive, &input.item, &mut errors);
    check::all(&container, &mut errors);
    (container, errors)
}

pub fn derive(derive: Derive, input: &Input) -> TokenStream {
    let (container, mut errors) = understand(derive, input);
    let (expander, warnings) = (Expander::new(&container, &input.names), errors.take_warnings());
    if let Some(errors) = errors.into_tokens() {
        let stand_in = expander.stand_in();
        return quote!(#errors #stand_in);
    }
    let impls = match derive {
        Derive::Encode => encode::expand(&expander),
        Derive::Decode => decode::expand(&expander),
        Derive::MaxSize => max_size::expand(&expander),
        Derive::Schema => schema::expand(&expander),
    };
    let (tags, uses) = (tags::table(&expander), remote::use_the_copy(&expander, &input.item));
    let markers = expander.markers.take().into_values();
    let items = quiet::scope(&input.item, quote!(#tags #uses #(#markers)* #impls));
    quote!(#warnings #items)
}
