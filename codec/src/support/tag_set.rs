//! An enum's tags in one format, as data. Finding one takes constant time, in a constant too.

use crate::format::IntLayout;
use crate::{Error, ErrorKind, Result};

/// A variant that has a tag: its name, then its tag in formats that go by position and in those
/// that go by discriminant.
pub struct Variant(pub &'static str, pub i128, pub i128);

/// Which variant a value is. The text names one that cannot be written.
#[derive(Clone, Copy)]
pub enum Choice {
    /// The one at this place in the table.
    Listed(usize),
    /// The catch-all, with the tag that it has kept, if that fits.
    Kept(Option<u64>),
    /// A catch-all that has kept all but its tag, which another field may hold.
    Unknown(&'static str),
    /// A catch-all that has not kept the bytes that it stood for.
    Forgotten(&'static str),
    Skipped(&'static str),
}

#[derive(Clone, Copy)]
pub struct TagSet {
    pub(crate) name: &'static str,
    pub(crate) variants: &'static [Variant],
    pub(super) index: &'static [[u32; 2]],
    pub(super) by_discriminant: bool,
    pub(crate) layout: IntLayout,
    /// A format's own tag has no sign: it holds a negative number in two's complement.
    pub(super) takes_either_sign: bool,
    /// The first tag, if the others count up from it.
    pub(super) first_of_run: Option<u64>,
}

const EMPTY: u32 = u32::MAX;

/// Where the search for `tag` starts in a table of `slots`, which is a power of two.
const fn first_slot(tag: i128, slots: usize) -> usize {
    let mixed = (tag as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (mixed >> (64 - slots.trailing_zeros())) as usize
}

/// Two hash tables of places in `variants`, by position and by discriminant. Among equal tags the
/// earliest is found first. `SLOTS` is a power of two, and at least twice the number of variants.
pub const fn index_tags<const SLOTS: usize>(variants: &[Variant]) -> [[u32; 2]; SLOTS] {
    let (mut table, mut entry) = ([[EMPTY; 2]; SLOTS], 0);
    while entry < 2 * variants.len() {
        let (variant, side) = (&variants[entry / 2], entry % 2);
        let mut slot = first_slot(if side == 0 { variant.1 } else { variant.2 }, SLOTS);
        while table[slot][side] != EMPTY {
            slot = (slot + 1) % SLOTS;
        }
        table[slot][side] = (entry / 2) as u32;
        entry += 1;
    }
    table
}

impl TagSet {
    #[inline(always)]
    pub(crate) const fn declared(&self, index: usize) -> i128 {
        if self.by_discriminant { self.variants[index].2 } else { self.variants[index].1 }
    }

    /// The value that stands for `tag` on the wire, if there is one.
    #[inline]
    pub(crate) const fn to_wire(self, tag: i128) -> Option<u64> {
        let half = 1 << (self.layout.bits - 1);
        let least = if self.layout.is_signed || self.takes_either_sign { -half } else { 0 };
        let end = if self.layout.is_signed { half } else { 2 * half };
        if least <= tag && tag < end { Some(self.truncate(tag)) } else { None }
    }

    #[inline(always)]
    const fn truncate(&self, tag: i128) -> u64 {
        if self.layout.is_signed { tag as u64 } else { tag as u64 & self.layout.mask() }
    }

    /// What stands on the wire for variant `index`.
    #[inline(always)]
    pub(super) const fn value(&self, index: usize) -> u64 {
        self.truncate(self.declared(index))
    }

    /// The place of the first variant that has `tag`, or a number past the end.
    pub(crate) const fn find(&self, tag: i128) -> usize {
        if self.index.is_empty() {
            let mut index = 0;
            while index < self.variants.len() && self.declared(index) != tag {
                index += 1;
            }
            return index;
        }
        let mut slot = first_slot(tag, self.index.len());
        loop {
            match self.index[slot][self.by_discriminant as usize] {
                EMPTY => return self.variants.len(),
                index if self.declared(index as usize) == tag => return index as usize,
                _ => slot = (slot + 1) % self.index.len(),
            }
        }
    }

    /// The place of the variant that `value` stands for, or a number past the end.
    #[inline(always)]
    pub(crate) fn index_of(&self, value: u64) -> usize {
        if let Some(first) = self.first_of_run {
            return crate::limits::saturate(value.wrapping_sub(first));
        }
        if !self.index.is_empty() {
            return self.look_up(value);
        }
        let mut index = 0;
        while index < self.variants.len() && self.value(index) != value {
            index += 1;
        }
        index
    }

    fn look_up(&self, value: u64) -> usize {
        match self.find(value.into()) {
            index if index < self.variants.len() => index,
            _ => self.find(self.layout.sign_extend(value).cast_signed().into()),
        }
    }

    /// What stands on the wire for `choice`.
    #[inline(always)]
    pub(crate) fn value_of(&self, choice: Choice) -> Result<u64> {
        match choice {
            Choice::Listed(index) => Ok(self.value(index)),
            Choice::Kept(Some(value)) if self.index_of(value) >= self.variants.len() => Ok(value),
            _ => Err(self.refuse(choice)),
        }
    }

    #[cold]
    #[inline(never)]
    fn refuse(&self, choice: Choice) -> Error {
        use ErrorKind::{InvalidTag, InvalidValue};

        let (kind, name, message) = match choice {
            Choice::Skipped(name) => {
                (InvalidValue, name, "a variant with `skip` cannot be encoded")
            }
            Choice::Unknown(name) | Choice::Forgotten(name) => (
                InvalidValue,
                name,
                "this catch-all did not keep the unknown tag and bytes, so it cannot be encoded",
            ),
            Choice::Kept(None) => {
                (InvalidTag, self.name, "the catch-all holds a tag that does not fit")
            }
            _ => (InvalidTag, self.name, "the catch-all holds the tag of another variant"),
        };
        Error::new(kind, message).in_field(name)
    }

    /// Whether its tags are best taken as signed numbers.
    pub(crate) const fn is_signed(&self) -> bool {
        let mut index = 0;
        while index < self.variants.len() && self.variants[index].2 >= 0 {
            index += 1;
        }
        self.layout.is_signed || index < self.variants.len()
    }
}
