/// How a unit variant is written. Readers accept both modes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Like a variant with content. Every version of `pot` reads this, but only with the type at
    /// hand: as a [`Value`](super::Value) or in a skipped field, such a variant is often ambiguous.
    #[default]
    Full,
    /// As its name alone, which is never ambiguous. `pot` reads this from version 3.0.1.
    V4,
}
