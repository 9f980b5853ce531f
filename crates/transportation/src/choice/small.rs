//! Hands small tables to the dense methods, and writes their answers over the caller's.

use arcwise_graph_core::machinery::{Exact, Overflow, Scalar, Values, Watch, dot};

use crate::methods::table::Table;
use crate::methods::{assignment, simplex};

/// An assignment by the dense method.
#[derive(Clone, Debug, Default)]
pub(crate) struct SmallAssignment(assignment::dense::Dense);

/// Takes a matching's total, number of pairs and pairs, and lends its prices.
pub(crate) trait Matched {
    fn overwrite(&mut self, total: Scalar, count: usize, pairs: Pairs<'_>) -> [&mut Values; 2];
}

/// The column of each row, or `u32::MAX`.
pub(crate) type Pairs<'a> = &'a [u32];

impl SmallAssignment {
    /// `None` if the table is not for this method, and `answer` then has no meaning.
    pub(crate) fn solve(
        &mut self,
        given: &Table<'_>,
        answer: &mut dyn Matched,
        watch: &mut Watch<'_>,
    ) -> Option<()> {
        let (dense, shorter) = (&mut self.0, given.rows.min(given.columns));
        let longer = given.rows.max(given.columns);
        if given.listed().is_some() || shorter == 0 || longer > assignment::dense::MOST_COLUMNS {
            return None;
        }
        let is_transposed = given.is_better_transposed();
        let format = match is_transposed {
            true => dense.solve(&given.transpose(), watch)?,
            false => dense.solve(given, watch)?,
        };
        let total = format.scalar(given.signed(dense.costs.iter().sum::<i128>())).ok()?;
        let pairs = if is_transposed { &dense.holders } else { &dense.held };
        let [mut rows, mut columns] = answer.overwrite(total, shorter, pairs);
        if is_transposed {
            (rows, columns) = (columns, rows);
        }
        let held = dense.costs.iter().zip(&dense.held);
        format
            .write(held.map(|(cost, &at)| given.signed(cost + dense.prices[at as usize])), rows)
            .ok()?;
        format.write(dense.prices.iter().map(|&price| given.signed(-price)), columns).ok()
    }
}

/// A transportation problem by the dense method.
#[derive(Clone, Debug, Default)]
pub(crate) struct SmallTransport {
    pub(crate) dense: simplex::dense::Dense,
    /// The cells that carry something, each with the node below it.
    shipments: Vec<u64>,
    costs: Option<Values>,
}

/// The lists of a plan: its amounts, its row and column prices, and what is unused and unmet.
pub(crate) type Lists<'a> = [&'a mut Values; 5];

/// Takes a plan's cells, and lets its lists be replaced by a function that gives the total.
pub(crate) trait Planned {
    fn overwrite(
        &mut self,
        room: usize,
        cells: &[u64],
        write: &mut dyn FnMut(Lists<'_>) -> Option<Scalar>,
    ) -> Option<()>;
}

/// The row and the column of one of the cells of [`Planned::overwrite`].
#[inline]
pub(crate) fn cell_of(shipment: u64) -> [u32; 2] {
    [(shipment >> 32) as u32, u32::from((shipment >> 16) as u16)]
}

impl SmallTransport {
    /// Solves for the masses that `dense` was given. `None` if the table is not for this method,
    /// and `answer` then has no meaning.
    pub(crate) fn solve(
        &mut self,
        table: &Table<'_>,
        answer: &mut dyn Planned,
        watch: &mut Watch<'_>,
    ) -> Option<()> {
        let Self { dense, shipments, costs } = self;
        let Some(format) = dense.solve(table, watch) else {
            dense.tree.forget();
            return None;
        };
        let (tree, amounts) = (&dense.tree, dense.masses.format());
        let room = table.rows + table.columns;
        shipments.clear();
        shipments.reserve(room);
        for (node, parent) in tree.downwards() {
            let (row, column) = tree.cell(node, parent);
            if parent != tree.root() && tree.flow(node) > 0 {
                shipments.push((row as u64) << 32 | (column << 16 | node) as u64);
            }
        }
        shipments.sort_unstable();
        let nodes = || shipments.iter().map(|&shipment| usize::from(shipment as u16));
        // What is left within the rounding of a supply counts as shipped.
        let unused = |node| {
            let allowance = || Exact::from(dense.masses.allowance(tree, node));
            let is_left = tree.parent(node) == tree.root() && tree.flow(node) > 0;
            if is_left && amounts.exact(tree.flow(node)) > allowance() {
                tree.flow(node)
            } else {
                0
            }
        };
        costs.take_if(|costs| costs.kind() != table.kind);
        let costs = costs.get_or_insert_with(|| Values::new(table.kind));
        let mut write = |[shipped, rows, columns, left, unmet]: Lists<'_>| -> Result<_, Overflow> {
            shipped.clear();
            shipped.reserve(room);
            amounts.write(nodes().map(|node| tree.flow(node)), shipped)?;
            format.write(dense.potentials[tree.rows()].iter().map(|&x| table.signed(x)), rows)?;
            format.write(
                dense.potentials[..tree.root()].iter().map(|&x| table.signed(-x)),
                columns,
            )?;
            amounts.write(tree.rows().map(unused), left)?;
            amounts.write(std::iter::repeat_n(0, table.columns), unmet)?;
            format.write(nodes().map(|node| table.signed(dense.costs[node])), costs)?;
            dot(costs, shipped)
        };
        answer.overwrite(room, shipments, &mut |lists| write(lists).ok())
    }
}
