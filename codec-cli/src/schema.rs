//! Loads a schema from its JSON or from `.x` files, and finds a type in it.

use std::io::Read;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use codec::schema::Document;
use codec_xdrgen::Builder;

use crate::input::{self, Source};
use crate::report::{Failure, Result};

const MAX_FILE_MIB: u64 = 64;

/// What `.x` files need from outside.
#[derive(clap::Args)]
#[command(next_help_heading = "For .x files")]
pub struct Preprocessor {
    /// Search DIR for #include
    #[arg(short = 'I', value_name = "DIR", value_hint = ValueHint::DirPath)]
    include_dirs: Vec<PathBuf>,
    /// Define a macro, or a constant that the files leave to a C header
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    defines: Vec<String>,
}

/// A document, and the files that it came from.
pub struct Schema {
    pub document: Document,
    origin: String,
}

/// The schema and the type of the data.
#[derive(clap::Args)]
pub struct Choice {
    /// A schema's JSON, or a .x file; repeat it for several .x files
    #[arg(short, long = "schema", value_name = "FILE", required = true)]
    #[arg(value_hint = ValueHint::FilePath)]
    schemas: Vec<PathBuf>,
    /// The type of each value [default: the schema's own]
    #[arg(short = 't', long = "type", value_name = "NAME")]
    type_name: Option<String>,
    /// The file to read [default: standard input]
    #[arg(value_name = "DATA", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    preprocessor: Preprocessor,
}

impl Choice {
    /// The document with its root, and the data.
    pub fn open(&self) -> Result<(Document, Source)> {
        // After `--schema *.x`, all files but the first arrive as if they were data.
        let (siblings, data): (Vec<_>, Vec<_>) =
            self.files.iter().partition(|path| has_extension(path, "x"));
        let schemas: Vec<_> = self.schemas.iter().chain(siblings).collect();
        let data = match data[..] {
            [] => Path::new(input::STDIN),
            [path] => path,
            [_, second, ..] => return Err(Failure::at(second.display(), "only one DATA is read")),
        };
        if input::is_stdin(data) && schemas.iter().any(|path| input::is_stdin(path)) {
            return Err(Failure::new("standard input cannot be both the schema and the data"));
        }
        let document = self.preprocessor.load(&schemas)?.rooted(self.type_name.as_deref())?;
        Ok((document, Source::open(data)?))
    }
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

impl Preprocessor {
    /// One file of JSON, or any number of `.x` files.
    pub fn load(&self, paths: &[impl AsRef<Path>]) -> Result<Schema> {
        let mut builder = self.include_dirs.iter().fold(Builder::new(), Builder::include_dir);
        for define in &self.defines {
            let (name, value) = define.split_once('=').unwrap_or((define, "1"));
            builder = builder.define(name, value);
        }
        let mut names = Vec::new();
        for path in paths.iter().map(AsRef::as_ref) {
            let Source { name, reader } = Source::open(path)?;
            let content = read_all(reader).map_err(|error| Failure::at(&name, error))?;
            if is_json(path, &content) {
                return match paths.len() {
                    1 => Ok(Schema { document: from_json(&name, &content)?, origin: name }),
                    _ => Err(Failure::at(name, "a schema in JSON is whole, so give it alone")),
                };
            }
            // A file that another includes must be known as the same. A pipe is read only once.
            builder = match path.is_file() && !input::is_stdin(path) {
                true => builder.file(path),
                false => builder.source(&name, content),
            };
            names.push(name);
        }
        Ok(Schema { document: builder.schema()?, origin: names.join(", ") })
    }
}

fn read_all(reader: impl Read) -> std::io::Result<Vec<u8>> {
    let (mut content, limit) = (Vec::new(), MAX_FILE_MIB << 20);
    match reader.take(limit + 1).read_to_end(&mut content)? as u64 > limit {
        true => Err(std::io::Error::other(format!("it is larger than {MAX_FILE_MIB} MiB"))),
        false => Ok(content),
    }
}

/// No `.x` file starts with a brace, in any encoding.
fn is_json(path: &Path, content: &[u8]) -> bool {
    has_extension(path, "json") || content.iter().find(|it| it.is_ascii_graphic()) == Some(&b'{')
}

fn from_json(name: &str, content: &[u8]) -> Result<Document> {
    let mut bytes = Vec::new();
    input::text(content).read_to_end(&mut bytes).map_err(|error| Failure::at(name, error))?;
    let text = str::from_utf8(&bytes).map_err(|error| {
        let place = input::Place::START.after(&bytes[..error.valid_up_to()]);
        Failure::at(name, format_args!("{place}: the text is not UTF-8 or UTF-16"))
    })?;
    Document::from_json(text).map_err(|error| Failure::at(name, error))
}

impl Schema {
    /// The document with the type `name` as its root, or else its own root or its only type.
    pub fn rooted(&self, name: Option<&str>) -> Result<Document> {
        let Self { document, origin } = self;
        let names: Vec<_> = document.types().keys().map(String::as_str).collect();
        let fault = match (name, &names[..]) {
            (None, _) if document.root().is_some() => return Ok(document.clone()),
            (Some(name), _) if !document.types().contains_key(name) => {
                format!("there is no type `{name}`; {}", suggest(name, &names))
            }
            (Some(name), _) | (None, &[name]) => {
                return document.clone().with_root(name).map_err(|it| Failure::at(origin, it));
            }
            (None, _) => format!("choose a type with --type; {}", list(&names)),
        };
        Err(Failure::at(origin, fault))
    }
}

fn suggest(wanted: &str, names: &[&str]) -> String {
    let plain = |name: &str| name.replace(['_', ' '], "").to_lowercase();
    let wanted = plain(wanted);
    let likeness = |name: &str| {
        let name = plain(name);
        let spelling = strsim::normalized_damerau_levenshtein(&wanted, &name);
        if wanted.len() > 2 && name.contains(&wanted) { 0.6 + 0.4 * spelling } else { spelling }
    };
    let mut near: Vec<_> =
        names.iter().map(|&name| (likeness(name), name)).filter(|it| it.0 >= 0.6).collect();
    near.sort_by(|left, right| right.0.total_cmp(&left.0));
    match &near.iter().take(3).map(|it| it.1).collect::<Vec<_>>()[..] {
        [] => list(names),
        near => format!("did you mean `{}`?", near.join("` or `")),
    }
}

fn list(names: &[&str]) -> String {
    const SHOWN: usize = 8;
    match names.len() {
        0 => "it defines none".into(),
        1..=SHOWN => format!("it has `{}`", names.join("`, `")),
        all => format!("it has `{}` and {} more", names[..SHOWN].join("`, `"), all - SHOWN),
    }
}
