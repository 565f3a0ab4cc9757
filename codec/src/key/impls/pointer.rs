//! Pointers, whose keys are their targets', and `Reverse`.

use core::cmp::Reverse;

use super::encode_like;
use crate::key::adapter::{Desc, KeyWith};
use crate::key::writer::descending;
use crate::key::{DecodeKey, Decoder, Describer, KeyCodec, KeyWriter, Lookup};
use crate::{Key, Result};

impl<T: Key + ?Sized> Key for &T {
    const FIXED_LEN: Option<usize> = T::FIXED_LEN;
    const FAMILY: Option<KeyCodec> = T::FAMILY;

    encode_like!(T, |reference| reference);
}

impl<T: Key> Key for Reverse<T> {
    const FIXED_LEN: Option<usize> = T::FIXED_LEN;

    #[inline]
    fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
        <Desc as KeyWith<T>>::encode(&self.0, writer)
    }

    fn describe_key(describer: &mut Describer<'_>) {
        <Desc as KeyWith<T>>::describe(describer);
    }
}

impl<'de, T: DecodeKey<'de>> DecodeKey<'de> for Reverse<T> {
    #[inline]
    fn decode_key(decoder: &mut Decoder<'de>) -> Result<Self> {
        decoder.read_desc().map(Reverse)
    }
}

impl<T, Q: Lookup<T>> Lookup<Reverse<T>> for Reverse<Q> {
    #[inline]
    fn encode_lookup<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
        descending(writer, |writer| self.0.encode_lookup(writer))
    }
}

#[cfg(feature = "alloc")]
mod owning {
    use alloc::borrow::{Cow, ToOwned};
    #[cfg(target_has_atomic = "ptr")]
    use alloc::sync::Arc;
    use alloc::{boxed::Box, rc::Rc, string::String, vec::Vec};

    use super::{DecodeKey, Decoder, Describer, Key, KeyCodec, KeyWriter, Result, encode_like};
    use crate::key::lookup_by_self;
    use crate::key::traits::levels;

    impl<B: Key + ToOwned + ?Sized> Key for Cow<'_, B> {
        encode_like!(B, |cow| cow);
    }

    lookup_by_self!([B: Key + ToOwned + ?Sized] Cow<'_, B>);

    /// `FIXED_LEN` never mentions the target's, or recursive types would not compile.
    macro_rules! pointer {
        ($pointer:ident) => {
            impl<T: Key> Key for $pointer<T> {
                const FAMILY: Option<KeyCodec> = T::FAMILY;

                #[inline]
                fn encode_key<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
                    writer.descend(levels::<T>(T::FIXED_LEN), |writer| T::encode_key(self, writer))
                }

                fn describe_key(describer: &mut Describer<'_>) {
                    describer.key::<T>();
                }
            }

            impl<'de, T: DecodeKey<'de>> DecodeKey<'de> for $pointer<T> {
                #[inline]
                fn decode_key(decoder: &mut Decoder<'de>) -> Result<Self> {
                    decoder.charge::<T>()?;
                    decoder.descend(levels::<T>(T::FIXED_LEN), |decoder| decoder.read().map(Self::new))
                }
            }

            lookup_by_self!([T: Key] $pointer<T>);
            unsized_pointer!([] [] $pointer<str>, str, String);
            unsized_pointer!([T: Key] [T: DecodeKey<'de>] $pointer<[T]>, [T], Vec<T>);
        };
    }

    macro_rules! unsized_pointer {
        ([$($encode:tt)*] [$($decode:tt)*] $pointer:ty, $target:ty, $owned:ty) => {
            impl<$($encode)*> Key for $pointer {
                encode_like!($target, |pointer| pointer);
            }

            impl<'de, $($decode)*> DecodeKey<'de> for $pointer {
                #[inline]
                fn decode_key(decoder: &mut Decoder<'de>) -> Result<Self> {
                    <$owned>::decode_key(decoder).map(Self::from)
                }
            }

            lookup_by_self!([$($encode)*] $pointer);
        };
    }

    pointer!(Box);
    pointer!(Rc);
    #[cfg(target_has_atomic = "ptr")]
    pointer!(Arc);
}
