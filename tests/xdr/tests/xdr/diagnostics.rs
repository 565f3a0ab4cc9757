//! Faulty `.x` files.

use codec_xdrgen::Builder;
use test_support::on_small_stack;

use crate::{folder, source};

#[test]
fn a_fault_shows_its_place_and_how_to_mend_it() {
    let error =
        source("struct s {\n    uuid_t id;\n    opaque a[SIZE];\n    uuid_t b;\n};").generate();
    let expected = "\
error: unknown type `uuid_t`
 --> test.x:2:5
  |
2 |     uuid_t id;
  |     ^^^^^^
  |
  = help: add the file that defines it, or name a Rust type for it with `--extern-type uuid_t=PATH` or `Builder::extern_type`

error: unknown constant `SIZE`
 --> test.x:3:14
  |
3 |     opaque a[SIZE];
  |              ^^^^
  |
  = help: add the file that defines it, or supply it with `-D SIZE=VALUE` or `Builder::define`";
    assert_eq!(error.unwrap_err().to_string(), expected);
}

#[test]
fn each_kind_of_fault_is_found_where_it_is() {
    // `@` marks the place.
    for (text, message) in [
        ("struct s { int a @}", "expected `;`, found `}`"),
        ("struct s { int a@;", "expected a type, found nothing more"),
        ("@int a;", "expected a definition, found `int`"),
        ("/* é */ const A = @é;", "expected a number or a name, found `é`"),
        ("const A = 1; @/* open", "this comment is never closed"),
        ("const A = @\"open;", "a quote that is never closed"),
        ("const A = @09;", "`09` is not a number in base 8"),
        ("const A = @0x10000000000000000;", "does not fit in 64 bits"),
        ("const A = @1 / 0;", "divides by zero"),
        ("const A = B; const B = @A;", "`A` depends on itself"),
        ("const A = 1; const @A = 2;", "`A` has two values"),
        ("typedef int a; typedef hyper @a;", "the type `a` is given twice"),
        ("struct s { int a; int @a; };", "the field `a` is given twice"),
        ("struct s { string @a[4]; };", "a string is declared as `a<>`"),
        ("struct s { opaque @a; };", "opaque data is declared as"),
        ("typedef int a[@-1];", "expected a number from 0 to 4294967295, found -1"),
        ("const S = \"a\"; typedef int a<@S>;", "found a string"),
        ("enum e { A = @0x100000000 };", "found 4294967296"),
        ("enum e { A = 0xffffffff, @B };", "found 4294967296"),
        ("enum e { @};", "expected a name"),
        ("union u switch (hyper @h) { case 0: void; };", "a discriminant must be"),
        ("union u switch (bool @b) { case 2: void; };", "has the case 2"),
        ("union u switch (int i) { case -1: case @0xffffffff: void; };", "is given twice"),
        ("union u switch (int i) { default: void; @default: void; };", "`default` is given twice"),
        ("struct @a { b b; }; struct b { a a[1]; };", "`a` contains itself"),
        ("typedef a @b; typedef b a;", "contains itself"),
        (
            "program P { version V { void A(void) = 1; void B(void) = @1; } = 1; } = 1;",
            "given twice",
        ),
        ("namespace @n { const A = 1;", "never closed"),
        ("#define A 1\nconst @A = 2;", "`A` is a macro"),
        ("#define F(a) a\nconst A = @F(1, 2);", "takes 1 arguments, not 2"),
        ("#@ifdef A\n", "has no `#endif`"),
        ("#if 1\n#else\n#@else\n#endif", "has no `#if`"),
        ("#@error no way", "#error no way"),
        ("#@inclde <a.x>", "unknown directive `#inclde`"),
        ("#include @\"missing.x\"", "`-I DIR`"),
    ] {
        let error = source(text.replace('@', "")).generate().unwrap_err();
        let before = text.split('@').next().unwrap();
        let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
        let place = ("test.x".as_ref(), before.split('\n').count(), column);
        assert!(error.to_string().contains(message), "{text}\n{error}");
        assert_eq!(error.location(), Some(place), "{text}\n{error}");
    }
}

#[test]
fn a_procedure_of_an_unknown_type_is_left_out_with_a_warning() {
    let text = "program P { version V { lost P_A(int) = 1; int P_B(int) = 2; } = 1; } = 1;";
    let output = source(text).generate().unwrap();
    let [warning] = output.warnings().collect::<Vec<_>>()[..] else { panic!() };
    assert!(
        warning.starts_with("warning: unknown type `lost`, so the procedure `P_A` is left out")
    );
    assert!(warning.contains("test.x:1:25") && warning.contains("--extern-type lost=PATH"));
    assert!(output.rust().contains("fn b(") && !output.rust().contains("fn a("));
}

#[test]
fn an_empty_file_gives_a_warning() {
    let output = source("").generate().unwrap();
    assert_eq!(output.warnings().collect::<Vec<_>>(), ["warning: the files define nothing"]);
}

#[test]
fn nesting_and_growth_have_limits() {
    let nest = |open: &str, middle: &str, close: &str, depth| {
        format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
    };
    let doubling: String = (0..40).map(|n| format!("#define M{n} M{0} M{0}\n", n + 1)).collect();
    on_small_stack(|| {
        assert!(
            source(format!("typedef {};", nest("struct { ", "int a", "; } b", 64)))
                .generate()
                .is_ok()
        );
        for (text, message) in [
            (
                format!("typedef {};", nest("struct { ", "int a", "; } b", 65)),
                "types nest deeper than the limit of 64",
            ),
            (format!("const A = {};", nest("(", "1", ")", 10_000)), "expressions nest deeper"),
            (format!("const A = {};", nest("-", "1", "", 10_000)), "expressions nest deeper"),
            (
                format!("#define F(x) x\n{}", nest("F(", "1", ")", 100)),
                "macro arguments nest deeper",
            ),
            (doubling + "M0", "add more than the limit of 4 MiB"),
        ] {
            let error = source(text).generate().unwrap_err().to_string();
            assert!(error.contains(message), "{error}");
        }
    });
}

#[test]
fn includes_may_neither_cycle_nor_go_on() {
    let folder = folder("cycle", &[("a.x", "#include \"b.x\""), ("b.x", "#include \"./a.x\"")]);
    let error = |name| Builder::new().file(folder.join(name)).generate().unwrap_err().to_string();
    let cycle = error("a.x").replace(&format!("{}/", folder.display()), "");
    assert!(
        cycle.starts_with("error: includes form a cycle: a.x -> b.x -> a.x\n --> b.x:1:10"),
        "{cycle}"
    );

    for n in 0..70 {
        std::fs::write(folder.join(format!("{n}.x")), format!("#include \"{}.x\"", n + 1)).unwrap();
    }
    assert!(error("0.x").contains("includes nest deeper than the limit of 64"));
}

#[test]
fn damaged_files_give_rust_or_a_place() {
    let files = [include_str!("../../specs/language.x"), include_str!("../../specs/lists.x")];
    let rng = &mut fastrand::Rng::with_seed(4);
    for round in 0..600 {
        let mut words: Vec<_> = files[round % 2].split_inclusive([' ', '\n']).collect();
        let (at, other) = (rng.usize(..words.len()), words[rng.usize(..words.len())]);
        match rng.u8(..4) {
            0 => words[at] = "",
            1 => words[at] = other,
            2 => words.insert(at, ["\"", "'", "\\", "#", "é", "\0", "(", "*"][rng.usize(..8)]),
            _ => words.truncate(at),
        }
        match source(words.concat()).generate() {
            Ok(output) => assert!(output.rust().starts_with("// @generated")),
            Err(error) => assert!(error.location().is_some(), "{error}"),
        }
    }
}
