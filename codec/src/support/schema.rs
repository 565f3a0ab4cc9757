//! What `#[derive(Schema)]` calls.

use alloc::format;
use alloc::string::String;
use core::marker::PhantomData;
use core::ops::Deref;

use super::tag::{TagTable, Tags};
use crate::adapter::Plain;
use crate::format::Format;
use crate::format::scalar::{Role, Scalar};
use crate::schema::{
    Enum, Expr, Field, Int, Registry, SchemaWith, Struct, Type, Variant, short_name,
};

/// Describes a `T` with the adapter `A`, or as opaque if `A` cannot.
///
/// A method that the bounds rule out is passed over for the one behind `Deref`.
pub struct Probe<A: ?Sized, T: ?Sized, F>(Undescribed<A, T>, PhantomData<F>);

pub struct Undescribed<A: ?Sized, T: ?Sized>(PhantomData<A>, PhantomData<T>);

impl<A: ?Sized, T: ?Sized, F> Probe<A, T, F> {
    pub const NEW: Self = Self(Undescribed(PhantomData, PhantomData), PhantomData);
}

impl<A: SchemaWith<T, F> + ?Sized, T: ?Sized, F: Format> Probe<A, T, F> {
    /// `told` is the field's expressions, from the inside out.
    pub fn describe(&self, registry: &mut Registry<'_>, told: &[Expr]) -> Type {
        registry.told = told.into();
        A::describe(registry)
    }
}

impl<A: ?Sized, T: ?Sized, F> Deref for Probe<A, T, F> {
    type Target = Undescribed<A, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<A: ?Sized, T: ?Sized> Undescribed<A, T> {
    pub fn describe(&self, _: &mut Registry<'_>, _: &[Expr]) -> Type {
        Type::Opaque(match typeid::of::<A>() == typeid::of::<Plain>() {
            true => short_name::<T>(),
            false => format!("{} with {}", short_name::<T>(), short_name::<A>()),
        })
    }
}

/// A constant in an expression, which is opaque unless it is an integer or a `bool`.
pub struct Constant<'a, T: ?Sized>(pub &'a T);

pub struct OtherConstant;

pub trait Literal {
    fn to_expr(&self) -> Option<Expr>;
}

impl Literal for bool {
    fn to_expr(&self) -> Option<Expr> {
        Some(Expr::Bool(*self))
    }
}

macro_rules! literals {
    ($($int:ident $kind:ident),*) => {$(
        impl Literal for $int {
            fn to_expr(&self) -> Option<Expr> {
                Some(Expr::Cast(Expr::Number(i128::try_from(*self).ok()?).into(), Int::$kind))
            }
        }
    )*};
}
literals!(u8 U8, u16 U16, u32 U32, u64 U64, u128 U128, usize Usize);
literals!(i8 I8, i16 I16, i32 I32, i64 I64, i128 I128, isize I64);

impl<T: Literal + ?Sized> Constant<'_, T> {
    pub fn describe(&self, spelling: &str) -> Expr {
        self.0.to_expr().unwrap_or_else(|| OtherConstant.describe(spelling))
    }
}

impl<T: ?Sized> Deref for Constant<'_, T> {
    type Target = OtherConstant;

    fn deref(&self) -> &OtherConstant {
        &OtherConstant
    }
}

impl OtherConstant {
    pub fn describe(&self, spelling: &str) -> Expr {
        Expr::Opaque(spelling.into())
    }
}

pub fn boxed<T>(value: T) -> alloc::boxed::Box<T> {
    value.into()
}

pub fn text(text: &str) -> String {
    text.into()
}

/// `ty`, which has been described for `G`, inside a type that is in `F`.
pub fn pinned<G: Format, F: Format>(ty: Type, registry: &mut Registry<'_>) -> Type {
    if G::NAME == F::NAME { ty } else { registry.in_format::<G>(ty) }
}

pub fn field(
    name: &str,
    ty: Type,
    has_default: bool,
    len_of: Option<&str>,
    assert: Option<Expr>,
) -> Option<Field> {
    Some(Field { name: name.into(), ty, has_default, len_of: len_of.map(Into::into), assert })
}

/// The fields that the version at hand has.
pub fn body<const N: usize>(
    is_extensible: bool,
    is_lsb_first: bool,
    fields: [Option<Field>; N],
) -> Struct {
    Struct { is_extensible, is_lsb_first, fields: fields.into_iter().flatten().collect() }
}

impl<T: TagTable, F: Format> Tags<T, F> {
    /// The variant that has this place in the table, or none.
    pub fn variant(name: &str, index: Option<usize>, is_catch_all: bool, body: Struct) -> Variant {
        let tag = index.map(|index| Self::SET.declared(index));
        Variant { name: name.into(), tag, is_catch_all, body }
    }

    pub fn describe<const N: usize>(variants: [Variant; N]) -> Type {
        use Int::{I8, I16, I32, I64, U8, U16, U32, U64};

        let is_tag = |int: &Int| {
            matches!(<T::Type as Scalar>::ROLE, Role::Integer { bits, is_signed }
                if (bits, is_signed) == (int.bits(), int.is_signed()))
        };
        let tag_type = [U8, U16, U32, U64, I8, I16, I32, I64].into_iter().find(is_tag);
        Type::Enum(Enum { tag_type, variants: variants.into() })
    }
}
