//! The plainest exact solvers, in big integers, which share nothing with solvers or checkers.

use std::fmt;

use arcwise_graph_core::{Number, Wide};
use dashu_int::IBig;
use dashu_int::ops::Abs;

/// Every float is a whole number of units of 2 to the minus this.
const POINT: usize = 1074;

/// A finite number in those units.
pub(crate) fn big(number: impl Number) -> IBig {
    if let Some(integer) = number.widen().as_integer() {
        return IBig::from(integer) << POINT;
    }
    let float = number.widen().to_f64();
    let (exponent, fraction) = (float.to_bits() << 1 >> 53, float.to_bits() << 12 >> 12);
    let size =
        IBig::from(fraction | u64::from(exponent > 0) << 52) << (exponent.max(1) as usize - 1);
    if float < 0.0 { -size } else { size }
}

/// The objective of an answer, or its distances. Each is in the square of the unit, as products are.
#[derive(Clone)]
pub(crate) struct Figures {
    values: Vec<Option<IBig>>,
    are_rounded: bool,
}

impl Figures {
    pub(crate) fn and(mut self, more: Self) -> Self {
        self.values.extend(more.values);
        self
    }

    pub(crate) fn shown<W: Wide>(values: impl IntoIterator<Item = Option<W>>) -> Self {
        let values = values.into_iter().map(|value| Some(big(value?) << POINT)).collect();
        Self { values, are_rounded: W::default().as_integer().is_none() }
    }
}

#[derive(Clone)]
pub(crate) enum Claim {
    Optimal(Figures),
    Infeasible,
    Unbounded,
}

impl Claim {
    pub(crate) fn products(values: impl IntoIterator<Item = IBig>) -> Self {
        Self::Optimal(Figures {
            values: values.into_iter().map(Some).collect(),
            are_rounded: false,
        })
    }

    pub(crate) fn sums(values: impl IntoIterator<Item = Option<IBig>>) -> Self {
        let values = values.into_iter().map(|value| Some(value? << POINT)).collect();
        Self::Optimal(Figures { values, are_rounded: false })
    }

    pub(crate) fn status(&self) -> usize {
        match self {
            Self::Optimal(_) => 0,
            Self::Infeasible => 1,
            Self::Unbounded => 2,
        }
    }

    /// Each side's floats may be off by 1e-12 of their size, and by the underflow of some products.
    pub(crate) fn agrees_with(&self, other: &Self) -> bool {
        let (Self::Optimal(a), Self::Optimal(b)) = (self, other) else {
            return self.status() == other.status();
        };
        let sides = u8::from(a.are_rounded) + u8::from(b.are_rounded);
        let room =
            |size: &IBig| (size.abs() / 999_999_000_000_u64 + (big(1e-320) << POINT)) * sides;
        a.values.len() == b.values.len()
            && a.values.iter().zip(&b.values).all(|pair| match pair {
                (Some(a), Some(b)) => a == b || (a - b).abs() <= room(b),
                (a, b) => a == b,
            })
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["optimal", "infeasible", "unbounded"][self.status()])?;
        let Self::Optimal(figures) = self else { return Ok(()) };
        let float = |value: &IBig| {
            let scaled = |bits: usize| (value >> bits).to_f64().value();
            let shift = (0..).step_by(500).find(|&bits| scaled(bits).is_finite()).unwrap_or(0);
            let half = 2_f64.powi((shift as i32 - 2 * POINT as i32) / 2);
            scaled(shift) * half * half
        };
        let values: Vec<_> = figures.values.iter().map(|value| value.as_ref().map(float)).collect();
        write!(f, " at {values:?}")
    }
}

/// A tail, a head and a weight.
pub(crate) type Step = (usize, usize, IBig);

/// The shortest walks of at most `rounds` steps, from the nodes that have a label.
pub(crate) fn walks(
    mut labels: Vec<Option<IBig>>,
    steps: &[Step],
    rounds: usize,
) -> Vec<Option<IBig>> {
    for _ in 0..rounds {
        let before = labels.clone();
        for (tail, head, weight) in steps {
            let offers = before[*tail].iter().map(|label| label + weight);
            labels[*head] = offers.chain(labels[*head].take()).min();
        }
    }
    labels
}

/// The same for any number of steps; `None` if they reach a negative cycle.
pub(crate) fn distances(starts: Vec<Option<IBig>>, steps: &[Step]) -> Option<Vec<Option<IBig>>> {
    let rounds = starts.len();
    Some(walks(starts, steps, rounds)).filter(|labels| *labels == walks(labels.clone(), steps, 1))
}

/// A cost that outweighs any path of the caller's costs, for the first of two goals.
pub(crate) fn priority() -> IBig {
    IBig::ONE << 2200
}

/// A minimum-cost flow problem, to which every flow and table reduces.
#[derive(Default)]
pub(crate) struct Flows {
    supplies: Vec<IBig>,
    /// Each with its lower bound and its capacity.
    arcs: Vec<(Step, IBig, Option<IBig>)>,
}

impl Flows {
    pub(crate) fn add_node(&mut self, supply: IBig) -> usize {
        self.supplies.push(supply);
        self.supplies.len() - 1
    }

    /// Adds a node whose supply makes the sum of all 0.
    pub(crate) fn add_root(&mut self) -> usize {
        self.add_node(-self.supplies.iter().sum::<IBig>())
    }

    /// Returns the arc's position.
    pub(crate) fn add_arc(&mut self, step: Step, lower: IBig, capacity: Option<IBig>) -> usize {
        self.arcs.push((step, lower, capacity));
        self.arcs.len() - 1
    }

    pub(crate) fn add_free_arc(&mut self, tail: usize, head: usize) {
        self.add_arc((tail, head, IBig::ZERO), IBig::ZERO, None);
    }

    /// Adds the first nodes, and a hub for each component whose supplies miss a balance only by
    /// rounding. `links` join components, and those that hold a node of `exempt` get no hub.
    pub(crate) fn with_supplies<A: Wide>(
        supplies: &[A],
        links: &[(usize, usize)],
        exempt: &[usize],
        keeps_surplus: bool,
    ) -> Self {
        let mut flows = Self { supplies: supplies.iter().map(|&x| big(x)).collect(), arcs: vec![] };
        let share = A::rounding(supplies.iter().filter(|&&supply| supply != A::default()).count());
        let labels = components(supplies.len(), links.iter().copied());
        for label in (0..labels.len()).filter(|&x| exempt.iter().all(|&node| labels[node] != x)) {
            let nodes = (0..labels.len()).filter(|&node| labels[node] == label);
            let allowance = |node: usize| big(supplies[node].to_f64().abs() * share);
            let surplus: IBig = nodes.clone().map(|node| big(supplies[node])).sum();
            let is_wanted = surplus < IBig::ZERO || (surplus > IBig::ZERO && !keeps_surplus);
            if is_wanted && (&surplus).abs() <= nodes.clone().map(allowance).sum() {
                let hub = flows.add_node(-&surplus);
                for node in nodes {
                    let (tail, head) = if surplus < IBig::ZERO { (hub, node) } else { (node, hub) };
                    flows.add_arc((tail, head, IBig::ZERO), IBig::ZERO, Some(allowance(node)));
                }
            }
        }
        flows
    }

    /// Fills each arc of negative cost, and then takes successive shortest paths. `claim` is given
    /// the flow on each arc.
    pub(crate) fn solve(&self, claim: impl FnOnce(&[IBig]) -> Claim) -> Claim {
        let limit = |capacity: &Option<IBig>| capacity.clone().unwrap_or(IBig::ONE << 2300);
        let (mut excess, mut flows) = (self.supplies.clone(), Vec::new());
        for ((tail, head, cost), lower, capacity) in &self.arcs {
            let flow = if *cost < IBig::ZERO { limit(capacity) } else { lower.clone() };
            excess[*tail] -= &flow;
            excess[*head] += &flow;
            flows.push(flow);
        }
        while let Some(start) = excess.iter().position(|excess| *excess > IBig::ZERO) {
            // Each residual arc with its room, its position and its direction.
            let mut residual = Vec::new();
            for (at, ((tail, head, cost), lower, capacity)) in self.arcs.iter().enumerate() {
                let room = limit(capacity) - &flows[at];
                residual.push(((*tail, *head, cost.clone()), room, at, 1));
                residual.push(((*head, *tail, -cost), &flows[at] - lower, at, -1));
            }
            residual.retain(|arc| arc.1 > IBig::ZERO);
            // The cost and the arcs of the best path to each node, with the fewest arcs on a tie.
            let mut best: Vec<Option<(IBig, Vec<usize>)>> = vec![None; excess.len()];
            best[start] = Some(Default::default());
            let mut has_changed = true;
            while std::mem::take(&mut has_changed) {
                for (at, ((tail, head, cost), ..)) in residual.iter().enumerate() {
                    let Some((so_far, path)) = &best[*tail] else { continue };
                    let offer = so_far + cost;
                    if best[*head]
                        .as_ref()
                        .is_none_or(|x| (&offer, path.len() + 1) < (&x.0, x.1.len()))
                    {
                        (best[*head], has_changed) =
                            (Some((offer, [path, &[at][..]].concat())), true);
                    }
                }
            }
            let mut ends = (0..excess.len()).filter(|&node| excess[node] < IBig::ZERO);
            let Some((end, (_, path))) = ends.find_map(|node| Some((node, best[node].take()?)))
            else {
                return Claim::Infeasible;
            };
            let rooms = path.iter().map(|&at| residual[at].1.clone());
            let amount = rooms.fold(excess[start].clone().min(-&excess[end]), IBig::min);
            path.iter().for_each(|&at| flows[residual[at].2] += &amount * residual[at].3);
            excess[start] -= &amount;
            excess[end] += &amount;
        }
        let unlimited: Vec<_> =
            self.arcs.iter().filter(|x| x.2.is_none()).map(|x| x.0.clone()).collect();
        match distances(vec![Some(IBig::ZERO); excess.len()], &unlimited) {
            _ if excess.iter().any(|excess| *excess < IBig::ZERO) => Claim::Infeasible,
            None => Claim::Unbounded,
            Some(_) => claim(&flows),
        }
    }

    /// The cost of `flows` on the arcs at `positions`.
    pub(crate) fn cost(&self, flows: &[IBig], positions: &[usize]) -> IBig {
        positions.iter().map(|&at| &self.arcs[at].0.2 * &flows[at]).sum()
    }
}

/// A label for each node, which is the same just within a component.
pub(crate) fn components(count: usize, links: impl Iterator<Item = (usize, usize)>) -> Vec<usize> {
    let mut labels: Vec<usize> = (0..count).collect();
    for (a, b) in links {
        let (old, new) = (labels[a], labels[b]);
        labels.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
    }
    labels
}
