//! A column that says of each row which way it goes, as in Gephi, GMNS and OpenStreetMap.

use crate::error::{Result, invalid, quoted};
use crate::reading::Log;
use crate::table::{Header, Heading, Row, Rows};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    Forward,
    Backward,
    Both,
    /// Both ways, unless another row has the way back. OSMnx lists a two-way street twice.
    TwoWayStreet,
}

/// What the heading asks.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Asks {
    IsDirected,
    IsUndirected,
    IsOneWay,
    /// A heading such as "type", whose cells must speak for themselves.
    Nothing,
}

const HEADINGS: [(Asks, &[&str]); 4] = [
    (Asks::IsDirected, &["directed", "is directed", "dir flag"]),
    (Asks::IsUndirected, &["undirected", "bidirectional", "bidirected", "two way", "both ways"]),
    (Asks::IsOneWay, &["one way", "is one way"]),
    (Asks::Nothing, &["type", "edge type", "direction", "dir"]),
];

#[derive(Clone, Copy)]
pub(super) struct DirectionColumn {
    pub(super) column: usize,
    asks: Asks,
}

impl DirectionColumn {
    pub(super) fn find(
        header: &Header,
        taken: &[usize],
        rows: &Rows,
        log: &mut Log,
    ) -> Option<Self> {
        let mut candidates = HEADINGS.iter().flat_map(|&(asks, names)| {
            let columns = header.columns(|heading| heading.is(names)).into_iter();
            columns.filter(|at| !taken.contains(at)).map(move |column| Self { column, asks })
        });
        candidates.find(|this| {
            let mut cells = rows.content().map(|row| row.get(this.column)).filter(|x| !x.is_empty());
            let is_clear = cells.clone().any(|cell| this.meaning(cell).is_some());
            let unclear = cells.find(|cell| this.meaning(cell).is_none());
            if let Some(cell) = unclear.filter(|_| is_clear || this.asks != Asks::Nothing) {
                log.warn(format!(
                    "the column {} is not read as the direction, because it holds {}; --undirected makes every row go both ways",
                    header.list([this.column]),
                    quoted(cell)
                ));
            }
            is_clear && unclear.is_none()
        })
    }

    fn meaning(self, cell: &str) -> Option<Way> {
        let is = |words: &[&str]| words.iter().any(|word| cell.eq_ignore_ascii_case(word));
        let [yes, no] = match self.asks {
            Asks::IsDirected => [Way::Forward, Way::Both].map(Some),
            Asks::IsUndirected => [Way::Both, Way::Forward].map(Some),
            Asks::IsOneWay => [Way::Forward, Way::TwoWayStreet].map(Some),
            Asks::Nothing => [None, None],
        };
        match () {
            () if is(&["true", "1", "yes", "t", "y", "1.0"]) => yes,
            () if is(&["false", "0", "no", "f", "n", "0.0"]) => no,
            () if cell == "-1" => yes.filter(|&way| way == Way::Forward).and(Some(Way::Backward)),
            () if is(&["", "directed", "forward", "one-way", "one way", "oneway"]) => {
                Some(Way::Forward)
            }
            () if is(&["undirected", "mutual"]) => Some(Way::Both),
            () if is(&["backward", "reverse"]) => Some(Way::Backward),
            () => Heading::of(cell)
                .is(&["both", "both ways", "two way", "bidirectional"])
                .then_some(Way::TwoWayStreet),
        }
    }

    pub(super) fn way(self, row: &Row) -> Result<Way> {
        let cell = row.get(self.column);
        self.meaning(cell).ok_or_else(|| {
            let error = invalid!(
                "expected a direction as in the rows above, found {}; --directed or --undirected decides for all rows",
                quoted(cell)
            );
            row.fault_in(self.column, error)
        })
    }
}
