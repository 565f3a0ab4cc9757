//! How a format writes each kind of number, in a form that can be compared with another's.

use std::fmt;

use codec::schema::{Int, Rules, VarintKind, Width};

#[derive(Clone, PartialEq, Eq)]
pub enum Wire {
    Fixed { bytes: u32, is_big_endian: bool },
    Varint { kind: VarintKind, is_big_endian: bool, align: u8 },
}

impl Wire {
    pub fn of(width: Width, rules: &Rules) -> Self {
        match width {
            Width::Fixed(bits) => {
                let bytes = u32::from(bits / 8).max(rules.align.into());
                Self::Fixed { bytes, is_big_endian: rules.is_big_endian && bytes > 1 }
            }
            Width::Varint(_) => Self::Varint {
                kind: rules.varint.clone(),
                is_big_endian: rules.is_big_endian && rules.varint != VarintKind::Leb128,
                align: rules.align,
            },
        }
    }

    pub fn of_int(int: Int, rules: &Rules) -> Self {
        let bits = int.bits() as u8;
        let width = match int {
            Int::Usize => rules.usize,
            _ if rules.has_varint_integers && bits > 8 => Width::Varint(bits),
            _ => Width::Fixed(bits),
        };
        Self::of(width, rules)
    }
}

impl fmt::Display for Wire {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let order = |is_big| if is_big { "big-endian" } else { "little-endian" };
        match self {
            Self::Fixed { bytes: 1, .. } => f.write_str("1 byte"),
            Self::Fixed { bytes, is_big_endian } => {
                write!(f, "{bytes} {} bytes", order(*is_big_endian))
            }
            Self::Varint { kind: VarintKind::Leb128, .. } => f.write_str("LEB128"),
            Self::Varint { kind: VarintKind::Bincode, is_big_endian, .. } => {
                write!(f, "bincode's {} varint", order(*is_big_endian))
            }
            Self::Varint { .. } => f.write_str("a hand-written varint"),
        }
    }
}
