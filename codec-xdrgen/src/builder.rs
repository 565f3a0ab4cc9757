//! [`Builder`], which runs the stages: text, syntax, checked model, Rust.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use annotate_snippets::Level;

use crate::error::{self, Error};
use crate::options::Options;
use crate::output::Output;
use crate::source::{self, Sources, Supplied};
use crate::syntax::{self, Preprocessor, Specification};
use crate::{emit, model};

/// Says which `.x` files make one Rust module, and what they need from outside.
///
/// A Rust path given here means what it would in the module that holds the generated code.
///
/// ```
/// let output = codec_xdrgen::Builder::new()
///     .source("point.x", "struct point { int x; string label<MAX_LABEL>; };")
///     .define("MAX_LABEL", 16)
///     .generate()?;
/// assert!(output.rust().contains("pub struct Point {"));
/// assert!(output.rust().contains("#[codec(max_len = MAX_LABEL)]"));
/// # Ok::<(), codec_xdrgen::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Builder {
    inputs: Vec<Input>,
    include_dirs: Vec<PathBuf>,
    supplied: Option<Supplied>,
    defines: Vec<(String, String)>,
    options: Options,
}

#[derive(Clone, Debug)]
enum Input {
    File(PathBuf),
    Source(PathBuf, Vec<u8>),
}

impl Builder {
    /// A builder with no files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file. Each may use what any other defines.
    #[must_use]
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.inputs.push(Input::File(path.into()));
        self
    }

    /// Adds `content` as if it were the file at `path`.
    #[must_use]
    pub fn source(mut self, path: impl Into<PathBuf>, content: impl Into<Vec<u8>>) -> Self {
        self.inputs.push(Input::Source(path.into(), content.into()));
        self
    }

    /// Adds a folder for `#include` to search.
    #[must_use]
    pub fn include_dir(mut self, path: impl Into<PathBuf>) -> Self {
        self.include_dirs.push(path.into());
        self
    }

    /// Has `#include` search only these paths and contents, and never the disk.
    ///
    /// Use it for text that you do not trust, which could otherwise name any file and have a line
    /// of it shown in an error.
    #[must_use]
    pub fn include_only(
        mut self,
        files: impl IntoIterator<Item = (impl AsRef<Path>, impl Into<Vec<u8>>)>,
    ) -> Self {
        let files =
            files.into_iter().map(|(path, text)| (source::plain(path.as_ref()), text.into()));
        Arc::make_mut(self.supplied.get_or_insert_default()).extend(files);
        self
    }

    /// Defines a macro, which also supplies a constant that the files leave to a C header.
    #[must_use]
    pub fn define(mut self, name: impl Into<String>, value: impl Display) -> Self {
        self.defines.push((name.into(), value.to_string()));
        self
    }

    /// Uses the Rust type at `path` wherever the files say `name`, in place of any definition.
    ///
    /// The type needs `Encode<Xdr>`, `DecodeOwned<Xdr>`, `Clone`, `Debug` and `PartialEq`.
    #[must_use]
    pub fn extern_type(mut self, name: impl Into<String>, path: impl Into<String>) -> Self {
        self.options.outside_types.insert(name.into(), path.into());
        self
    }

    /// Adds a derive, such as `"serde::Serialize"`, to every struct and enum.
    ///
    /// Write serde's with that path, so that arrays of over 32 elements get the help they need.
    #[must_use]
    pub fn derive(mut self, path: impl Into<String>) -> Self {
        self.options.derives.push(path.into());
        self
    }

    /// Adds a derive to one struct or enum, which `name` names as the files or as Rust does.
    #[must_use]
    pub fn derive_for(mut self, name: impl Into<String>, path: impl Into<String>) -> Self {
        self.options.derives_by_type.entry(name.into()).or_default().push(path.into());
        self
    }

    /// Sets the path of the `codec` crate, for when it is renamed or re-exported.
    #[must_use]
    pub fn crate_path(mut self, path: impl Into<String>) -> Self {
        self.options.crate_path = Some(path.into());
        self
    }

    /// Also writes a trait of async procedures for each version of a program, and its
    /// `async_service()`. They need the feature `tokio` of `codec`.
    #[must_use]
    pub fn async_servers(mut self) -> Self {
        self.options.has_async_servers = true;
        self
    }

    /// Compiles the files.
    pub fn generate(&self) -> Result<Output, Error> {
        self.run(&mut Sources::new(self.supplied.clone()))
    }

    /// For `build.rs`: writes the Rust to `name` in `OUT_DIR`, passes any warnings to Cargo, and
    /// tells it to rerun when any file that was read changes.
    pub fn compile(&self, name: impl AsRef<Path>) -> Result<(), Error> {
        let folder = std::env::var_os("OUT_DIR").ok_or_else(|| {
            Error::plain("OUT_DIR is not set; outside a build script, use `generate`")
        })?;
        let mut sources = Sources::new(self.supplied.clone());
        let output = self.run(&mut sources);
        for path in sources.files_read() {
            println!("cargo:rerun-if-changed={}", path.display());
        }
        let output = output?;
        for line in output.warnings().flat_map(str::lines) {
            println!("cargo:warning={}", line.strip_prefix("warning: ").unwrap_or(line));
        }
        output.write_to(Path::new(&folder).join(name))
    }

    /// Describes every type of the files, under the names that they give. It has no root:
    /// `with_root` chooses one. An [`extern_type`](Self::extern_type) is opaque in it.
    ///
    /// ```
    /// let document = codec_xdrgen::Builder::new()
    ///     .source("point.x", "struct point { int x; string label<8>; };")
    ///     .schema()?
    ///     .with_root("point")?;
    /// let json = document.decode_to_json(b"\0\0\0\x07\0\0\0\x02hi\0\0")?;
    /// assert_eq!(json, r#"{"x":7,"label":"hi"}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[cfg(feature = "schema")]
    pub fn schema(&self) -> Result<codec::schema::Document, Error> {
        let mut sources = Sources::new(self.supplied.clone());
        let options = Options { is_for_schema: true, ..self.options.clone() };
        let module = model::check(&self.parse(&mut sources)?, &options)
            .map_err(|faults| Error::report(&faults, &sources))?;
        crate::schema::document(&module).map_err(Error::plain)
    }

    fn run(&self, sources: &mut Sources) -> Result<Output, Error> {
        let module = model::build(&self.parse(sources)?, &self.options)
            .map_err(|faults| Error::report(&faults, sources))?;
        Ok(Output {
            rust: emit::module(&module, &self.options),
            warnings: error::render(&module.warnings, Level::WARNING, sources),
            inputs: sources.files_read().map(source::identity).collect(),
        })
    }

    fn parse(&self, sources: &mut Sources) -> Result<Specification, Error> {
        if self.inputs.is_empty() {
            return Err(Error::plain("no `.x` file was given"));
        }
        let mut defines = Vec::new();
        for (name, value) in &self.defines {
            let line = format!("#define {name} {value}").replace(['\r', '\n'], " ");
            defines.push(sources.add("<define>".into(), line.as_bytes()));
        }
        let (mut specification, mut uses_library) = (Specification::default(), false);
        for input in &self.inputs {
            let file = match input {
                Input::Source(path, content) => sources.add(path.clone(), content),
                Input::File(path) => sources.read(path).map_err(|error| {
                    Error::plain(format!("cannot read {}: {error}", path.display()))
                })?,
            };
            // As with rpcgen, the macros of one file do not reach into the next.
            Preprocessor::new(sources, &self.include_dirs)
                .run(defines.iter().copied().chain([file]))
                .inspect(|unit| uses_library |= syntax::uses_library(unit))
                .and_then(|unit| syntax::parse(&unit, &mut specification))
                .map_err(|fault| Error::report(&[fault], sources))?;
        }
        if uses_library {
            syntax::add_library(sources, &mut specification)
                .map_err(|fault| Error::report(&[fault], sources))?;
        }
        Ok(specification)
    }
}
