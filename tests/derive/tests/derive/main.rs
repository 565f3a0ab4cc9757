//! What the derives do with the user's tokens, and with other libraries' attributes.

mod conversions;
mod in_place;
mod like_bincode;
mod like_borsh;
mod like_serde;
mod soundness;
mod tokens;
mod versions;
