//! The checker for a search over a successor function: it replays the scans.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::fmt::Debug;
use std::hash::Hash;

use arcwise_graph_core::paths::{SearchOutcome, StatePath};
use arcwise_graph_core::{Number, Place, SolveError};

use crate::exact::{Exact, Scalar};
use crate::violation::{Condition, Violation, fault};

type Checked<S, T = ()> = Result<T, Violation<S, (S, S)>>;

/// Confirms a shortest path from `start` to a goal, or that none can be reached, in time linear in
/// the steps that the search looked at. The arithmetic is exact, for floats too.
///
/// What lies beyond those steps cannot be seen, so two things are taken on trust: that no weight
/// there is negative, and that no `estimate` is too high. Give estimates of 0 for a search without.
///
/// # Errors
/// The first condition that fails, with the state or step at fault.
pub fn check_search<S: Clone + Eq + Hash + Debug, W: Number, T: IntoIterator<Item = (S, W)>>(
    start: &S,
    mut successors: impl FnMut(&S) -> T,
    mut estimate: impl FnMut(&S) -> W,
    mut is_goal: impl FnMut(&S) -> bool,
    outcome: &SearchOutcome<S, W>,
) -> Result<(), Violation<S, (S, S)>> {
    let mut steps = |from: &S| open_steps(from, successors(from));
    let (explored, length) = match outcome {
        Ok(path) => (path.explored(), Some(walk(start, path, &mut steps, &mut is_goal)?)),
        Err(SolveError::Infeasible(explored)) => (explored, None),
        Err(other) => return Err(Violation::no_answer(other)),
    };

    // Each state's distance so far, and whether its steps have yet to be taken from that.
    let mut labels = HashMap::from([(start.clone(), (Exact::ZERO, true))]);
    for state in explored.scanned() {
        let Some((distance, is_open)) = labels.get_mut(state) else {
            let place = Place::Node(state.clone());
            return fault(place, Condition::Structure, "it is scanned before it is reached");
        };
        *is_open = false;
        let distance = distance.clone();
        for (next, weight) in steps(state)? {
            let label = (weight + &distance, true);
            match labels.entry(next) {
                Entry::Occupied(known) if known.get().0 <= label.0 => {}
                entry => _ = entry.insert_entry(label),
            }
        }
    }

    let reached = explored.scanned().chain(labels.keys());
    for (state, (distance, is_open)) in reached.map(|state| (state, &labels[state])) {
        let rest = match is_goal(state) {
            true => Exact::ZERO,
            false if !is_open => continue,
            false => match Scalar::of(estimate(state)) {
                Scalar::Float(f64::INFINITY) => continue,
                rest => rest.exact().unwrap_or(Exact::ZERO).max(Exact::ZERO),
            },
        };
        let least = rest + distance;
        if length.as_ref().is_none_or(|length| least < *length) {
            let condition =
                if length.is_some() { Condition::Optimality } else { Condition::Witness };
            let detail = format!("a path through it may reach a goal at {least}");
            return fault(Place::Node(state.clone()), condition, detail);
        }
    }
    Ok(())
}

fn open_steps<S: Clone + Debug, W: Number>(
    from: &S,
    successors: impl IntoIterator<Item = (S, W)>,
) -> Checked<S, Vec<(S, Exact)>> {
    let steps = successors.into_iter().map(|(next, weight)| (next, Scalar::of(weight)));
    let step = |(next, weight): (S, Scalar)| match weight.exact() {
        Some(weight) if weight.sign().is_ge() => Ok((next, weight)),
        _ => {
            fault(Place::Arc((from.clone(), next)), Condition::Shape, format!("it weighs {weight}"))
        }
    };
    steps.filter(|&(_, weight)| weight != Scalar::Float(f64::INFINITY)).map(step).collect()
}

/// The exact length of a path that leads from `start` to a goal, and says how long it is.
fn walk<S: Clone + Eq + Debug, W: Number>(
    start: &S,
    path: &StatePath<S, W>,
    mut steps: impl FnMut(&S) -> Checked<S, Vec<(S, Exact)>>,
    is_goal: impl FnMut(&S) -> bool,
) -> Checked<S, Exact> {
    let states = path.states();
    if states.first() != Some(start) || !states.last().is_some_and(is_goal) {
        let detail = "the path does not lead from the start to a goal";
        return fault(Place::Problem, Condition::Structure, detail);
    }
    let mut length = Exact::ZERO;
    for (from, to) in states.iter().zip(&states[1..]) {
        let parallel = steps(from)?.into_iter().filter(|(next, _)| next == to);
        let Some(weight) = parallel.map(|(_, weight)| weight).min() else {
            let place = Place::Arc((from.clone(), to.clone()));
            return fault(place, Condition::Structure, "there is no such step");
        };
        length += &weight;
    }
    let stated = Scalar::of(path.length());
    if !stated.reports(&length, 0) {
        let detail = format!("the path has the length {length}, not {stated}");
        return fault(Place::Problem, Condition::Objective, detail);
    }
    Ok(length)
}
