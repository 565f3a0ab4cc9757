//! C macros: their definitions and their expansion.

use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;

use super::depth::deeper;
use super::lexer::{Kind, Token, classify};
use crate::error::{Fault, Result};
use crate::source::Span;

/// How many bytes macros and repeated includes may add to one file. Each can double its input.
const MAX_GROWTH: usize = 4 << 20;

pub struct Macro {
    pub name: Token,
    /// `None` if it takes no parentheses.
    pub parameters: Option<Vec<Rc<str>>>,
    pub body: Vec<Token>,
    is_variadic: bool,
}

impl Macro {
    /// Reads what follows `#define`, which is at `span`.
    pub fn parse(tokens: &[Token], span: Span) -> Result<Self> {
        let [name @ Token { kind: Kind::Name, .. }, rest @ ..] = tokens else {
            return Err(Fault::new(
                tokens.first().map_or(span, |at| at.span),
                "expected a macro's name",
            ));
        };
        let mut this =
            Self { name: name.clone(), parameters: None, body: rest.to_vec(), is_variadic: false };
        if !rest.first().is_some_and(|open| open.is("(") && !open.follows_space) {
            return Ok(this);
        }
        let malformed = || Fault::new(rest[0].span, "expected names and commas, and then `)`");
        let close = rest.iter().position(|token| token.is(")")).ok_or_else(malformed)?;
        let mut parameters = Vec::new();
        for part in rest[1..close].split(|token| token.is(",")).filter(|_| close > 1) {
            parameters.push(match part {
                _ if this.is_variadic => return Err(malformed()),
                [name] if name.kind == Kind::Name => name.text.clone(),
                [dots] if dots.is("...") => {
                    this.is_variadic = true;
                    "__VA_ARGS__".into()
                }
                _ => return Err(malformed()),
            });
        }
        (this.parameters, this.body) = (Some(parameters), rest[close + 1..].to_vec());
        Ok(this)
    }
}

#[derive(Default)]
pub struct Macros {
    pub defined: BTreeMap<Rc<str>, Rc<Macro>>,
    /// The macros whose expansions are being read. They do not expand again.
    active: HashSet<Rc<str>>,
    growth: usize,
}

/// Tokens that are still to be read, the next one last.
struct Input(Vec<Unread>);

enum Unread {
    Token(Token),
    EndOf(Rc<str>),
}

impl Input {
    fn push(&mut self, tokens: Vec<Token>) {
        self.0.extend(tokens.into_iter().rev().map(Unread::Token));
    }

    fn next(&mut self, active: &mut HashSet<Rc<str>>) -> Option<Token> {
        loop {
            match self.0.pop()? {
                Unread::Token(mut token) => {
                    token.is_final |= !active.is_empty() && active.contains(&token.text);
                    return Some(token);
                }
                Unread::EndOf(name) => active.remove(&name),
            };
        }
    }

    fn opens_arguments(&self) -> bool {
        let next = self.0.iter().rev().find(|unread| matches!(unread, Unread::Token(_)));
        matches!(next, Some(Unread::Token(token)) if token.is("("))
    }
}

impl Macros {
    /// Counts `bytes` that are not in the input.
    pub fn grow(&mut self, bytes: usize, span: Span) -> Result<()> {
        self.growth += bytes;
        if self.growth > MAX_GROWTH {
            let message = "macros and repeated includes add more than the limit of";
            return Err(Fault::new(span, format!("{message} {} MiB", MAX_GROWTH >> 20)));
        }
        Ok(())
    }

    pub fn expand(&mut self, tokens: Vec<Token>) -> Result<Vec<Token>> {
        if self.defined.is_empty() { Ok(tokens) } else { self.expand_at(0, tokens) }
    }

    fn expand_at(&mut self, depth: usize, tokens: Vec<Token>) -> Result<Vec<Token>> {
        let (mut output, mut input) = (Vec::with_capacity(tokens.len()), Input(Vec::new()));
        input.push(tokens);
        while let Some(token) = input.next(&mut self.active) {
            let definition = self.defined.get(&token.text).filter(|definition| {
                !token.is_final && (definition.parameters.is_none() || input.opens_arguments())
            });
            let Some(definition) = definition.cloned() else {
                output.push(token);
                continue;
            };
            let arguments = self.arguments(&definition, &token, &mut input)?;
            let mut expansion = self.substitute(&definition, &arguments, depth, token.span)?;
            let own_name = definition.parameters.is_none().then(|| token.text.clone());
            for part in &mut expansion {
                (part.span, part.origin) = (token.span, token.origin.clone().or(own_name.clone()));
            }
            self.active.insert(token.text.clone());
            input.0.push(Unread::EndOf(token.text));
            input.push(expansion);
        }
        Ok(output)
    }

    fn arguments(
        &mut self,
        definition: &Macro,
        name: &Token,
        input: &mut Input,
    ) -> Result<Vec<Vec<Token>>> {
        let Some(count) = definition.parameters.as_ref().map(Vec::len) else {
            return Ok(Vec::new());
        };
        let (mut arguments, mut current, mut open) = (Vec::new(), Vec::new(), 0_usize);
        input.next(&mut self.active);
        loop {
            let token = input.next(&mut self.active).ok_or_else(|| {
                Fault::new(name.span, format!("the arguments of `{}` are never closed", name.text))
            })?;
            self.grow(token.text.len() + 1, name.span)?;
            let takes_the_rest = definition.is_variadic && arguments.len() + 1 == count;
            match &*token.text {
                ")" if open == 0 => break,
                "," if open == 0 && !takes_the_rest => {
                    arguments.push(std::mem::take(&mut current));
                    continue;
                }
                "(" => open += 1,
                ")" => open -= 1,
                _ => {}
            }
            current.push(token);
        }
        if count > 0 || !current.is_empty() {
            arguments.push(current);
        }
        if definition.is_variadic && arguments.len() + 1 == count {
            arguments.push(Vec::new());
        }
        if arguments.len() != count {
            let (name, span, given) = (&name.text, name.span, arguments.len());
            return Err(Fault::new(span, format!("`{name}` takes {count} arguments, not {given}")));
        }
        Ok(arguments)
    }

    /// The macro's body with its arguments put in, and `#` and `##` carried out.
    fn substitute(
        &mut self,
        definition: &Macro,
        arguments: &[Vec<Token>],
        depth: usize,
        span: Span,
    ) -> Result<Vec<Token>> {
        let parameters = definition.parameters.as_deref().unwrap_or_default();
        let argument = |token: &Token| {
            parameters.iter().position(|name| *name == token.text).map(|index| &arguments[index])
        };
        let (mut output, mut body) = (Vec::<Token>::new(), definition.body.iter().peekable());
        let (mut pastes, mut has_left_side) = (false, false);
        while let Some(token) = body.next() {
            if token.is("##") {
                pastes = true;
                continue;
            }
            let quoted = body.next_if(|next| token.is("#") && argument(next).is_some());
            let is_pasted = pastes || body.peek().is_some_and(|next| next.is("##"));
            let mut part = match (quoted.and_then(argument), argument(token)) {
                (Some(tokens), _) => {
                    let text = format!("{:?}", spell(tokens)).into();
                    vec![Token { kind: Kind::Quoted, text, ..token.clone() }]
                }
                (_, Some(tokens)) if is_pasted => tokens.clone(),
                (_, Some(tokens)) => {
                    self.expand_at(deeper(depth, "macro arguments", span)?, tokens.clone())?
                }
                _ => vec![token.clone()],
            };
            let is_empty = part.is_empty();
            if pastes
                && has_left_side
                && !is_empty
                && let Some(left) = output.pop()
            {
                part[0] = paste(left, &part[0], span)?;
            }
            self.grow(1 + part.iter().map(|token| token.text.len() + 1).sum::<usize>(), span)?;
            output.extend(part);
            (has_left_side, pastes) = (!is_empty || pastes && has_left_side, false);
        }
        Ok(output)
    }
}

fn paste(left: Token, right: &Token, span: Span) -> Result<Token> {
    let text = format!("{}{}", left.text, right.text);
    match classify(&text) {
        (kind, len) if len == text.len() => {
            Ok(Token { kind, text: text.into(), is_final: false, ..left })
        }
        _ => Err(Fault::new(span, format!("`##` makes `{text}`, which is not one token"))),
    }
}

/// The tokens as they were written.
pub fn spell(tokens: &[Token]) -> String {
    let parts =
        tokens.iter().flat_map(|token| [if token.follows_space { " " } else { "" }, &token.text]);
    parts.collect::<String>().trim_start().into()
}
