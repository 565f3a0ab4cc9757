//! Types and numbers where they are used.

use super::{Emitter, from_inside, literal};
use crate::model::{Adapter, Base, Form, Kind, Number, Role, Scalar, Spelling, Type, Usage};
use crate::syntax::Radix;

/// A usage in Rust.
pub struct Spelled {
    pub ty: String,
    pub attributes: Vec<String>,
}

impl Spelled {
    /// As the field of a tuple.
    pub fn unnamed(&self, visibility: &str) -> String {
        let attributes: String = self.attributes.iter().flat_map(|it| [it, " "]).collect();
        format!("{attributes}{visibility}{}", self.ty)
    }
}

impl Emitter<'_> {
    pub fn usage(&mut self, usage: &Usage) -> Spelled {
        let (mut ty, mut form) = (self.base(usage.base), usage.form);
        let mut with = None;
        match usage.adapter(&self.module.types) {
            None => {}
            Some(Adapter::Widened) => with = Some(self.runtime("::xdr", "Widened")),
            Some(Adapter::List { is_split }) => {
                ty = self.vec_of(&ty);
                with = Some(match (is_split, usage.is_optional()) {
                    (false, true) => self.runtime("::xdr", "List"),
                    (false, false) => self.runtime("::xdr", "NonEmptyList"),
                    (true, true) => self.runtime("::xdr", "SplitList"),
                    (true, false) => self.runtime("::xdr", "SplitList") + "<true>",
                });
                if usage.is_optional() {
                    form = Form::One;
                }
            }
        }
        if usage.is_boxed {
            ty = format!("{}<{ty}>", self.import("alloc::boxed", "Box"));
        }
        let mut arguments = Vec::new();
        arguments.extend(with.map(|adapter| format!("with = {}", self.contain(&adapter, form))));
        if let Form::Variable(Some(bound)) = form {
            arguments.push(format!("max_len = {}", self.size(bound)));
        }
        Spelled {
            ty: if usage.base == Base::String { ty } else { self.contain(&ty, form) },
            attributes: Vec::from_iter(
                (!arguments.is_empty()).then(|| format!("#[codec({})]", arguments.join(", "))),
            ),
        }
    }

    /// A usage as a field of `owner`.
    pub fn field(&mut self, owner: &Type, usage: &Usage) -> Spelled {
        let mut spelled = self.usage(usage);
        spelled.attributes.extend(self.serde_attribute(owner, usage));
        spelled
    }

    /// The container of `element`, which is a type or an adapter.
    pub fn contain(&mut self, element: &str, form: Form<Number>) -> String {
        match form {
            Form::One => element.into(),
            Form::Optional => format!("{}<{element}>", self.prelude("option", "Option")),
            Form::Fixed(size) => format!("[{element}; {}]", self.size(size)),
            Form::Variable(_) => self.vec_of(element),
        }
    }

    fn vec_of(&mut self, element: &str) -> String {
        format!("{}<{element}>", self.import("alloc::vec", "Vec"))
    }

    pub fn base(&mut self, base: Base) -> String {
        let primitive = match base {
            Base::Type(index) => {
                let ty = &self.module.types[index];
                let is_hidden = ty.is_outside() && self.own_names.contains(&*ty.name);
                return if is_hidden {
                    format!("super::{}", ty.name)
                } else {
                    from_inside(&ty.name)
                };
            }
            Base::String => return self.runtime("::xdr", "ByteString"),
            Base::Scalar(Scalar::Char) => return self.runtime("::xdr", "Char"),
            Base::Scalar(Scalar::Quadruple) => return self.runtime("::xdr", "Quadruple"),
            Base::Scalar(Scalar::Bool) => "bool",
            Base::Scalar(Scalar::I8) => "i8",
            Base::Scalar(Scalar::U8) | Base::Opaque => "u8",
            Base::Scalar(Scalar::I16) => "i16",
            Base::Scalar(Scalar::U16) => "u16",
            Base::Scalar(Scalar::I32) => "i32",
            Base::Scalar(Scalar::U32) => "u32",
            Base::Scalar(Scalar::I64) => "i64",
            Base::Scalar(Scalar::U64) => "u64",
            Base::Scalar(Scalar::F32) => "f32",
            Base::Scalar(Scalar::F64) => "f64",
        };
        primitive.into()
    }

    /// An expression that can be cast to an integer.
    pub fn number(&self, Number { value, spelling }: Number) -> String {
        match spelling {
            Spelling::Literal(radix) => literal(value, radix),
            Spelling::Bool => (value == 1).to_string(),
            Spelling::Constant(index) => self.module.constants[index].name.clone(),
            Spelling::Member(index, position) => {
                let ty = &self.module.types[index];
                match &ty.kind {
                    Kind::Enum(members) => format!("{}::{}", ty.name, members[position].name),
                    _ => literal(value, Radix::Decimal),
                }
            }
        }
    }

    /// An expression of type `usize`.
    fn size(&self, size: Number) -> String {
        match size.spelling {
            Spelling::Literal(_) => self.number(size),
            Spelling::Constant(index) if self.module.constants[index].role == Role::Size => {
                self.number(size)
            }
            // Its enum may hold it as a negative number.
            Spelling::Member(..) if size.value > i32::MAX.into() => size.value.to_string(),
            _ => format!("{} as usize", self.number(size)),
        }
    }
}
