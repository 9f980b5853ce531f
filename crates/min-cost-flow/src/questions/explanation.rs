//! Why a network is infeasible: how much is stuck, where, and behind which arcs.

use arcwise_graph_core::machinery::{Erase, Watch};
use arcwise_graph_core::min_cost_flow::{FlowError, Imbalance, Network, StrandedSet};
use arcwise_graph_core::{Dense, Ids, Limits, Number, Stopped};

use crate::choice::Session;
use crate::choice::answer::Side;
use crate::choice::model::Model;
use crate::options::Options;

/// What keeps a network from being feasible. A solve stops at the first proof that it finds; this
/// accounts for everything that is stuck.
#[derive(Clone, Debug, PartialEq)]
pub struct Explanation<A: Number, I: Ids = Dense> {
    shortage: Option<Bottleneck<A, I>>,
    surplus: Option<Bottleneck<A, I>>,
}

impl<A: Number, I: Ids> Explanation<A, I> {
    /// Whether there is nothing to explain.
    pub fn is_feasible(&self) -> bool {
        self.shortage.is_none() && self.surplus.is_none()
    }

    /// The demand that cannot be met, if any.
    pub fn shortage(&self) -> Option<&Bottleneck<A, I>> {
        self.shortage.as_ref()
    }

    /// The supply that must be shipped and cannot be, if any.
    pub fn surplus(&self) -> Option<&Bottleneck<A, I>> {
        self.surplus.as_ref()
    }
}

/// Nodes that are cut off, and the arcs to blame. With no arcs to blame, nothing more could cross
/// in any case: the nodes lack a connection, or the whole network's supply and demand differ.
#[derive(Clone, Debug, PartialEq)]
pub struct Bottleneck<A: Number, I: Ids = Dense> {
    amount: A::Wide,
    set: StrandedSet<I>,
    full_arcs: Vec<I::Arc>,
    forced_arcs: Vec<I::Arc>,
}

impl<A: Number, I: Ids> Bottleneck<A, I> {
    /// How much is stuck. No other set of nodes has more, and a flow exists that leaves no more.
    pub fn amount(&self) -> A::Wide {
        self.amount
    }

    /// The fewest nodes that account for all of it. They are a witness that a checker accepts.
    pub fn set(&self) -> &StrandedSet<I> {
        &self.set
    }

    /// The arcs whose capacities are too small: those into a shortage, or out of a surplus.
    pub fn full_arcs(&self) -> impl ExactSizeIterator<Item = I::Arc> + Clone + '_ {
        self.full_arcs.iter().copied()
    }

    /// The arcs the other way whose lower bounds are not 0, and count towards the amount.
    pub fn forced_arcs(&self) -> impl ExactSizeIterator<Item = I::Arc> + Clone + '_ {
        self.forced_arcs.iter().copied()
    }
}

/// Explains why a network is infeasible, if it is. [`max_delivery`](crate::max_delivery) then gives
/// the cheapest flow that delivers the most.
///
/// # Errors
/// An amount overflows. The error is never `Infeasible` or `Unbounded`.
///
/// ```
/// use arcwise_min_cost_flow::{FlowArc, Network, explain};
///
/// let mut network = Network::new(3)?;
/// network.set_supply(0, 10)?;
/// network.set_supply(2, -10)?;
/// network.add_arc(0, 1, FlowArc::new(1))?;
/// let bridge = network.add_arc(1, 2, FlowArc::new(1).with_capacity(7))?;
///
/// let explanation = explain(&network)?;
/// let shortage = explanation.shortage().unwrap();
/// assert_eq!(shortage.amount(), 3);
/// assert!(shortage.full_arcs().eq([bridge]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn explain<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
) -> Result<Explanation<A, I>, FlowError<A, I>> {
    explain_with(network, &Options::default())
}

/// [`explain`] under the limits of `options`.
///
/// # Errors
/// As for [`explain`], or a limit stopped it.
pub fn explain_with<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    options: &Options,
) -> Result<Explanation<A, I>, FlowError<A, I>> {
    let [shortage, surplus] = find(&Model::of(network), &options.limits)?;
    let describe = |stuck: Side, imbalance| {
        (!stuck.amount.is_zero()).then(|| bottleneck(network, &stuck, imbalance)).transpose()
    };
    Ok(Explanation {
        shortage: describe(shortage, Imbalance::Shortage)?,
        surplus: describe(surplus, Imbalance::Surplus)?,
    })
}

fn bottleneck<C: Number, A: Number, I: Ids>(
    network: &Network<C, A, I>,
    stuck: &Side,
    imbalance: Imbalance,
) -> Result<Bottleneck<A, I>, FlowError<A, I>> {
    let topology = network.topology();
    let is_near = |node: usize| stuck.members[node] == (imbalance == Imbalance::Surplus);
    let (mut full_arcs, mut forced_arcs) = (Vec::new(), Vec::new());
    for ((arc, data), (tail, head)) in network.arcs().zip(topology.all_ends()) {
        match (is_near(tail.index()), is_near(head.index())) {
            (true, false) => full_arcs.push(arc),
            (false, true) if data.lower() != A::default() => forced_arcs.push(arc),
            _ => {}
        }
    }
    let nodes = topology.nodes().zip(&stuck.members).filter(|(_, member)| **member);
    let set = StrandedSet::new(network, imbalance, nodes.map(|(node, _)| node))?;
    let amount = stuck.amount.scalar(A::Wide::KIND).map_err(|past| past.about("an amount"))?;
    Ok(Bottleneck { amount: Erase::from_scalar(amount), set, full_arcs, forced_arcs })
}

/// The shortage and the surplus.
fn find(network: &Model<'_>, limits: &Limits) -> Result<[Side; 2], Stopped> {
    let watch = &mut Watch::start(limits, "preparing")?;
    let mut model = network.without_costs();
    model.correct(network.corrections());
    let [shortage, mut surplus] = Session::strand(&model, watch)?;
    if network.has_optional_supplies() && !surplus.amount.is_zero() {
        // Sources may keep what they have, so only lower bounds can force a surplus.
        let mut idle = network.without_costs();
        for (node, supply) in network.own_supplies().filter(|(_, supply)| supply.sign().is_gt()) {
            idle.add_supply(node, -supply);
        }
        [_, surplus] = Session::strand(&idle, watch)?;
    }
    Ok([shortage, surplus])
}
