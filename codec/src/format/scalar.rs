//! Integers of up to 64 bits, in every role that a format has for them.
//!
//! Values travel as `u64`, sign-extended if they are signed. Each layout is a constant, so only
//! the branch that applies is compiled.

use core::marker::PhantomData;

use super::padding::{read_padding, write_padding};
use super::varint::{size_of_varint, too_wide};
use super::{Format, IntLayout, VarintScheme};
use crate::error::attempt;
use crate::io::{Failure, park};
use crate::raw::SHORT;
use crate::{Reader, Result, Size, Writer};

/// What an integer is for. With the format, that decides its layout.
#[derive(Clone, Copy)]
pub enum Role {
    Integer {
        bits: u32,
        is_signed: bool,
    },
    /// This layout in every format.
    Exactly(IntLayout),
    Usize,
    Length,
    Tag,
}

/// A type that stands for a [`Role`].
pub trait Scalar {
    const ROLE: Role;
}

macro_rules! integer_roles {
    ($($int:ident)*) => {$(
        impl Scalar for $int {
            const ROLE: Role = Role::Integer { bits: $int::BITS, is_signed: $int::MIN != 0 };
        }
    )*};
}
integer_roles!(u8 u16 u32 u64 i8 i16 i32 i64);

impl Scalar for usize {
    const ROLE: Role = Role::Usize;
}

impl Scalar for isize {
    const ROLE: Role = i64::ROLE;
}

/// The count in front of text or a collection.
pub(crate) enum LengthPrefix {}

impl Scalar for LengthPrefix {
    const ROLE: Role = Role::Length;
}

/// The tag of an enum without a `tag_type`.
pub enum FormatTag {}

impl Scalar for FormatTag {
    const ROLE: Role = Role::Tag;
}

/// Unsigned and of fixed width in every format, as the bits of a float are.
pub(crate) enum Fixed<const BITS: u32> {}

impl<const BITS: u32> Scalar for Fixed<BITS> {
    const ROLE: Role = Role::Exactly(IntLayout::fixed(BITS));
}

/// The integer `S` as a varint in every format.
pub(crate) struct Variable<S>(PhantomData<S>);

impl<S: Scalar> Scalar for Variable<S> {
    const ROLE: Role = match S::ROLE {
        Role::Integer { bits, is_signed } => {
            Role::Exactly(IntLayout { bits, is_signed, is_varint: true })
        }
        _ => Role::Exactly(IntLayout::varint(64)),
    };
}

/// The facts about `S` in format `F`.
pub(crate) struct Wire<S, F>(PhantomData<(S, F)>);

impl<S: Scalar, F: Format> Wire<S, F> {
    pub const LAYOUT: IntLayout = {
        assert!(matches!(F::ALIGN, 1 | 2 | 4 | 8), "`Format::ALIGN` must be 1, 2, 4 or 8");
        match S::ROLE {
            Role::Integer { bits, is_signed } => {
                IntLayout { bits, is_signed, is_varint: F::VARINT_INTEGERS && bits > 8 }
            }
            Role::Exactly(layout) => layout,
            Role::Usize => F::USIZE,
            Role::Length => F::LENGTH,
            Role::Tag => F::TAG,
        }
    };

    const IS_VARINT: bool = Self::LAYOUT.is_varint;

    /// Whether the longer forms stay out of line. Lengths and tags are nearly always small.
    const IS_OUTLINED: bool = cfg!(for_size) || matches!(S::ROLE, Role::Length | Role::Tag);

    /// Whether a varint of one byte goes without a call to the scheme.
    const HAS_LITERALS: bool = F::ALIGN == 1 && cfg!(not(for_size));

    /// The bytes of the fixed-width form.
    const WIDTH: usize = (Self::LAYOUT.bits as usize / 8).next_multiple_of(F::ALIGN);

    /// The bytes of every value up to [`SHORT`], if they are those of a fixed-width integer.
    pub const SMALL_WIDTH: Option<usize> = match Self::IS_VARINT {
        false => Some(Self::WIDTH),
        true if F::ALIGN == 1 && F::Varint::LITERAL_BELOW as usize > SHORT => Some(1),
        true => None,
    };

    pub const SIZE: Size =
        if Self::IS_VARINT { Size::at_least(Self::size_of(0)) } else { Size::exactly(Self::WIDTH) };

    pub const MAX_SIZE: usize =
        if Self::IS_VARINT { varint_size::<F>(Self::LAYOUT.mask() as u128) } else { Self::WIDTH };

    pub const fn size_of(value: u64) -> usize {
        if Self::IS_VARINT { varint_size::<F>(Self::zigzag(value) as u128) } else { Self::WIDTH }
    }

    #[inline(always)]
    const fn zigzag(value: u64) -> u64 {
        if Self::LAYOUT.is_signed {
            value << 1 ^ (value.cast_signed() >> 63).cast_unsigned()
        } else {
            value
        }
    }

    #[inline(always)]
    const fn unzigzag(value: u64) -> u64 {
        if Self::LAYOUT.is_signed { value >> 1 ^ (value & 1).wrapping_neg() } else { value }
    }

    /// Writes `value`, which must fit the layout.
    #[inline(always)]
    pub fn write<W: Writer>(value: u64, writer: &mut W) -> Result<()> {
        macro_rules! fixed {
            ($int:ty) => {{
                let value = value as $int;
                writer.put_array(if const { F::BYTE_ORDER.is_big() } {
                    value.to_be_bytes()
                } else {
                    value.to_le_bytes()
                })
            }};
        }

        if Self::IS_VARINT {
            let value = Self::zigzag(value);
            if Self::HAS_LITERALS && value < F::Varint::LITERAL_BELOW as u64 {
                writer.put_array([value as u8])
            } else if Self::IS_OUTLINED {
                writer.with_local(|writer| write_rare_varint::<F, W>(value, writer))
            } else {
                write_varint::<F, W>(value.into(), writer)
            }
        } else {
            match Self::WIDTH {
                1 => fixed!(u8),
                2 => fixed!(u16),
                4 => fixed!(u32),
                _ => fixed!(u64),
            }
        }
    }

    /// [`write`](Self::write) with its error parked.
    #[inline(always)]
    pub fn write_parked<W: Writer>(value: u64, writer: &mut W) -> Result<(), Failure> {
        if const { cfg!(for_size) && Self::IS_VARINT } {
            return write_any_varint::<F, W>(Self::zigzag(value), writer);
        }
        park(Self::write(value, writer), writer.scope())
    }

    /// [`read`](Self::read) with its error parked.
    #[inline(always)]
    pub fn read_parked<'de, R: Reader<'de>>(reader: &mut R) -> Result<u64, Failure> {
        if const { cfg!(for_size) && Self::IS_VARINT } {
            return read_any_varint::<F, R>(Self::LAYOUT.bits, reader).map(Self::unzigzag);
        }
        park(Self::read(reader), &reader.state().scope)
    }

    /// Reads a value that fits the layout.
    #[inline(always)]
    pub fn read<'de, R: Reader<'de>>(reader: &mut R) -> Result<u64> {
        macro_rules! fixed {
            ($int:ty) => {{
                let bytes = *attempt!(reader.take_chunk());
                (if const { F::BYTE_ORDER.is_big() } {
                    <$int>::from_be_bytes(bytes)
                } else {
                    <$int>::from_le_bytes(bytes)
                }) as u64
            }};
        }

        let layout = Self::LAYOUT;
        if Self::IS_VARINT {
            let value = match reader.window().first() {
                Some(&byte) if Self::HAS_LITERALS && byte < F::Varint::LITERAL_BELOW => {
                    reader.advance(1);
                    byte.into()
                }
                _ if Self::IS_OUTLINED => {
                    reader.with_local(|reader| read_rare_varint::<F, R>(layout.bits, reader))?
                }
                _ => read_varint::<F, R>(layout.bits, reader)? as u64,
            };
            return Ok(Self::unzigzag(value));
        }
        let mut value = match Self::WIDTH {
            1 => fixed!(u8),
            2 => fixed!(u16),
            4 => fixed!(u32),
            _ => fixed!(u64),
        };
        if const { Self::LAYOUT.is_signed } {
            value = const { IntLayout::fixed(Self::WIDTH as u32 * 8) }.sign_extend(value);
        }
        if const { Self::WIDTH * 8 > Self::LAYOUT.bits as usize } {
            let narrow =
                if layout.is_signed { layout.sign_extend(value) } else { value & layout.mask() };
            if narrow != value {
                return Err(too_wide(layout.bits, reader.position() - Self::WIDTH));
            }
        }
        Ok(value)
    }
}

pub(crate) const fn varint_size<F: Format>(value: u128) -> usize {
    size_of_varint::<F::Varint>(value).next_multiple_of(F::ALIGN)
}

#[inline(always)]
pub(crate) fn write_varint<F: Format, W: Writer>(value: u128, writer: &mut W) -> Result<()> {
    let start = writer.position();
    if const { F::BYTE_ORDER.is_big() } {
        F::Varint::write_big_endian(value, writer)?;
    } else {
        F::Varint::write(value, writer)?;
    }
    write_padding::<F, W>(writer.position() - start, writer)
}

#[inline(always)]
pub(crate) fn read_varint<'de, F: Format, R: Reader<'de>>(
    bits: u32,
    reader: &mut R,
) -> Result<u128> {
    let start = reader.position();
    let value = if const { F::BYTE_ORDER.is_big() } {
        F::Varint::read_big_endian(bits, F::CANONICAL, reader)?
    } else {
        F::Varint::read(bits, F::CANONICAL, reader)?
    };
    // A user's scheme may not check this, and the value would be cut short without a word.
    if bits < 128 && value >> bits != 0 {
        return Err(too_wide(bits, start));
    }
    read_padding::<F, R>(reader.position() - start, reader)?;
    Ok(value)
}

#[cold]
#[inline(never)]
fn write_rare_varint<F: Format, W: Writer>(value: u64, writer: &mut W) -> Result<()> {
    write_varint::<F, W>(value.into(), writer)
}

#[cold]
#[inline(never)]
fn read_rare_varint<'de, F: Format, R: Reader<'de>>(bits: u32, reader: &mut R) -> Result<u64> {
    read_varint::<F, R>(bits, reader).map(|value| value as u64)
}

#[inline(never)]
fn write_any_varint<F: Format, W: Writer>(value: u64, writer: &mut W) -> Result<(), Failure> {
    park(write_rare_varint::<F, W>(value, writer), writer.scope())
}

#[inline(never)]
fn read_any_varint<'de, F: Format, R: Reader<'de>>(
    bits: u32,
    reader: &mut R,
) -> Result<u64, Failure> {
    park(read_rare_varint::<F, R>(bits, reader), &reader.state().scope)
}

/// Casts a value that fits the layout of `$int`. Only `usize` and `isize` can be narrower still.
macro_rules! narrow {
    ($value:expr, $int:ident, $start:expr) => {{
        let value: u64 = $value;
        if const { usize::BITS < 64 && $int::BITS == usize::BITS } && value as $int as u64 != value
        {
            return Err($crate::format::varint::too_wide($int::BITS, $start));
        }
        value as $int
    }};
}
pub(crate) use narrow;
