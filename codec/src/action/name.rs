#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::fmt;

/// Something that can be allowed or denied. Its name is a list of parts, such as `User.Delete`.
///
/// `#[derive(Action)]` works on enums whose variants are units or hold one other action. A variant's
/// name is its first part, unless `#[action(rename = "...")]` gives another. The enum's own name is
/// no part, so equal variants of two enums are one action.
///
/// ```
/// use codec::Action;
///
/// #[derive(Action)]
/// enum Admin {
///     Restart,
///     User(UserAction),
/// }
///
/// #[derive(Action)]
/// enum UserAction {
///     #[action(rename = "Remove")]
///     Delete,
/// }
///
/// assert_eq!(Admin::User(UserAction::Delete).name().to_string(), "User.Remove");
/// assert_eq!(Admin::names().iter().map(|name| name.to_string()).collect::<Vec<_>>(), ["Restart", "User.Remove"]);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an action",
    note = "add `#[derive(Action)]` to it; an action's variant may hold only another action"
)]
pub trait Action {
    /// The part of the name at `index`, or `None` from its end on.
    fn part(&self, index: usize) -> Option<&str>;

    /// The first parts that a name can have, from which [`names`](Self::names) lists all.
    fn variants() -> &'static [Variant]
    where
        Self: Sized,
    {
        &[]
    }

    /// The name, with no allocation.
    #[inline]
    fn name(&self) -> Name<'_, Self>
    where
        Self: Sized,
    {
        Name::of(self)
    }

    /// The names of all values, in the order of the variants.
    #[cfg(feature = "alloc")]
    fn names() -> Vec<ActionName>
    where
        Self: Sized,
    {
        #[cfg_attr(on_demand, inline)]
        fn below(variants: &[Variant], prefix: &ActionName, names: &mut Vec<ActionName>) {
            for variant in variants {
                let name = ActionName::from_iter(prefix.name().chain([variant.name]));
                match (variant.inner)() {
                    [] => names.push(name),
                    inner => below(inner, &name, names),
                }
            }
        }

        let mut names = Vec::new();
        below(Self::variants(), &ActionName::default(), &mut names);
        names
    }
}

/// The empty name. Granting it grants every action.
impl Action for () {
    #[inline]
    fn part(&self, _: usize) -> Option<&str> {
        None
    }
}

/// One of [`Action::variants`].
#[derive(Clone, Copy, Debug)]
pub struct Variant {
    name: &'static str,
    inner: fn() -> &'static [Variant],
}

impl Variant {
    /// The part `name`, followed by any name of `A`. For a unit variant `A` is `()`.
    pub const fn new<A: Action>(name: &'static str) -> Self {
        Self { name, inner: A::variants }
    }

    /// Its part of a name.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// The parts that can follow it.
    pub fn inner(&self) -> &'static [Self] {
        (self.inner)()
    }
}

/// The parts of an action's name. They print with dots between them.
pub struct Name<'a, A: ?Sized> {
    action: &'a A,
    index: usize,
}

impl<'a, A: Action + ?Sized> Name<'a, A> {
    /// The name of `action`, which may be a `dyn Action`.
    #[inline]
    pub fn of(action: &'a A) -> Self {
        Self { action, index: 0 }
    }
}

impl<'a, A: Action + ?Sized> Iterator for Name<'a, A> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        self.action.part(self.index).inspect(|_| self.index += 1)
    }
}

impl<A: ?Sized> Clone for Name<'_, A> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<A: Action + ?Sized> fmt::Display for Name<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_dotted(f, self.clone())
    }
}

impl<A: Action + ?Sized> fmt::Debug for Name<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// Writes `parts` with dots between them.
pub(super) fn write_dotted(
    f: &mut fmt::Formatter<'_>,
    parts: impl Iterator<Item: fmt::Display>,
) -> fmt::Result {
    parts
        .enumerate()
        .try_for_each(|(index, part)| write!(f, "{}{part}", if index > 0 { "." } else { "" }))
}

/// A name that is kept, or built at run time from its parts. It is an action itself.
#[cfg(feature = "alloc")]
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "derive", derive(crate::Encode, crate::Decode))]
#[cfg_attr(feature = "schema", derive(crate::Schema))]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct ActionName(Vec<String>);

#[cfg(feature = "alloc")]
impl ActionName {
    pub(super) const EMPTY: Self = Self(Vec::new());

    /// The name of `action`.
    pub fn of(action: &(impl Action + ?Sized)) -> Self {
        Name::of(action).collect()
    }
}

#[cfg(feature = "alloc")]
impl<S: Into<String>> FromIterator<S> for ActionName {
    fn from_iter<I: IntoIterator<Item = S>>(parts: I) -> Self {
        Self(parts.into_iter().map(S::into).collect())
    }
}

#[cfg(feature = "alloc")]
impl Action for ActionName {
    #[inline]
    fn part(&self, index: usize) -> Option<&str> {
        self.0.get(index).map(String::as_str)
    }
}

#[cfg(feature = "alloc")]
impl fmt::Display for ActionName {
    #[cfg_attr(on_demand, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name().fmt(f)
    }
}
