//! glam's types are arrays of their numbers, as in its serde impls. Matrices go column by column,
//! and the padding of aligned types is left out.

use crate::impls::converted;

macro_rules! described {
    ($type:ident as $array:ty) => {
        #[cfg(feature = "schema")]
        impl<F: crate::format::Format> crate::Schema<F> for glam::$type {
            fn describe(registry: &mut crate::schema::Registry<'_>) -> crate::schema::Type {
                <$array as crate::Schema<F>>::describe(registry)
            }
        }
    };
}

macro_rules! arrays {
    ($to:ident $from:ident; $($number:ty: $($type:ident $len:literal),*;)*) => {$($(
        converted!(glam::$type as [$number; $len], |value| value.$to(), |array| Ok($from!(array)));
        described!($type as [$number; $len]);
    )*)*};
}

macro_rules! from_array {
    ($array:ident) => {
        Self::from_array($array)
    };
}

macro_rules! from_columns {
    ($array:ident) => {
        Self::from_cols_array(&$array)
    };
}

arrays! {
    to_array from_array;
    f32: Vec2 2, Vec3 3, Vec3A 3, Vec4 4, Quat 4;
    f64: DVec2 2, DVec3 3, DVec4 4, DQuat 4;
    i8: I8Vec2 2, I8Vec3 3, I8Vec4 4;
    i16: I16Vec2 2, I16Vec3 3, I16Vec4 4;
    i32: IVec2 2, IVec3 3, IVec4 4;
    i64: I64Vec2 2, I64Vec3 3, I64Vec4 4;
    isize: ISizeVec2 2, ISizeVec3 3, ISizeVec4 4;
    u8: U8Vec2 2, U8Vec3 3, U8Vec4 4;
    u16: U16Vec2 2, U16Vec3 3, U16Vec4 4;
    u32: UVec2 2, UVec3 3, UVec4 4;
    u64: U64Vec2 2, U64Vec3 3, U64Vec4 4;
    usize: USizeVec2 2, USizeVec3 3, USizeVec4 4;
}

arrays! {
    to_cols_array from_columns;
    f32: Mat2 4, Mat3 9, Mat3A 9, Mat4 16, Affine2 6, Affine3 12, Affine3A 12;
    f64: DMat2 4, DMat3 9, DMat4 16, DAffine2 6, DAffine3 12;
}

macro_rules! masks {
    ($($type:ident $len:literal),*) => {$(
        converted!(glam::$type as [bool; $len], |&mask| mask.into(), |array| Ok(from_array!(array)));
        described!($type as [bool; $len]);
    )*};
}
masks!(BVec2 2, BVec3 3, BVec3A 3, BVec4 4, BVec4A 4);
