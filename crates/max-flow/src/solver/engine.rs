//! From a network to its answer, free of the caller's number and id types.
//!
//! The engine reduces the network to an [`instance`], fills the arcs at its [`terminals`], and has
//! a kernel move excess to deficits until no residual path joins them. The nodes that an excess
//! still reaches are then the smallest source side, and those that reach a deficit the smallest
//! sink side. Last it settles: it returns what is left to the terminals, which fails only if no
//! flow is feasible. Lower bounds, supplies and an earlier flow merely change the first excesses.

use arcwise_graph_core::machinery::{Big, Ends, FlowNetworkParts, Medium, Overflow, Values, Watch};
use arcwise_graph_core::max_flow::Side;
use arcwise_graph_core::min_cost_flow::Imbalance;
use arcwise_graph_core::{MAX_ARCS, Stopped};

use super::instance::Instance;
use super::run::{Job, Memory};
use super::scale::Scale;
use super::unbounded;
use crate::options::{Algorithm, Options};

pub(crate) struct Problem<'a> {
    pub(crate) ends: &'a Ends,
    pub(crate) parts: &'a FlowNetworkParts,
    /// `Number::rounding` of the caller's type.
    pub(crate) rounding: fn(usize) -> f64,
    /// Flows to start from. They need not be feasible, or as many as the arcs.
    pub(crate) start: Option<&'a Values>,
}

/// How much of the answer is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// A maximum flow and both cuts.
    Flow,
    /// The cut with the largest source side.
    Cut,
    /// Any feasible flow.
    Feasible,
}

/// Lists that the goal does not ask for are empty.
pub(crate) struct Solved {
    pub(crate) flows: Values,
    pub(crate) smallest: Vec<Side>,
    pub(crate) largest: Vec<Side>,
}

pub(crate) enum Failure {
    /// The set lies on the source side for a surplus, and on the sink side for a shortage.
    Stranded(Imbalance, Vec<Side>),
    Unbounded {
        source: usize,
        arcs: Vec<usize>,
        flows: Values,
    },
    Stopped(Stopped),
    Overflow(Overflow),
    /// What the network would need.
    TooLarge(&'static str),
}

impl From<Stopped> for Failure {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

/// The memory of the lane that was used last.
#[derive(Clone, Debug, Default)]
enum Lanes {
    #[default]
    Unused,
    I32(Memory<i32>),
    I64(Memory<i64>),
    I128(Memory<i128>),
    Medium(Memory<Medium>),
    Big(Memory<Big>),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Engine {
    lanes: Lanes,
    /// If the residual graph in `lanes` has the arcs and terminals of the next problem, the most
    /// arcs that share a pair of its slots.
    laid_out: Option<usize>,
    pub(crate) last_algorithm: Option<Algorithm>,
}

impl Engine {
    /// To be called when anything but capacities has changed.
    pub(crate) fn forget_layout(&mut self) {
        self.laid_out = None;
    }

    pub(crate) fn solve(
        &mut self,
        problem: &Problem,
        goal: Goal,
        options: &Options,
    ) -> Result<Solved, Failure> {
        self.last_algorithm = None;
        let watch = &mut Watch::start(&options.limits, "building the residual graph")?;
        let scale = Scale::of(problem);
        if goal != Goal::Feasible
            && scale.any_unlimited
            && let Some((source, arcs)) = unbounded::unlimited_path(problem, watch)?
        {
            let Solved { flows, .. } =
                self.solve_bounded(problem, &scale, Goal::Feasible, options.algorithm, watch)?;
            return Err(Failure::Unbounded { source, arcs, flows });
        }
        self.solve_bounded(problem, &scale, goal, options.algorithm, watch)
    }

    fn solve_bounded(
        &mut self,
        problem: &Problem,
        scale: &Scale,
        goal: Goal,
        algorithm: Algorithm,
        watch: &mut Watch,
    ) -> Result<Solved, Failure> {
        // An undirected edge puts its capacity in both slots of its pair.
        let ways = if problem.parts.undirected.is_empty() { 1 } else { 2 };
        // How many arcs share a pair is known only once some lane is laid out.
        let mut shared = self.laid_out.unwrap_or(1);
        macro_rules! try_lane {
            ($variant:ident, $lane:ty) => {
                if scale.fits::<$lane>(ways * shared) {
                    if !matches!(self.lanes, Lanes::$variant(_)) {
                        (self.lanes, self.laid_out) = (Lanes::Unused, None);
                        require_room(problem, size_of::<$lane>())?;
                        self.lanes = Lanes::$variant(Memory::new());
                    }
                    if let Lanes::$variant(memory) = &mut self.lanes {
                        let instance = Instance::<$lane>::new(problem, scale);
                        if instance.ends.tails.len() > MAX_ARCS {
                            return Err(Failure::TooLarge(
                                "over 2^30 arcs once its nodes are split",
                            ));
                        }
                        shared =
                            self.laid_out.map_or_else(|| memory.lay_out(&instance, watch), Ok)?;
                        self.laid_out = Some(shared);
                        if scale.fits::<$lane>(ways * shared) {
                            let job = Job { problem, scale, instance: &instance, goal };
                            return memory.run(&job, algorithm, &mut self.last_algorithm, watch);
                        }
                    }
                }
            };
        }
        try_lane!(I32, i32);
        try_lane!(I64, i64);
        try_lane!(I128, i128);
        try_lane!(Medium, Medium);
        try_lane!(Big, Big);
        unreachable!("the widest lane has room for any floats and all their sums")
    }
}

/// Asks for the least memory that a solve needs, all at once, so that a hopeless one is refused
/// instead of ending the process.
fn require_room(problem: &Problem, lane_bytes: usize) -> Result<(), Failure> {
    const SURELY_THERE: usize = 1 << 28;
    let for_nodes = problem.ends.node_count.saturating_mul(24 + lane_bytes);
    let bytes =
        problem.ends.tails.len().saturating_mul(8 + 2 * lane_bytes).saturating_add(for_nodes);
    if bytes > SURELY_THERE
        && std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_err()
    {
        return Err(Failure::TooLarge("more memory than there is"));
    }
    Ok(())
}
