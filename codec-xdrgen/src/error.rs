//! Faults, and how they are shown.

use std::fmt;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::source::{Sources, Span};

const MAX_SHOWN: usize = 20;

/// One mistake.
#[derive(Clone, Debug)]
pub(crate) struct Fault(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    span: Option<Span>,
    message: String,
    help: Option<String>,
    earlier: Option<Span>,
}

pub(crate) type Result<T, E = Fault> = std::result::Result<T, E>;

impl Fault {
    pub fn new(span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        let (span, message) = (span.into(), message.into());
        Self(Box::new(Details { span, message, help: None, earlier: None }))
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Shows the place that this one clashes with.
    pub fn earlier(mut self, span: Span) -> Self {
        self.0.earlier = Some(span);
        self
    }

    /// Says what comes of it.
    pub fn so(mut self, consequence: &str) -> Self {
        self.0.message += &format!(", so {consequence}");
        self
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    fn render(&self, level: Level, sources: &Sources) -> String {
        let snippet = |span: Span, kind: AnnotationKind, label: Option<&'static str>| {
            let place = sources.locate(span);
            Snippet::source(place.text)
                .line_start(place.line)
                .path(place.path.to_string_lossy())
                .annotation(kind.span(place.range).label(label))
        };
        let Details { span, message, help, earlier } = &*self.0;
        let group = Group::with_title(level.primary_title(message))
            .elements(span.map(|span| snippet(span, AnnotationKind::Primary, None)))
            .elements(
                earlier.map(|span| snippet(span, AnnotationKind::Context, Some("first here"))),
            )
            .elements(help.as_ref().map(|help| Level::HELP.message(help)));
        Renderer::plain().render(&[group])
    }
}

/// The first few of `faults`, as they are printed.
pub(crate) fn render(faults: &[Fault], level: Level, sources: &Sources) -> Vec<String> {
    let shown = faults.iter().take(MAX_SHOWN).map(|fault| fault.render(level.clone(), sources));
    let more = faults.len().saturating_sub(MAX_SHOWN);
    shown.chain((more > 0).then(|| format!("and {more} more"))).collect()
}

/// Why no Rust or schema was generated.
///
/// It prints each fault with its file, line, column and source line. `Debug` prints the same, so
/// a build script can return it from `main`.
#[derive(Clone)]
pub struct Error {
    report: String,
    location: Option<(PathBuf, usize, usize)>,
}

impl Error {
    pub(crate) fn plain(message: impl fmt::Display) -> Self {
        Self { report: format!("error: {message}"), location: None }
    }

    pub(crate) fn report(faults: &[Fault], sources: &Sources) -> Self {
        let place = faults.first().and_then(|fault| fault.0.span).map(|span| sources.locate(span));
        let location = place.map(|place| (place.path.to_owned(), place.line, place.column()));
        Self { report: render(faults, Level::ERROR, sources).join("\n\n"), location }
    }

    /// The file, line and column of the first fault, if it lies in a file. Both count from 1.
    pub fn location(&self) -> Option<(&Path, usize, usize)> {
        self.location.as_ref().map(|(path, line, column)| (&**path, *line, *column))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
