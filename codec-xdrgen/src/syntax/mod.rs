//! From text to a syntax tree: the C preprocessor, then the RPC language as rpcgen takes it.

pub mod ast;
mod comments;
mod cursor;
mod expression;
mod lexer;
mod macros;
mod parser;
mod preprocessor;
mod program;

pub use ast::Specification;
pub use expression::{Expression, Radix};
pub use parser::parse;
pub use preprocessor::Preprocessor;

use crate::error::{Fault, Result};
use crate::source::{Sources, Span};

/// How deep anything may nest: includes, macro arguments, parentheses and anonymous types.
const MAX_DEPTH: usize = 64;

/// The depth below `depth`.
fn deeper(depth: usize, what: &str, span: Span) -> Result<usize> {
    match depth < MAX_DEPTH {
        true => Ok(depth + 1),
        false => Err(Fault::new(span, format!("{what} nest deeper than the limit of {MAX_DEPTH}"))),
    }
}

/// The types of libtirpc that are not numbers. They need no declaration, and a file may replace them.
const LIBRARY: &str = "
typedef opaque netobj<1024>;
typedef opaque des_block[8];
struct netbuf { unsigned maxlen; opaque buf<>; };
struct opaque_auth { int oa_flavor; opaque oa_body<400>; };
struct authunix_parms {
    unsigned aup_time; string aup_machname<255>; unsigned aup_uid; unsigned aup_gid;
    unsigned aup_gids<16>;
};
";

/// Adds [`LIBRARY`], after all files.
pub fn add_library(sources: &mut Sources, specification: &mut Specification) -> Result<()> {
    let file = sources.add("<library>".into(), LIBRARY.as_bytes());
    let mut library = Specification::default();
    parse(&Preprocessor::new(sources, &[]).run([file])?, &mut library)?;
    specification.library = library.types;
    Ok(())
}
