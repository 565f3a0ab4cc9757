/// Implements serde's seven traits for values that have parts.
///
/// The type needs a field `open`, and the methods `part`, `field` and `finish`. `$for_fields` are
/// further items for the two traits of named fields.
macro_rules! serialize_parts {
    ($generics:tt $parts:ty, $for_fields:tt) => {
        $crate::serde::serialize_parts!(@impl $generics $parts, SerializeSeq serialize_element part() {});
        $crate::serde::serialize_parts!(@impl $generics $parts, SerializeTuple serialize_element part() {});
        $crate::serde::serialize_parts!(@impl $generics $parts, SerializeTupleStruct serialize_field part() {});
        $crate::serde::serialize_parts!(@impl $generics $parts, SerializeTupleVariant serialize_field part() {});
        $crate::serde::serialize_parts!(@impl $generics $parts, SerializeStruct serialize_field field(name) $for_fields);
        $crate::serde::serialize_parts!(@impl $generics $parts, SerializeStructVariant serialize_field field(name) $for_fields);
        $crate::serde::serialize_parts!(@impl $generics $parts, SerializeMap serialize_value part() {
            #[inline]
            fn serialize_key<T: ::serde::Serialize + ?Sized>(&mut self, key: &T) -> $crate::Result<()> {
                self.part(key)
            }
        });
    };
    (@impl [$($generics:tt)*] $parts:ty, $trait:ident $method:ident $write:ident($($name:ident)?) { $($items:tt)* }) => {
        impl<$($generics)*> ::serde::ser::$trait for $parts {
            type Ok = ();
            type Error = $crate::Error;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $method<T: ::serde::Serialize + ?Sized>(&mut self, $($name: &'static str,)? value: &T) -> $crate::Result<()> {
                self.$write($($name,)? value)?;
                self.open.count += 1;
                Ok(())
            }

            #[inline(always)]
            fn end(self) -> $crate::Result<()> {
                self.finish()
            }

            $($items)*
        }
    };
}

pub(crate) use serialize_parts;
