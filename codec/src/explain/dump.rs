//! Lays the runs out as lines.

use alloc::format;
use alloc::string::String;
use core::fmt::{self, Write};

use super::recorder::{Meaning, Run};
use crate::Error;

const LINE_WIDTH: usize = 100;
const PATH_WIDTH: usize = 42;
/// How many rows of its bytes one run gets.
const ROWS_PER_RUN: usize = 4;
const BYTES_PER_ROW: usize = 8;
/// The same for a bit field, whose bytes are shown in binary.
const BINARY_PER_ROW: usize = 2;

pub(super) fn write(
    f: &mut impl Write,
    input: &[u8],
    runs: &[Run],
    mut unmarked: Option<&Error>,
) -> fmt::Result {
    let offset_width = input.len().checked_ilog10().unwrap_or(0) as usize + 1;
    let label_column = offset_width + 3 + 3 * BYTES_PER_ROW;
    let path_width =
        runs.iter().map(|run| run.path.chars().count()).max().unwrap_or(0).min(PATH_WIDTH);
    for (index, run) in runs.iter().enumerate() {
        let mut label = label(run, path_width, LINE_WIDTH - label_column);
        let (per_row, rows, byte_width) = match run.meaning {
            Meaning::Elided(_) | Meaning::Overflow => (BYTES_PER_ROW, 0, 0),
            Meaning::Bits(..) => (BINARY_PER_ROW, usize::MAX, 9),
            _ => (BYTES_PER_ROW, ROWS_PER_RUN, 3),
        };
        // An error in a byte that several bit fields share lies in the last one that was read.
        let next_start = runs.get(index + 1).map_or(usize::MAX, |next| next.bytes.start);
        let (content, mut row_start) =
            (input.get(run.bytes.clone()).unwrap_or_default(), run.bytes.start);
        for (row, bytes) in content.chunks(per_row).enumerate().take_while(|&(row, _)| row <= rows)
        {
            let mut line = format!("{row_start:offset_width$}  ");
            match &run.meaning {
                _ if row == rows => write!(line, "... {} bytes", run.bytes.end - row_start)?,
                Meaning::Bits(_, masks) => binary(&mut line, bytes, &masks[row * per_row..]),
                _ => bytes.iter().try_for_each(|byte| write!(line, "{byte:02x} "))?,
            }
            writeln!(
                f,
                "{}",
                format!("{line:label_column$}{}", core::mem::take(&mut label)).trim_end()
            )?;
            let row_end = if row == rows { run.bytes.end } else { row_start + bytes.len() };
            if let Some(error) = unmarked.take_if(|error| error.offset() < row_end.min(next_start))
            {
                let column = if row == rows { 0 } else { error.offset().saturating_sub(row_start) };
                mark(f, &" ".repeat(offset_width + 2 + byte_width * column), error)?;
            }
            row_start = row_end;
        }
    }
    unmarked.map_or(Ok(()), |error| mark(f, &format!("{:offset_width$}  ", input.len()), error))
}

/// Shows the bits that the masks have, and a dot for each of the others.
#[cfg_attr(on_demand, inline)]
fn binary(line: &mut String, bytes: &[u8], masks: &[u8]) {
    for (byte, mask) in bytes.iter().zip(masks) {
        let digit =
            |bit: u8| if mask >> bit & 1 == 0 { '.' } else { char::from(b'0' + (byte >> bit & 1)) };
        line.extend((0..8).rev().map(digit).chain([' ']));
    }
}

/// The path and the value, in at most `width` characters.
#[cfg_attr(on_demand, inline)]
fn label(run: &Run, path_width: usize, width: usize) -> String {
    let value = match &run.meaning {
        Meaning::Value(value) | Meaning::Bits(value, _) => value.clone(),
        Meaning::Elided(count) => format!("{count} more elements"),
        Meaning::Overflow => return String::from("the dump is too long to go on"),
        Meaning::NotUnderstood => return String::from("not understood"),
    };
    let label = format!("{:path_width$}  {value}", path_end(&run.path, path_width));
    match label.chars().count() > width {
        true => label.chars().take(width - 3).chain("...".chars()).collect(),
        false => label,
    }
}

/// As many of the path's last steps as fit in `width`. The rows above show the way there.
#[cfg_attr(on_demand, inline)]
fn path_end(path: &str, width: usize) -> String {
    let Some(excess @ 1..) = path.chars().count().checked_sub(width) else {
        return path.into();
    };
    let end: String = path.chars().skip(excess + 3).collect();
    let whole_steps = end.find(['.', '[', ':']).map_or(&*end, |start| &end[start..]);
    format!("...{}", whole_steps.trim_start_matches(['.', ':']))
}

/// Points at the place of `error`, and gives its text in as many lines as it needs.
fn mark(f: &mut impl Write, margin: &str, error: &Error) -> fmt::Result {
    let (text, width) = (format!("{error}"), LINE_WIDTH - margin.len() - 3);
    let (mut rest, mut head) = (&*text, format!("{margin}^^ "));
    while let Some((limit, _)) = rest.char_indices().nth(width) {
        let end = rest[..limit].rfind([' ', '.']).filter(|&end| end > 0).unwrap_or(limit);
        writeln!(f, "{head}{}", &rest[..end])?;
        (rest, head) = (rest[end..].trim_start(), " ".repeat(head.len()));
    }
    writeln!(f, "{head}{rest}")
}
