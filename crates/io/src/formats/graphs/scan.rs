//! Takes a text apart, and keeps count of its lines.

use std::borrow::Cow;

use crate::error::{Error, Result, invalid, quoted};

/// The lines that are neither blank nor start with `comment`, trimmed, with their numbers.
pub(super) fn content(text: &str, comment: char) -> impl Iterator<Item = (u64, &str)> + Clone {
    let end = if text.contains('\n') { '\n' } else { '\r' };
    let lines = (1..).zip(text.split(end).map(str::trim));
    lines.filter(move |(_, line)| !line.is_empty() && !line.starts_with(comment))
}

#[derive(Clone)]
pub(super) struct Cursor<'a> {
    pub(super) rest: &'a str,
    /// The line on which the rest starts.
    pub(super) line: u64,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

    pub(super) fn take(&mut self, bytes: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at_checked(bytes).unwrap_or(("", self.rest));
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count() as u64;
        taken
    }

    pub(super) fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|letter| !belongs(letter)).unwrap_or(self.rest.len()))
    }

    /// Moves on until only `left` bytes remain, and returns the line there.
    pub(super) fn line_before(&mut self, left: usize) -> u64 {
        self.take(self.rest.len().saturating_sub(left));
        self.line
    }

    /// Passes over `start`, if the rest has it.
    pub(super) fn eat(&mut self, start: &str) -> bool {
        let is_there = self.rest.starts_with(start);
        self.take(if is_there { start.len() } else { 0 });
        is_there
    }

    pub(super) fn skip_blanks(&mut self) {
        self.take_while(char::is_whitespace);
    }

    pub(super) fn skip_line(&mut self) {
        self.take_while(|letter| !matches!(letter, '\n' | '\r'));
    }

    /// The text up to `end`, which is passed over. `what` is such as "comment".
    pub(super) fn until(&mut self, end: &str, what: &str) -> Result<&'a str> {
        let length = self.rest.find(end).ok_or_else(|| invalid!("this {what} is never closed"))?;
        let text = self.take(length);
        self.take(end.len());
        Ok(text)
    }

    /// The text up to the next `"` that no backslash protects. `escape` gives the meaning of the
    /// letter after a backslash, or `None` where both stay.
    pub(super) fn string(
        &mut self,
        escape: fn(char) -> Option<&'static str>,
    ) -> Result<Cow<'a, str>> {
        let is_plain = |letter| !matches!(letter, '"' | '\\');
        let (opening, mut text) = (self.clone(), Cow::from(self.take_while(is_plain)));
        while !self.eat("\"") {
            let Some(letter) = self.rest.chars().nth(1) else {
                *self = opening;
                return Err(invalid!("this string is never closed"));
            };
            let written = self.take(1 + letter.len_utf8());
            text.to_mut().extend([escape(letter).unwrap_or(written), self.take_while(is_plain)]);
        }
        Ok(text)
    }

    /// The next word of a line, which may be in quotes, or `None` at its end.
    pub(super) fn word(
        &mut self,
        escape: fn(char) -> Option<&'static str>,
    ) -> Result<Option<Cow<'a, str>>> {
        self.skip_blanks();
        if self.eat("\"") {
            return self.string(escape).map(Some);
        }
        Ok(Some(self.take_while(|letter| !letter.is_whitespace()).into())
            .filter(|x: &Cow<'_, _>| !x.is_empty()))
    }

    pub(super) fn expected(&self, what: &str) -> Error {
        let found = self.rest.split_whitespace().next().map_or("nothing".into(), quoted);
        invalid!("expected {what}, found {found}")
    }
}
