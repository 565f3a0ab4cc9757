//! Lines of Rust, broken where rustfmt would break them.

const MAX_WIDTH: usize = 100;
/// rustfmt's `fn_call_width`: the most that several items in parentheses take on one line.
const MAX_LIST_WIDTH: usize = 60;
const INDENT: usize = 4;

#[derive(Default)]
pub struct Code {
    pub text: String,
    depth: usize,
}

impl Code {
    pub fn indented() -> Self {
        Self { text: String::new(), depth: 1 }
    }

    pub fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend(std::iter::repeat_n(' ', self.depth * INDENT));
        self.text.push_str(line.as_ref());
        self.text.push('\n');
    }

    /// A blank line, unless this is the start of a block.
    pub fn gap(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("{\n") && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    pub fn open(&mut self, line: impl AsRef<str>) {
        self.line(line);
        self.indent();
    }

    pub fn indent(&mut self) {
        self.depth += 1;
    }

    pub fn close(&mut self, line: impl AsRef<str>) {
        self.depth -= 1;
        self.line(line);
    }

    fn fits(&self, line: &str) -> bool {
        self.depth * INDENT + line.len() <= MAX_WIDTH
    }

    /// `left right`, with `right` on a line of its own if need be.
    pub fn pair(&mut self, left: &str, right: &str) {
        let line = format!("{left} {right}");
        if self.fits(&line) {
            return self.line(line);
        }
        self.open(left);
        self.line(right);
        self.depth -= 1;
    }

    pub fn arm(&mut self, pattern: &str, value: &str) {
        let line = format!("{pattern} => {value},");
        if self.fits(&line) {
            return self.line(line);
        }
        self.open(format!("{pattern} => {{"));
        self.line(value);
        self.close("}");
    }

    /// Arguments or the fields of a tuple, between `head` and `tail`.
    pub fn list(&mut self, head: &str, items: &[String], tail: &str) {
        match is_short(items) {
            true => self.parameters(head, items, tail),
            false => self.column(head, items, tail),
        }
    }

    /// Like `list`, but they may fill the line.
    pub fn parameters(&mut self, head: &str, items: &[String], tail: &str) {
        let line = format!("{head}{}{tail}", items.join(", "));
        if self.fits(&line) { self.line(line) } else { self.column(head, items, tail) }
    }

    /// `left = function(arguments);`
    pub fn assign_call(&mut self, left: &str, function: &str, arguments: &[String]) {
        let (call, head) =
            (format!("{function}({});", arguments.join(", ")), format!("{left} = {function}("));
        if is_short(arguments) {
            self.pair(&format!("{left} ="), &call);
        } else if self.fits(&head) {
            self.column(&head, arguments, ");");
        } else {
            self.open(format!("{left} ="));
            self.column(&format!("{function}("), arguments, ");");
            self.depth -= 1;
        }
    }

    fn column(&mut self, head: &str, items: &[String], tail: &str) {
        self.open(head);
        for line in items.iter().map(|item| format!("{item},")) {
            match self.fits(&line) {
                true => self.line(line),
                // Each attribute gets a line.
                false => line.split_inclusive(")] ").for_each(|part| self.line(part.trim_end())),
            }
        }
        self.close(tail);
    }
}

fn is_short(items: &[String]) -> bool {
    items.len() < 2 || items.join(", ").len() <= MAX_LIST_WIDTH
}
