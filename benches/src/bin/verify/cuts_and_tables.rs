//! Cuts among all nodes, and the further questions on tables.

use std::collections::BTreeMap;

use anyhow::Result;
use arcwise_graph_core::transport::*;
use arcwise_max_flow::{
    self as cuts, Bounds, Cut, CutFlows, CutTree, Direction, FlowNetwork, RunError,
};
use arcwise_transportation::assignment::{
    assign_bottleneck, assign_k_best, assign_pairs, assign_within,
};
use arcwise_transportation::transport_mass;
use arcwise_verify::transportation::{assignment, check_mass};
use arcwise_verify::{Violation, max_flow};
use dashu_int::IBig;
use fastrand::Rng;

use crate::case::{Case, Sample};
use crate::reference::{Claim, Figures, Flows, big};
use crate::tables::{costs, routes};
use crate::trial::{Question, claim_of};

const RANKS: usize = 5;
const PAIRS: usize = 2;

/// The parts of a question that is stored as its first field, and has one method.
macro_rules! solved_by {
    ($solve:expr) => {
        fn stored(&self) -> serde_json::Result<String> {
            serde_json::to_string_pretty(&self.0)
        }

        fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
            let solve: fn(&Self) -> Self::Answer = $solve;
            std::iter::once(("its method".into(), solve(self)))
        }
    };
}

fn table<T: Sample>(case: &Case) -> Result<Assignment<'static, T>> {
    Ok(Assignment::new(costs(case, |arc| T::from_seed(arc.cost))?).with_sense(case.sense()))
}

fn sign(sense: Sense) -> i32 {
    if sense == Sense::Minimize { 1 } else { -1 }
}

/// The few least values of the matchings of `size` pairs, by default of the shorter side, where `add`
/// takes in a cost to minimize. Tries every set of columns, a row at a time.
fn least<T: Sample>(
    problem: &Assignment<T>,
    size: Option<usize>,
    add: fn(Option<&IBig>, IBig) -> IBig,
) -> Vec<IBig> {
    let (costs, mut best) = (problem.costs(), BTreeMap::from([(0_u32, vec![None])]));
    for row in 0..costs.rows() {
        for (set, values) in best.clone() {
            for (_, column, cost) in costs.routes_from(row).filter(|x| set >> x.1 & 1 == 0) {
                let (known, cost) = (best.entry(set | 1 << column).or_default(), big(cost));
                known.extend(
                    values.iter().map(|x| Some(add(x.as_ref(), &cost * sign(problem.sense())))),
                );
                known.sort();
                known.truncate(RANKS);
            }
        }
    }
    let size = size.unwrap_or(costs.rows().min(costs.columns()));
    best.retain(|set, _| set.count_ones() as usize == size);
    let mut values: Vec<_> = best.into_values().flatten().map(Option::unwrap_or_default).collect();
    values.sort();
    values.truncate(RANKS);
    values
}

fn total(sum: Option<&IBig>, cost: IBig) -> IBig {
    sum.into_iter().fold(cost, |cost, sum| cost + sum)
}

fn claim_of_first(values: Vec<IBig>, count: usize, sense: Sense) -> Claim {
    let first = values.iter().take(count).map(|value| Some(value * sign(sense)));
    if values.is_empty() { Claim::Infeasible } else { Claim::sums(first) }
}

pub(crate) struct Ranked<T: Sample>(Assignment<'static, T>);

impl<T: Sample> Question for Ranked<T> {
    type Answer = Result<Ranking<T>, AssignmentError>;
    solved_by!(|question| assign_k_best(&question.0, RANKS));

    fn pose(case: &Case) -> Result<Self> {
        table(case).map(Self)
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        assignment::check_k_best(&self.0, RANKS, answer)
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |all| Figures::shown(all.pairings().iter().map(|x| Some(x.total_cost()))))
    }

    fn reference(&self) -> Claim {
        claim_of_first(least(&self.0, None, total), RANKS, self.0.sense())
    }

    /// One is left out, and the next takes its place.
    fn forged(&self, _: &Self::Answer, rng: &mut Rng) -> Option<Self::Answer> {
        let longer = assign_k_best(&self.0, RANKS + 1).ok()?;
        let mut list = Vec::from_iter(longer.pairings().iter().map(|x| Vec::from_iter(x.routes())));
        list.remove(rng.usize(..list.len()));
        let [rows, columns] = [longer.row_prices(), longer.column_prices()].map(Clone::clone);
        Ranking::new(&self.0, list, rows, columns).ok().map(Ok)
    }
}

pub(crate) struct Fairest<T: Sample>(Assignment<'static, T>);

impl<T: Sample> Question for Fairest<T> {
    type Answer = Result<BottleneckMatching<T>, AssignmentError>;
    solved_by!(|question| assign_bottleneck(&question.0));

    fn pose(case: &Case) -> Result<Self> {
        table(case).map(Self)
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        assignment::check_bottleneck(&self.0, answer)
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |matching| {
            Figures::shown([Some(matching.bottleneck().unwrap_or_default())])
        })
    }

    fn reference(&self) -> Claim {
        let worst = |worst: Option<&IBig>, cost| worst.cloned().into_iter().fold(cost, IBig::max);
        claim_of_first(least(&self.0, None, worst), 1, self.0.sense())
    }
}

pub(crate) struct Counted<T: Sample>(Assignment<'static, T>);

impl<T: Sample> Question for Counted<T> {
    type Answer = AssignmentOutcome<T>;
    solved_by!(|question| assign_pairs(&question.0, PAIRS));

    fn pose(case: &Case) -> Result<Self> {
        table(case).map(Self)
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        assignment::check_pairs(&self.0, PAIRS, answer)
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |matching| Figures::shown([Some(matching.total_cost())]))
    }

    fn reference(&self) -> Claim {
        claim_of_first(least(&self.0, Some(PAIRS), total), 1, self.0.sense())
    }
}

/// A problem and its cost limit. The claim is the total less the limit for each pair.
pub(crate) struct Limited<T: Sample>((Assignment<'static, T>, T));

impl<T: Sample> Question for Limited<T> {
    type Answer = AssignmentOutcome<T>;
    solved_by!(|Self((problem, limit))| assign_within(problem, *limit));

    fn pose(case: &Case) -> Result<Self> {
        let limit = case.arcs.last().map(|arc| T::from_seed(arc.cost));
        Ok(Self((table(case)?, limit.unwrap_or_default())))
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        assignment::check_within(&self.0.0, self.0.1, answer)
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        let Ok(matching) = answer else { return claim_of(answer, |_| Figures::shown::<T>([])) };
        let net = |route| Some(big(self.0.0.costs().cost(route)?) - big(self.0.1));
        Some(Claim::sums([matching.routes().map(net).sum()]))
    }

    fn reference(&self) -> Claim {
        let (problem, sign) = (&self.0.0, sign(self.0.0.sense()));
        let net =
            |size| Some(least(problem, Some(size), total).first()? - big(self.0.1) * sign * size);
        Claim::sums([(0..).map_while(net).min().map(|net| net * sign)])
    }
}

/// A problem and the mass to ship.
pub(crate) struct Partial<T: Sample>((Transport<'static, T, T>, T));

impl<T: Sample> Question for Partial<T> {
    type Answer = TransportOutcome<T, T>;
    solved_by!(|Self((problem, mass))| transport_mass(problem, *mass));

    fn pose(case: &Case) -> Result<Self> {
        let (costs, [supplies, demands]) =
            (costs(case, |arc| T::from_seed(arc.cost))?, case.loads(|arc| T::from_seed(arc.load)));
        let (supplies, demands) = (&supplies[..costs.rows()], &demands[..costs.columns()]);
        let mut problem = Transport::new(costs, supplies, demands)?.with_sense(case.sense());
        for arc in case.arcs.iter().step_by(2) {
            problem.set_capacity((arc.tail, arc.head), arc.room.map(T::from_seed))?;
        }
        let mass = supplies.iter().step_by(2).fold(T::default(), |mass, &supply| mass + supply);
        Ok(Self((problem, mass)))
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        check_mass(&self.0.0, self.0.1, answer)
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |plan| Figures::shown([Some(plan.total_cost())]))
    }

    fn reference(&self) -> Claim {
        let ((problem, mass), sign) = (&self.0, sign(self.0.0.sense()));
        let sides = [problem.supplies(), problem.demands()];
        // The mass adds up some supplies, so only rounding can take it past all that is held.
        let held = sides.map(|side| side.iter().map(|&own| big(own)).sum::<IBig>());
        let mass = held.into_iter().fold(big(*mass), IBig::min);
        let mut flows = Flows::with_supplies::<T>(&[], &[], &[], false);
        let [source, sink] = [mass.clone(), -mass].map(|supply| flows.add_node(supply));
        let [rows, columns] = [0, 1].map(|side| {
            Vec::from_iter(sides[side].iter().map(|&own| {
                let node = flows.add_node(IBig::ZERO);
                let (tail, head) = [(source, node), (node, sink)][side];
                flows.add_arc((tail, head, IBig::ZERO), IBig::ZERO, Some(big(own)));
                node
            }))
        });
        let priced = routes(problem.costs()).into_iter().map(|(route, row, column, cost)| {
            let step = (rows[row], columns[column], big(cost) * sign);
            flows.add_arc(step, IBig::ZERO, problem.capacity(route).map(big))
        });
        let priced: Vec<_> = priced.collect();
        flows.solve(|amounts| Claim::products([flows.cost(amounts, &priced) * sign]))
    }
}

fn network<T: Sample>(case: &Case, direction: Direction) -> Result<FlowNetwork<T>> {
    let mut network = FlowNetwork::new(case.node_count)?;
    for arc in &case.arcs {
        let bounds = Bounds::new(T::from_seed(arc.room.unwrap_or(arc.load)));
        network.add_arc(arc.tail, arc.head, bounds.with_direction(direction))?;
    }
    Ok(network)
}

/// The capacity of every cut, with its source side as bits.
fn all_cuts<T: Sample>(network: &FlowNetwork<T>) -> Vec<(IBig, usize)> {
    let capacity = |set: usize| {
        let arcs = network.topology().all_ends().zip(network.arcs());
        let cut = arcs.filter(|((tail, head), (_, bounds))| {
            let [tail, head] = [tail, head].map(|end| set >> end.index() & 1);
            tail > head || (tail < head && bounds.direction() == Direction::Undirected)
        });
        cut.filter_map(|(_, (_, bounds))| bounds.capacity().map(big)).sum()
    };
    (1..(1 << network.node_count()) - 1).map(|set| (capacity(set), set)).collect()
}

/// An error goes to the checker of maximum flows, for its verdict on an outcome with no answer.
fn checked<T: Sample, A>(
    network: &FlowNetwork<T>,
    answer: &Result<A, RunError>,
    check: impl FnOnce(&A) -> Result<(), Violation>,
) -> Result<(), Violation> {
    let no_answer = |_| max_flow::check(network, &Err(cuts::Stopped::Cancelled.into()));
    answer.as_ref().map_or_else(no_answer, check)
}

pub(crate) struct Weakest<T>(FlowNetwork<T>);

impl<T: Sample> Question for Weakest<T> {
    type Answer = Result<(Cut<T>, CutFlows<T>), RunError>;
    solved_by!(|Self(network)| {
        Ok((
            cuts::global_min_cut(network)?,
            cuts::global_min_cut_flows(network, &Default::default())?,
        ))
    });

    fn pose(case: &Case) -> Result<Self> {
        network(case, case.direction()).map(Self)
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        checked(&self.0, answer, |(cut, flows)| max_flow::check_global_min_cut(&self.0, cut, flows))
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |(cut, _)| Figures::shown([Some(cut.capacity())]))
    }

    fn reference(&self) -> Claim {
        Claim::sums([all_cuts(&self.0).into_iter().map(|(capacity, _)| capacity).min()])
    }
}

pub(crate) struct Tree<T>(FlowNetwork<T>);

impl<T: Sample> Question for Tree<T> {
    type Answer = Result<(CutTree<T>, CutFlows<T>), RunError>;
    solved_by!(|Self(network)| {
        let tree = cuts::cut_tree(network)?;
        cuts::cut_tree_flows(network, &tree, &Default::default()).map(|flows| (tree, flows))
    });

    fn pose(case: &Case) -> Result<Self> {
        network(case, Direction::Undirected).map(Self)
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        checked(&self.0, answer, |(tree, flows)| max_flow::check_cut_tree(&self.0, tree, flows))
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        let pairs = (0..self.0.node_count()).flat_map(|a| (0..a).map(move |b| (a, b)));
        claim_of(answer, |(tree, _)| {
            Figures::shown(pairs.map(|(a, b)| tree.capacity_between(a, b)))
        })
    }

    fn reference(&self) -> Claim {
        let (cuts, nodes) = (all_cuts(&self.0), 0..self.0.node_count());
        let between = |a, b| cuts.iter().filter(|x| x.1 >> a & 1 > x.1 >> b & 1).min().cloned();
        let pairs = nodes.flat_map(|a| (0..a).map(move |b| (a, b)));
        Claim::sums(pairs.map(|(a, b)| between(a, b).map(|(capacity, _)| capacity)))
    }
}
