//! The checkers for the distances of a list of pairs, which carry no proof of their own.

use arcwise_graph_core::paths::{Hierarchy, PairDistances, PairsOutcome, PairsQuery, TreeOutcome};
use arcwise_graph_core::{Ids, Number, Place, WeightedGraph};

use super::answer::{StatedPath, Tree, Witness};
use super::hierarchy::Confirmed;
use super::steps::Steps;
use crate::exact::Exact;
use crate::graph::{Names, at_node};
use crate::list::List;
use crate::violation::{Checked, Condition, Verdict, Violation, fault};

/// Confirms the distances and paths of a list of pairs, or a negative cycle between the nodes of
/// one. `tree_from` gives a tree from each source, by any means: it is checked too, in linear time.
///
/// # Errors
/// The first condition that fails. [`Place::Row`] is the index of a pair.
pub fn check_pairs<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &PairsQuery<I>,
    outcome: &PairsOutcome<W, I>,
    mut tree_from: impl FnMut(I::Node) -> TreeOutcome<W, I>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let (names, mut steps) = (Names(graph.topology()), Steps::new(graph, &[])?);
    let pairs = positions(&names, query)?;
    let stated = match outcome {
        Ok(answer) => Stated::new(&names, query, answer)?,
        Err(error) => {
            return names.verdict(steps.check_cycle(&pairs, &Witness::new(&names, error)?));
        }
    };
    for group in pairs.chunk_by(|a, b| a.source == b.source) {
        let tree = tree_from(query.pairs()[group[0].index].0).map_err(Violation::no_answer)?;
        let tree = Tree::new(&names, &tree)?;
        names.verdict(steps.with_source(group[0].source, |steps| {
            steps.check_tree(&tree, None)?;
            let distance = |pair: &Pair| Some(tree.distances.at(pair.target).finite()?.exact());
            group.iter().try_for_each(|pair| stated.check(steps, pair, distance(pair)))
        }))?;
    }
    Ok(())
}

/// Confirms `hierarchy` as [`check_hierarchy`](super::check_hierarchy) does, and then the distance
/// and path of each pair by two small searches of its own in that.
///
/// # Errors
/// As for [`check_pairs`].
pub fn check_pairs_by_hierarchy<W: Number, I: Ids>(
    graph: &WeightedGraph<W, I>,
    query: &PairsQuery<I>,
    answer: &PairDistances<W, I>,
    hierarchy: &Hierarchy<W>,
) -> Result<(), Violation<I::Node, I::Arc>> {
    let (names, mut steps) = (Names(graph.topology()), Steps::new(graph, &[])?);
    let (pairs, stated) = (positions(&names, query)?, Stated::new(&names, query, answer)?);
    names.verdict(steps.check_by_hierarchy(&pairs, &stated, &Confirmed::new(graph, hierarchy)?))
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    source: usize,
    target: usize,
    index: usize,
}

/// The pairs in order of source.
fn positions<I: Ids>(names: &Names<I>, query: &PairsQuery<I>) -> Checked<I, Vec<Pair>> {
    let pair = |(index, &(source, target))| {
        Ok(Pair { source: names.node(source)?, target: names.node(target)?, index })
    };
    let mut pairs = query.pairs().iter().enumerate().map(pair).collect::<Checked<I, Vec<_>>>()?;
    pairs.sort_unstable();
    Ok(pairs)
}

/// An answer without its types.
struct Stated {
    reached: Vec<bool>,
    distances: List,
    /// Empty unless the query keeps them.
    paths: Vec<Option<StatedPath>>,
}

impl Stated {
    fn new<W: Number, I: Ids>(
        names: &Names<I>,
        query: &PairsQuery<I>,
        answer: &PairDistances<W, I>,
    ) -> Checked<I, Self> {
        let count = query.pairs().len();
        let distances = List::of_column(answer.distance_column(), count, "distance", &Place::Row);
        let path = |pair| answer.path(pair).map(|path| StatedPath::new(names, path)).transpose();
        Ok(Self {
            reached: (0..count).map(|pair| answer.distance(pair).is_some()).collect(),
            distances: names.verdict(distances)?,
            paths: (0..count)
                .take_while(|_| query.keeps_paths())
                .map(path)
                .collect::<Checked<I, _>>()?,
        })
    }

    fn check(&self, steps: &Steps, pair: &Pair, right: Option<Exact>) -> Verdict {
        let (place, held) = (Place::Row(pair.index), self.distances.at(pair.index).exact());
        if !self.reached[pair.index] && !held.is_zero() {
            return fault(place, Condition::Shape, "it has no path, but adds to the sum");
        }
        let stated = self.reached[pair.index].then_some(held);
        if stated != right {
            let [stated, right] =
                [stated, right].map(|x| x.map_or("none".into(), |x| x.to_string()));
            return fault(
                place,
                Condition::Optimality,
                format!("the distance is {right}, not {stated}"),
            );
        }
        let Some(path) = self.paths.get(pair.index) else { return Ok(()) };
        let walked = path.as_ref().map(|path| steps.walk(path)).transpose()?;
        if walked != right.map(|distance| (pair.source, pair.target, distance)) {
            return fault(
                place,
                Condition::Structure,
                "its path is no shortest one between its nodes",
            );
        }
        Ok(())
    }
}

impl Steps<'_> {
    fn with_source<T>(&mut self, source: usize, check: impl FnOnce(&Self) -> T) -> T {
        self.is_source[source] = true;
        let verdict = check(self);
        self.is_source[source] = false;
        verdict
    }

    fn check_by_hierarchy(
        &mut self,
        pairs: &[Pair],
        stated: &Stated,
        hierarchy: &Confirmed,
    ) -> Verdict {
        let (mut ahead, mut behind) = (hierarchy.labels(), hierarchy.labels());
        for group in pairs.chunk_by(|a, b| a.source == b.source) {
            hierarchy.search_from(group[0].source, &mut ahead);
            for pair in group {
                let right = hierarchy.distance([pair.source, pair.target], &ahead, &mut behind);
                self.with_source(pair.source, |steps| stated.check(steps, pair, right))?;
            }
        }
        Ok(())
    }

    /// Confirms a negative cycle that the source of some pair reaches, and that leads to its target.
    fn check_cycle(&mut self, pairs: &[Pair], witness: &Witness) -> Verdict {
        let Witness::Cycle(cycle) = witness else {
            return fault(
                Place::Problem,
                Condition::Witness,
                "a list of pairs cannot be infeasible",
            );
        };
        let node = self.node_of_cycle(cycle)?;
        let onward = self.with_source(node, |steps| steps.on_the_way(None));
        let mut beyond = pairs.iter().filter(|pair| onward[pair.target]).collect::<Vec<_>>();
        beyond.dedup_by_key(|pair| (pair.source, pair.source == pair.target));
        let passes = |steps: &Self, pair: &Pair| steps.on_the_way(Some(pair.target))[node];
        if beyond.into_iter().any(|pair| self.with_source(pair.source, |steps| passes(steps, pair)))
        {
            return Ok(());
        }
        fault(at_node(node), Condition::Witness, "it is on the cycle, but between no pair")
    }
}
