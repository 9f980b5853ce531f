//! Costs far above all others, such as 1e300 or `i64::MAX` for a route to avoid.
//!
//! They would swamp every average that a start relies on, so estimates see them as only a little
//! dearer than the usual costs. They would also round all other costs to 0, so a first solve lowers
//! them to a ceiling. An optimum that uses no lowered cost is optimal for the true costs too, with
//! the same prices. One that does is solved again without the ceiling.

use arcwise_graph_core::SolveError;
use arcwise_graph_core::machinery::{Kind, Scalar, bits_for, sample_position, scaled};
use arcwise_graph_core::transport::Route;

use super::{Table, nearest};

/// A smaller table is too small to sample.
const FEWEST_CELLS: usize = 64;
const SAMPLED_ROWS: usize = 64;
const SAMPLED_CELLS: usize = 1024;
/// The cheapest cells of each row, among which an optimum is expected to lie.
const CHEAP_CELLS: usize = 16;
/// The powers of two without a cost in them that set outliers apart.
const GAP: i32 = 10;
/// The fewest bits that a ceiling must save to be worth the risk of a second solve.
const LEAST_SAVING: i32 = 12;

/// The least power of two above the size of a float that is not subnormal.
fn top_bit(value: f64) -> i32 {
    (value.to_bits() >> 52 & 0x7ff) as i32 - 1022
}

impl Table<'_> {
    /// What estimates take an outlier to cost.
    #[inline]
    pub(crate) fn usual_limit(&self) -> f64 {
        self.usual_limit
    }

    /// No cost is read as higher than this.
    #[inline]
    pub(crate) fn ceiling(&self) -> f64 {
        self.ceiling
    }

    /// Looks for a wide gap in the sizes of a sample of the costs.
    fn find_outliers(&mut self) {
        if self.size() < FEWEST_CELLS || self.clouds.is_some() {
            return;
        }
        let [below, above] = self.extent();
        let (mut sizes, mut rows) = (vec![top_bit(above.max(below))], 0);
        let cells = SAMPLED_CELLS.min(self.size() / 32);
        while rows < SAMPLED_ROWS.min(self.rows.div_ceil(2)) && (rows < 2 || sizes.len() < cells) {
            rows += 1;
            let row = sample_position(rows, self.rows);
            let slots = self.slots(row).step_by(self.width(row) / (2 * SAMPLED_CELLS) + 1);
            let costs = slots.filter_map(|slot| self.approximate(slot)).filter(|&cost| cost != 0.0);
            sizes.extend(costs.map(|cost| top_bit(cost.max(below))));
        }
        if sizes.iter().all(|&size| sizes[0] - size <= GAP) {
            return;
        }
        sizes.sort_unstable();
        // A cell or two in each row, such as a diagonal that is nearly 0, are not the usual costs.
        let steps = sizes.windows(2).skip(2 * rows);
        let gap = steps.map(|pair| (pair[1] - pair[0], pair[0])).max();
        let mut usual = gap.filter(|&(width, _)| width > GAP).map(|(_, usual)| usual);
        // Without any gap, costs may spread so far that a word would round all cheap cells to 0.
        let highest = usual.or(sizes.last().copied());
        if let Some(&cheap) =
            sizes.get(CHEAP_CELLS * rows).filter(|&cheap| Some(cheap + 48) < highest)
        {
            usual = Some(cheap);
        }
        self.usual_limit = usual.map_or(f64::INFINITY, |usual| scaled(1.0, usual + 1));
    }

    /// Solves with the outliers lowered to more than a path of usual costs, if `may_cap`, and again
    /// without that ceiling if the answer's `routes`, or an error, may be due to it.
    pub(crate) fn solve_around_outliers<T, F, U>(
        &mut self,
        may_cap: bool,
        routes: fn(&T) -> &[Route],
        mut solve: impl FnMut(&Self) -> Result<T, SolveError<F, U>>,
    ) -> Result<T, SolveError<F, U>> {
        self.find_outliers();
        let solve: &mut dyn FnMut(&Self) -> _ = &mut solve;
        let bits = top_bit(self.usual_limit) + bits_for(self.rows.min(self.columns)) as i32;
        if may_cap && bits + LEAST_SAVING < top_bit(self.extent()[1]) {
            self.ceiling = scaled(1.0, bits);
            let answer = solve(self);
            let is_lowered = |&&route: &&Route| {
                self.source.cost(route).is_some_and(|cost| self.capped(cost) != cost)
            };
            let used = answer.as_ref().map(routes);
            match used.map(|used| (used.iter().filter(is_lowered).count(), used.len())) {
                Ok((0, _)) | Err(SolveError::Stopped(_)) => return answer,
                // What most routes cost is no outlier.
                Ok((lowered, all)) if 2 * lowered > all => self.usual_limit = f64::INFINITY,
                _ => {}
            }
            self.ceiling = f64::INFINITY;
        }
        solve(self)
    }

    #[inline]
    pub(super) fn capped(&self, given: Scalar) -> Scalar {
        match self.kind {
            _ if self.sign() * nearest(given) <= self.ceiling => given,
            Kind::Int => Scalar::Int((self.sign() * self.ceiling) as i128),
            Kind::Float => Scalar::Float(self.sign() * self.ceiling),
        }
    }
}
