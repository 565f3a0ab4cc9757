//! From the syntax tree to the model: resolves names and checks values. All faults are gathered.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::ops::RangeInclusive;

use super::values::{Owner, Values};
use super::{
    Base, Constant, Docs, Field, Form, Item, Kind, Member, Module, Number, Role, Scalar, Spelling,
    Type, Usage, Value,
};
use crate::error::{Fault, Result};
use crate::options::Options;
use crate::source::Span;
use crate::syntax::ast::{self, Body, Name};
use crate::syntax::{Expression, Radix, Specification};

/// What a word can hold, with either sign.
pub const WORD: RangeInclusive<i128> = i32::MIN as i128..=u32::MAX as i128;
pub const UNSIGNED: RangeInclusive<i128> = 0..=u32::MAX as i128;

pub struct Lowering<'a> {
    pub specification: &'a Specification,
    pub options: &'a Options,
    pub module: Module,
    pub values: Values<'a>,
    pub types: HashMap<&'a str, usize>,
    /// The members of each enum, by its index and their names.
    pub members: HashMap<(usize, &'a str), usize>,
    /// For each type of the files, the one that it is a plain typedef of, or else itself.
    pub roots: Vec<usize>,
    /// The constants that macros and `program` blocks have given, by name and value.
    added: HashMap<(&'a str, i128), usize>,
    faults: Vec<Fault>,
    told: HashSet<String>,
}

pub fn lower(specification: &Specification, options: &Options) -> Result<Module, Vec<Fault>> {
    let mut this = Lowering {
        specification,
        options,
        module: Module {
            notices: specification.notices.clone(),
            items: specification.items.clone(),
            constants: Vec::new(),
            types: Vec::new(),
            programs: Vec::new(),
            warnings: Vec::new(),
        },
        values: Values::new(specification),
        types: HashMap::with_capacity(specification.types.len()),
        members: HashMap::new(),
        roots: Vec::new(),
        added: HashMap::new(),
        faults: Vec::new(),
        told: HashSet::new(),
    };
    this.constants();
    this.declare_types();
    // Programs come first, so that the constants that they define stand with them.
    this.module.programs = specification.programs.iter().map(|each| this.program(each)).collect();
    for (index, ty) in specification.types.iter().enumerate() {
        if !matches!(this.module.types[index].kind, Kind::Outside(_)) {
            this.module.types[index].kind = this.kind(index, &ty.body);
        }
    }
    this.list_constants_of_macros();
    if this.faults.is_empty() { Ok(this.module) } else { Err(this.faults) }
}

impl<'a> Lowering<'a> {
    /// Keeps a fault. One cause, such as an unknown name, is told once.
    pub fn check<T>(&mut self, result: Result<T>) -> Option<T> {
        let fault = match result {
            Ok(value) => return Some(value),
            Err(fault) => fault,
        };
        if self.told.insert(fault.message().into()) {
            self.faults.push(fault);
        }
        None
    }

    /// Notes that `key` is at `span`, which is a fault if it has been anywhere else.
    pub fn once<K: Hash + Eq>(
        &mut self,
        seen: &mut HashMap<K, Span>,
        key: K,
        span: Span,
        what: impl FnOnce() -> String,
    ) {
        if let Some(earlier) = seen.insert(key, span) {
            self.faults
                .push(Fault::new(span, format!("{} is given twice", what())).earlier(earlier));
        }
    }

    fn constants(&mut self) {
        let mut repeats = HashSet::new();
        for (index, ast::Constant { name, docs, .. }) in
            self.specification.constants.iter().enumerate()
        {
            let value = self.values.of_name(name);
            let value = self.check(value).unwrap_or(Value::Number(0, Radix::Decimal));
            if !matches!(self.values.owner(&name.text), Some(Owner::Constant(first)) if first == index)
            {
                repeats.insert(index);
            }
            let (name, docs) = (name.text.to_string(), docs.clone());
            self.module.constants.push(Constant { name, docs, value, role: Role::Any });
        }
        self.module
            .items
            .retain(|item| !matches!(item, Item::Constant(index) if repeats.contains(index)));
    }

    fn declare_types(&mut self) {
        let mut seen = HashMap::with_capacity(self.specification.types.len());
        for (index, ty) in self.specification.types.iter().enumerate() {
            let Name { text, span } = &ty.name;
            let mut kind = Kind::Struct(Vec::new());
            if !ty.is_anonymous {
                self.once(&mut seen, text, *span, || format!("the type `{text}`"));
                self.types.insert(text, index);
                kind = self.options.outside_types.get(&**text).cloned().map_or(kind, Kind::Outside);
            }
            let (docs, is_anonymous) = (ty.docs.clone(), ty.is_anonymous);
            self.module.types.push(Type {
                docs,
                is_anonymous,
                ..Type::new(index, text, Some(*span), kind)
            });
            if let Body::Enum(members) = &ty.body {
                let named = members.iter().enumerate();
                self.members.extend(named.map(|(at, member)| ((index, &*member.name.text), at)));
            }
        }
        let target = |ty: &ast::Type| match &ty.body {
            Body::Alias(usage @ ast::Usage { form: Form::One, .. }) => self.defined(&usage.base),
            _ => None,
        };
        self.roots =
            super::layout::roots(&self.specification.types.iter().map(target).collect::<Vec<_>>());
    }

    /// The type that `base` is, if the files define it.
    pub fn defined(&self, base: &ast::Base) -> Option<usize> {
        let index = match base {
            ast::Base::Inline(index) => Some(*index),
            ast::Base::Named(name) => self.types.get(&*name.text).copied(),
            _ => None,
        };
        index.filter(|&index| index < self.specification.types.len())
    }

    fn kind(&mut self, index: usize, body: &'a Body) -> Kind {
        match body {
            Body::Enum(members) => Kind::Enum(self.members(index, members)),
            Body::Struct(fields) => Kind::Struct(self.fields(fields)),
            Body::Union(union) => Kind::Union(self.union(union)),
            Body::Alias(usage) => Kind::Alias(self.usage(usage)),
        }
    }

    fn members(&mut self, index: usize, members: &'a [ast::Member]) -> Vec<Member> {
        let (mut seen, mut by_word) = (HashMap::new(), HashMap::new());
        let lower = |(position, member): (usize, &'a ast::Member)| {
            let Name { text, span } = &member.name;
            self.once(&mut seen, text, *span, || format!("the member `{text}`"));
            let value = self.values.of_member(index, position);
            let span = member.value.as_ref().map_or(*span, |value| value.span);
            let (value, radix) = self.within(value, WORD, span).unwrap_or_default();
            let first = *by_word.entry(value as u32).or_insert(position);
            Member { name: text.to_string(), docs: member.docs.clone(), value, radix, first }
        };
        members.iter().enumerate().map(lower).collect()
    }

    fn fields(&mut self, fields: &'a [ast::Field]) -> Vec<Field> {
        let mut seen = HashMap::new();
        let lower = |ast::Field { name, docs, usage }: &'a ast::Field| {
            self.once(&mut seen, &name.text, name.span, || format!("the field `{}`", name.text));
            Field { name: name.text.to_string(), docs: docs.clone(), usage: self.usage(usage) }
        };
        fields.iter().map(lower).collect()
    }

    pub fn usage(&mut self, usage: &'a ast::Usage) -> Usage {
        let base = match &usage.base {
            ast::Base::Scalar(scalar) => Base::Scalar(*scalar),
            ast::Base::Opaque => Base::Opaque,
            ast::Base::String => Base::String,
            ast::Base::Inline(index) => Base::Type(*index),
            ast::Base::Named(name) => {
                let base = self.named(name);
                self.check(base).unwrap_or(Base::Scalar(Scalar::I32))
            }
        };
        let form = match &usage.form {
            Form::One => Form::One,
            Form::Optional => Form::Optional,
            Form::Fixed(size) => self.size(size).map_or(Form::One, Form::Fixed),
            Form::Variable(bound) => Form::Variable(bound.as_ref().and_then(|it| self.size(it))),
        };
        Usage { form, ..Usage::of(base) }
    }

    /// A type of the files, or else the builder's, or else one that C programs get from libtirpc.
    pub fn named(&mut self, Name { text, span }: &'a Name) -> Result<Base> {
        if let Some(&index) = self.types.get(&**text) {
            return Ok(Base::Type(index));
        }
        let library = self.specification.library.iter().find(|ty| ty.name.text == *text);
        let kind = match (self.options.outside_types.get(&**text), library_scalar(text), library) {
            (Some(path), ..) => Kind::Outside(path.clone()),
            (_, Some(scalar), _) => return Ok(Base::Scalar(scalar)),
            (.., Some(ty)) => self.kind(self.module.types.len(), &ty.body),
            _ => {
                let mut help = String::from("add the file that defines it");
                if !self.options.is_for_schema {
                    help += &format!(
                        ", or name a Rust type for it with \
                         `--extern-type {text}=PATH` or `Builder::extern_type`"
                    );
                }
                return Err(Fault::new(*span, format!("unknown type `{text}`")).help(help));
            }
        };
        let index = self.module.add_type(text, Some(*span), kind);
        self.types.insert(text, index);
        Ok(Base::Type(index))
    }

    fn size(&mut self, expression: &'a Expression) -> Option<Number> {
        let size = self.number(expression, UNSIGNED)?;
        if let Spelling::Constant(index) = size.spelling
            && let role @ Role::Any = &mut self.module.constants[index].role
        {
            *role = Role::Size;
        }
        Some(size)
    }

    /// The value of `expression`, and the name under which Rust will know it.
    pub fn number(
        &mut self,
        expression: &'a Expression,
        range: RangeInclusive<i128>,
    ) -> Option<Number> {
        let value = self.values.of_expression(expression);
        let (value, radix) = self.within(value, range, expression.span)?;
        let written = expression.as_name().map(|name| &*name.text);
        let spelling =
            match (written.map(|name| (name, self.values.owner(name))), &expression.origin) {
                (Some((_, None)), _) => Spelling::Bool,
                (Some((_, Some(Owner::Constant(index)))), _) => Spelling::Constant(index),
                (Some((_, Some(Owner::Member(ty, position)))), _) => Spelling::Member(ty, position),
                (Some((name, Some(Owner::Other))), _) => {
                    Spelling::Constant(self.constant(name, value, radix))
                }
                (None, Some(name)) => Spelling::Constant(self.constant(name, value, radix)),
                (None, None) => Spelling::Literal(radix),
            };
        Some(Number { value, spelling })
    }

    pub fn within(
        &mut self,
        value: Result<Value>,
        range: RangeInclusive<i128>,
        span: Span,
    ) -> Option<(i128, Radix)> {
        self.check(value.and_then(|value| match value {
            Value::Number(number, radix) if range.contains(&number) => Ok((number, radix)),
            Value::Number(number, _) => {
                let (min, max) = range.into_inner();
                Err(Fault::new(
                    span,
                    format!("expected a number from {min} to {max}, found {number}"),
                ))
            }
            Value::Text(_) => Err(Fault::new(span, "expected a number, found a string")),
        }))
    }

    /// The constant for a macro or for a name in a `program` block.
    pub fn constant(&mut self, name: &'a str, value: i128, radix: Radix) -> usize {
        let constants = &mut self.module.constants;
        *self.added.entry((name, value)).or_insert_with(|| {
            let (name, value) = (name.into(), Value::Number(value, radix));
            constants.push(Constant { name, docs: Docs::new(), value, role: Role::Any });
            constants.len() - 1
        })
    }

    fn list_constants_of_macros(&mut self) {
        let Module { constants, items, .. } = &mut self.module;
        let added = self.specification.constants.len()..constants.len();
        let of_macros = added.filter(|&index| constants[index].role != Role::Rpc);
        items.splice(..0, of_macros.map(Item::Constant));
    }
}

impl Module {
    /// Adds a type that the files do not define, and returns its index.
    pub(super) fn add_type(&mut self, name: &str, span: Option<Span>, kind: Kind) -> usize {
        let index = self.types.len();
        self.types.push(Type::new(index, name, span, kind));
        self.items.push(Item::Type(index));
        index
    }
}

/// The numbers that libtirpc has routines for, by the width that those read.
fn library_scalar(name: &str) -> Option<Scalar> {
    Some(match name {
        "bool_t" => Scalar::Bool,
        "int8_t" => Scalar::I8,
        "u_char" | "uint8_t" | "u_int8_t" => Scalar::U8,
        "int16_t" => Scalar::I16,
        "u_short" | "uint16_t" | "u_int16_t" => Scalar::U16,
        "int32_t" | "enum_t" => Scalar::I32,
        "u_int" | "u_long" | "uint32_t" | "u_int32_t" => Scalar::U32,
        "rpcprog_t" | "rpcvers_t" | "rpcproc_t" | "rpcprot_t" | "rpcport_t" => Scalar::U32,
        "int64_t" | "quad_t" | "longlong_t" => Scalar::I64,
        "uint64_t" | "u_int64_t" | "u_quad_t" | "u_longlong_t" | "u_hyper" => Scalar::U64,
        _ => return None,
    })
}
