//! `can_read` against the truth, for schemas and changes drawn at random.
//!
//! Each field and variant has a number in its name, which a rename keeps. So what a value means can
//! be told from its JSON, whatever has become of its type.

use std::collections::BTreeSet;

use codec::format::{BincodeLegacy, BincodeStandard, Borsh, Commonware, Compact, Postcard, Xdr};
use codec::schema::{Document, Enum, Field, Int, Order, Struct, Type, Variant};
use fastrand::Rng;
use serde_json::{Value, json};

const INTS: [Int; 11] = {
    use Int::{I8, I16, I32, I64, I128, U8, U16, U32, U64, U128, Usize};

    [U8, U16, U32, U64, U128, Usize, I8, I16, I32, I64, I128]
};

fn document(format: usize, root: &Type) -> codec::Result<Document> {
    let new = [
        Document::new::<Compact>,
        Document::new::<Xdr>,
        Document::new::<BincodeLegacy>,
        Document::new::<BincodeStandard>,
        Document::new::<Borsh>,
        Document::new::<Postcard>,
        Document::new::<Commonware>,
    ][format];
    new([("Root".into(), root.clone())].into())?.with_root("Root")
}

struct Drawer {
    rng: Rng,
    names: usize,
}

impl Drawer {
    fn name(&mut self) -> String {
        self.names += 1;
        format!("@{}", self.names)
    }

    fn int(&mut self) -> Int {
        INTS[self.rng.usize(..INTS.len())]
    }

    fn any(&mut self, depth: usize) -> Type {
        let inner = |this: &mut Self| Box::new(this.any(depth - 1));
        match self.rng.u8(if depth == 0 { 0..9 } else { 0..22 }) {
            0..3 => Type::Int(self.int()),
            3 => Type::Varint(self.int()),
            4 => [Type::Bool, Type::Char, Type::F32, Type::F64][self.rng.usize(..4)].clone(),
            5 => [Type::Text, Type::ByteText, Type::Bytes][self.rng.usize(..3)].clone(),
            6 => Type::ByteArray(self.rng.u64(1..5)),
            7 => Type::Length {
                min: self.rng.u64(..2),
                max: Some(self.rng.u64(1..4)),
                of: Type::Text.into(),
            },
            8 => Type::NonZero(Type::Int(self.int()).into()),
            9 => Type::List(inner(self)),
            10 => Type::Option(inner(self)),
            11 => Type::Array { len: self.rng.u64(1..3), of: inner(self) },
            12 => Type::Set { order: Order::Ascending, of: Type::Int(self.int()).into() },
            13 => Type::Map {
                order: Order::Ascending,
                key: Type::Int(self.int()).into(),
                value: inner(self),
            },
            14..18 => Type::Struct(self.body(depth)),
            _ => {
                let variants: Vec<_> =
                    (0..self.rng.i128(1..4)).map(|tag| self.variant(tag, depth)).collect();
                Type::Enum(Enum::new(variants))
            }
        }
    }

    fn field(&mut self, depth: usize) -> Field {
        Field::new(self.name(), self.any(depth.saturating_sub(1)))
    }

    fn body(&mut self, depth: usize) -> Struct {
        let fields: Vec<_> = (0..self.rng.usize(1..4)).map(|_| self.field(depth)).collect();
        let mut body = Struct::new(fields);
        body.is_extensible = self.rng.bool();
        body
    }

    fn variant(&mut self, tag: i128, depth: usize) -> Variant {
        let body = if self.rng.bool() { self.body(depth) } else { Struct::default() };
        Variant::new(self.name(), tag, body)
    }

    /// Changes one thing somewhere in `ty`.
    fn change(&mut self, ty: &mut Type) {
        match (self.rng.u8(..8), ty) {
            (0, ty) => *ty = self.any(1),
            (1, ty @ Type::Set { .. }) => *ty = Type::List(ty.parts()[0].clone().into()),
            (1, ty @ Type::List(_)) => {
                *ty = Type::Set { order: Order::Ascending, of: ty.parts()[0].clone().into() }
            }
            (1, ty @ (Type::NonZero(_) | Type::Length { .. })) => *ty = ty.parts()[0].clone(),
            (1, ty) => *ty = Type::Struct(Struct::new([Field::new("0", ty.clone())])),
            (_, Type::Int(int) | Type::Varint(int)) => *int = self.int(),
            (_, Type::Length { min, max, .. }) => {
                (*min, *max) = (self.rng.u64(..2), Some(self.rng.u64(1..4)))
            }
            (2, Type::Map { key: of, .. })
            | (
                _,
                Type::List(of)
                | Type::Option(of)
                | Type::NonZero(of)
                | Type::Array { of, .. }
                | Type::Set { of, .. }
                | Type::Map { value: of, .. },
            ) => self.change(of),
            (_, Type::Struct(body)) => self.change_body(body),
            (_, Type::Enum(choice)) => self.change_enum(choice),
            (_, ty) => *ty = self.any(0),
        }
    }

    fn change_body(&mut self, body: &mut Struct) {
        let [one, other] = [(); 2].map(|()| self.rng.usize(..body.fields.len().max(1)));
        match self.rng.u8(..9) {
            _ if body.fields.is_empty() => body.fields.push(self.field(1)),
            _ if body.is_tuple() => self.change(&mut body.fields[0].ty),
            0 => body.fields.swap(one, other),
            1 if body.fields.len() > 1 => drop(body.fields.remove(one)),
            2 => body.fields.insert(one, self.field(1)),
            3 => {
                let mut field = self.field(1);
                field.has_default = self.rng.bool();
                body.fields.push(field);
            }
            4 => body.fields[one].name += " renamed",
            5 => body.is_extensible ^= true,
            _ => self.change(&mut body.fields[one].ty),
        }
    }

    fn change_enum(&mut self, choice: &mut Enum) {
        let [one, other] = [(); 2].map(|()| self.rng.usize(..choice.variants.len()));
        match self.rng.u8(..8) {
            0 => choice.variants.swap(one, other),
            1 if choice.variants.len() > 1 => drop(choice.variants.remove(one)),
            2 => {
                choice.variants.insert(self.rng.usize(..=choice.variants.len()), self.variant(0, 1))
            }
            3 => choice.variants[one].name += " renamed",
            4 => choice.tag_type = Some(self.int()),
            _ => self.change_body(&mut choice.variants[one].body),
        }
        choice.variants.iter_mut().zip(0..).for_each(|(variant, tag)| variant.tag = Some(tag));
    }

    /// A value, often one at an end of its range. It may be one that the type does not allow.
    fn value(&mut self, ty: &Type) -> Value {
        let many =
            |this: &mut Self, of, len| Value::Array((0..len).map(|_| this.value(of)).collect());
        let len = self.rng.u64(..4);
        match ty {
            Type::Int(int) | Type::Varint(int) => {
                let (bits, unused) = (
                    [0, 1, u128::MAX, 1 << 127, self.rng.u128(..)][self.rng.usize(..5)],
                    128 - int.bits(),
                );
                json!(if int.is_signed() {
                    (bits.cast_signed() >> unused).to_string()
                } else {
                    (bits >> unused).to_string()
                })
            }
            Type::Bool => json!(self.rng.bool()),
            Type::Char => json!(self.rng.char(..)),
            Type::F32 | Type::F64 => [json!(1.5), json!("NaN")][self.rng.usize(..2)].clone(),
            Type::ByteText if len == 0 => json!({"$hex": "ff"}),
            Type::Text | Type::ByteText => json!("x".repeat(len as usize)),
            Type::Bytes => json!("fe".repeat(len as usize)),
            Type::ByteArray(len) => json!("fe".repeat(*len as usize)),
            Type::Length { of, .. } | Type::NonZero(of) => self.value(of),
            Type::List(of) | Type::Set { of, .. } => many(self, of, len),
            Type::Array { len, of } => many(self, of, *len),
            Type::Option(_) if len == 0 => Value::Null,
            Type::Option(of) => json!({"$some": self.value(of)}),
            Type::Map { key, value, .. } => {
                (0..len).map(|_| (text(&self.value(key)), self.value(value))).collect()
            }
            Type::Struct(body) => self.fields(body),
            Type::Enum(choice) => {
                let variant = &choice.variants[self.rng.usize(..choice.variants.len())];
                json!({&variant.name: self.fields(&variant.body)})
            }
            other => unreachable!("{other:?} is never drawn"),
        }
    }

    fn fields(&mut self, body: &Struct) -> Value {
        match body.fields.is_empty() {
            true => Value::Null,
            false => body.fields.iter().map(|field| (&field.name, self.value(&field.ty))).collect(),
        }
    }
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

fn identity(name: &str) -> &str {
    name.split(' ').next().unwrap()
}

/// Whether all of `old` that the new type has a name for is in `new`.
fn means_the_same(old: &Value, new: &Value, names: &BTreeSet<&str>) -> bool {
    let is_gone = |name: &str| name.starts_with('@') && !names.contains(identity(name));
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => old.iter().all(|(key, old)| {
            let heir = new.iter().find(|(other, _)| identity(other) == identity(key));
            is_gone(key) || heir.is_some_and(|(_, new)| means_the_same(old, new, names))
        }),
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len()
                && old.iter().zip(new).all(|(old, new)| means_the_same(old, new, names))
        }
        (Value::Array(old), Value::String(hex)) => {
            old.iter()
                .map(|byte| format!("{:02x}", byte.as_u64().unwrap_or(256)))
                .collect::<String>()
                == *hex
        }
        (Value::String(name), _) if is_gone(name) => true,
        // A struct of one field may have come or gone around a value.
        (Value::Object(old), new) if old.len() == 1 => {
            old.iter().all(|(key, old)| is_gone(key) && means_the_same(old, new, names))
        }
        (old, Value::Object(new)) if new.len() == 1 => new
            .iter()
            .all(|(key, new)| identity(key) == text(old) || means_the_same(old, new, names)),
        _ => identity(&text(old)) == identity(&text(new)),
    }
}

#[test]
fn what_is_called_compatible_reads_back_with_its_meaning() {
    let mut drawer = Drawer { rng: Rng::with_seed(0xc0dec), names: 0 };
    let (mut accepted, mut refused, mut confirmed) = (0, 0, 0);
    for _ in 0..4000 {
        let old_type = drawer.any(3);
        let mut new_type = old_type.clone();
        (0..drawer.rng.u8(1..3)).for_each(|_| drawer.change(&mut new_type));
        let format = drawer.rng.usize(..7);
        let new_format = if drawer.rng.u8(..10) == 0 { drawer.rng.usize(..7) } else { format };
        let (old, Ok(new)) =
            (document(format, &old_type).unwrap(), document(new_format, &new_type))
        else {
            continue;
        };
        let new_text = new.to_json();
        let names =
            new_text.split('"').filter(|word| word.starts_with('@')).map(identity).collect();

        let misread = (0..20).find_map(|_| {
            let bytes = old.encode_from_json(&drawer.value(&old_type).to_string()).ok()?;
            let [written, read] = [&old, &new].map(|document| {
                document
                    .decode_to_json(&bytes)
                    .map(|json| serde_json::from_str::<Value>(&json).unwrap())
            });
            let is_same = read
                .as_ref()
                .is_ok_and(|read| means_the_same(written.as_ref().unwrap(), read, &names));
            (!is_same).then_some((written, read))
        });
        if new.can_read(&old).is_ok() {
            assert!(misread.is_none(), "{misread:?}, from\n{old:?}to\n{new:?}");
            accepted += usize::from(old != new);
        } else {
            (refused, confirmed) = (refused + 1, confirmed + usize::from(misread.is_some()));
        }
    }
    // Saying no to everything would pass the above.
    assert!(accepted > 400 && confirmed * 10 > refused * 9, "{accepted}; {confirmed} of {refused}");
}
