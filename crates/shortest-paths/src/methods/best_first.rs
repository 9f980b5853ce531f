//! A* over states that a function generates. See [`a_star`](super::a_star) for the invariant; with
//! no estimates it is Dijkstra's method.
//!
//! States are numbered as they are met. With a radix heap, a step costs O(1) and a scan O(log C) for
//! weights up to C. A large search scans several tied states together, so that their cache misses overlap.

use std::hash::{BuildHasher, Hash};

use arcwise_graph_core::machinery::{Erase, FixedPoint, Kind, Scalar, Watch};
use arcwise_graph_core::paths::{Explored, SearchOutcome, StatePath};
use arcwise_graph_core::{Cause, InputError, Never, Number, Place, SolveError};
use foldhash::quality::RandomState;

use super::numbering::Numbering;
use super::radix_heap::RadixHeap;
use super::{Expansion, Key, Length, Lengths, NONE};

/// One more state is scanned together for each this many that are known. A small search is in the
/// cache, and loses nothing of the guidance by estimates.
const STATES_PER_TURN: usize = 1 << 12;
const MOST_TOGETHER: usize = 16;

/// The caller's three functions.
pub(crate) struct Space<N, H, G> {
    pub(crate) successors: N,
    pub(crate) estimate: H,
    pub(crate) is_goal: G,
}

struct Node<S, L> {
    state: S,
    distance: L,
    parent: u32,
    is_open: bool,
}

/// Searches in 64-bit integers, and again in expansions if those do not hold the weights.
pub(crate) fn search<S: Clone + Eq + Hash, W: Number, T: IntoIterator<Item = (S, W)>>(
    start: &S,
    mut space: Space<impl FnMut(&S) -> T, impl FnMut(&S) -> W, impl FnMut(&S) -> bool>,
    memory_limit: u64,
    watch: &mut Watch,
) -> SearchOutcome<S, W> {
    if W::Wide::KIND == Kind::Int
        && let Some(path) = search_in::<i64, S, W, T>(start, &mut space, memory_limit, watch)?
    {
        return Ok(path);
    }
    let path = search_in::<Expansion, S, W, T>(start, &mut space, memory_limit, watch)?;
    Ok(path.expect("an expansion holds any distance"))
}

type Error<S> = SolveError<Explored<S>, Never, S, (S, S)>;

/// `None` if a number outgrows `L`.
fn search_in<L: Length, S: Clone + Eq + Hash, W: Number, T: IntoIterator<Item = (S, W)>>(
    start: &S,
    space: &mut Space<impl FnMut(&S) -> T, impl FnMut(&S) -> W, impl FnMut(&S) -> bool>,
    memory_limit: u64,
    watch: &mut Watch,
) -> Result<Option<StatePath<S, W>>, Error<S>> {
    let most_states = most_states::<(Node<S, L>, (L, u32))>(memory_limit);
    let (hasher, mut numbers) = (RandomState::default(), Numbering::default());
    let (mut nodes, mut scans) = (Vec::with_capacity(128), Vec::with_capacity(128));
    let (mut queue, mut offers) = (RadixHeap::default(), Vec::new());
    nodes.push(Node { state: start.clone(), distance: L::default(), parent: NONE, is_open: true });
    numbers.number(hasher.hash_one(start) as u32, |_| false);
    queue.push(L::default(), 0);

    while let Some(first) = queue.pop() {
        let others = (nodes.len() / STATES_PER_TURN).min(MOST_TOGETHER - 1);
        for turn in 0..=others {
            let Some(from) = (if turn == 0 { Some(first) } else { queue.pop_tied() }) else {
                break;
            };
            let node = &mut nodes[from as usize];
            if !std::mem::take(&mut node.is_open) {
                continue;
            }
            if (space.is_goal)(&node.state) {
                if offers.is_empty() {
                    return Ok(Some(path_to(from, nodes, scans)?));
                }
                // The proof needs every offer to have been looked at.
                node.is_open = true;
                queue.push(node.distance.clone(), from);
                break;
            }
            scans.push(from);
            let node = &nodes[from as usize];
            let parent = nodes.get(node.parent as usize).map(|parent| &parent.state);
            for (state, weight) in (space.successors)(&node.state) {
                watch.tick(1)?;
                let distance = match length_of::<L>(weight) {
                    Ok(weight) => node.distance.clone().extend(weight),
                    Err(Unfit::Infinite) => continue,
                    Err(Unfit::Large) => return Ok(None),
                    Err(Unfit::Negative | Unfit::NotANumber) => {
                        let step = Place::Arc((node.state.clone(), state));
                        return Err(refusal(weight, step, "the weight").into());
                    }
                };
                // The step back cannot be shorter, and this test costs less than a look-up.
                if parent == Some(&state) {
                    continue;
                }
                let hash = hasher.hash_one(&state) as u32;
                numbers.prefetch(hash);
                offers.push((hash, Node { state, distance, parent: from, is_open: true }));
                if offers.len() > most_states {
                    return Err(too_many(most_states).into());
                }
            }
        }
        for (hash, offer) in offers.drain(..) {
            let at = numbers.number(hash, |at| nodes[at as usize].state == offer.state);
            match nodes.get_mut(at as usize) {
                Some(known) if offer.distance >= known.distance => continue,
                Some(known) => *known = offer,
                None if at as usize >= most_states => return Err(too_many(most_states).into()),
                None => nodes.push(offer),
            }
            let Node { state, distance, .. } = &nodes[at as usize];
            let estimate = (space.estimate)(state);
            match length_of::<L>(estimate) {
                _ if distance.key().require_within(1).is_err() => return Ok(None),
                Ok(rest) => queue.push(distance.clone().extend(rest), at),
                Err(Unfit::Negative) => queue.push(distance.clone(), at),
                Err(Unfit::Infinite) => {}
                Err(Unfit::Large) => return Ok(None),
                Err(Unfit::NotANumber) => {
                    let place = Place::Node(state.clone());
                    return Err(refusal(estimate, place, "the estimate").into());
                }
            }
        }
    }
    Err(SolveError::Infeasible(explored(nodes, scans)))
}

/// The same where every weight is 1. States are then met in the order of their distances, so their
/// list is the queue.
pub(crate) fn breadth_first<S: Clone + Eq + Hash, T: IntoIterator<Item = S>>(
    start: &S,
    mut successors: impl FnMut(&S) -> T,
    mut is_goal: impl FnMut(&S) -> bool,
    memory_limit: u64,
) -> SearchOutcome<S, u32> {
    let most_states = most_states::<(S, u32)>(memory_limit);
    let (hasher, mut numbers) = (RandomState::default(), Numbering::default());
    let (mut states, mut parents, mut offers) = (vec![start.clone()], vec![NONE], Vec::new());
    numbers.number(hasher.hash_one(start) as u32, |_| false);
    let (mut scanned, mut goal) = (0, None);
    while goal.is_none() && scanned < states.len() {
        let end = states.len().min(scanned + MOST_TOGETHER);
        goal = (scanned..end).find(|&at| is_goal(&states[at]));
        for from in scanned..goal.unwrap_or(end) {
            let parent = states.get(parents[from] as usize);
            for state in successors(&states[from]).into_iter().filter(|state| parent != Some(state))
            {
                let hash = hasher.hash_one(&state) as u32;
                numbers.prefetch(hash);
                offers.push((hash, from as u32, state));
                if states.len() + offers.len() > most_states {
                    return Err(too_many(most_states).into());
                }
            }
        }
        scanned = goal.unwrap_or(end);
        for (hash, from, state) in offers.drain(..) {
            if numbers.number(hash, |at| states[at as usize] == state) as usize == states.len() {
                states.push(state);
                parents.push(from);
            }
        }
    }
    let back = std::iter::successors(goal, |&at| (at > 0).then(|| parents[at] as usize));
    let mut path: Vec<S> = back.map(|at| states[at].clone()).collect();
    path.reverse();
    let explored = Explored::new(states, (0..scanned as u32).collect());
    match goal {
        Some(_) => Ok(StatePath::new(path.len() as i128 - 1, path, explored)),
        None => Err(SolveError::Infeasible(explored)),
    }
}

/// How many states fit the limit, if each is kept as a `T`.
fn most_states<T>(memory_limit: u64) -> usize {
    // Every list may be half empty. The table takes up to 32 bytes a state, and a scan 4.
    (memory_limit / (2 * (size_of::<T>() + 20)) as u64).min(1 << 30) as usize
}

#[cold]
fn too_many<N, E>(most_states: usize) -> InputError<N, E> {
    let detail = format!("more than {most_states} states would pass the memory limit");
    InputError::new(Place::Problem, Cause::TooLarge, detail)
}

enum Unfit {
    Negative,
    NotANumber,
    Infinite,
    /// Above a quarter of the integer type's range.
    Large,
}

#[inline(always)]
fn length_of<L: Length>(number: impl Number) -> Result<L, Unfit> {
    match number.widen().to_scalar() {
        Scalar::Int(..0) | Scalar::Float(..0.0) => Err(Unfit::Negative),
        Scalar::Float(f64::INFINITY) => Err(Unfit::Infinite),
        Scalar::Float(float) if float.is_nan() => Err(Unfit::NotANumber),
        Scalar::Int(integer) if L::IS_ITS_KEY => match i64::try_from(integer) {
            Ok(small @ ..=0x1fff_ffff_ffff_ffff) => Ok(L::from_key(Key::from_rank(small))),
            _ => Err(Unfit::Large),
        },
        scalar => Ok(L::of_weight(scalar, FixedPoint::empty(Kind::Int))),
    }
}

#[cold]
fn refusal<N, E>(number: impl Number, place: Place<N, E>, what: &str) -> InputError<N, E> {
    let is_nan = number.partial_cmp(&number).is_none();
    let cause = if is_nan { Cause::NotFinite } else { Cause::Negative };
    InputError::new(place, cause, format!("{what} is {number}, and must be at least 0"))
}

fn explored<S, L>(nodes: Vec<Node<S, L>>, scans: Vec<u32>) -> Explored<S> {
    Explored::new(nodes.into_iter().map(|node| node.state).collect(), scans)
}

fn path_to<S: Clone, W: Number, L: Length>(
    goal: u32,
    nodes: Vec<Node<S, L>>,
    scans: Vec<u32>,
) -> Result<StatePath<S, W>, InputError<S, (S, S)>> {
    let length = Lengths::from_fn(1, |_| nodes[goal as usize].distance.clone());
    let length = L::total(&length, 1, FixedPoint::empty(Kind::Int)).scalar(W::Wide::KIND);
    let length = length.map_err(|past| past.about("the length of the path"))?;
    let back = std::iter::successors(nodes.get(goal as usize), |at| nodes.get(at.parent as usize));
    let mut states: Vec<S> = back.map(|node| node.state.clone()).collect();
    states.reverse();
    Ok(StatePath::new(Erase::from_scalar(length), states, explored(nodes, scans)))
}
