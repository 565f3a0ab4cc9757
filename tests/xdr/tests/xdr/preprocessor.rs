//! Macros, conditionals and includes.

use codec_xdrgen::Builder;

use crate::{folder, generate, source};

#[track_caller]
fn value(definitions: &str, expression: &str) -> String {
    let rust = generate(format!("{definitions}\nconst RESULT = {expression};"));
    let line = rust.lines().find(|line| line.contains("RESULT")).unwrap();
    line.split_once("= ").unwrap().1.trim_end_matches(';').into()
}

#[test]
fn expressions_follow_c() {
    for (expression, expected) in [
        ("1 + 2 * 3 - 8 / 4 % 3", "5"),
        ("1 << 2 + 1 | 1 ^ 3 & 2", "11"),
        ("-7 / 2", "-3"),
        ("~5 < 0 == !0", "1"),
        ("0 && 1 / 0 || 2 >= 2", "1"),
        ("0 ? 1 : 0 ? 2 : 3", "3"),
        ("'a' + 10UL + 010 + 0x10", "131"),
    ] {
        assert_eq!(value("", expression), expected, "{expression}");
    }
}

#[test]
fn macros_expand_as_in_c() {
    assert_eq!(value("#define N 1+1", "N*3"), "4");
    assert_eq!(value("#define TWICE(x) ((x) * 2)", "TWICE(\nTWICE(1 + 2))"), "12");
    assert_eq!(value("#define F(x) x\n#define G F", "G(4)"), "4");
    assert_eq!(value("const F = 3;\n#define F(x) x", "F"), "3");
    assert_eq!(value("const A = 5;\n#define A B\n#define B A + 1", "A"), "6");
    assert_eq!(value("#define CAT(a, b) a ## b\n#define X1 7", "CAT(X, 1) + CAT(, 2)"), "9");
    assert_eq!(value("#define TEXT(x) #x", "TEXT(a  + b)"), "\"a + b\"");
    assert_eq!(
        value("#define ADD(a, b) a + b\n#define ALL(...) ADD(__VA_ARGS__)", "ALL(1, 2)"),
        "3"
    );
    assert_eq!(value("#define N 1\n#undef N\nconst N = 2;", "N"), "2");
    assert_eq!(
        value("#if 0\n#if 1\n#error\n#else\nit's\n#endif\n#elif !X\n#define N 3\n#endif", "N"),
        "3"
    );
}

#[test]
fn includes_are_found_beside_the_file_and_then_in_the_folders() {
    let files = [
        (
            "main.x",
            "#include \"near.x\"\n#include <far.x>\n#include \"far.x\"\ntypedef near a[FAR];",
        ),
        ("near.x", "#ifndef NEAR\n#define NEAR\n#include \"main.x\"\ntypedef int near;\n#endif"),
        ("lib/near.x", "#error the wrong one"),
        ("lib/far.x", "#pragma once\n#ifdef FAR\n#error twice\n#endif\n#define FAR 3"),
    ];
    let folder = folder("includes", &files);
    let builder = Builder::new().file(folder.join("main.x")).file(folder.join("near.x"));
    let output = builder.include_dir(folder.join("lib")).generate().unwrap();
    assert_eq!(output.rust().matches("pub type A = [Near; FAR];").count(), 1);
}

#[test]
fn supplied_includes_replace_the_disk() {
    let files = [
        ("./lib/a.x", "#pragma once\n#include \"../b.x\"\n#include <a.x>"),
        ("b.x", "const B = 2;"),
    ];
    let output = source("#include <a.x>").include_dir("lib").include_only(files).generate();
    assert!(output.unwrap().rust().contains("pub const B: u32 = 2;"));

    let on_disk = folder("supplied", &[("c.x", "const C = 3;")]).join("c.x");
    let builder = source(format!("#include \"{}\"", on_disk.display()));
    assert!(builder.generate().is_ok());
    assert!(
        builder.include_only(files).generate().unwrap_err().to_string().contains("cannot find")
    );
}

#[test]
fn each_type_of_the_library_can_be_used_alone() {
    for name in ["netobj", "des_block", "netbuf", "opaque_auth", "authunix_parms"] {
        assert!(generate(format!("#define T {name}\nstruct s {{ T t; }};")).contains("pub t: "));
    }
}

#[test]
fn files_share_their_definitions_in_any_order() {
    let output =
        source("typedef later a[SIZE];").source("b.x", "#define SIZE 2\ntypedef int later;");
    assert!(output.generate().unwrap().rust().contains("pub type A = [Later; SIZE];"));
}

#[test]
fn long_chains_take_no_stack() {
    let chain = |link: fn(usize) -> String| (0..20_000).map(link).collect::<String>();
    let constants = chain(|n| format!("const C{n} = C{} + 1;\n", n + 1)) + "const C20000 = 0;";
    let macros = chain(|n| format!("#define M{n} M{}\n", n + 1)) + "#define M20000 7";
    let types = chain(|n| format!("typedef t{} t{n};\n", n + 1)) + "typedef u_char t20000;";
    test_support::on_small_stack(|| {
        assert_eq!(value(&constants, "C0"), "20000");
        assert_eq!(value(&macros, "M0"), "7");
        assert_eq!(value("", &["1"; 20_000].join("+")), "20000");
        assert!(generate(types + "typedef t0 all<>;").contains("Vec<Widened>"));
    });
}
