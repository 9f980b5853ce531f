//! Reads a JSON answer back, with every digit, and holds it against the answer that it implies.

use std::collections::HashMap;
use std::fmt;

use arcwise_graph_core::{ArcId, Column};
use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::answer::{
    Answer, FORMAT_VERSION, Quantity, Row, Shape, Status, Table, Unit, Value, remainders_key,
};
use crate::failure::{Failure, Result};
use crate::text::shortened;

/// Far more than any object of the format has.
const MAX_KEYS: usize = 128;
/// The most bytes in a name or a number, as in the readers' lines.
const MAX_TEXT: usize = 64 << 20;
/// An exact number takes no more floats than this, since their exponents span about 2,100 bits.
const MAX_PARTS: usize = 41;
/// About the most that is built for an entry of a list.
const BYTES_PER_ENTRY: usize = 256;

/// A JSON object whose values are still text: a whole answer, or one row of a list.
pub(crate) struct Saved<'t> {
    entries: Vec<(&'t str, &'t str)>,
    /// The most entries that a list may have, which follows from the size of the problem.
    pub(crate) longest_list: usize,
}

/// One value, and the key that it stands under.
#[derive(Clone, Copy)]
pub(crate) struct Field<'t> {
    key: &'t str,
    json: &'t str,
    longest_list: usize,
}

/// Refuses an answer, while that can still be said, unless there is memory for so many `bytes` and
/// `entries` of lists.
pub(crate) fn require_memory(bytes: usize, entries: usize) -> Result<()> {
    let mut trial = Vec::<u8>::new();
    let granted =
        trial.try_reserve_exact(entries.saturating_mul(BYTES_PER_ENTRY).saturating_add(bytes));
    granted.map_err(|_| Failure::input("the answer is past the limit of the memory at hand"))?;
    std::hint::black_box(&trial);
    Ok(())
}

/// Splits an object or a list into at most so many keys and values. A list's keys are empty.
struct Split(usize);

impl<'t> Visitor<'t> for Split {
    type Value = Vec<(&'t str, &'t str)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'t>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut entries = Vec::new();
        while let Some((key, value)) = map.next_entry::<&str, &RawValue>()? {
            // Programs differ in which of two values they believe.
            if entries.len() == self.0 || entries.iter().any(|&(known, _)| known == key) {
                return Err(Error::custom(format!(
                    "{:?} is repeated, or one of far too many keys",
                    shortened(key, 40)
                )));
            }
            entries.push((key, value.get()));
        }
        Ok(entries)
    }

    fn visit_seq<A: SeqAccess<'t>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut entries = Vec::new();
        while let Some(item) = list.next_element::<&RawValue>()? {
            let count = entries.len();
            if count == self.0 {
                return Err(Error::custom(format!(
                    "it is past the limit of {count} entries for this problem"
                )));
            } else if count >= 1 << 17 && count.is_power_of_two() {
                require_memory(0, 2 * count).map_err(|x| Error::custom(x.message))?;
            }
            entries.push(("", item.get()));
        }
        Ok(entries)
    }
}

fn entries(json: &str) -> serde_json::Result<Vec<(&str, &str)>> {
    let mut parser = serde_json::Deserializer::from_str(json);
    let entries = parser.deserialize_map(Split(MAX_KEYS))?;
    parser.end().map(|()| entries)
}

impl<'t> Saved<'t> {
    pub(crate) fn parse(text: &'t str) -> Result<Self> {
        let entries = entries(text)
            .map_err(|error| Failure::input(format!("the answer is not a JSON object: {error}")))?;
        let saved = Self { entries, longest_list: 0 };
        match saved.field("format_version")?.parse()? {
            FORMAT_VERSION => Ok(saved),
            other => Err(Failure::input(format!(
                "the answer has format version {other}; this release reads version {FORMAT_VERSION}"
            ))),
        }
    }

    /// The value under `key`, unless it is missing or null.
    pub(crate) fn optional(&self, key: &str) -> Option<Field<'t>> {
        self.get(key).filter(|field| !field.is_null())
    }

    fn get(&self, key: &str) -> Option<Field<'t>> {
        let &(key, json) = self.entries.iter().find(|&&(known, _)| known == key)?;
        Some(Field { key, json, longest_list: self.longest_list })
    }

    pub(crate) fn field(&self, key: &str) -> Result<Field<'t>> {
        self.get(key).ok_or_else(|| Failure::input(format!("the answer has no \"{key}\"")))
    }

    pub(crate) fn status(&self) -> Result<Status> {
        let field = self.field("status")?;
        let name = field.text()?;
        let status = Status::ALL.into_iter().find(|status| status.name() == name);
        status.ok_or_else(|| field.malformed("optimal, infeasible, unbounded or stopped"))
    }

    /// Rejects any other status than the only one that is left.
    pub(crate) fn require(&self, status: Status) -> Result<()> {
        match self.status()? {
            claimed if claimed == status => Ok(()),
            claimed => Err(Failure::rejected(format!("this problem is never {}", claimed.name()))),
        }
    }

    /// The entries of a list.
    pub(crate) fn items(&self, key: &str) -> Result<Vec<Field<'t>>> {
        let hint = |failure: Failure| {
            Failure::input(failure.message + "; one saved with --summary has no proof to check")
        };
        self.field(key).map_err(hint)?.items()
    }

    /// What `read` makes of each row of a list.
    pub(crate) fn rows<T>(&self, key: &str, read: &dyn Fn(&Self) -> Result<T>) -> Result<Vec<T>> {
        self.items(key)?.into_iter().map(|item| read(&item.record()?)).collect()
    }

    /// The exact numbers of a field, from `values` by row, in the order that `rows` gives.
    pub(crate) fn exact<W: Quantity>(
        &self,
        field: [&str; 2],
        values: &[W],
        rows: &mut dyn Iterator<Item = usize>,
    ) -> Result<Column<W>> {
        let mut remainders: HashMap<usize, Vec<f64>> = HashMap::new();
        let key = remainders_key(field);
        if let Some(list) = self.get(&key) {
            let longest_list = list.longest_list.saturating_add(MAX_PARTS * values.len());
            for item in (Field { longest_list, ..list }).items()? {
                let row = item.record()?;
                remainders
                    .entry(row.field("index")?.parse()?)
                    .or_default()
                    .push(row.field("add")?.parse()?);
            }
        }
        // Whoever reads only the listed number must not be misled by more than its last digit.
        let is_misleading = |&(&row, parts): &(&usize, &Vec<f64>)| {
            let float = values.get(row).filter(|value| value.as_integer().is_none());
            let room = float.map_or(0.0, |value| value.to_f64().abs() * f64::EPSILON);
            parts.len() > MAX_PARTS || parts.iter().map(|part| part.abs()).sum::<f64>() > room
        };
        if let Some(row) = remainders.iter().filter(is_misleading).map(|(row, _)| row).min() {
            return Err(Failure::rejected(format!(
                "\"{key}\" adds more at index {row} than rounding left out"
            )));
        }
        let mut column = Column::default();
        for row in rows {
            values[row].push_onto(&mut column, remainders.get(&row).map_or(&[], Vec::as_slice));
        }
        Ok(column)
    }

    /// One field of a list that has a row for each of `len` positions, in any order.
    pub(crate) fn column<W: Quantity>(
        &self,
        [key, field]: [&str; 2],
        unit: Unit,
        len: usize,
        position: &dyn Fn(&Self) -> Result<usize>,
    ) -> Result<Column<W>> {
        let read = |row: &Self| Ok((position(row)?, row.field(field)?.number::<W>(unit)?));
        let (positions, values): (Vec<_>, Vec<_>) = self.rows(key, &read)?.into_iter().unzip();
        let mut rows = vec![usize::MAX; len];
        positions.iter().enumerate().for_each(|(row, &position)| rows[position] = row);
        if positions.len() != len || rows.contains(&usize::MAX) {
            let found = positions.len();
            return Err(Failure::rejected(format!(
                "\"{key}\" must list each of the problem's {len} once; it has {found} entries"
            )));
        }
        self.exact([key, field], &values, &mut rows.into_iter())
    }

    /// The `flow` on each of `arc_count` arcs.
    pub(crate) fn flows<W: Quantity>(&self, unit: Unit, arc_count: usize) -> Result<Column<W>> {
        let position = |row: &Self| Ok(row.field("arc")?.arc(arc_count)?.index());
        self.column(["arcs", "flow"], unit, arc_count, &position)
    }

    /// The `arc` of each row of a list.
    pub(crate) fn arcs(&self, key: &str, arc_count: usize) -> Result<Vec<ArcId>> {
        self.rows(key, &|row| row.field("arc")?.arc(arc_count))
    }

    /// Confirms all else that the file says, given the `answer` rebuilt from its witness: the
    /// objective, and each name, count and derived number that it has.
    pub(crate) fn agrees_with(&self, answer: &Answer<'_>) -> Result<()> {
        if let Some((_, objective)) = answer.objective {
            self.field("objective")?.confirm(&objective.into())?;
        } else if let Some(objective) = self.optional("objective") {
            objective.confirm(&Value::Absent)?;
        }
        for (key, fact) in &answer.facts {
            self.get(key).map_or(Ok(()), |field| field.confirm(fact))?;
        }
        for (key, table) in &answer.lists {
            self.get(key).map_or(Ok(()), |field| field.confirm_table(table))?;
        }
        Ok(())
    }
}

impl<'t> Field<'t> {
    pub(crate) fn is_null(self) -> bool {
        self.json == "null"
    }

    fn malformed(self, expected: &str) -> Failure {
        let (key, found) = (self.key, shortened(self.json, 40));
        Failure::input(format!("in the answer, \"{key}\" has {found}; expected {expected}"))
    }

    fn unreadable(self, error: serde_json::Error) -> Failure {
        let error = shortened(&error.to_string(), 200);
        Failure::input(format!("in the answer, \"{}\" cannot be read: {error}", self.key))
    }

    /// Its text, unless that is too long to be one value.
    pub(crate) fn short(self) -> Result<&'t str> {
        Some(self.json)
            .filter(|json| json.len() <= MAX_TEXT)
            .ok_or_else(|| self.malformed("less than 64 MiB"))
    }

    pub(crate) fn parse<T: Deserialize<'t>>(self) -> Result<T> {
        serde_json::from_str(self.short()?).map_err(|error| self.unreadable(error))
    }

    fn record(self) -> Result<Saved<'t>> {
        if !self.json.starts_with('{') {
            return Err(self.malformed("an object"));
        }
        let entries = entries(self.json).map_err(|error| self.unreadable(error))?;
        Ok(Saved { entries, longest_list: self.longest_list })
    }

    pub(crate) fn items(self) -> Result<Vec<Self>> {
        if !self.json.starts_with('[') {
            return Err(self.malformed("a list"));
        }
        let items =
            serde_json::Deserializer::from_str(self.json).deserialize_seq(Split(self.longest_list));
        let items = items.map_err(|error| self.unreadable(error))?;
        Ok(items.into_iter().map(|(_, json)| Self { json, ..self }).collect())
    }

    /// A name, whether it was written as a string or as a number.
    pub(crate) fn text(self) -> Result<String> {
        if self.json.starts_with('"') { self.parse() } else { self.short().map(String::from) }
    }

    pub(crate) fn number<W: Quantity>(self, unit: Unit) -> Result<W> {
        if !self.json.starts_with(|c: char| c == '-' || c.is_ascii_digit()) {
            return Err(self.malformed("a number"));
        }
        let key = self.key;
        unit.read(self.short()?).map_err(|cause| Failure::rejected(format!("\"{key}\": {cause}")))
    }

    pub(crate) fn arc(self, arc_count: usize) -> Result<ArcId> {
        let number: usize = self.parse()?;
        if !(1..=arc_count).contains(&number) {
            return Err(Failure::rejected(format!("the problem has no arc {number}")));
        }
        Ok((number - 1).into())
    }

    fn confirm(self, value: &Value<'_>) -> Result<()> {
        let agrees = match value {
            Value::Absent | Value::NoLimit => self.is_null(),
            Value::Flag(flag) => self.json == flag.to_string(),
            Value::Number(number) => number.is_written_as(self.short()?.trim_matches('"')),
            Value::Text(text) => self.text()? == *text,
        };
        if agrees {
            return Ok(());
        }
        let (key, found) = (self.key, shortened(self.json, 60));
        Err(Failure::rejected(format!("\"{key}\" is given as {found}, but it is {value}")))
    }

    fn confirm_table(self, table: &Table<'_>) -> Result<()> {
        let (key, items, len) = (self.key, self.items()?, table.len());
        if items.len() != len {
            let found = items.len();
            return Err(Failure::rejected(format!("\"{key}\" has {found} entries, not {len}")));
        }
        let headings: Vec<_> = table.headings.iter().map(Value::to_string).collect();
        let cells_of = |item: Self| -> Result<Vec<Option<Self>>> {
            Ok(match table.shape {
                Shape::List => vec![Some(item)],
                Shape::Matrix => {
                    [None].into_iter().chain(item.items()?.into_iter().map(Some)).collect()
                }
                Shape::Records => {
                    let record = item.record()?;
                    headings.iter().map(|heading| record.get(heading)).collect()
                }
            })
        };
        let confirm_row = |at: usize, row: &Row<'_>| {
            let cells = cells_of(items[at])?.into_iter().zip(row);
            cells.filter_map(|(cell, value)| Some((cell?, value))).try_for_each(|(cell, value)| {
                let place = |fault| format!("entry {} of \"{key}\": {fault}", at + 1);
                cell.confirm(value).map_err(|fault| Failure::rejected(place(fault.message)))
            })
        };
        let in_order = table.rows().enumerate().try_for_each(|(at, row)| confirm_row(at, &row));
        if in_order.is_ok() || table.identity == 0 {
            return in_order;
        }
        // A program that rewrote the file may have sorted the list.
        let mut places = HashMap::new();
        for (at, &item) in items.iter().enumerate() {
            let identity = cells_of(item)?.into_iter().take(table.identity).flatten();
            let text = |cell: Self| if cell.is_null() { Ok("-".into()) } else { cell.text() };
            places.insert(identity.map(text).collect::<Result<Vec<_>>>()?, at);
        }
        for row in table.rows() {
            let identity: Vec<_> = row[..table.identity].iter().map(Value::to_string).collect();
            let Some(at) = places.remove(&identity) else { return in_order };
            confirm_row(at, &row)?;
        }
        Ok(())
    }
}
