//! Comments, and files as people save them. The library's doctests and rustdoc see `comments.x`.

use crate::generate;

/// The comments of the generated code, each with the line that it stands above.
fn documented(source: &str) -> String {
    let rust = generate(source);
    let lines: Vec<_> =
        rust.lines().map(str::trim).filter(|line| !line.starts_with("#[")).collect();
    let kept = lines.windows(2).filter(|pair| pair.iter().any(|line| line.starts_with("///")));
    kept.map(|pair| pair[1]).collect::<Vec<_>>().join("\n")
}

#[test]
fn a_comment_goes_to_what_it_is_about() {
    let source = "\
/* A licence. */

const Z = 0;
/* Far above. */

/* A heading. */

const A = 1;
/*
 * Two
 * lines.
 */
struct s { // On the brace.
    int a; // First,
           // continued.
    // Second.
    int b;
};
enum e { X, /* Ex. */
         Y /* Why. */ };
union u switch (int v) {
// Above.
case 1:
    void; /* Beside. */
};";
    let expected = "\
/// A heading.
pub const A: u32 = 1;
/// Two
/// lines.
///
/// On the brace.
pub struct S {
/// First,
/// continued.
pub a: i32,
/// Second.
pub b: i32,
/// Ex.
X = 0,
/// Why.
Y = 1,
/// Above.
///
/// Beside.
V1,";
    assert_eq!(documented(source), expected);
    assert!(generate(source).contains("\n// A licence.\n"));
}

#[test]
fn a_comment_stays_text() {
    for (comment, expected) in [
        ("```", r"\`\`\`"),
        ("~~~ x", r"\~\~\~ x"),
        ("-      code();", r"\- code();"),
        ("1.     code();", r"1\. code();"),
        ("[link] <b> `kept<T>`", r"\[link\] \<b> `kept<T>`"),
        ("at http://example.com/a.", "at <http://example.com/a>."),
        ("a\u{202e}b\0c\u{c}d", "a b c d"),
    ] {
        let docs = documented(&format!("/* {comment} */ const A = 1;"));
        assert_eq!(docs, format!("/// {expected}\npub const A: u32 = 1;"));
    }
}

#[test]
fn every_way_to_save_a_file_gives_the_same_rust() {
    let text =
        "// Café \u{2013} ½\n#define N \\\n 2\n%x \\\n y\nstruct s {\n\tint a[N]; // naïve\n};\n";
    let expected = generate(text);
    assert!(expected.contains("// Café \u{2013} ½") && expected.contains("/// naïve"));

    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let cp1252 = text.chars().map(|letter| u8::try_from(letter).unwrap_or(0x96));
    for saved in [
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.trim_end().into(),
        format!("{text}\u{1a}").into_bytes(),
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
        cp1252.collect(),
    ] {
        assert_eq!(generate(saved), expected);
    }
}
