//! `program` blocks.

use std::collections::HashMap;

use super::lower::{Lowering, UNSIGNED};
use super::{Base, Kind, Module, Procedure, Program, Role, Usage, Version};
use crate::source::Span;
use crate::syntax::ast;

/// The names and numbers of one block's versions or procedures, which may not repeat.
#[derive(Default)]
struct Siblings<'a> {
    names: HashMap<&'a str, Span>,
    numbers: HashMap<i128, Span>,
}

impl<'a> Lowering<'a> {
    pub fn program(&mut self, program: &'a ast::Program) -> Program {
        let (mut constants, mut siblings) = (Vec::new(), Siblings::default());
        let number = self.numbered(&program.number, &mut Siblings::default(), &mut constants).0;
        let versions = program.versions.iter().map(|version| Version {
            name: version.number.name.text.to_string(),
            server_name: String::new(),
            async_server_name: String::new(),
            docs: version.number.docs.clone(),
            number: self.numbered(&version.number, &mut siblings, &mut constants).0,
            procedures: self.procedures(&version.procedures, &mut constants),
        });
        let versions = versions.collect();
        self.module.constants[number].docs.clone_from(&program.number.docs);
        Program { constants, number, versions }
    }

    fn procedures(
        &mut self,
        all: &'a [ast::Procedure],
        constants: &mut Vec<usize>,
    ) -> Vec<Procedure> {
        let mut siblings = Siblings::default();
        let lower = |procedure: &'a ast::Procedure| {
            let (number, value) = self.numbered(&procedure.number, &mut siblings, constants);
            let is_typed = self.knows_types_of(procedure);
            let mut lower =
                |usage: &'a Option<_>| usage.as_ref().filter(|_| is_typed).map(|it| self.usage(it));
            Procedure {
                name: procedure.number.name.text.to_string(),
                method_name: String::new(),
                docs: procedure.number.docs.clone(),
                number,
                is_ping: value == 0 && procedure.argument.is_none() && procedure.result.is_none(),
                is_typed,
                argument: lower(&procedure.argument),
                result: lower(&procedure.result),
            }
        };
        all.iter().map(lower).collect()
    }

    /// Real files have procedures whose types are defined nowhere. That harms only a C program
    /// that uses those stubs, so here it costs only that procedure.
    fn knows_types_of(&mut self, procedure: &'a ast::Procedure) -> bool {
        for usage in procedure.result.iter().chain(&procedure.argument) {
            if let ast::Base::Named(name) = &usage.base
                && let Err(fault) = self.named(name)
            {
                let name = &procedure.number.name.text;
                self.module.warnings.push(fault.so(&format!("the procedure `{name}` is left out")));
                return false;
            }
        }
        true
    }

    /// The constant and the value of a program, a version or a procedure.
    fn numbered(
        &mut self,
        ast::Constant { name, value, .. }: &'a ast::Constant,
        siblings: &mut Siblings<'a>,
        constants: &mut Vec<usize>,
    ) -> (usize, i128) {
        self.once(&mut siblings.names, &name.text, name.span, || format!("`{}`", name.text));
        let number = self.values.of_expression(value);
        let number = self.within(number, UNSIGNED, value.span);
        if let Some((number, _)) = number {
            self.once(&mut siblings.numbers, number, value.span, || format!("the number {number}"));
        }
        let (number, radix) = number.unwrap_or_default();
        let index = self.constant(&name.text, number, radix);
        if std::mem::replace(&mut self.module.constants[index].role, Role::Rpc) != Role::Rpc {
            constants.push(index);
        }
        (index, number)
    }
}

/// Gives a newtype to each argument and result that needs attributes, since a signature has none.
pub fn wrap_signatures(module: &mut Module) {
    let mut programs = std::mem::take(&mut module.programs);
    let versions = programs.iter_mut().flat_map(|program| &mut program.versions);
    for procedure in versions.flat_map(|version| &mut version.procedures) {
        for (role, usage) in [("args", &mut procedure.argument), ("result", &mut procedure.result)]
        {
            if let Some(usage) = usage.as_mut().filter(|it| it.needs_attributes(&module.types)) {
                let name = format!("{}_{role}", procedure.name);
                *usage = Usage::of(Base::Type(module.add_type(&name, None, Kind::Newtype(*usage))));
            }
        }
    }
    module.programs = programs;
}
