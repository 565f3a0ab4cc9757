use super::{BincodeVarint, ByteOrder, CharLayout, Format, IntLayout, Leb128, TagSource};

/// This crate's own format, and the default: little-endian fixed-width numbers, shortest LEB128
/// lengths and tags, and sorted maps. Each value has one encoding, the same on every platform.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Compact;

impl Format for Compact {
    const NAME: &'static str = "Compact";
    type Varint = Leb128;
}

/// XDR, as in RFC 4506.
///
/// `Vec<u8>` and `[u8; N]` are padded opaque data, and a lone `u8` or `u16` takes four bytes. For
/// peers that send non-zero padding, see [`lenient_padding`](crate::Codec::lenient_padding).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Xdr;

impl Format for Xdr {
    const NAME: &'static str = "Xdr";
    type Varint = Leb128;
    const BYTE_ORDER: ByteOrder = ByteOrder::Big;
    const LENGTH: IntLayout = IntLayout::fixed(32);
    const TAG: IntLayout = IntLayout::fixed(32);
    const ALIGN: usize = 4;
}

/// The bytes of `bincode::serialize` in bincode 1.3, and of `config::legacy()` in bincode 2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct BincodeLegacy;

impl Format for BincodeLegacy {
    const NAME: &'static str = "BincodeLegacy";
    type Varint = BincodeVarint;
    const LENGTH: IntLayout = IntLayout::fixed(64);
    const TAG: IntLayout = IntLayout::fixed(32);
    const TAG_SOURCE: TagSource = TagSource::Position;
    const CANONICAL: bool = false;
    const CHAR: CharLayout = CharLayout::Utf8;
    const KEEPS_IPV6_SCOPE: bool = false;
    const SIGNED_TIME: bool = false;
    const FOLLOWS_SERDE: bool = true;
}

/// The bytes of `config::standard()` in bincode 2, and of `DefaultOptions` in bincode 1.3.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct BincodeStandard;

impl Format for BincodeStandard {
    const NAME: &'static str = "BincodeStandard";
    type Varint = BincodeVarint;
    const VARINT_INTEGERS: bool = true;
    const TAG: IntLayout = IntLayout::varint(32);
    const TAG_SOURCE: TagSource = TagSource::Position;
    const CANONICAL: bool = false;
    const CHAR: CharLayout = CharLayout::Utf8;
    const KEEPS_IPV6_SCOPE: bool = false;
    const SIGNED_TIME: bool = false;
    const FOLLOWS_SERDE: bool = true;
}

/// The bytes of borsh 1. Like borsh, it refuses NaN.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Borsh;

impl Format for Borsh {
    const NAME: &'static str = "Borsh";
    type Varint = Leb128;
    const LENGTH: IntLayout = IntLayout::fixed(32);
    const TAG: IntLayout = IntLayout::fixed(8);
    const TAG_SOURCE: TagSource = TagSource::Position;
    const ALLOWS_NAN: bool = false;
    const RESULT_TAGS: [u8; 2] = [1, 0];
    const KEEPS_IPV6_SCOPE: bool = false;
}

/// The bytes of postcard 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Postcard;

impl Format for Postcard {
    const NAME: &'static str = "Postcard";
    type Varint = Leb128;
    const VARINT_INTEGERS: bool = true;
    const TAG: IntLayout = IntLayout::varint(32);
    const TAG_SOURCE: TagSource = TagSource::Position;
    const CANONICAL: bool = false;
    const CHAR: CharLayout = CharLayout::Text;
    const KEEPS_IPV6_SCOPE: bool = false;
    const SIGNED_TIME: bool = false;
    const FOLLOWS_SERDE: bool = true;
}

/// The bytes of commonware-codec: big-endian numbers and varint lengths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Commonware;

impl Format for Commonware {
    const NAME: &'static str = "Commonware";
    type Varint = Leb128;
    const BYTE_ORDER: ByteOrder = ByteOrder::Big;
    const LENGTH: IntLayout = IntLayout::varint(32);
    const TAG: IntLayout = IntLayout::fixed(8);
    const TAG_SOURCE: TagSource = TagSource::Position;
    const USIZE: IntLayout = IntLayout::varint(32);
    const IP_TAGS: [u8; 2] = [4, 6];
    const KEEPS_IPV6_SCOPE: bool = false;
}
