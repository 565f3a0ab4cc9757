use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::fmt;

use super::resource::Content;
use super::tree::Forest;
use super::{Action, ActionName, Identifier, Name, ResourceName, Setting, Statement};

/// Statements, compiled for fast questions. The default denies everything.
///
/// A pattern covers a resource if it is no longer, and each of its identifiers is `Any` or equals
/// the resource's. An action is allowed if a covering statement allows it and none denies it, so
/// their order never matters.
#[derive(Clone, Default)]
pub struct Permissions {
    statements: Vec<Statement>,
    patterns: Forest<Pattern>,
    actions: Forest<Verdict>,
    has_denials: bool,
}

/// What the statements say of one pattern.
#[derive(Clone, Default)]
struct Pattern {
    /// The tree of actions of all statements that have only this pattern.
    own: Option<usize>,
    /// That of each statement with several. Copying it to each would take quadratic memory.
    shared: Vec<usize>,
    /// The statements that have configuration values.
    configured: Vec<usize>,
}

/// What is said of the actions that start with one name.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    #[default]
    Nothing,
    Allowed,
    Denied,
}

impl Permissions {
    /// The statements of all `sets`. For a configuration value, an earlier set wins.
    pub fn merged<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        sets.into_iter().flat_map(Self::statements).cloned().collect()
    }

    /// The statements. Store these, and compile them again when they are loaded.
    pub fn statements(&self) -> &[Statement] {
        &self.statements
    }

    /// Whether `action` is allowed on `resource`. It allocates nothing.
    #[inline]
    pub fn allowed_to<'a>(
        &self,
        resource: impl AsRef<[Identifier<'a>]>,
        action: &(impl Action + ?Sized),
    ) -> bool {
        let decisive = if self.has_denials { Verdict::Denied } else { Verdict::Allowed };
        let mut verdict = Verdict::Nothing;
        self.patterns.find_covering(resource.as_ref(), |pattern| {
            if let Some(root) = pattern.own {
                verdict = verdict.max(self.verdict(root, action));
            }
            for &root in &pattern.shared {
                verdict = verdict.max(self.verdict(root, action));
            }
            (verdict == decisive).then_some(())
        });
        verdict == Verdict::Allowed
    }

    #[inline]
    fn verdict(&self, mut node: usize, action: &(impl Action + ?Sized)) -> Verdict {
        let (mut verdict, mut parts) = (*self.actions.value(node), Name::of(action));
        while let Some(part) = parts.next()
            && let Some(child) = self.actions.child(node, Content::Bytes(part.as_bytes()))
        {
            (node, verdict) = (child, verdict.max(*self.actions.value(child)));
        }
        verdict
    }

    /// Like [`allowed_to`](Self::allowed_to), with an error that names both.
    pub fn check<'a>(
        &self,
        resource: impl AsRef<[Identifier<'a>]>,
        action: &(impl Action + ?Sized),
    ) -> Result<(), PermissionDenied> {
        match self.allowed_to(&resource, action) {
            true => Ok(()),
            false => Err(PermissionDenied::new(resource, action)),
        }
    }

    /// The configuration value of `key` for `resource`, from the best covering pattern that has it.
    ///
    /// At the first place where two patterns differ, a concrete identifier beats `Any`, and `Any`
    /// beats a pattern that has ended. Of two statements with one pattern, the first wins.
    pub fn get<'a>(&self, resource: impl AsRef<[Identifier<'a>]>, key: &str) -> Option<&Setting> {
        self.patterns.find_covering(resource.as_ref(), |pattern| {
            pattern.configured.iter().find_map(|&index| self.statements[index].setting(key))
        })
    }

    /// The root of a tree of actions that says `rules`. Equal trees are built once, since most
    /// statements of a large policy say the same of different resources.
    #[cfg_attr(on_demand, inline)]
    fn tree<'a>(&mut self, rules: Rules<'a>, built: &mut BTreeMap<Rules<'a>, usize>) -> usize {
        *built.entry(rules).or_insert_with_key(|rules| {
            let root = self.actions.add_root();
            for &(name, said) in rules {
                let node = self
                    .actions
                    .add_path(root, name.name().map(|part| Content::Bytes(part.as_bytes())));
                let verdict = self.actions.value_mut(node);
                *verdict = said.max(*verdict);
            }
            root
        })
    }
}

type Rules<'a> = BTreeSet<(&'a ActionName, Verdict)>;

#[cfg_attr(on_demand, inline)]
fn rules(statement: &Statement) -> Rules<'_> {
    let allowed = statement.allowed().iter().map(|name| (name, Verdict::Allowed));
    allowed.chain(statement.denied().iter().map(|name| (name, Verdict::Denied))).collect()
}

impl FromIterator<Statement> for Permissions {
    fn from_iter<I: IntoIterator<Item = Statement>>(statements: I) -> Self {
        Vec::from_iter(statements).into()
    }
}

impl From<Statement> for Permissions {
    #[cfg_attr(on_demand, inline)]
    fn from(statement: Statement) -> Self {
        alloc::vec![statement].into()
    }
}

impl From<Vec<Statement>> for Permissions {
    #[cfg_attr(on_demand, inline)]
    fn from(statements: Vec<Statement>) -> Self {
        let mut this = Self::default();
        let (top, mut built, mut own) =
            (this.patterns.add_root(), BTreeMap::new(), BTreeMap::<_, Rules>::new());
        for (index, statement) in statements.iter().enumerate() {
            let shared =
                (statement.resources().len() > 1).then(|| this.tree(rules(statement), &mut built));
            for resource in statement.resources() {
                let node =
                    this.patterns.add_path(top, resource.as_ref().iter().map(Identifier::content));
                let pattern = this.patterns.value_mut(node);
                match shared {
                    Some(root) => pattern.shared.push(root),
                    None => own.entry(node).or_default().extend(rules(statement)),
                }
                pattern.configured.extend(statement.settings().next().map(|_| index));
            }
            this.has_denials |= !statement.denied().is_empty();
        }
        for (node, rules) in own {
            this.patterns.value_mut(node).own = Some(this.tree(rules, &mut built));
        }
        Self { statements, ..this }
    }
}

impl fmt::Debug for Permissions {
    #[cfg_attr(on_demand, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Permissions").field(&self.statements).finish()
    }
}

/// An action was not allowed on a resource.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "derive", derive(crate::Encode, crate::Decode))]
#[cfg_attr(feature = "schema", derive(crate::Schema))]
#[non_exhaustive]
#[allow(unsafe_code, reason = "the derives use the macros of `raw`")]
pub struct PermissionDenied {
    /// The resource.
    pub resource: ResourceName<'static>,
    /// The action.
    pub action: ActionName,
}

impl PermissionDenied {
    /// The refusal of `action` on `resource`, for a check of your own.
    #[cold]
    pub fn new<'a>(
        resource: impl AsRef<[Identifier<'a>]>,
        action: &(impl Action + ?Sized),
    ) -> Self {
        let resource = resource.as_ref().iter().cloned().map(Identifier::into_owned).collect();
        Self { resource, action: ActionName::of(action) }
    }
}

impl fmt::Display for PermissionDenied {
    #[cfg_attr(on_demand, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` is not allowed on `{}`", self.action, self.resource)
    }
}

impl core::error::Error for PermissionDenied {}
