//! Every query on plain arrays, compiled once for each lane whatever the caller's types.
//!
//! Invariant: no weight, and no label of a node that is scanned, is beyond [`ceiling`], so sums of
//! up to four of them cannot wrap. A search that meets a larger label ends with
//! [`Failure::Narrow`] and is run again on a wider lane. Lanes thus follow the distances that occur,
//! which are usually far below the only bound known beforehand, `n` times the largest weight.

mod answers;
mod input;
mod queries;

use std::ops::ControlFlow;

pub(crate) use answers::{RawPath, RawRoute, RawTable, RawTree, exact_values};
use arcwise_graph_core::machinery::{Big, Scalar, Values, Watch, Width, Word};
use arcwise_graph_core::{Cause, InputError, Place, Stopped};
pub(crate) use input::Input;
use queries::LaneEngine;

use crate::{Algorithm, Options};

/// The largest magnitude that may be added to.
#[inline]
pub(crate) fn ceiling<L: Word>() -> L {
    L::MAX >> 2
}

/// `label`, unless it has outgrown its lane.
#[inline]
pub(crate) fn within_ceiling<L: Word>(label: L) -> Result<L, Failure> {
    if -ceiling::<L>() <= label && label <= ceiling() { Ok(label) } else { Err(Failure::Narrow) }
}

/// Why a query gave no answer.
#[derive(Debug)]
pub(crate) enum Failure {
    /// A label outgrew the lane.
    Narrow,
    Stopped(Stopped),
    Invalid(InputError),
    NegativeCycle(RawPath),
    /// The nodes that the sources reach.
    NoRoute(Vec<u32>),
}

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

pub(crate) fn unsupported(detail: impl Into<Box<str>>) -> InputError {
    InputError::new(Place::Problem, Cause::Unsupported, detail)
}

/// One query's options and clock.
pub(crate) struct Run<'a> {
    pub(crate) algorithm: Algorithm,
    pub(crate) algorithm_run: Option<Algorithm>,
    pub(crate) memory_limit: u64,
    pub(crate) watch: Watch<'a>,
}

impl<'a> Run<'a> {
    pub(crate) fn new(options: &Options, watch: Watch<'a>) -> Self {
        let &Options { algorithm, memory_limit, .. } = options;
        Self { algorithm, algorithm_run: None, memory_limit, watch }
    }

    pub(crate) fn begin(&mut self, algorithm: Algorithm) {
        self.algorithm_run = Some(algorithm);
        self.watch.enter(algorithm.name());
    }

    /// Refuses a method that the caller chose and that is not among `able` to find `what`.
    pub(crate) fn allow(&self, able: &[Algorithm], what: &str) -> Result<(), InputError> {
        if self.algorithm == Algorithm::Auto || able.contains(&self.algorithm) {
            return Ok(());
        }
        Err(unsupported(format!("the method {} does not find {what}", self.algorithm)))
    }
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

/// The queries of [`Solver`](crate::Solver), with nodes and arcs by position.
pub(crate) trait Engine: Send + Sync {
    fn tree(&mut self, sources: &[u32], radius: Option<Scalar>, run: &mut Run) -> Found<RawTree>;

    fn route(&mut self, sources: &[u32], target: u32, run: &mut Run) -> Found<RawRoute>;

    fn a_star(
        &mut self,
        sources: &[u32],
        target: u32,
        estimate: &mut dyn FnMut(u32) -> Scalar,
        run: &mut Run,
    ) -> Found<RawRoute>;

    fn rule_out_negative_cycles(&mut self, run: &mut Run) -> Found<()>;

    /// The labels and their lengths.
    fn hop_limited(
        &mut self,
        sources: &[u32],
        max_arcs: usize,
        run: &mut Run,
    ) -> Found<(Vec<[u32; 3]>, Values)>;

    fn longest(&mut self, sources: &[u32], run: &mut Run) -> Found<RawTree>;

    /// The earliest and latest times, and a critical path.
    fn schedule(&mut self, run: &mut Run) -> Found<([Values; 2], Option<RawPath>)>;

    fn all_pairs(&mut self, run: &mut Run) -> Found<RawTable>;

    /// The sum and the number of the distances between all pairs.
    fn summary(&mut self, run: &mut Run) -> Found<(Scalar, u64)>;

    fn many_to_many(
        &mut self,
        sources: &[u32],
        targets: &[u32],
        keeps_trees: bool,
        run: &mut Run,
    ) -> Found<RawTable>;

    /// Visits the tree of each source after the first `skipped`.
    fn trees(
        &mut self,
        sources: &[u32],
        skipped: usize,
        run: &mut Run,
        visit: &mut dyn FnMut(RawTree) -> ControlFlow<()>,
    ) -> Found<()>;
}

pub(crate) type Found<T> = Result<T, Failure>;

pub(crate) fn new<'g>(
    input: &Input<'g>,
    width: Width,
    watch: &mut Watch,
) -> Result<Box<dyn Engine + 'g>, Stopped> {
    Ok(match width {
        Width::I32 => Box::new(LaneEngine::<i32>::new(input, watch)?),
        Width::I64 => Box::new(LaneEngine::<i64>::new(input, watch)?),
        Width::I128 => Box::new(LaneEngine::<i128>::new(input, watch)?),
        Width::Big => Box::new(LaneEngine::<Big>::new(input, watch)?),
    })
}

pub(crate) fn wider(width: Width) -> Width {
    match width {
        Width::I32 => Width::I64,
        Width::I64 => Width::I128,
        Width::I128 => Width::Big,
        Width::Big => unreachable!("the widest lane holds any sum of 2^64 weights"),
    }
}
