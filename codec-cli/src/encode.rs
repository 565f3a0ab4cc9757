//! `codec encode`.

use std::io::{self, IsTerminal};

use base64::Engine;
use codec::schema::Document;

use crate::input::{self, Notation, Place, Values};
use crate::limits::{self, Limits};
use crate::records::{Framing, Record};
use crate::report::{Failure, Outcome, Result};
use crate::schema::Choice;
use crate::stdout;

/// Turn each JSON value into its bytes
#[derive(clap::Args)]
#[command(after_help = r#"Examples:
  echo '{"id": 7, "note": "hi"}' | codec encode --schema order.json --output hex
  codec decode -s order.json old.bin | jq '.note = ""' | codec encode -s order.json > new.bin"#)]
pub struct Encode {
    /// How values are told apart
    #[arg(short, long, value_name = "NAME", default_value = "none", ignore_case = true)]
    framing: Framing,
    /// How the bytes are written; hex and base64 take a line for each value
    #[arg(short, long, value_name = "FORM", default_value = "raw", ignore_case = true)]
    #[arg(alias = "input", short_alias = 'i')]
    output: Notation,
    #[command(flatten)]
    choice: Choice,
    #[command(flatten)]
    limits: Limits,
}

impl Encode {
    pub fn run(self) -> Result<Outcome> {
        if self.output == Notation::Raw && io::stdout().is_terminal() {
            return Err(Failure::new(
                "a terminal takes no raw bytes: redirect them, or use --output hex",
            ));
        }
        let (document, source) = self.choice.open()?;
        let document = self.limits.apply(document);
        let mut values = Values::new(input::text(source.reader), self.limits.max_bytes);
        let mut record = Record::FIRST;
        while let Some((place, json)) =
            values.next().map_err(|it| record.failure(&source.name, it))?
        {
            let bytes = match self.framing {
                Framing::Single if record.number > 1 => {
                    Err(format!("{place}: --framing single takes only one value"))
                }
                _ => self.encode(&document, place, json),
            };
            self.print(&bytes.map_err(|fault| record.failure(&source.name, fault))?);
            record.number += 1;
        }
        match self.framing {
            Framing::Single if record.number == 1 => {
                Err(Failure::at(source.name, "there is no value"))
            }
            _ => Ok(Outcome::Success),
        }
    }

    /// The bytes of `json`, which starts at `place`, in their frame.
    fn encode(
        &self,
        document: &Document,
        place: Place,
        json: &[u8],
    ) -> std::result::Result<Vec<u8>, String> {
        let place_of = |offset: usize| place.after(&json[..offset.min(json.len())]);
        let text = str::from_utf8(json).map_err(|error| {
            format!("{}: the text is not UTF-8 or UTF-16", place_of(error.valid_up_to()))
        })?;
        let body = document.encode_from_json(text).map_err(|error| {
            let at = if error.path().is_empty() { "" } else { " at " };
            let (place, advice) = (place_of(error.offset()), limits::advice(&error));
            format!("{}{at}{place}: {}{advice}", error.path(), error.message())
        })?;
        let frame = self.framing.wrap(body, self.limits.max_bytes);
        frame.map_err(|error| format!("{place}: {}", error.message()))
    }

    fn print(&self, bytes: &[u8]) {
        let digit = |nibble: u8| char::from(b"0123456789abcdef"[usize::from(nibble)]);
        match self.output {
            Notation::Raw => stdout::write(bytes),
            Notation::Hex => stdout::line(&String::from_iter(
                bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 15)]),
            )),
            Notation::Base64 => stdout::line(&base64::prelude::BASE64_STANDARD.encode(bytes)),
        }
    }
}
