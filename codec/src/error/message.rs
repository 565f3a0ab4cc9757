use core::fmt;

/// The cause of an error in words, formatted only when it is printed.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Message {
    Static(&'static str),
    /// Each `{}` takes the next figure, and `{-}` takes it as a signed number.
    Template(&'static str, [u64; 2]),
    Text(Text),
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Static(text) => f.write_str(text),
            Self::Text(text) => f.write_str(text.as_str()),
            Self::Template(template, figures) => {
                let mut rest = *template;
                for figure in figures {
                    let Some((before, hole)) = rest.split_once('{') else {
                        break;
                    };
                    let (style, after) = hole.split_once('}').unwrap_or_default();
                    match style {
                        "-" => write!(f, "{before}{}", figure.cast_signed())?,
                        _ => write!(f, "{before}{figure}")?,
                    }
                    rest = after;
                }
                f.write_str(rest)
            }
        }
    }
}

#[cfg(feature = "alloc")]
pub(super) use alloc::string::String as Text;

/// As much of a message as fits beside the other variants.
#[cfg(not(feature = "alloc"))]
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Text {
    bytes: [u8; 38],
    len: u8,
}

#[cfg(not(feature = "alloc"))]
impl Text {
    pub(super) fn new() -> Self {
        Self { bytes: [0; _], len: 0 }
    }

    fn as_str(&self) -> &str {
        str::from_utf8(&self.bytes[..self.len.into()]).unwrap_or_default()
    }
}

#[cfg(not(feature = "alloc"))]
impl fmt::Write for Text {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for letter in text.chars() {
            let free = &mut self.bytes[self.len.into()..];
            if free.len() < letter.len_utf8() {
                return Err(fmt::Error);
            }
            self.len += letter.encode_utf8(free).len() as u8;
        }
        Ok(())
    }
}
