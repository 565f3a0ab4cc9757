//! From the model to a schema. Each type has the layout that its Rust would derive.

use std::collections::{BTreeMap, HashSet};

use codec::format::Xdr;
use codec::schema::{Document, Enum, Field, Int, Struct, Type, Variant};

use crate::model::{self, Adapter, Base, Form, Kind, Module, Scalar, Spelling, Usage};

pub fn document(module: &Module) -> codec::Result<Document> {
    let describer = Describer::new(module);
    let mut types = BTreeMap::new();
    for (index, ty) in module.types.iter().enumerate() {
        let (name, mut described) = (&describer.names[index], describer.definition(&ty.kind));
        // To the file a node has its link, and so is a whole list.
        if ty.is_node {
            types.extend(describer.nodes.get(&index).map(|node| (node.clone(), described)));
            described = describer.list(index, true);
        }
        types.insert(name.clone(), described);
    }
    Document::new::<Xdr>(types)
}

struct Describer<'a> {
    module: &'a Module,
    names: Vec<String>,
    /// The names of nodes without their links, by the index of their type.
    nodes: BTreeMap<usize, String>,
}

impl<'a> Describer<'a> {
    /// The names that we make up give way to those of the files.
    fn new(module: &'a Module) -> Self {
        let declared = module.types.iter().filter(|ty| !ty.is_anonymous);
        let mut taken: HashSet<_> = declared.map(|ty| ty.name.clone()).collect();
        let mut repeats = 1;
        let mut make_up = |stem: &str| {
            let mut name = stem.to_owned();
            while !taken.insert(name.clone()) {
                repeats += 1;
                name = format!("{stem}_{repeats}");
            }
            name
        };
        let name = |ty: &model::Type| match ty.is_anonymous {
            true => make_up(&ty.name),
            false => ty.name.clone(),
        };
        let names: Vec<_> = module.types.iter().map(name).collect();
        let nodes = (module.types.iter().enumerate())
            .filter(|(_, ty)| ty.is_node && matches!(ty.kind, Kind::Struct(_)))
            .map(|(index, _)| (index, make_up(&format!("{}_node", names[index]))))
            .collect();
        Self { module, names, nodes }
    }

    fn definition(&self, kind: &Kind) -> Type {
        match kind {
            Kind::Enum(members) => enumeration(members),
            Kind::Struct(fields) => {
                Type::record(fields.iter().map(|field| (&*field.name, self.usage(&field.usage))))
            }
            Kind::Union(union) => Type::Enum(Enum::new(
                union.variants.iter().map(|variant| self.variant(variant, &union.discriminant)),
            )),
            Kind::Alias(usage) | Kind::Newtype(usage) => self.usage(usage),
            // `list` describes its halves.
            Kind::Pair(..) => Type::Unit,
            Kind::Outside(path) => Type::Opaque(path.clone()),
        }
    }

    fn variant(&self, variant: &model::Variant, discriminant: &Usage) -> Variant {
        let kept = variant.tag.is_none().then(|| Type::UnknownTag(self.usage(discriminant).into()));
        let parts = kept.into_iter().chain(variant.payload.iter().map(|usage| self.usage(usage)));
        let body = Struct::new(parts.enumerate().map(|(at, ty)| Field::new(at.to_string(), ty)));
        let Some(tag) = variant.tag else {
            return Variant::catch_all("default", body);
        };
        let name = match tag.spelling {
            _ if !variant.name.is_empty() => variant.name.clone(),
            Spelling::Constant(index) => self.module.constants[index].name.clone(),
            _ => tag.value.to_string(),
        };
        Variant::new(name, tag.value, body)
    }

    fn usage(&self, usage: &Usage) -> Type {
        let element = match usage.base {
            Base::Scalar(scalar) => self::scalar(scalar),
            Base::Type(index) => match usage.adapter(&self.module.types) {
                Some(Adapter::List { .. }) if usage.is_optional() => {
                    return self.list(self.module.types[index].root, false);
                }
                _ => Type::Named(self.names[index].clone()),
            },
            Base::Opaque | Base::String => Type::Int(Int::U8),
        };
        let unbounded = match (usage.base, usage.form) {
            (Base::String, _) => Type::ByteText,
            (Base::Opaque, Form::Fixed(len)) => Type::ByteArray(len.value as u64),
            (Base::Opaque, Form::Variable(_)) => Type::Bytes,
            (_, Form::One) => element,
            (_, Form::Optional) => Type::Option(element.into()),
            (_, Form::Fixed(len)) => Type::Array { len: len.value as u64, of: element.into() },
            (_, Form::Variable(_)) => Type::List(element.into()),
        };
        match usage.form {
            Form::Variable(Some(max)) => {
                Type::Length { min: 0, max: Some(max.value as u64), of: unbounded.into() }
            }
            _ => unbounded,
        }
    }

    /// A list of the nodes that have this `index`.
    fn list(&self, index: usize, is_non_empty: bool) -> Type {
        let (node, after) = match &self.module.types[index].kind {
            Kind::Pair(before, after) => {
                (before.map_or(Type::Unit, |it| self.usage(&it)), Some(self.usage(after).into()))
            }
            _ => (Type::Named(self.nodes[&index].clone()), None),
        };
        Type::Linked { node: node.into(), after, is_non_empty }
    }
}

fn enumeration(members: &[model::Member]) -> Type {
    let distinct = members.iter().enumerate().filter(|(index, member)| member.first == *index);
    let variant = |(_, member): (_, &model::Member)| {
        Variant::new(&*member.name, member.value, Struct::default())
    };
    Type::Enum(Enum::new(distinct.map(variant)))
}

fn scalar(scalar: Scalar) -> Type {
    match scalar {
        Scalar::Bool => Type::Bool,
        Scalar::Char => Type::Range { min: -128, max: 255, of: Type::Int(Int::I32).into() },
        Scalar::I8 => Type::Int(Int::I8),
        Scalar::U8 => Type::Int(Int::U8),
        Scalar::I16 => Type::Int(Int::I16),
        Scalar::U16 => Type::Int(Int::U16),
        Scalar::I32 => Type::Int(Int::I32),
        Scalar::U32 => Type::Int(Int::U32),
        Scalar::I64 => Type::Int(Int::I64),
        Scalar::U64 => Type::Int(Int::U64),
        Scalar::F32 => Type::F32,
        Scalar::F64 => Type::F64,
        Scalar::Quadruple => Type::ByteArray(16),
    }
}
