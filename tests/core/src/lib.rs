//! Runs the snippets of the manual's pages on the core.

macro_rules! pages {
    ($($name:ident: $path:literal),*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!(concat!("../../../", $path))]
        struct $name;
    )*};
}

pages! {
    Attributes: "docs/attributes.md",
    Compact: "docs/compact.md",
    Formats: "docs/formats.md",
    Guide: "docs/guide.md",
    Limits: "docs/limits.md",
    Readme: "README.md"
}
