//! Where the named types of a schema are gathered.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use core::any::{Any, TypeId};
use core::fmt;

use super::names::short_name;
use super::{Expr, Rules, Type};
use crate::Context;
use crate::adapter::Limit;
use crate::format::Format;

/// What a [`Schema`](super::Schema) impl is given, to name its type and to reach those inside it.
pub struct Registry<'c> {
    pub(super) types: BTreeMap<String, Type>,
    pub(super) formats: BTreeMap<String, Rules>,
    /// The name of each type in each format.
    names: BTreeMap<(TypeId, TypeId), String>,
    format: &'static str,
    version: u32,
    context: Option<&'c dyn Context>,
    /// The expressions of the field at hand, which its adapters take from the outside in.
    pub(crate) told: alloc::vec::Vec<Expr>,
}

impl<'c> Registry<'c> {
    pub(super) fn new<F: Format>(version: u32, context: Option<&'c dyn Context>) -> Self {
        Self {
            types: BTreeMap::new(),
            formats: [(F::NAME.into(), Rules::of::<F>())].into(),
            names: BTreeMap::new(),
            format: F::NAME,
            version,
            context,
            told: alloc::vec::Vec::new(),
        }
    }

    /// Gives `T` in format `F` a name, and returns the [`Type::Named`] that refers to it.
    ///
    /// `describe` runs only the first time, so this is what lets a type hold itself.
    pub fn define<T: ?Sized, F: Format>(
        &mut self,
        describe: impl FnOnce(&mut Self) -> Type,
    ) -> Type {
        let key = (typeid::of::<T>(), TypeId::of::<F>());
        if let Some(name) = self.names.get(&key) {
            return Type::Named(name.clone());
        }
        let (plain, mut number) = (short_name::<T>(), 1);
        let mut name = plain.clone();
        while self.types.contains_key(&name) {
            number += 1;
            name = format!("{plain}#{number}");
        }
        self.types.insert(name.clone(), Type::Never);
        self.names.insert(key, name.clone());
        let mut definition = describe(self);
        if F::NAME != self.format {
            definition = self.in_format::<F>(definition);
        }
        self.types.insert(name.clone(), definition);
        Type::Named(name)
    }

    /// `ty`, which has been described for `G`, as a part of a type in another format.
    pub fn in_format<G: Format>(&mut self, ty: Type) -> Type {
        if matches!(ty, Type::Named(_) | Type::InFormat { .. }) {
            return ty;
        }
        self.formats.entry(G::NAME.into()).or_insert_with(Rules::of::<G>);
        Type::InFormat { format: G::NAME.into(), of: ty.into() }
    }

    /// The [version](crate::Codec::at_version) that is being described. The newest is `u32::MAX`.
    pub fn version(&self) -> u32 {
        self.version
    }

    /// The limit `L`, unless it needs a context that the codec lacks.
    pub(super) fn limit<L: Limit>(&self) -> Option<usize> {
        let given = self.context.and_then(|context| (context as &dyn Any).downcast_ref());
        (&() as &dyn Any).downcast_ref().or(given).map(L::get)
    }

    pub(super) fn next_told(&mut self) -> Expr {
        self.told.pop().unwrap_or_else(|| Expr::Opaque("no expression".into()))
    }
}

impl fmt::Debug for Registry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Registry").field("types", &self.types).finish_non_exhaustive()
    }
}
