//! The checker for one route: the path is real, and the potentials show that none is shorter.

use super::answer::StatedRoute;
use super::steps::{Step, Steps};
use crate::exact::{Exact, Scalar};
use crate::graph::{at_arc, at_node};
use crate::violation::{Condition, Verdict, fault};

impl Steps<'_> {
    /// With `estimates` of the way on from each node, a potential is at most the route's length
    /// less that.
    pub(super) fn check_route(
        &self,
        target: usize,
        route: &StatedRoute,
        estimates: Option<Vec<Scalar>>,
    ) -> Verdict {
        let (first, last, length) = self.walk(&route.path)?;
        if !self.is_source[first] {
            return fault(
                at_node(first),
                Condition::Structure,
                "the path starts here, at no source",
            );
        }
        if last != target {
            let detail = "the path ends here, not at the target";
            return fault(at_node(last), Condition::Structure, detail);
        }

        let guided = |(node, rest): (usize, Scalar)| {
            let held = route.potentials.at(node).exact();
            if rest.to_f64() <= 0.0 {
                return held;
            }
            let rest = rest.exact().filter(|rest| *rest < length);
            held.min(rest.map_or(Exact::ZERO, |rest| length.clone() - &rest))
        };
        let guided: Option<Vec<Exact>> =
            estimates.map(|estimates| estimates.into_iter().enumerate().map(guided).collect());
        let potential = |node: usize| match &guided {
            Some(guided) => guided[node].clone(),
            None => route.potentials.at(node).exact(),
        };

        // The potentials need hold only between a source and the target, and usually hold everywhere.
        let mut between = None;
        let mut matters =
            |x: usize| between.get_or_insert_with(|| self.on_the_way(Some(target)))[x];
        if let Some(source) = self.sources().find(|&at| potential(at) > Exact::ZERO && matters(at))
        {
            let detail = "this source's potential is above 0";
            return fault(at_node(source), Condition::Optimality, detail);
        }
        let mut test = |Step { arc, from, to, weight }| {
            let weight = weight.exact();
            let rise = potential(to) - &potential(from);
            if rise > weight && matters(from) && matters(to) {
                let detail =
                    format!("the potential rises by {rise}, more than its weight {weight}");
                return fault(at_arc(arc), Condition::Optimality, detail);
            }
            Ok(())
        };

        match guided {
            Some(_) => self.try_each(test)?,
            None => self.try_each_in_doubt(&route.potentials, |step| {
                if step.offer(&route.potentials).is_ge() { Ok(()) } else { test(step) }
            })?,
        }
        let last = potential(target);
        if last != length {
            let detail = format!("its potential is {last}, but the path's length is {length}");
            return fault(at_node(target), Condition::Optimality, detail);
        }
        Ok(())
    }
}
