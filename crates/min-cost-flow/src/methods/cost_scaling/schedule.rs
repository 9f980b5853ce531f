//! The order of phases and refinements, and how boldly arcs are fixed.
//!
//! After each phase, a pass over all arcs measures how far the flow really is from optimal. If a
//! fixed arc went wrong, the threshold for fixing arcs rises, and if it went far wrong, the phase is done
//! again. So bold fixing can cost time, but never the invariant or the optimum.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Watch, Word};

use super::arc_fixing::Selection;
use super::discharge::{Ending, Phase};
use super::graph::{Graph, HIGHEST_LABEL};
use super::price_refinement::refine;
use super::state::{State, Words, magnitude_bits};

/// The first ε is the size of the costs divided by 2^this.
const FIRST_STEP_BITS: u32 = 5;
/// When a fixed arc turns out to violate ε-optimality, the threshold for fixing arcs is multiplied
/// by at least 2^this.
const WIDENING_BITS: u32 = 2;

/// The constants of the schedule, each a power of two. Tests vary them to reach paths that small
/// networks would never take.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    /// Each phase divides ε by this.
    pub(super) step_bits: u32,
    /// At first, arcs are selected if their reduced costs are within this times the latest ε.
    pub(super) threshold_bits: u32,
    /// A phase stands if it leaves no reduced cost below this times -ε.
    pub(super) violation_bits: u32,
    /// Refinement is tried once ε is below the usual costs by this factor.
    pub(super) refinement_bits: u32,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { step_bits: 4, threshold_bits: 2, violation_bits: 8, refinement_bits: 10 }
    }
}

/// Why a run ended without an answer.
pub(super) enum Halt {
    Stopped(Stopped),
    PricesOutgrewWord,
}

impl From<Stopped> for Halt {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

/// Makes the flow optimal and the prices exact, and says whether any flow is feasible.
pub(super) fn optimize<T: Words>(
    state: &mut State<'_, T>,
    tuning: Tuning,
    watch: &mut Watch<'_>,
) -> Result<bool, Halt> {
    let mut run = Run {
        epsilon_bits: 0,
        state,
        tuning,
        selection: Selection::default(),
        graph: Graph::default(),
        phase: Phase::default(),
    };
    if !run.first_phase(watch)? {
        return Ok(false);
    }
    loop {
        // At ε = 1 little or nothing is left to cancel, and refinement gets all the time it needs.
        let budget = if run.epsilon_bits == 0 { usize::MAX } else { run.phase.scans / 2 };
        let is_close =
            run.epsilon_bits <= run.state.usual_cost_bits.saturating_sub(tuning.refinement_bits);
        if is_close && run.finish(budget, watch)? {
            return Ok(true);
        }
        run.next_phase(watch)?;
    }
}

struct Run<'a, 'b, T: Words> {
    state: &'a mut State<'b, T>,
    tuning: Tuning,
    /// The ε of the latest phase, as a power of two.
    epsilon_bits: u32,
    /// Between steps, the selection for the next one.
    selection: Selection,
    graph: Graph<T::Value>,
    phase: Phase<T::Excess>,
}

impl<T: Words> Run<'_, '_, T> {
    /// Works on all arcs until the flow is feasible, and says whether it can be.
    ///
    /// It starts from the usual costs, since phases that only see a few large ones are wasted. If
    /// labels then grow as they only can when those arcs are needed, it starts from the largest.
    fn first_phase(&mut self, watch: &mut Watch<'_>) -> Result<bool, Halt> {
        self.selection.select_all(self.state);
        let usual_ceiling = (self.state.prices.len() as u64 + 1) << (FIRST_STEP_BITS + 1);
        self.phase.ceiling = usual_ceiling.min(HIGHEST_LABEL as u64) as i32;
        self.epsilon_bits = self.state.usual_cost_bits.saturating_sub(FIRST_STEP_BITS);
        let mut ending = self.scale(self.epsilon_bits, watch)?;
        self.phase.ceiling = HIGHEST_LABEL;
        if ending == Ending::OutOfLabels {
            self.state.prices.fill(T::Price::ZERO);
            self.epsilon_bits = self.state.cost_bits.saturating_sub(FIRST_STEP_BITS);
        }
        while ending == Ending::OutOfLabels {
            ending = self.scale(self.epsilon_bits, watch)?;
        }
        if ending == Ending::Stranded {
            return Ok(false);
        }
        // Later phases select far fewer arcs, and need this memory for other things.
        self.graph = Graph::default();
        self.select_arcs(self.epsilon_bits, watch)?;
        self.selection.arcs.shrink_to_fit();
        self.selection.select_nodes(self.state, watch)?;
        Ok(true)
    }

    /// Takes a feasible flow to the next ε.
    fn next_phase(&mut self, watch: &mut Watch<'_>) -> Result<(), Halt> {
        let next_bits = self.epsilon_bits.saturating_sub(self.tuning.step_bits);
        let before = self.state.snapshot();
        loop {
            let ending = self.scale(next_bits, watch)?;
            let violation_bits =
                self.select_arcs(next_bits, watch)?.bits().saturating_sub(next_bits);
            if ending == Ending::Balanced && violation_bits <= self.tuning.violation_bits {
                self.epsilon_bits = next_bits;
                if violation_bits > self.tuning.threshold_bits + WIDENING_BITS {
                    self.tuning.threshold_bits += WIDENING_BITS;
                    self.select_arcs(next_bits, watch)?;
                }
                return Ok(self.selection.select_nodes(self.state, watch)?);
            }
            self.state.restore(&before);
            let was_widest =
                self.epsilon_bits + self.tuning.threshold_bits >= T::Price::MAGNITUDE_BITS;
            let needed_bits = violation_bits.saturating_sub(self.tuning.step_bits);
            self.tuning.threshold_bits =
                needed_bits.max(self.tuning.threshold_bits + WIDENING_BITS);
            self.select_arcs(self.epsilon_bits, watch)?;
            self.selection.select_nodes(self.state, watch)?;
            if was_widest {
                // Only the range of the labels can be at fault, and refinement has no such limit.
                self.epsilon_bits = 0;
                return Ok(());
            }
        }
    }

    /// Runs one phase on the selection.
    fn scale(&mut self, epsilon_bits: u32, watch: &mut Watch<'_>) -> Result<Ending, Halt> {
        watch.enter("scaling costs");
        let Self { state, selection, graph, phase, .. } = self;
        phase.excesses.clear();
        phase.excesses.extend(selection.nodes.iter().map(|&node| state.excesses[node as usize]));
        graph.build_for_phase(state, selection, epsilon_bits, &mut phase.excesses, watch)?;
        let ending = phase.run(graph, watch)?;
        if magnitude_bits(&phase.labels) + epsilon_bits + 4 > T::Price::MAGNITUDE_BITS {
            return Err(Halt::PricesOutgrewWord);
        }

        graph.store_flows(state, selection);
        // The nodes set aside stay where they are, so the others keep their mean price.
        let total: i64 = phase.labels.iter().map(|&label| i64::from(label)).sum();
        let mean = total / phase.labels.len().max(1) as i64;
        for (place, &node) in selection.nodes.iter().enumerate() {
            let rise = T::Price::from_i128((i64::from(phase.labels[place]) - mean).into());
            state.prices[node as usize] += rise << epsilon_bits;
            state.excesses[node as usize] = phase.excesses[place];
        }
        selection.price_nodes_set_aside(state);
        state.compact_prices(T::Price::ONE << state.cost_bits);
        Ok(ending)
    }

    /// Selects the arcs below the threshold for an ε, and returns the worst violation among all arcs.
    fn select_arcs(
        &mut self,
        epsilon_bits: u32,
        watch: &mut Watch<'_>,
    ) -> Result<T::Price, Stopped> {
        let bits = epsilon_bits + self.tuning.threshold_bits;
        let threshold =
            if bits < T::Price::MAGNITUDE_BITS { T::Price::ONE << bits } else { T::Price::MAX };
        self.selection.select_arcs(self.state, threshold, watch)
    }

    /// Refines prices until no arc of the network is violated. If that takes more than `budget`
    /// scans, everything is put back.
    fn finish(&mut self, mut budget: usize, watch: &mut Watch<'_>) -> Result<bool, Stopped> {
        watch.enter("refining prices");
        let mut before = None;
        // Rounded prices are off by up to a whole unit of cost.
        let mut bits = self.epsilon_bits.max(self.state.scale);
        loop {
            let prices = refine(self.state, &self.selection, &mut self.graph, &mut budget, watch)?;
            let Some(prices) = prices else { break };
            before.get_or_insert_with(|| self.state.snapshot());
            self.graph.store_flows(self.state, &self.selection);
            self.state.prices = prices;
            self.selection.price_nodes_set_aside(self.state);
            self.state.compact_prices(T::Price::ONE << self.state.cost_bits);
            if self.select_arcs(bits, watch)? == T::Price::ZERO {
                return Ok(true);
            }
            self.selection.select_nodes(self.state, watch)?;
            bits += 1;
        }
        if let Some(before) = before {
            self.state.restore(&before);
            self.select_arcs(self.epsilon_bits, watch)?;
            self.selection.select_nodes(self.state, watch)?;
        }
        Ok(false)
    }
}
