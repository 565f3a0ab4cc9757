use core::fmt;

/// One step from a value to a part of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Segment {
    /// `Type`, `Type.field` or `Type::Variant.field`. The type shows only at the start of a path.
    Field(&'static str),
    /// A field's bare name, which is all that serde gives.
    #[cfg(feature = "serde")]
    Member(&'static str),
    Index(usize),
}

impl Segment {
    pub(crate) fn write(self, f: &mut impl fmt::Write, is_first: bool) -> fmt::Result {
        match self {
            Self::Index(index) => write!(f, "[{index}]"),
            #[cfg(feature = "serde")]
            Self::Member(name) => write!(f, "{}{name}", if is_first { "" } else { "." }),
            Self::Field(name) if is_first => f.write_str(name.trim_start_matches('.')),
            Self::Field(name) => f.write_str(name.find(['.', ':']).map_or("", |at| &name[at..])),
        }
    }
}

/// Where in a value an error lies. It prints like `Order.items[3].name`.
///
/// Without the `alloc` feature only the outermost and innermost steps are kept:
/// `Order.items[..].name`.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Path {
    /// Innermost first, the order in which an error passes them.
    #[cfg(feature = "alloc")]
    segments: alloc::vec::Vec<Segment>,
    /// The steps inside those, if a schema has given their names.
    #[cfg(feature = "schema")]
    pub(super) described: alloc::string::String,
    #[cfg(not(feature = "alloc"))]
    ends: Option<[Segment; 2]>,
    #[cfg(not(feature = "alloc"))]
    len: u8,
}

#[cfg(feature = "alloc")]
impl Path {
    pub(super) fn push_outer(&mut self, segment: Segment) {
        self.segments.push(segment);
    }

    /// Whether the error lies in the outermost value itself.
    pub fn is_empty(&self) -> bool {
        #[cfg(feature = "schema")]
        if !self.described.is_empty() {
            return false;
        }
        self.segments.is_empty()
    }
}

#[cfg(feature = "alloc")]
impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut segments = self.segments.iter().rev().enumerate();
        segments.try_for_each(|(index, segment)| segment.write(f, index == 0))?;
        #[cfg(feature = "schema")]
        {
            let inner = self.described.find(['.', ':', '[']).unwrap_or(self.described.len());
            f.write_str(&self.described[if self.segments.is_empty() { 0 } else { inner }..])?;
        }
        Ok(())
    }
}

#[cfg(not(feature = "alloc"))]
impl Path {
    pub(super) fn push_outer(&mut self, segment: Segment) {
        self.ends.get_or_insert([segment; 2])[0] = segment;
        self.len = self.len.saturating_add(1);
    }

    /// Whether the error lies in the outermost value itself.
    pub fn is_empty(&self) -> bool {
        self.ends.is_none()
    }
}

#[cfg(not(feature = "alloc"))]
impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some([outer, inner]) = self.ends else {
            return Ok(());
        };
        outer.write(f, true)?;
        if self.len > 2 {
            f.write_str("[..]")?;
        }
        if self.len > 1 {
            inner.write(f, false)?;
        }
        Ok(())
    }
}

impl fmt::Debug for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{self}\"")
    }
}

/// Compares the printed form.
impl PartialEq<str> for Path {
    fn eq(&self, text: &str) -> bool {
        struct Unmatched<'a>(&'a str);

        impl fmt::Write for Unmatched<'_> {
            fn write_str(&mut self, piece: &str) -> fmt::Result {
                self.0 = self.0.strip_prefix(piece).ok_or(fmt::Error)?;
                Ok(())
            }
        }

        let mut rest = Unmatched(text);
        fmt::write(&mut rest, format_args!("{self}")).is_ok() && rest.0.is_empty()
    }
}
