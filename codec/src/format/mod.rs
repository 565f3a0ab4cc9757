//! The formats, and what it takes to define another.
//!
//! | Format | Its bytes are those of | Enum tag | Refuses non-canonical input |
//! |---|---|---|---|
//! | [`Compact`] | this crate | discriminant | yes |
//! | [`Xdr`] | RFC 4506 | discriminant | yes |
//! | [`BincodeLegacy`] | `bincode::serialize` of bincode 1.3 | position | no |
//! | [`BincodeStandard`] | `config::standard()` of bincode 2 | position | no |
//! | [`Borsh`] | borsh 1 | position | yes |
//! | [`Postcard`] | postcard 1 | position | no |
//! | [`Commonware`] | commonware-codec | position | yes |
//!
//! [`BigEndian`] and [`LittleEndian`] give any of them the other byte order.

mod builtin;
mod endian;
mod layout;
mod leb128;
mod marked;
mod padding;
pub(crate) mod scalar;
pub(crate) mod size;
pub(crate) mod varint;
pub(crate) mod wire;

pub use builtin::{BincodeLegacy, BincodeStandard, Borsh, Commonware, Compact, Postcard, Xdr};
pub use endian::{BigEndian, LittleEndian};
pub use layout::{ByteOrder, CharLayout, IntLayout, TagSource};
pub use leb128::Leb128;
pub use marked::BincodeVarint;
pub use varint::VarintScheme;
pub use wire::{read_len, write_len};

/// How numbers, lengths, tags and padding are laid out. All else follows from these.
///
/// A format is a description, not code, so sizes and fast paths are derived from it and it cannot
/// be unsound. Items with a default are as in [`Compact`].
///
/// ```
/// use codec::Codec;
/// use codec::format::{ByteOrder, Format, IntLayout, Leb128};
///
/// /// Network byte order with two-byte lengths, as in TLS.
/// struct Network;
///
/// impl Format for Network {
///     const NAME: &'static str = "Network";
///     const BYTE_ORDER: ByteOrder = ByteOrder::Big;
///     const LENGTH: IntLayout = IntLayout::fixed(16);
///     const TAG: IntLayout = IntLayout::fixed(8);
///     type Varint = Leb128;
/// }
///
/// assert_eq!(Codec::<Network>::new().encode(&(1u16, "hi"))?, b"\0\x01\0\x02hi");
/// # Ok::<(), codec::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a format",
    note = "use one from `codec::format`, such as `Compact` or `Xdr`, or implement `Format`"
)]
pub trait Format: 'static {
    /// A name that tells this format from all others. It may be stored beside data.
    const NAME: &'static str;

    /// The scheme for all variable-length integers, `#[codec(varint)]` included.
    type Varint: VarintScheme;

    /// The byte order of fixed-width integers, of floats, and of the number in a [`BincodeVarint`].
    const BYTE_ORDER: ByteOrder = ByteOrder::Little;

    /// Whether integers of 16 bits and more are varints, zigzagged if they are signed.
    const VARINT_INTEGERS: bool = false;

    /// The count in front of text and collections.
    const LENGTH: IntLayout = IntLayout::varint(64);

    /// The tag of an enum that has no `tag_type`.
    const TAG: IntLayout = IntLayout::varint(64);

    /// Where the tag of a variant that has no `tag` comes from.
    const TAG_SOURCE: TagSource = TagSource::Discriminant;

    /// Every item fills a multiple of this many bytes: 1, 2, 4 or 8.
    ///
    /// Narrower numbers, `bool` and the flag of an `Option` are widened. Zeros follow text, byte
    /// sequences and varints.
    const ALIGN: usize = 1;

    /// Whether each value has one encoding: varints are shortest and maps and sets are sorted.
    const CANONICAL: bool = true;

    /// Whether a float may be NaN.
    const ALLOWS_NAN: bool = true;

    /// The layout of `usize`. An `isize` is always written as an `i64`.
    const USIZE: IntLayout =
        if Self::VARINT_INTEGERS { IntLayout::varint(64) } else { IntLayout::fixed(64) };

    /// The layout of `char`.
    const CHAR: CharLayout = CharLayout::U32;

    /// The tags of `Ok` and `Err`.
    const RESULT_TAGS: [u8; 2] = [0, 1];

    /// The tags of version 4 and version 6 in `IpAddr` and `SocketAddr`.
    const IP_TAGS: [u8; 2] = [0, 1];

    /// Whether a `SocketAddrV6` keeps its flow information and scope.
    const KEEPS_IPV6_SCOPE: bool = true;

    /// Whether the seconds of a `SystemTime` are signed, so that it can lie before 1970.
    const SIGNED_TIME: bool = true;

    /// Whether UUIDs, decimals and the dates and times of other crates have the bytes that their
    /// serde impls give. Otherwise they are plain numbers.
    const FOLLOWS_SERDE: bool = false;
}
