//! The k best assignments by Murty's partition (1968), each subproblem solved by one search from
//! its parent's prices (Miller, Stone and Cox, 1997).
//!
//! A matching changes along cycles in a graph on the columns: a step from one to another moves the
//! first one's row there, and a hub leads from the free columns to the held ones. We depart from the
//! papers in dropping, for good, every column that no cheap enough cycle can pass through.
//! Invariant: under a subproblem's potentials, no step among its open columns is negative. Each
//! answer costs a pass over the cells of those columns, and a search for each that is left.

use std::collections::BTreeMap;
use std::ops::Range;

use arcwise_graph_core::machinery::heap::Heap;
use arcwise_graph_core::machinery::{Addend, Csr, Watch};
use arcwise_graph_core::transport::AssignmentError;
use arcwise_graph_core::{Cause, InputError, Place};

use super::NONE;

/// The most pairs in all matchings together, of which each counts for at least `LEAST_SIZE`.
const MOST_PAIRS: usize = 1 << 25;
const LEAST_SIZE: usize = 16;

/// Cells of a table, by row, and what each adds to the best total.
pub(crate) struct Core<'a, Q> {
    pub(crate) first: &'a [usize],
    pub(crate) columns: &'a [u32],
    /// The cell of each row in the best matching.
    pub(crate) best: &'a [u32],
    pub(crate) reduced_costs: Vec<Q>,
    /// For each column, what it adds to leave it free.
    pub(crate) vacancies: Vec<Q>,
    /// Matchings that add more are not wanted.
    pub(crate) ceiling: Option<Q>,
}

/// The best matching of a part of the partition.
struct Subproblem<Q> {
    parent: usize,
    /// The rows in which it differs from that answer, with their cells.
    moves: Vec<(u32, u32)>,
    banned: Vec<u32>,
    /// The nodes that may still change, with their potentials.
    open: Vec<(u32, Q)>,
}

struct Step<Q> {
    to: u32,
    /// `NONE` at the hub.
    cell: u32,
    length: Q,
}

/// The steps among a subproblem's open nodes, which it numbers by their place in that list.
#[derive(Default)]
struct Graph<Q> {
    first: Vec<usize>,
    steps: Vec<Step<Q>>,
    tails: Vec<u32>,
    is_live: Vec<bool>,
    /// The steps out of each node and into it whose other end is live.
    degrees: Vec<[u32; 2]>,
}

struct Ranker<'a, Q> {
    core: &'a Core<'a, Q>,
    /// By what they add, and then by age. No more are kept than could still be answers.
    queue: BTreeMap<(Q, usize), Subproblem<Q>>,
    room: usize,
    created: usize,
    /// By column, while a subproblem is split: its row, and its number in the graph.
    holders: Vec<u32>,
    numbers: Vec<u32>,
    /// By node of the graph: its distance, and the step that led there.
    labels: Vec<Option<(Q, usize)>>,
    reached: Vec<usize>,
    heap: Heap<Q>,
}

/// The cell of each row in each of up to `count` matchings, the best first.
pub(crate) fn rank<Q: Addend>(
    core: &Core<'_, Q>,
    count: usize,
    watch: &mut Watch<'_>,
) -> Result<Vec<Vec<u32>>, AssignmentError> {
    let nodes = core.vacancies.len() + 1;
    let open = (0..nodes as u32).map(|node| (node, Q::default())).collect();
    let whole = Subproblem { parent: 0, moves: Vec::new(), banned: Vec::new(), open };
    let mut ranker = Ranker {
        core,
        queue: [((Q::default(), 0), whole)].into(),
        room: count,
        created: 0,
        holders: vec![NONE; nodes],
        numbers: vec![NONE; nodes],
        labels: vec![None; nodes],
        reached: Vec::new(),
        heap: Heap::default(),
    };
    let mut answers: Vec<Vec<u32>> = Vec::new();
    while answers.len() < count
        && let Some(((added, _), part)) = ranker.queue.pop_first()
    {
        let mut held = answers.get(part.parent).map_or(core.best, |held| held).to_vec();
        part.moves.iter().for_each(|&(row, cell)| held[row as usize] = cell);
        ranker.room -= 1;
        watch.tick(held.len() + 1)?;
        if ranker.admits(&added) {
            ranker.split(&part, &held, &added, answers.len(), watch)?;
        }
        answers.push(held);
    }
    Ok(answers)
}

impl<Q: Addend> Ranker<'_, Q> {
    /// Whether a new matching that adds so much could be an answer.
    #[inline]
    fn admits(&self, added: &Q) -> bool {
        match self.queue.len() < self.room {
            true => self.core.ceiling.as_ref().is_none_or(|ceiling| added <= ceiling),
            false => self.queue.last_key_value().is_some_and(|(last, _)| *added < last.0),
        }
    }

    /// Queues, for each row in turn, the best matching that moves it and none of those before.
    fn split(
        &mut self,
        part: &Subproblem<Q>,
        held: &[u32],
        added: &Q,
        rank: usize,
        watch: &mut Watch<'_>,
    ) -> Result<(), AssignmentError> {
        let columns = || held.iter().map(|&cell| self.core.columns[cell as usize] as usize);
        columns().zip(0..).for_each(|(column, row)| self.holders[column] = row);
        part.open.iter().zip(0..).for_each(|(open, at)| self.numbers[open.0 as usize] = at);
        let mut graph = self.graph(part, held, added);
        let entering = Vec::from_iter(graph.steps.iter().map(|step| step.to));
        let entering = Csr::grouped_by(part.open.len(), &entering);
        let dead_ends = (0..part.open.len()).filter(|&node| graph.degrees[node].contains(&0));
        graph.remove(dead_ends.collect(), &entering);
        watch.tick(graph.steps.len() + part.open.len())?;

        for (start, &(column, _)) in part.open.iter().enumerate() {
            let row = self.holders[column as usize];
            if row == NONE || !graph.is_live[start] {
                continue;
            }
            if let Some((length, last)) = self.shortest_cycle(&graph, start, added) {
                let mut child = self.child(part, &graph, &length, last);
                child.parent = rank;
                child.banned.push(held[row as usize]);
                watch.tick(part.open.len())?;
                self.created += 1;
                self.queue.insert((length + added, self.created), child);
                if self.queue.len() > self.room {
                    self.queue.pop_last();
                }
                require_room(rank + 1 + self.queue.len(), held.len())?;
            }
            watch.tick(self.reached.len() + 1)?;
            self.reached.drain(..).for_each(|node| self.labels[node] = None);
            graph.remove(vec![start], &entering);
        }
        columns().for_each(|column| self.holders[column] = NONE);
        part.open.iter().for_each(|open| self.numbers[open.0 as usize] = NONE);
        Ok(())
    }

    fn graph(&self, part: &Subproblem<Q>, held: &[u32], added: &Q) -> Graph<Q> {
        let Core { first, columns, reduced_costs, vacancies, .. } = self.core;
        let (hub, count) = (vacancies.len() as u32, part.open.len());
        let (is_live, degrees) = (vec![true; count], vec![[0; 2]; count]);
        let mut graph = Graph { first: vec![0], is_live, degrees, ..Graph::default() };
        for (from, (node, potential)) in part.open.iter().enumerate() {
            let mut step = |to: u32, cell, length: Q| {
                let to = self.numbers[to as usize];
                let Some((_, other)) = part.open.get(to as usize) else { return };
                let length = length + potential - other;
                if self.admits(&(length.clone() + added)) && !part.banned.contains(&cell) {
                    graph.steps.push(Step { to, cell, length });
                    graph.tails.push(from as u32);
                    graph.degrees[from][0] += 1;
                    graph.degrees[to as usize][1] += 1;
                }
            };
            match self.holders[*node as usize] as usize {
                _ if *node == hub => (held.iter().map(|&cell| columns[cell as usize]))
                    .for_each(|column| step(column, NONE, vacancies[column as usize].clone())),
                row if row < held.len() => {
                    let own = held[row] as usize;
                    for cell in (first[row]..first[row + 1]).filter(|&cell| cell != own) {
                        let change = reduced_costs[cell].clone() - &reduced_costs[own];
                        step(columns[cell], cell as u32, change);
                    }
                }
                _ => step(hub, NONE, Q::default() - &vacancies[*node as usize]),
            }
            graph.first.push(graph.steps.len());
        }
        graph
    }

    /// The length and the last step of a shortest cycle through `start`, if it is short enough.
    fn shortest_cycle(&mut self, graph: &Graph<Q>, start: usize, added: &Q) -> Option<(Q, usize)> {
        self.heap.clear();
        let (mut node, mut distance) = (start, Q::default());
        loop {
            for at in graph.steps_from(node) {
                let to = graph.steps[at].to as usize;
                let further = distance.clone() + &graph.steps[at].length;
                let is_below =
                    |node: usize| self.labels[node].as_ref().is_none_or(|x| further < x.0);
                if graph.is_live[to]
                    && is_below(to)
                    && is_below(start)
                    && self.admits(&(further.clone() + added))
                {
                    self.heap.push(further.clone(), to as u32);
                    self.reached
                        .extend(self.labels[to].replace((further, at)).is_none().then_some(to));
                }
            }
            (distance, node) = loop {
                let (distance, node) = self.heap.pop()?;
                if self.labels[start].as_ref().is_some_and(|cycle| cycle.0 <= distance) {
                    return self.labels[start].clone();
                } else if self.labels[node as usize].as_ref().is_some_and(|x| x.0 == distance) {
                    break (distance, node as usize);
                }
            };
        }
    }

    /// The subproblem that follows from the search just made.
    fn child(
        &self,
        part: &Subproblem<Q>,
        graph: &Graph<Q>,
        length: &Q,
        last: usize,
    ) -> Subproblem<Q> {
        let start = graph.steps[last].to;
        let earlier = |&step: &usize| {
            let from = Some(graph.tails[step]).filter(|&from| from != start)?;
            self.labels[from as usize].as_ref().map(|label| label.1)
        };
        let cycle = std::iter::successors(Some(last), earlier);
        let moves = cycle.filter(|&step| graph.steps[step].cell != NONE).map(|step| {
            let column = part.open[graph.tails[step] as usize].0;
            (self.holders[column as usize], graph.steps[step].cell)
        });
        let open = part.open.iter().enumerate().filter(|&(node, _)| graph.is_live[node]);
        let open = open.map(|(at, (node, potential))| {
            let rise = self.labels[at].as_ref().map_or(length, |label| length.min(&label.0));
            (*node, potential.clone() + rise)
        });
        let (moves, open) = (moves.collect(), open.collect());
        Subproblem { parent: 0, moves, banned: part.banned.clone(), open }
    }
}

impl<Q> Graph<Q> {
    fn steps_from(&self, node: usize) -> Range<usize> {
        self.first[node]..self.first[node + 1]
    }

    /// Takes out some nodes, and then all that are left with no step in or no step out.
    fn remove(&mut self, mut nodes: Vec<usize>, entering: &Csr) {
        while let Some(node) = nodes.pop() {
            if !std::mem::replace(&mut self.is_live[node], false) {
                continue;
            }
            let heads = self.steps[self.steps_from(node)].iter().map(|step| (step.to, 1));
            let tails = entering.slots(node).map(|slot| (self.tails[entering.arc(slot)], 0));
            for (other, way) in heads.chain(tails) {
                let degree = &mut self.degrees[other as usize][way];
                *degree -= 1;
                nodes.extend((*degree == 0).then_some(other as usize));
            }
        }
    }
}

fn require_room(matchings: usize, rows: usize) -> Result<(), InputError> {
    let most = MOST_PAIRS / rows.max(LEAST_SIZE);
    if matchings <= most.max(2) {
        return Ok(());
    }
    let detail = format!("more than {most} assignments of this size are past the limit");
    Err(InputError::new(Place::Problem, Cause::TooLarge, detail))
}
