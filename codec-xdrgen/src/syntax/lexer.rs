//! Splits text into lines of tokens, as the C preprocessor does.

use std::ops::Range;
use std::rc::Rc;

use super::comments::Collector;
use crate::error::{Fault, Result};
use crate::source::{FileId, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    /// A string or a character, with its quotes.
    Quoted,
    /// Any other character. It is a fault only if it reaches the parser.
    Symbol,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub text: Rc<str>,
    /// For what a macro expands to, the place where the macro is used.
    pub span: Span,
    pub follows_space: bool,
    /// Whether it named a macro inside that macro's own expansion, and so stays as it is.
    pub is_final: bool,
    /// The macro that stands in the file for it.
    pub origin: Option<Rc<str>>,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        &*self.text == text
    }
}

pub enum Line {
    Code(Vec<Token>),
    /// A line that starts with `#`, which is its first token.
    Directive(Vec<Token>),
    /// What follows a `%`: text for the C compiler.
    Verbatim(Range<usize>),
}

const OPERATORS: [&str; 10] = ["...", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "##"];

pub struct Lexer<'a> {
    file: FileId,
    text: &'a str,
    position: usize,
    /// Recent tokens by a hash of their text. Most recur soon, and then share one allocation.
    recent: [Option<Rc<str>>; 256],
}

impl<'a> Lexer<'a> {
    pub fn new(file: FileId, text: &'a str, range: Range<usize>) -> Self {
        Self { file, text: &text[..range.end], position: range.start, recent: [const { None }; _] }
    }

    /// The next line that has tokens. A block comment or a backslash carries it over line ends.
    pub fn next_line(&mut self, comments: &mut Collector) -> Result<Option<Line>> {
        let (mut tokens, mut follows_space) = (Vec::<Token>::new(), true);
        while let Some(first) = self.rest().chars().next() {
            let (start, rest) = (self.position, self.rest());
            if let Some(len) = continuation(rest) {
                self.position += len;
                continue;
            }
            if first == '\n' {
                self.position += 1;
                comments.line_end(self.position);
                if !tokens.is_empty() {
                    break;
                }
            } else if first.is_whitespace() || matches!(first, '\u{feff}' | '\u{200b}') {
                self.position += first.len_utf8();
            } else if first == '%' && tokens.is_empty() {
                self.position += line_len(rest);
                comments.forget();
                return Ok(Some(Line::Verbatim(start + 1..self.position)));
            } else if rest.starts_with("//") {
                self.position += line_len(rest);
                comments.comment(start, &self.text[start..self.position]);
            } else if let Some(body) = rest.strip_prefix("/*") {
                let unclosed = || Fault::new(self.span(start, 2), "this comment is never closed");
                self.position += body.find("*/").ok_or_else(unclosed)? + 4;
                comments.comment(start, &self.text[start..self.position]);
            } else {
                if first == '#' && tokens.is_empty() {
                    comments.forget();
                }
                let (kind, len) = classify(rest);
                let (text, span) = (self.share(&rest[..len]), self.span(start, len));
                tokens.push(Token {
                    kind,
                    text,
                    span,
                    follows_space,
                    is_final: false,
                    origin: None,
                });
                comments.token(span);
                self.position += len;
                follows_space = false;
                continue;
            }
            follows_space = true;
        }
        Ok(match tokens.first() {
            None => None,
            Some(first) if first.is("#") => Some(Line::Directive(tokens)),
            Some(_) => Some(Line::Code(tokens)),
        })
    }

    fn share(&mut self, text: &str) -> Rc<str> {
        let hash = text.bytes().fold(0_u8, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte));
        match &mut self.recent[usize::from(hash)] {
            Some(known) if **known == *text => known.clone(),
            slot => slot.insert(text.into()).clone(),
        }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn span(&self, start: usize, len: usize) -> Span {
        Span { file: self.file, start, end: start + len }
    }
}

/// The length of a backslash that joins two lines, if `text` starts with one.
fn continuation(text: &str) -> Option<usize> {
    let rest = text.strip_prefix('\\')?.trim_start_matches([' ', '\t']).strip_prefix('\n')?;
    Some(text.len() - rest.len())
}

/// The length up to the first line end that no backslash hides.
fn line_len(text: &str) -> usize {
    let mut ends = text.match_indices('\n').map(|(index, _)| index);
    let is_joined = |end: usize| text[..end].trim_end_matches([' ', '\t']).ends_with('\\');
    ends.find(|&end| !is_joined(end)).unwrap_or(text.len())
}

/// The kind and the length of the token that `text` starts with.
pub fn classify(text: &str) -> (Kind, usize) {
    let is_word = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    let word_len = text.find(|letter| !is_word(letter)).unwrap_or(text.len());
    match text.chars().next() {
        Some('0'..='9') => (Kind::Number, word_len),
        _ if word_len > 0 => (Kind::Name, word_len),
        Some(quote @ ('"' | '\'')) => quoted(text, quote),
        first => {
            let operator = OPERATORS.iter().find(|operator| text.starts_with(**operator));
            (Kind::Symbol, operator.map_or(first.map_or(0, char::len_utf8), |found| found.len()))
        }
    }
}

/// A quote that is not closed makes a symbol of the rest of its line.
fn quoted(text: &str, quote: char) -> (Kind, usize) {
    let mut is_escaped = true;
    for (index, letter) in text.char_indices() {
        match letter {
            '\n' => return (Kind::Symbol, index),
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = true,
            _ if letter == quote => return (Kind::Quoted, index + 1),
            _ => {}
        }
    }
    (Kind::Symbol, text.len())
}
