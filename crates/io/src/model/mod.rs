//! What every format is read into and written from: a list of arcs, or a table of costs.
//!
//! Neither has a number type yet. That is chosen when all numbers are known and the problem is built.

mod network;
mod network_problems;
mod numbers;
mod reshape;
mod scale;
mod table;
mod table_problems;

pub(crate) use network::{Arc, ArcList, Role};
pub(crate) use numbers::Numbers;
pub(crate) use scale::Places;
pub(crate) use table::{Cells, CostTable, Points, Routes};

#[derive(Clone, Debug)]
pub(crate) enum Model {
    Network(ArcList),
    Table(CostTable),
}

impl Model {
    /// What it has, by a noun in the plural.
    pub(crate) fn size(&self) -> Vec<(&'static str, usize)> {
        match self {
            // Edges that have become two arcs each count as the file has them.
            Self::Network(list) => vec![
                ("nodes", list.names.len()),
                ("arcs", list.len() >> u8::from(list.lines.doubled)),
            ],
            Self::Table(table) => {
                let mut size = vec![("rows", table.rows.len()), ("columns", table.columns.len())];
                if let Cells::Sparse(routes) = &table.cells {
                    size.push(("routes", routes.ends.len()));
                }
                size
            }
        }
    }

    /// `None` for a table.
    pub(crate) fn is_directed(&self) -> Option<bool> {
        match self {
            Self::Network(list) => Some(!list.undirected && !list.lines.doubled),
            Self::Table(_) => None,
        }
    }
}
