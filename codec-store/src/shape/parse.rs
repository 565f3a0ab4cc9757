//! From the words of a description to a tree.

/// As deep as a key type can be described, with room for the `desc` and family of each level.
const MAX_DEPTH: usize = 384;

#[derive(PartialEq)]
pub(super) enum Shape<'a> {
    /// A built-in key without parts, or whatever a hand-written one says of itself.
    Words(&'a str),
    Desc(Box<Self>),
    Family {
        prefix: u32,
        bits: u32,
        payload: Box<Self>,
    },
    Tuple(Vec<Field<'a>>),
    Struct(Vec<Field<'a>>),
    Enum(Vec<Variant<'a>>),
    /// Such as `list<u8>` and `map<u8, text>`.
    Generic(&'a str, Vec<Self>),
    Array(Box<Self>, u64),
    /// The `n`th struct or enum around it.
    Outer(usize),
}

#[derive(PartialEq)]
pub(super) struct Field<'a> {
    pub name: Option<&'a str>,
    pub shape: Shape<'a>,
}

#[derive(PartialEq)]
pub(super) struct Variant<'a> {
    pub name: &'a str,
    pub tag: i128,
    pub fields: Vec<Field<'a>>,
}

impl<'a> Shape<'a> {
    /// A description that does not parse is one run of [`Words`](Self::Words).
    pub fn of(description: &'a str) -> Self {
        let mut parser = Parser { rest: description, depth: 0 };
        parser.shape().filter(|_| parser.rest.is_empty()).unwrap_or(Self::Words(description))
    }

    /// The one field of a struct or tuple, which has the same bytes as the whole.
    pub fn sole_field(&self) -> Option<&Self> {
        match self {
            Self::Tuple(fields) | Self::Struct(fields) if fields.len() == 1 => {
                Some(&fields[0].shape)
            }
            _ => None,
        }
    }
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, words: &str) -> bool {
        self.rest.strip_prefix(words).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, words: &str) -> Option<()> {
        self.eat(words).then_some(())
    }

    /// Takes a name or a number.
    fn token(&mut self) -> Option<&'a str> {
        let len = self.rest.find(|it| " ,:;()[]{}<>".contains(it)).unwrap_or(self.rest.len());
        self.take(len)
    }

    fn take(&mut self, len: usize) -> Option<&'a str> {
        let (taken, rest) = self.rest.split_at(len);
        self.rest = rest;
        (len > 0).then_some(taken)
    }

    fn number<T: std::str::FromStr>(&mut self) -> Option<T> {
        self.token()?.parse().ok()
    }

    fn list<T>(&mut self, close: &str, item: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            self.expect(if items.is_empty() { "" } else { ", " })?;
            items.push(item(self)?);
        }
        Some(items)
    }

    fn shape(&mut self) -> Option<Shape<'a>> {
        self.depth = Some(self.depth + 1).filter(|&depth| depth <= MAX_DEPTH)?;
        let shape = self.any_shape()?;
        self.depth -= 1;
        Some(shape)
    }

    fn any_shape(&mut self) -> Option<Shape<'a>> {
        let start = self.rest;
        if self.eat("(") {
            return self.list(")", Self::unnamed).map(Shape::Tuple);
        }
        if self.eat("[") {
            let element = Box::new(self.shape()?);
            let len = self.expect("; ").and_then(|()| self.number())?;
            return self.expect("]").map(|()| Shape::Array(element, len));
        }
        if self.eat("^") {
            return self.number().map(Shape::Outer);
        }
        match self.token()? {
            "desc" if self.eat(" ") => Some(Shape::Desc(Box::new(self.shape()?))),
            "struct" => self.fields().map(Shape::Struct),
            "enum" if self.eat(" {") => self.list("}", Self::variant).map(Shape::Enum),
            "family" if self.eat("(") => {
                let prefix = self.number()?;
                let bits = self.expect(" in ").and_then(|()| self.number())?;
                self.expect(" bits) ")?;
                Some(Shape::Family { prefix, bits, payload: Box::new(self.shape()?) })
            }
            kind @ ("list" | "set" | "map" | "option" | "result") if self.eat("<") => {
                self.list(">", Self::shape).map(|parts| Shape::Generic(kind, parts))
            }
            _ => {
                self.rest = start;
                self.words().map(Shape::Words)
            }
        }
    }

    /// Takes all up to the end of the part, which a comma inside brackets is not.
    fn words(&mut self) -> Option<&'a str> {
        let mut open = 0_isize;
        let is_end = |letter| {
            open += isize::from("([{<".contains(letter)) - isize::from(")]}>".contains(letter));
            open < 0 || open == 0 && ",;".contains(letter)
        };
        let len = self.rest.find(is_end).unwrap_or(self.rest.len());
        self.take(len)
    }

    fn fields(&mut self) -> Option<Vec<Field<'a>>> {
        if self.eat(" {") {
            self.list("}", Self::named)
        } else if self.eat("(") {
            self.list(")", Self::unnamed)
        } else {
            Some(Vec::new())
        }
    }

    fn named(&mut self) -> Option<Field<'a>> {
        let name = self.token()?;
        self.expect(": ")?;
        Some(Field { name: Some(name), shape: self.shape()? })
    }

    fn unnamed(&mut self) -> Option<Field<'a>> {
        Some(Field { name: None, shape: self.shape()? })
    }

    fn variant(&mut self) -> Option<Variant<'a>> {
        let (name, fields) = (self.token()?, self.fields()?);
        self.expect(" = ")?;
        Some(Variant { name, fields, tag: self.number()? })
    }
}
