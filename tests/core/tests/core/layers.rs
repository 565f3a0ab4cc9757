//! The imports inside `codec` point one way, as docs/architecture.md draws them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The modules that all others build on. None imports a later one, or any that is not listed.
const LAYERS: [&str; 9] =
    ["error", "limits", "context", "raw", "io", "format", "traits", "adapter", "impls"];

/// Traits whose methods take or return types that are in turn generic over the trait, as `Iterator`
/// and `Map` are. Only these may close a circle.
const RECURSIVE_TRAITS: [&str; 4] =
    ["key::traits", "key::adapter::traits", "stream::decode::decoder", "stream::encode::encoder"];

/// A module's path from the crate's root.
type Module = Vec<String>;

/// The paths in one file.
#[derive(Default)]
struct File {
    /// Those that it only passes on, with `pub use`.
    exports: Vec<Module>,
    imports: Vec<Module>,
}

/// Reads the path at the start of `text`, which may branch as a `use` does, and returns the rest.
fn read_paths<'a>(mut text: &'a str, mut path: Module, found: &mut Vec<Module>) -> &'a str {
    loop {
        if let Some(mut inner) = text.strip_prefix('{') {
            while !inner.trim_start().starts_with('}') {
                inner = read_paths(inner.trim_start(), path.clone(), found);
                inner = inner[inner.find([',', '}']).unwrap()..].trim_start_matches(',');
            }
            return &inner.trim_start()[1..];
        }
        let (name, rest) = text.split_at(text.find(|c: char| !is_in_name(c)).unwrap());
        match name {
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            "self" | "" => {}
            _ => path.push(name.to_owned()),
        }
        let Some(next) = rest.strip_prefix("::") else {
            found.push(path);
            return rest;
        };
        text = next;
    }
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn read_file(source: &str, module: &Module) -> File {
    let (mut code, mut is_in_inner_module) = (String::new(), false);
    for line in source.lines().filter(|line| !line.trim_start().starts_with("//")) {
        is_in_inner_module |= line.contains("mod ") && line.ends_with('{');
        is_in_inner_module &= line != "}";
        code += &line.replacen("super::", if is_in_inner_module { "self::" } else { "super::" }, 1);
        code += "\n";
    }
    let (mut file, mut rest) = (File::default(), code.as_str());
    while let Some(first) = rest.chars().next() {
        let export = ["pub use ", "pub(crate) use ", "pub(super) use "]
            .into_iter()
            .find_map(|start| rest.strip_prefix(start));
        rest = match export {
            Some(path) => read_paths(path, module.clone(), &mut file.exports),
            // A macro's paths are imports of the file that uses it.
            None if rest.starts_with('$') => rest[1..].trim_start_matches(is_in_name),
            None if rest.starts_with("crate::") || rest.starts_with("super::") => {
                read_paths(rest, module.clone(), &mut file.imports)
            }
            None if is_in_name(first) => rest.trim_start_matches(is_in_name),
            None => &rest[first.len_utf8()..],
        };
    }
    file
}

fn read_folder(folder: &Path, parent: &Module, files: &mut BTreeMap<Module, File>) {
    for entry in folder.read_dir().unwrap() {
        let (path, mut module) = (entry.unwrap().path(), parent.clone());
        match path.file_stem().unwrap().to_str().unwrap() {
            "mod" | "lib" => {}
            "support" => module.push("__private".to_owned()),
            name => module.push(name.to_owned()),
        }
        if path.is_dir() {
            read_folder(&path, &module, files);
        } else {
            let file = read_file(&std::fs::read_to_string(path).unwrap(), &module);
            files.insert(module, file);
        }
    }
}

/// The file that defines the item at `path`.
fn home(path: &[String], files: &BTreeMap<Module, File>) -> Module {
    let depth = (0..=path.len()).rfind(|&depth| files.contains_key(&path[..depth])).unwrap();
    let exports = &files[&path[..depth]].exports;
    let source = exports.iter().find(|export| export.last() == path.get(depth));
    match source {
        Some(source) if source[..] != path[..=depth] => home(source, files),
        _ => path[..depth].to_vec(),
    }
}

/// For each file, the other files that it imports from.
fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut files = BTreeMap::new();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../codec/src");
    read_folder(&root, &Module::new(), &mut files);
    let homes = |module: &Module, file: &File| {
        let homes = file.imports.iter().map(|path| home(path, &files));
        homes.filter(|home| home != module && !home.is_empty()).collect()
    };
    files.iter().map(|(module, file)| (module.clone(), homes(module, file))).collect()
}

#[test]
fn paths_are_followed_to_where_their_items_are_defined() {
    let imports = imports();
    let of_encode = &imports[&["traits", "encode"].map(String::from)[..]];
    let of_encode: Vec<_> = of_encode.iter().map(|module| module.join("::")).collect();
    for home in ["error", "format", "format::builtin", "io::writer", "traits::content"] {
        assert!(of_encode.iter().any(|found| found == home), "{home} in {of_encode:?}");
    }
}

#[test]
fn no_layer_imports_a_later_one() {
    let rank = |module: &Module| LAYERS.iter().position(|layer| *layer == module[0]);
    let mut faults = Vec::new();
    for (module, homes) in imports().iter().filter(|(module, _)| !module.is_empty()) {
        let Some(own) = rank(module) else { continue };
        let later = homes.iter().filter(|home| rank(home).is_none_or(|other| other > own));
        faults.extend(later.map(|home| format!("{} -> {}", module.join("::"), home.join("::"))));
    }
    assert_eq!(faults, [""; 0]);
}

/// A `mod.rs` may use its parts while they use its items, so its imports of them are not counted.
#[test]
fn no_files_import_each_other() {
    let mut imports = imports();
    for (module, homes) in &mut imports {
        homes.retain(|home| !home.starts_with(module));
        homes.retain(|_| !RECURSIVE_TRAITS.contains(&&*module.join("::")));
    }
    let mut faults = Vec::new();
    for start in imports.keys() {
        let (mut seen, mut paths) = (BTreeSet::new(), vec![vec![start]]);
        while !paths.is_empty() {
            let path = paths.remove(0);
            let last = path[path.len() - 1];
            for next in &imports[last] {
                if next == start {
                    faults.push(path.iter().map(|module| module.join("::")).collect::<Vec<_>>());
                } else if next > start && seen.insert(next) {
                    paths.push([&path[..], &[next]].concat());
                }
            }
        }
    }
    assert!(faults.is_empty(), "circles: {faults:?}");
}
