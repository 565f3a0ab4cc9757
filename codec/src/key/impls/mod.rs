//! The keys of the standard types.

mod choice;
#[cfg(feature = "alloc")]
mod collection;
mod list;
mod number;
#[cfg(all(feature = "std", unix))]
mod os_string;
mod platform;
mod pointer;
mod text;
mod tuple;

/// The items of a `Key` impl whose bytes and description are those of `$inner`.
macro_rules! encode_like {
    ($inner:ty, |$this:ident| $view:expr) => {
        #[inline]
        fn encode_key<W: $crate::key::KeyWriter>(&self, writer: &mut W) -> $crate::Result<()> {
            let $this = self;
            <$inner as $crate::Key>::encode_key($view, writer)
        }

        fn describe_key(describer: &mut $crate::key::Describer<'_>) {
            describer.key::<$inner>();
        }
    };
}

/// Implements a `Copy` key, named `$name`, by converting to and from the key `$inner`.
macro_rules! converted {
    ($key:ty as $inner:ty, $name:expr, $to:expr, $from:expr) => {
        impl $crate::Key for $key {
            const FIXED_LEN: Option<usize> = <$inner as $crate::Key>::FIXED_LEN;

            #[inline]
            fn encode_key<W: $crate::key::KeyWriter>(&self, writer: &mut W) -> $crate::Result<()> {
                let to: fn(Self) -> $inner = $to;
                to(*self).encode_key(writer)
            }

            fn describe_key(describer: &mut $crate::key::Describer<'_>) {
                describer.write($name);
            }
        }

        impl $crate::key::DecodeKey<'_> for $key {
            #[inline]
            fn decode_key(decoder: &mut $crate::key::Decoder<'_>) -> $crate::Result<Self> {
                let from: fn($inner) -> $crate::Result<Self> = $from;
                let start = decoder.position();
                from(decoder.read()?).map_err(|error| error.at(start))
            }
        }

        $crate::key::lookup_by_self!([] $key);
    };
}

pub(crate) use converted;
use encode_like;
