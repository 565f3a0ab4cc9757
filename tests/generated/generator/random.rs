//! Types drawn at random, the same ones every time: fields, attributes, generics and `repr`.

use fastrand::Rng;

use crate::samples::{self, ANY, Sample, attribute, has};
use crate::wire::row::Place::{Field, Struct};
use crate::{FORMATS, gets_diagnostic};

/// Types that take the paths which work on memory, with a value of each.
const PLAIN: [(&str, &str); 9] = [
    ("u8", "200"),
    ("u16", "300"),
    ("i32", "-70000"),
    ("u64", "1 << 40"),
    ("bool", "true"),
    ("char", "'é'"),
    ("[u16; 3]", "[1, 2, 300]"),
    ("[u32; 300]", "[7; 300]"),
    ("Option<u16>", "Some(3)"),
];

/// Those that need more around them than `two` and `yes`, or that a pair is enough for.
const LEFT_OUT: [&str; 12] = [
    "size",
    "len_of",
    "rest",
    "other",
    "default",
    "skip",
    "remote",
    "from",
    "try_from",
    "into",
    "bound",
    "described_as",
];

pub fn tests(count: usize) -> Vec<String> {
    let mut samples = samples::all();
    samples.retain(|sample| !LEFT_OUT.contains(&sample.name));
    let mut drawer = Drawer {
        rng: Rng::with_seed(0xc0dec),
        samples: &samples,
        definitions: String::new(),
        types: 0,
    };
    let test = |number| {
        let ((ty, value), format) = (drawer.any_type(2), FORMATS[number % FORMATS.len()]);
        let definitions = std::mem::take(&mut drawer.definitions);
        let is_opaque =
            ["codec(serde)", "codec(borsh)"].iter().any(|bridge| definitions.contains(bridge));
        let fidelity = if is_opaque { "Opaque" } else { "Exact" };
        format!(
            "#[test] fn type_{number}() {{ {definitions} check::<{format}, {ty}>({value}, true, usize::MAX); check_schema::<{format}, {ty}>({value}, Fidelity::{fidelity}); }}\n"
        )
    };
    (0..count).map(test).collect()
}

struct Drawer<'a> {
    rng: Rng,
    samples: &'a [Sample],
    definitions: String,
    types: usize,
}

impl<'a> Drawer<'a> {
    /// A new type in some container, and a value of it.
    fn any_type(&mut self, depth: usize) -> (String, String) {
        let (ty, value) = self.new_type(depth);
        match self.rng.u8(..5) {
            0 => (format!("Box<{ty}>"), format!("Box::new({value})")),
            1 => (format!("Vec<{ty}>"), format!("vec![{value}; 2]")),
            2 => (format!("Option<{ty}>"), format!("Some({value})")),
            _ => (ty, value),
        }
    }

    fn plain(&mut self) -> (String, String) {
        let (ty, value) = PLAIN[self.rng.usize(..PLAIN.len())];
        (ty.into(), value.into())
    }

    fn some_samples(&mut self, is_wanted: impl Fn(&Sample) -> bool) -> Vec<&'a Sample> {
        let wanted = self.samples.iter().filter(|sample| is_wanted(sample));
        let count = self.rng.usize(..3);
        self.rng.choose_multiple(wanted, count)
    }

    /// A field's attributes, type and value.
    fn field(&mut self, depth: usize) -> (String, String, String) {
        let (ty, value) = match self.rng.u8(..4) {
            0 if depth > 0 => self.any_type(depth - 1),
            0 | 1 => self.plain(),
            _ => {
                let kind = ANY[self.rng.usize(..ANY.len())];
                let chosen = self
                    .some_samples(|sample| sample.place == Field && sample.suits.contains(&kind));
                let attrs = attribute(&chosen, &[Field], kind.ty);
                return match has(&chosen, Field, &["when"]) {
                    true => {
                        (attrs, format!("Option<{}>", kind.ty), format!("Some({})", kind.value))
                    }
                    false => (attrs, kind.ty.into(), kind.value.into()),
                };
            }
        };
        (String::new(), ty, value)
    }

    fn new_type(&mut self, depth: usize) -> (String, String) {
        self.types += 1;
        let (name, is_plain, count) =
            (format!("T{}", self.types), self.rng.u8(..3) == 0, self.rng.usize(1..5));
        let (argument, of_argument) = self.plain();
        let mut fields =
            vec![("item".to_owned(), String::new(), "T".to_owned(), of_argument.clone())];
        fields.push((
            "items".into(),
            String::new(),
            "[T; N]".into(),
            format!("[{of_argument}; 2]"),
        ));
        if !is_plain {
            fields.push(("two".into(), String::new(), "u8".into(), "2".into()));
            fields.push(("yes".into(), String::new(), "bool".into(), "true".into()));
        }
        for index in 0..count {
            let (ty, value) = self.plain();
            let (attrs, ty, value) =
                if is_plain { (String::new(), ty, value) } else { self.field(depth) };
            fields.push((format!("f{index}"), attrs, ty, value));
        }
        let declared: String =
            fields.iter().map(|(name, attrs, ty, _)| format!("{attrs} {name}: {ty},")).collect();
        let values: String =
            fields.iter().map(|(name, .., value)| format!("{name}: {value},")).collect();

        // A limit that suits one field may not suit them all, and the type has no foreign impl.
        let on_type = self.some_samples(|sample| {
            !is_plain
                && sample.place == Struct
                && !["max_bytes", "serde", "borsh"].contains(&sample.name)
        });
        let (attrs, is_enum) = (attribute(&on_type, &[Struct], ""), !is_plain && self.rng.bool());
        let reprs: &[_] = match (is_enum, is_plain) {
            (true, _) => &["Rust", "u8", "i64", "C"],
            (_, true) => &["Rust", "C", "C, packed", "packed(2)", "align(16)"],
            _ => &["Rust", "C", "align(16)"],
        };
        let (repr, generics) = (reprs[self.rng.usize(..reprs.len())], "<T: Copy, const N: usize>");
        let (definition, path) = match is_enum {
            true => (
                format!("enum {name}{generics} {{ Empty, Full {{ {declared} }} }}"),
                format!("{name}::Full"),
            ),
            false => (format!("struct {name}{generics} {{ {declared} }}"), name.clone()),
        };
        let definition = format!("{attrs} #[repr({repr})] {definition}");
        if gets_diagnostic(&definition) {
            return self.new_type(depth);
        }
        self.definitions +=
            &format!("#[derive(Encode, Decode, Schema, Clone, Debug, PartialEq)] {definition}\n");
        (format!("{name}<{argument}, 2>"), format!("{path} {{ {values} }}"))
    }
}
