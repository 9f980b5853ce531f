//! A negative cycle anywhere: one search with every node as a source.

use arcwise_graph_core::paths::{NegativeCycle, PathError};
use arcwise_graph_core::{Ids, Number, SolveError, WeightedGraph};

use super::every_node;
use crate::choice::{Context, exactly};
use crate::methods::Found;
use crate::methods::dijkstra::Goal;
use crate::options::{Algorithm, Options};
use crate::solver::Solver;

/// A negative cycle anywhere in the graph, if there is one. See [`Solver::negative_cycle_with`].
pub fn negative_cycle<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
) -> Result<Option<NegativeCycle<W, I>>, PathError<W, I>> {
    Solver::new(graph).negative_cycle_with(&Options::default())
}

impl<W: Number, I: Ids> Solver<'_, W, I> {
    /// A negative cycle anywhere in the graph. Where there is none, a tree with every node as a
    /// source is the proof of that.
    ///
    /// # Errors
    /// `Stopped` or `Invalid`; never `Unbounded`.
    pub fn negative_cycle_with(
        &mut self,
        options: &Options,
    ) -> Result<Option<NegativeCycle<W, I>>, PathError<W, I>> {
        match self.run(options, &mut rule_out_negative_cycles) {
            Ok(()) => Ok(None),
            Err(SolveError::Unbounded(cycle)) => Ok(Some(cycle)),
            Err(other) => Err(other),
        }
    }
}

fn rule_out_negative_cycles(context: &mut Context) -> Found<()> {
    context.run.allow(&[Algorithm::BellmanFord], "negative cycles")?;
    if !context.graph.has_negative_arc() {
        return Ok(());
    }
    let (all, wanted) = (every_node(context), context.run.wanted);
    exactly!(context.label(&all, wanted, Goal::default()))
}
