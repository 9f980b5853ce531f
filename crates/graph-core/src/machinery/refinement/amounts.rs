//! Rounds that make a flow exactly feasible, and keep it optimal.
//!
//! A pseudoflow that is optimal for its own excesses is within their sum of an optimal flow, on
//! every arc. So a round can cap all residual capacities just above that sum.
//!
//! Invariant: every flow is exactly within its bounds, and on the bound that the kernel's
//! potentials ask for. A round leaves at most a unit of excess for each node and arc.

use super::Round;
use crate::Stopped;
use crate::machinery::{Exact, Kind, Watch};

/// An arc whose lower bound is 0.
#[derive(Clone, Debug)]
pub struct FlowArc {
    /// Where it starts.
    pub tail: u32,
    /// Where it ends.
    pub head: u32,
    /// What it carries.
    pub flow: Exact,
    /// `None` for no limit.
    pub capacity: Option<Exact>,
}

/// By how many units a round may change an arc's flow.
#[derive(Clone, Copy, Debug)]
pub struct RoundedArc {
    /// Upward.
    pub rise: i64,
    /// Downward.
    pub fall: i64,
}

/// Where the kernel's potentials or basis hold an arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// Empty.
    Lower,
    /// Full.
    Upper,
}

/// A solver that holds optimal potentials, and can route excesses in words at the least cost.
pub trait AmountKernel {
    /// Why a round ends without a flow.
    type Error: From<Stopped>;

    /// The bits to keep free above the largest amount, for the kernel's sums.
    fn headroom(&self) -> u32;

    /// Ships `excesses`, which add up to 0, and gives each arc's change of flow and the bound that
    /// holds it. The problem must stay feasible however it is rounded, as it does with artificial
    /// arcs to and from a root.
    fn reoptimize(
        &mut self,
        arcs: &[RoundedArc],
        excesses: &[i64],
        watch: &mut Watch<'_>,
    ) -> Result<Vec<(i64, Option<Bound>)>, Self::Error>;
}

/// Changes the flows on `arcs` until no node has an excess. `excesses` are supply plus inflow less
/// outflow, and add up to 0; `kind` is that of the amounts.
pub fn refine_amounts<K: AmountKernel>(
    kernel: &mut K,
    arcs: &mut [FlowArc],
    mut excesses: Vec<Exact>,
    kind: Kind,
    watch: &mut Watch<'_>,
) -> Result<(), K::Error> {
    while let Some(top) = excesses.iter().filter(|x| x.sign().is_gt()).cloned().sum::<Exact>().top()
    {
        watch.begin_round();
        watch.tick(arcs.len())?;
        let round = Round::new(kind, top + 2, kernel.headroom());
        // Rounding the running sum keeps the total at 0.
        let (mut sum, mut rounded_sum) = (Exact::ZERO, 0);
        let rounded = excesses.iter().map(|excess| {
            sum += excess;
            let before = std::mem::replace(&mut rounded_sum, round.floor(&sum));
            rounded_sum - before
        });
        let rounded: Vec<i64> = rounded.collect();
        let residuals = arcs.iter().map(|FlowArc { flow, capacity, .. }| RoundedArc {
            rise: capacity.clone().map_or(round.limit(), |most| round.floor(&(most - flow))),
            fall: round.floor(flow),
        });
        let changes = kernel.reoptimize(&residuals.collect::<Vec<_>>(), &rounded, watch)?;

        for (arc, (change, bound)) in arcs.iter_mut().zip(changes) {
            // A flow that only met the round's limit is not at a bound of its own.
            let change = match (bound.filter(|_| change.abs() < round.limit()), &arc.capacity) {
                (Some(Bound::Lower), _) => -arc.flow.clone(),
                (Some(Bound::Upper), Some(capacity)) => capacity.clone() - &arc.flow,
                _ => round.exact(change),
            };
            arc.flow += &change;
            excesses[arc.tail as usize] -= &change;
            excesses[arc.head as usize] += &change;
        }
    }
    Ok(())
}
