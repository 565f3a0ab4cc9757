//! Definitions of constants and types.

use super::ast::{
    Arm, Base, Body, Constant, Docs, Field, Form, Item, Label, Member, Name, Scalar, Specification,
    Type, Union, Usage,
};
use super::comments::Comments;
use super::cursor::Cursor;
use super::depth::deeper;
use super::expression::Expression;
use super::preprocessor::Unit;
use crate::error::{Fault, Result};

pub(super) struct Parser<'a> {
    pub cursor: Cursor<'a>,
    pub output: &'a mut Specification,
    comments: &'a Comments,
    depth: usize,
}

/// Adds the definitions of `unit` to `output`.
pub fn parse(unit: &Unit, output: &mut Specification) -> Result<()> {
    for notice in &unit.comments.notices {
        if output.seen.insert(format!("/*{}", notice.join("\n"))) {
            output.notices.push(notice.clone());
        }
    }
    for definition in unit.macros.iter().filter(|definition| definition.parameters.is_none()) {
        let name = Name { text: definition.name.text.clone(), span: definition.name.span };
        if let Ok(value) = Expression::parse_all(&definition.body, name.span) {
            output.fallbacks.push(Constant { name, docs: Docs::new(), value });
        }
    }
    let Some(first) = unit.tokens.first() else {
        return Ok(());
    };
    output.seen.reserve(unit.tokens.len() / 8);
    let cursor = Cursor::new(&unit.tokens, first.span);
    Parser { cursor, output, comments: &unit.comments, depth: 0 }.definitions()
}

fn is_keyword(word: &str) -> bool {
    matches!(word, "bool" | "char" | "short" | "int" | "long" | "hyper" | "signed" | "unsigned")
        || matches!(word, "float" | "double" | "quadruple" | "opaque" | "string" | "void")
        || matches!(word, "const" | "typedef" | "enum" | "struct" | "union")
        || matches!(word, "switch" | "case" | "default")
}

impl Parser<'_> {
    fn definitions(&mut self) -> Result<()> {
        let mut namespaces = Vec::new();
        while self.cursor.peek().is_some() {
            if self.cursor.eat("namespace") {
                namespaces.push(self.cursor.name()?);
                self.cursor.expect("{")?;
            } else if !namespaces.is_empty() && self.cursor.eat("}") {
                namespaces.pop();
            } else if !self.cursor.eat(";") {
                self.definition()?;
            }
        }
        let unclosed = |name: Name| Err(Fault::new(name.span, "this namespace is never closed"));
        namespaces.pop().map_or(Ok(()), unclosed)
    }

    fn definition(&mut self) -> Result<()> {
        let (start, first_type) = (self.cursor.position, self.output.types.len());
        let (mut constant, mut program) = (None, None);
        match self.cursor.ahead(0) {
            "const" => {
                self.cursor.position += 1;
                let name = self.new_name()?;
                constant = Some(self.value_of(name, start)?);
            }
            "program" => program = Some(self.program()?),
            "typedef" | "struct" | "union" | "enum" => self.type_definition()?,
            _ => return Err(self.cursor.unexpected("a definition")),
        }
        let tokens = &self.cursor.tokens[start..self.cursor.position];
        if !self.output.seen.insert(tokens.iter().flat_map(|token| [&*token.text, " "]).collect()) {
            self.output.types.truncate(first_type);
            return Ok(());
        }
        let output = &mut *self.output;
        name_anonymous_types(&mut output.types, first_type);
        output.items.extend((first_type..output.types.len()).map(Item::Type));
        output.items.extend(constant.is_some().then_some(Item::Constant(output.constants.len())));
        output.items.extend(program.is_some().then_some(Item::Program(output.programs.len())));
        output.constants.extend(constant);
        output.programs.extend(program);
        Ok(())
    }

    /// Reads `= value;`, which ends what began at token `start`.
    pub fn value_of(&mut self, name: Name, start: usize) -> Result<Constant> {
        self.cursor.expect("=")?;
        let value = Expression::parse(&mut self.cursor, false)?;
        self.cursor.expect(";")?;
        Ok(Constant { name, docs: self.docs(start), value })
    }

    fn type_definition(&mut self) -> Result<()> {
        let (start, index) = (self.cursor.position, self.output.types.len());
        if self.cursor.eat("typedef") {
            let base = self.base()?;
            let is_optional = self.cursor.eat("*");
            let name = self.new_name()?;
            let usage = self.usage(base, is_optional, &name)?;
            self.alias(name, usage);
        } else if self.cursor.ahead(1) == "*" {
            // RFC 1014 writes a list as `struct *name { ... };`.
            let keyword = self.cursor.ahead(0);
            self.cursor.position += 2;
            let name = self.new_name()?;
            let base = Base::Inline(self.body(keyword, None)?);
            self.alias(name.clone(), Usage { base, form: Form::Optional, span: name.span });
        } else if self.cursor.ahead(1) == "{" && self.cursor.ahead(0) != "enum" {
            self.cursor.position += 1;
            return Err(self.cursor.unexpected("a name"));
        } else {
            self.base()?;
        }
        self.cursor.expect(";")?;
        let docs = self.docs(start);
        if let Some(named) = self.output.types[index..].iter_mut().find(|new| !new.is_anonymous) {
            named.docs = docs;
        }
        Ok(())
    }

    fn alias(&mut self, name: Name, usage: Usage) {
        let types = &mut self.output.types;
        match (&usage.base, &usage.form) {
            // C's `typedef struct foo foo;` says nothing new.
            (Base::Named(target), Form::One) if target.text == name.text => return,
            (&Base::Inline(index), Form::One)
                if types[index].is_anonymous || types[index].name.text == name.text =>
            {
                (types[index].name, types[index].is_anonymous) = (name, false);
                return;
            }
            (&Base::Inline(index), form) if types[index].is_anonymous => {
                let role = if matches!(form, Form::Optional) { "node" } else { "element" };
                types[index].name.text = format!("{}_{role}", name.text).into();
            }
            _ => {}
        }
        types.push(Type { name, is_anonymous: false, docs: Docs::new(), body: Body::Alias(usage) });
    }

    /// The name of something that is being defined.
    pub fn new_name(&mut self) -> Result<Name> {
        match is_keyword(self.cursor.ahead(0)) {
            true => Err(self.cursor.unexpected("a name")),
            false => self.cursor.name(),
        }
    }

    /// Reads a type, and defines it if its body is there.
    pub fn base(&mut self) -> Result<Base> {
        if let Some(scalar) = self.integer() {
            return Ok(Base::Scalar(scalar));
        }
        let base = match self.cursor.ahead(0) {
            "bool" => Base::Scalar(Scalar::Bool),
            "float" => Base::Scalar(Scalar::F32),
            "double" => Base::Scalar(Scalar::F64),
            "quadruple" => Base::Scalar(Scalar::Quadruple),
            "opaque" => Base::Opaque,
            "string" => Base::String,
            keyword @ ("struct" | "union" | "enum") => {
                self.cursor.position += 1;
                let opens_body = |word| word == "{" || (word == "switch" && keyword == "union");
                let name = match opens_body(self.cursor.ahead(0)) {
                    true => None,
                    false => Some(self.new_name()?),
                };
                return match name {
                    Some(name) if !opens_body(self.cursor.ahead(0)) => Ok(Base::Named(name)),
                    name => self.body(keyword, name).map(Base::Inline),
                };
            }
            _ => {
                return self
                    .new_name()
                    .map(Base::Named)
                    .map_err(|_| self.cursor.unexpected("a type"));
            }
        };
        self.cursor.position += 1;
        Ok(base)
    }

    /// Reads any of C's spellings of an integer. A `long` has four bytes on the wire.
    fn integer(&mut self) -> Option<Scalar> {
        let cursor = &mut self.cursor;
        let first = cursor.position;
        let is_unsigned = cursor.eat("unsigned");
        let is_signed = !is_unsigned && cursor.eat("signed");
        let (signed, unsigned) = if cursor.eat("char") {
            (if is_signed { Scalar::I8 } else { Scalar::Char }, Scalar::U8)
        } else if cursor.eat("short") {
            (Scalar::I16, Scalar::U16)
        } else if cursor.eat("hyper") || (cursor.eat("long") && cursor.eat("long")) {
            (Scalar::I64, Scalar::U64)
        } else {
            (Scalar::I32, Scalar::U32)
        };
        cursor.eat("int");
        (cursor.position > first).then_some(if is_unsigned { unsigned } else { signed })
    }

    /// Reads the body of an enum, struct or union, and returns the index of the new type.
    fn body(&mut self, keyword: &str, name: Option<Name>) -> Result<usize> {
        let (span, outer, is_anonymous) = (self.cursor.span(), self.depth, name.is_none());
        self.depth = deeper(outer, "types", span)?;
        // It takes its place now, so that it comes before the types inside it.
        let name = name.unwrap_or(Name { text: "unnamed".into(), span });
        let index = self.add_type(name, is_anonymous, Body::Struct(Vec::new()));
        self.output.types[index].body = match keyword {
            "enum" => Body::Enum(self.members()?),
            "union" => Body::Union(self.union()?),
            _ => Body::Struct(self.fields()?),
        };
        self.depth = outer;
        Ok(index)
    }

    pub fn add_type(&mut self, name: Name, is_anonymous: bool, body: Body) -> usize {
        self.output.types.push(Type { name, is_anonymous, docs: Docs::new(), body });
        self.output.types.len() - 1
    }

    fn members(&mut self) -> Result<Vec<Member>> {
        self.cursor.expect("{")?;
        let mut members = Vec::new();
        while members.is_empty() || !self.cursor.eat("}") {
            let (start, name) = (self.cursor.position, self.new_name()?);
            let value = self.cursor.eat("=").then(|| Expression::parse(&mut self.cursor, false));
            let value = value.transpose()?;
            if !self.cursor.eat(",") && self.cursor.ahead(0) != "}" {
                return Err(self.cursor.unexpected("`,` or `}`"));
            }
            members.push(Member { name, docs: self.docs(start), value });
        }
        Ok(members)
    }

    fn fields(&mut self) -> Result<Vec<Field>> {
        self.cursor.expect("{")?;
        let mut fields = Vec::new();
        while !self.cursor.eat("}") {
            let start = self.cursor.position;
            let field = if self.cursor.eat("void") { None } else { Some(self.field()?) };
            self.cursor.expect(";")?;
            fields.extend(field.map(|field| Field { docs: self.docs(start), ..field }));
        }
        Ok(fields)
    }

    fn union(&mut self) -> Result<Union> {
        self.cursor.expect("switch")?;
        self.cursor.expect("(")?;
        let discriminant = self.field()?;
        self.cursor.expect(")")?;
        self.cursor.expect("{")?;
        let mut arms = Vec::new();
        while arms.is_empty() || !self.cursor.eat("}") {
            let mut labels = Vec::new();
            while labels.is_empty() || matches!(self.cursor.ahead(0), "case" | "default") {
                labels.push(self.label()?);
            }
            let start = self.cursor.position;
            let field = if self.cursor.eat("void") { None } else { Some(self.field()?) };
            self.cursor.expect(";")?;
            arms.push(Arm { labels, docs: self.docs(start), field });
        }
        Ok(Union { discriminant, arms })
    }

    fn label(&mut self) -> Result<Label> {
        let (start, keyword) = (self.cursor.position, self.cursor.span());
        let value = if self.cursor.eat("case") {
            Some(Expression::parse(&mut self.cursor, false)?)
        } else if self.cursor.eat("default") {
            None
        } else {
            return Err(self.cursor.unexpected("`case` or `default`"));
        };
        self.cursor.expect(":")?;
        let span = value.as_ref().map_or(keyword, |value| value.span);
        Ok(Label { value, span, docs: self.docs(start) })
    }

    fn field(&mut self) -> Result<Field> {
        let base = self.base()?;
        let is_optional = self.cursor.eat("*");
        let name = self.new_name()?;
        Ok(Field { usage: self.usage(base, is_optional, &name)?, name, docs: Docs::new() })
    }

    /// Reads the size or the bound that may follow `name`.
    pub fn usage(&mut self, base: Base, is_optional: bool, name: &Name) -> Result<Usage> {
        let form = if is_optional {
            Form::Optional
        } else if self.cursor.eat("[") {
            let size = Expression::parse(&mut self.cursor, false)?;
            self.cursor.expect("]")?;
            Form::Fixed(size)
        } else if self.cursor.eat("<") {
            let has_bound = self.cursor.ahead(0) != ">";
            let bound = has_bound.then(|| Expression::parse(&mut self.cursor, true)).transpose()?;
            self.cursor.expect(">")?;
            Form::Variable(bound)
        } else {
            Form::One
        };
        let (span, name) = (name.span, &name.text);
        match (&base, &form) {
            (Base::String, Form::One | Form::Optional | Form::Fixed(_)) => {
                Err(Fault::new(span, format!("a string is declared as `{name}<>` or `{name}<N>`")))
            }
            (Base::Opaque, Form::One | Form::Optional) => {
                let forms = format!("`{name}[N]`, `{name}<N>` or `{name}<>`");
                Err(Fault::new(span, format!("opaque data is declared as {forms}")))
            }
            _ => Ok(Usage { base, form, span }),
        }
    }

    /// The comments about what began at token `start` and has just ended.
    fn docs(&self, start: usize) -> Docs {
        let tokens = &self.cursor.tokens[start..self.cursor.position];
        // Those between braces are about the things in there.
        let open = tokens.iter().position(|token| token.is("{")).map_or(0, |index| index + 1);
        let close = tokens.iter().rposition(|token| token.is("}")).unwrap_or(0).max(open);
        let mut spans: Vec<_> =
            tokens[..open].iter().chain(&tokens[close..]).map(|token| token.span).collect();
        spans.dedup();
        let leading = self.comments.leading.get(&tokens[0].span);
        let trailing = spans.iter().filter_map(|span| self.comments.trailing.get(span));
        let comments: Vec<_> = leading.into_iter().chain(trailing).map(|docs| &docs[..]).collect();
        comments.join(&String::new())
    }
}

/// Names each anonymous type from `first` on after its owner and its field.
fn name_anonymous_types(types: &mut [Type], first: usize) {
    for owner in first..types.len() {
        let inner =
            types[owner].body.fields().into_iter().filter_map(|field| match field.usage.base {
                Base::Inline(index) if types[index].is_anonymous => {
                    Some((index, format!("{}_{}", types[owner].name.text, field.name.text)))
                }
                _ => None,
            });
        for (index, name) in inner.collect::<Vec<_>>() {
            types[index].name.text = name.into();
        }
    }
}
