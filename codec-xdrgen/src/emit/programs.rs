//! For each version of a program: typed procedures, a server trait and its dispatch.

use super::Emitter;
use crate::model::{Procedure, Program, Usage, Version};

impl Emitter<'_> {
    pub fn program(&mut self, program: &Program) {
        self.runtime("::xdr", "rpc");
        for (position, &index) in program.constants.iter().enumerate() {
            self.constant(&self.module.constants[index], position > 0);
        }
        for version in &program.versions {
            self.procedures(program, version);
            self.server(version);
        }
    }

    fn constant_name(&self, index: usize) -> String {
        self.module.constants[index].name.clone()
    }

    fn type_or_unit(&mut self, usage: Option<&Usage>) -> String {
        usage.map_or("()".into(), |usage| self.usage(usage).ty)
    }

    fn procedures(&mut self, program: &Program, version: &Version) {
        let numbers = [self.constant_name(program.number), self.constant_name(version.number)];
        self.code.gap();
        let note = format!("The procedures of `{}`, version `{}`.", numbers[0], numbers[1]);
        self.code.docs_with(&version.docs, &note);
        self.code.line("#[derive(Clone, Copy, Debug)]");
        self.code.line(format!("pub enum {} {{}}", version.name));
        self.code.gap();
        self.code.open(format!("impl {} {{", version.name));
        for procedure in version.typed_procedures() {
            let argument = self.type_or_unit(procedure.argument.as_ref());
            let result = self.type_or_unit(procedure.result.as_ref());
            let left =
                format!("pub const {}: rpc::Procedure<{argument}, {result}>", procedure.name);
            let arguments = [&numbers[..], &[self.constant_name(procedure.number)]].concat();
            self.code.docs(&procedure.docs);
            self.code.assign_call(&left, "rpc::Procedure::new", &arguments);
        }
        self.dispatch(version, &numbers);
        self.code.close("}");
    }

    fn dispatch(&mut self, version: &Version, [program, number]: &[String; 2]) {
        let server = &version.server_name;
        self.code.gap();
        self.code.line("/// This version, to add to an `rpc::Server` whose state is `S`.");
        self.code.open(format!("pub const fn service<S: {server}>() -> rpc::Service<S> {{"));
        let arguments = [program.clone(), number.clone(), "Self::dispatch".into()];
        self.code.list("rpc::Service::new(", &arguments, ")");
        self.code.close("}");

        self.code.gap();
        let state = if version.typed_procedures().next().is_some() { "server" } else { "_" };
        let parameters = [format!("{state}: &mut S"), "request: rpc::Request<'_>".into()];
        self.code.parameters(
            &format!("fn dispatch<S: {server}>("),
            &parameters,
            ") -> rpc::Outcome<()> {",
        );
        self.code.indent();
        self.code.open("match request.procedure() {");
        for Procedure { number, method_name, argument, .. } in version.typed_procedures() {
            let answer = match argument {
                Some(_) => format!("request.answer(server, S::{method_name})"),
                None => format!("request.answer(server, |s, call, ()| S::{method_name}(s, call))"),
            };
            self.code.arm(&self.module.constants[*number].name, &answer);
        }
        self.code.line("_ => request.answer_unknown(),");
        self.code.close("}");
        self.code.close("}");
    }

    fn server(&mut self, version: &Version) {
        self.code.gap();
        self.code.line(format!("/// A server of [`{}`].", version.name));
        self.code.line("///");
        self.code
            .line("/// A procedure that is left out answers `PROC_UNAVAIL`; only a ping succeeds.");
        self.code.line("#[allow(unused_variables)]");
        self.code.open(format!("pub trait {} {{", version.server_name));
        for procedure in version.typed_procedures() {
            let mut parameters = vec!["&mut self".into(), "call: &rpc::Call".into()];
            parameters.extend(procedure.argument.map(|it| format!("args: {}", self.usage(&it).ty)));
            let tail =
                format!(") -> rpc::Outcome<{}> {{", self.type_or_unit(procedure.result.as_ref()));
            self.code.gap();
            self.code.docs(&procedure.docs);
            self.code.parameters(&format!("fn {}(", procedure.method_name), &parameters, &tail);
            self.code.indent();
            self.code.line(match procedure.is_ping {
                true => self.prelude("result::Result", "Ok") + "(())",
                false => self.prelude("result::Result", "Err") + "(rpc::Rejection::ProcUnavail)",
            });
            self.code.close("}");
        }
        self.code.close("}");
    }
}
