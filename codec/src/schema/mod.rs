//! Feature `schema`: a type's bytes as data, to catch a change that breaks stored values and to
//! read them without the type.
//!
//! ```
//! use codec::{Codec, Schema, format::Postcard};
//!
//! #[derive(Schema)]
//! struct Item {
//!     cents: u32,
//!     stock: u32,
//! }
//!
//! #[derive(Schema)]
//! struct Swapped {
//!     stock: u32,
//!     cents: u32,
//! }
//!
//! let old = Codec::<Postcard>::new().schema::<Item>();
//! assert_eq!(old.decode_to_json(&[0xe7, 0x07, 3])?, r#"{"cents":999,"stock":3}"#);
//!
//! let breaks = Codec::<Postcard>::new().schema::<Swapped>().can_read(&old).unwrap_err();
//! assert_eq!(
//!     breaks[0].to_string(),
//!     "Swapped.stock: it moved from place 2 to place 1, so it would get the value of `cents`"
//! );
//! # Ok::<(), codec::Error>(())
//! ```
//!
//! [`assert_compatible`] makes a test of that. [`Schema`] shows how a hand-written impl describes
//! itself. The manual's `docs/schemas.md` defines the JSON.

mod breaks;
mod committed;
mod compare;
mod decode;
mod describe;
mod document;
mod encode;
mod expr;
mod file;
mod fingerprint;
mod graph;
mod int;
mod json;
mod model;
mod names;
mod plan;
mod record;
mod records;
mod registry;
mod rules;
mod trail;
mod traits;

pub use breaks::{Break, Breaks};
pub use committed::assert_compatible;
pub use document::Document;
pub use expr::{Expr, Operator};
pub use fingerprint::Fingerprint;
pub use int::Int;
pub use model::{Enum, Field, Order, Protection, Struct, Type, Variant};
pub(crate) use names::short_name;
pub use records::Records;
pub use registry::Registry;
pub use rules::{CharKind, Rules, VarintKind, Width};
pub use traits::{Schema, SchemaWith};
