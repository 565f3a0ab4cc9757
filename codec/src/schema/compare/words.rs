//! What a step is called in a break.

use alloc::format;
use alloc::string::{String, ToString};

use crate::schema::Protection;
use crate::schema::plan::op::{Content, Extent, Letter, Op, Style};

pub(super) fn kind(op: &Op) -> String {
    match op {
        Op::Unit => "nothing".into(),
        Op::Never => "a type with no values".into(),
        Op::Opaque { what, .. } => format!("opaque ({what})"),
        Op::Bool(flag) => format!("a bool ({flag})"),
        Op::Int(integer) => integer.number.to_string(),
        Op::Float { number, .. } => format!("a float ({number})"),
        Op::Char(Letter::CodePoint(number)) => format!("a char ({number})"),
        Op::Char(Letter::Utf8 { .. }) => "a char in UTF-8".into(),
        Op::Char(Letter::Text(run)) => format!("a char as text {}", extent(&run.extent, run.align)),
        Op::Run(run) => {
            let content = match run.content {
                Content::Text => "text",
                Content::ByteText => "text that need not be UTF-8",
                Content::Bytes | Content::Unknown => "bytes",
            };
            format!("{content} {}", extent(&run.extent, run.align))
        }
        Op::List(list) => {
            let what = if list.value.is_some() {
                "a map"
            } else if list.is_unique {
                "a set"
            } else {
                "a list"
            };
            format!("{what} {}", extent(&list.extent, list.align))
        }
        Op::Linked { is_non_empty: true, .. } => "a linked list that starts with a node".into(),
        Op::Linked { after: Some(_), .. } => "a linked list with fields after its link".into(),
        Op::Linked { .. } => "a linked list".into(),
        Op::Option { flag, .. } => format!("an Option (its flag is {flag})"),
        Op::When { .. } => "a field with `when`".into(),
        Op::Body(body) => {
            let what = if body.style == Style::Array { "tuple" } else { "struct" };
            let article = if body.frame.is_some() { "an extensible" } else { "a" };
            format!("{article} {what} of {} fields", body.members.len())
        }
        Op::Enum(choice) => format!("an enum (its tag is {})", choice.tag),
        Op::Untagged { .. } => "an enum with `tag_from`".into(),
        Op::UnknownTag(_) => "the unknown tag".into(),
        Op::Bits { width, .. } => format!("{width} bits"),
        Op::Framed { extent: size, align, .. } => format!("a frame {}", extent(size, *align)),
        Op::Pad { to, .. } => format!("padded to {to} bytes"),
        Op::Magic { bytes, .. } => {
            format!("behind the magic \"{}\"", bytes[..bytes.len().min(32)].escape_ascii())
        }
        Op::Protected { by: Protection::Checksum, .. } => "in a checksum record".into(),
        Op::Protected { by: Protection::SecDed, .. } => "in a SEC-DED record".into(),
        Op::Protected { .. } => "in a Reed-Solomon record".into(),
        Op::Named { .. } | Op::MaxBytes { .. } | Op::Checked { .. } => "another type".into(),
    }
}

fn extent(extent: &Extent, align: usize) -> String {
    let padding = if align > 1 { format!(", padded to {align}") } else { String::new() };
    match extent {
        Extent::Prefix(number) => format!("with a length ({number}{padding})"),
        Extent::Fixed(len) => format!("of length {len}{padding}"),
        Extent::Told(_) => format!("whose length earlier fields give{padding}"),
        Extent::Until(byte) => format!("up to the byte {byte}{padding}"),
        Extent::Fill => "up to the end".into(),
    }
}
