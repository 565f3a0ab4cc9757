//! Encoders of numbers, bytes and text.

use super::{check_idle, copy_out};
use crate::stream::{Encoder, Number};
use crate::{Result, Size};

/// Encodes one byte.
pub fn u8() -> Be<u8> {
    be()
}

/// Encodes a big-endian number.
pub fn be<T: Number>() -> Be<T> {
    Be { bytes: T::Bytes::default(), done: size_of::<T>() }
}

/// Encodes a little-endian number.
pub fn le<T: Number>() -> Le<T> {
    Le { bytes: T::Bytes::default(), done: size_of::<T>() }
}

/// Encodes bytes as they are, with no length.
pub fn bytes<B: AsRef<[u8]>>() -> Bytes<B> {
    Bytes { item: None, done: 0 }
}

/// Encodes text as UTF-8, with no length.
pub fn utf8<S: AsRef<str>>() -> Utf8<S> {
    Utf8 { item: None, done: 0 }
}

macro_rules! number {
    ($name:ident, $function:literal, $is_big_endian:literal) => {
        #[doc = concat!("The encoder of [`", $function, "`].")]
        #[derive(Clone, Debug)]
        pub struct $name<T: Number> {
            bytes: T::Bytes,
            done: usize,
        }

        impl<T: Number> Encoder for $name<T> {
            type Item = T;

            #[inline]
            fn start(&mut self, number: T) -> Result<()> {
                check_idle(self)?;
                (self.bytes, self.done) = (number.to_bytes($is_big_endian), 0);
                Ok(())
            }

            #[inline]
            fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
                // A copy of constant length is one store.
                if self.done == 0
                    && let Some(whole) = buffer.get_mut(..size_of::<T>())
                {
                    whole.copy_from_slice(self.bytes.as_ref());
                    self.reset();
                    return Ok(size_of::<T>());
                }
                Ok(copy_out(self.bytes.as_ref(), &mut self.done, buffer))
            }

            #[inline]
            fn remaining(&self) -> Size {
                Size::exactly(size_of::<T>() - self.done)
            }

            #[inline]
            fn reset(&mut self) {
                self.done = size_of::<T>();
            }
        }
    };
}
number!(Be, "be", true);
number!(Le, "le", false);

macro_rules! run_of_bytes {
    ($name:ident, $function:literal, $target:ty) => {
        #[doc = concat!("The encoder of [`", $function, "`].")]
        #[derive(Clone, Debug)]
        pub struct $name<T> {
            /// Dropped as soon as it is written.
            item: Option<T>,
            done: usize,
        }

        impl<T: AsRef<$target>> $name<T> {
            /// All the bytes of the item, until it is finished.
            #[inline]
            pub fn as_bytes(&self) -> &[u8] {
                self.item.as_ref().map_or(&[], |item| item.as_ref().as_ref())
            }
        }

        impl<T: AsRef<$target>> Encoder for $name<T> {
            type Item = T;

            #[inline]
            fn start(&mut self, item: T) -> Result<()> {
                check_idle(self)?;
                (self.item, self.done) = (Some(item), 0);
                Ok(())
            }

            #[inline]
            fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
                let mut done = self.done;
                let len = copy_out(self.as_bytes(), &mut done, buffer);
                self.done = done;
                if self.is_idle() {
                    self.reset();
                }
                Ok(len)
            }

            #[inline]
            fn remaining(&self) -> Size {
                Size::exactly(self.as_bytes().len().saturating_sub(self.done))
            }

            #[inline]
            fn reset(&mut self) {
                self.item = None;
            }
        }
    };
}
run_of_bytes!(Bytes, "bytes()", [u8]);
run_of_bytes!(Utf8, "utf8", str);
