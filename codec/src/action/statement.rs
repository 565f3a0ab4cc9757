use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::{Action, ActionName, ResourceName};

/// What is allowed, denied and configured on some resources and all beneath them.
///
/// It is not `extensible`: a reader that passed over a new condition would allow too much.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "derive", derive(crate::Encode, crate::Decode), codec(like = none))]
#[cfg_attr(feature = "schema", derive(crate::Schema))]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
#[must_use]
#[allow(unsafe_code, reason = "the derives use the macros of `raw`")]
pub struct Statement {
    #[cfg_attr(feature = "serde", serde(skip))]
    version: Version,
    resources: Vec<ResourceName<'static>>,
    actions: Option<Actions>,
    #[cfg_attr(
        feature = "serde",
        serde(default, deserialize_with = "crate::serde::unique::optional_map")
    )]
    configuration: Option<BTreeMap<String, Setting>>,
    #[cfg_attr(feature = "serde", serde(default))]
    denied: Option<Actions>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "derive", derive(crate::Encode, crate::Decode))]
#[cfg_attr(feature = "schema", derive(crate::Schema))]
enum Version {
    #[default]
    First,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "derive", derive(crate::Encode, crate::Decode))]
#[cfg_attr(feature = "schema", derive(crate::Schema))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
enum Actions {
    List(Vec<ActionName>),
    All,
}

impl Actions {
    fn add(actions: &mut Option<Self>, action: &(impl Action + ?Sized)) {
        if let Self::List(names) = actions.get_or_insert(Self::List(Vec::new())) {
            names.push(ActionName::of(action));
        }
    }

    fn names(actions: &Option<Self>) -> &[ActionName] {
        static EVERY: [ActionName; 1] = [ActionName::EMPTY];

        match actions {
            None => &[],
            Some(Self::List(names)) => names,
            Some(Self::All) => &EVERY,
        }
    }
}

impl Statement {
    /// A statement on every resource that has a name.
    #[cfg_attr(on_demand, inline)]
    pub fn for_any() -> Self {
        Self::for_resource(ResourceName::any())
    }

    /// A statement on one pattern. It allows nothing yet.
    pub fn for_resource<'a>(pattern: impl Into<ResourceName<'a>>) -> Self {
        Self::for_resources([pattern])
    }

    /// A statement on several patterns, each of which gets all that it says.
    pub fn for_resources<'a>(patterns: impl IntoIterator<Item: Into<ResourceName<'a>>>) -> Self {
        let resources = patterns.into_iter().map(|pattern| pattern.into().into_owned()).collect();
        Self {
            version: Version::First,
            resources,
            actions: None,
            configuration: None,
            denied: None,
        }
    }

    /// Allows `action`, and every action whose name starts with its name.
    pub fn allowing(mut self, action: &(impl Action + ?Sized)) -> Self {
        Actions::add(&mut self.actions, action);
        self
    }

    /// Allows every action.
    pub fn allowing_all(self) -> Self {
        Self { actions: Some(Actions::All), ..self }
    }

    /// Denies `action`, and every action whose name starts with its name. This beats every grant.
    pub fn denying(mut self, action: &(impl Action + ?Sized)) -> Self {
        Actions::add(&mut self.denied, action);
        self
    }

    /// Denies every action.
    pub fn denying_all(self) -> Self {
        Self { denied: Some(Actions::All), ..self }
    }

    /// Sets a configuration value, in place of any that `key` has in this statement.
    pub fn with(mut self, key: impl Into<String>, value: impl Into<Setting>) -> Self {
        self.configuration.get_or_insert_default().insert(key.into(), value.into());
        self
    }

    /// The patterns.
    pub fn resources(&self) -> &[ResourceName<'static>] {
        &self.resources
    }

    /// The names that it allows. The empty one stands for all actions.
    pub fn allowed(&self) -> &[ActionName] {
        Actions::names(&self.actions)
    }

    /// The names that it denies. The empty one stands for all actions.
    pub fn denied(&self) -> &[ActionName] {
        Actions::names(&self.denied)
    }

    /// The configuration values, by key.
    pub fn settings(&self) -> impl Iterator<Item = (&str, &Setting)> {
        self.configuration.iter().flatten().map(|(key, value)| (key.as_str(), value))
    }

    /// Whether a `List` has the empty name, which does what only `All` should.
    #[cfg_attr(on_demand, inline)]
    pub(super) fn lists_everything(&self) -> bool {
        [&self.actions, &self.denied].into_iter().any(
            |actions| matches!(actions, Some(Actions::List(names)) if names.contains(&ActionName::EMPTY)),
        )
    }

    #[cfg_attr(on_demand, inline)]
    pub(super) fn setting(&self, key: &str) -> Option<&Setting> {
        self.configuration.as_ref()?.get(key)
    }
}

/// A configuration value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "derive", derive(crate::Encode, crate::Decode))]
#[cfg_attr(feature = "schema", derive(crate::Schema))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Setting {
    /// From a `u64`.
    Unsigned(u64),
    /// From an `i64`.
    Signed(i64),
    /// From text.
    String(String),
}

impl Setting {
    /// The value as a `u64`, if it is a number that fits, or text that parses as one.
    pub fn to_unsigned(&self) -> Option<u64> {
        self.to_integer()
    }

    /// The value as an `i64`, if it is a number that fits, or text that parses as one.
    #[cfg_attr(on_demand, inline)]
    pub fn to_signed(&self) -> Option<i64> {
        self.to_integer()
    }

    fn to_integer<T: TryFrom<u64> + TryFrom<i64> + core::str::FromStr>(&self) -> Option<T> {
        match *self {
            Self::Unsigned(number) => number.try_into().ok(),
            Self::Signed(number) => number.try_into().ok(),
            Self::String(ref text) => text.parse().ok(),
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unsigned(number) => number.fmt(f),
            Self::Signed(number) => number.fmt(f),
            Self::String(text) => text.fmt(f),
        }
    }
}

macro_rules! settings {
    ($($variant:ident: $($type:ty),+;)*) => {$($(
        impl From<$type> for Setting {
            #[allow(clippy::useless_conversion, reason = "the widest type needs none")]
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        }
    )+)*};
}

settings! {
    Unsigned: u32, u64;
    Signed: i32, i64;
    String: &str, String;
}
