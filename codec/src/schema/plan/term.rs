//! An expression whose fields have been found and whose types are known.

use alloc::boxed::Box;

use super::number::extend;
use crate::schema::{Int, Operator};

/// A `bool` is 0 or 1.
#[derive(PartialEq)]
pub enum Term {
    Number(i128),
    /// The field at this place in the struct.
    Field(usize),
    Cast(Box<Term>, Int),
    Not(Box<Term>, Kind),
    /// With the type of its operands.
    Binary(Box<Term>, Operator, Box<Term>, Kind),
    If(Box<[Term; 3]>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Bool,
    Int(Int),
    /// A number that is written out.
    Any,
}

impl Term {
    /// The value, unless Rust's arithmetic would overflow.
    pub fn evaluate(&self, fields: &[i128]) -> Option<i128> {
        Some(match self {
            Self::Number(number) => *number,
            Self::Field(place) => *fields.get(*place)?,
            Self::Cast(value, int) => wrap(value.evaluate(fields)?, Kind::Int(*int)),
            Self::Not(value, kind) => wrap(!value.evaluate(fields)?, *kind),
            Self::If(parts) => {
                parts[if parts[0].evaluate(fields)? != 0 { 1 } else { 2 }].evaluate(fields)?
            }
            Self::Binary(left, operator, right, kind) => match (left.evaluate(fields)?, operator) {
                (0, Operator::And) => 0,
                (1, Operator::Or) => 1,
                (left, _) => apply(left, *operator, right.evaluate(fields)?, *kind)?,
            },
        })
    }
}

fn wrap(value: i128, kind: Kind) -> i128 {
    match kind {
        Kind::Bool => value & 1,
        Kind::Int(int) => extend(value.cast_unsigned(), int.bits(), int.is_signed()).cast_signed(),
        Kind::Any => value,
    }
}

fn apply(left: i128, operator: Operator, right: i128, kind: Kind) -> Option<i128> {
    let int = if let Kind::Int(int) = kind { int } else { Int::I128 };
    let fit =
        |value: Option<i128>| value.filter(|value| (int.range().0..=int.range().1).contains(value));
    let shift = u32::try_from(right).ok().filter(|&bits| bits < int.bits());
    Some(match operator {
        Operator::Add => fit(left.checked_add(right))?,
        Operator::Sub => fit(left.checked_sub(right))?,
        Operator::Mul => fit(left.checked_mul(right))?,
        Operator::Div => fit(left.checked_div(right))?,
        Operator::Rem => fit(left.checked_div(right)).map(|_| left % right)?,
        Operator::Shl => wrap(left << shift?, kind),
        Operator::Shr => left >> shift?,
        Operator::BitAnd => left & right,
        Operator::BitOr => left | right,
        Operator::BitXor => left ^ right,
        Operator::Eq => (left == right).into(),
        Operator::Ne => (left != right).into(),
        Operator::Lt => (left < right).into(),
        Operator::Le => (left <= right).into(),
        Operator::Gt => (left > right).into(),
        Operator::Ge => (left >= right).into(),
        Operator::And | Operator::Or => right,
        Operator::Min => left.min(right),
        Operator::Max => left.max(right),
    })
}
