//! The algorithms, on plain arrays and generic in the type of a [`Length`].
//!
//! A search takes started [`Labels`] and lowers them until they are final.

pub(crate) mod a_star;
pub(crate) mod acyclic;
pub(crate) mod bellman_ford;
pub(crate) mod best_first;
pub(crate) mod bidirectional;
pub(crate) mod breadth_first;
pub(crate) mod contraction_hierarchy;
pub(crate) mod dijkstra;
pub(crate) mod floyd_warshall;
pub(crate) mod howard;
pub(crate) mod johnson;
pub(crate) mod tiny;
pub(crate) mod yen;

mod adjacency;
mod answers;
pub(crate) mod digraph;
mod labels;
mod length;
mod numbering;
pub(crate) mod parallel;
mod radix_heap;

pub(crate) use adjacency::{Adjacency, Arcs};
pub(crate) use answers::{RawPath, RawRoute, RawTable, RawTree};
use arcwise_graph_core::{InputError, Stopped};
pub(crate) use labels::{Labels, NONE, steps_back};
pub(crate) use length::{Expansion, Key, Length, Lengths, Precision, Rests, Tail, exponent_at};

/// Why a query gave no answer.
#[derive(Debug)]
pub(crate) enum Failure {
    /// A label is too large for its integer type. The query must run again in a wider one.
    Outgrown,
    Stopped(Stopped),
    Invalid(InputError),
    NegativeCycle(RawPath),
    /// The nodes that the sources reach.
    NoRoute(Vec<u32>),
}

pub(crate) type Found<T> = Result<T, Failure>;

impl From<Stopped> for Failure {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::Invalid(error)
    }
}
