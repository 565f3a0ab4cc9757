//! Which token each comment is about.

use std::collections::HashMap;

use crate::source::Span;

/// The lines of the comments that belong to something.
pub type Docs = Vec<String>;

#[derive(Default)]
pub struct Comments {
    /// The comments directly above or in front of a token.
    pub leading: HashMap<Span, Docs>,
    /// The comments after a token, on its line.
    pub trailing: HashMap<Span, Docs>,
    /// The comments that open a file and stand apart from its first definition.
    pub notices: Vec<Docs>,
}

/// Hears what the lexer meets in one file.
#[derive(Default)]
pub struct Collector {
    found: Comments,
    /// Comments with no blank line between them, which wait for a token.
    group: Docs,
    line_ends: usize,
    line_start: usize,
    last_on_line: Option<Span>,
    /// The token of a trailing comment and its column, in which the next line may continue it.
    open_trailer: Option<(Span, usize)>,
    has_seen_code: bool,
}

impl Collector {
    pub fn line_end(&mut self, next_line: usize) {
        (self.line_start, self.last_on_line) = (next_line, None);
        self.line_ends += 1;
        if self.line_ends > 1 {
            self.open_trailer = None;
            if !self.has_seen_code {
                self.forget_group();
            }
        }
    }

    pub fn comment(&mut self, start: usize, text: &str) {
        let column = start - self.line_start;
        let continued = self.open_trailer.filter(|trailer| trailer.1 == column);
        let owner = self.last_on_line.or(continued.map(|trailer| trailer.0));
        self.open_trailer = owner.map(|owner| (owner, column));
        if self.line_ends > 1 {
            self.forget_group();
        }
        match owner {
            Some(owner) => self.found.trailing.entry(owner).or_default().extend(lines(text)),
            None => self.group.extend(lines(text)),
        }
        self.line_ends = 0;
    }

    pub fn token(&mut self, span: Span) {
        if !self.group.is_empty() {
            self.found.leading.insert(span, std::mem::take(&mut self.group));
        }
        (self.last_on_line, self.open_trailer) = (Some(span), None);
        (self.line_ends, self.has_seen_code) = (0, true);
    }

    /// Says that the comments so far are about a line that defines nothing in Rust.
    pub fn forget(&mut self) {
        self.forget_group();
        (self.open_trailer, self.has_seen_code) = (None, true);
    }

    fn forget_group(&mut self) {
        let group = std::mem::take(&mut self.group);
        if !self.has_seen_code && !group.is_empty() {
            self.found.notices.push(group);
        }
    }

    pub fn finish(self, all: &mut Comments) {
        all.leading.extend(self.found.leading);
        all.trailing.extend(self.found.trailing);
        all.notices.extend(self.found.notices);
    }
}

/// The text of a comment, without its delimiters and the stars down its side.
fn lines(comment: &str) -> Docs {
    let Some(block) = comment.strip_prefix("/*") else {
        return comment
            .trim_start_matches('/')
            .split('\n')
            .map(|line| line.trim().into())
            .collect();
    };
    let block = block.strip_suffix("*/").unwrap_or(block).trim_matches('*').trim();
    block.lines().map(|line| line.trim().trim_start_matches('*').trim().into()).collect()
}
