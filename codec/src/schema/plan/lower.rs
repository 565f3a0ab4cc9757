//! What the lowering of types and of fields shares: the format at hand, and how either may stop.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;

use super::Plan;
use super::number::{Form, Number};
use super::op::{Id, Op};
use super::term::Kind;
use crate::schema::json::is_unprintable;
use crate::schema::{Int, Rules, VarintKind, Width};

/// How deep types may nest without a name between them.
const MAX_NESTING: usize = 64;
const MAX_NAME_BYTES: usize = 4096;

/// Why a type has no step of its own.
pub(super) enum Stop {
    /// It depends on this code.
    Opaque(String),
    Invalid(String),
}

pub(super) type Lowered<T> = Result<T, Stop>;

pub(super) fn invalid<T>(message: impl Display) -> Lowered<T> {
    Err(Stop::Invalid(message.to_string()))
}

pub(super) struct Lowerer<'s> {
    pub plan: Plan,
    pub formats: &'s BTreeMap<String, Rules>,
    pub rules: &'s Rules,
    /// The place and type of each earlier field. One that is no number has no type.
    pub scope: BTreeMap<&'s str, (usize, Option<Kind>)>,
    /// Whether an expression has used the scope.
    pub is_tied: bool,
    pub depth: usize,
}

impl Lowerer<'_> {
    pub fn add(&mut self, op: Op) -> Id {
        self.plan.ops.push(op);
        self.plan.ops.len() - 1
    }

    pub fn deeper<T>(&mut self, lower: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        if self.depth == MAX_NESTING {
            return invalid(format_args!("it nests over {MAX_NESTING} deep; name a part of it"));
        }
        self.depth += 1;
        let result = lower(self);
        self.depth -= 1;
        result
    }

    pub fn align(&self) -> usize {
        self.rules.align.into()
    }

    pub fn fixed(&self, bits: u32, is_signed: bool) -> Number {
        let bytes = (bits as usize / 8).next_multiple_of(self.align());
        let form = Form::Fixed { bytes, is_big: self.rules.is_big_endian && bytes > 1 };
        Number { form, bits, is_signed, is_canonical: self.rules.is_canonical, align: self.align() }
    }

    pub fn varint(&self, bits: u32, is_signed: bool) -> Lowered<Number> {
        let form = match &self.rules.varint {
            VarintKind::Leb128 => Form::Leb128,
            VarintKind::Bincode => Form::Bincode { is_big: self.rules.is_big_endian },
            VarintKind::Opaque(name) => return Err(Stop::Opaque(format!("varints of {name}"))),
        };
        Ok(Number { form, ..self.fixed(bits, is_signed) })
    }

    pub fn of_width(&self, width: Width) -> Lowered<Number> {
        match width {
            Width::Fixed(bits) => Ok(self.fixed(bits.into(), false)),
            Width::Varint(bits) => self.varint(bits.into(), false),
        }
    }

    pub fn integer(&self, int: Int) -> Lowered<Number> {
        match int {
            Int::Usize => self.of_width(self.rules.usize),
            _ if self.rules.has_varint_integers && int.bits() > 8 => {
                self.varint(int.bits(), int.is_signed())
            }
            _ => Ok(self.fixed(int.bits(), int.is_signed())),
        }
    }

    /// A `bool`, or the flag of an `Option`.
    pub fn flag(&self) -> Number {
        self.fixed(8 * self.align() as u32, false)
    }
}

pub(super) fn check_rules(rules: &Rules) -> Lowered<()> {
    let is_sound =
        |width| matches!(width, Width::Fixed(8 | 16 | 32 | 64) | Width::Varint(8 | 16 | 32 | 64));
    if !matches!(rules.align, 1 | 2 | 4 | 8) {
        return invalid("`align` must be 1, 2, 4 or 8");
    }
    if ![rules.length, rules.tag, rules.usize].into_iter().all(is_sound) {
        return invalid("a length, a tag or a `usize` has 8, 16, 32 or 64 bits");
    }
    if let VarintKind::Opaque(name) = &rules.varint { check_text(name) } else { Ok(()) }
}

/// Text from a schema ends up in messages, so it must be fit to print.
pub(super) fn check_text(text: &str) -> Lowered<()> {
    match text {
        "" => invalid("a name is empty"),
        _ if text.len() > MAX_NAME_BYTES => {
            invalid(format_args!("a name is over {MAX_NAME_BYTES} bytes"))
        }
        _ if text.contains(is_unprintable) => {
            invalid(format_args!("{text:?} has a control character"))
        }
        _ => Ok(()),
    }
}

/// The same for the names of one struct's fields, or of one enum's variants.
pub(super) fn check_names<'a>(names: impl Iterator<Item = &'a String>) -> Lowered<()> {
    let mut seen = BTreeSet::new();
    for name in names {
        check_text(name)?;
        if name.starts_with('$') {
            return invalid(format_args!(
                "`{name}` starts with `$`, which the JSON of values uses"
            ));
        }
        if !seen.insert(name) {
            return invalid(format_args!("`{name}` is there twice"));
        }
    }
    Ok(())
}
