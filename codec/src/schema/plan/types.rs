//! Turns a [`Type`] into steps.

use alloc::format;

use super::lower::{Lowered, Lowerer, Stop, check_text, invalid};
use super::number::{Form, Number};
use super::op::{Content, Extent, Id, Integer, Letter, List, Op, Run, Style};
use crate::limits::{LenBounds, saturate};
use crate::schema::{CharKind, Int, Order, Protection, Type};

/// The most elements of an array, and the most bytes of padding.
const MAX_FIXED_LEN: u64 = 1 << 30;

impl<'s> Lowerer<'s> {
    pub(super) fn lower(&mut self, ty: &'s Type) -> Lowered<Id> {
        let op = self.lower_op(ty)?;
        Ok(self.add(op))
    }

    pub(super) fn lower_op(&mut self, ty: &'s Type) -> Lowered<Op> {
        match self.deeper(|this| this.op(ty)) {
            Err(Stop::Opaque(what)) => Ok(Op::Opaque { what, is_framed: false, inner: None }),
            result => result,
        }
    }

    fn op(&mut self, ty: &'s Type) -> Lowered<Op> {
        let (align, allows_nan) = (self.align(), self.rules.allows_nan);
        Ok(match ty {
            Type::Unit => Op::Unit,
            Type::Never => Op::Never,
            Type::Bool => Op::Bool(self.flag()),
            Type::Int(int) => integer(*int, self.integer(*int)?),
            Type::Varint(int) => integer(*int, self.varint(int.bits(), int.is_signed())?),
            Type::OrderedVarint(int) => {
                let number = self.fixed(int.bits(), int.is_signed());
                integer(*int, Number { form: Form::Ordered, ..number })
            }
            Type::F32 => Op::Float { number: self.fixed(32, false), allows_nan },
            Type::F64 => Op::Float { number: self.fixed(64, false), allows_nan },
            Type::Char => Op::Char(match self.rules.char {
                CharKind::U32 => Letter::CodePoint(self.integer(Int::U32)?),
                CharKind::Utf8 => Letter::Utf8 { align },
                CharKind::Text => Letter::Text(self.run(Content::Text, self.counted()?)),
            }),
            Type::Text => Op::Run(self.run(Content::Text, self.counted()?)),
            Type::ByteText => Op::Run(self.run(Content::ByteText, self.counted()?)),
            Type::Bytes => Op::Run(self.run(Content::Bytes, self.counted()?)),
            Type::ByteArray(len) => Op::Run(self.run(Content::Bytes, Extent::Fixed(fixed(*len)?))),
            Type::UnknownBytes => {
                Op::Run(Run { align: 1, ..self.run(Content::Unknown, Extent::Fill) })
            }
            Type::Array { len, of } => Op::List(self.list(of, Extent::Fixed(fixed(*len)?))?),
            Type::List(of) => Op::List(self.list(of, self.counted()?)?),
            Type::Heap { order, of } => Op::List(self.keyed(*order, of)?),
            Type::Set { order, of } => {
                Op::List(List { is_unique: true, ..self.keyed(*order, of)? })
            }
            Type::Map { order, key, value } => {
                let keys = self.keyed(*order, key)?;
                Op::List(List { is_unique: true, value: Some(self.lower(value)?), ..keys })
            }
            Type::Linked { node, after, is_non_empty } => Op::Linked {
                flag: self.flag(),
                node: self.lower(node)?,
                after: after.as_ref().map(|after| self.lower(after)).transpose()?,
                is_non_empty: *is_non_empty,
            },
            Type::Option(of) => Op::Option { flag: self.flag(), of: self.lower(of)? },
            Type::Tuple(members) => Op::Body(self.tuple(members)?),
            Type::Struct(body) => Op::Body(self.body(body, None)?),
            Type::Enum(choice) => Op::Enum(self.choice(choice)?),
            Type::Named(name) => match self.plan.named.get(name) {
                Some(&of) => Op::Named { of, is_recursive: false },
                None => return invalid(format_args!("no type is named {name:?}")),
            },
            Type::Opaque(what) => {
                check_text(what)?;
                return Err(Stop::Opaque(what.clone()));
            }
            Type::UnknownTag(_) => return invalid("only a catch-all's first field can keep a tag"),
            Type::Bits { .. } => return invalid("only a field can be in bits"),
            _ => self.layer(ty)?,
        })
    }

    fn layer(&mut self, ty: &'s Type) -> Lowered<Op> {
        let align = self.align();
        Ok(match ty {
            Type::InFormat { format, of } => {
                let Some(rules) = self.formats.get(format) else {
                    return invalid(format_args!("no format is named {format:?}"));
                };
                let outer = core::mem::replace(&mut self.rules, rules);
                let op = self.lower_op(of);
                self.rules = outer;
                op?
            }
            Type::Length { min, max, of } => {
                let bounds =
                    LenBounds { min: saturate(*min), max: max.map_or(usize::MAX, saturate) };
                let id = self.lower(of)?;
                match self.bound(id, bounds) {
                    true => self.take_last(),
                    false => Op::Checked {
                        by: format!("a length from {min} to {}", max.unwrap_or(u64::MAX)),
                        of: id,
                    },
                }
            }
            Type::Range { min, max, of } => {
                let inner = self.only_integer(of)?;
                Op::Int(Integer { min: inner.min.max(*min), max: inner.max.min(*max), ..inner })
            }
            Type::NonZero(of) => Op::Int(Integer { allows_zero: false, ..self.only_integer(of)? }),
            Type::Checked { by, of } => {
                check_text(by)?;
                Op::Checked { by: by.clone(), of: self.lower(of)? }
            }
            Type::MaxBytes { max, of } => Op::MaxBytes { max: saturate(*max), of: self.lower(of)? },
            Type::Pad { to: 0, .. } => return invalid("`pad` must be at least 1"),
            Type::Pad { to, of } => Op::Pad { to: fixed(*to)?, of: self.lower(of)? },
            Type::Magic { bytes, of } => {
                Op::Magic { bytes: bytes.clone(), align, of: self.lower(of)? }
            }
            Type::Delimited(of) => {
                Op::Framed { extent: self.counted()?, align, of: self.framed(of)? }
            }
            Type::Rest(of) => Op::Framed { extent: Extent::Fill, align: 1, of: self.framed(of)? },
            Type::Prefixed { by, of } => match self.lower_op(by)? {
                Op::Int(by) if by.allows_zero && (by.min, by.max) == by.number.range() => {
                    self.recounted(of, Extent::Prefix(by.number), align)?
                }
                _ => return Err(Stop::Opaque("a length that is no plain integer".into())),
            },
            Type::Terminated { by, of } => self.recounted(of, Extent::Until(*by), align)?,
            Type::Filling(of) => self.recounted(of, Extent::Fill, 1)?,
            Type::Sized { size: expr, of }
            | Type::Counted { count: expr, of }
            | Type::When { condition: expr, of }
            | Type::Untagged { tag: expr, of } => match (self.term(expr), ty) {
                (Err(Stop::Opaque(what)), _) => {
                    Op::Opaque { what, is_framed: false, inner: Some(self.lower(of)?) }
                }
                (size, Type::Sized { .. }) => {
                    Op::Framed { extent: Extent::Told(size?), align, of: self.framed(of)? }
                }
                (count, Type::Counted { .. }) => self.recounted(of, Extent::Told(count?), align)?,
                (condition, Type::When { .. }) => {
                    Op::When { condition: condition?, of: self.lower(of)? }
                }
                (tag, _) => Op::Untagged { tag: tag?, of: self.lower(of)? },
            },
            Type::Protected { by: Protection::ReedSolomon { percent, burst }, .. }
                if *percent > 100 || *burst > 4 << 20 =>
            {
                return invalid("Reed-Solomon takes at most 100 percent, and a burst of 4 MiB");
            }
            Type::Protected { by, of } => Op::Protected { by: *by, align, of: self.framed(of)? },
            _ => unreachable!("it is no layer"),
        })
    }

    fn counted(&self) -> Lowered<Extent> {
        self.of_width(self.rules.length).map(Extent::Prefix)
    }

    fn run(&self, content: Content, extent: Extent) -> Run {
        Run { content, extent, bounds: LenBounds::ANY, align: self.align() }
    }

    fn list(&mut self, of: &'s Type, extent: Extent) -> Lowered<List> {
        let (of, bounds, order) = (self.lower(of)?, LenBounds::ANY, Order::Kept);
        Ok(List {
            of,
            value: None,
            extent,
            bounds,
            align: 1,
            order,
            is_unique: false,
            is_object: false,
        })
    }

    fn keyed(&mut self, order: Order, key: &'s Type) -> Lowered<List> {
        let list = self.list(key, self.counted()?)?;
        let order = match order {
            _ if !self.rules.is_canonical => Order::Kept,
            Order::Ascending if !self.has_plain_order(list.of) => Order::Custom,
            order => order,
        };
        Ok(List { order, ..list })
    }

    /// Whether `sort_key` can tell the order of the values at `id`.
    fn has_plain_order(&self, id: Id) -> bool {
        match self.plan.core(id) {
            Op::Unit | Op::Bool(_) | Op::Int(_) | Op::Char(_) | Op::Run(_) => true,
            Op::Option { of, .. } => self.has_plain_order(*of),
            Op::List(list) => list.value.is_none() && self.has_plain_order(list.of),
            Op::Body(body) => {
                body.style == Style::Array
                    && body.frame.is_none()
                    && body.members.iter().all(|member| self.has_plain_order(member.op))
            }
            _ => false,
        }
    }

    fn take_last(&mut self) -> Op {
        self.plan.ops.pop().expect("a step has just been added")
    }

    /// Narrows the length of the text or list at `id`, and says whether there is one.
    fn bound(&mut self, id: Id, outer: LenBounds) -> bool {
        match &mut self.plan.ops[id] {
            Op::Run(Run { bounds, .. }) | Op::List(List { bounds, .. }) => {
                *bounds = bounds.and(outer);
                true
            }
            &mut Op::Option { of, .. } => self.bound(of, outer),
            op => op.layered().is_some_and(|of| self.bound(of, outer)),
        }
    }

    fn only_integer(&mut self, ty: &'s Type) -> Lowered<Integer> {
        match self.lower_op(ty)? {
            Op::Int(integer) => Ok(integer),
            Op::Opaque { what, .. } => Err(Stop::Opaque(what)),
            _ => invalid("only an integer can have a range"),
        }
    }

    /// The content of a frame. If it is opaque, its bytes are known all the same.
    fn framed(&mut self, ty: &'s Type) -> Lowered<Id> {
        let mut op = self.lower_op(ty)?;
        if let Op::Opaque { is_framed, .. } = &mut op {
            *is_framed = true;
        }
        Ok(self.add(op))
    }

    /// Text or a list that ends at `extent`, and is then padded to `align`.
    fn recounted(&mut self, ty: &'s Type, extent: Extent, align: usize) -> Lowered<Op> {
        let id = self.lower(ty)?;
        let mut inner = id;
        while let Op::Checked { of, .. } = self.plan.ops[inner] {
            inner = of;
        }
        match (&mut self.plan.ops[inner], extent) {
            (Op::Run(run @ Run { extent: Extent::Prefix(_), .. }), extent) => {
                (run.extent, run.align) = (extent, align);
            }
            (Op::Opaque { .. }, _) => {}
            (_, Extent::Until(_)) => return invalid("only text or bytes can have a terminator"),
            (Op::List(list @ List { extent: Extent::Prefix(_), .. }), extent) => {
                (list.extent, list.align) = (extent, align);
            }
            _ => return invalid("only text or a list has a count to leave out"),
        }
        Ok(self.take_last())
    }
}

fn integer(int: Int, number: Number) -> Op {
    let (min, max) = number.range();
    Op::Int(Integer { int, number, min, max, allows_zero: true })
}

fn fixed(len: u64) -> Lowered<usize> {
    if len > MAX_FIXED_LEN {
        return invalid(format_args!("a fixed length of {len} is over the most, {MAX_FIXED_LEN}"));
    }
    Ok(len as usize)
}
