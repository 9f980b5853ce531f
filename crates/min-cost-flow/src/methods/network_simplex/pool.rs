//! The open steps outside the tree that are being priced, and the rules that choose among them.

use arcwise_graph_core::machinery::basis::{Entering, Price, Step, reduced};
use arcwise_graph_core::machinery::memory::large_vec;

arcwise_graph_core::machinery::algorithms! {
    /// How the network simplex method picks the arc that enters the basis. None of them can cycle.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum PivotRule {
        /// The best arc of the next block that has an eligible one. Nearly always the fastest.
        #[default]
        BlockSearch = "block-search",
        /// The next eligible arc: cheap pivots, and many of them.
        FirstEligible = "first-eligible",
        /// The best of all arcs, after Dantzig: few pivots, each of which scans the network.
        BestEligible = "best-eligible",
        /// The best of a list of eligible arcs, which serves several pivots before it is made again.
        CandidateList = "candidate-list",
    }
}

/// A pivot's work counts in an average for about this many pivots.
const MEMORY: usize = 256;
/// The steps that a block search looks at when they are lined up.
const SWEEP_BLOCK: usize = 32;

#[derive(Clone, Copy, Debug)]
struct Priced<L> {
    from: u32,
    to: u32,
    cost: L,
}

impl<L: Price> Priced<L> {
    #[inline]
    fn reduced(&self, potentials: &[L]) -> L {
        reduced(self.cost, potentials[self.from as usize], potentials[self.to as usize])
    }
}

/// Steps in a random order, which makes any block a fair sample of the network. Arcs that are
/// listed together tend to be eligible together, and would cost up to three times the pivots.
#[derive(Debug, Default)]
pub(super) struct Pool<L> {
    /// Pricing waits on memory, so what it does not read is kept apart.
    priced: Vec<Priced<L>>,
    steps: Vec<Step>,
    random: u64,
    /// Where the next search starts.
    cursor: usize,
    /// The least that a block search looks at.
    block: usize,
    is_lined_up: bool,
    /// Whether edits or dual pivots may have left steps that are closed, doubled or out of date.
    pub(super) is_stale: bool,
    /// [`MEMORY`] times the recent average of the nodes that a pivot visits.
    pivot_work: usize,
    /// The places of the candidate list's steps, and how many pivots it has served.
    list: Vec<u32>,
    list_uses: usize,
    /// The steps priced since the last pivot.
    work: usize,
}

impl<L: Price> Pool<L> {
    /// Makes room for about `expected` steps, from a network with `degree` arcs for each node.
    pub(super) fn clear(&mut self, expected: usize, degree: usize) {
        self.priced.clear();
        self.steps.clear();
        if self.priced.capacity() < expected {
            (self.priced, self.steps) = (large_vec(expected), large_vec(expected));
        }
        self.list.clear();
        (self.is_lined_up, self.is_stale) = (false, false);
        (self.random, self.cursor, self.pivot_work, self.work) = (0, 0, 0, 0);
        // Where nodes have few arcs to choose from, a choice made in haste is seldom undone.
        self.block = expected.isqrt() * degree.clamp(2, 12) / 8 + 4;
    }

    /// Orders the steps by their `turn`, and makes blocks short. Pivots then follow one another
    /// through the network, and each builds on the last.
    pub(super) fn line_up(&mut self, turn: impl Fn(Step) -> u32) {
        let mut order: Vec<u32> = (0..self.len() as u32).collect();
        order.sort_by_cached_key(|&at| turn(self.steps[at as usize]));
        self.priced = order.iter().map(|&at| self.priced[at as usize]).collect();
        self.steps = order.iter().map(|&at| self.steps[at as usize]).collect();
        (self.block, self.is_lined_up) = (SWEEP_BLOCK, true);
    }

    /// Adds a step at a random place.
    #[inline]
    pub(super) fn insert(&mut self, step: Entering<L>) {
        self.random =
            self.random.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        self.push(step);
        let (last, place) =
            (self.len() - 1, (((self.random >> 32) * self.len() as u64) >> 32) as usize);
        self.priced.swap(last, place);
        self.steps.swap(last, place);
    }

    #[inline]
    pub(super) fn push(&mut self, Entering { from, to, step, cost }: Entering<L>) {
        self.priced.push(Priced { from, to, cost });
        self.steps.push(step);
    }

    pub(super) fn len(&self) -> usize {
        self.steps.len()
    }

    #[inline]
    pub(super) fn get(&self, at: usize) -> Entering<L> {
        let Priced { from, to, cost } = self.priced[at];
        Entering { from, to, step: self.steps[at], cost }
    }

    #[inline]
    pub(super) fn set(&mut self, at: usize, Entering { from, to, step, cost }: Entering<L>) {
        (self.priced[at], self.steps[at]) = (Priced { from, to, cost }, step);
    }

    /// The steps whose ends pass a test.
    pub(super) fn between(
        &self,
        test: impl Fn(u32, u32) -> bool,
    ) -> impl Iterator<Item = Entering<L>> {
        let places =
            self.priced.iter().enumerate().filter(move |(_, step)| test(step.from, step.to));
        places.map(|(at, _)| self.get(at))
    }

    /// Replaces or drops each step.
    pub(super) fn replace_all(&mut self, mut replacement: impl FnMut(Step) -> Option<Entering<L>>) {
        let mut kept = 0;
        for at in 0..self.len() {
            if let Some(step) = replacement(self.steps[at]) {
                self.set(kept, step);
                kept += 1;
            }
        }
        self.priced.truncate(kept);
        self.steps.truncate(kept);
        self.list.clear();
        (self.cursor, self.is_stale) = (0, false);
    }

    pub(super) fn count_eligible(&self, potentials: &[L]) -> usize {
        self.priced.iter().filter(|step| step.reduced(potentials) < L::ZERO).count()
    }

    pub(super) fn rename_nodes(&mut self, names: &[u32]) {
        for step in &mut self.priced {
            (step.from, step.to) = (names[step.from as usize], names[step.to as usize]);
        }
    }

    /// Notes how many nodes a pivot visited, and returns how many steps were priced for it.
    #[inline]
    pub(super) fn count_pivot(&mut self, work: usize) -> usize {
        self.pivot_work += work.min(1 << 16);
        self.pivot_work -= self.pivot_work / MEMORY;
        std::mem::take(&mut self.work)
    }

    /// The place of an eligible step, unless there is none.
    #[inline]
    pub(super) fn choose(&mut self, rule: PivotRule, potentials: &[L]) -> Option<usize> {
        let block = match rule {
            PivotRule::BlockSearch if self.is_lined_up => self.block,
            // The dearer pivots are, the more it pays to look for a good one.
            PivotRule::BlockSearch => self.block + self.pivot_work / (8 * MEMORY),
            PivotRule::FirstEligible => 1,
            PivotRule::BestEligible => {
                self.cursor = 0;
                self.steps.len()
            }
            PivotRule::CandidateList => return self.best_in_list(potentials),
        };
        self.best_in_block(block, potentials)
    }

    #[inline(never)]
    fn best_in_block(&mut self, block: usize, potentials: &[L]) -> Option<usize> {
        let mut left = self.steps.len();
        while left > 0 {
            let start = if self.cursor < self.steps.len() { self.cursor } else { 0 };
            self.cursor = self.steps.len().min(start + block);
            let (mut least, mut best) = (L::ZERO, 0);
            for (at, step) in self.priced[start..self.cursor].iter().enumerate() {
                let reduced = step.reduced(potentials);
                if reduced < least {
                    (least, best) = (reduced, at);
                }
            }
            self.work += self.cursor - start;
            if least < L::ZERO {
                return Some(start + best);
            }
            left = left.saturating_sub(self.cursor - start);
        }
        None
    }

    fn best_in_list(&mut self, potentials: &[L]) -> Option<usize> {
        let (steps, length) = (&self.priced, self.steps.len().isqrt() / 4 + 1);
        self.list.retain(|&at| steps[at as usize].reduced(potentials) < L::ZERO);
        self.list_uses += 1;
        if self.list.is_empty() || self.list_uses > length / 8 + 2 {
            self.list.clear();
            self.list_uses = 0;
            for at in (self.cursor..steps.len()).chain(0..self.cursor) {
                self.work += 1;
                if steps[at].reduced(potentials) < L::ZERO {
                    self.list.push(at as u32);
                    if self.list.len() == length {
                        self.cursor = at + 1;
                        break;
                    }
                }
            }
        }
        self.work += self.list.len();
        self.list.iter().map(|&at| at as usize).min_by_key(|&at| steps[at].reduced(potentials))
    }
}
