//! The checker for a tree of paths: its arcs are tight and lead back to a source, so each distance
//! is that of a real path; and no arc improves a distance, so none is too long.

use std::cmp::Ordering::{Equal, Greater, Less};

use arcwise_graph_core::Place;

use super::answer::Tree;
use super::steps::{Step, Steps};
use crate::exact::{Exact, Scalar};
use crate::graph::{at_arc, at_node};
use crate::search::depths;
use crate::violation::{Condition, Verdict, fault, require_total};

impl Steps<'_> {
    pub(super) fn check_tree(&self, tree: &Tree, radius: Option<Scalar>) -> Verdict {
        self.check_paths(tree, self.radius(radius)?, &|length| length)
    }

    pub(super) fn check_longest(self, tree: Tree) -> Verdict {
        let tree = Tree { distances: tree.distances.negated(), ..tree };
        self.negated().check_paths(&tree, None, &|length| -length)
    }

    /// The query's radius, if it is finite.
    fn radius(&self, radius: Option<Scalar>) -> Verdict<Option<Exact>> {
        let Some(radius) = radius.filter(|&radius| radius != Scalar::Float(f64::INFINITY)) else {
            return Ok(None);
        };
        // Beyond the radius, a negative arc could lead back inside unseen.
        let mut reached = None;
        self.try_each(|step| {
            if step.weight.float < 0.0
                && reached.get_or_insert_with(|| self.on_the_way(None))[step.from]
            {
                let detail = "it is negative, yet there is a radius";
                return fault(at_arc(step.arc), Condition::Shape, detail);
            }
            Ok(())
        })?;
        let unusable = || fault(Place::Problem, Condition::Shape, "the radius is not finite");
        radius.exact().map_or_else(unusable, |radius| Ok(Some(radius)))
    }

    /// `shown` turns what the paths minimize into a length as the caller knows it.
    fn check_paths(
        &self,
        tree: &Tree,
        radius: Option<Exact>,
        shown: &dyn Fn(Exact) -> Exact,
    ) -> Verdict {
        let distances = &tree.distances;
        let offered = |step: Step| distances.at(step.from).exact() + &step.weight.exact();
        let is_within = |length: Exact| radius.as_ref().is_none_or(|radius| length <= *radius);

        // One pass in the order of the arcs tests the tree's arcs too, by counting them.
        let (mut tight_links, mut are_positive, mut better) = (0, true, None);
        let pass: Verdict = self.try_each_in_doubt(
            distances,
            #[inline(always)]
            |step| {
                match step.offer(distances) {
                    Greater => {}
                    Equal => {
                        let is_link = tree.links[step.to] == [step.arc as u32, step.from as u32];
                        tight_links += usize::from(is_link);
                        are_positive &= step.weight.float > 0.0;
                    }
                    Less if better.is_none() && is_within(offered(step)) => better = Some(step),
                    Less => {}
                }
                Ok(())
            },
        );
        pass?;

        let mut links = 0;
        for (node, here) in distances.iter().enumerate().filter(|x| x.1.float.is_finite()) {
            if tree.link(node).is_some() {
                links += 1;
            } else if !self.is_source[node] || here.float != 0.0 {
                let detail = "it has no parent, yet it is not a source at distance 0";
                return fault(at_node(node), Condition::Structure, detail);
            }
            if radius.is_some() && !is_within(here.exact()) {
                let detail = format!("its distance {here} is beyond the radius");
                return fault(at_node(node), Condition::Bounds, detail);
            }
        }
        if links != tight_links {
            self.find_slack_link(tree, shown)?;
        }
        let parent = |node| tree.link(node).map(|(_, previous)| previous);
        if !are_positive && let Err(node) = depths(distances.len(), parent) {
            return fault(at_node(node), Condition::Structure, "its parents lead into a cycle");
        }

        if let Some(source) = self.sources().find(|&source| distances.at(source).float > 0.0) {
            let detail = "it is a source, so the empty path is better than the answer's";
            return fault(at_node(source), Condition::Optimality, detail);
        }
        if let Some(step) = better {
            let detail = match distances.at(step.to).finite() {
                Some(known) => {
                    let [offered, known] = [offered(step), known.exact()].map(shown);
                    format!("it gives a distance of {offered} where the answer has {known}")
                }
                None => "it leads to a node that the answer lacks".to_owned(),
            };
            return fault(at_arc(step.arc), Condition::Optimality, detail);
        }
        tree.total.map_or(Ok(()), |x| require_total(x, &tree.sum, 0, "the distances add up to"))
    }

    /// Names a node whose last arc does not explain its distance.
    fn find_slack_link(&self, tree: &Tree, shown: &dyn Fn(Exact) -> Exact) -> Verdict {
        for node in 0..tree.links.len() {
            let Some((arc, from)) = tree.link(node) else { continue };
            let weight = self.weight(arc, from, node)?;
            if (Step { arc, from, to: node, weight }).offer(&tree.distances) != Equal {
                let [here, weight] = [tree.distances.at(node).exact(), weight.exact()].map(shown);
                let detail = format!("its distance {here} is not its parent's plus {weight}");
                return fault(at_node(node), Condition::Structure, detail);
            }
        }
        fault(Place::Problem, Condition::Structure, "the last arcs of the paths are not all tight")
    }
}
