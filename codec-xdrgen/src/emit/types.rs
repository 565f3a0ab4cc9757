//! Definitions of types.

use super::{Emitter, from_inside, literal};
use crate::model::{Base, Field, Kind, Member, Type, Union, Usage};

const NODE: &str = "\
A node of a linked list, without its link. A list is a `Vec` of these, with
the bytes of `codec::xdr::List`, or of `NonEmptyList` if no flag comes first.";

const SPLIT_NODE: &str = "\
A node of a linked list: the fields before its link and those after it. A list
is a `Vec` of these, with the bytes of `codec::xdr::SplitList`.";

impl Emitter<'_> {
    pub fn type_definition(&mut self, ty: &Type) {
        if ty.is_outside() {
            return;
        }
        self.code.gap();
        match &ty.kind {
            Kind::Pair(..) => self.code.docs_with(&ty.docs, SPLIT_NODE),
            _ if ty.is_node => self.code.docs_with(&ty.docs, NODE),
            _ => self.code.docs(&ty.docs),
        }
        match &ty.kind {
            Kind::Enum(members) => self.enumeration(ty, members),
            Kind::Struct(fields) => self.structure(ty, fields),
            Kind::Union(union) => self.union(ty, union),
            Kind::Newtype(usage) => self.newtype(ty, usage),
            // Another name for a node is the node, and not a list of them.
            Kind::Alias(usage) if usage.is_plain() => self.alias(ty, |this| this.base(usage.base)),
            Kind::Alias(usage) => self.alias(ty, |this| this.usage(usage).ty),
            Kind::Pair(before, after) => self.alias(ty, |this| {
                let before = before.map_or("()".into(), |before| this.base(before.base));
                format!("({before}, {})", this.base(after.base))
            }),
            Kind::Outside(_) => {}
        }
    }

    fn alias(&mut self, ty: &Type, target: impl FnOnce(&mut Self) -> String) {
        let target = target(self);
        self.code.pair(&format!("pub type {} =", ty.name), &format!("{target};"));
    }

    fn attributes(&mut self, ty: &Type) {
        let mut derives = vec![self.runtime("", "Encode"), self.runtime("", "Decode")];
        let standard = [
            ("Clone", true),
            ("Copy", ty.is_copy),
            ("Debug", true),
            ("PartialEq", true),
            ("Eq", ty.is_eq),
            ("Hash", ty.is_eq),
        ];
        derives.extend(standard.iter().filter(|derive| derive.1).map(|derive| derive.0.into()));
        for path in self.options.derives.iter().chain(&ty.derives).map(|path| from_inside(path)) {
            if !derives.contains(&path) {
                derives.push(path);
            }
        }
        self.code.parameters("#[derive(", &derives, ")]");
        let mut arguments = vec![String::from("xdr")];
        arguments.extend(self.has_serde_attributes(ty).then(|| "like = none".into()));
        arguments
            .extend(self.options.crate_path.as_ref().map(|_| format!("crate = {}", self.codec)));
        self.code.line(format!("#[codec({})]", arguments.join(", ")));
    }

    fn enumeration(&mut self, ty: &Type, members: &[Member]) {
        self.attributes(ty);
        let is_unsigned = members.iter().all(|member| member.value >= 0);
        if is_unsigned && members.iter().any(|member| member.value > i32::MAX.into()) {
            self.code.line("#[repr(u32)]");
        }
        let (variants, repeats): (Vec<_>, Vec<_>) =
            members.iter().enumerate().partition(|(index, member)| member.first == *index);
        self.code.open(format!("pub enum {} {{", ty.name));
        for (_, member) in variants {
            let value = if is_unsigned { member.value } else { (member.value as i32).into() };
            self.code.docs(&member.docs);
            self.code.line(format!("{} = {},", member.name, literal(value, member.radix)));
        }
        self.code.close("}");
        if repeats.is_empty() {
            return;
        }
        self.code.gap();
        self.code.open(format!("impl {} {{", ty.name));
        for (_, member) in repeats {
            self.code.docs(&member.docs);
            let (left, first) =
                (format!("pub const {}: Self =", member.name), &members[member.first]);
            self.code.pair(&left, &format!("Self::{};", first.name));
        }
        self.code.close("}");
    }

    fn structure(&mut self, ty: &Type, fields: &[Field]) {
        self.attributes(ty);
        if fields.is_empty() {
            return self.code.line(format!("pub struct {} {{}}", ty.name));
        }
        self.code.open(format!("pub struct {} {{", ty.name));
        for field in fields {
            let spelled = self.field(ty, &field.usage);
            self.code.docs(&field.docs);
            spelled.attributes.iter().for_each(|attribute| self.code.line(attribute));
            self.code.pair(&format!("pub {}:", field.name), &format!("{},", spelled.ty));
        }
        self.code.close("}");
    }

    fn union(&mut self, ty: &Type, union: &Union) {
        self.attributes(ty);
        self.code.open(format!("pub enum {} {{", ty.name));
        for variant in &union.variants {
            self.code.docs(&variant.docs);
            self.code.line(match variant.tag {
                Some(tag) => format!("#[codec(tag = {})]", self.number(tag)),
                None => "#[codec(other)]".into(),
            });
            let kept = variant.tag.is_none().then_some(&union.discriminant);
            let usages = kept.into_iter().chain(&variant.payload);
            match &usages.map(|usage| self.field(ty, usage).unnamed("")).collect::<Vec<_>>()[..] {
                [] => self.code.line(format!("{},", variant.name)),
                fields => self.code.list(&format!("{}(", variant.name), fields, "),"),
            }
        }
        self.code.close("}");
    }

    fn newtype(&mut self, ty: &Type, usage: &Usage) {
        self.attributes(ty);
        let (name, spelled) = (&ty.name, self.field(ty, usage));
        self.code.list(&format!("pub struct {name}("), &[spelled.unnamed("pub ")], ");");

        self.code.gap();
        self.code.open(format!("impl core::ops::Deref for {name} {{"));
        self.code.line(format!("type Target = {};", spelled.ty));
        self.code.gap();
        self.method("fn deref(&self) -> &Self::Target {", "&self.0");

        self.conversion(name, &spelled.ty, "Self(value)");
        if usage.base == Base::String {
            self.conversion(name, "&str", "Self(value.into())");
            self.code.gap();
            self.code.open(format!("impl core::fmt::Display for {name} {{"));
            self.method(
                "fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {",
                "core::fmt::Display::fmt(&self.0, f)",
            );
        }
    }

    fn conversion(&mut self, name: &str, source: &str, body: &str) {
        self.code.gap();
        self.code.open(format!("impl {}<{source}> for {name} {{", self.prelude("convert", "From")));
        self.method(&format!("fn from(value: {source}) -> Self {{"), body);
    }

    /// The last function of an impl, and the impl's end.
    fn method(&mut self, signature: &str, body: &str) {
        self.code.open(signature);
        self.code.line(body);
        self.code.close("}");
        self.code.close("}");
    }
}
