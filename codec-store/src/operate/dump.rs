//! A checked table's rows as JSON, with none of the program's types.

use std::fmt;
use std::iter::FusedIterator;
use std::sync::Arc;

use codec::schema::Document;

use crate::catalog::{self, TableRecord};
use crate::claim::Arrival;
use crate::engine::{Direction, Entry, Page, Span, View};
use crate::shape::KeyReader;
use crate::{Error, ErrorKind, Result, Store, checked, layout};

impl Store {
    /// The rows of the [checked table](Self::checked_table) `name`, from one state, as lines like
    /// `{"key":7,"value":{"cents":999}}`.
    ///
    /// A value is the JSON of the table's newest schema. A damaged row is an error, after which the
    /// others follow.
    pub fn dump(&self, name: &str) -> Result<Dump> {
        let view = self.0.committer.view()?;
        Arrival::check_none(&*view)?;
        let table = TableRecord::read(&*view, name)?.ok_or_else(|| catalog::no_table(name))?;
        let unchecked = || {
            let message =
                "it has no schema; one is recorded when it is opened with `checked_table`";
            Error::new(ErrorKind::Undeclared, message)
        };
        let schema = checked::newest(&*view, table.space).and_then(|it| it.ok_or_else(unchecked));
        Ok(Dump {
            schema: schema.map_err(|error| error.in_table(name))?,
            span: table.space.span(),
            page: Page::new(Page::MAX_ENTRIES),
            lines: Vec::new(),
            name: name.to_owned(),
            table,
            view,
            _store: self.clone(),
        })
    }

    /// The newest schema of the values of the table `name`, if it is a
    /// [checked table](Self::checked_table).
    pub fn table_schema(&self, name: &str) -> Result<Option<Document>> {
        let view = &*self.0.committer.view()?;
        let table = TableRecord::read(view, name)?.ok_or_else(|| catalog::no_table(name))?;
        checked::newest(view, table.space).map_err(|error| error.in_table(name))
    }
}

/// The iterator of [`Store::dump`].
pub struct Dump {
    name: String,
    table: TableRecord,
    schema: Document,
    span: Span,
    page: Page,
    /// Those of the page that are left, last first.
    lines: Vec<Result<String>>,
    view: Arc<dyn View>,
    /// After `view`, so that it is still open when that is dropped.
    _store: Store,
}

impl Dump {
    fn place(&self, error: Error) -> Error {
        error.in_table(&self.name).keyed_by(&self.table.key)
    }

    fn line(&self, keys: &KeyReader<'_>, key: &[u8], row: Entry<'_>) -> Result<String> {
        let value = self.schema.decode_to_json(layout::read_row(row)?.1);
        let value = value.map_err(|cause| Error::damaged("value", cause))?;
        Ok(format!(r#"{{"key":{},"value":{value}}}"#, keys.to_json(key)))
    }

    fn turn(&mut self) -> Result<()> {
        let mut span = std::mem::take(&mut self.span);
        self.view.turn(&mut self.page, &mut span, Direction::Forward)?;
        let (description, prefix_len) =
            (self.table.key.to_string(), self.table.space.prefix().len());
        let keys = KeyReader::new(&description);
        let rows =
            self.page.iter().map(|(key, row)| (key.get(prefix_len..).unwrap_or_default(), row));
        let lines =
            rows.map(|(key, row)| self.line(&keys, key, row).map_err(|error| error.at_key(key)));
        (self.lines, self.span) = (lines.collect(), span);
        self.lines.reverse();
        Ok(())
    }
}

impl Iterator for Dump {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Result<String>> {
        while self.lines.is_empty() && !self.span.is_empty() {
            if let Err(error) = self.turn() {
                self.lines.push(Err(error));
            }
        }
        Some(self.lines.pop()?.map_err(|error| self.place(error)))
    }
}

impl FusedIterator for Dump {}

impl fmt::Debug for Dump {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Dump").field(&self.name).finish()
    }
}
