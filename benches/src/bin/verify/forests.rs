//! Spanning forests, with their ranges of weights.

use anyhow::Result;
use arcwise_graph_core::forest::{Forest, ForestError, WeightRanges};
use arcwise_graph_core::{ArcId, Limits, Sense, WeightedGraph};
use arcwise_mst::{Algorithm, Options, spanning_forest_with, weight_ranges};
use arcwise_verify::{LpError, Violation, mst as verify};
use dashu_int::IBig;
use fastrand::Rng;

use crate::case::{Case, Sample};
use crate::paths::Graph;
use crate::reference::{Claim, Figures, Step, big, components};
use crate::trial::{Question, claim_of};

pub(crate) struct Spanning<T>(WeightedGraph<T>, Sense);

impl<T: Sample> Spanning<T> {
    fn edges(&self) -> impl Iterator<Item = (ArcId, Step)> {
        self.0.topology().arcs().zip(self.0.topology().all_ends()).filter_map(|(edge, (a, b))| {
            Some((edge, (a.index(), b.index(), big(self.0.weights_at(edge)[0]?))))
        })
    }

    /// Takes each edge, best first, that joins two components.
    fn best_weight(&self, mut edges: Vec<Step>) -> IBig {
        edges.sort_by_key(|edge| &edge.2 * if self.1 == Sense::Minimize { 1 } else { -1 });
        let joins = |&(at, edge): &(usize, &Step)| {
            let labels = components(self.0.node_count(), edges[..at].iter().map(|x| (x.0, x.1)));
            labels[edge.0] != labels[edge.1]
        };
        edges.iter().enumerate().filter(joins).map(|(_, edge)| &edge.2).sum()
    }
}

impl<T: Sample> Question for Spanning<T> {
    type Answer = Result<(Forest<T>, WeightRanges<T>), ForestError>;

    fn pose(case: &Case) -> Result<Self> {
        Ok(Self(Graph::new(case, false, false)?.graph, case.sense()))
    }

    fn stored(&self) -> serde_json::Result<String> {
        serde_json::to_string_pretty(&(&self.0, self.1))
    }

    fn answers(&self) -> impl Iterator<Item = (String, Self::Answer)> {
        Algorithm::ALL.iter().map(|&method| {
            let options = Options::default().with_algorithm(method).with_sense(self.1);
            let forest = spanning_forest_with(&self.0, &options);
            let ranged = |forest| weight_ranges(&self.0, &forest).map(|ranges| (forest, ranges));
            (method.to_string(), forest.and_then(ranged))
        })
    }

    fn check(&self, answer: &Self::Answer) -> Result<(), Violation> {
        match answer {
            Ok((forest, ranges)) => verify::check_ranges(&self.0, self.1, forest, ranges),
            Err(error) => verify::check(&self.0, &Err(error.clone())),
        }
    }

    fn check_lp(&self, answer: &Self::Answer) -> Option<Result<(), LpError>> {
        let (forest, _) = answer.as_ref().ok()?;
        Some(verify::check_answer_lp(&self.0, self.1, forest, &Limits::default()))
    }

    fn claim(&self, answer: &Self::Answer) -> Option<Claim> {
        claim_of(answer, |(forest, _)| Figures::shown([Some(forest.total_weight())]))
    }

    fn reference(&self) -> Claim {
        Claim::sums([Some(self.best_weight(self.edges().map(|(_, step)| step).collect()))])
    }

    /// The forest is optimal at each end of each range, and not just past it.
    fn is_borne_out(&self, answer: &Self::Answer) -> bool {
        let Ok((forest, ranges)) = answer else { return true };
        let is_best_with = |changed: ArcId, weight: IBig| {
            let new = |(edge, (a, b, own))| {
                (edge, (a, b, if edge == changed { weight.clone() } else { own }))
            };
            let own = self.edges().map(new).filter(|x| forest.contains(x.0)).map(|x| x.1.2).sum();
            self.best_weight(self.edges().map(|edge| new(edge).1).collect()) == own
        };
        ranges.ranges().all(|(edge, range)| {
            [(range.lowest(), -1), (range.highest(), 1)].into_iter().all(|(end, outward)| match end
            {
                Some(end) => {
                    is_best_with(edge, big(end)) && !is_best_with(edge, big(end) + outward)
                }
                None => is_best_with(edge, big(f64::MAX) * outward),
            })
        })
    }

    fn forged(&self, answer: &Self::Answer, _: &mut Rng) -> Option<Self::Answer> {
        let forest = Forest::new(&self.0, self.1, answer.as_ref().ok()?.0.edges()).ok()?;
        let ranges = weight_ranges(&self.0, &forest).unwrap_or(answer.as_ref().ok()?.1.clone());
        Some(Ok((forest, ranges)))
    }
}
