//! Rust's names for the file's.

use std::collections::{HashMap, HashSet};

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};

use super::{Item, Kind, Member, Module, Number, Program, Spelling, Type, Variant};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Case {
    Camel,
    Snake,
    Shouty,
}

/// Those of every edition, so that the output suits them all.
const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return static struct trait true try type typeof unsafe unsized use virtual where while yield";

/// The names that are taken in one place, each with the last number that a clash gave it.
#[derive(Default)]
struct Scope(HashMap<String, usize>);

impl Scope {
    /// A name like `source` that is valid in Rust and new here.
    fn take(&mut self, source: &str, case: Case) -> String {
        let has_initial = starts_with_letter(source.trim_start_matches('_'));
        let source = if has_initial { source } else { &format!("x_{source}") };
        let plain = match case {
            Case::Camel => source.to_upper_camel_case(),
            Case::Snake => source.to_snake_case(),
            Case::Shouty => source.to_shouty_snake_case(),
        };
        self.claim(plain, case)
    }

    /// Like `take`, for a name that is in its case already.
    fn claim(&mut self, mut plain: String, case: Case) -> String {
        if matches!(&*plain, "Self" | "self" | "super" | "crate") {
            plain.push('_');
        }
        let mut name = plain.clone();
        while self.0.contains_key(&name) {
            let number = self.0.entry(plain.clone()).and_modify(|number| *number += 1).or_default();
            let separator = if case == Case::Camel { "" } else { "_" };
            name = format!("{}{separator}{number}", plain.trim_end_matches('_'));
        }
        self.0.insert(name.clone(), 1);
        let is_keyword = case == Case::Snake && KEYWORDS.split(' ').any(|keyword| keyword == name);
        if is_keyword { format!("r#{name}") } else { name }
    }
}

fn starts_with_letter(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
}

/// The length of the whole words that all `names` start with, and can lose.
fn common_prefix(names: &[&str]) -> usize {
    let [first, _, ..] = names else {
        return 0;
    };
    let shared = |name: &&str| first.bytes().zip(name.bytes()).take_while(|(a, b)| a == b).count();
    let shared = &first[..names.iter().map(shared).min().unwrap_or(0)];
    let mut cuts = shared.rmatch_indices('_').map(|(index, _)| index + 1);
    cuts.find(|&cut| names.iter().all(|name| starts_with_letter(&name[cut..]))).unwrap_or(0)
}

pub fn assign(module: &mut Module) {
    // Variants are named from constants, and so before those lose the file's spelling.
    module.types.iter_mut().for_each(name_parts);
    (0..module.types.len()).for_each(|index| name_variants(module, index));

    let mut scope = Scope(HashMap::with_capacity(module.types.len()));
    for is_anonymous in [false, true] {
        for ty in module.types.iter_mut().filter(|ty| ty.is_anonymous == is_anonymous) {
            ty.name = match &ty.kind {
                Kind::Outside(path) => path.clone(),
                _ => scope.take(&ty.name, Case::Camel),
            };
        }
    }
    name_programs(module, &mut scope);

    // A tuple struct is also a function, so it can clash with a constant.
    let newtypes = module.types.iter().filter(|ty| matches!(ty.kind, Kind::Newtype(_)));
    let mut scope = Scope(newtypes.map(|ty| (ty.name.clone(), 1)).collect());
    for item in &module.items {
        let constants = match item {
            Item::Constant(index) => std::slice::from_ref(index),
            Item::Program(index) => &module.programs[*index].constants,
            Item::Type(_) => &[],
        };
        for &index in constants {
            module.constants[index].name = scope.take(&module.constants[index].name, Case::Shouty);
        }
    }
}

fn name_parts(ty: &mut Type) {
    let mut scope = Scope::default();
    match &mut ty.kind {
        Kind::Struct(fields) => {
            fields.iter_mut().for_each(|field| field.name = scope.take(&field.name, Case::Snake));
        }
        Kind::Enum(members) => {
            let names: Vec<_> = members.iter().map(|member| &*member.name).collect();
            let prefix = common_prefix(&names);
            for (index, member) in members.iter_mut().enumerate() {
                // One that repeats a value becomes an associated constant.
                let case = if member.first == index { Case::Camel } else { Case::Shouty };
                member.name = scope.take(&member.name[prefix..], case);
            }
        }
        _ => {}
    }
}

fn name_variants(module: &mut Module, index: usize) {
    let Kind::Union(union) = &module.types[index].kind else {
        return;
    };
    let own = union.discriminant.target().map(|target| module.types[target].root);
    let mut scope = Scope::default();
    let name = |variant: &Variant| {
        let Some(Number { value, spelling }) = variant.tag else {
            return scope.take("default", Case::Camel);
        };
        if let Spelling::Member(ty, position) = spelling
            && let Kind::Enum(members) = &module.types[ty].kind
            && Some(ty) == own
        {
            let Member { name, first, .. } = &members[position];
            return match *first == position {
                true => scope.claim(name.clone(), Case::Camel),
                false => scope.take(name, Case::Camel),
            };
        }
        let source = match spelling {
            Spelling::Constant(index) => &module.constants[index].name,
            Spelling::Literal(_) if value < 0 => &format!("minus_{}", -value),
            Spelling::Literal(_) => &format!("v_{value}"),
            Spelling::Bool | Spelling::Member(..) => &variant.name,
        };
        scope.take(source, Case::Camel)
    };
    let names: Vec<_> = union.variants.iter().map(name).collect();
    if let Kind::Union(union) = &mut module.types[index].kind {
        union.variants.iter_mut().zip(names).for_each(|(variant, name)| variant.name = name);
    }
}

fn name_programs(module: &mut Module, scope: &mut Scope) {
    let (mut seen, mut shared) = (HashSet::new(), HashSet::new());
    for version in module.programs.iter().flat_map(|program| &program.versions) {
        if !seen.insert(&version.name) {
            shared.insert(version.name.clone());
        }
    }
    for Program { number, versions, .. } in &mut module.programs {
        for version in versions {
            let stem = match shared.contains(&version.name) {
                true => format!("{}_{}", module.constants[*number].name, version.name),
                false => version.name.clone(),
            };
            version.name = scope.take(&stem, Case::Camel);
            version.server_name = scope.take(&format!("{stem}_server"), Case::Camel);

            let names: Vec<_> =
                version.procedures.iter().map(|procedure| &*procedure.name).collect();
            let (prefix, mut scope) = (common_prefix(&names), Scope::default());
            for procedure in &mut version.procedures {
                procedure.method_name = scope.take(&procedure.name[prefix..], Case::Snake);
                procedure.name = scope.take(&procedure.name[prefix..], Case::Shouty);
            }
        }
    }
    // These come last, so that no other name depends on whether they are wanted.
    for version in module.programs.iter_mut().flat_map(|program| &mut program.versions) {
        version.async_server_name =
            scope.claim(format!("{}AsyncServer", version.name), Case::Camel);
    }
}
