//! A key type's structure, in words.

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::fmt;

use super::Key;
use crate::limits::Settings;
#[cfg(feature = "alloc")]
use crate::{Decode, Encode, Error, ErrorKind, Reader, Result, Size, Writer, format::Format};

const MAX_DEPTH: usize = Settings::DEFAULT.max_depth;

/// Collects what [`Key::describe_key`] says.
pub struct Describer<'a> {
    output: &'a mut dyn fmt::Write,
    /// The derived types that are being described, outermost first.
    open: &'a mut [&'static str; MAX_DEPTH],
    open_len: usize,
    depth: usize,
    /// Once a limit is passed nothing more is visited, so the time is bounded too.
    has_failed: bool,
}

impl Describer<'_> {
    /// Adds words, such as the name of a kind of key.
    pub fn write(&mut self, words: impl fmt::Display) -> &mut Self {
        self.has_failed |= write!(self.output, "{words}").is_err();
        self
    }

    /// Adds the description of `K`.
    pub fn key<K: Key + ?Sized>(&mut self) -> &mut Self {
        self.part(K::describe_key)
    }

    /// Adds the description of a list of `T`, as [`write_list`](super::KeyWriter::write_list)
    /// writes it.
    pub fn list<T: Key>(&mut self) -> &mut Self {
        self.write("list<").key::<T>().write(">")
    }

    pub(super) fn part(&mut self, describe: fn(&mut Describer<'_>)) -> &mut Self {
        self.has_failed |= self.depth == MAX_DEPTH;
        if !self.has_failed {
            self.depth += 1;
            describe(self);
            self.depth -= 1;
        }
        self
    }

    /// Describes a derived type, or refers back to it if it is inside itself.
    #[cfg_attr(on_demand, inline)]
    pub(super) fn derived(&mut self, type_name: &'static str, describe: fn(&mut Describer<'_>)) {
        let mut inside_out = self.open[..self.open_len].iter().rev();
        if let Some(index) = inside_out.position(|open| *open == type_name) {
            self.write(format_args!("^{}", index + 1));
        } else if let Some(free) = self.open.get_mut(self.open_len) {
            *free = type_name;
            self.open_len += 1;
            self.part(describe);
            self.open_len -= 1;
        } else {
            self.has_failed = true;
        }
    }
}

/// The structure of a key type: its kinds, field names and directions.
///
/// Store it beside the keys, and compare it later to find that the type has changed. It leaves out
/// what does not bear on the meaning of the bytes: the names of types, `max_len`, and whether data
/// is owned, borrowed or boxed. It is encoded as the text that it prints.
///
/// ```
/// use codec::{Key, key::Description};
///
/// #[derive(Key)]
/// struct Event {
///     topic: String,
///     #[key(desc)]
///     time: u64,
/// }
///
/// assert_eq!(Description::of::<Event>()?.to_string(), "struct {topic: text, time: desc u64}");
/// # Ok::<(), codec::Error>(())
/// ```
#[cfg(feature = "alloc")]
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Description(String);

#[cfg(feature = "alloc")]
impl Description {
    /// Describes `K`. It fails if the type nests over 128 deep, or needs over 1 MiB of text.
    pub fn of<K: Key + ?Sized>() -> Result<Self> {
        Self::collect(K::describe_key)
    }

    #[cfg_attr(on_demand, inline)]
    fn collect(describe: fn(&mut Describer<'_>)) -> Result<Self> {
        struct Capped(String);

        impl fmt::Write for Capped {
            fn write_str(&mut self, words: &str) -> fmt::Result {
                if self.0.len() + words.len() > 1 << 20 {
                    return Err(fmt::Error);
                }
                self.0.write_str(words)
            }
        }

        let (mut text, open) = (Capped(String::new()), &mut [""; MAX_DEPTH]);
        let mut describer =
            Describer { output: &mut text, open, open_len: 0, depth: 0, has_failed: false };
        if describer.part(describe).has_failed {
            let message = "the key type nests too deep, or has too many parts, to be described";
            return Err(Error::new(ErrorKind::MaxDepth, message));
        }
        Ok(Self(text.0))
    }
}

#[cfg(feature = "alloc")]
impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

#[cfg(feature = "alloc")]
impl<F: Format> Encode<F> for Description {
    fn encode<W: Writer>(&self, writer: &mut W) -> Result<()> {
        Encode::<F>::encode(&self.0, writer)
    }
}

#[cfg(feature = "alloc")]
impl<'de, F: Format> Decode<'de, F> for Description {
    const SIZE: Size = <String as Decode<'de, F>>::SIZE;

    fn decode<R: Reader<'de>>(reader: &mut R) -> Result<Self> {
        <String as Decode<F>>::decode(reader).map(Self)
    }
}
