//! Why one schema cannot read the data of another.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Deref;

/// One change that keeps old data from being read with its meaning.
///
/// It prints like `Order.id: it was u32, and is u64, so it would ...`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Break {
    pub(super) path: String,
    pub(super) change: String,
    pub(super) effect: String,
    pub(super) is_certain: bool,
}

impl Break {
    /// Where it lies, such as `Order.items[].price`. A type that is used twice has its first path.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// What has changed.
    pub fn change(&self) -> &str {
        &self.change
    }

    /// What would become of old data.
    pub fn effect(&self) -> &str {
        &self.effect
    }

    /// False for a part that is opaque under the same name in both schemas. Nothing shows that it
    /// has changed, and nothing shows that it has not.
    pub fn is_certain(&self) -> bool {
        self.is_certain
    }
}

impl fmt::Display for Break {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}, so {}", self.path, self.change, self.effect)
    }
}

/// The error of [`Document::can_read`](super::Document::can_read): one [`Break`] or more, which it
/// prints one to a line.
#[derive(Clone, PartialEq, Eq)]
pub struct Breaks(pub(super) Vec<Break>);

impl Breaks {
    pub(super) fn unsound(error: &crate::Error) -> Self {
        let (path, effect) = ("the schema".into(), "nothing can be compared".into());
        Self([Break { path, change: error.to_string(), effect, is_certain: true }].into())
    }

    /// Whether any is [certain](Break::is_certain).
    pub fn is_certain(&self) -> bool {
        self.iter().any(Break::is_certain)
    }
}

impl Deref for Breaks {
    type Target = [Break];

    fn deref(&self) -> &[Break] {
        &self.0
    }
}

impl IntoIterator for Breaks {
    type Item = Break;
    type IntoIter = alloc::vec::IntoIter<Break>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a Breaks {
    type Item = &'a Break;
    type IntoIter = core::slice::Iter<'a, Break>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl fmt::Display for Breaks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = self.iter().enumerate();
        lines.try_for_each(|(index, each)| write!(f, "{}{each}", if index > 0 { "\n" } else { "" }))
    }
}

impl fmt::Debug for Breaks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(Break::to_string)).finish()
    }
}

impl core::error::Error for Breaks {}
