//! Ranges of keys.

mod any_range;
mod fields;
mod typed;

use alloc::vec::Vec;
use core::ops::Bound::{self, Excluded, Included, Unbounded};
use core::ops::RangeBounds;
use core::str::FromStr;

pub use any_range::AnyRange;
pub use fields::{Prefix, PrefixRange, TextPrefix};

use crate::{Error, ErrorKind, Result};

/// A range of bytes that selects exactly the keys that a typed range or prefix selects.
///
/// ```
/// use codec::key::{self, KeyRange};
/// use std::collections::BTreeSet;
///
/// type Name = (u8, String);
///
/// let names = [(1u8, "ann"), (1, "bob"), (2, "amy")];
/// let keys: BTreeSet<Vec<u8>> = names.iter().map(key::encode).collect::<Result<_, _>>()?;
///
/// assert_eq!(keys.range(KeyRange::prefix::<Name>(&(1,))?).count(), 2);
/// assert_eq!(keys.range(KeyRange::starts_with::<Name>(&(1, "a"))?).count(), 1);
/// assert_eq!(keys.range(KeyRange::of::<Name>((1, "b")..)?).count(), 2);
/// # Ok::<(), codec::Error>(())
/// ```
///
/// A typed range goes on selecting the same keys when bytes are added to their ends. So one over the
/// key of an index also serves for entries that are that key followed by a primary key.
///
/// Its start never lies past its end. Every range that holds nothing is the same one, `[0]..[0]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct KeyRange {
    start: Bound<Vec<u8>>,
    end: Bound<Vec<u8>>,
}

impl KeyRange {
    /// Every key.
    pub const fn all() -> Self {
        Self { start: Unbounded, end: Unbounded }
    }

    /// The keys whose bytes lie in `range`.
    pub fn bytes(range: impl AnyRange<Item: AsRef<[u8]>>) -> Self {
        let own = |bound: Bound<&_>| bound.map(|bytes| AsRef::<[u8]>::as_ref(bytes).to_vec());
        Self::new(own(range.start_bound()), own(range.end_bound()))
    }

    /// The keys that start with `prefix`.
    #[cfg_attr(on_demand, inline)]
    pub fn prefix_bytes(prefix: &[u8]) -> Self {
        Self::all().with_prefix(prefix)
    }

    /// The same range among keys that have `namespace` in front. It never reaches outside them.
    #[must_use]
    #[cfg_attr(on_demand, inline)]
    pub fn with_prefix(self, namespace: &[u8]) -> Self {
        let moved = |bound: Bound<Vec<u8>>| bound.map(|bytes| [namespace, &bytes].concat());
        let start = match self.start {
            Unbounded => Included(namespace.to_vec()),
            bound => moved(bound),
        };
        let end = match self.end {
            Unbounded => after_prefix(namespace.to_vec()).map_or(Unbounded, Excluded),
            bound => moved(bound),
        };
        Self::new(start, end)
    }

    /// Whether `key` lies in the range.
    pub fn contains(&self, key: &[u8]) -> bool {
        RangeBounds::contains(self, key)
    }

    /// Whether no bytes at all lie in the range.
    pub fn is_empty(&self) -> bool {
        let start = match &self.start {
            Unbounded => return matches!(&self.end, Excluded(end) if end.is_empty()),
            Included(start) | Excluded(start) => start,
        };
        match (&self.start, &self.end) {
            (_, Unbounded) => false,
            (Included(_), Included(end)) => start > end,
            (Excluded(_), Excluded(end)) => start >= end || end.strip_suffix(&[0]) == Some(start),
            (_, Included(end) | Excluded(end)) => start >= end,
        }
    }

    /// An inclusive start and an exclusive end, as TiKV and etcd want them.
    ///
    /// The end is `None` if there is none, and is never empty. The start is empty if there is none.
    pub fn into_half_open(self) -> (Vec<u8>, Option<Vec<u8>>) {
        let just_after = |mut key: Vec<u8>| {
            key.push(0);
            key
        };
        let start = match self.start {
            Included(start) => start,
            Excluded(start) => just_after(start),
            Unbounded => Vec::new(),
        };
        let end = match self.end {
            Included(end) => Some(just_after(end)),
            Excluded(end) => Some(end),
            Unbounded => None,
        };
        (start, end)
    }

    fn new(start: Bound<Vec<u8>>, end: Bound<Vec<u8>>) -> Self {
        let range = Self { start, end };
        if range.is_empty() { Self::empty() } else { range }
    }

    /// Its bounds are not the empty key, which stores refuse or take for no bound.
    fn empty() -> Self {
        Self { start: Included([0].into()), end: Excluded([0].into()) }
    }
}

/// The least bytes above all that start with `prefix`, unless those reach to the end.
pub(super) fn after_prefix(mut prefix: Vec<u8>) -> Option<Vec<u8>> {
    let last = prefix.iter().rposition(|&byte| byte < 0xff)?;
    prefix.truncate(last + 1);
    prefix[last] += 1;
    Some(prefix)
}

macro_rules! range_bounds {
    ($($range:ty),*) => {$(
        impl RangeBounds<[u8]> for $range {
            fn start_bound(&self) -> Bound<&[u8]> {
                self.start.as_ref().map(Vec::as_slice)
            }

            fn end_bound(&self) -> Bound<&[u8]> {
                self.end.as_ref().map(Vec::as_slice)
            }
        }
    )*};
}

range_bounds!(KeyRange, &KeyRange);

/// Parses `a..z`, `a..=z`, `..z` and `a..`. Each bound is the bytes of its text, as it stands.
impl FromStr for KeyRange {
    type Err = Error;

    #[cfg_attr(on_demand, inline)]
    fn from_str(text: &str) -> Result<Self> {
        let refuse = |message, offset| Err(Error::new(ErrorKind::InvalidValue, message).at(offset));
        let forms = "expected a range: `a..z`, `a..=z`, `..z` or `a..`";
        let Some((start, rest)) = text.split_once("..") else {
            return refuse(forms, text.len());
        };
        if let Some(second) = text[start.len() + 1..].find("..") {
            return refuse("a range has just one `..`", start.len() + 1 + second);
        }
        match (start, rest, rest.strip_prefix('=')) {
            ("", "", _) | ("", _, Some(_)) => refuse(forms, 0),
            (_, _, Some("")) => refuse(forms, text.len()),
            (start, _, Some(end)) => Ok(Self::bytes(start..=end)),
            ("", end, None) => Ok(Self::bytes(..end)),
            (start, "", None) => Ok(Self::bytes(start..)),
            (start, end, None) => Ok(Self::bytes(start..end)),
        }
    }
}
