//! Each mistake gets its message, at its place.

#[test]
fn diagnostics() {
    let cases = trybuild::TestCases::new();
    // With a passing case trybuild builds instead of checking, which some errors need.
    cases.pass("cases/compiles.rs");
    cases.compile_fail("cases/*/*.rs");
}
