use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::{Action, ActionName, Permissions, Statement};
use crate::{Error, ErrorKind, Result};

/// The statements of a policy file. With the feature `serde` it loads from JSON or TOML.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "derive", derive(crate::Encode, crate::Decode))]
#[cfg_attr(feature = "schema", derive(crate::Schema))]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct Policy {
    /// The statements. For a configuration value, an earlier one wins.
    pub statements: Vec<Statement>,
}

impl Policy {
    /// Reads a file's bytes with `parse`, such as `|text| toml::from_str(text)`.
    ///
    /// The text is UTF-8, or whatever a byte-order mark says, as Windows editors write it.
    pub fn parse<E: fmt::Display>(
        bytes: &[u8],
        parse: impl FnOnce(&str) -> Result<Self, E>,
    ) -> Result<Self> {
        let text = match bytes {
            [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
            [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
            _ => str::from_utf8(bytes).map_err(|error| not_text(error.valid_up_to()))?.into(),
        };
        let policy = parse(text.strip_prefix('\u{feff}').unwrap_or(&text));
        policy.map_err(|error| Error::formatted(ErrorKind::InvalidValue, error))
    }

    /// Finds a name that no action of `A` starts with, as a misspelt one. It would allow or deny
    /// nothing without a word. [`check`](Self::check) finds this and more.
    pub fn check_names<A: Action>(&self) -> Result<(), UnknownAction> {
        let is_known = |name: &ActionName| {
            let inner = |variants: &'static [super::Variant], part| {
                variants.iter().find(|variant| variant.name() == part).map(super::Variant::inner)
            };
            name.name().try_fold(A::variants(), inner).is_some()
        };
        for (statement, names) in self
            .statements
            .iter()
            .map(|statement| [statement.allowed(), statement.denied()])
            .enumerate()
        {
            if let Some(name) = names.into_iter().flatten().find(|name| !is_known(name)) {
                return Err(UnknownAction { statement, name: name.clone(), known: A::names() });
            }
        }
        Ok(())
    }
}

#[cfg_attr(on_demand, inline)]
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let ((units, odd), mut offset) = (bytes.as_chunks(), 2);
    let text = char::decode_utf16(units.iter().copied().map(unit))
        .map(|decoded| {
            decoded.map_err(|_| not_text(offset)).inspect(|c| offset += 2 * c.len_utf16())
        })
        .collect::<Result<_>>()?;
    if odd.is_empty() { Ok(text) } else { Err(not_text(offset)) }
}

#[cold]
#[cfg_attr(on_demand, inline)]
fn not_text(offset: usize) -> Error {
    let message = "the policy is neither UTF-8 nor marked UTF-16; save it as UTF-8";
    Error::new(ErrorKind::InvalidUtf8, message).at(offset)
}

impl From<Policy> for Permissions {
    #[cfg_attr(on_demand, inline)]
    fn from(policy: Policy) -> Self {
        policy.statements.into()
    }
}

/// A [`Policy`] names an action that does not exist.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownAction {
    /// The index of the statement.
    pub statement: usize,
    /// The name.
    pub name: ActionName,
    known: Vec<ActionName>,
}

impl fmt::Display for UnknownAction {
    #[cfg_attr(on_demand, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // In parts, as a policy has them: `["User.Delete"]` is a likely mistake.
        write!(
            f,
            "statements[{}] names the unknown action {:?}; there are",
            self.statement,
            self.name.name()
        )?;
        self.known.iter().try_for_each(|name| write!(f, " {:?}", name.name()))
    }
}

impl core::error::Error for UnknownAction {}
