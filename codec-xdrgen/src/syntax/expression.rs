//! C's constant expressions. rpcgen takes only a number or a name, but macros hold more.

use std::rc::Rc;

use super::cursor::{Cursor, Name};
use super::depth::deeper;
use super::lexer::{Kind, Token};
use crate::error::{Fault, Result};
use crate::source::Span;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Radix {
    Binary,
    Octal,
    #[default]
    Decimal,
    Hex,
}

pub struct Expression {
    /// In postfix order, so that a long one takes no stack to evaluate or drop.
    steps: Vec<Step>,
    pub span: Span,
    /// The macro that is written for all of it.
    pub origin: Option<Rc<str>>,
}

enum Step {
    Number(i128, Radix),
    Name(Name),
    Text(Vec<u8>),
    Unary(&'static str),
    Binary(&'static str),
    Choice,
}

/// From the loosest binding to the tightest.
const BINARY: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

impl Expression {
    /// Reads an expression. In a `<bound>`, a `>` ends it.
    pub(super) fn parse(cursor: &mut Cursor, is_bound: bool) -> Result<Self> {
        let (first, mut span) = (cursor.position, cursor.span());
        let mut parser = Parser { cursor, steps: Vec::new(), is_bound };
        parser.choice(0)?;
        let (steps, tokens) = (parser.steps, &cursor.tokens[first..cursor.position]);
        let last = tokens[tokens.len() - 1].span;
        let origin = tokens[0].origin.clone().filter(|_| last == span);
        if last.file == span.file {
            span.end = span.end.max(last.end);
        }
        Ok(Self { steps, span, origin })
    }

    /// Reads an expression that is all of `tokens`, which follow `start`.
    pub(super) fn parse_all(tokens: &[Token], start: Span) -> Result<Self> {
        let mut cursor = Cursor::new(tokens, start);
        let expression = Self::parse(&mut cursor, false)?;
        if cursor.peek().is_some() { Err(cursor.unexpected("an operator")) } else { Ok(expression) }
    }

    pub fn as_name(&self) -> Option<&Name> {
        if let [Step::Name(name)] = &self.steps[..] { Some(name) } else { None }
    }

    pub fn as_text(&self) -> Option<&[u8]> {
        if let [Step::Text(text)] = &self.steps[..] { Some(text) } else { None }
    }

    pub fn radix(&self) -> Radix {
        if let Step::Number(_, radix) = self.steps[0] { radix } else { Radix::Decimal }
    }

    pub fn names(&self) -> impl Iterator<Item = &Name> {
        self.steps
            .iter()
            .filter_map(|step| if let Step::Name(name) = step { Some(name) } else { None })
    }

    pub fn evaluate(&self, mut value_of: impl FnMut(&Name) -> Result<i128>) -> Result<i128> {
        // Faults are operands too, so that one in a branch that is not taken does no harm.
        let mut stack: Vec<Result<i128>> = Vec::new();
        let pop = |stack: &mut Vec<_>| stack.pop().expect("every operator follows its operands");
        for step in &self.steps {
            let value = match *step {
                Step::Number(number, _) => Ok(number),
                Step::Name(ref name) => value_of(name),
                Step::Text(_) => Err(Fault::new(self.span, "expected a number, found a string")),
                Step::Unary(operator) => pop(&mut stack).and_then(|operand| match operator {
                    "-" => self.apply("-", 0, operand),
                    "!" => self.apply("==", 0, operand),
                    "~" => self.apply("^", -1, operand),
                    _ => Ok(operand),
                }),
                Step::Binary(operator) => match (operator, pop(&mut stack), pop(&mut stack)) {
                    ("&&", _, Ok(0)) => Ok(0),
                    ("||", _, Ok(left)) if left != 0 => Ok(1),
                    (_, right, left) => left.and_then(|left| self.apply(operator, left, right?)),
                },
                Step::Choice => {
                    let (otherwise, then) = (pop(&mut stack), pop(&mut stack));
                    pop(&mut stack).and_then(|test| if test != 0 { then } else { otherwise })
                }
            };
            stack.push(value);
        }
        pop(&mut stack)
    }

    fn apply(&self, operator: &str, left: i128, right: i128) -> Result<i128> {
        let shift = u32::try_from(right).ok().filter(|&bits| bits < 64);
        let value = match operator {
            "/" | "%" if right == 0 => return Err(Fault::new(self.span, "this divides by zero")),
            "/" => Some(left / right),
            "%" => Some(left % right),
            "*" => left.checked_mul(right),
            "+" => Some(left + right),
            "-" => Some(left - right),
            "<<" => shift.map(|bits| left << bits),
            ">>" => shift.map(|bits| left >> bits),
            "&" => Some(left & right),
            "^" => Some(left ^ right),
            "|" => Some(left | right),
            "<" => Some((left < right).into()),
            ">" => Some((left > right).into()),
            "<=" => Some((left <= right).into()),
            ">=" => Some((left >= right).into()),
            "==" => Some((left == right).into()),
            "!=" => Some((left != right).into()),
            // `&&` or `||`, whose left side did not decide.
            _ => Some((right != 0).into()),
        };
        let fits = |value: &i128| (i64::MIN.into()..=u64::MAX.into()).contains(value);
        value.filter(fits).ok_or_else(|| Fault::new(self.span, "this does not fit in 64 bits"))
    }
}

struct Parser<'c, 't> {
    cursor: &'c mut Cursor<'t>,
    steps: Vec<Step>,
    is_bound: bool,
}

impl Parser<'_, '_> {
    fn deeper(&self, depth: usize) -> Result<usize> {
        deeper(depth, "expressions", self.cursor.span())
    }

    fn choice(&mut self, depth: usize) -> Result<()> {
        self.binary(0, depth)?;
        if self.cursor.eat("?") {
            self.choice(self.deeper(depth)?)?;
            self.cursor.expect(":")?;
            self.choice(self.deeper(depth)?)?;
            self.steps.push(Step::Choice);
        }
        Ok(())
    }

    /// Reads operands, and the operators between them that bind at `loosest` or tighter.
    fn binary(&mut self, loosest: usize, depth: usize) -> Result<()> {
        self.operand(depth)?;
        while let Some((level, operator)) = self.operator(loosest, depth) {
            self.cursor.position += 1;
            self.binary(level + 1, depth)?;
            self.steps.push(Step::Binary(operator));
        }
        Ok(())
    }

    fn operator(&self, loosest: usize, depth: usize) -> Option<(usize, &'static str)> {
        let next = self.cursor.ahead(0);
        if self.is_bound && depth == 0 && next == ">" {
            return None;
        }
        (loosest..BINARY.len())
            .find_map(|level| Some((level, *BINARY[level].iter().find(|known| **known == next)?)))
    }

    fn operand(&mut self, depth: usize) -> Result<()> {
        if let Some(operator) = ["-", "+", "!", "~"].into_iter().find(|sign| self.cursor.eat(sign))
        {
            self.operand(self.deeper(depth)?)?;
            self.steps.push(Step::Unary(operator));
            return Ok(());
        }
        if self.cursor.eat("(") {
            self.choice(self.deeper(depth)?)?;
            return self.cursor.expect(")");
        }
        let token = self.cursor.peek().filter(|token| token.kind != Kind::Symbol);
        let token = token.ok_or_else(|| self.cursor.unexpected("a number or a name"))?;
        self.cursor.position += 1;
        self.steps.push(match token.kind {
            Kind::Number => number(token)?,
            Kind::Quoted => quoted(token)?,
            _ => Step::Name(Name { text: token.text.clone(), span: token.span }),
        });
        Ok(())
    }
}

fn number(token: &Token) -> Result<Step> {
    let text = token.text.trim_end_matches(['u', 'U', 'l', 'L']);
    let (digits, base, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16, Radix::Hex),
        [b'0', b'b' | b'B', ..] => (&text[2..], 2, Radix::Binary),
        [b'0', _, ..] => (&text[1..], 8, Radix::Octal),
        _ => (text, 10, Radix::Decimal),
    };
    u64::from_str_radix(digits, base).map(|value| Step::Number(value.into(), radix)).map_err(
        |error| {
            let problem = match error.kind() {
                std::num::IntErrorKind::PosOverflow => "does not fit in 64 bits".into(),
                _ => format!("is not a number in base {base}"),
            };
            Fault::new(token.span, format!("`{}` {problem}", token.text))
        },
    )
}

fn quoted(token: &Token) -> Result<Step> {
    let bytes = unescape(&token.text.as_bytes()[1..token.text.len() - 1]);
    match (token.text.starts_with('"'), bytes.as_deref()) {
        (true, Some(text)) => Ok(Step::Text(text.into())),
        (false, Some(&[letter])) => Ok(Step::Number(letter.into(), Radix::Decimal)),
        (false, Some(_)) => Err(Fault::new(token.span, "expected one character in these quotes")),
        (_, None) => Err(Fault::new(token.span, "this has an escape that C does not know")),
    }
}

fn unescape(mut text: &[u8]) -> Option<Vec<u8>> {
    /// The byte that at most `max` digits spell, and the rest.
    fn digits(text: &[u8], base: u32, max: usize) -> Option<(u8, &[u8])> {
        let is_digit = |byte: &&u8| char::from(**byte).is_digit(base);
        let (digits, rest) = text.split_at(text.iter().take(max).take_while(is_digit).count());
        Some((u8::from_str_radix(str::from_utf8(digits).ok()?, base).ok()?, rest))
    }

    let mut bytes = Vec::new();
    loop {
        let byte;
        (byte, text) = match text {
            [] => return Some(bytes),
            [b'\\', b'x', rest @ ..] => digits(rest, 16, usize::MAX)?,
            [b'\\', b'0'..=b'7', ..] => digits(&text[1..], 8, 3)?,
            [b'\\', letter, rest @ ..] => {
                let index = b"abfnrtv\\'\"?".iter().position(|known| known == letter)?;
                (b"\x07\x08\x0c\n\r\t\x0b\\'\"?"[index], rest)
            }
            [byte, rest @ ..] => (*byte, rest),
        };
        bytes.push(byte);
    }
}
