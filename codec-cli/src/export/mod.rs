//! `codec export`. `lower` reduces a schema to the shapes that other tools know, or says which
//! field stands in the way. Each target then writes those in its own language.

mod borsh;
mod lower;
mod names;
mod reflection;
mod shape;
mod wire;
mod x;

use std::path::PathBuf;

use clap::ValueHint;

use crate::report::{Outcome, Result, warn};
use crate::schema::Preprocessor;
use crate::stdout;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Target {
    /// A .x file, for rpcgen and its kin
    X,
    /// A registry in YAML, for serde-generate
    SerdeReflection,
    /// A schema in JSON, for the borsh package of npm
    Borsh,
}

impl Target {
    fn name(self) -> &'static str {
        match self {
            Self::X => "a .x file",
            Self::SerdeReflection => "serde-reflection",
            Self::Borsh => "borsh",
        }
    }
}

/// Describe a schema's types to the tools of other languages
///
/// A field whose bytes the target cannot express is an error. A check that it will not make, such
/// as a range or a `validate` function, gets a warning.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  codec export --to x order.json > order.x && rpcgen order.x
  codec export --to serde-reflection order.json > order.yaml
  codec export --to borsh order.json > order.borsh.json")]
pub struct Export {
    /// What to write
    #[arg(long, value_name = "TARGET", ignore_case = true)]
    to: Target,
    /// A schema's JSON, or .x files
    #[arg(value_name = "FILE", required = true, value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// The type to export, with all that it uses [default: the schema's own, or else all]
    #[arg(short = 't', long = "type", value_name = "NAME")]
    type_name: Option<String>,
    #[command(flatten)]
    preprocessor: Preprocessor,
}

impl Export {
    pub fn run(self) -> Result<Outcome> {
        let schema = self.preprocessor.load(&self.files)?;
        let document = match self.type_name.is_some() || self.to == Target::Borsh {
            true => schema.rooted(self.type_name.as_deref())?,
            false => schema.document,
        };
        let (definitions, mut warnings) = lower::lower(&document, self.to)?;
        let text = match self.to {
            Target::X => x::write(&definitions, &mut warnings)?,
            Target::SerdeReflection => reflection::write(&definitions)?,
            Target::Borsh => borsh::write(&definitions)?,
        };
        warnings.dedup();
        warnings.iter().for_each(warn);
        stdout::write(text.as_bytes());
        Ok(Outcome::Success)
    }
}
