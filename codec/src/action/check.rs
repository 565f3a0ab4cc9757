//! Statements that surely do not mean what they say.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::resource::{Content, has_unseen};
use super::tree::Forest;
use super::{Action, ActionName, Identifier, Policy, ResourceName, Statement, UnknownAction};

impl Policy {
    /// Does [`check_names`](Self::check_names), and finds each other kind of [`Slip`].
    ///
    /// Call it on every policy that a person has written.
    pub fn check<A: Action>(&self) -> Result<(), PolicyError> {
        let at = |statement| move |slip| PolicyError { statement, slip };
        self.check_names::<A>().map_err(|name| at(name.statement)(Slip::UnknownAction(name)))?;
        for (index, statement) in self.statements.iter().enumerate() {
            check_actions(statement).and_then(|()| check_patterns(statement)).map_err(at(index))?;
        }
        check_settings(&self.statements)?;
        check_numbers(&self.statements)
    }
}

#[cfg_attr(on_demand, inline)]
fn check_actions(statement: &Statement) -> Result<(), Slip> {
    let (allowed, denied) = (statement.allowed(), statement.denied());
    if allowed.is_empty() && denied.is_empty() && statement.settings().next().is_none() {
        return Err(Slip::NoEffect);
    }
    if statement.lists_everything() {
        return Err(Slip::EmptyAction);
    }
    let mut denials = Patterns::new();
    denied.iter().for_each(|name| *denials.at(&as_pattern(name)) = true);
    match allowed
        .iter()
        .find(|name| denials.covering(&as_pattern(name), |&is| is.then_some(())).is_some())
    {
        Some(name) => Err(Slip::AllowedAndDenied(name.clone())),
        None => Ok(()),
    }
}

#[cfg_attr(on_demand, inline)]
fn as_pattern(name: &ActionName) -> ResourceName<'_> {
    name.name().collect()
}

#[cfg_attr(on_demand, inline)]
fn check_patterns(statement: &Statement) -> Result<(), Slip> {
    if statement.resources().is_empty() {
        return Err(Slip::NoResources);
    }
    let mut patterns = Patterns::new();
    for pattern in statement.resources() {
        if pattern.as_ref().is_empty() {
            return Err(Slip::EmptyPattern);
        }
        for identifier in pattern.as_ref() {
            match identifier {
                Identifier::String(text) if text.contains('*') || text == "Any" => {
                    return Err(Slip::WildcardAsText(text.as_ref().into()));
                }
                Identifier::String(text) if text.is_empty() || has_unseen(text) => {
                    return Err(Slip::UnseenText(text.as_ref().into()));
                }
                _ => {}
            }
        }
        *patterns.at(pattern) = Some(pattern);
    }
    // For a configuration value the narrower pattern ranks higher, and so is not idle.
    for narrow in statement.resources().iter().filter(|_| statement.settings().next().is_none()) {
        if let Some(wide) = patterns.covering(narrow, |wide| wide.filter(|wide| *wide != narrow)) {
            return Err(Slip::CoveredPattern { narrow: narrow.clone(), wide: wide.clone() });
        }
    }
    Ok(())
}

#[cfg_attr(on_demand, inline)]
fn check_settings(statements: &[Statement]) -> Result<(), PolicyError> {
    // For each pattern, the earlier statements that configure it.
    let mut patterns = Patterns::<Vec<usize>>::new();
    // Two statements may share many patterns, and are compared once.
    let mut compared = BTreeMap::new();
    for (index, statement) in statements.iter().enumerate() {
        let error = |slip| Err(PolicyError { statement: index, slip });
        if let Some((key, _)) = statement.settings().find(|(key, _)| has_unseen(key)) {
            return error(Slip::UnseenText(key.into()));
        }
        for pattern in
            statement.resources().iter().filter(|_| statement.settings().next().is_some())
        {
            let others = patterns.at(pattern);
            for &earlier in
                others.iter().filter(|&&other| compared.insert(other, index) != Some(index))
            {
                let differs = |&(key, value): &(&str, _)| {
                    statements[earlier].setting(key).is_some_and(|first| first != value)
                };
                if let Some((key, _)) = statement.settings().find(differs) {
                    return error(Slip::ShadowedSetting { key: key.into(), earlier });
                }
            }
            others.push(index);
        }
    }
    Ok(())
}

/// Finds a denial that has a number as text where only integers are granted, or the reverse.
#[cfg_attr(on_demand, inline)]
fn check_numbers(statements: &[Statement]) -> Result<(), PolicyError> {
    /// Whether it is an integer, and the other way to write it.
    fn twin(identifier: &Identifier<'_>) -> Option<(bool, Identifier<'static>)> {
        match identifier {
            Identifier::Integer(number) => Some((true, alloc::format!("{number}").into())),
            Identifier::String(text) => Some((false, Identifier::Integer(text.parse().ok()?))),
            _ => None,
        }
    }

    /// What follows one start of a pattern.
    #[derive(Default)]
    struct Place {
        /// Whether a grant has a number next: as text, and as an integer.
        granted: [bool; 2],
        is_in_denial: bool,
    }

    let mut places = Patterns::<Place>::new();
    for statement in statements {
        for pattern in statement.resources() {
            let mut node = 0;
            for identifier in pattern.as_ref() {
                if let Some((is_integer, _)) = twin(identifier) {
                    places.0.value_mut(node).granted[usize::from(is_integer)] |=
                        !statement.allowed().is_empty();
                }
                node = places.below(node, identifier.content());
                places.0.value_mut(node).is_in_denial |= !statement.denied().is_empty();
            }
        }
    }
    for (index, statement) in statements.iter().enumerate() {
        for pattern in statement.resources().iter().filter(|_| !statement.denied().is_empty()) {
            let mut node = 0;
            for identifier in pattern.as_ref() {
                if let Some((is_integer, twin)) = twin(identifier)
                    && places.0.value(node).granted == [is_integer, !is_integer]
                    && places
                        .0
                        .child(node, twin.content())
                        .is_none_or(|twin| !places.0.value(twin).is_in_denial)
                {
                    return Err(PolicyError {
                        statement: index,
                        slip: Slip::MixedNumbers(pattern.clone()),
                    });
                }
                node = places.below(node, identifier.content());
            }
        }
    }
    Ok(())
}

/// A `T` for each pattern.
struct Patterns<T>(Forest<T>);

impl<T: Default> Patterns<T> {
    fn new() -> Self {
        let mut forest = Forest::default();
        forest.add_root();
        Self(forest)
    }

    fn below(&mut self, node: usize, label: Content<'_>) -> usize {
        self.0.add_path(node, core::iter::once(label))
    }

    fn at(&mut self, pattern: &ResourceName<'_>) -> &mut T {
        let node = self.0.add_path(0, pattern.as_ref().iter().map(Identifier::content));
        self.0.value_mut(node)
    }

    fn covering<R>(
        &self,
        pattern: &ResourceName<'_>,
        visit: impl FnMut(&T) -> Option<R>,
    ) -> Option<R> {
        self.0.find_covering(pattern.as_ref(), visit)
    }
}

/// A statement of a [`Policy`] surely does not mean what it says.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PolicyError {
    /// The index of the statement.
    pub statement: usize,
    /// What is wrong with it.
    pub slip: Slip,
}

/// What [`Policy::check`] refuses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Slip {
    /// No action starts with a name.
    UnknownAction(UnknownAction),
    /// It neither allows, denies nor configures anything.
    NoEffect,
    /// A `List` has the empty name, which stands for every action.
    EmptyAction,
    /// It allows this name and denies all of it.
    AllowedAndDenied(ActionName),
    /// It has no pattern, and so covers nothing.
    NoResources,
    /// It has the empty pattern, which covers everything.
    EmptyPattern,
    /// This text looks like a wildcard, and matches only itself. As `Bytes` it is accepted.
    WildcardAsText(String),
    /// This text is empty, has a space at an end, or has a character that cannot be seen. As
    /// `Bytes`, such an identifier is accepted.
    UnseenText(String),
    /// One of its patterns covers another, as when one path has been written as two.
    CoveredPattern {
        /// The one that adds nothing.
        narrow: ResourceName<'static>,
        /// The one that covers it.
        wide: ResourceName<'static>,
    },
    /// An earlier statement gives the same pattern another value, and wins.
    ShadowedSetting {
        /// The key.
        key: String,
        /// The index of that statement.
        earlier: usize,
    },
    /// It denies on this pattern, which has a number as text where the grants have integers, or
    /// the reverse. Denying on both forms is accepted.
    MixedNumbers(ResourceName<'static>),
}

impl fmt::Display for PolicyError {
    #[cfg_attr(on_demand, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !matches!(self.slip, Slip::UnknownAction(_)) {
            write!(f, "statements[{}] ", self.statement)?;
        }
        match &self.slip {
            Slip::UnknownAction(unknown) => unknown.fmt(f),
            Slip::NoEffect => write!(f, "neither allows, denies nor configures anything"),
            Slip::EmptyAction => {
                write!(f, "lists the empty name, which is every action; write \"All\" for that")
            }
            Slip::AllowedAndDenied(name) => {
                write!(f, "allows {:?}, and denies all of it", name.name())
            }
            Slip::NoResources => write!(f, "has no resources, and so covers nothing"),
            Slip::EmptyPattern => write!(
                f,
                "has the empty pattern, which covers everything; write [\"Any\"] for that"
            ),
            Slip::WildcardAsText(text) => write!(
                f,
                "has the text {text:?}, which is no wildcard; write the identifier \"Any\", or `Bytes` for this very text"
            ),
            Slip::UnseenText(text) => write!(
                f,
                "has the text {text:?}, which is empty or has characters that cannot be seen"
            ),
            Slip::CoveredPattern { narrow, wide } => write!(
                f,
                "has the patterns `{narrow}` and `{wide}`, which covers it; are they meant as one path?"
            ),
            Slip::ShadowedSetting { key, earlier } => write!(
                f,
                "sets {key:?} in vain: statements[{earlier}] sets it on the same pattern, and wins"
            ),
            Slip::MixedNumbers(pattern) => write!(
                f,
                "denies on `{pattern}`, but the grants write numbers there the other way, and an `Integer` never equals a `String`"
            ),
        }
    }
}

impl core::error::Error for PolicyError {}
