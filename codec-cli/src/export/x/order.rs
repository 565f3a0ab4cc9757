//! Puts definitions in an order that a C compiler takes.

pub struct Item {
    pub name: String,
    /// Whether C has it as a struct, which can be pointed to before it is defined.
    pub is_struct: bool,
    pub lines: Vec<Line>,
}

/// How a line needs the item that has this index.
#[derive(Clone, Copy)]
pub enum Use {
    Whole(usize),
    Pointer(usize),
}

/// Text with at most one name of an item in it.
pub struct Line {
    before: String,
    usage: Option<Use>,
    after: String,
}

impl Line {
    pub fn text(text: impl Into<String>) -> Self {
        Self { before: text.into(), usage: None, after: String::new() }
    }

    pub fn using(usage: Use, after: impl Into<String>) -> Self {
        Self { before: String::new(), usage: Some(usage), after: after.into() }
    }

    pub fn between(self, before: &str, after: &str) -> Self {
        Self { before: before.to_owned() + &self.before, after: self.after + after, ..self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unseen,
    Open,
    Written,
}

/// Appends the items. They may chain without end, so nothing recurses.
pub fn write(items: &[Item], text: &mut String, warnings: &mut Vec<String>) {
    let needs = |item: usize| {
        items[item].lines.iter().filter_map(|line| match line.usage? {
            Use::Pointer(index) if items[index].is_struct => None,
            Use::Whole(index) | Use::Pointer(index) => Some(index),
        })
    };
    let mut states = vec![State::Unseen; items.len()];
    // Later items are parts of earlier ones, so this way few pointers lead forward.
    let mut stack: Vec<_> = (0..items.len()).map(|index| (index, false)).collect();
    while let Some((index, is_ready)) = stack.pop() {
        if is_ready {
            write_item(&items[index], items, &states, text, warnings);
            states[index] = State::Written;
        } else if states[index] == State::Unseen {
            states[index] = State::Open;
            stack.push((index, true));
            stack.extend(needs(index).rev().map(|needed| (needed, false)));
        }
    }
}

fn write_item(
    item: &Item,
    items: &[Item],
    states: &[State],
    text: &mut String,
    warnings: &mut Vec<String>,
) {
    text.push('\n');
    for Line { before, usage, after } in &item.lines {
        *text += before;
        if let Some(usage @ (Use::Whole(index) | Use::Pointer(index))) = *usage {
            let Item { name, is_struct, .. } = &items[index];
            match (states[index], usage) {
                (State::Written, _) => {}
                (_, Use::Pointer(_)) if *is_struct => *text += "struct ",
                _ => warnings.push(format!(
                    "{}: it leads back to `{name}` in a way that XDR allows and C does not",
                    item.name
                )),
            }
            *text += name;
        }
        *text += after;
        text.push('\n');
    }
}
