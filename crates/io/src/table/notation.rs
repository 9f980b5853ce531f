//! Numbers as people write them: decimal commas, grouped thousands, currencies, bracketed losses.

use super::{Row, Rows};
use crate::decimal::{Value, is_infinity, not_a_number};
use crate::error::{Result, ambiguous, invalid, quoted};
use crate::model::Numbers;
use crate::reading::Log;
use crate::{DecimalMark, Empty, Error, Options};

const CURRENCY_SIGNS: [&str; 13] =
    ["US$", "R$", "$", "€", "£", "¥", "￥", "₹", "₩", "₽", "₺", "₪", "円"];
/// These need a space between them and the number.
const CURRENCY_CODES: [&str; 16] = [
    "USD", "EUR", "GBP", "CHF", "JPY", "CNY", "CAD", "AUD", "INR", "SEK", "NOK", "DKK", "PLN",
    "kr", "zł", "Kč",
];
/// How databases, R and pandas write a missing value.
const MISSING: [&str; 6] = ["na", "n/a", "null", "none", "<na>", "\\n"];
const NOT_A_NUMBER: [&str; 4] = ["nan", "-nan", "-inf", "?"];
/// No number is longer, whatever its notation.
const LONGEST: usize = 1200;

/// What a cell seems to be, before anything is known of its column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Look {
    Blank,
    Number,
    /// What stands in place of a number: a dash, `inf`, `NaN` or a spreadsheet's error.
    Sign,
    Text,
}

impl Look {
    pub(crate) fn of(text: &str) -> Self {
        if text.is_empty() {
            Self::Blank
        } else if Spelling::of(text)
            .is_some_and(|spelling| spelling.readings().iter().any(Option::is_some))
        {
            Self::Number
        } else if is_boundless(text)
            || is_error(text)
            || is_any(text, &MISSING)
            || is_any(text, &NOT_A_NUMBER)
        {
            Self::Sign
        } else {
            Self::Text
        }
    }
}

fn is_any(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// Whether `text` is what a spreadsheet shows for a formula that failed.
#[inline]
pub(crate) fn is_error(text: &str) -> bool {
    const LOCAL: [&str; 4] = ["#N/A", "#NV", "#N/D", "#N/B"];
    text.starts_with('#') && text.len() > 2 && (text.ends_with(['!', '?']) || LOCAL.contains(&text))
}

pub(crate) fn is_dash(text: &str) -> bool {
    matches!(text, "-" | "--" | "–" | "—" | "−")
}

fn is_boundless(text: &str) -> bool {
    is_dash(text) || is_infinity(text.as_bytes()) || is_any(text, &["no limit", "unlimited"])
}

/// The content of a cell in a column of numbers.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Entry {
    /// Nothing, or a missing value such as `NULL`.
    Blank,
    Number(Value),
    /// `inf`, a dash, or the textbooks' big `M`.
    Boundless,
}

impl Entry {
    pub(crate) fn number(self) -> Option<Value> {
        if let Self::Number(value) = self { Some(value) } else { None }
    }
}

/// A number without its trimmings, whose points and commas are yet to be understood.
struct Spelling {
    negative: bool,
    currency: Option<&'static str>,
    body: String,
}

impl Spelling {
    fn of(text: &str) -> Option<Self> {
        if text.len() > LONGEST || !text.contains(char::is_numeric) {
            return None;
        }
        let plain = |letter| match letter {
            '\u{ff01}'..='\u{ff5e}' => char::from((letter as u32 - 0xfee0) as u8),
            '−' | '–' => '-',
            '\u{a0}' | '\u{2009}' | '\u{202f}' => ' ',
            '’' => '\'',
            _ => letter,
        };
        let text: String = text.chars().map(plain).collect();
        let (mut rest, mut negative, mut currency) = (text.as_str(), None, None);
        // The sign and the currency come in either order.
        for _ in 0..2 {
            if let Some((inner, is_negative)) =
                negative.is_none().then(|| without_sign(rest)).flatten()
            {
                (rest, negative) = (inner.trim(), Some(is_negative));
            }
            if let Some((inner, name)) =
                currency.is_none().then(|| without_currency(rest)).flatten()
            {
                (rest, currency) = (inner.trim(), Some(name));
            }
        }
        let is_numeral = rest.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '.' | ','));
        is_numeral.then(|| Self { negative: negative == Some(true), currency, body: rest.into() })
    }

    /// The number with a point as the decimal mark, and with a comma.
    fn readings(&self) -> [Option<Value>; 2] {
        [('.', ','), (',', '.')].map(|(mark, other)| {
            let (whole, rest) =
                self.body.split_at(self.body.find([mark, 'e', 'E']).unwrap_or(self.body.len()));
            let groups: Vec<_> = whole.split([other, ' ', '\'']).collect();
            // India groups by two above the first thousand.
            let is_grouped = match groups[..] {
                [first, ref middle @ .., last] => {
                    (1..=3).contains(&first.len())
                        && !first.starts_with('0')
                        && [2, 3].iter().any(|&size| middle.iter().all(|group| group.len() == size))
                        && last.len() == 3
                }
                _ => true,
            };
            let plain = (is_grouped && !rest.contains(other))
                .then(|| groups.concat() + &rest.replace(mark, "."))?;
            Value::parse(plain.as_bytes()).map(|value| if self.negative { -value } else { value })
        })
    }
}

fn without_sign(text: &str) -> Option<(&str, bool)> {
    let bracketed = || text.strip_prefix('(')?.strip_suffix(')');
    let negative = text.strip_prefix('-').or_else(bracketed).or(text.strip_suffix('-'));
    negative.map(|inner| (inner, true)).or(text.strip_prefix('+').map(|inner| (inner, false)))
}

fn without_currency(text: &str) -> Option<(&str, &'static str)> {
    let sign = |sign| Some((text.strip_prefix(sign).or(text.strip_suffix(sign))?, sign));
    let code = |code| {
        let before = text.strip_prefix(code).filter(|rest| rest.starts_with(' '));
        Some((before.or(text.strip_suffix(code).filter(|rest| rest.ends_with(' ')))?, code))
    };
    CURRENCY_SIGNS.into_iter().find_map(sign).or_else(|| CURRENCY_CODES.into_iter().find_map(code))
}

/// How one table writes its numbers. `1,234` alone is never understood: another number, such as
/// `0,5` or `1,234.5`, has to show which mark is the decimal one.
pub(crate) struct Notation {
    mark: Option<DecimalMark>,
    /// Whether `1.234` alone is a fraction, as it is unless the table may come from a comma country.
    trusts_points: bool,
    /// Whether commas part the cells, which makes `$1,234` a thousand and more.
    in_commas: bool,
    currency: Option<&'static str>,
    /// The warning for the first missing cost that was read as no route.
    missing_cost: Option<String>,
}

impl Notation {
    /// Learns the notation from `columns` in the unread part of the window.
    pub(crate) fn of(rows: &Rows, columns: &[usize], options: &Options, log: &mut Log) -> Self {
        let in_commas = rows.delimiter() == Some(b',');
        let trusts_points = !matches!(rows.delimiter(), None | Some(b';'));
        let mut notation = Self {
            mark: options.decimal_mark,
            trusts_points,
            in_commas,
            currency: None,
            missing_cost: None,
        };
        log.heed(if rows.sheet().is_some() || rows.delimiter().is_some() {
            &["--decimal-mark"]
        } else {
            &[]
        });
        let cells = rows.content().flat_map(|row| columns.iter().map(move |&column| (row, column)));
        let mut doubtful = None;
        for (row, column) in cells.filter(|&(row, column)| !row.is_typed(column)) {
            let text = row.get(column);
            if notation.mark.is_some() {
                break;
            } else if let Some(spelling) =
                text.contains(['.', ',']).then(|| Spelling::of(text)).flatten()
            {
                notation.mark = notation.evidence(&spelling);
                notation.trusts_points &= !text.contains(',');
                doubtful = doubtful.or(Some(text));
            }
        }
        if let Some(text) =
            doubtful.filter(|_| notation.mark.is_none() && notation.trusts_points && !in_commas)
        {
            log.warn(format!(
                "the point in {} is read as a decimal point; if it groups thousands, use --decimal-mark comma",
                quoted(text)
            ));
        }
        notation
    }

    pub(crate) fn add_notes(self, log: &mut Log) {
        log.warn(self.missing_cost);
    }

    /// The mark that a number shows, if it can be read in only one way.
    fn evidence(&self, spelling: &Spelling) -> Option<DecimalMark> {
        match spelling.readings() {
            [Some(_), None] => Some(DecimalMark::Point),
            [None, Some(_)] => Some(DecimalMark::Comma),
            [Some(_), Some(_)]
                if self.in_commas && matches!(spelling.currency, Some("$" | "£" | "¥")) =>
            {
                Some(DecimalMark::Point)
            }
            _ => None,
        }
    }

    /// Appends a cell to `numbers` if it is a plain number, and tells whether it was.
    #[inline(always)]
    pub(crate) fn push_plain(&self, row: &Row, column: usize, numbers: &mut Numbers) -> bool {
        let has_points = self.mark == Some(DecimalMark::Point);
        if numbers.is_float() {
            let float = has_points.then(|| row.get(column).parse().ok()).flatten();
            return float.filter(|x: &f64| x.is_normal()).map(|x| numbers.push_float(x)).is_some();
        }
        let short = row.short(column).filter(|short| short.places == 0 || has_points);
        short.map(|short| numbers.push_short(short)).is_some()
    }

    /// Reads a cell; `what` is such as "a cost".
    pub(crate) fn entry(&mut self, row: &Row, column: usize, what: &str) -> Result<Entry> {
        let text = row.get(column);
        let is_plain =
            self.mark == Some(DecimalMark::Point) || row.is_typed(column) || !text.contains('.');
        match is_plain.then(|| Value::parse(text.as_bytes())).flatten() {
            Some(value) => Ok(Entry::Number(value)),
            None if text.is_empty() || is_any(text, &MISSING) => Ok(Entry::Blank),
            None if is_boundless(text) || matches!(text, "M" | "-M") => Ok(Entry::Boundless),
            None => self
                .spelled(text, what)
                .map(Entry::Number)
                .map_err(|error| row.fault_in(column, error)),
        }
    }

    fn spelled(&mut self, text: &str, what: &str) -> Result<Value> {
        let spelling = Spelling::of(text).ok_or_else(|| not_a_number(text.as_bytes(), what))?;
        if let Some(currency) = spelling.currency {
            let first = *self.currency.get_or_insert(currency);
            if first != currency {
                return Err(invalid!(
                    "{} is in {currency}, but earlier numbers are in {first}",
                    quoted(text)
                ));
            }
        }
        self.mark = self.mark.or_else(|| self.evidence(&spelling));
        match (spelling.readings(), self.mark) {
            ([Some(value), _], Some(DecimalMark::Point))
            | ([_, Some(value)], Some(DecimalMark::Comma)) => Ok(value),
            ([None, None], _) => Err(not_a_number(text.as_bytes(), what)),
            ([Some(a), Some(b)], _) if a == b => Ok(a),
            ([Some(value), _], None) if self.trusts_points && !text.contains(',') => {
                self.mark = Some(DecimalMark::Point);
                Ok(value)
            }
            ([Some(point), Some(comma)], _) => Err(ambiguous!(
                "{} is {point} with --decimal-mark point and {comma} with --decimal-mark comma; say which",
                quoted(text)
            )),
            (_, mark) => Err(invalid!(
                "{} does not fit the decimal {} of the other numbers or of --decimal-mark",
                quoted(text),
                if mark == Some(DecimalMark::Comma) { "comma" } else { "point" }
            )),
        }
    }

    /// A finite number, or `None` for an empty cell.
    pub(crate) fn optional(
        &mut self,
        row: &Row,
        column: usize,
        what: &str,
    ) -> Result<Option<Value>> {
        match self.entry(row, column, what)? {
            Entry::Number(value) => Ok(Some(value)),
            Entry::Blank => Ok(None),
            Entry::Boundless => Err(missing(row, column, what)),
        }
    }

    /// A finite number.
    pub(crate) fn number(&mut self, row: &Row, column: usize, what: &str) -> Result<Value> {
        self.optional(row, column, what)?.ok_or_else(|| missing(row, column, what))
    }

    /// A finite number from 0 up.
    pub(crate) fn amount(&mut self, row: &Row, column: usize, what: &str) -> Result<Value> {
        let amount = self.number(row, column, what)?;
        if amount < Value::ZERO {
            return Err(
                row.fault_in(column, invalid!("expected {what} of 0 or more, found {amount}"))
            );
        }
        Ok(amount)
    }

    /// A cost, or `None` for a forbidden route.
    pub(crate) fn cost(
        &mut self,
        row: &Row,
        column: usize,
        options: &Options,
    ) -> Result<Option<Value>> {
        match (self.entry(row, column, "a number, or - or inf for no route")?, options.empty_cost) {
            (Entry::Number(cost), _) => Ok(Some(cost)),
            (Entry::Blank, Some(Empty::Zero)) => Ok(Some(Value::ZERO)),
            (Entry::Boundless, _) | (Entry::Blank, Some(Empty::Infinite)) => Ok(None),
            (Entry::Blank, None) if !row.get(column).is_empty() => {
self.missing_cost.get_or_insert_with(|| format!(
"the cost {}, as in {}, is read as no route; --empty-cost zero reads it as 0",
quoted(row.get(column)), row.place()));
Ok(None)
}
(Entry::Blank, None) => Err(row.fault_in(
                column,
                ambiguous!("the cost is empty; fill it in, or say what that means with --empty-cost zero or --empty-cost forbidden"),
            )),
        }
    }
}

fn missing(row: &Row, column: usize, what: &str) -> Error {
    row.fault_in(column, not_a_number(row.get(column).as_bytes(), what))
}
