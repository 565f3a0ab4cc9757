//! `program` blocks.

use super::ast::{Base, Body, Docs, Field, Form, Name, Procedure, Program, Usage, Version};
use super::parser::Parser;
use crate::error::Result;

impl Parser<'_> {
    pub fn program(&mut self) -> Result<Program> {
        let start = self.cursor.position;
        let (name, versions) = self.block("program", Self::version)?;
        Ok(Program { number: self.value_of(name, start)?, versions })
    }

    fn version(&mut self) -> Result<Version> {
        let start = self.cursor.position;
        let (name, procedures) = self.block("version", Self::procedure)?;
        Ok(Version { number: self.value_of(name, start)?, procedures })
    }

    fn block<T>(
        &mut self,
        keyword: &str,
        item: fn(&mut Self) -> Result<T>,
    ) -> Result<(Name, Vec<T>)> {
        self.cursor.expect(keyword)?;
        let name = self.new_name()?;
        self.cursor.expect("{")?;
        let mut items = vec![item(self)?];
        while !self.cursor.eat("}") {
            items.push(item(self)?);
        }
        Ok((name, items))
    }

    fn procedure(&mut self) -> Result<Procedure> {
        let start = self.cursor.position;
        let result = match self.cursor.eat("void") {
            true => None,
            false => Some(self.parameter(None)?.usage),
        };
        let name = self.new_name()?;
        self.cursor.expect("(")?;
        let mut parameters = Vec::new();
        if !self.cursor.eat("void") && self.cursor.ahead(0) != ")" {
            while parameters.is_empty() || self.cursor.eat(",") {
                parameters.push(self.parameter(Some(parameters.len() + 1))?);
            }
        }
        self.cursor.expect(")")?;

        let own =
            |role: &str| Name { text: format!("{}_{role}", name.text).into(), span: name.span };
        self.name_if_anonymous(result.as_ref(), own("result"));
        let argument = if parameters.len() > 1 {
            for parameter in &parameters {
                self.name_if_anonymous(Some(&parameter.usage), own(&parameter.name.text));
            }
            let base = Base::Inline(self.add_type(own("args"), true, Body::Struct(parameters)));
            Some(Usage { base, form: Form::One, span: name.span })
        } else {
            let only = parameters.pop().map(|parameter| parameter.usage);
            self.name_if_anonymous(only.as_ref(), own("args"));
            only
        };
        Ok(Procedure { number: self.value_of(name, start)?, argument, result })
    }

    /// Reads the result, or with its `position` an argument, which may have a name and a bound.
    fn parameter(&mut self, position: Option<usize>) -> Result<Field> {
        let (span, base) = (self.cursor.span(), self.base()?);
        let is_optional = self.cursor.eat("*");
        let name = position.and_then(|_| self.cursor.optional_name());
        let name = name
            .unwrap_or_else(|| Name { text: format!("arg{}", position.unwrap_or(0)).into(), span });
        let usage = match base {
            Base::String if self.cursor.ahead(0) != "<" && !is_optional => {
                Usage { base, form: Form::Variable(None), span }
            }
            _ => self.usage(base, is_optional, &name)?,
        };
        Ok(Field { name, docs: Docs::new(), usage })
    }

    fn name_if_anonymous(&mut self, usage: Option<&Usage>, name: Name) {
        if let Some(&Usage { base: Base::Inline(index), .. }) = usage
            && self.output.types[index].is_anonymous
        {
            self.output.types[index].name = name;
        }
    }
}
