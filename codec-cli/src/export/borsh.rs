//! A schema for the borsh package of npm. It has no names, so each type is written out where it is
//! used.

use super::Target;
use super::shape::{Body, Content, Definition, Field, Shape, Variant, int_name, is_tuple, only};
use crate::report::{Result, printable};

const TARGET: Target = Target::Borsh;
const UNIT: &str = r#"{"struct": {}}"#;

// A few types that each use the next twice are enough to need these.
const MAX_DEPTH: usize = 128;
const MAX_MIB: usize = 16;

pub fn write(definitions: &[Definition]) -> Result<String> {
    let mut writer = Writer { definitions, text: String::new(), open: Vec::new(), indent: 0 };
    writer.named(0, "")?;
    Ok(writer.text + "\n")
}

struct Writer<'a> {
    definitions: &'a [Definition],
    text: String,
    /// The definitions that are being written.
    open: Vec<usize>,
    indent: usize,
}

impl Writer<'_> {
    fn named(&mut self, index: usize, path: &str) -> Result<()> {
        if self.open.contains(&index) {
            return Err(TARGET.cannot(path, "a type that contains itself"));
        }
        if self.open.len() == MAX_DEPTH || self.text.len() > MAX_MIB << 20 {
            let what = format!("over {MAX_DEPTH} levels or {MAX_MIB} MiB of types");
            return Err(TARGET.cannot(path, what));
        }
        self.open.push(index);
        match &self.definitions[index].body {
            Body::Struct(fields) => self.fields(fields)?,
            Body::Enum(variants) => self.variants(variants)?,
        }
        self.open.pop();
        Ok(())
    }

    /// Writes each item on a line of its own.
    fn block<T>(
        &mut self,
        [open, close]: [&str; 2],
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        self.text += open;
        self.indent += 2;
        let mut separator = "";
        for item in items {
            self.text += &format!("{separator}\n{:1$}", "", self.indent);
            write(self, item)?;
            separator = ",";
        }
        self.indent -= 2;
        if !separator.is_empty() {
            self.text += &format!("\n{:1$}", "", self.indent);
        }
        self.text += close;
        Ok(())
    }

    fn key(&mut self, name: &str, path: &str) -> Result<()> {
        if name == "__proto__" {
            return Err(TARGET.cannot(path, "this name, which JavaScript reserves"));
        }
        let escaped = name.replace('\\', r"\\").replace('"', r#"\""#);
        self.text += &format!("\"{}\": ", printable(&escaped));
        Ok(())
    }

    fn fields(&mut self, fields: &[Field]) -> Result<()> {
        if let Some(field) = only(fields) {
            return self.shape(&field.shape, &field.path);
        }
        if !is_tuple(fields)
            && let Some(field) = fields.iter().find(|field| field.name.parse::<u32>().is_ok())
        {
            return Err(TARGET.cannot(&field.path, "a number among names: it would come first"));
        }
        self.block([r#"{"struct": {"#, "}}"], fields, |this, Field { name, path, shape }| {
            this.key(name, path)?;
            this.shape(shape, path)
        })
    }

    /// A variant's place is its tag. Each gap gets one that has no value.
    fn variants(&mut self, variants: &[Variant]) -> Result<()> {
        let mut places = Vec::new();
        for variant in variants {
            let place = usize::from(variant.tag.unwrap_or_default() as u8);
            places.resize(places.len().max(place + 1), None);
            places[place] = Some(variant);
        }
        self.block([r#"{"enum": ["#, "]}"], places.iter().enumerate(), |this, (tag, variant)| {
            this.text += r#"{"struct": {"#;
            match variant {
                Some(Variant { name, path, fields, .. }) => {
                    this.key(name, path)?;
                    this.fields(fields)?;
                }
                None => this.text += &format!(r#""unused tag {tag}": {{"enum": []}}"#),
            }
            this.text += "}}";
            Ok(())
        })
    }

    fn shape(&mut self, shape: &Shape, path: &str) -> Result<()> {
        let mut around = |before: &str, of: &Shape, after: &str| {
            self.text += before;
            self.shape(of, path).map(|()| self.text += after)
        };
        let array = r#"{"array": {"type": "#;
        let text = match shape {
            // To the package, a length of 0 is no length.
            Shape::Unit | Shape::ByteArray(0) | Shape::Array(0, _) => UNIT.into(),
            Shape::Bool => r#""bool""#.into(),
            Shape::Int(int) => format!("\"{}\"", int_name(*int)),
            Shape::F32 => r#""f32""#.into(),
            Shape::F64 => r#""f64""#.into(),
            Shape::Char => r#""u32""#.into(),
            Shape::ByteArray(len) => format!(r#"{array}"u8", "len": {len}}}}}"#),
            Shape::Array(len, of) => return around(array, of, &format!(r#", "len": {len}}}}}"#)),
            Shape::Counted { of, .. } => match of {
                Content::Text => r#""string""#.into(),
                Content::ByteText | Content::Bytes => format!(r#"{array}"u8"}}}}"#),
                Content::List(of) => return around(array, of, "}}"),
                Content::Set(of) => return around(r#"{"set": "#, of, "}"),
                Content::Map(key, value) => {
                    around(r#"{"map": {"key": "#, key, ", ")?;
                    return around(r#""value": "#, value, "}}");
                }
            },
            Shape::Option(of) => return self.option(of, path),
            Shape::Tuple(fields) => return self.fields(fields),
            Shape::Linked { .. } => return Err(TARGET.cannot(path, "a linked list")),
            Shape::Named(index) => return self.named(*index, path),
        };
        self.text += &text;
        Ok(())
    }

    /// `null` cannot tell `None` from `Some(None)`, so an inner option goes into a struct.
    fn option(&mut self, of: &Shape, path: &str) -> Result<()> {
        const OPTION: &str = r#"{"option": "#;
        self.text += OPTION;
        let start = self.text.len();
        self.shape(of, path)?;
        if self.text[start..].starts_with(OPTION) {
            self.text.insert_str(start, r#"{"struct": {"some": "#);
            self.text += "}}";
        }
        self.text += "}";
        Ok(())
    }
}
