//! A place in a list of tokens.

use std::rc::Rc;

use super::lexer::{Kind, Token};
use crate::error::{Fault, Result};
use crate::source::Span;

#[derive(Clone)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

pub struct Cursor<'a> {
    pub tokens: &'a [Token],
    pub position: usize,
    /// The place to blame if there are no tokens at all.
    start: Span,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [Token], start: Span) -> Self {
        Self { tokens, position: 0, start }
    }

    pub fn peek(&self) -> Option<&'a Token> {
        self.tokens.get(self.position)
    }

    /// The text of the token `offset` past the next, or nothing at the end.
    pub fn ahead(&self, offset: usize) -> &'a str {
        self.tokens.get(self.position + offset).map_or("", |token| &token.text)
    }

    /// The place of the next token, or of the last if there are no more.
    pub fn span(&self) -> Span {
        self.peek().or(self.tokens.last()).map_or(self.start, |token| token.span)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let is_next = self.ahead(0) == text;
        self.position += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    pub fn optional_name(&mut self) -> Option<Name> {
        let token = self.peek().filter(|token| token.kind == Kind::Name)?;
        self.position += 1;
        Some(Name { text: token.text.clone(), span: token.span })
    }

    pub fn name(&mut self) -> Result<Name> {
        self.optional_name().ok_or_else(|| self.unexpected("a name"))
    }

    pub fn unexpected(&self, expected: &str) -> Fault {
        let found = match self.peek() {
            None => "nothing more".into(),
            Some(token) if token.kind == Kind::Symbol && token.text.starts_with(['"', '\'']) => {
                "a quote that is never closed".into()
            }
            Some(token) if token.kind == Kind::Quoted => token.text.to_string(),
            Some(token) => format!("`{}`", token.text.escape_debug()),
        };
        let fault = Fault::new(self.span(), format!("expected {expected}, found {found}"));
        match self.peek().and_then(|token| token.origin.as_ref()) {
            Some(name) => fault.help(format!("`{name}` is a macro, from `#define` or `-D`")),
            None => fault,
        }
    }
}
