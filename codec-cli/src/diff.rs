//! `codec diff`.

use std::path::{Path, PathBuf};

use clap::ValueHint;
use codec::schema::Document;

use crate::input;
use crate::report::{Failure, Outcome, RED, Result, YELLOW, printable};
use crate::schema::{Preprocessor, Schema};
use crate::stdout;

/// List what keeps NEW from reading the data of OLD, and exit with 1 if there is any
///
/// A part that is opaque and unchanged cannot be checked. It gets a warning, and is no break.
/// Of two .x files with no --type, all types that have the same name are compared.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  codec diff released/order.json order.json
  git show v1.0:mount.x | codec diff - mount.x --type mountres3")]
pub struct Diff {
    /// The schema that wrote the data: its JSON, or a .x file
    #[arg(value_hint = ValueHint::FilePath)]
    old: PathBuf,
    /// The schema that must read it
    #[arg(value_hint = ValueHint::FilePath)]
    new: PathBuf,
    /// The type to compare [default: each schema's own]
    #[arg(short = 't', long = "type", value_name = "NAME")]
    type_name: Option<String>,
    /// The name of the type in NEW, if it has another there
    #[arg(long, value_name = "NAME")]
    new_type: Option<String>,
    /// A further .x file that both need
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    with: Vec<PathBuf>,
    #[command(flatten)]
    preprocessor: Preprocessor,
}

impl Diff {
    pub fn run(self) -> Result<Outcome> {
        if input::is_stdin(&self.old) && input::is_stdin(&self.new) {
            return Err(Failure::new("standard input cannot be both schemas"));
        }
        let (old, new) = (self.load(&self.old)?, self.load(&self.new)?);
        let (old_name, new_name) = (self.type_name.as_deref(), self.new_type.as_deref());
        if old_name.or(new_name).is_some()
            || old.document.root().is_some()
            || new.document.root().is_some()
        {
            return Ok(compare(&old.rooted(old_name)?, &new.rooted(new_name.or(old_name))?));
        }
        let (old, new) = (old.document, new.document);
        match old.types().keys().any(|name| new.types().contains_key(name)) {
            true => Ok(compare(&old, &new)),
            false => Err(Failure::new("no type is in both; choose two with --type and --new-type")),
        }
    }

    fn load(&self, path: &Path) -> Result<Schema> {
        let paths = self.with.iter().map(PathBuf::as_path).chain([path]);
        self.preprocessor.load(&paths.collect::<Vec<_>>())
    }
}

/// Prints the breaks. With no roots, the documents are compared type by type.
fn compare(old: &Document, new: &Document) -> Outcome {
    // A type may only have been renamed. Where it is used, it is compared all the same.
    let is_unmatched = |path: &str| {
        old.root().is_none() && old.types().contains_key(path) && !new.types().contains_key(path)
    };
    let mut outcome = Outcome::Success;
    for found in new.can_read(old).err().into_iter().flatten() {
        let text = printable(&found.to_string()).into_owned();
        if found.is_certain() && !is_unmatched(found.path()) {
            stdout::labelled(RED, "break", &text);
            outcome = Outcome::Differs;
        } else {
            stdout::labelled(YELLOW, "warning", &text);
        }
    }
    outcome
}
