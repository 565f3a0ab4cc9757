//! Whether one key type reads the keys of another, in the same order and with the same meaning.

use std::collections::HashMap;

use codec::key::Description;

use super::parse::{Field, Shape, Variant};

/// From worst to best, so that a whole fits as well as the least of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    /// It would misread some.
    Misreads,
    /// It refuses some, and reads the others rightly.
    ReadsSome,
    ReadsAll,
}

/// How well `reader` reads the keys that `writer` can write.
pub(crate) fn fit(reader: &Description, writer: &Description) -> Fit {
    if reader == writer {
        return Fit::ReadsAll;
    }
    let (reader, writer) = (reader.to_string(), writer.to_string());
    let is_recursive = reader.contains('^') || writer.contains('^');
    Comparison { is_recursive }.shapes(&Shape::of(&reader), &Shape::of(&writer))
}

#[derive(Clone, Copy)]
struct Comparison {
    /// Then no struct may come or go, since a type refers to itself by counting them.
    is_recursive: bool,
}

impl Comparison {
    fn shapes(self, reader: &Shape<'_>, writer: &Shape<'_>) -> Fit {
        use Shape::{Array, Desc, Enum, Family, Generic, Outer, Struct, Tuple, Words};

        match (reader, writer) {
            (Words(reader), Words(writer)) => words(reader, writer),
            (Outer(_), Outer(_)) if reader == writer => Fit::ReadsAll,
            (Desc(reader), Desc(writer)) => self.shapes(reader, writer),
            (Array(reader, len), Array(writer, other)) if len == other => {
                self.shapes(reader, writer)
            }
            (Family { prefix, bits, payload }, Family { prefix: p, bits: b, payload: writer })
                if (prefix, bits) == (p, b) =>
            {
                self.shapes(payload, writer)
            }
            (Generic(kind, readers), Generic(other, writers))
                if kind == other && readers.len() == writers.len() =>
            {
                least(readers.iter().zip(writers).map(|(it, writer)| self.shapes(it, writer)))
            }
            (Enum(readers), Enum(writers)) => self.variants(readers, writers),
            (Struct(readers), Struct(writers)) | (Tuple(readers), Tuple(writers))
                if readers.len() == writers.len() =>
            {
                self.fields(readers, writers)
            }
            _ if self.is_recursive => Fit::Misreads,
            (Struct(readers) | Tuple(readers), Struct(writers) | Tuple(writers))
                if readers.len() == writers.len() =>
            {
                self.fields(readers, writers)
            }
            _ => match (reader.sole_field(), writer.sole_field()) {
                (Some(reader), _) => self.shapes(reader, writer),
                (_, Some(writer)) => self.shapes(reader, writer),
                _ => Fit::Misreads,
            },
        }
    }

    fn fields(self, readers: &[Field<'_>], writers: &[Field<'_>]) -> Fit {
        let [read, written] = [readers, writers]
            .map(|fields| (0..).zip(fields).filter_map(|(place, it)| Some((it.name?, place))));
        if readers.len() != writers.len() || has_a_name_moved(read, written) {
            return Fit::Misreads;
        }
        least(readers.iter().zip(writers).map(|(it, writer)| self.shapes(&it.shape, &writer.shape)))
    }

    fn variants(self, readers: &[Variant<'_>], writers: &[Variant<'_>]) -> Fit {
        let [read, written] = [readers, writers].map(|all| all.iter().map(|it| (it.name, it.tag)));
        if has_a_name_moved(read, written) {
            return Fit::Misreads;
        }
        let by_tag: HashMap<_, _> = readers.iter().map(|it| (it.tag, &it.fields)).collect();
        least(writers.iter().map(|writer| match by_tag.get(&writer.tag) {
            Some(fields) => self.fields(fields, &writer.fields),
            None => Fit::ReadsSome,
        }))
    }
}

fn least(parts: impl Iterator<Item = Fit>) -> Fit {
    parts.min().unwrap_or(Fit::ReadsAll)
}

/// A new name is a rename. An old name in another place is a change of meaning.
fn has_a_name_moved<'a, 'b>(
    read: impl Iterator<Item = (&'a str, i128)>,
    mut written: impl Iterator<Item = (&'b str, i128)>,
) -> bool {
    let places: HashMap<_, _> = read.collect();
    written.any(|(name, place)| places.get(name).is_some_and(|&other| other != place))
}

fn words(reader: &str, writer: &str) -> Fit {
    // A varint's bytes depend on whether it is signed, and not on its width.
    let varint = |words: &str| {
        let (sign, bits) = words.strip_prefix("varint ")?.split_at_checked(1)?;
        Some((["u", "i"].iter().position(|it| *it == sign)?, bits.parse::<u8>().ok()?))
    };
    let is_nonzero = |this: &str, of| this.strip_prefix("nonzero ") == Some(of);
    match (varint(reader), varint(writer)) {
        _ if reader == writer || is_nonzero(writer, reader) => Fit::ReadsAll,
        _ if is_nonzero(reader, writer) => Fit::ReadsSome,
        (Some((sign, bits)), Some((other_sign, other_bits))) if sign == other_sign => {
            if bits >= other_bits { Fit::ReadsAll } else { Fit::ReadsSome }
        }
        _ => Fit::Misreads,
    }
}
