//! The one error type.

#[cfg(not(feature = "alloc"))]
#[allow(unsafe_code)]
mod inline;
mod kind;
mod message;
mod part;
mod path;

use core::fmt;

pub use kind::ErrorKind;
use message::{Message, Text};
pub use path::{Path, Segment};

/// A result whose error is [`Error`] unless another is named.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// `?` for the hottest code. It makes no calls in an unoptimised build.
macro_rules! attempt {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}
pub(crate) use attempt;

/// What went wrong, and where.
///
/// It prints like `Order.items[3].name at byte 41: 70 bytes is over max_len = 64`. With `alloc`
/// it is one pointer wide; without, it holds its details inline.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Storage);

#[cfg(feature = "alloc")]
type Storage = alloc::boxed::Box<Details>;
#[cfg(not(feature = "alloc"))]
type Storage = inline::Inline;

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    has_offset: bool,
    offset: usize,
    message: Message,
    path: Path,
    #[cfg(feature = "std")]
    io: Option<IoError>,
}

impl Error {
    /// An error with a fixed message.
    ///
    /// Unless [`at`](Self::at) says otherwise, its offset is the place where work stopped.
    #[cold]
    pub fn new(kind: ErrorKind, message: &'static str) -> Self {
        Self::from_message(kind, Message::Static(message))
    }

    /// An error with a formatted message. Without `alloc` its first 38 bytes are kept.
    #[cold]
    pub fn formatted(kind: ErrorKind, message: impl fmt::Display) -> Self {
        let mut text = Text::new();
        // A message that is cut short is still the best there is.
        let _ = fmt::write(&mut text, format_args!("{message}"));
        Self::from_message(kind, Message::Text(text))
    }

    /// Shorthand for [`formatted`](Self::formatted) with [`ErrorKind::Custom`].
    #[cold]
    pub fn custom(message: impl fmt::Display) -> Self {
        Self::formatted(ErrorKind::Custom, message)
    }

    /// An error whose message has up to two `{}` holes. It is complete without an allocator.
    #[cold]
    #[inline(never)]
    pub(crate) fn figures(
        kind: ErrorKind,
        template: &'static str,
        first: u64,
        second: u64,
    ) -> Self {
        Self::from_message(kind, Message::Template(template, [first, second]))
    }

    /// The input has `available` bytes in all, and the value needs at least `needed`.
    #[cold]
    pub(crate) fn unexpected_end(needed: usize, available: usize) -> Self {
        let template = "the value needs at least {} bytes, but the input ends after {}";
        Self::figures(ErrorKind::UnexpectedEnd, template, needed as u64, available as u64)
    }

    #[cold]
    pub(crate) fn buffer_too_small(needed: usize, available: usize) -> Self {
        let template = "the value needs {} bytes, but the buffer holds {}";
        Self::figures(ErrorKind::BufferTooSmall, template, needed as u64, available as u64)
    }

    #[cold]
    pub(crate) fn trailing_bytes(count: usize) -> Self {
        let template = "input is left over after the value: {} bytes";
        Self::figures(ErrorKind::TrailingBytes, template, count as u64, 0)
    }

    #[cold]
    pub(crate) fn unknown_tag(tag: u64, is_signed: bool) -> Self {
        let template =
            if is_signed { "no variant has the tag {-}" } else { "no variant has the tag {}" };
        Self::figures(ErrorKind::InvalidTag, template, tag, 0)
    }

    fn from_message(kind: ErrorKind, message: Message) -> Self {
        let details = Details {
            kind,
            has_offset: false,
            offset: 0,
            message,
            path: Path::default(),
            #[cfg(feature = "std")]
            io: None,
        };
        Self(details.into())
    }

    /// Sets the offset, unless the error has one already.
    #[cold]
    #[cfg_attr(for_size, inline(never))]
    #[must_use]
    pub fn at(mut self, offset: usize) -> Self {
        if !self.0.has_offset {
            self.0.offset = offset;
            self.0.has_offset = true;
        }
        self
    }

    /// Puts a field, written as `"Type.field"`, in front of the path.
    #[cold]
    #[inline(never)]
    #[must_use]
    pub fn in_field(mut self, name: &'static str) -> Self {
        self.push_field(name);
        self
    }

    #[inline]
    pub(crate) fn push_field(&mut self, name: &'static str) {
        self.0.path.push_outer(Segment::Field(name));
    }

    /// [`in_field`](Self::in_field) for a type's name and a field's that come apart.
    #[cfg(feature = "serde")]
    #[cold]
    #[inline(never)]
    pub(crate) fn in_member(self, of: &'static str, name: &'static str) -> Self {
        let error = self.in_segment(Segment::Member(name));
        if of.is_empty() { error } else { error.in_field(of) }
    }

    #[cfg(feature = "serde")]
    #[cold]
    #[inline(never)]
    pub(crate) fn in_segment(mut self, segment: Segment) -> Self {
        self.0.path.push_outer(segment);
        self
    }

    /// Puts the index of an element in front of the path.
    #[cold]
    #[inline(never)]
    #[must_use]
    pub fn in_element(mut self, index: usize) -> Self {
        self.0.path.push_outer(Segment::Index(index));
        self
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Where the faulty item starts, in bytes from the start of the outermost value.
    pub fn offset(&self) -> usize {
        self.0.offset
    }

    /// The fields and elements that lead to the faulty item.
    pub fn path(&self) -> &Path {
        &self.0.path
    }

    /// The cause in words, without the path and the offset.
    pub fn message(&self) -> impl fmt::Display + '_ {
        &self.0.message
    }

    /// How many bytes the input or the buffer must have in all.
    ///
    /// This is a lower bound for [`ErrorKind::UnexpectedEnd`], exact for
    /// [`ErrorKind::BufferTooSmall`], and `None` for other kinds.
    pub fn needed(&self) -> Option<usize> {
        use ErrorKind::{BufferTooSmall, UnexpectedEnd};
        match (self.0.kind, &self.0.message) {
            (UnexpectedEnd | BufferTooSmall, &Message::Template(_, [needed, _])) => {
                Some(needed as usize)
            }
            _ => None,
        }
    }

    /// The failure behind an [`ErrorKind::Io`].
    #[cfg(feature = "std")]
    pub fn io_error(&self) -> Option<&std::io::Error> {
        self.0.io.as_ref().map(|error| &*error.0)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { path, offset, message, .. } = &self.0 as &Details;
        match (path.is_empty(), self.0.has_offset) {
            (true, false) => write!(f, "{message}"),
            (true, true) => write!(f, "at byte {offset}: {message}"),
            (false, false) => write!(f, "{path}: {message}"),
            (false, true) => write!(f, "{path} at byte {offset}: {message}"),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.0.kind)
    }
}

impl core::error::Error for Error {}

impl From<core::convert::Infallible> for Error {
    fn from(never: core::convert::Infallible) -> Self {
        match never {}
    }
}

/// Shared, so that [`Error`] can be cloned.
#[cfg(feature = "std")]
#[derive(Clone)]
struct IoError(alloc::sync::Arc<std::io::Error>);

#[cfg(feature = "std")]
impl PartialEq for IoError {
    fn eq(&self, other: &Self) -> bool {
        self.0.kind() == other.0.kind()
    }
}

#[cfg(feature = "std")]
impl Eq for IoError {}

#[cfg(feature = "std")]
impl From<std::io::Error> for Error {
    #[cold]
    fn from(source: std::io::Error) -> Self {
        let mut error = Self::formatted(ErrorKind::Io, &source);
        error.0.io = Some(IoError(source.into()));
        error
    }
}

#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        let kind = match (error.io_error(), error.kind()) {
            (Some(source), _) => source.kind(),
            (None, ErrorKind::UnexpectedEnd) => std::io::ErrorKind::UnexpectedEof,
            (None, _) => std::io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}
