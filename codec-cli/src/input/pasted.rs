//! Hex and base64, as people paste them.

use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use base64::{Engine, alphabet};

use super::{Conversion, Place};

/// The bytes of `piece`, or a line end for the end of the input.
fn or_line_end(piece: &[u8]) -> &[u8] {
    if piece.is_empty() { b"\n" } else { piece }
}

fn stray(byte: u8, notation: &str) -> String {
    match byte.is_ascii() {
        true => format!("`{}` is not {notation}", char::from(byte)),
        false => format!("a character outside ASCII is not {notation}"),
    }
}

/// Whether it is part of a no-break space, which web pages and documents put between groups.
fn is_no_break_space(byte: u8) -> bool {
    matches!(byte, 0xc2 | 0xa0)
}

/// Groups of digits in either case, each with or without `0x` or `\x`, and any punctuation between.
#[derive(Default)]
pub struct Hex {
    place: Place,
    /// The first digit of a byte.
    high: Option<u8>,
    /// How many digits the group has so far.
    digits: u64,
    has_prefix: bool,
    follows_backslash: bool,
}

const ODD: &str = "a group of hex digits ends in half a byte";

impl Hex {
    fn take(&mut self, byte: u8, output: &mut Vec<u8>) -> Result<(), String> {
        let follows_backslash = std::mem::take(&mut self.follows_backslash);
        match (byte, char::from(byte).to_digit(16)) {
            (_, Some(digit)) if !follows_backslash => {
                match self.high.take() {
                    Some(high) => output.push(high << 4 | digit as u8),
                    None => self.high = Some(digit as u8),
                }
                self.digits += 1;
            }
            (b'x' | b'X', _) if follows_backslash || self.high == Some(0) => {
                (self.high, self.digits, self.has_prefix) = (None, 0, true);
            }
            // Wrapping may break a long line anywhere.
            (b'\n' | b'\r', _) if self.digits > 8 => {}
            _ if byte.is_ascii_whitespace()
                || b",:-_[]{}\"'\\".contains(&byte)
                || is_no_break_space(byte) =>
            {
                self.end_group(output)?;
                self.follows_backslash = byte == b'\\';
            }
            _ if follows_backslash => return Err(stray(b'\\', "hex")),
            _ => return Err(stray(byte, "hex")),
        }
        Ok(())
    }

    fn end_group(&mut self, output: &mut Vec<u8>) -> Result<(), String> {
        match self.high.take() {
            // Debuggers print a byte as `0x7`.
            Some(digit) if self.has_prefix && self.digits == 1 => output.push(digit),
            Some(_) => return Err(ODD.into()),
            None => {}
        }
        (self.digits, self.has_prefix) = (0, false);
        Ok(())
    }
}

impl Conversion for Hex {
    fn convert(&mut self, piece: &[u8], output: &mut Vec<u8>) -> Result<(), String> {
        for &byte in piece {
            self.take(byte, output).map_err(|fault| format!("{}: {fault}", self.place))?;
            self.place.pass(byte);
        }
        match piece {
            [] => self.end_group(output).map_err(|fault| format!("{}: {fault}", self.place)),
            _ => Ok(()),
        }
    }
}

/// Either alphabet, with any white space. Padding may be left out at the end, and more may follow it.
#[derive(Default)]
pub struct Base64 {
    place: Place,
    group: Vec<u8>,
}

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &alphabet::STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

impl Conversion for Base64 {
    fn convert(&mut self, piece: &[u8], output: &mut Vec<u8>) -> Result<(), String> {
        for &byte in or_line_end(piece) {
            match byte {
                b'-' => self.group.push(b'+'),
                b'_' => self.group.push(b'/'),
                b'+' | b'/' => self.group.push(byte),
                b'=' | b'"' | b'\'' => {}
                _ if byte.is_ascii_alphanumeric() => self.group.push(byte),
                _ if byte.is_ascii_whitespace() || is_no_break_space(byte) => {}
                _ => return Err(format!("{}: {}", self.place, stray(byte, "base64"))),
            }
            if self.group.len() == 4 || matches!(byte, b'=' | b'"' | b'\'') || piece.is_empty() {
                let mut bytes = [0; 3];
                let len = BASE64
                    .decode_slice(&self.group, &mut bytes)
                    .map_err(|_| format!("{}: the base64 ends inside a byte", self.place))?;
                output.extend_from_slice(&bytes[..len]);
                self.group.clear();
            }
            self.place.pass(byte);
        }
        Ok(())
    }
}
