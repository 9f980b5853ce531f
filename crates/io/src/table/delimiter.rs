//! Tells which character parts the cells of a text table.

use super::Look;
use super::split::is_comment;
use crate::error::{Result, invalid};
use crate::text::Lines;
use crate::{DecimalMark, Options};

/// The delimiter that stands for any run of spaces and tabs.
pub(super) const BLANKS: u8 = b' ';
/// Of two that do equally well, the later wins: a comma may be a decimal mark.
const CANDIDATES: [u8; 4] = [b',', b'|', b';', b'\t'];
const SAMPLE_LINES: usize = 64;
const SAMPLE_BYTES: usize = 2048;
/// Comments and the further lines of quoted cells count towards this.
const MOST_LINES_SEEN: usize = 2048;

/// `--delimiter` decides, then Excel's `sep=` line, then which one yields the most numbers.
pub(super) fn choose(lines: &mut Lines, options: &Options) -> Result<u8> {
    let hint = lines.preview().next().and_then(hinted);
    if hint.is_some() {
        while lines.next()?.is_some_and(|line| line.trim_ascii().is_empty()) {}
    }
    if let Some(delimiter) = options.delimiter.or(hint.map(char::from)) {
        let usable = delimiter.is_ascii() && !matches!(delimiter, '"' | '\n' | '\r');
        return usable.then_some(delimiter as u8).ok_or_else(|| {
            invalid!("the delimiter {delimiter:?} cannot be used; give an ASCII character other than a quote")
        });
    }
    // This is how we start a table, whatever its names hold.
    if [&b"from,to,"[..], b"from/to,"].iter().any(|start| lines.buffered().starts_with(start)) {
        return Ok(b',');
    }
    lines.widen_preview(8)?;
    let sample = sample(lines);
    let coverage = |delimiter| {
        sample
            .iter()
            .filter(|line| line.trim_end_matches(' ').contains(char::from(delimiter)))
            .count()
    };
    let numbers = |delimiter| {
        let parts = |c: char| c == char::from(delimiter) || (delimiter == BLANKS && c == '\t');
        sample
            .iter()
            .flat_map(|line| line.split(parts))
            .filter(|cell| Look::of(cell.trim()) == Look::Number)
            .count()
    };
    let best = CANDIDATES
        .into_iter()
        .max_by_key(|&delimiter| numbers(delimiter) + coverage(delimiter))
        .unwrap_or(b',');
    let spaced = match best {
        _ if 2 * coverage(best) < sample.len() || coverage(best) == 0 => {
            numbers(BLANKS) >= numbers(best)
        }
        b',' if sample.iter().all(|line| has_only_inner_commas(line)) => {
            let is_list = sample.iter().all(|line| line.split_whitespace().nth(1).is_some());
            options.decimal_mark == Some(DecimalMark::Comma)
                || (is_list && numbers(BLANKS) >= numbers(best))
        }
        // Tabs that line columns up leave rows of uneven length, which close up without them.
        b'\t' => {
            let is_even = |width: fn(&String) -> usize| {
                sample.iter().all(|line| width(line) == width(&sample[0]))
            };
            !is_even(|line| line.trim_end().split('\t').count())
                && is_even(|line| line.split_whitespace().count())
        }
        _ => false,
    };
    Ok(if spaced { BLANKS } else { best })
}

fn hinted(line: &[u8]) -> Option<u8> {
    let line = line.strip_prefix(b"\"").unwrap_or(line);
    match line.split_at_checked(4)? {
        (start, [delimiter] | [delimiter, b'"']) if start.eq_ignore_ascii_case(b"sep=") => {
            Some(*delimiter)
        }
        _ => None,
    }
}

/// The starts of the first rows, masked. A quoted cell may run over several lines.
fn sample(lines: &Lines) -> Vec<String> {
    let (mut rows, mut row) = (Vec::new(), Vec::new());
    for line in lines.preview().take(MOST_LINES_SEEN) {
        if row.is_empty() && is_comment(line, b',') {
            continue;
        }
        row.extend_from_slice(line);
        if !ends_in_quoted_cell(&row) {
            rows.push(masked(&row[..row.len().min(SAMPLE_BYTES)]));
            row.clear();
        }
        if rows.len() == SAMPLE_LINES || row.len() > SAMPLE_LINES * SAMPLE_BYTES {
            break;
        }
    }
    rows.extend((!row.is_empty()).then(|| masked(&row[..row.len().min(SAMPLE_BYTES)])));
    rows
}

/// Whether a quote that starts a cell is still open. An inch mark starts none.
fn ends_in_quoted_cell(row: &[u8]) -> bool {
    memchr::memchr_iter(b'"', row).fold(false, |is_open, at| {
        let opens = |before: &u8| CANDIDATES.contains(before) || b" \"".contains(before);
        !is_open && row[..at].last().is_none_or(opens)
    })
}

/// The line with each quoted stretch replaced by one digit or letter.
fn masked(line: &[u8]) -> String {
    let line = String::from_utf8_lossy(line);
    let mask = |(at, part)| match (at % 2, Look::of(part)) {
        (0, _) => part,
        (_, Look::Number) => "0",
        _ => "x",
    };
    line.split('"').enumerate().map(mask).collect()
}

/// Whether every comma stands between two digits.
fn has_only_inner_commas(line: &str) -> bool {
    let is_digit = |at: usize| line.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    line.match_indices(',').all(|(at, _)| is_digit(at.wrapping_sub(1)) && is_digit(at + 1))
}
