//! The one way in for the user's tokens, after which they can be copied without a change of meaning.
//!
//! What `macro_rules!` passes in arrives as an invisible group, and the compiler ignores such a
//! group once a derive has handed it back: with `$base` as `1 << 4`, `$base + 1` would become
//! `1 << 4 + 1`. So the groups that matter get parentheses here. Needless `r#` prefixes go as well.

use std::collections::HashSet;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::{DeriveInput, Expr, Type};

use crate::names::Names;
use crate::syntax::{is_atom, is_keyword};

pub struct Input {
    pub item: DeriveInput,
    pub names: Names,
}

impl Input {
    pub fn parse(tokens: TokenStream) -> syn::Result<Self> {
        let mut scan = Scan::default();
        let item = syn::parse2(scan.rewrite(tokens.clone(), false).unwrap_or(tokens))?;
        Ok(Self { item, names: Names::new(scan.idents, scan.has_macros) })
    }
}

#[derive(Default)]
struct Scan {
    idents: HashSet<String>,
    has_macros: bool,
}

impl Scan {
    /// The new tokens, if any have changed.
    fn rewrite(&mut self, tokens: TokenStream, is_in_macro: bool) -> Option<TokenStream> {
        let mut trees: Vec<_> = tokens.into_iter().collect();
        let mut has_changed = false;
        for index in 0..trees.len() {
            let (before, after) = (&trees[..index], trees.get(index + 1));
            let new = match &trees[index] {
                TokenTree::Ident(ident) => self.ident(ident, is_in_macro).map(TokenTree::from),
                TokenTree::Group(group) => {
                    let is_call =
                        matches!(before, [.., TokenTree::Ident(_), bang] if is(bang, "!"));
                    self.has_macros |= is_call;
                    let content = self.rewrite(group.stream(), is_in_macro || is_call);
                    regroup(group, content, [before.last(), after]).map(TokenTree::from)
                }
                _ => None,
            };
            if let Some(new) = new {
                (trees[index], has_changed) = (new, true);
            }
        }
        has_changed.then(|| trees.into_iter().collect())
    }

    /// A macro can tell `r#name` from `name`, so its arguments keep their spelling.
    fn ident(&mut self, ident: &Ident, is_in_macro: bool) -> Option<Ident> {
        let spelling = ident.to_string();
        let Some(name) = spelling.strip_prefix("r#") else {
            self.idents.insert(spelling);
            return None;
        };
        self.idents.insert(name.to_owned());
        (!is_in_macro && !is_keyword(name)).then(|| ident.unraw())
    }
}

/// Whether `tree` is one of these punctuation marks.
fn is(tree: &TokenTree, marks: &str) -> bool {
    matches!(tree, TokenTree::Punct(punct) if marks.contains(punct.as_char()))
}

/// The tokens before and after a group.
type Neighbours<'a> = [Option<&'a TokenTree>; 2];

/// The group with its new `content`, and with parentheses if it needs them.
fn regroup(group: &Group, content: Option<TokenStream>, neighbours: Neighbours) -> Option<Group> {
    let has_changed = content.is_some();
    let content = content.unwrap_or_else(|| group.stream());
    let (delimiter, span) = match group.delimiter() {
        // Parentheses that come from a derive are not linted as needless.
        Delimiter::None if needs_parentheses(&content, neighbours) => {
            (Delimiter::Parenthesis, Span::call_site().located_at(group.span()))
        }
        delimiter if has_changed => (delimiter, group.span()),
        _ => return None,
    };
    let mut new = Group::new(delimiter, content);
    new.set_span(span);
    Some(new)
}

fn needs_parentheses(content: &TokenStream, neighbours: Neighbours) -> bool {
    let is_cast = matches!(neighbours[0], Some(TokenTree::Ident(ident)) if ident == "as");
    match syn::parse2(content.clone()) {
        Ok(Type::TraitObject(_)) => return true,
        Ok(_) if is_cast => return true,
        _ => {}
    }
    // What stands alone in a list has nothing to bind to, and may be an attribute's `name = value`.
    let is_alone = neighbours.iter().all(|tree| tree.is_none_or(|tree| is(tree, ",;")));
    !is_alone
        && syn::parse2(content.clone())
            .is_ok_and(|expr| !is_atom(&expr) && !matches!(expr, Expr::Let(_)))
}
