//! The items of arrays and objects.

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;

use super::{Cursor, excerpt};
use crate::{Error, ErrorKind, Result};

/// An array or an object that is being read.
pub struct Items {
    close: &'static str,
    is_first: bool,
    is_closed: bool,
}

impl Items {
    #[inline]
    pub fn array(json: &mut Cursor<'_>) -> Result<Self> {
        json.expect("[").map(|()| Self { close: "]", is_first: true, is_closed: false })
    }

    #[inline]
    pub fn object(json: &mut Cursor<'_>) -> Result<Self> {
        json.expect("{").map(|()| Self { close: "}", is_first: true, is_closed: false })
    }

    /// Moves to the next item, or past the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next(&mut self, json: &mut Cursor<'_>) -> Result<bool> {
        let is_first = core::mem::take(&mut self.is_first);
        if self.is_closed || (!is_first && json.take(",")) {
            return Ok(!self.is_closed);
        }
        self.is_closed = json.peek() == self.close.bytes().next();
        json.position += usize::from(self.is_closed);
        match is_first || self.is_closed {
            true => Ok(!self.is_closed),
            false => Err(json.unexpected(format_args!("`,` or `{}`", self.close))),
        }
    }

    /// Moves to an item that must be there.
    pub fn require(&mut self, json: &mut Cursor<'_>) -> Result<()> {
        let mut before = *json;
        if self.next(json)? { Ok(()) } else { Err(before.unexpected("another element")) }
    }

    pub fn finish(&mut self, json: &mut Cursor<'_>) -> Result<()> {
        if self.next(json)? { Err(json.unexpected("no more elements")) } else { Ok(()) }
    }
}

/// An object whose keys are asked for in a fixed order. If they come in that one, it is read once.
pub struct Object<'j> {
    items: Items,
    /// Where it ends, and where the value of each key that is left starts.
    index: Option<(usize, BTreeMap<Cow<'j, str>, usize>)>,
}

impl<'j> Object<'j> {
    #[inline]
    pub fn open(json: &mut Cursor<'j>) -> Result<Self> {
        Items::object(json).map(|items| Self { items, index: None })
    }

    /// Moves to the value of `name`, if there is one. `key` is how that is usually spelt.
    #[inline]
    pub fn seek(&mut self, name: &str, key: &str, json: &mut Cursor<'j>) -> Result<bool> {
        if self.index.is_none() {
            if !self.items.next(json)? {
                return Ok(false);
            }
            if !key.is_empty() && json.take(key) {
                return Ok(true);
            }
            self.index_the_rest(json)?;
        }
        let found = self.index.as_mut().and_then(|(_, values)| values.remove(name));
        Ok(found.map(|position| json.position = position).is_some())
    }

    fn index_the_rest(&mut self, json: &mut Cursor<'j>) -> Result<()> {
        let mut values = BTreeMap::new();
        loop {
            let (mut before, key) = (*json, json.string()?);
            json.expect(":")?;
            if values.insert(key, json.position).is_some() {
                return Err(before.unexpected("each key once"));
            }
            json.skip()?;
            if !self.items.next(json)? {
                self.index = Some((json.position, values));
                return Ok(());
            }
        }
    }

    /// Moves past the end, or fails if a key has not been asked for.
    #[inline]
    pub fn finish(&mut self, json: &mut Cursor<'j>) -> Result<()> {
        if self.index.is_none() && self.items.next(json)? {
            self.index_the_rest(json)?;
        }
        let Some((end, _)) = &self.index else { return Ok(()) };
        json.position = *end;
        self.stray_key(|_| false).map_or(Ok(()), Err)
    }

    /// The error for a key that has been passed over, and that is not one which `is_awaited`.
    #[cold]
    pub fn stray_key(&self, is_awaited: impl Fn(&str) -> bool) -> Option<Error> {
        let (key, &position) = self.index.as_ref()?.1.iter().find(|(key, _)| !is_awaited(key))?;
        let message = format_args!("the key {} is repeated, or names no field", excerpt(key));
        Some(Error::formatted(ErrorKind::InvalidValue, message).at(position))
    }
}
