//! The names that rpcgen, C and libtirpc have taken.

const KEYWORDS: &str = "FALSE NULL TRUE asm auto bool break case char const continue default do \
    double else enum enum_t errno extern false float for goto hyper if inline int linux long \
    namespace opaque program quadruple register restrict return short signed sizeof static stderr \
    stdin stdout string struct switch true typedef typeof union unix unsigned version void volatile \
    while";

/// A type `x` gets a function `xdr_x`, whose parameters and variables must not hide it.
const GLOBALS: &str = "AUTH CLIENT FILE SVCXPRT XDR accepted_reply array authunix_parms buf bytes \
    callhdr callmsg des_block free i netbuf netobj objp opaque_auth pmap pmaplist pointer reference \
    rejected_reply replymsg rpcb rpcblist u_char u_hyper u_int u_long u_short uint ulong ushort \
    vector wrapstring xdrs";

pub fn is_keyword(name: &str) -> bool {
    KEYWORDS.split(' ').any(|word| word == name)
}

/// POSIX keeps the names that end in `_t`.
pub fn is_global(name: &str) -> bool {
    is_keyword(name) || name.ends_with("_t") || GLOBALS.split(' ').any(|word| word == name)
}
