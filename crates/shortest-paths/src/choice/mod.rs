//! Which method answers a query, and in which type of length.
//!
//! Nothing here depends on the caller's types. A query is written once as a method of [`Search`],
//! and [`exactly!`] runs it in ever wider lengths until one holds its distances.

mod all_pairs;
pub(crate) mod hierarchy;
mod pairs;
mod preparation;
mod single_source;

use std::any::Any;

use arcwise_graph_core::machinery::Watch;
use arcwise_graph_core::{Cause, InputError, Place};
pub(crate) use pairs::{Pairs, RawPairs};
pub(crate) use preparation::{Graph, Preparation};
pub(crate) use single_source::{a_star, prepare, route, tree};

use crate::methods::a_star::AStar;
use crate::methods::acyclic::TopologicalOrder;
use crate::methods::bellman_ford::SubtreeDisassembly;
use crate::methods::bidirectional::Backward;
use crate::methods::dijkstra::Dijkstra;
use crate::methods::{Adjacency, Found, Labels, Length, Precision};
use crate::options::Algorithm;

/// What one query leaves for the next.
#[derive(Default)]
pub(crate) struct Kept {
    /// The narrowest that no query has outgrown, once one has outgrown the first.
    precision: Option<Precision>,
    /// A `Memory` of that precision.
    memory: Option<Box<dyn Any + Send + Sync>>,
    /// Room for the positions of a query's sources.
    pub(crate) sources: Vec<u32>,
}

/// The memory of each method.
#[derive(Default)]
pub(crate) struct Memory<L: Length> {
    pub(crate) labels: Labels<L>,
    pub(crate) order: TopologicalOrder,
    dijkstra: Dijkstra<L>,
    disassembly: Option<Box<SubtreeDisassembly<L>>>,
    a_star: Option<Box<AStar<L>>>,
    backward: Option<Box<Backward<L>>>,
}

/// One query's options and clock.
pub(crate) struct Run<'w> {
    pub(crate) wanted: Algorithm,
    pub(crate) begun: Option<Algorithm>,
    pub(crate) memory_limit: u64,
    pub(crate) watch: Watch<'w>,
}

/// A query before its type of length is known.
pub(crate) struct Context<'a> {
    pub(crate) graph: Graph<'a>,
    pub(crate) kept: &'a mut Kept,
    pub(crate) run: Run<'a>,
}

/// A query in lengths of type `L`.
pub(crate) struct Search<'a, 'w, L: Length> {
    pub(crate) graph: Graph<'a>,
    pub(crate) forward: Adjacency<'a, L>,
    pub(crate) memory: &'a mut Memory<L>,
    pub(crate) run: &'a mut Run<'w>,
}

/// Calls a method of [`Search`], and again in a wider type each time that it is outgrown.
macro_rules! exactly {
    ($context:ident.$method:ident($($argument:expr),*)) => {{
        use $crate::methods::{Expansion, Failure, Precision};
        loop {
            let outcome = match $context.precision() {
                Precision::I32 => $context.search::<i32>()?.$method($($argument),*),
                Precision::I64 => $context.search::<i64>()?.$method($($argument),*),
                Precision::Expansion => $context.search::<Expansion>()?.$method($($argument),*),
            };
            match outcome {
                Err(Failure::Outgrown) => $context.widen(),
                outcome => break outcome,
            }
        }
    }};
}
pub(crate) use exactly;

impl<'w> Context<'w> {
    pub(crate) fn precision(&self) -> Precision {
        self.kept.precision.unwrap_or_else(|| self.graph.first_precision())
    }

    pub(crate) fn widen(&mut self) {
        self.run.watch.begin_round();
        (self.kept.precision, self.kept.memory) = (Some(self.precision().wider()), None);
    }

    #[inline(never)]
    pub(crate) fn search<L: Length>(&mut self) -> Found<Search<'_, 'w, L>> {
        let forward = self.graph.forward(&mut self.run.watch)?;
        let memory = self.kept.memory.get_or_insert_with(|| Box::new(Memory::<L>::default()));
        let memory = memory.downcast_mut().expect("the memory goes when the precision changes");
        Ok(Search { graph: self.graph, forward, memory, run: &mut self.run })
    }
}

impl Run<'_> {
    pub(crate) fn begin(&mut self, algorithm: Algorithm) {
        self.begun = Some(algorithm);
        self.watch.enter(algorithm.name());
    }

    /// Refuses a method that the caller chose and that is not among `able` to find `what`.
    pub(crate) fn allow(&self, able: &[Algorithm], what: &str) -> Result<(), InputError> {
        if self.wanted == Algorithm::Auto || able.contains(&self.wanted) {
            return Ok(());
        }
        Err(unsupported(format!("the method {} does not find {what}", self.wanted)))
    }
}

pub(crate) fn unsupported(detail: impl Into<Box<str>>) -> InputError {
    InputError::new(Place::Problem, Cause::Unsupported, detail)
}

/// Refuses `what` if its `bytes` are more than `limit`.
pub(crate) fn require_memory(bytes: u64, limit: u64, what: &str) -> Result<(), InputError> {
    if bytes <= limit {
        return Ok(());
    }
    let (needed, limit) = (bytes.div_ceil(1 << 20), limit >> 20);
    let detail = format!("{what} would take {needed} MiB, more than the limit of {limit} MiB");
    Err(InputError::new(Place::Problem, Cause::TooLarge, detail))
}
