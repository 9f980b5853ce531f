//! Splits lines into cells.
//!
//! This is RFC 4180 with what hand-made files need beyond it: blanks around quotes, bare quotes
//! within a cell, runs of blanks as the delimiter, and an error for a quote that never closes.

use super::Row;
use super::delimiter::BLANKS;
use super::row::Span;
use crate::error::{Result, invalid, too_large};
use crate::limits::{MAX_COLUMNS, MAX_LINE};
use crate::text::{Lines, line_too_long, push_repaired};

/// Follows each row's text, so that its last number can be scanned eight bytes at a time.
const SLACK: &str = "\n\n\n\n\n\n\n\n";

pub(super) struct Splitter {
    pub(super) lines: Lines,
    delimiter: u8,
    /// The line being split.
    line: String,
}

/// Whether a line is a comment, or a fence or rule of a table that was copied from Markdown.
pub(super) fn is_comment(line: &[u8], delimiter: u8) -> bool {
    match line.trim_ascii_start() {
        [mark @ (b'#' | b'%'), ..] if *mark == delimiter => false,
        [b'#', b' ' | b'#', ..] | [b'`', b'`', b'`', ..] => true,
        [b'|', rest @ ..] => rest.contains(&b'-') && rest.iter().all(|byte| b"|-: ".contains(byte)),
        // "#1,#2,5" is a row.
        [b'#' | b'%', rest @ ..] => delimiter == BLANKS || !rest.contains(&delimiter),
        _ => false,
    }
}

impl Splitter {
    pub(super) fn new(lines: Lines, delimiter: u8) -> Self {
        Self { lines, delimiter, line: String::new() }
    }

    pub(super) fn count_content(&mut self) -> Result<usize> {
        self.lines.load_all()?;
        Ok(self.lines.preview().filter(|line| !is_comment(line, self.delimiter)).count())
    }

    fn next_line(&mut self) -> Result<bool> {
        self.line.clear();
        let Some(bytes) = self.lines.next()? else { return Ok(false) };
        if push_repaired(&mut self.line, bytes) {
            self.lines.guessed.get_or_insert("windows-1252");
        }
        Ok(true)
    }

    pub(super) fn next(&mut self, row: &mut Row) -> Result<bool> {
        if !self.next_line()? {
            return Ok(false);
        }
        row.cells.clear();
        row.line = self.lines.number();
        row.is_comment = is_comment(self.line.as_bytes(), self.delimiter);
        if row.is_comment {
            self.line = self.line.trim_start_matches(['#', '%', ' ']).replace('"', "");
        }
        let split = if memchr::memchr(b'"', self.line.as_bytes()).is_some() {
            self.split_quoted(row)
        } else {
            std::mem::swap(&mut row.text, &mut self.line);
            split_plain(row, self.delimiter)
        };
        split.map_err(|error| error.at_line(row.line))?;
        row.text.push_str(SLACK);
        Ok(true)
    }

    fn is_delimiter(&self, byte: u8) -> bool {
        byte == self.delimiter || (self.delimiter == BLANKS && byte == b'\t')
    }

    fn split_quoted(&mut self, row: &mut Row) -> Result<()> {
        row.text.clear();
        let (mut at, spaced) = (0, self.delimiter == BLANKS);
        while at <= self.line.len() {
            let is_padding =
                |&byte: &u8| matches!(byte, b' ' | b'\t') && (spaced || byte != self.delimiter);
            at += self.line.as_bytes()[at..].iter().take_while(|byte| is_padding(byte)).count();
            if spaced && at == self.line.len() {
                break;
            }
            let (start, line) = (row.text.len(), self.lines.number());
            if self.line[at..].starts_with('"') {
                at = self.unquote(at + 1, &mut row.text)?;
            }
            let rest = &self.line[at..];
            let rest = &rest
                [..rest.bytes().position(|byte| self.is_delimiter(byte)).unwrap_or(rest.len())];
            if self.lines.number() > line && !rest.trim().is_empty() {
                return Err(unclosed());
            }
            row.text.push_str(rest);
            add_cell(&mut row.cells, start, row.text.len())?;
            row.text.push('\n');
            at += rest.len() + 1;
        }
        Ok(())
    }

    /// Copies a quoted cell from `at` on, and gives the position after its closing quote.
    fn unquote(&mut self, mut at: usize, text: &mut String) -> Result<usize> {
        loop {
            let rest = &self.line[at..];
            match rest.find('"') {
                Some(quote) if rest[quote + 1..].starts_with('"') => {
                    text.push_str(&rest[..=quote]);
                    at += quote + 2;
                }
                Some(quote) => {
                    text.push_str(&rest[..quote]);
                    return Ok(at + quote + 1);
                }
                None => {
                    text.extend([rest, "\n"]);
                    at = 0;
                    if text.len() > MAX_LINE {
                        return Err(line_too_long());
                    } else if !self.next_line()? {
                        return Err(unclosed());
                    }
                }
            }
        }
    }
}

fn unclosed() -> crate::Error {
    invalid!("a quote opens on this line and is not closed at the end of a cell")
}

#[inline(always)]
fn add_cell(cells: &mut Vec<Span>, start: usize, end: usize) -> Result<()> {
    if cells.len() == MAX_COLUMNS {
        return Err(too_large!("the row has more cells than the limit of {MAX_COLUMNS}"));
    }
    cells.push(Span { start: start as u32, end: end as u32, typed: false });
    Ok(())
}

fn split_plain(row: &mut Row, delimiter: u8) -> Result<()> {
    let (bytes, mut start) = (row.text.as_bytes(), 0);
    let other = if delimiter == BLANKS { b'\t' } else { delimiter };
    let mut end_cell = |end: usize| {
        let from = std::mem::replace(&mut start, end + 1);
        if delimiter == BLANKS && from == end {
            Ok(())
        } else {
            add_cell(&mut row.cells, from, end)
        }
    };
    // One bit for each delimiter in a block, so that cells of uneven length cost no wrong branches.
    for (block, bytes) in bytes.chunks(64).enumerate() {
        let mut flags = [0_u8; 64];
        flags
            .iter_mut()
            .zip(bytes)
            .for_each(|(flag, &byte)| *flag = u8::from(byte == delimiter || byte == other));
        let gather =
            |flags: &[u8; 8]| u64::from_le_bytes(*flags).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        let mut bits =
            flags.as_chunks().0.iter().rev().fold(0, |bits, flags| bits << 8 | gather(flags));
        while bits != 0 {
            end_cell(64 * block + bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
        }
    }
    end_cell(bytes.len())
}
