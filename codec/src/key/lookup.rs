use super::KeyWriter;
use crate::Result;

/// A value that stands for a key of type `K`, so that a look-up need not build one.
///
/// | `K` | Stood for by |
/// |---|---|
/// | any key | itself, and a reference to whatever stands for it |
/// | `String` and other text | `str`, `String` |
/// | `Vec<T>` and other lists | a slice, array or `Vec` of what stands for `T` |
/// | tuples, arrays, `Option`, `Result`, `Reverse` | the same, of what stands for their parts |
/// | a derived struct | a tuple of what stands for its fields, whose attributes apply |
///
/// An impl must write exactly the key of the `K` that it stands for. Whatever `str` or `[u8]`
/// stands for must have the keys of text.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot stand for `{K}` in a key",
    note = "use the type itself or a borrowed form: `&str` for `String`, a slice for a `Vec`, a tuple of all its fields for a struct"
)]
pub trait Lookup<K: ?Sized> {
    /// Writes the key.
    fn encode_lookup<W: KeyWriter>(&self, writer: &mut W) -> Result<()>;

    /// The keys of `items` in a row, if that is their memory.
    #[doc(hidden)]
    #[inline]
    fn lookups_in_memory(_items: &[Self]) -> Option<&[u8]>
    where
        Self: Sized,
    {
        None
    }
}

#[diagnostic::do_not_recommend]
impl<K: ?Sized, Q: Lookup<K> + ?Sized> Lookup<K> for &Q {
    #[inline]
    fn encode_lookup<W: KeyWriter>(&self, writer: &mut W) -> Result<()> {
        Q::encode_lookup(self, writer)
    }
}

/// Lets a key stand for itself: `lookup_by_self!([T: Key] Wrapper<T>)`.
macro_rules! lookup_by_self {
    ([$($generics:tt)*] $key:ty) => {
        impl<$($generics)*> $crate::key::Lookup<Self> for $key {
            #[inline]
            fn encode_lookup<W: $crate::key::KeyWriter>(&self, writer: &mut W) -> $crate::Result<()> {
                $crate::key::Key::encode_key(self, writer)
            }
        }
    };
}

pub(crate) use lookup_by_self;
