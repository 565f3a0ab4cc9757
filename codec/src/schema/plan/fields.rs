//! Turns structs, enums and the expressions between fields into steps.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::lower::{Lowered, Lowerer, Stop, check_names, check_text, invalid};
use super::op::{BitPlace, Body, Case, Choice, Extent, Id, Member, Op, Style};
use super::term::{Kind, Term};
use crate::schema::json::quoted;
use crate::schema::{Enum, Expr, Field, Int, Operator, Struct, Type, Variant};

impl<'s> Lowerer<'s> {
    pub(super) fn tuple(&mut self, types: &'s [Type]) -> Lowered<Body> {
        let members = types.iter().enumerate();
        let members =
            members.map(|(place, ty)| Ok(member(&place.to_string(), "", self.lower(ty)?)));
        let members = members.collect::<Lowered<_>>()?;
        Ok(self.plain_body(Style::Array, members))
    }

    fn plain_body(&self, style: Style, members: Vec<Member>) -> Body {
        let (is_lsb_first, is_tied, forgets_tag) = Default::default();
        Body {
            style,
            members,
            frame: None,
            align: self.align(),
            is_lsb_first,
            is_tied,
            forgets_tag,
        }
    }

    /// The fields of a struct, or of `variant`.
    pub(super) fn body(&mut self, body: &'s Struct, variant: Option<&Variant>) -> Lowered<Body> {
        check_names(body.fields.iter().map(|field| &field.name))?;
        let outer = (core::mem::take(&mut self.scope), core::mem::take(&mut self.is_tied));
        let members = self.members(body, variant);
        let is_tied = self.is_tied;
        (self.scope, self.is_tied) = outer;
        let style = match body.fields.len() {
            0 => Style::Null,
            _ if !body.is_tuple() => Style::Object,
            1 => Style::Newtype,
            _ => Style::Array,
        };
        let keeps_tag = matches!(body.fields.first(), Some(Field { ty: Type::UnknownTag(_), .. }));
        Ok(Body {
            frame: body.is_extensible.then(|| self.of_width(self.rules.length)).transpose()?,
            is_lsb_first: body.is_lsb_first,
            is_tied,
            forgets_tag: variant.is_some_and(|variant| variant.is_catch_all) && !keeps_tag,
            ..self.plain_body(style, members?)
        })
    }

    fn members(&mut self, body: &'s Struct, variant: Option<&Variant>) -> Lowered<Vec<Member>> {
        let owner = variant.map_or(String::new(), |variant| format!("::{}", variant.name));
        let (mut members, mut holders) = (Vec::new(), BTreeMap::<&str, Vec<usize>>::new());
        for (place, field) in body.fields.iter().enumerate() {
            let may_keep_tag = place == 0 && variant.is_some_and(|variant| variant.is_catch_all);
            let mut member =
                self.field(field, place, &owner, may_keep_tag).map_err(|stop| match stop {
                    Stop::Invalid(message) => {
                        Stop::Invalid(format!("in `{}`, {message}", field.name))
                    }
                    opaque => opaque,
                })?;
            let follows_default = members.last().is_some_and(|last: &Member| last.has_default);
            if member.has_default && !body.is_extensible || follows_default && !member.has_default {
                return invalid("only the last fields of what is extensible can be absent");
            }
            if let Some(holders) = holders.remove(&*field.name)
                && let Some(measured) = self.measured(member.op)
            {
                (member.len_in, member.measured) = (holders, Some(measured));
            }
            if let Some(target) = &field.len_of
                && let Op::Int(_) = self.plan.core(member.op)
            {
                holders.entry(target).or_default().push(place);
            }
            self.is_tied |= !member.len_in.is_empty();
            members.push(member);
        }
        if let Some(target) = holders.keys().next() {
            return invalid(format_args!("`len_of` names {target:?}, which is no later field"));
        }
        self.place_bits(&mut members)?;
        Ok(members)
    }

    fn field(
        &mut self,
        field: &'s Field,
        place: usize,
        owner: &str,
        may_keep_tag: bool,
    ) -> Lowered<Member> {
        let op = match &field.ty {
            Type::UnknownTag(of) if may_keep_tag => Op::UnknownTag(self.lower(of)?),
            Type::Bits { width: width @ 1..=64, of } => {
                Op::Bits { width: (*width).into(), of: self.lower(of)? }
            }
            Type::Bits { .. } => return invalid("a bit field has from 1 to 64 bits"),
            ty => self.lower_op(ty)?,
        };
        let mut member = member(&field.name, owner, self.add(op));
        member.has_default = field.has_default || field.ty == Type::UnknownBytes;
        let kind = match self.plan.core(member.op) {
            Op::Int(integer) => Some(Kind::Int(integer.int)),
            Op::Bool(_) => Some(Kind::Bool),
            _ => None,
        };
        self.scope.insert(&field.name, (place, kind));
        member.assert = match field.assert.as_ref().map(|assert| self.term(assert)).transpose() {
            // A bit field can be in no layer, so there the check goes unmentioned.
            Err(Stop::Opaque(_)) if matches!(field.ty, Type::Bits { .. } | Type::UnknownTag(_)) => {
                None
            }
            Err(Stop::Opaque(by)) => {
                member.op = self.add(Op::Checked { by, of: member.op });
                None
            }
            assert => assert?,
        };
        Ok(member)
    }

    /// The step in the field at `id` whose length a `len_of` holds, if one tells that.
    fn measured(&self, id: Id) -> Option<Id> {
        match &self.plan.ops[id] {
            Op::Run(_) | Op::List(_) | Op::Framed { extent: Extent::Told(_), .. } => Some(id),
            Op::When { of, .. } => self.measured(*of),
            op => self.measured(op.layered()?),
        }
    }

    fn place_bits(&self, members: &mut [Member]) -> Lowered<()> {
        let width = |member: &Member| match self.plan.ops[member.op] {
            Op::Bits { width, .. } => width,
            _ => 0,
        };
        for run in members.split_mut(|member| width(member) == 0) {
            let (total, mut offset) =
                (run.iter().map(|member| width(member) as usize).sum::<usize>(), 0);
            if total % 8 != 0 || run.iter().any(|member| member.has_default) {
                return invalid("a run of bit fields must always fill whole bytes");
            }
            for member in run {
                member.bits = Some(BitPlace { offset, width: width(member), run_bytes: total / 8 });
                offset += width(member) as usize;
            }
        }
        Ok(())
    }

    pub(super) fn choice(&mut self, choice: &'s Enum) -> Lowered<Choice> {
        check_names(choice.variants.iter().map(|variant| &variant.name))?;
        let tag = match choice.tag_type {
            Some(Int::Usize | Int::U128 | Int::I128) => {
                return invalid("a tag has at most 64 bits");
            }
            Some(int) => self.integer(int)?,
            None => self.of_width(self.rules.tag)?,
        };
        let mut lowered = Choice {
            tag,
            takes_either_sign: choice.tag_type.is_none(),
            is_signed: tag.is_signed
                || choice.variants.iter().any(|variant| variant.tag.is_some_and(|tag| tag < 0)),
            cases: Vec::new(),
            by_tag: Vec::new(),
            by_name: (0..choice.variants.len()).collect(),
            catch_all: None,
            is_bare: true,
        };
        for (place, variant @ Variant { name, .. }) in choice.variants.iter().enumerate() {
            let tag = variant.tag.and_then(|tag| lowered.to_wire(tag));
            if tag.is_none() && (variant.tag.is_some() || !variant.is_catch_all) {
                return invalid(format_args!("`{name}` has no tag that fits"));
            }
            if variant.is_catch_all && lowered.catch_all.replace(place).is_some() {
                return invalid("only one variant can be the catch-all");
            }
            let body = self.body(&variant.body, Some(variant))?;
            let is_bare = body.members.is_empty() && !body.may_have_extras();
            let body = self.add(Op::Body(body));
            lowered.is_bare &= is_bare;
            lowered.by_tag.extend(tag.map(|tag| (tag, place)));
            lowered.cases.push(Case {
                name: name.clone(),
                label: format!("::{name}"),
                quoted: quoted(name),
                tag,
                body,
                is_bare,
            });
        }
        lowered.by_tag.sort_unstable();
        lowered.by_name.sort_unstable_by_key(|&place| &choice.variants[place].name);
        match lowered.by_tag.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some(pair) => invalid(format_args!("two variants have the tag {}", pair[0].0)),
            None => Ok(lowered),
        }
    }

    pub(super) fn term(&mut self, expr: &Expr) -> Lowered<Term> {
        self.is_tied = true;
        self.typed(expr).map(|(term, _)| term)
    }

    fn typed(&mut self, expr: &Expr) -> Lowered<(Term, Kind)> {
        let either = |one, other| if one == Kind::Any { other } else { one };
        self.deeper(|this| {
            Ok(match expr {
                Expr::Number(number) => (Term::Number(*number), Kind::Any),
                Expr::Bool(value) => (Term::Number((*value).into()), Kind::Bool),
                Expr::Field(name) => match this.scope.get(&**name) {
                    Some(&(place, Some(kind))) => (Term::Field(place), kind),
                    Some(_) => return Err(Stop::Opaque(format!("the value of `{name}`"))),
                    None => return invalid(format_args!("{name:?} is no earlier field")),
                },
                Expr::Cast(value, int) => {
                    (Term::Cast(this.typed(value)?.0.into(), *int), Kind::Int(*int))
                }
                Expr::Not(value) => {
                    let (value, kind) = this.typed(value)?;
                    (Term::Not(value.into(), kind), kind)
                }
                Expr::If(condition, first, second) => {
                    let (first, second) = (this.typed(first)?, this.typed(second)?);
                    let parts = [this.typed(condition)?.0, first.0, second.0];
                    (Term::If(Box::new(parts)), either(first.1, second.1))
                }
                Expr::Binary(left, operator, right) => {
                    use Operator::{Eq, Ge, Gt, Le, Lt, Ne, Shl, Shr};

                    let (left, right) = (this.typed(left)?, this.typed(right)?);
                    let kind =
                        if let Shl | Shr = operator { left.1 } else { either(left.1, right.1) };
                    let result =
                        if let Eq | Ne | Lt | Le | Gt | Ge = operator { Kind::Bool } else { kind };
                    (Term::Binary(left.0.into(), *operator, right.0.into(), kind), result)
                }
                Expr::Opaque(code) => {
                    check_text(code)?;
                    return Err(Stop::Opaque(format!("the expression `{code}`")));
                }
            })
        })
    }
}

fn member(name: &str, owner: &str, op: Id) -> Member {
    Member {
        name: name.into(),
        key: quoted(name) + ":",
        label: format!("{owner}.{name}"),
        op,
        has_default: false,
        bits: None,
        len_in: Vec::new(),
        measured: None,
        assert: None,
    }
}
