//! A stream as numbered lines with any line end, through one reused buffer.

use std::io::Read;

use super::{Stream, push_repaired};
use crate::error::{Result, too_large};
use crate::limits::{self, MAX_LINE};

/// How many bytes are read at a time.
const BLOCK: usize = 1 << 18;

pub(crate) struct Lines {
    stream: Stream,
    buffer: Vec<u8>,
    /// Where the unread part of the buffer starts.
    start: usize,
    ended: bool,
    number: u64,
    /// The encoding that was assumed for text that is not UTF-8.
    pub(crate) guessed: Option<&'static str>,
}

impl Lines {
    pub(crate) fn new(stream: Stream, guessed: Option<&'static str>) -> Result<Self> {
        let mut lines =
            Self { stream, buffer: Vec::new(), start: 0, ended: false, number: 0, guessed };
        lines.refill()?;
        Ok(lines)
    }

    fn refill(&mut self) -> Result<()> {
        self.buffer.drain(..self.start);
        self.start = 0;
        let wanted = BLOCK.max(self.buffer.len() / 4);
        self.ended = (&mut self.stream).take(wanted as u64).read_to_end(&mut self.buffer)? < wanted;
        Ok(())
    }

    /// What to tell the user if the encoding was a guess, which can only have changed names.
    pub(crate) fn encoding_note(&self) -> Option<String> {
        let guessed = self.guessed?;
        Some(format!(
            "text that is not UTF-8 is read as {guessed}; if names look wrong, use --encoding"
        ))
    }

    /// The number of the line that was read last.
    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    /// The unread bytes at hand, which may end within a line.
    pub(crate) fn buffered(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    /// The whole lines at hand, without reading them. The first line counts even if it is cut.
    pub(crate) fn preview(&self) -> impl Iterator<Item = &[u8]> + Clone {
        let bytes = self.buffered();
        let last_end = memchr::memrchr2(b'\n', b'\r', bytes).filter(|_| !self.ended);
        let lines =
            bytes[..last_end.unwrap_or(bytes.len())].split(|byte| matches!(byte, b'\n' | b'\r'));
        lines.filter(|line| !line.trim_ascii().is_empty())
    }

    /// Reads on until the first `count` lines are at hand, if they are not far too long.
    pub(crate) fn widen_preview(&mut self, count: usize) -> Result<()> {
        while !self.ended
            && self.buffer.len() < MAX_LINE / 16
            && self.preview().nth(count).is_none()
        {
            self.refill()?;
        }
        Ok(())
    }

    /// Passes over whole lines of [`buffered`](Self::buffered) that the caller has read itself.
    pub(crate) fn skip(&mut self, bytes: usize, lines: usize) {
        self.start += bytes;
        self.number += lines as u64;
    }

    /// The next line, without its end.
    pub(crate) fn next(&mut self) -> Result<Option<&[u8]>> {
        loop {
            let rest = self.buffered();
            let (length, ending) = match memchr::memchr2(b'\n', b'\r', rest) {
                Some(at) if rest[at..].starts_with(b"\r\n") => (at, 2),
                Some(at) if at + 1 < rest.len() || self.ended => (at, 1),
                _ if rest.len() > MAX_LINE => return Err(line_too_long().at_line(self.number + 1)),
                None if self.ended && rest.is_empty() => return Ok(None),
                None if self.ended => (rest.len(), 0),
                _ => {
                    self.refill()?;
                    continue;
                }
            };
            let start = self.start;
            self.skip(length + ending, 1);
            let line = &self.buffer[start..start + length];
            // DOS ends a file with Ctrl-Z, and joining files leaves byte-order marks inside.
            let line = line.strip_suffix(b"\x1a").unwrap_or(line);
            return Ok(Some(line.strip_prefix(b"\xef\xbb\xbf").unwrap_or(line)));
        }
    }

    /// Hands each line to `reader`, and puts the line's number on any error.
    pub(crate) fn for_each(
        &mut self,
        mut reader: impl FnMut(&[u8], u64) -> Result<()>,
    ) -> Result<()> {
        while self.with_next(&mut reader)?.is_some() {}
        Ok(())
    }

    /// Hands the next line to `reader`, and puts the line's number on any error.
    pub(crate) fn with_next<T>(
        &mut self,
        reader: impl FnOnce(&[u8], u64) -> Result<T>,
    ) -> Result<Option<T>> {
        let number = self.number + 1;
        self.next()?
            .map(|line| reader(line, number).map_err(|error| error.at_line(number)))
            .transpose()
    }

    /// Brings all that is unread to hand.
    pub(crate) fn load_all(&mut self) -> Result<()> {
        self.buffer.drain(..std::mem::take(&mut self.start));
        if !std::mem::replace(&mut self.ended, true) {
            self.stream.read_to_end(&mut self.buffer)?;
        }
        Ok(())
    }

    /// All that is unread.
    pub(crate) fn into_text(mut self) -> Result<String> {
        self.load_all()?;
        String::from_utf8(self.buffer).or_else(|error| {
            let (mut text, bytes) = (String::new(), error.as_bytes());
            limits::room(3 * bytes.len(), bytes.len(), "bytes")?;
            push_repaired(&mut text, bytes);
            Ok(text)
        })
    }
}

pub(crate) fn line_too_long() -> crate::Error {
    too_large!("the line is longer than the limit of {} MiB", MAX_LINE >> 20)
}
