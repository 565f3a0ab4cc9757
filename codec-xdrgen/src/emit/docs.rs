//! Comments as documentation. Whatever they hold, it stays text: never code, a link or HTML.

use super::code::Code;

impl Code {
    pub fn docs(&mut self, lines: &[String]) {
        self.comment("///", lines.iter().map(|line| escape(&clean(line))));
    }

    /// `lines`, and then `note`, which is Markdown already.
    pub fn docs_with(&mut self, lines: &[String], note: &str) {
        let own = lines.iter().map(|line| escape(&clean(line)));
        self.comment("///", own.chain([String::new()]).chain(note.lines().map(String::from)));
    }

    pub fn notice(&mut self, lines: &[String]) {
        self.comment("//", lines.iter().map(|line| clean(line)));
    }

    /// Blank lines stay only between paragraphs.
    fn comment(&mut self, marker: &str, lines: impl Iterator<Item = String>) {
        let (mut has_text, mut has_gap) = (false, false);
        for line in lines {
            if line.is_empty() {
                has_gap = has_text;
                continue;
            }
            if std::mem::take(&mut has_gap) {
                self.line(marker);
            }
            self.line(format!("{marker} {line}"));
            has_text = true;
        }
    }
}

/// The words of a line. Indentation would make code of it, and rustc refuses some characters.
fn clean(line: &str) -> String {
    let is_space = |letter: char| {
        letter.is_whitespace()
            || letter.is_control()
            || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
    };
    // A row of dashes or stars only separates.
    if line.chars().all(|letter| is_space(letter) || "-=*_/#+".contains(letter)) {
        return String::new();
    }
    line.split(is_space).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

fn escape(line: &str) -> String {
    let parts: Vec<_> = line.split('`').collect();
    let has_code_spans = parts.len() % 2 == 1 && !line.contains("``") && !line.contains('|');
    let mut text = match has_code_spans {
        true => {
            let part = |(index, part): (usize, &&str)| match index % 2 {
                0 => escape_text(part),
                _ => format!("`{part}`"),
            };
            parts.iter().enumerate().map(part).collect()
        }
        false => escape_text(line),
    };
    // What would start a heading, a quotation or a list.
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    let starts_block = match digits {
        0 => text.starts_with(['#', '>', '-', '+', ':']),
        _ => {
            text[digits..].starts_with(['.', ')'])
                && matches!(text.as_bytes().get(digits + 1), None | Some(b' '))
        }
    };
    if starts_block {
        text.insert(digits, '\\');
    }
    text
}

fn escape_text(text: &str) -> String {
    let (mut escaped, mut rest) = (String::new(), text);
    while let Some(letter) = rest.chars().next() {
        let len = url_len(rest);
        if len > 0 {
            // rustdoc warns of an address that is not a link.
            escaped.extend(["<", &rest[..len], ">"]);
        } else if "\\`~*[]<|&".contains(letter) {
            escaped.extend(['\\', letter]);
        } else {
            escaped.push(letter);
        }
        rest = &rest[len.max(letter.len_utf8())..];
    }
    escaped
}

/// The length of the web address that `text` starts with, or 0.
fn url_len(text: &str) -> usize {
    if !text.starts_with("http://") && !text.starts_with("https://") {
        return 0;
    }
    let ends = |letter: char| !letter.is_ascii_graphic() || "<>\"'`\\|()[]".contains(letter);
    text[..text.find(ends).unwrap_or(text.len())].trim_end_matches(['.', ',', ';', ':']).len()
}
