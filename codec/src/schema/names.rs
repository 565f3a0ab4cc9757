//! The names that a schema gives to Rust's types.

use alloc::string::String;

/// The name of `T` without its modules and lifetimes, such as `Pair<u8, String>`.
pub(crate) fn short_name<T: ?Sized>() -> String {
    let (mut name, mut rest) = (String::new(), core::any::type_name::<T>());
    let is_in_word = |letter: char| letter.is_alphanumeric() || "_{}".contains(letter);
    while let Some(letter) = rest.chars().next() {
        if let Some(after) = rest.strip_prefix("::") {
            name.truncate(name.trim_end_matches(is_in_word).len());
            rest = after;
        } else if let Some(after) = ["<'_>", "'_, "].iter().find_map(|cut| rest.strip_prefix(cut)) {
            rest = after;
        } else {
            name.push(letter);
            rest = &rest[letter.len_utf8()..];
        }
    }
    name.replace("<'_>", "")
}

#[cfg(test)]
mod tests {
    use alloc::borrow::Cow;
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn modules_and_lifetimes_are_left_out() {
        struct Two<'a, 'b>(#[allow(dead_code)] &'a &'b u8);

        assert_eq!(short_name::<Vec<(Two, Cow<str>)>>(), "Vec<(Two, Cow<str>)>");
    }
}
