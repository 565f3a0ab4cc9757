//! For each version of a program: typed procedures, a server trait and its dispatch.

use super::Emitter;
use crate::model::{Procedure, Program, Usage, Version};

/// The two kinds of server.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Blocking,
    Async,
}

impl Emitter<'_> {
    fn styles(&self) -> impl Iterator<Item = Style> + use<> {
        [Style::Blocking].into_iter().chain(self.options.has_async_servers.then_some(Style::Async))
    }

    pub fn program(&mut self, program: &Program) {
        self.runtime("::xdr", "rpc");
        for (position, &index) in program.constants.iter().enumerate() {
            self.constant(&self.module.constants[index], position > 0);
        }
        for version in &program.versions {
            self.procedures(program, version);
            self.styles().for_each(|style| self.server(version, style));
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
        self.styles().for_each(|style| self.dispatch(version, &numbers, style));
        self.code.close("}");
    }

    fn dispatch(&mut self, version: &Version, [program, number]: &[String; 2], style: Style) {
        let (server, kind, prefix, suffix) = match style {
            Style::Blocking => (&version.server_name, "", "", ""),
            Style::Async => (&version.async_server_name, "Async", "async_", "_async"),
        };
        self.code.gap();
        self.code.line(format!(
            "/// This version, to add to an `rpc::{kind}Server` whose state is `S`."
        ));
        self.code.open(format!(
            "pub const fn {prefix}service<S: {server}>() -> rpc::{kind}Service<S> {{"
        ));
        let arguments = [program.clone(), number.clone(), format!("Self::dispatch{suffix}")];
        self.code.list(&format!("rpc::{kind}Service::new("), &arguments, ")");
        self.code.close("}");

        let (generics, borrow, lifetime, output, unknown) = match style {
            Style::Blocking => ("", "&mut", "'_", "Outcome<()>", "answer_unknown()"),
            Style::Async => ("'a, ", "&'a", "'a", "Answer<'a>", "answer_unknown().into()"),
        };
        let state = if version.typed_procedures().next().is_some() { "server" } else { "_" };
        self.code.gap();
        self.code.parameters(
            &format!("fn dispatch{suffix}<{generics}S: {server}>("),
            &[format!("{state}: {borrow} S"), format!("request: rpc::Request<{lifetime}>")],
            &format!(") -> rpc::{output} {{"),
        );
        self.code.indent();
        self.code.open("match request.procedure() {");
        for Procedure { number, method_name, argument, .. } in version.typed_procedures() {
            let method = match argument {
                Some(_) => format!("S::{method_name}"),
                None => format!("|s, call, ()| S::{method_name}(s, call)"),
            };
            let answer = format!("request.answer{suffix}(server, {method})");
            self.code.arm(&self.module.constants[*number].name, &answer);
        }
        self.code.line(format!("_ => request.{unknown},"));
        self.code.close("}");
        self.code.close("}");
    }

    fn server(&mut self, version: &Version, style: Style) {
        let [send, sync] = ["Send", "Sync"].map(|name| self.prelude("marker", name));
        let (what, name, receiver) = match style {
            Style::Blocking => ("A server", version.server_name.clone(), "&mut self"),
            Style::Async => {
                let name = format!("{}: {send} + {sync} + 'static", version.async_server_name);
                ("An async server", name, "&self")
            }
        };
        self.code.gap();
        self.code.line(format!("/// {what} of [`{}`].", version.name));
        self.code.line("///");
        self.code
            .line("/// A procedure that is left out answers `PROC_UNAVAIL`; only a ping succeeds.");
        self.code.line("#[allow(unused_variables)]");
        self.code.open(format!("pub trait {name} {{"));
        for procedure in version.typed_procedures() {
            let mut parameters = vec![receiver.into(), "call: &rpc::Call".into()];
            parameters.extend(procedure.argument.map(|it| format!("args: {}", self.usage(&it).ty)));
            let mut output =
                format!("rpc::Outcome<{}>", self.type_or_unit(procedure.result.as_ref()));
            let mut body = match procedure.is_ping {
                true => self.prelude("result::Result", "Ok") + "(())",
                false => self.prelude("result::Result", "Err") + "(rpc::Rejection::ProcUnavail)",
            };
            if style == Style::Async {
                let future = self.import("core::future", "Future");
                output = format!("impl {future}<Output = {output}> + {send}");
                body = format!("async {{ {body} }}");
            }
            self.code.gap();
            self.code.docs(&procedure.docs);
            let head = format!("fn {}(", procedure.method_name);
            self.code.parameters(&head, &parameters, &format!(") -> {output} {{"));
            self.code.indent();
            self.code.line(body);
            self.code.close("}");
        }
        self.code.close("}");
    }
}
