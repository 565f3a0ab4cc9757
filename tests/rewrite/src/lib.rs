//! Macros for the tests of the derives.

use proc_macro::TokenStream;

/// Replaces the item with the attribute's argument, after the derives above it have seen the item.
#[proc_macro_attribute]
pub fn becomes(replacement: TokenStream, _: TokenStream) -> TokenStream {
    replacement
}

/// `repeat!(3, "V@ = -@,", "enum E { ... }")` puts three numbered copies of the first text in
/// place of the dots in the second.
#[proc_macro]
pub fn repeat(input: TokenStream) -> TokenStream {
    let arguments: Vec<_> = input.into_iter().map(|token| token.to_string()).collect();
    let [count, _, part, _, whole] = &arguments[..] else { panic!("expected three arguments") };
    let copy = |number: usize| part.trim_matches('"').replace('@', &number.to_string());
    let parts: String = (1..=count.parse().unwrap()).map(copy).collect();
    whole.trim_matches('"').replace("...", &parts).parse().unwrap()
}
