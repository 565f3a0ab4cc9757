//! Lays JSON out for a diff: what fits on a line stays on one, so a field is mostly one line.

use alloc::string::String;

use super::{Cursor, Items};
use crate::Result;

const WIDTH: usize = 100;

pub fn pretty(text: &str) -> Result<String> {
    let mut output = String::new();
    write(&mut Cursor::new(text), Some(0), &mut output)?;
    Ok(output + "\n")
}

/// Writes the next value at `indent`, or on one line if there is none.
fn write(json: &mut Cursor<'_>, indent: Option<usize>, output: &mut String) -> Result<()> {
    let (mut items, brackets) = match json.peek() {
        Some(b'{') => (Items::object(json)?, ["{", "}"]),
        Some(b'[') => (Items::array(json)?, ["[", "]"]),
        _ => return json.skip().map(|text| output.push_str(text)),
    };
    let mut whole = *json;
    whole.position -= 1;
    let (column, text) = (output.len() - output.rfind('\n').unwrap_or(0), whole.skip()?);
    // Each field and each variant has a line of its own.
    let is_short = column + text.len() * 9 / 8 <= WIDTH && !text.contains(r#"[{"name":"#);
    let inner = indent.filter(|_| !is_short).map(|indent| indent + 2);
    let (mut separator, new_line) = ("", |output: &mut String, indent| {
        output.push('\n');
        output.extend(core::iter::repeat_n(' ', indent));
    });
    output.push_str(brackets[0]);
    while items.next(json)? {
        output.push_str(separator);
        inner.inspect(|&inner| new_line(output, inner));
        separator = if inner.is_some() { "," } else { ", " };
        if brackets[0] == "{" {
            output.push_str(json.skip()?);
            json.expect(":")?;
            output.push_str(": ");
        }
        write(json, inner, output)?;
    }
    inner.inspect(|&inner| new_line(output, inner - 2));
    output.push_str(brackets[1]);
    Ok(())
}
