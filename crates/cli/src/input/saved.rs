//! Reads a JSON answer back, with every digit, and holds it against the answer that it implies.

use std::collections::{BTreeMap, HashMap};

use arcwise_graph_core::{ArcId, Column};
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::answer::{
    Answer, FORMAT_VERSION, Quantity, Row, Shape, Status, Table, Unit, Value, remainders_key,
};
use crate::failure::{Failure, Result};
use crate::text::shortened;

/// A JSON object whose values are still text: a whole answer, or one row of a list.
#[derive(Deserialize)]
pub(crate) struct Saved<'t>(#[serde(borrow)] BTreeMap<&'t str, &'t RawValue>);

/// One value, and the key that it stands under.
#[derive(Clone, Copy)]
pub(crate) struct Field<'t> {
    key: &'t str,
    json: &'t str,
}

impl<'t> Saved<'t> {
    pub(crate) fn parse(text: &'t str) -> Result<Self> {
        let saved: Self = serde_json::from_str(text)
            .map_err(|error| Failure::input(format!("the answer is not a JSON object: {error}")))?;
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
        self.0.get_key_value(key).map(|(key, json)| Field { key, json: json.get() })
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

    /// The entries of a list.
    pub(crate) fn items(&self, key: &str) -> Result<Vec<Field<'t>>> {
        let hint = |failure: Failure| {
            Failure::input(failure.message + "; one saved with --summary has no proof to check")
        };
        self.field(key).map_err(hint)?.items()
    }

    /// What `read` makes of each row of a list.
    pub(crate) fn rows<T>(&self, key: &str, read: &dyn Fn(&Self) -> Result<T>) -> Result<Vec<T>> {
        self.items(key)?.into_iter().map(|item| read(&item.parse()?)).collect()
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
        if self.get(&key).is_some() {
            let read = |row: &Self| Ok((row.field("index")?.parse()?, row.field("add")?.parse()?));
            for (index, part) in self.rows(&key, &read)? {
                remainders.entry(index).or_default().push(part);
            }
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

    pub(crate) fn parse<T: Deserialize<'t>>(self) -> Result<T> {
        serde_json::from_str(self.json).map_err(|error| {
            Failure::input(format!("in the answer, \"{}\" is malformed: {error}", self.key))
        })
    }

    pub(crate) fn items(self) -> Result<Vec<Self>> {
        let items: Vec<&RawValue> = self.parse()?;
        Ok(items.into_iter().map(|item| Self { json: item.get(), ..self }).collect())
    }

    /// A name, whether it was written as a string or as a number.
    pub(crate) fn text(self) -> Result<String> {
        if self.json.starts_with('"') { self.parse() } else { Ok(self.json.into()) }
    }

    pub(crate) fn number<W: Quantity>(self, unit: Unit) -> Result<W> {
        if !self.json.starts_with(|c: char| c == '-' || c.is_ascii_digit()) {
            return Err(self.malformed("a number"));
        }
        let key = self.key;
        unit.read(self.json).map_err(|cause| Failure::rejected(format!("\"{key}\": {cause}")))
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
            Value::Number(number) => number.is_written_as(self.json.trim_matches('"')),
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
                    let record: Saved<'t> = item.parse()?;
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
