//! The directives of the C preprocessor.

use std::collections::HashSet;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::comments::{Collector, Comments};
use super::depth::deeper;
use super::expression::Expression;
use super::lexer::{Kind, Lexer, Line, Token};
use super::macros::{Macro, Macros, spell};
use crate::error::{Fault, Result};
use crate::source::{FileId, Sources, Span};

/// One file and its includes, preprocessed.
#[derive(Default)]
pub struct Unit {
    pub(super) tokens: Vec<Token>,
    pub(super) comments: Comments,
    /// Those of `%#define` lines, and those that are still defined at the end.
    pub(super) macros: Vec<Rc<Macro>>,
}

pub struct Preprocessor<'a> {
    sources: &'a mut Sources,
    include_dirs: &'a [PathBuf],
    macros: Macros,
    unit: Unit,
    /// The files that are being read, the outermost first.
    open: Vec<FileId>,
    included: HashSet<FileId>,
    once_only: HashSet<FileId>,
}

/// An `#if` that waits for its `#endif`.
struct Conditional {
    span: Span,
    is_active: bool,
    /// Whether a later branch may still be taken.
    is_undecided: bool,
    has_else: bool,
}

fn is_active(conditionals: &[Conditional]) -> bool {
    conditionals.last().is_none_or(|innermost| innermost.is_active)
}

impl<'a> Preprocessor<'a> {
    pub fn new(sources: &'a mut Sources, include_dirs: &'a [PathBuf]) -> Self {
        Self {
            sources,
            include_dirs,
            macros: Macros::default(),
            unit: Unit::default(),
            open: Vec::new(),
            included: HashSet::new(),
            once_only: HashSet::new(),
        }
    }

    pub fn run(mut self, files: impl IntoIterator<Item = FileId>) -> Result<Unit> {
        files.into_iter().try_for_each(|file| self.file(file))?;
        self.unit.macros.extend(self.macros.defined.into_values());
        Ok(self.unit)
    }

    fn file(&mut self, file: FileId) -> Result<()> {
        let text = self.sources.text(file).clone();
        let mut lexer = Lexer::new(file, &text, 0..text.len());
        let (mut comments, mut conditionals) = (Collector::default(), Vec::new());
        // A macro's arguments may span lines, so code is expanded only when a directive follows.
        let mut code = Vec::new();
        self.open.push(file);
        while let Some(line) = lexer.next_line(&mut comments)? {
            match line {
                Line::Directive(tokens) => {
                    self.expand(std::mem::take(&mut code))?;
                    self.directive(&tokens[1..], &mut conditionals)?;
                }
                _ if !is_active(&conditionals) => {}
                Line::Code(tokens) => code.extend(tokens),
                Line::Verbatim(range) => {
                    self.unit.macros.extend(verbatim_macro(file, &text, range).map(Rc::new));
                }
            }
        }
        if let Some(conditional) = conditionals.last() {
            return Err(Fault::new(conditional.span, "this conditional has no `#endif`"));
        }
        self.expand(code)?;
        comments.finish(&mut self.unit.comments);
        self.open.pop();
        Ok(())
    }

    fn expand(&mut self, code: Vec<Token>) -> Result<()> {
        let tokens = self.macros.expand(code)?;
        match self.unit.tokens.is_empty() {
            true => self.unit.tokens = tokens,
            false => self.unit.tokens.extend(tokens),
        }
        Ok(())
    }

    fn directive(&mut self, tokens: &[Token], conditionals: &mut Vec<Conditional>) -> Result<()> {
        let Some((name @ &Token { span, .. }, rest)) = tokens.split_first() else {
            return Ok(());
        };
        let stray = || Fault::new(span, format!("this `#{}` has no `#if` to belong to", name.text));
        match &*name.text {
            "if" | "ifdef" | "ifndef" => {
                let is_reached = is_active(conditionals);
                let is_active = is_reached && self.holds(name, rest)?;
                let is_undecided = is_reached && !is_active;
                conditionals.push(Conditional { span, is_active, is_undecided, has_else: false });
            }
            "elif" | "elifdef" | "elifndef" | "else" => {
                let open =
                    conditionals.last_mut().filter(|open| !open.has_else).ok_or_else(stray)?;
                open.has_else = name.is("else");
                open.is_active = open.is_undecided && (open.has_else || self.holds(name, rest)?);
                open.is_undecided &= !open.is_active;
            }
            "endif" => _ = conditionals.pop().ok_or_else(stray)?,
            _ if !is_active(conditionals) => {}
            "define" => {
                let definition = Macro::parse(rest, span)?;
                self.macros.defined.insert(definition.name.text.clone(), definition.into());
            }
            "undef" => _ = self.macros.defined.remove(macro_name(rest, span)?),
            "include" => self.include(rest, span)?,
            "error" => return Err(Fault::new(span, format!("#error {}", spell(rest)))),
            "pragma" if spell(rest) == "once" => _ = self.once_only.insert(span.file),
            "pragma" | "ident" | "line" | "warning" => {}
            _ if name.kind == Kind::Number => {}
            other => return Err(Fault::new(span, format!("unknown directive `#{other}`"))),
        }
        Ok(())
    }

    fn holds(&mut self, directive: &Token, condition: &[Token]) -> Result<bool> {
        if directive.text.ends_with("def") {
            let name = macro_name(condition, directive.span)?;
            return Ok(self.macros.defined.contains_key(name) != directive.text.ends_with("ndef"));
        }
        let (mut rest, mut tokens) = (condition, Vec::new());
        while let Some((first, after)) = rest.split_first() {
            rest = after;
            if !first.is("defined") {
                tokens.push(first.clone());
                continue;
            }
            let operand;
            (operand, rest) = match rest {
                [open, _, close, after @ ..] if open.is("(") && close.is(")") => {
                    (&rest[1..], after)
                }
                _ => (rest, rest.get(1..).unwrap_or_default()),
            };
            let is_defined = self.macros.defined.contains_key(macro_name(operand, first.span)?);
            let text = if is_defined { "1" } else { "0" }.into();
            tokens.push(Token { kind: Kind::Number, text, ..first.clone() });
        }
        let condition = Expression::parse_all(&self.macros.expand(tokens)?, directive.span)?;
        Ok(condition.evaluate(|_| Ok(0))? != 0)
    }

    fn include(&mut self, tokens: &[Token], directive: Span) -> Result<()> {
        let span = tokens.first().map_or(directive, |first| first.span);
        let spelling = match tokens {
            [Token { kind: Kind::Name, .. }, ..] => spell(&self.macros.expand(tokens.to_vec())?),
            _ => spell(tokens),
        };
        let between = |open, close| spelling.strip_prefix(open)?.strip_suffix(close);
        let (name, beside) = match (between('"', '"'), between('<', '>')) {
            (Some(name), _) => (name, self.sources.path(span.file).parent()),
            (_, Some(name)) => (name, Path::new(name).is_absolute().then_some(Path::new(""))),
            _ => return Err(Fault::new(span, "expected \"FILE\" or <FILE>")),
        };
        let folders = beside.into_iter().chain(self.include_dirs.iter().map(PathBuf::as_path));
        let paths: Vec<_> = folders.map(|folder| folder.join(name)).collect();
        let found = paths.iter().find_map(|path| Some((path, self.sources.include(path)?)));
        let (path, file) = found.ok_or_else(|| {
            Fault::new(span, format!("cannot find `{name}`"))
                .help("name its folder with `-I DIR` or `Builder::include_dir`")
        })?;
        let unreadable =
            |error| Fault::new(span, format!("cannot read {}: {error}", path.display()));
        let file = file.map_err(unreadable)?;
        if self.once_only.contains(&file) {
            return Ok(());
        }
        self.refuse_cycle(file, span)?;
        deeper(self.open.len() - 1, "includes", span)?;
        if !self.included.insert(file) {
            self.macros.grow(self.sources.text(file).len(), span)?;
        }
        self.file(file)
    }

    /// A file may be entered a second time, since an include guard can end the cycle there.
    fn refuse_cycle(&self, file: FileId, span: Span) -> Result<()> {
        let mut visits = (0..self.open.len()).filter(|&index| self.open[index] == file);
        let Some(second) = visits.nth(1) else {
            return Ok(());
        };
        let cycle = self.open[second..].iter().chain([&file]);
        let paths: Vec<_> = cycle.map(|&file| self.sources.path(file).to_string_lossy()).collect();
        Err(Fault::new(span, format!("includes form a cycle: {}", paths.join(" -> "))))
    }
}

fn macro_name(tokens: &[Token], directive: Span) -> Result<&str> {
    match tokens.first() {
        Some(name) if name.kind == Kind::Name => Ok(&name.text),
        other => Err(Fault::new(other.map_or(directive, |at| at.span), "expected a macro's name")),
    }
}

/// The macro that a `%` line defines for the C compiler, if it does.
fn verbatim_macro(file: FileId, text: &str, range: Range<usize>) -> Option<Macro> {
    match Lexer::new(file, text, range).next_line(&mut Collector::default()) {
        Ok(Some(Line::Directive(tokens))) if tokens.get(1)?.is("define") => {
            Macro::parse(&tokens[2..], tokens[1].span).ok()
        }
        _ => None,
    }
}
