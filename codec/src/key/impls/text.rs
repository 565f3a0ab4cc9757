//! `str` and the types that hold one.

#[cfg(feature = "alloc")]
use alloc::string::String;

use crate::key::text::{ESCAPED, ReadText, Text, write_escaped};
use crate::key::{DecodeKey, Decoder, Describer, KeyWriter, Lookup};
use crate::{Key, Result};

impl Key for str {
    #[inline(always)]
    fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
        write_escaped(self.as_bytes(), writer)
    }

    fn describe_key(describer: &mut Describer<'_>) {
        describer.write(Self::KIND);
    }
}

#[cfg(feature = "alloc")]
impl Key for String {
    #[inline(always)]
    fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
        self.as_str().encode_key(writer)
    }

    fn describe_key(describer: &mut Describer<'_>) {
        str::describe_key(describer);
    }
}

macro_rules! decode_text {
    ($([$($generics:tt)*] $text:ty),*) => {$(
        impl<$($generics)*> DecodeKey<'de> for $text {
            #[inline(always)]
            fn decode_key(decoder: &mut Decoder<'de>) -> Result<Self> {
                Self::read::<ESCAPED>(decoder)
            }
        }
    )*};
}

decode_text!(['de: 'a, 'a] &'a str, ['de: 'a, 'a] &'a [u8]);
#[cfg(feature = "alloc")]
decode_text!(
    ['de] String,
    ['de: 'a, 'a] alloc::borrow::Cow<'a, str>,
    ['de: 'a, 'a] alloc::borrow::Cow<'a, [u8]>
);

macro_rules! stands_for {
    ($lookup:ty: $($key:ty),*) => {$(
        impl Lookup<$key> for $lookup {
            #[inline(always)]
            fn encode_lookup<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
                self.encode_key(writer)
            }
        }
    )*};
}

stands_for!(str: str, &str);

#[cfg(feature = "alloc")]
mod owned {
    use alloc::{borrow::Cow, boxed::Box, rc::Rc};

    use super::{Key, KeyWriter, Lookup, Result, String};

    stands_for!(str: String, Box<str>, Rc<str>, Cow<'_, str>);
    stands_for!(String: str, &str, String, Box<str>, Rc<str>, Cow<'_, str>);
    #[cfg(target_has_atomic = "ptr")]
    stands_for!(str: alloc::sync::Arc<str>);
    #[cfg(target_has_atomic = "ptr")]
    stands_for!(String: alloc::sync::Arc<str>);
}
