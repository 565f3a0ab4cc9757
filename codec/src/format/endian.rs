use core::marker::PhantomData;

use super::{ByteOrder, CharLayout, Format, IntLayout, TagSource};

/// Format `F` with its most significant bytes first, bincode's varints included.
///
/// ```
/// use codec::Codec;
/// use codec::format::{BigEndian, BincodeStandard, Compact};
///
/// assert_eq!(Codec::<BigEndian<Compact>>::new().encode(&300u16)?, [0x01, 0x2c]);
/// assert_eq!(Codec::<BigEndian<BincodeStandard>>::new().encode(&300u16)?, [0xfb, 0x01, 0x2c]);
/// # Ok::<(), codec::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct BigEndian<F>(PhantomData<F>);

/// Format `F` with its least significant bytes first, bincode's varints included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LittleEndian<F>(PhantomData<F>);

macro_rules! in_order {
    ($format:ident, $order:ident, undoes $opposite:ident) => {
        impl<F: Format> $format<F> {
            const WRAPPED_NAME: &'static Name =
                &Name::joined([concat!(stringify!($format), "<"), F::NAME, ">"]);
        }

        impl<F: Format> Format for $format<F> {
            /// Formats with the same bytes get the same name, however the wrappers are nested.
            const NAME: &'static str =
                match (F::BYTE_ORDER, inside(concat!(stringify!($opposite), "<"), F::NAME)) {
                    (ByteOrder::$order, _) => F::NAME,
                    (_, Some(original)) => original,
                    (_, None) => Self::WRAPPED_NAME.as_str(),
                };
            type Varint = F::Varint;
            const BYTE_ORDER: ByteOrder = ByteOrder::$order;
            const VARINT_INTEGERS: bool = F::VARINT_INTEGERS;
            const LENGTH: IntLayout = F::LENGTH;
            const TAG: IntLayout = F::TAG;
            const TAG_SOURCE: TagSource = F::TAG_SOURCE;
            const ALIGN: usize = F::ALIGN;
            const CANONICAL: bool = F::CANONICAL;
            const ALLOWS_NAN: bool = F::ALLOWS_NAN;
            const USIZE: IntLayout = F::USIZE;
            const CHAR: CharLayout = F::CHAR;
            const RESULT_TAGS: [u8; 2] = F::RESULT_TAGS;
            const IP_TAGS: [u8; 2] = F::IP_TAGS;
            const KEEPS_IPV6_SCOPE: bool = F::KEEPS_IPV6_SCOPE;
            const SIGNED_TIME: bool = F::SIGNED_TIME;
            const FOLLOWS_SERDE: bool = F::FOLLOWS_SERDE;
        }
    };
}
in_order!(BigEndian, Big, undoes LittleEndian);
in_order!(LittleEndian, Little, undoes BigEndian);

/// Text that is put together at compile time.
struct Name {
    bytes: [u8; 256],
    len: usize,
}

impl Name {
    const fn joined(parts: [&str; 3]) -> Self {
        let (mut name, mut index) = (Self { bytes: [0; _], len: 0 }, 0);
        while index < parts.len() {
            let (part, free) = (parts[index].as_bytes(), name.bytes.split_at_mut(name.len).1);
            assert!(part.len() <= free.len(), "the format's name is too long to be wrapped");
            free.split_at_mut(part.len()).0.copy_from_slice(part);
            (name.len, index) = (name.len + part.len(), index + 1);
        }
        name
    }

    const fn as_str(&self) -> &str {
        match str::from_utf8(self.bytes.split_at(self.len).0) {
            Ok(name) => name,
            Err(_) => unreachable!(),
        }
    }
}

/// What `name` has between `opening` and a last `>`.
const fn inside<'a>(opening: &str, name: &'a str) -> Option<&'a str> {
    let [bytes @ .., b'>'] = name.as_bytes() else { return None };
    let mut index = 0;
    while index < opening.len() {
        if index == bytes.len() || bytes[index] != opening.as_bytes()[index] {
            return None;
        }
        index += 1;
    }
    Some(name.split_at(bytes.len()).0.split_at(index).1)
}
