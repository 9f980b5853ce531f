//! Turns the numbers of a row into arcs: one, one each way, or none.

use super::super::Request;
use super::columns::Columns;
use super::direction::Way;
use crate::decimal::Value;
use crate::error::{Result, ambiguous};
use crate::model::{Arc, ArcList};
use crate::names::Set;
use crate::reading::Log;
use crate::table::{Entry, Header, Notation, Row, Rows, is_dash};
use crate::{Empty, Kind, Options, limits};

pub(crate) struct Arcs<'a> {
    pub(super) columns: Columns,
    pub(crate) list: ArcList,
    notation: Notation,
    options: &'a Options,
    /// The way of each arc. It stops after the last that goes both ways.
    ways: Vec<Way>,
    /// How many directions were closed by their cost or capacity.
    closed: usize,
    has_noted_capacity: bool,
    /// Whether the headings are pgRouting's, in which -1 is no cost, while nothing else says so.
    doubts_minus_one: bool,
}

impl<'a> Arcs<'a> {
    /// `reserved` columns are not the arcs'. `has_supplies` tells whether any table brings some.
    pub(crate) fn new(
        header: Header,
        ends: Option<[usize; 2]>,
        reserved: &[usize],
        rows: &Rows,
        request: &Request<'a>,
        has_supplies: bool,
        log: &mut Log,
    ) -> Result<Self> {
        let options = request.options;
        let doubts_minus_one =
            (0..4).map(|at| header.row.get(at)).eq(["id", "source", "target", "cost"]);
        let (mut columns, kind) =
            Columns::choose(header, ends, reserved, rows, request, has_supplies, log)?;
        columns.direction.take_if(|_| options.directed || options.undirected);
        Ok(Self {
            notation: Notation::of(rows, &columns.numeric().collect::<Vec<_>>(), options, log),
            list: ArcList::new(kind),
            options,
            ways: Vec::new(),
            closed: 0,
            has_noted_capacity: false,
            doubts_minus_one: doubts_minus_one && !columns.has_reverse(),
            columns,
        })
    }

    pub(crate) fn add(
        &mut self,
        tail: u32,
        head: u32,
        way: Way,
        row: &Row,
        log: &mut Log,
    ) -> Result<()> {
        let (tail, head) = if way == Way::Backward { (head, tail) } else { (tail, head) };
        let Columns { cost, lower, reverse_cost, reverse_capacity, .. } = self.columns;
        let cost =
            cost.map_or(Ok(Some(Value::ONE)), |at| self.notation.cost(row, at, self.options))?;
        if cost.is_none() && !self.columns.has_reverse() {
            self.closed += 1;
            if self.list.kind.is_table() {
                limits::room_to_grow(self.list.forbidden.len(), 8, "rows")?;
                self.list
                    .forbidden
                    .extend((self.list.kind == Kind::Assignment).then_some((tail, head)));
            }
            return Ok(());
        }
        let lower = lower.map(|at| self.notation.optional(row, at, "a lower bound")).transpose()?;
        let (lower, capacity) = (lower.flatten().unwrap_or(Value::ZERO), self.capacity(row, log)?);
        let arc = cost.map(|cost| Arc { tail, head, cost, lower, capacity });
        if !self.columns.has_reverse() {
            if self.doubts_minus_one && cost == Some(-Value::ONE) {
                self.doubts_minus_one = false;
                log.warn(format!(
                    "the cost -1 in {} is read as a number; it closes an arc only beside a column that --reverse-cost chooses",
                    row.place()
                ));
            }
            return arc.map_or(Ok(()), |arc| self.push(arc, way, row));
        }
        // Where only one of the two has a column for the way back, the other holds both ways.
        let mut back = |column: Option<usize>, forth: Option<Value>| match column {
            Some(column) => self.notation.entry(row, column, "a number, or -1 for no way back"),
            None => Ok(forth.map_or(Entry::Boundless, Entry::Number)),
        };
        let turned = |cost, capacity| Some(Arc { cost, capacity, ..Arc::new(head, tail) });
        let reverse = match (back(reverse_cost, cost)?, back(reverse_capacity, capacity)?) {
            (Entry::Number(cost), Entry::Number(capacity)) => turned(cost, Some(capacity)),
            (Entry::Number(cost), Entry::Boundless) => turned(cost, None)
                .filter(|_| reverse_capacity.is_none_or(|at| !is_dash(row.get(at)))),
            _ => None,
        };
        for arc in [arc, reverse] {
            let is_open = |arc: &Arc| {
                arc.cost >= Value::ZERO && arc.capacity.is_none_or(|x| x >= Value::ZERO)
            };
            match arc.filter(is_open) {
                Some(arc) => self.push(arc, way, row)?,
                None => self.closed += 1,
            }
            if arc.is_some_and(|arc| arc.cost < Value::ZERO && arc.cost != -Value::ONE) {
                log.warn("beside a column for the way back, any negative cost closes a direction; with --reverse-cost none it is a number".to_owned());
            }
        }
        Ok(())
    }

    #[inline]
    fn push(&mut self, arc: Arc, way: Way, row: &Row) -> Result<()> {
        if matches!(way, Way::Both | Way::TwoWayStreet) {
            self.ways.resize(self.list.len(), Way::Forward);
            self.ways.push(way);
        }
        self.list.push(arc, row.line)
    }

    fn capacity(&mut self, row: &Row, log: &mut Log) -> Result<Option<Value>> {
        let Some(column) = self.columns.capacity else { return Ok(None) };
        let entry = self.notation.entry(row, column, "a capacity, or inf for no limit")?;
        // An edge with no such attribute has no limit in networkx, even in a maximum flow.
        let is_open = self.list.kind == Kind::MaxFlow && self.columns.ends.is_some();
        // A dash is how accountants write 0, so it is as open as an empty cell.
        match (entry, self.options.empty_capacity) {
            (Entry::Number(capacity), _) => Ok(Some(capacity)),
            (Entry::Boundless, _) if !is_dash(row.get(column)) => Ok(None),
            (_, Some(Empty::Zero)) => Ok(Some(Value::ZERO)),
            (_, None) if is_open => Err(row.fault_in(
                column,
                ambiguous!("the capacity is empty; fill it in, or say what that means with --empty-capacity zero or --empty-capacity unlimited"),
            )),
            (_, choice) => {
                if choice.is_none() && !std::mem::replace(&mut self.has_noted_capacity, true) {
                    log.warn(format!("an empty capacity, as in {}, is read as no limit; --empty-capacity zero reads it as 0", row.place()));
                }
                Ok(None)
            }
        }
    }

    /// Where only some edges go both ways, each of those gets a second arc.
    pub(crate) fn finish(self, log: &mut Log) -> Result<ArcList> {
        let Self { mut list, mut ways, closed, options, .. } = self;
        self.notation.add_notes(log);
        log.leave_out_closed(closed);
        if ways.is_empty() || options.directed || options.undirected {
            return Ok(list);
        }
        if ways.contains(&Way::TwoWayStreet) {
            limits::room(list.len().saturating_mul(48), list.len(), "arcs")?;
            let listed: Set<_> = list
                .tails
                .iter()
                .zip(&list.heads)
                .zip(&ways)
                .filter_map(|(ends, &way)| (way == Way::TwoWayStreet).then_some(ends))
                .collect();
            for (way, back) in ways.iter_mut().zip(list.heads.iter().zip(&list.tails)) {
                if *way == Way::TwoWayStreet && listed.contains(&back) {
                    *way = Way::Forward;
                }
            }
        }
        list.undirected = ways.len() == list.len() && !ways.contains(&Way::Forward);
        if !list.undirected {
            list.mirror(
                |arc| ways.get(arc).is_some_and(|&way| way != Way::Forward),
                |value| value,
            )?;
        }
        Ok(list)
    }
}
