//! What a file calls its nodes, and the search for a name that may be mistyped.

use std::borrow::Cow;
use std::fmt;

use indexmap::IndexSet;
use unicode_normalization::UnicodeNormalization;

use crate::decimal::Value;
use crate::error::{Error, Result, invalid, quoted};
use crate::limits;

pub(crate) type Set<T> = IndexSet<T, foldhash::fast::RandomState>;

/// What a file calls one node, row or column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Name<'a> {
    /// Its id, where all names are whole numbers.
    Number(u64),
    /// Its name.
    Text(&'a str),
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

/// The names of nodes, rows or columns by position. Consecutive numbers take no memory.
///
/// Names differ by letter case, but not by padding, by the kind of space, by how accents are
/// encoded, or by a whole number being printed as a float, as in `7.0` or `7.0e+00`.
#[derive(Clone, Debug)]
pub struct Names(Store);

#[derive(Clone, Debug)]
enum Store {
    Numbered {
        first: u64,
        count: usize,
    },
    Listed {
        names: Set<Box<str>>,
        all_numbers: bool,
        /// One more than the position of each small number that has been interned, or 0. It spares the
        /// cache misses of hashing, which took most of the time in an edge list of numbered nodes.
        by_number: Vec<u32>,
    },
}

impl Default for Names {
    fn default() -> Self {
        Self(Store::Listed { names: Set::default(), all_numbers: true, by_number: Vec::new() })
    }
}

impl Names {
    pub(crate) fn numbered(first: u64, count: usize) -> Self {
        Self(Store::Numbered { first, count })
    }

    /// The first number, if the names are a run of numbers that takes no memory.
    pub(crate) fn first_number(&self) -> Option<u64> {
        match self.0 {
            Store::Numbered { first, .. } => Some(first),
            Store::Listed { .. } => None,
        }
    }

    /// The number of names.
    pub fn len(&self) -> usize {
        match &self.0 {
            Store::Numbered { count, .. } => *count,
            Store::Listed { names, .. } => names.len(),
        }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The name at a position.
    pub fn get(&self, position: usize) -> Option<Name<'_>> {
        (position < self.len()).then(|| self.at(position))
    }

    pub(crate) fn at(&self, position: usize) -> Name<'_> {
        match &self.0 {
            Store::Numbered { first, .. } => Name::Number(first + position as u64),
            Store::Listed { names, all_numbers, .. } => {
                let number = all_numbers.then(|| as_number(&names[position])).flatten();
                number.map_or(Name::Text(&names[position]), Name::Number)
            }
        }
    }

    /// The name at a position as a message shows it.
    pub(crate) fn shown(&self, position: usize) -> String {
        match self.at(position) {
            Name::Number(number) => number.to_string(),
            Name::Text(text) => quoted(text),
        }
    }

    /// All names in order of position.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Name<'_>> + Clone {
        (0..self.len()).map(|position| self.at(position))
    }

    /// The position of a name.
    pub fn position(&self, name: &str) -> Option<usize> {
        let name = canonical(name);
        match &self.0 {
            Store::Numbered { first, count } => {
                let offset = name.parse::<u64>().ok()?.checked_sub(*first)?;
                usize::try_from(offset).ok().filter(|offset| offset < count)
            }
            Store::Listed { names, .. } => names.get_index_of(&*name),
        }
    }

    /// The position of a name.
    ///
    /// # Errors
    /// There is no such name. The message offers the nearest one.
    pub fn find(&self, name: &str) -> Result<usize, Error> {
        self.position(name).ok_or_else(|| {
            let hint = match self.nearest_among(name, 0..self.len()) {
                _ if self.is_empty() => "the file has no nodes".into(),
                Some(nearest) => self.suggestion(nearest),
                _ => {
                    format!("nodes are numbered from {} to {}", self.at(0), self.at(self.len() - 1))
                }
            };
            invalid!("there is no node {}; {hint}", quoted(name))
        })
    }

    /// The one of some `positions` whose name is most like `name`, and whether a typing error
    /// would explain the difference.
    pub(crate) fn nearest_among(
        &self,
        name: &str,
        mut positions: impl Iterator<Item = usize> + Clone,
    ) -> Option<(usize, bool)> {
        let Store::Listed { names, .. } = &self.0 else { return None };
        let (at, is_typo) = nearest(name, positions.clone().map(|position| &*names[position]))?;
        Some((positions.nth(at)?, is_typo && as_number(name).is_none()))
    }

    /// Words that offer what [`nearest_among`](Self::nearest_among) found.
    pub(crate) fn suggestion(&self, (position, is_typo): (usize, bool)) -> String {
        let name = self.shown(position);
        if is_typo {
            format!("did you mean {name}?")
        } else {
            format!("the nearest name is {name}")
        }
    }

    /// The position of a name, which is added if it is new.
    pub(crate) fn intern(&mut self, name: &str) -> Result<u32> {
        /// A short name, its entry and its slot.
        const BYTES: usize = 96;
        let Store::Listed { names, all_numbers, by_number } = &mut self.0 else {
            return self.find(name).map(|position| position as u32);
        };
        let number = (*all_numbers && name.len() < 8)
            .then(|| as_number(name))
            .flatten()
            .map(|number| number as usize);
        if let Some(&next @ 1..) = number.and_then(|number| by_number.get(number)) {
            return Ok(next - 1);
        } else if let Some(position) = names.get_index_of(name) {
            // Ids with wide gaps are not worth the memory.
            if let Some(number) = number.filter(|&number| number / 16 < names.len()) {
                by_number.resize(by_number.len().max(number + 1), 0);
                by_number[number] = position as u32 + 1;
            }
            return Ok(position as u32);
        }
        limits::node_count(names.len() as u128 + 1)?;
        limits::room_to_grow(names.len(), BYTES, "names")?;
        let name = canonical(name);
        *all_numbers &= as_number(&name).is_some();
        Ok(names.insert_full(name.into()).0 as u32)
    }

    /// Adds a name that must be new; `what` is such as "row".
    pub(crate) fn add(&mut self, name: &str, what: &str) -> Result<u32> {
        let count = self.len();
        let position = self.intern(name)?;
        if self.len() == count {
            return Err(invalid!("there is a {what} named {} already", quoted(name)));
        }
        Ok(position)
    }

    /// The names at some positions, which are in ascending order.
    pub(crate) fn select(&self, positions: &[u32]) -> Result<Self> {
        if let (Some(first), Some(&low), Some(&high)) =
            (self.first_number(), positions.first(), positions.last())
            && (high - low) as usize + 1 == positions.len()
        {
            return Ok(Self::numbered(first + u64::from(low), positions.len()));
        }
        let mut names = Self::default();
        for &position in positions {
            names.intern(&self.at(position as usize).to_string())?;
        }
        Ok(names)
    }

    /// Two names that differ only by letter case, spacing or a full stop, and are probably one.
    pub(crate) fn twins(&self) -> Option<(usize, usize)> {
        let Store::Listed { names, all_numbers: false, .. } = &self.0 else { return None };
        let mut seen = Set::default();
        names.iter().enumerate().find_map(|(position, name)| {
            let folded = name.nfkc().collect::<String>().to_lowercase().replace('\u{2019}', "'");
            let (twin, is_new) = seen.insert_full(folded.trim_end_matches('.').replace(' ', ""));
            (!is_new).then_some((twin, position))
        })
    }
}

/// The position of the candidate most like `text`, and whether a typing error would explain it.
pub(crate) fn nearest<'a>(
    text: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<(usize, bool)> {
    let fold = |text: &str| text.chars().take(64).flat_map(char::to_lowercase).collect::<String>();
    let wanted = fold(text);
    let distances = candidates.map(|candidate| strsim::osa_distance(&wanted, &fold(candidate)));
    let (position, distance) = distances.enumerate().min_by_key(|&(_, distance)| distance)?;
    Some((position, distance <= wanted.chars().count() / 4))
}

/// A name that is a whole number which every JSON reader holds exactly, written the usual way.
fn as_number(name: &str) -> Option<u64> {
    let usual = name == "0" || name.starts_with(|first| matches!(first, '1'..='9'));
    name.parse().ok().filter(|&number| usual && number < 1 << f64::MANTISSA_DIGITS)
}

fn canonical(name: &str) -> Cow<'_, str> {
    let name = name.trim();
    if !name.is_ascii() {
        return name
            .nfc()
            .map(|c| if matches!(c, '\u{a0}' | '\u{202f}') { ' ' } else { c })
            .collect();
    }
    whole_float(name).unwrap_or(name.into())
}

/// The whole number that a program has printed as a float: `7.0`, `7.000000` or `7.000e+00`.
fn whole_float(name: &str) -> Option<Cow<'_, str>> {
    if name.starts_with(|first: char| first.is_ascii_digit())
        && (name.contains("e+") || name.contains("E+"))
    {
        let count = Value::parse(name.as_bytes())?.to_count()?.to_string();
        return as_number(&count).map(|_| count.into());
    }
    let (whole, fraction) = name.split_once('.').filter(|(whole, _)| as_number(whole).is_some())?;
    // Three zeros may be a thousand.
    (!matches!(fraction.len(), 0 | 3) && fraction.bytes().all(|digit| digit == b'0'))
        .then_some(whole.into())
}
