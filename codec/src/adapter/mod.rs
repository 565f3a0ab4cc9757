//! Adapters: types that say how to encode another type. Every field attribute stands for one.
//!
//! | Adapter | Attribute |
//! |---|---|
//! | [`Plain`] | none: the type's own impl |
//! | [`Varint`] | `varint` |
//! | [`Len`], [`MaxLen`], [`MinLen`] | `max_len`, `min_len` |
//! | [`MaxBytes`] | `max_bytes` |
//! | [`Pad`] | `pad` |
//! | [`InFormat`] | `format`, `xdr` |
//! | [`LenType`], [`Terminated`], [`Rest`] | `len_type`, `terminator`, `rest` |
//! | [`Magic`] | `magic` |
//! | [`As`] | `from`, `try_from`, `into` |
//! | `ViaBorsh` | `borsh` |
//! | [`Delimited`] | none: a length in front |
//! | `Owned` | implied by `Cow<'static, _>` |
//! | `Unordered` | none: hash maps and sets whose keys have no order |
//!
//! A container of adapters is the adapter for that container: `Vec<Varint>`, `Option<MaxLen<8>>`,
//! `(Plain, Varint)`, `[Varint; 4]`, `BTreeMap<Plain, Varint>`. Yours are written the same way as
//! these:
//!
//! ```
//! use codec::adapter::{DecodeWith, EncodeWith, Varint};
//! use codec::{Decode, Encode, Reader, Writer, format::Format};
//! use std::time::Duration;
//!
//! /// Whole seconds, as a varint.
//! struct Seconds;
//!
//! impl<F: Format> EncodeWith<Duration, F> for Seconds {
//!     fn encode<W: Writer>(value: &Duration, writer: &mut W) -> codec::Result<()> {
//!         <Varint as EncodeWith<u64, F>>::encode(&value.as_secs(), writer)
//!     }
//! }
//!
//! impl<'de, F: Format> DecodeWith<'de, Duration, F> for Seconds {
//!     fn decode<R: Reader<'de>>(reader: &mut R) -> codec::Result<Duration> {
//!         <Varint as DecodeWith<u64, F>>::decode(reader).map(Duration::from_secs)
//!     }
//! }
//!
//! #[derive(Encode, Decode)]
//! struct Retry {
//!     #[codec(with = Vec<Seconds>, max_len = 8)]
//!     delays: Vec<Duration>,
//! }
//!
//! let retry = Retry { delays: vec![Duration::from_secs(1), Duration::from_secs(300)] };
//! assert_eq!(codec::encode(&retry)?, [2, 1, 0xac, 0x02]);
//! # Ok::<(), codec::Error>(())
//! ```

#[cfg(feature = "borsh")]
mod borsh;
mod converted;
mod delimited;
mod extent;
mod forward;
mod in_format;
mod length;
mod limit;
mod magic;
mod max_bytes;
#[cfg(feature = "alloc")]
mod owned;
mod pad;
mod plain;
mod traits;
#[cfg(any(feature = "std", feature = "hashbrown"))]
mod unordered;
mod varint;

#[cfg(feature = "borsh")]
pub use self::borsh::ViaBorsh;
#[cfg(feature = "borsh")]
pub(crate) use self::borsh::{read_borsh, write_borsh};
pub use converted::As;
pub(crate) use converted::convert;
pub use delimited::Delimited;
pub use extent::{LenType, Rest, Terminated};
pub(crate) use extent::{fit, read_content_into, read_padded, write_padded};
pub(crate) use forward::{
    around, decode_afresh, decode_content_afresh, decode_via, encode_content_as, encode_via,
    forward_decode, unbounded_by_default,
};
pub use in_format::InFormat;
pub use length::{Len, Length, MaxLen, MaxSizeByLen, MinLen};
pub use limit::{Const, Constant, Limit, Unlimited};
pub use magic::{Magic, MagicBytes};
pub use max_bytes::MaxBytes;
#[cfg(feature = "alloc")]
pub use owned::Owned;
pub use pad::Pad;
pub use plain::Plain;
pub use traits::{DecodeWith, EncodeWith, MaxSizeWith};
#[cfg(any(feature = "std", feature = "hashbrown"))]
pub use unordered::Unordered;
pub use varint::Varint;
