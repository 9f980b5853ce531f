//! A JSON value that is still text, so that it knows its line and its digits.

use std::borrow::Cow;
use std::fmt;

use serde::Deserializer;
use serde::de::{DeserializeSeed, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::decimal::{Value, is_infinity};
use crate::error::{Error, Result, invalid, listed, quoted};
use crate::names::nearest;

#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    file: &'a str,
    /// A part of `file` that is sound JSON.
    raw: &'a str,
}

impl<'a> Node<'a> {
    pub(crate) fn parse(file: &'a str) -> Result<Self> {
        match serde_json::from_str::<&RawValue>(file) {
            Ok(raw) => Ok(Self { file, raw: raw.get() }),
            Err(error) => {
                let (line, column, text) = (error.line() as u64, error.column(), error.to_string());
                let detail = text.rsplit_once(" at line ").map_or(&*text, |(detail, _)| detail);
                Err(invalid!("this is not valid JSON: {detail}")
                    .at(line, format!("line {line}, column {column}")))
            }
        }
    }

    /// Puts this value's place on an error.
    pub(crate) fn fault(self, error: Error) -> Error {
        let before = &self.file[..self.raw.as_ptr().addr() - self.file.as_ptr().addr()];
        let line = before.matches('\n').count() as u64 + 1;
        let column = before.chars().rev().take_while(|&letter| letter != '\n').count() + 1;
        error.at(line, format!("line {line}, column {column}"))
    }

    fn expected(self, what: &str) -> Error {
        self.fault(invalid!("expected {what}, found {}", quoted(self.raw.trim_matches('"'))))
    }

    pub(crate) fn is_list(self) -> bool {
        self.raw.starts_with('[')
    }

    pub(crate) fn is_object(self) -> bool {
        self.raw.starts_with('{')
    }

    pub(crate) fn is_null(self) -> bool {
        self.raw == "null"
    }

    pub(crate) fn text(self) -> Result<Cow<'a, str>> {
        match self.raw.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(text) if !text.contains('\\') => Ok(text.into()),
            _ => serde_json::from_str(self.raw)
                .map(Cow::Owned)
                .map_err(|_| self.expected("a string")),
        }
    }

    /// A string that is not blank, or a whole number as one.
    pub(crate) fn name(self) -> Result<Cow<'a, str>> {
        let name = if self.raw.starts_with(|c: char| c.is_ascii_digit()) {
            Ok(self.raw.into())
        } else {
            self.text()
        };
        name.ok()
            .filter(|name| !name.trim().is_empty())
            .ok_or_else(|| self.expected("a name or a number"))
    }

    pub(crate) fn truth(self) -> Result<bool> {
        self.raw.parse().map_err(|_| self.expected("true or false"))
    }

    /// A number, which may be in quotes.
    pub(crate) fn number(self) -> Result<Value> {
        Value::expect(self.raw.trim_matches('"').as_bytes(), "a number")
            .map_err(|error| self.fault(error))
    }

    pub(crate) fn amount(self) -> Result<Value> {
        Some(self.number()?)
            .filter(|&amount| amount >= Value::ZERO)
            .ok_or_else(|| self.expected("a number from 0 up"))
    }

    pub(crate) fn whole(self) -> Result<u128> {
        self.number()?.to_count().ok_or_else(|| self.expected("a whole number from 0 up"))
    }

    /// A number, or `None` for `null` and `"inf"`.
    pub(crate) fn finite(self) -> Result<Option<Value>> {
        (!self.is_null() && !is_infinity(self.raw.trim_matches('"').as_bytes()))
            .then(|| self.number())
            .transpose()
    }

    /// Hands each item of a list to `reader`, and puts the item's place on any error.
    pub(crate) fn each(self, mut reader: impl FnMut(Self) -> Result<()>) -> Result<()> {
        if !self.is_list() {
            return Err(self.expected("a list"));
        }
        self.visit(&mut |item| reader(item).map_err(|error| item.fault(error)))
    }

    /// The items of a list, each read by `reader`.
    pub(crate) fn collect<T, C: FromIterator<T>>(
        self,
        reader: impl Fn(Self) -> Result<T>,
    ) -> Result<C> {
        let mut items = Vec::new();
        self.each(|item| {
            crate::limits::room_to_grow(items.len(), 2 * size_of::<T>(), "items")?;
            reader(item).map(|item| items.push(item))
        })?;
        Ok(items.into_iter().collect())
    }

    pub(crate) fn object(self) -> Result<Object<'a>> {
        /// More than any object of the format has.
        const MOST_KEYS: usize = 64;
        let mut entries = Vec::<(Cow<'a, str>, Self)>::with_capacity(8);
        self.each_entry(&mut |name, item| {
            if entries.len() == MOST_KEYS || entries.iter().any(|(other, _)| *other == name) {
                return Err(invalid!(
                    "the key {} is repeated, or one of far too many",
                    quoted(&*name)
                ));
            }
            entries.push((name, item));
            Ok(())
        })?;
        Ok(Object { node: self, entries, asked: Vec::with_capacity(8) })
    }

    #[cfg(feature = "node-link")]
    pub(crate) fn raw(self) -> &'a str {
        self.raw
    }

    /// Hands each key and value of an object to `reader`, and puts the key's place on any error.
    pub(crate) fn each_entry(
        self,
        reader: &mut dyn FnMut(Cow<'a, str>, Self) -> Result<()>,
    ) -> Result<()> {
        if !self.is_object() {
            return Err(self.expected("an object"));
        }
        let mut key = None::<Self>;
        self.visit(&mut |item| {
            let Some(key) = key.take().or_else(|| key.replace(item)) else { return Ok(()) };
            reader(key.text()?, item).map_err(|error| key.fault(error))
        })
    }

    /// Goes through the items of a list, or the keys and values of an object.
    fn visit(self, reader: &mut dyn FnMut(Self) -> Result<()>) -> Result<()> {
        let mut items = Items { file: self.file, reader, result: Ok(()) };
        let walked = (&mut items).deserialize(&mut serde_json::Deserializer::from_str(self.raw));
        items.result.and(walked.map_err(|_| self.expected("sound JSON")))
    }
}

struct Items<'a, 'b> {
    file: &'a str,
    reader: &'b mut dyn FnMut(Node<'a>) -> Result<()>,
    result: Result<()>,
}

impl<'a> Items<'a, '_> {
    fn take<E: serde::de::Error>(&mut self, raw: &'a RawValue) -> Result<(), E> {
        self.result = (self.reader)(Node { file: self.file, raw: raw.get() });
        self.result.as_ref().map_err(E::custom).copied()
    }
}

impl<'a> DeserializeSeed<'a> for &mut Items<'a, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'a> Visitor<'a> for &mut Items<'a, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            self.take(item)?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'a>>(self, mut entries: A) -> Result<(), A::Error> {
        while let Some((key, value)) = entries.next_entry()? {
            self.take(key).and_then(|()| self.take(value))?;
        }
        Ok(())
    }
}

/// An object whose keys are taken one by one. Any that is left is a mistake.
pub(crate) struct Object<'a> {
    node: Node<'a>,
    entries: Vec<(Cow<'a, str>, Node<'a>)>,
    asked: Vec<&'static str>,
}

impl<'a> Object<'a> {
    pub(crate) fn has(&self, key: &str) -> bool {
        self.entries.iter().any(|(other, _)| other == key)
    }

    /// The value of a key that has several `names`, of which the first is the one to teach.
    pub(crate) fn take(&mut self, names: &[&'static str]) -> Option<Node<'a>> {
        self.asked.push(names[0]);
        let at = self.entries.iter().position(|(key, _)| names.contains(&&**key))?;
        Some(self.entries.swap_remove(at).1)
    }

    pub(crate) fn need(&mut self, names: &[&'static str]) -> Result<Node<'a>> {
        self.take(names).ok_or_else(|| {
            self.node.fault(invalid!("expected the key \"{}\" in this object", names[0]))
        })
    }

    /// Hands each item of a list to `reader`, if the key is there.
    pub(crate) fn each(
        &mut self,
        name: &'static str,
        reader: impl FnMut(Node<'a>) -> Result<()>,
    ) -> Result<()> {
        self.take(&[name]).map_or(Ok(()), |list| list.each(reader))
    }

    pub(crate) fn finish(self) -> Result<()> {
        let Some((key, value)) = self.entries.first() else { return Ok(()) };
        let hint = match nearest(key, self.asked.iter().copied()) {
            Some((at, true)) => format!("did you mean \"{}\"?", self.asked[at]),
            _ => format!("the keys here are {}", listed(&self.asked)),
        };
        Err(value
            .fault(invalid!("the key {} is unknown or says a thing twice; {hint}", quoted(&**key))))
    }
}
