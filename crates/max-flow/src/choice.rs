//! Which method runs, and when it hands over to another.

use std::cmp::Ordering::{self, Greater, Less};

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::residual::Sharing;
use arcwise_graph_core::machinery::{Watch, Word};

use crate::methods::augmenting_paths::AugmentingPaths;
use crate::methods::boykov_kolmogorov::BoykovKolmogorov;
use crate::methods::breadth_first::Search;
use crate::methods::forests::Ending;
use crate::methods::incremental_bfs::IncrementalBfs;
use crate::methods::push_relabel::{self, Levels, spanning_forest};
use crate::methods::{Amount, Pseudoflow};
use crate::options::Algorithm;

/// Paths are taken to be short if one node in this many has an excess, and as many a deficit.
const SPREAD: usize = 16;
/// The most slots for each node in a graph that is taken to be a flat image or a road map.
const FLAT_DEGREE: usize = 5;
/// The passes over the graph that a forest method may spend before push-relabel takes over.
const PATIENCE: usize = 16;

/// Whether the flow to start from is that of an earlier solve.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Start {
    Cold,
    Warm,
}

/// The nodes that an excess reaches, and those that reach a deficit. Either may be empty if it has
/// not been worked out.
#[derive(Default)]
pub(crate) struct Reachable {
    pub(crate) from_excesses: Vec<bool>,
    pub(crate) to_deficits: Vec<bool>,
}

/// The scratch memory of every method.
#[derive(Clone, Debug, Default)]
pub(crate) struct Methods {
    pub(crate) levels: Levels,
    incremental_bfs: IncrementalBfs,
    boykov_kolmogorov: BoykovKolmogorov,
    augmenting: AugmentingPaths,
    pub(crate) search: Search,
}

impl Methods {
    /// Runs `algorithm` to the end, keeping in `used` the method that is at work. Only push-relabel
    /// moves excess that it cannot deliver.
    pub(crate) fn maximize<C: Amount>(
        &mut self,
        flow: &mut Pseudoflow<C>,
        algorithm: Algorithm,
        start: Start,
        used: &mut Option<Algorithm>,
        watch: &mut Watch,
    ) -> Result<Reachable, Stopped> {
        let (algorithm, budget) = match algorithm {
            Algorithm::Auto => choose(flow, start),
            chosen => (chosen, usize::MAX),
        };
        *used = Some(algorithm);
        watch.enter(algorithm.name());
        let forests = |ending, members: &dyn Fn(Ordering) -> Vec<bool>| {
            (ending == Ending::Finished)
                .then(|| Reachable { from_excesses: members(Greater), to_deficits: members(Less) })
        };
        let unknown = |()| Some(Reachable::default());
        let finished = match algorithm {
            Algorithm::IncrementalBfs => {
                let method = &mut self.incremental_bfs;
                forests(method.run(flow, budget, watch)?, &|sign| method.members(sign))
            }
            Algorithm::BoykovKolmogorov => {
                let method = &mut self.boykov_kolmogorov;
                forests(method.run(flow, budget, watch)?, &|sign| method.members(sign))
            }
            Algorithm::Dinic => self.augmenting.dinic(flow, watch).map(unknown)?,
            Algorithm::EdmondsKarp => self.augmenting.edmonds_karp(flow, watch).map(unknown)?,
            Algorithm::PushRelabel | Algorithm::Auto => {
                push_relabel::run(flow, &mut self.levels, &[], watch).map(unknown)?
            }
        };
        self.incremental_bfs.release_if_large();
        self.boykov_kolmogorov.release_if_large();
        self.augmenting.release_if_large();
        if let Some(reachable) = finished {
            return Ok(reachable);
        }
        spanning_forest::route(flow, &[], watch)?;
        self.maximize(flow, Algorithm::PushRelabel, start, used, watch)
    }
}

/// A method, and the work after which push-relabel takes over from it.
fn choose<C: Amount>(flow: &Pseudoflow<C>, start: Start) -> (Algorithm, usize) {
    let (nodes, slots) = (flow.excess.len(), flow.graph.slots.len());
    let (excesses, deficits) = flow.excess.iter().fold((0, 0), |(above, below), &excess| {
        (above + usize::from(excess > C::Sum::ZERO), below + usize::from(excess < C::Sum::ZERO))
    });
    let algorithm = if excesses.min(deficits) < nodes / SPREAD {
        // Paths are long, which is cheap only if an earlier flow leaves few of them to find.
        if start == Start::Warm { Algorithm::IncrementalBfs } else { Algorithm::PushRelabel }
    } else if flow.graph.sharing() == Sharing::Merged && slots / FLAT_DEGREE <= nodes {
        Algorithm::BoykovKolmogorov
    } else {
        Algorithm::IncrementalBfs
    };
    (algorithm, PATIENCE.saturating_mul(nodes + slots))
}
