//! Strings, bytes and floats as JSON.

use alloc::string::String;
use alloc::vec::Vec;
use std::io::Write;

/// Whether a terminal may act on `letter`, or reorder text by it.
pub fn is_unprintable(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

pub fn write_string(text: &str, output: &mut Vec<u8>) {
    output.push(b'"');
    let is_plain = |byte: u8| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\';
    if text.bytes().fold(true, |all, byte| all & is_plain(byte)) {
        output.extend_from_slice(text.as_bytes());
    } else {
        for letter in text.chars() {
            match letter {
                '"' | '\\' => output.extend([b'\\', letter as u8]),
                '\n' => output.extend(b"\\n"),
                '\r' => output.extend(b"\\r"),
                '\t' => output.extend(b"\\t"),
                _ if is_unprintable(letter) => {
                    output.extend(b"\\u");
                    output.extend((letter as u16).to_be_bytes().map(digits).as_flattened());
                }
                _ => output.extend(letter.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
    }
    output.push(b'"');
}

pub fn quoted(text: &str) -> String {
    let mut output = Vec::new();
    write_string(text, &mut output);
    String::from_utf8_lossy(&output).into_owned()
}

#[inline]
fn digits(byte: u8) -> [u8; 2] {
    [byte >> 4, byte & 15].map(|digit| digit + if digit < 10 { b'0' } else { b'a' - 10 })
}

pub fn write_hex(bytes: &[u8], output: &mut Vec<u8>) {
    let start = output.len() + 1;
    output.resize(start + 2 * bytes.len() + 1, b'"');
    for (pair, &byte) in output[start..].as_chunks_mut().0.iter_mut().zip(bytes) {
        *pair = digits(byte);
    }
}

/// Writes the float of `width` bits that has these `bits`, and says whether it is NaN.
pub fn write_float(bits: u64, width: u32, output: &mut Vec<u8>) -> bool {
    macro_rules! write_as {
        ($float:ident, $usual_nan:literal) => {{
            let value = $float::from_bits(bits as _);
            // A `Vec` accepts every write.
            let _ = match bits {
                _ if value.is_finite() => write!(output, "{value:?}"),
                $usual_nan => write!(output, "\"NaN\""),
                _ if value.is_nan() => write!(output, "\"NaN:{bits:x}\""),
                _ => write!(output, "\"{value}\""),
            };
            value.is_nan()
        }};
    }
    if width == 32 { write_as!(f32, 0x7fc0_0000) } else { write_as!(f64, 0x7ff8_0000_0000_0000) }
}
