//! From a schema to shapes. Each part is checked against the bytes that the target would give it,
//! so a type of any format is exported if it has those bytes.

use std::collections::{HashMap, VecDeque};

use codec::format::{BincodeLegacy, Borsh, Xdr};
use codec::schema::{self, CharKind, Document, Enum, Int, Order, Rules, Struct, Type, Width};

use super::Target;
use super::shape::{Body, Content, Definition, Field, Shape, Variant};
use super::wire::Wire;
use crate::report::{Failure, Result};

/// The definitions that the root needs, or all if there is none, and the warnings.
pub fn lower(document: &Document, target: Target) -> Result<(Vec<Definition>, Vec<String>)> {
    let mut this = Lowering {
        document,
        target,
        rules: match target {
            Target::X => Rules::of::<Xdr>(),
            Target::Borsh => Rules::of::<Borsh>(),
            // A registry names no format.
            Target::SerdeReflection => outermost_rules(document).clone(),
        },
        indices: HashMap::new(),
        count: 0,
        waiting: VecDeque::new(),
        warnings: Vec::new(),
    };
    if target == Target::SerdeReflection && this.rules != Rules::of::<BincodeLegacy>() {
        let warning = "the data is not in BincodeLegacy, which is what serde-generate's bincode \
            runtime reads; the registry needs a runtime for the data's own format";
        this.warnings.push(warning.into());
    }
    match document.root() {
        Some(Type::Named(name)) => _ = this.named(name),
        Some(root) => _ = this.define("Root".into(), root, document.rules()),
        None => document.types().keys().for_each(|name| _ = this.named(name)),
    }
    let mut definitions = Vec::new();
    while let Some((name, ty, rules)) = this.waiting.pop_front() {
        let body = this.body(ty, Setting::new(&name, rules))?;
        definitions.push(Definition { name, body });
    }
    Ok((definitions, this.warnings))
}

/// Those of the root, which may have fixed a format of its own.
fn outermost_rules(document: &Document) -> &Rules {
    let mut ty = match document.root() {
        Some(Type::Named(name)) => document.types().get(name),
        root => root,
    };
    while let Some(Type::Checked { of, .. } | Type::MaxBytes { of, .. }) = ty {
        ty = Some(of);
    }
    match ty {
        Some(Type::InFormat { format, .. }) => &document.formats()[format],
        _ => document.rules(),
    }
}

struct Lowering<'a> {
    document: &'a Document,
    target: Target,
    /// The target's.
    rules: Rules,
    indices: HashMap<&'a str, usize>,
    count: usize,
    /// Types may chain without end, so their names are not followed by recursion.
    waiting: VecDeque<(String, &'a Type, &'a Rules)>,
    warnings: Vec<String>,
}

/// What the layers around a type have said of it.
#[derive(Clone, Copy)]
struct Setting<'a, 'p> {
    path: &'p str,
    rules: &'a Rules,
    max_len: Option<u64>,
    len_type: Option<&'a Type>,
}

impl<'a, 'p> Setting<'a, 'p> {
    fn new(path: &'p str, rules: &'a Rules) -> Self {
        Self { path, rules, max_len: None, len_type: None }
    }
}

impl<'a> Lowering<'a> {
    fn named(&mut self, name: &'a str) -> usize {
        if let Some(&index) = self.indices.get(name) {
            return index;
        }
        self.indices.insert(name, self.count);
        self.define(name.into(), &self.document.types()[name], self.document.rules())
    }

    fn define(&mut self, name: String, ty: &'a Type, rules: &'a Rules) -> usize {
        self.waiting.push_back((name, ty, rules));
        self.count += 1;
        self.count - 1
    }

    fn unchecked(&mut self, path: &str, what: &str) {
        self.warnings.push(format!("{path}: {} does not check {what}", self.target.name()));
    }

    fn cannot<T>(&self, at: Setting, what: &str) -> Result<T> {
        Err(self.target.cannot(at.path, what))
    }

    /// Fails unless the data has a number as the target would.
    fn agree(&self, at: Setting, what: &str, ours: Wire, theirs: Wire) -> Result<()> {
        let target = self.target.name();
        (ours == theirs).then_some(()).ok_or_else(|| {
            Failure::at(at.path, format_args!("{what} is in {ours}, but {target} has {theirs}"))
        })
    }

    fn agree_on_width(&self, at: Setting, what: &str, width: Width) -> Result<()> {
        self.agree(at, what, Wire::of(width, at.rules), Wire::of(width, &self.rules))
    }

    /// Takes off the layers that add no bytes of their own.
    fn peel(&mut self, mut ty: &'a Type, at: &mut Setting<'a, '_>) -> &'a Type {
        loop {
            match ty {
                Type::InFormat { format, .. } => at.rules = &self.document.formats()[format],
                Type::Prefixed { by, .. } => at.len_type = Some(by),
                Type::Length { min, max, .. } => {
                    at.max_len = at.max_len.into_iter().chain(*max).min();
                    if *min > 0 || max.is_some() && self.target != Target::X {
                        self.unchecked(at.path, "the length");
                    }
                }
                Type::Range { .. } => self.unchecked(at.path, "the range"),
                Type::NonZero(_) => self.unchecked(at.path, "that it is not zero"),
                Type::MaxBytes { .. } => self.unchecked(at.path, "`max_bytes`"),
                Type::Checked { by, .. } => self.unchecked(at.path, &format!("what `{by}` does")),
                _ => return ty,
            }
            ty = ty.parts().pop().unwrap_or(&Type::Unit);
        }
    }

    fn body(&mut self, ty: &'a Type, mut at: Setting<'a, '_>) -> Result<Body> {
        Ok(match self.peel(ty, &mut at) {
            Type::Struct(body) => Body::Struct(self.fields(body, at)?),
            Type::Enum(choice) => Body::Enum(self.variants(choice, at)?),
            Type::Never => Body::Enum(Vec::new()),
            other => {
                let shape = self.shape(other, at)?;
                Body::Struct(vec![Field { name: "0".into(), path: at.path.into(), shape }])
            }
        })
    }

    fn fields(&mut self, body: &'a Struct, at: Setting<'a, '_>) -> Result<Vec<Field>> {
        if body.is_extensible {
            return self.cannot(at, "`extensible`");
        }
        let on_wire = body.fields.iter().filter(|field| !matches!(field.ty, Type::UnknownTag(_)));
        let lower = |(index, field): (usize, &'a schema::Field)| {
            let path = format!("{}.{}", at.path, field.name);
            let at = Setting::new(&path, at.rules);
            if field.len_of.is_some() {
                return self.cannot(at, "`len_of`");
            }
            if field.assert.is_some() {
                self.unchecked(&path, "its `assert`");
            }
            let name = if body.is_tuple() { index.to_string() } else { field.name.clone() };
            Ok(Field { name, shape: self.shape(&field.ty, at)?, path })
        };
        on_wire.enumerate().map(lower).collect()
    }

    fn variants(&mut self, choice: &'a Enum, at: Setting<'a, '_>) -> Result<Vec<Variant>> {
        let ours = match choice.tag_type {
            Some(int) => Wire::of_int(int, at.rules),
            None => Wire::of(at.rules.tag, at.rules),
        };
        self.agree(at, "the tag", ours, Wire::of(self.rules.tag, &self.rules))?;
        let lower = |variant: &'a schema::Variant| {
            let path = format!("{}::{}", at.path, variant.name);
            let at = Setting::new(&path, at.rules);
            let tag = match (variant.is_catch_all, self.target) {
                (false, _) => variant.tag,
                (true, Target::X) => None,
                (true, _) => return self.cannot(at, "a variant for unknown tags"),
            };
            let fields = self.fields(&variant.body, at)?;
            Ok(Variant { name: variant.name.clone(), tag, fields, path })
        };
        choice.variants.iter().map(lower).collect()
    }

    fn shape(&mut self, ty: &'a Type, mut at: Setting<'a, '_>) -> Result<Shape> {
        let ty = self.peel(ty, &mut at);
        let inner = Setting::new(at.path, at.rules);
        Ok(match ty {
            Type::Unit => Shape::Unit,
            Type::Bool => {
                self.agree_on_width(at, "a bool", Width::Fixed(8)).map(|()| Shape::Bool)?
            }
            Type::F32 => {
                self.agree_on_width(at, "an f32", Width::Fixed(32)).map(|()| Shape::F32)?
            }
            Type::F64 => {
                self.agree_on_width(at, "an f64", Width::Fixed(64)).map(|()| Shape::F64)?
            }
            Type::Int(int) | Type::Varint(int) => self.int(*int, ty, at)?,
            Type::Char => self.char(at)?,
            Type::ByteArray(len) => self.packed(at).map(|()| Shape::ByteArray(*len))?,
            // Its elements may be in another format, and leave it to be padded.
            Type::Array { .. } if at.rules.align > self.rules.align => {
                return self.cannot(at, "the padding of an array");
            }
            Type::Array { len, of } => Shape::Array(*len, self.shape(of, inner)?.into()),
            Type::Text => self.counted(at, Content::Text)?,
            Type::ByteText => self.counted(at, Content::ByteText)?,
            Type::Bytes => self.counted(at, Content::Bytes)?,
            Type::List(of) | Type::Heap { of, .. } => {
                if let Type::Heap { order, .. } = ty {
                    self.order(*order, at);
                }
                let content = Content::List(self.shape(of, inner)?.into());
                self.counted(at, content)?
            }
            Type::Set { order, of } => {
                self.order(*order, at);
                let content = Content::Set(self.shape(of, inner)?.into());
                self.counted(at, content)?
            }
            Type::Map { order, key, value } => {
                self.order(*order, at);
                let (key, value) = (self.shape(key, inner)?, self.shape(value, inner)?);
                self.counted(at, Content::Map(key.into(), value.into()))?
            }
            Type::Option(of) => {
                self.agree_on_width(at, "an option's flag", Width::Fixed(8))?;
                Shape::Option(self.shape(of, at)?.into())
            }
            Type::Linked { node, after, is_non_empty } => {
                self.agree_on_width(at, "a link", Width::Fixed(8))?;
                let node = self.shape(node, inner)?.into();
                let after = after.as_ref().map(|it| self.shape(it, inner).map(Box::new));
                Shape::Linked { node, after: after.transpose()?, is_non_empty: *is_non_empty }
            }
            Type::Tuple(members) if members.is_empty() => Shape::Unit,
            Type::Tuple(members) => Shape::Tuple(self.members(members, at)?),
            Type::Named(_) | Type::Struct(_) | Type::Enum(_) | Type::Never => {
                if at.len_type.is_some() {
                    return self.cannot(at, "`len_type` on a type of its own");
                }
                if at.max_len.is_some() && self.target == Target::X {
                    self.unchecked(at.path, "the length");
                }
                Shape::Named(match ty {
                    Type::Named(name) => self.named(name),
                    _ => self.define(at.path.into(), ty, at.rules),
                })
            }
            Type::Opaque(whose) => {
                return self.cannot(at, &format!("the opaque bytes of `{whose}`"));
            }
            other => return self.cannot(at, attribute(other)),
        })
    }

    fn members(&mut self, members: &'a [Type], at: Setting<'a, '_>) -> Result<Vec<Field>> {
        let lower = |(index, member): (usize, &'a Type)| {
            let path = format!("{}.{index}", at.path);
            let shape = self.shape(member, Setting::new(&path, at.rules))?;
            Ok(Field { name: index.to_string(), path, shape })
        };
        members.iter().enumerate().map(lower).collect()
    }

    fn int(&self, int: Int, ty: &Type, at: Setting) -> Result<Shape> {
        let plain = match (int, at.rules.usize) {
            (Int::Usize, Width::Fixed(8) | Width::Varint(8)) => Int::U8,
            (Int::Usize, Width::Fixed(16) | Width::Varint(16)) => Int::U16,
            (Int::Usize, Width::Fixed(32) | Width::Varint(32)) => Int::U32,
            (Int::Usize, _) => Int::U64,
            _ => int,
        };
        let Some(ours) = number(ty, at.rules) else { return self.cannot(at, attribute(ty)) };
        self.agree(at, "the number", ours, Wire::of_int(plain, &self.rules))?;
        Ok(Shape::Int(plain))
    }

    fn char(&mut self, at: Setting<'a, '_>) -> Result<Shape> {
        match at.rules.char {
            _ if self.target == Target::SerdeReflection && *at.rules == self.rules => {
                Ok(Shape::Char)
            }
            CharKind::U32 => {
                self.unchecked(at.path, "that it is a character");
                self.agree_on_width(at, "a char", Width::Fixed(32)).map(|()| Shape::Int(Int::U32))
            }
            _ => self.cannot(at, "a char in UTF-8"),
        }
    }

    fn packed(&self, at: Setting) -> Result<()> {
        let (ours, theirs, target) = (at.rules.align, self.rules.align, self.target.name());
        (ours == theirs).then_some(()).ok_or_else(|| {
            let fault = format!("its bytes are padded to {ours}, but {target} pads to {theirs}");
            Failure::at(at.path, fault)
        })
    }

    fn counted(&self, at: Setting, of: Content) -> Result<Shape> {
        let ours = at
            .len_type
            .map_or(Some(Wire::of(at.rules.length, at.rules)), |by| number(by, at.rules));
        let Some(ours) = ours else { return self.cannot(at, "this `len_type`") };
        self.agree(at, "the length", ours, Wire::of(self.rules.length, &self.rules))?;
        if matches!(of, Content::Text | Content::ByteText | Content::Bytes) {
            self.packed(at)?;
        }
        Ok(Shape::Counted { max: at.max_len, of })
    }

    fn order(&mut self, order: Order, at: Setting) {
        if at.rules.is_canonical && order != Order::Kept {
            self.unchecked(at.path, "the order of the keys, so sort them before you write");
        }
    }
}

fn number(ty: &Type, rules: &Rules) -> Option<Wire> {
    match ty {
        Type::Int(int) => Some(Wire::of_int(*int, rules)),
        Type::Varint(int) => Some(Wire::of(Width::Varint(int.bits() as u8), rules)),
        _ => None,
    }
}

/// What the user wrote to get a layout that no target has.
fn attribute(ty: &Type) -> &'static str {
    match ty {
        Type::OrderedVarint(_) => "an ordered varint",
        Type::UnknownBytes => "unknown fields",
        Type::Pad { .. } => "`pad`",
        Type::Magic { .. } => "`magic`",
        Type::Delimited(_) => "a value with its size in front",
        Type::Terminated { .. } => "`terminator`",
        Type::Counted { .. } => "`count`",
        Type::Filling(_) | Type::Rest(_) => "`rest`",
        Type::Sized { .. } => "`size`",
        Type::When { .. } => "`when`",
        Type::Untagged { .. } => "`tag_from`",
        Type::Bits { .. } => "`bits`",
        Type::Protected { .. } => "`checksum` or `ecc`",
        _ => "this layout",
    }
}
