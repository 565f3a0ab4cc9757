//! A schema as JSON.

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

use super::json::{is_unprintable, pretty};
use super::{Rules, Type};
use crate::serde::unique;
use crate::{Error, ErrorKind, Result};

/// The version of the JSON. It rises only if an older release would misread a file.
pub(super) const VERSION: u64 = 1;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Model {
    pub codec_schema: u64,
    pub format: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub root: Option<Type>,
    #[serde(deserialize_with = "unique::map")]
    pub types: BTreeMap<String, Type>,
    #[serde(deserialize_with = "unique::map")]
    pub formats: BTreeMap<String, Rules>,
}

impl Model {
    pub fn to_json(&self) -> String {
        let text = serde_json::to_string(self).expect("every key is text");
        pretty(&text).expect("serde_json writes JSON")
    }

    pub fn from_json(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Head {
            codec_schema: u64,
        }

        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        match serde_json::from_str::<Head>(text)
            .map_err(|error| malformed(&error, false))?
            .codec_schema
        {
            VERSION => serde_json::from_str(text).map_err(|error| malformed(&error, true)),
            other => {
                let template = "the schema has version {}, and this release of codec reads only {}";
                Err(Error::figures(ErrorKind::Unsupported, template, other, VERSION))
            }
        }
    }
}

/// Calls `visit` on `ty` and all inside it, in the order in which they are written.
pub(super) fn each_part<'t>(ty: &'t Type, mut visit: impl FnMut(&'t Type)) {
    let mut open = Vec::from([ty]);
    while let Some(ty) = open.pop() {
        visit(ty);
        open.extend(ty.parts().into_iter().rev());
    }
}

/// serde_json's messages quote the input, which may be long and may hold anything.
fn malformed(error: &serde_json::Error, is_json: bool) -> Error {
    let (message, place) = (error.to_string(), (error.line(), error.column()));
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    let (kind, cause) = match cause {
        "recursion limit exceeded" => (ErrorKind::MaxDepth, "it nests over 128 deep"),
        // The syntax has been checked, so this is serde_json's word for a second key.
        "expected value" if is_json => {
            (ErrorKind::InvalidValue, "a type or an expression is an object with only one key")
        }
        _ => (ErrorKind::InvalidValue, cause),
    };
    let cause =
        String::from_iter(cause.chars().filter(|&letter| !is_unprintable(letter)).take(600));
    Error::formatted(
        kind,
        format_args!("the schema is malformed at line {}, column {}: {cause}", place.0, place.1),
    )
}
