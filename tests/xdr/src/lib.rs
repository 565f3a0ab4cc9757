//! The code that is generated from `specs/`. As a library it also goes through rustdoc.

#![deny(warnings)]

macro_rules! generated {
    ($($name:ident)*) => {$(
        #[doc = concat!("From `", stringify!($name), ".x`.")]
        pub mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    )*};
}
generated!(arrays comments language lists names nfs3 peer tally);

/// From `outside.x`, in a module whose own names must not get in the way.
pub mod outside {
    use codec::{Decode, Encode};

    /// What the file calls `uuid_t`.
    #[derive(Encode, Decode, Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
    pub struct Uuid(pub [u8; 16]);

    /// Not the prelude's.
    pub type Result = ();

    include!(concat!(env!("OUT_DIR"), "/outside.rs"));
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/xdr.md")]
struct Manual;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/rpc.md")]
struct Rpc;
