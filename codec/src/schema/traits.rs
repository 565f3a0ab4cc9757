use super::{Registry, Type};
use crate::format::{Compact, Format};

/// A type whose bytes in format `F` can be described.
///
/// Derive it beside `Encode` and `Decode`. Where those are written by hand, so is this, mostly by
/// naming a type that has the same bytes:
///
/// ```
/// use codec::format::{Compact, Format};
/// use codec::schema::{Registry, Type};
/// use codec::{Codec, Schema};
///
/// /// Written as tenths of a degree.
/// struct Celsius(f32);
///
/// impl<F: Format> Schema<F> for Celsius {
///     fn describe(registry: &mut Registry<'_>) -> Type {
///         Type::record([("tenths", <i16 as Schema<F>>::describe(registry))])
///     }
/// }
///
/// let document = Codec::<Compact>::new().schema::<Celsius>();
/// assert_eq!(document.decode_to_json(&[215, 0])?, r#"{"tenths":215}"#);
/// # Ok::<(), codec::Error>(())
/// ```
///
/// A derived type may have fields that lack it. They are [opaque](Type::Opaque).
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no schema",
    label = "this type does not implement `Schema` for the format `{F}`",
    note = "add `#[derive(Schema)]` to it, and to the types that are its generic arguments"
)]
pub trait Schema<F: Format = Compact> {
    /// Its bytes.
    fn describe(registry: &mut Registry<'_>) -> Type;

    #[doc(hidden)]
    const NATURE: Nature = Nature::OTHER;
}

/// An adapter whose bytes for a `T` in format `F` can be described. It mirrors [`Schema`].
#[diagnostic::on_unimplemented(
    message = "the adapter `{Self}` does not describe `{T}`",
    note = "implement `SchemaWith` for it, or give the field a `described_as`"
)]
pub trait SchemaWith<T: ?Sized, F: Format = Compact> {
    /// Its bytes for a `T`.
    fn describe(registry: &mut Registry<'_>) -> Type;

    #[doc(hidden)]
    const NATURE: Nature = Nature::OTHER;
}

/// What decides how a type is written inside another, and does not show in its own bytes.
#[derive(Clone, Copy)]
pub struct Nature {
    /// Whether it is `u8`, whose lists are packed.
    pub(super) is_byte: bool,
    /// Whether `size` and `rest` leave its count out.
    pub(super) drops_count: bool,
    /// Whether it sorts as [`Order::Ascending`](super::Order::Ascending) says.
    pub(super) is_ordered: bool,
}

impl Nature {
    pub(super) const OTHER: Self = Self { is_byte: false, drops_count: false, is_ordered: false };
    pub(super) const ORDERED: Self = Self { is_ordered: true, ..Self::OTHER };
    pub(super) const TEXT: Self = Self { drops_count: true, ..Self::ORDERED };

    /// That of a type which holds one of this nature, and sorts by it.
    pub(super) const fn held(self) -> Self {
        Self { is_ordered: self.is_ordered, ..Self::OTHER }
    }

    /// That of a list of them, or of a layer around them if they are one.
    pub(super) const fn listed(self, drops_count: bool) -> Self {
        Self { drops_count, ..self.held() }
    }
}
