//! The steps from a syntax tree to the model, in their order.

use super::{Kind, Module, Type, layout, lists, lower, names, programs, unions};
use crate::error::Fault;
use crate::options::Options;
use crate::syntax::Specification;

pub fn build(specification: &Specification, options: &Options) -> Result<Module, Vec<Fault>> {
    let mut module = check(specification, options)?;
    names::assign(&mut module);
    add_derives(&mut module.types, options).map_err(|fault| vec![fault])?;
    Ok(module)
}

/// The model with the files' own names.
pub fn check(specification: &Specification, options: &Options) -> Result<Module, Vec<Fault>> {
    let mut module = lower::lower(specification, options)?;
    if module.items.is_empty() {
        module.warnings.push(Fault::new(None, "the files define nothing"));
    }
    layout::find_roots(&mut module.types).map_err(|fault| vec![fault])?;
    unions::check_discriminants(&module.types).map_err(|fault| vec![fault])?;
    lists::find(&mut module);
    programs::wrap_signatures(&mut module);
    layout::decide(&mut module.types).map_err(|fault| vec![fault])?;
    Ok(module)
}

fn add_derives(types: &mut [Type], options: &Options) -> Result<(), Fault> {
    for (name, derives) in &options.derives_by_type {
        let found = types.iter_mut().find(|ty| {
            !matches!(ty.kind, Kind::Alias(_) | Kind::Pair(..) | Kind::Outside(_))
                && (*ty.source_name == *name || ty.name == *name)
        });
        let missing = || Fault::new(None, format!("no struct or enum `{name}` to add a derive to"));
        found.ok_or_else(missing)?.derives.extend_from_slice(derives);
    }
    Ok(())
}
