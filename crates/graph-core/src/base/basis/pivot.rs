//! Finding a pivot's cycle, and the arc on it that leaves the tree.

use super::{Basis, Price, Rooms, Step, is_unlimited, reduced};
use crate::base::Word;

/// A step along an arc outside the tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Entering<C> {
    /// Where it starts.
    pub from: u32,
    /// Where it ends.
    pub to: u32,
    /// The arc and direction.
    pub step: Step,
    /// The arc's cost, negated if the step goes backward.
    pub cost: C,
}

impl<C: Price> Entering<C> {
    /// The reduced cost under [`Basis::potentials`].
    #[inline]
    pub fn reduced(&self, potentials: &[C]) -> C {
        reduced(self.cost, potentials[self.from as usize], potentials[self.to as usize])
    }

    /// The opposite step.
    #[inline]
    #[must_use]
    pub fn reversed(self) -> Self {
        Self { from: self.to, to: self.from, step: self.step.reversed(), cost: -self.cost }
    }
}

/// How a pivot ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pivot<C> {
    /// The arc joined the tree and another left. This is the step along that one which is not
    /// blocked: forward if it is now empty, and backward if it is full.
    Replaced(Entering<C>),
    /// The entering step used up its own room, and the tree is as before.
    Flipped,
    /// Nothing on the cycle has a limit. Nothing was changed.
    Unbounded,
}

/// The side of the cycle that flow comes down, to where the entering step starts.
const FROM: usize = 0;
/// The side that flow goes up, from where the entering step ends.
const TO: usize = 1;

/// How far above its start, and above how many nodes, a step is worth testing for a block.
const SHORT_STEM: usize = 8;
const SMALL_SUBTREE: i32 = 256;
/// The most nodes that move without their old and new ancestors' sizes being told.
const UNCOUNTED_SUBTREE: i32 = 64;

/// The arc with the least room on one side of a cycle.
#[derive(Clone, Copy)]
struct Tightest<A> {
    room: A,
    /// Its place on the side's path.
    at: usize,
}

impl<C: Price, A: Word> Basis<C, A> {
    /// A primal pivot: sends all that fits around the cycle that `entering` closes. The step has
    /// `room`, and its opposite has none.
    #[inline]
    pub fn pivot(&mut self, entering: Entering<C>, room: A) -> Pivot<C> {
        self.pivot_between(entering, room, A::ZERO)
    }

    /// A primal pivot on an arc between its bounds, whose opposite step has `room_back`.
    pub fn pivot_between(&mut self, entering: Entering<C>, room: A, room_back: A) -> Pivot<C> {
        self.trace_cycle(entering);
        let [from, to] = self.tightest();
        let amount = room.min(from.room).min(to.room);
        if is_unlimited(amount) {
            return Pivot::Unbounded;
        }
        if amount != A::ZERO {
            self.send(amount);
        }
        // The last blocked arc leaves, going around the cycle from its top.
        let (ahead, back) = (room - amount, room_back + amount);
        if to.room == amount {
            Pivot::Replaced(self.replace(TO, to.at, entering.reversed(), back, ahead).reversed())
        } else if room == amount {
            Pivot::Flipped
        } else {
            Pivot::Replaced(self.replace(FROM, from.at, entering, ahead, back))
        }
    }

    /// The pivot on an eligible step, if an arc just above its start blocks it and few nodes hang
    /// from that. Most pivots are like this, and their cycles need not be traced. Returns what
    /// [`Pivot::Replaced`] would hold, or `None` with nothing changed.
    #[inline]
    pub fn try_degenerate_pivot(&mut self, entering: Entering<C>, room: A) -> Option<Entering<C>> {
        let (mut top, mut at) = (entering.from, 0);
        loop {
            if at == SHORT_STEM || top == self.root || self.sizes[top as usize] > SMALL_SUBTREE {
                return None;
            }
            self.paths[FROM].nodes[at] = top;
            if self.rooms[top as usize].down == A::ZERO {
                break;
            }
            (top, at) = (self.parents[top as usize], at + 1);
        }
        let (cut, rise) = (self.step_up(top), entering.reduced(&self.potentials));
        let last = self.thread.last[top as usize];
        let moved = self.shift(top, last, rise);
        self.sizes[top as usize] = moved;
        if entering.reduced(&self.potentials) == rise {
            // Both ends moved, so the blocked arc is above the cycle.
            self.shift(top, last, -rise);
            return None;
        }
        if moved > UNCOUNTED_SUBTREE {
            self.trace_cycle(entering);
            self.recount(FROM, at, moved);
        } else {
            self.uncounted += moved;
        }
        self.rehang(FROM, at, entering, room, A::ZERO);
        if self.uncounted as usize > self.parents.len() / 2 {
            self.count_subtrees();
        }
        Some(cut)
    }

    /// A dual pivot: the arc above `node`, where one room is negative, leaves at the bound that it
    /// breaks. `entering`, which has `room`, crosses the same cut in the overloaded direction and
    /// takes over the difference. Returns what [`Pivot::Replaced`] would hold.
    pub fn dual_pivot(&mut self, node: usize, entering: Entering<C>, room: A) -> Entering<C> {
        let Rooms { up, down } = self.rooms[node];
        let amount = -up.min(down);
        debug_assert!(amount > A::ZERO);
        self.trace_cycle(entering);
        self.send(amount);
        let side = if up < A::ZERO { FROM } else { TO };
        let at = self.paths[side].iter().take_while(|&&below| below as usize != node).count();
        if side == FROM {
            self.replace(FROM, at, entering, room - amount, amount).reversed()
        } else {
            self.replace(TO, at, entering.reversed(), amount, room - amount)
        }
    }

    /// The nodes whose arcs to their parents were on the last pivot's cycle.
    pub fn last_cycle(&self) -> impl Iterator<Item = usize> + '_ {
        self.paths.iter().flat_map(|path| path.iter()).map(|&node| node as usize)
    }

    /// After [`Pivot::Unbounded`], the steps that lead from the end of the entering step to its
    /// start.
    pub fn unbounded_path(&self) -> impl Iterator<Item = Step> + '_ {
        let step = |node: &u32| self.steps[*node as usize];
        let down = self.paths[FROM].iter().rev().map(step).map(Step::reversed);
        self.paths[TO].iter().map(step).chain(down)
    }

    /// Climbs from both ends in turn, until one finds the other's stamp. That needs no depths or
    /// sizes, and has no branch that is hard to predict.
    #[inline]
    fn trace_cycle(&mut self, entering: Entering<C>) {
        if self.clock > u32::MAX - self.parents.len() as u32 {
            self.stamps.fill(0);
            self.clock = 1;
        }
        let (parents, stamps) = (self.parents.as_slice(), &mut self.stamps[..self.parents.len()]);
        let start = self.clock;
        let mut at = [entering.from, entering.to];
        let [from_path, to_path] = self.paths.each_mut().map(|path| path.nodes.as_mut_slice());
        let mut climbed = 0;
        let lengths = loop {
            // Past the root, a side just waits.
            if let Some(stamp) = stamps.get_mut(at[FROM] as usize) {
                if *stamp >= start {
                    break [climbed, (*stamp - start) as usize];
                }
                (*stamp, from_path[climbed]) = (start + climbed as u32, at[FROM]);
                at[FROM] = parents[at[FROM] as usize];
            }
            if let Some(stamp) = stamps.get_mut(at[TO] as usize) {
                if *stamp >= start {
                    break [(*stamp - start) as usize, climbed];
                }
                (*stamp, to_path[climbed]) = (start + climbed as u32, at[TO]);
                at[TO] = parents[at[TO] as usize];
            }
            climbed += 1;
        };
        [self.paths[FROM].len, self.paths[TO].len] = lengths;
        self.clock += climbed as u32 + 1;
        self.work += lengths[FROM] + lengths[TO];
    }

    /// The last of the tightest arcs on each side, going around the cycle from its top.
    #[inline]
    fn tightest(&self) -> [Tightest<A>; 2] {
        let [mut from, mut to] = [Tightest { room: A::MAX, at: 0 }; 2];
        for (at, &node) in self.paths[FROM].iter().enumerate() {
            let room = self.rooms[node as usize].down;
            if room < from.room {
                from = Tightest { room, at };
            }
        }
        for (at, &node) in self.paths[TO].iter().enumerate() {
            let room = self.rooms[node as usize].up;
            if room <= to.room {
                to = Tightest { room, at };
            }
        }
        [from, to]
    }

    #[inline]
    fn send(&mut self, amount: A) {
        for (path, upward) in self.paths.iter().zip([-amount, amount]) {
            for &node in path.iter() {
                let link = &mut self.rooms[node as usize];
                link.up -= upward;
                link.down += upward;
            }
        }
    }
}
