//! The steps of a plan.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::number::{Number, extend};
use super::term::Term;
use crate::limits::LenBounds;
use crate::schema::{Int, Order, Protection};
use crate::{Error, ErrorKind, Result};

/// A place in the plan's list of steps.
pub type Id = usize;

/// How one value is read and written. Nothing is left to the format.
pub enum Op {
    Unit,
    Never,
    /// If it `is_framed`, its bytes are all that is left of the enclosing frame. If only an
    /// expression is opaque, the type that it governs is `inner`.
    Opaque {
        what: String,
        is_framed: bool,
        inner: Option<Id>,
    },
    /// If it `is_recursive`, it takes a level of `max_depth`.
    Named {
        of: Id,
        is_recursive: bool,
    },
    Bool(Number),
    Int(Integer),
    Float {
        number: Number,
        allows_nan: bool,
    },
    Char(Letter),
    Run(Run),
    List(List),
    Linked {
        flag: Number,
        node: Id,
        after: Option<Id>,
        is_non_empty: bool,
    },
    Option {
        flag: Number,
        of: Id,
    },
    When {
        condition: Term,
        of: Id,
    },
    Body(Body),
    Enum(Choice),
    Untagged {
        tag: Term,
        of: Id,
    },
    UnknownTag(Id),
    Bits {
        width: u32,
        of: Id,
    },
    /// Exactly the bytes of `extent`, and padding.
    Framed {
        extent: Extent,
        align: usize,
        of: Id,
    },
    MaxBytes {
        max: usize,
        of: Id,
    },
    Pad {
        to: usize,
        of: Id,
    },
    Magic {
        bytes: Vec<u8>,
        align: usize,
        of: Id,
    },
    Protected {
        by: Protection,
        align: usize,
        of: Id,
    },
    Checked {
        by: String,
        of: Id,
    },
}

impl Op {
    #[inline]
    pub fn is_leaf(&self) -> bool {
        use Op::{Bool, Char, Float, Int, Never, Opaque, Run, Unit};

        matches!(
            self,
            Unit | Never | Opaque { .. } | Bool(_) | Int(_) | Float { .. } | Char(_) | Run(_)
        )
    }

    /// The steps directly inside it. It does not follow a name.
    pub fn parts(&self) -> Vec<Id> {
        match self {
            Self::List(list) => [list.of].into_iter().chain(list.value).collect(),
            Self::Linked { node, after, .. } => [*node].into_iter().chain(*after).collect(),
            Self::Body(body) => body.members.iter().map(|member| member.op).collect(),
            Self::Enum(choice) => choice.cases.iter().map(|case| case.body).collect(),
            Self::Option { of, .. }
            | Self::When { of, .. }
            | Self::Untagged { of, .. }
            | Self::UnknownTag(of) => [*of].into(),
            _ => self.layered().into_iter().collect(),
        }
    }

    pub fn extent(&self) -> Option<&Extent> {
        match self {
            Self::Run(Run { extent, .. })
            | Self::List(List { extent, .. })
            | Self::Framed { extent, .. } => Some(extent),
            _ => None,
        }
    }

    /// What it is a layer around, if it has that step's value.
    pub fn layered(&self) -> Option<Id> {
        match self {
            Self::Framed { of, .. }
            | Self::MaxBytes { of, .. }
            | Self::Pad { of, .. }
            | Self::Magic { of, .. }
            | Self::Protected { of, .. }
            | Self::Checked { of, .. }
            | Self::Bits { of, .. } => Some(*of),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Integer {
    pub int: Int,
    pub number: Number,
    pub min: i128,
    pub max: i128,
    pub allows_zero: bool,
}

impl Integer {
    #[inline]
    pub fn check(&self, value: i128) -> Result<()> {
        if (self.min..=self.max).contains(&value) && (self.allows_zero || value != 0) {
            return Ok(());
        }
        Err(self.refuse(value))
    }

    #[cold]
    fn refuse(&self, value: i128) -> Error {
        let Self { min, max, .. } = self;
        let message = match value {
            0 if !self.allows_zero => "a NonZero is 0".into(),
            _ => format!("{value} is not from {min} to {max}"),
        };
        Error::formatted(ErrorKind::InvalidValue, message)
    }

    /// Whether JSON has it as a string, since a double may not hold it.
    pub fn is_quoted(&self) -> bool {
        self.int.bits() >= 64
    }
}

pub enum Letter {
    CodePoint(Number),
    Utf8 { align: usize },
    Text(Run),
}

/// Where text, a list or a frame ends.
pub enum Extent {
    Prefix(Number),
    Fixed(usize),
    Told(Term),
    /// At this byte, which is read too.
    Until(u8),
    /// With the enclosing frame, or else the input.
    Fill,
}

/// Packed bytes, and padding.
pub struct Run {
    pub content: Content,
    pub extent: Extent,
    pub bounds: LenBounds,
    pub align: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Text,
    ByteText,
    Bytes,
    /// The fields of a later version.
    Unknown,
}

pub struct List {
    /// An element, or the key of a map.
    pub of: Id,
    pub value: Option<Id>,
    pub extent: Extent,
    pub bounds: LenBounds,
    pub align: usize,
    /// It is `Kept` in a format that is not canonical.
    pub order: Order,
    pub is_unique: bool,
    /// Whether JSON has the map as an object, and not as a list of pairs.
    pub is_object: bool,
}

/// The fields of a struct, a tuple or a variant.
pub struct Body {
    pub style: Style,
    pub members: Vec<Member>,
    /// The count in front of them, if they are extensible.
    pub frame: Option<Number>,
    pub align: usize,
    pub is_lsb_first: bool,
    /// Whether a field depends on the value of another.
    pub is_tied: bool,
    /// Whether this is a catch-all with no field for its tag.
    pub forgets_tag: bool,
}

impl Body {
    /// Whether its JSON may need room for more than its fields.
    pub fn may_have_extras(&self) -> bool {
        self.frame.is_some() || self.forgets_tag
    }

    /// The one field that stands for all of it, if there is one.
    pub fn only_member(&self) -> Option<&Member> {
        self.members.first().filter(|_| self.members.len() == 1 && self.is_plain())
    }

    /// Whether its bytes are those of its fields in a row, each on its own.
    pub fn is_plain(&self) -> bool {
        !self.is_tied
            && !self.may_have_extras()
            && self.members.iter().all(|member| member.bits.is_none())
    }
}

/// What a [`Body`] is in JSON.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    Null,
    /// The value of its one field.
    Newtype,
    Array,
    Object,
}

pub struct Member {
    pub name: String,
    /// `"name":`
    pub key: String,
    /// Its step in a path: `.name`, or `::Variant.name`.
    pub label: String,
    pub op: Id,
    pub has_default: bool,
    pub bits: Option<BitPlace>,
    /// The earlier fields that hold its length.
    pub len_in: Vec<usize>,
    /// The step in it that has that length.
    pub measured: Option<Id>,
    pub assert: Option<Term>,
}

/// Where a bit field lies in its run.
#[derive(Clone, Copy)]
pub struct BitPlace {
    pub offset: usize,
    pub width: u32,
    pub run_bytes: usize,
}

impl BitPlace {
    pub fn ends_run(self) -> bool {
        self.offset + self.width as usize == 8 * self.run_bytes
    }

    /// For each of its bits from the lowest up, the byte of the run and the bit in that.
    pub fn bits(self, is_lsb_first: bool) -> impl Iterator<Item = (usize, u8)> {
        let width = self.width as usize;
        (0..width).map(move |bit| match is_lsb_first {
            true => ((self.offset + bit) / 8, 1 << ((self.offset + bit) % 8)),
            false => {
                let place = self.offset + width - 1 - bit;
                (place / 8, 0x80 >> (place % 8))
            }
        })
    }
}

pub struct Choice {
    pub tag: Number,
    /// A format's own tag has no sign: it holds a negative number in two's complement.
    pub takes_either_sign: bool,
    /// Whether its tags are best taken as signed numbers.
    pub is_signed: bool,
    pub cases: Vec<Case>,
    /// What stands on the wire for each case that has a tag, and its place, sorted.
    pub by_tag: Vec<(i128, usize)>,
    /// The places of the cases, sorted by name.
    pub by_name: Vec<usize>,
    pub catch_all: Option<usize>,
    /// Whether JSON has each value as a string.
    pub is_bare: bool,
}

pub struct Case {
    pub name: String,
    /// Its step in a path: `::name`.
    pub label: String,
    /// `"name"`
    pub quoted: String,
    /// What stands on the wire.
    pub tag: Option<i128>,
    pub body: Id,
    /// Whether nothing follows the tag.
    pub is_bare: bool,
}

impl Choice {
    /// What stands on the wire for `tag`, if it fits.
    pub fn to_wire(&self, tag: i128) -> Option<i128> {
        let (min, max) = self.tag.range();
        let min = if self.takes_either_sign { -(max / 2) - 1 } else { min };
        let wire = extend(tag.cast_unsigned(), self.tag.bits, self.tag.is_signed);
        (min..=max).contains(&tag).then_some(wire.cast_signed())
    }

    /// The number that `wire` stands for, with a sign if it `is_signed`.
    pub fn to_number(&self, wire: i128, is_signed: bool) -> i128 {
        let is_signed = self.tag.is_signed || (is_signed && self.takes_either_sign);
        extend(wire.cast_unsigned(), self.tag.bits, is_signed).cast_signed()
    }

    /// The case that has the tag `wire`.
    #[inline]
    pub fn listed(&self, wire: i128) -> Option<&Case> {
        let index = self.by_tag.binary_search_by_key(&wire, |entry| entry.0).ok()?;
        Some(&self.cases[self.by_tag[index].1])
    }

    pub fn named(&self, name: &str) -> Option<&Case> {
        let index = self.by_name.binary_search_by_key(&name, |&at| &self.cases[at].name).ok()?;
        Some(&self.cases[self.by_name[index]])
    }

    pub fn catch_all(&self) -> Option<&Case> {
        self.catch_all.map(|place| &self.cases[place])
    }

    pub fn is_catch_all(&self, case: &Case) -> bool {
        self.catch_all().is_some_and(|other| other.body == case.body)
    }

    #[cold]
    pub fn unknown(&self, tag: i128) -> Error {
        Error::formatted(ErrorKind::InvalidTag, format_args!("no variant has the tag {tag}"))
    }
}
