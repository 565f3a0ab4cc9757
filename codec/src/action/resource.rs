use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::hash::{Hash, Hasher};

/// One part of a [`ResourceName`].
///
/// A string and bytes are equal if their content is. An integer equals only an integer.
#[derive(Clone, Debug, Eq)]
#[cfg_attr(feature = "derive", derive(crate::Encode, crate::Decode))]
#[cfg_attr(feature = "schema", derive(crate::Schema))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Identifier<'a> {
    /// In a statement, it matches any identifier. In the resource that is asked about, it is no
    /// wildcard: only `Any` matches it.
    Any,
    /// A number.
    Integer(u64),
    /// Text, in which no character has a special meaning.
    String(#[cfg_attr(feature = "derive", codec(with = crate::adapter::Owned))] Cow<'a, str>),
    /// Bytes.
    Bytes(#[cfg_attr(feature = "derive", codec(with = crate::adapter::Owned))] Cow<'a, [u8]>),
}

/// What decides whether identifiers are equal.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(super) enum Content<'a> {
    Any,
    Integer(u64),
    Bytes(&'a [u8]),
}

impl Identifier<'_> {
    #[inline]
    pub(super) fn content(&self) -> Content<'_> {
        match self {
            Self::Any => Content::Any,
            Self::Integer(number) => Content::Integer(*number),
            Self::String(text) => Content::Bytes(text.as_bytes()),
            Self::Bytes(bytes) => Content::Bytes(bytes),
        }
    }

    /// The same identifier, with nothing borrowed.
    pub fn into_owned(self) -> Identifier<'static> {
        match self {
            Self::Any => Identifier::Any,
            Self::Integer(number) => Identifier::Integer(number),
            Self::String(text) => text.into_owned().into(),
            Self::Bytes(bytes) => bytes.into_owned().into(),
        }
    }
}

impl PartialEq for Identifier<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.content() == other.content()
    }
}

impl Hash for Identifier<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.content().hash(state);
    }
}

/// `Any` prints as `*`, and bytes as `$` and hex. Text is quoted if it could be taken for anything
/// else: a number, one of those, or several identifiers. This form is never parsed.
impl fmt::Display for Identifier<'_> {
    #[cfg_attr(on_demand, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Any => f.write_str("*"),
            Self::Integer(number) => write!(f, "{number}"),
            Self::String(text) if is_misleading(text) => write!(f, "{text:?}"),
            Self::String(text) => f.write_str(text),
            Self::Bytes(bytes) => {
                f.write_str("$")?;
                bytes.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
            }
        }
    }
}

#[cfg_attr(on_demand, inline)]
fn is_misleading(text: &str) -> bool {
    text == "*"
        || text.bytes().all(|byte| byte.is_ascii_digit())
        || text.starts_with(['$', '"'])
        || text.contains('.')
        || has_unseen(text)
}

/// Whether `text` has what a reader does not see: a space at an end, or a character with no glyph.
#[cfg_attr(on_demand, inline)]
pub(super) fn has_unseen(text: &str) -> bool {
    let is_unseen = |letter: char| {
        letter.is_control() || matches!(letter, '\u{ad}' | '\u{200b}' | '\u{2060}' | '\u{feff}')
    };
    text.trim() != text || text.contains(is_unseen)
}

macro_rules! identifiers {
    ($($variant:ident: $($type:ty),+;)*) => {$($(
        impl<'a> From<$type> for Identifier<'a> {
            #[inline]
            #[allow(clippy::useless_conversion, reason = "an integer needs none")]
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        }
    )+)*};
}

// With a second integer type, a bare `42` would be taken for an `i32`.
identifiers! {
    Integer: u64;
    String: &'a str, &'a String, String;
    Bytes: &'a [u8], Vec<u8>;
}

/// A path of identifiers: a resource, or in a statement, the pattern for it and all beneath it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "derive", derive(crate::Encode))]
#[cfg_attr(feature = "schema", derive(crate::Schema))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct ResourceName<'a>(Vec<Identifier<'a>>);

impl<'a> ResourceName<'a> {
    /// A name of one identifier.
    pub fn named(identifier: impl Into<Identifier<'a>>) -> Self {
        Self::default().and(identifier)
    }

    /// The pattern `*`, which covers every name but the empty one.
    pub fn any() -> Self {
        Self::named(Identifier::Any)
    }

    /// The name one level further down.
    #[must_use]
    pub fn and(mut self, identifier: impl Into<Identifier<'a>>) -> Self {
        self.0.push(identifier.into());
        self
    }

    /// The same name, with nothing borrowed.
    #[cfg_attr(on_demand, inline)]
    pub fn into_owned(self) -> ResourceName<'static> {
        self.0.into_iter().map(Identifier::into_owned).collect()
    }
}

impl<'a, I: Into<Identifier<'a>>> From<I> for ResourceName<'a> {
    fn from(identifier: I) -> Self {
        Self::named(identifier)
    }
}

impl<'a, I: Into<Identifier<'a>>> FromIterator<I> for ResourceName<'a> {
    fn from_iter<T: IntoIterator<Item = I>>(identifiers: T) -> Self {
        Self(identifiers.into_iter().map(I::into).collect())
    }
}

impl<'a> AsRef<[Identifier<'a>]> for ResourceName<'a> {
    #[inline]
    fn as_ref(&self) -> &[Identifier<'a>] {
        &self.0
    }
}

// The derive would take the lifetime for a borrow of the input, and `'static` names could not be read.
#[cfg(feature = "derive")]
impl<'de, F: crate::format::Format> crate::Decode<'de, F> for ResourceName<'_> {
    const SIZE: crate::Size = crate::format::wire::counted_size::<F>();

    fn decode<R: crate::Reader<'de>>(reader: &mut R) -> crate::Result<Self> {
        crate::Decode::<F>::decode(reader).map(Self)
    }
}

impl fmt::Display for ResourceName<'_> {
    #[cfg_attr(on_demand, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::name::write_dotted(f, self.0.iter())
    }
}
