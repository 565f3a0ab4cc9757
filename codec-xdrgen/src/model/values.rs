//! The values of names: constants, members of enums, and the numbers in `program` blocks.

use std::collections::HashMap;

use super::Value;
use crate::error::{Fault, Result};
use crate::syntax::ast::{self, Body, Name};
use crate::syntax::{Expression, Radix, Specification};

/// What gives a name its value.
#[derive(Clone, Copy)]
pub enum Owner {
    Constant(usize),
    /// By the indices of the enum and of its member.
    Member(usize, usize),
    /// A `program` block or a macro, which has a Rust constant only once it is asked for.
    Other,
}

struct Slot<'a> {
    name: &'a Name,
    owner: Owner,
    /// `None` for a member that counts on from the one before.
    expression: Option<&'a Expression>,
}

/// A slot's value, or the value on which all slots of a name agree.
#[derive(Clone, Copy)]
enum Goal<'a> {
    Slot(usize),
    Name(&'a Name),
}

#[derive(Clone, Default)]
enum State {
    #[default]
    Unvisited,
    Waiting,
    Known(Result<Value>),
}

#[derive(Default)]
pub struct Values<'a> {
    slots: Vec<(Slot<'a>, State)>,
    /// A name may recur, as a procedure's does in each version.
    by_name: HashMap<&'a str, (Vec<usize>, State)>,
    /// The slot of each enum's first member.
    enums: HashMap<usize, usize>,
}

impl<'a> Values<'a> {
    pub fn new(specification: &'a Specification) -> Self {
        let mut this = Self::default();
        for (index, constant) in specification.constants.iter().enumerate() {
            this.add(&constant.name, Owner::Constant(index), Some(&constant.value));
        }
        for (index, ty) in specification.types.iter().enumerate() {
            let Body::Enum(members) = &ty.body else { continue };
            this.enums.insert(index, this.slots.len());
            for (position, member) in members.iter().enumerate() {
                this.add(&member.name, Owner::Member(index, position), member.value.as_ref());
            }
        }
        for number in specification.programs.iter().flat_map(numbers) {
            this.add(&number.name, Owner::Other, Some(&number.value));
        }
        let is_needed =
            |fallback: &&ast::Constant| !this.by_name.contains_key(&*fallback.name.text);
        for fallback in specification.fallbacks.iter().filter(is_needed).collect::<Vec<_>>() {
            this.add(&fallback.name, Owner::Other, Some(&fallback.value));
        }
        this
    }

    fn add(&mut self, name: &'a Name, owner: Owner, expression: Option<&'a Expression>) {
        self.by_name.entry(&name.text).or_default().0.push(self.slots.len());
        self.slots.push((Slot { name, owner, expression }, State::Unvisited));
    }

    pub fn owner(&self, name: &str) -> Option<Owner> {
        self.by_name.get(name).map(|(slots, _)| self.slots[slots[0]].0.owner)
    }

    pub fn of_name(&mut self, name: &'a Name) -> Result<Value> {
        self.solve(Goal::Name(name))
    }

    pub fn of_member(&mut self, ty: usize, position: usize) -> Result<Value> {
        self.solve(Goal::Slot(self.enums[&ty] + position))
    }

    pub fn of_expression(&mut self, expression: &'a Expression) -> Result<Value> {
        for name in expression.names() {
            // A fault is kept, and counts only if the expression comes to use the name.
            let _ = self.of_name(name);
        }
        self.evaluate(expression)
    }

    /// Works out all that `goal` depends on, deepest first and without recursion.
    fn solve(&mut self, goal: Goal<'a>) -> Result<Value> {
        let mut stack = vec![(goal, false)];
        while let Some((goal, is_ready)) = stack.pop() {
            if is_ready {
                let known = State::Known(self.compute(goal));
                *self.state(goal).expect("only a goal with a state is made ready") = known;
            } else if let Some(state @ State::Unvisited) = self.state(goal) {
                *state = State::Waiting;
                stack.push((goal, true));
                stack.extend(self.needs(goal).into_iter().map(|need| (need, false)));
            }
        }
        self.known(goal)
    }

    fn state(&mut self, goal: Goal) -> Option<&mut State> {
        match goal {
            Goal::Slot(index) => Some(&mut self.slots[index].1),
            Goal::Name(name) => self.by_name.get_mut(&*name.text).map(|entry| &mut entry.1),
        }
    }

    fn needs(&self, goal: Goal) -> Vec<Goal<'a>> {
        match goal {
            Goal::Name(name) => {
                self.by_name[&*name.text].0.iter().copied().map(Goal::Slot).collect()
            }
            Goal::Slot(index) => match self.slots[index].0 {
                Slot { expression: Some(value), .. } => value.names().map(Goal::Name).collect(),
                Slot { owner: Owner::Member(_, 1..), .. } => vec![Goal::Slot(index - 1)],
                _ => Vec::new(),
            },
        }
    }

    fn compute(&self, goal: Goal) -> Result<Value> {
        match goal {
            Goal::Name(name) => self.agree(&self.by_name[&*name.text].0),
            Goal::Slot(index) => match self.slots[index].0 {
                Slot { expression: Some(expression), .. } => self.evaluate(expression),
                Slot { owner: Owner::Member(_, 1..), name, .. } => {
                    let before = integer(self.known(Goal::Slot(index - 1))?, name)?;
                    Ok(Value::Number(before + 1, Radix::Decimal))
                }
                _ => Ok(Value::Number(0, Radix::Decimal)),
            },
        }
    }

    fn agree(&self, slots: &[usize]) -> Result<Value> {
        let (first, value) = (self.slots[slots[0]].0.name, self.known(Goal::Slot(slots[0]))?);
        for &slot in &slots[1..] {
            if !value.equals(&self.known(Goal::Slot(slot))?) {
                let Name { text, span } = self.slots[slot].0.name;
                return Err(
                    Fault::new(*span, format!("`{text}` has two values")).earlier(first.span)
                );
            }
        }
        Ok(value)
    }

    fn known(&self, goal: Goal) -> Result<Value> {
        let (name, state) = match goal {
            Goal::Slot(index) => (self.slots[index].0.name, Some(&self.slots[index].1)),
            Goal::Name(name) => (name, self.by_name.get(&*name.text).map(|entry| &entry.1)),
        };
        match (state, &*name.text) {
            (Some(State::Known(value)), _) => value.clone(),
            (Some(_), text) => Err(Fault::new(name.span, format!("`{text}` depends on itself"))),
            (None, "FALSE") => Ok(Value::Number(0, Radix::Decimal)),
            (None, "TRUE") => Ok(Value::Number(1, Radix::Decimal)),
            (None, text) => {
                Err(Fault::new(name.span, format!("unknown constant `{text}`")).help(format!(
                    "add the file that defines it, or supply it with `-D {text}=VALUE` or \
                 `Builder::define`"
                )))
            }
        }
    }

    fn evaluate(&self, expression: &Expression) -> Result<Value> {
        if let Some(text) = expression.as_text() {
            return Ok(Value::Text(text.into()));
        }
        if let Some(name) = expression.as_name() {
            return self.known(Goal::Name(name));
        }
        let number = expression.evaluate(|name| integer(self.known(Goal::Name(name))?, name))?;
        Ok(Value::Number(number, expression.radix()))
    }
}

impl Value {
    /// Whether they are equal, however they are written.
    pub(super) fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(left, _), Self::Number(right, _)) => left == right,
            _ => self == other,
        }
    }
}

fn integer(value: Value, name: &Name) -> Result<i128> {
    match value {
        Value::Number(number, _) => Ok(number),
        Value::Text(_) => Err(Fault::new(name.span, "expected a number, found a string")),
    }
}

/// The names that a `program` block defines.
fn numbers(program: &ast::Program) -> impl Iterator<Item = &ast::Constant> {
    let inner = program.versions.iter().flat_map(|version| {
        let procedures = version.procedures.iter().map(|procedure| &procedure.number);
        [&version.number].into_iter().chain(procedures)
    });
    [&program.number].into_iter().chain(inner)
}
