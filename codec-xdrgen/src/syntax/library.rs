//! What C programs get from libtirpc's headers.

use super::ast::Specification;
use super::parser::parse;
use super::preprocessor::{Preprocessor, Unit};
use crate::error::Result;
use crate::source::Sources;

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

/// Whether `unit` names a type of [`LIBRARY`]. Few do, and it is longer than many a file.
pub fn uses_library(unit: &Unit) -> bool {
    let names = ["netobj", "des_block", "netbuf", "opaque_auth", "authunix_parms"];
    unit.tokens.iter().any(|token| names.contains(&&*token.text))
}

/// Adds [`LIBRARY`], after all files.
pub fn add_library(sources: &mut Sources, specification: &mut Specification) -> Result<()> {
    let file = sources.add("<library>".into(), LIBRARY.as_bytes());
    let mut library = Specification::default();
    parse(&Preprocessor::new(sources, &[]).run([file])?, &mut library)?;
    specification.library = library.types;
    Ok(())
}
