//! The cheapest arborescence, by Tarjan's form of the method of Chu, Liu and Edmonds ("Finding
//! Optimum Branchings", 1977), with the expansion of Camerini, Fratta and Maffioli (1979).
//!
//! A walk goes backward along each set's cheapest entering arc, whose weight becomes the set's dual
//! value and is taken off all arcs that enter it. A cycle of the walk becomes one set. Invariant: no
//! reduced weight is negative, and a chosen arc's is 0.
//!
//! A set's heap holds its nodes and not their arcs: a node stands for the cheapest that it has left,
//! and its others are sorted only if that one falls inside the set. O(m log n).

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::{Addend, DisjointSets, Watch};

pub(crate) const NONE: u32 = u32::MAX;

/// An arc in the list of its head.
#[derive(Clone, Default)]
pub(crate) struct Entering<L> {
    pub(crate) weight: L,
    pub(crate) tail: u32,
    pub(crate) arc: u32,
}

/// The tree, and the nested sets in the layout of `Arborescence`.
pub(crate) struct Branching<L> {
    pub(crate) links: Vec<[u32; 2]>,
    pub(crate) enclosing: Vec<u32>,
    pub(crate) duals: Vec<L>,
}

impl<L: Addend> Branching<L> {
    /// Whether the duals also hold for any further arcs that weigh more than `gate`.
    pub(crate) fn prices_out(&self, gate: &L) -> bool {
        // What is left of the gate inside each set. A first shortfall ends it, so nothing overflows.
        let mut left = vec![gate.clone(); self.duals.len()];
        let least_single = self.duals[..self.links.len()].iter().min().cloned().unwrap_or_default();
        (0..left.len()).rev().all(|set| {
            left[set] =
                left.get(self.enclosing[set] as usize).unwrap_or(gate).minus(&self.duals[set]);
            match self.links.get(set) {
                Some(&[arc, _]) => arc == NONE || left[set] >= L::default(),
                None => left[set] >= least_single,
            }
        })
    }
}

/// Pairing heaps of nodes. A top holds its key, and any other node what it has above its parent, so
/// one subtraction lowers a whole heap. No key is above twice the largest size of a weight.
struct Heaps<L> {
    members: Vec<Member<L>>,
    pairs: Vec<u32>,
}

struct Member<L> {
    key: L,
    child: u32,
    sibling: u32,
    /// The place and the tail of the arc that it stands for.
    slot: u32,
    tail: u32,
}

impl<L: Addend> Heaps<L> {
    fn at(&mut self, node: u32) -> &mut Member<L> {
        &mut self.members[node as usize]
    }

    fn meld(&mut self, a: u32, b: u32) -> u32 {
        if a == NONE || b == NONE {
            return a.min(b);
        }
        let is_swapped = self.members[b as usize].key < self.members[a as usize].key;
        let (top, below) = if is_swapped { (b, a) } else { (a, b) };
        let (key, sibling) = (self.at(top).key.clone(), self.at(top).child);
        self.at(top).child = below;
        let below = self.at(below);
        (below.key, below.sibling) = (below.key.minus(&key), sibling);
        top
    }

    /// Parts `top` from the others, and gives their heap.
    fn pop(&mut self, top: u32) -> u32 {
        let base = self.at(top).key.clone();
        let mut next = std::mem::replace(&mut self.at(top).child, NONE);
        while next != NONE {
            let pair = [(); 2].map(|()| {
                let node = next;
                if let Some(member) = self.members.get_mut(node as usize) {
                    (member.key, next) = (member.key.plus(&base), member.sibling);
                }
                node
            });
            let pair = self.meld(pair[0], pair[1]);
            self.pairs.push(pair);
        }
        let mut rest = NONE;
        while let Some(pair) = self.pairs.pop() {
            rest = self.meld(pair, rest);
        }
        rest
    }
}

/// An outermost set, kept at the node that names it in the union-find.
#[derive(Clone, Copy)]
struct Outermost {
    number: u32,
    heap: u32,
    /// The start of the walk that came to it. All but the present walk lead to the root.
    walk: u32,
}

/// `arcs[first[v]..first[v + 1]]` enter node `v`, and none is a loop. `None` if the root does not
/// reach every node.
pub(crate) fn cheapest<L: Addend>(
    first: &[u32],
    arcs: &mut [Entering<L>],
    root: u32,
    watch: &mut Watch,
) -> Result<Option<Branching<L>>, Stopped> {
    let count = first.len() - 1;
    let mut heaps = Heaps { members: Vec::with_capacity(count), pairs: Vec::new() };
    let mut sets = Vec::with_capacity(count);
    for (node, run) in (0..).zip(first.windows(2)) {
        let own = &mut arcs[run[0] as usize..run[1] as usize];
        watch.tick(1 + own.len())?;
        if let Some((least, _)) = own.iter().enumerate().min_by_key(|(_, arc)| &arc.weight) {
            own.swap(0, least);
        }
        let Entering { weight: key, tail, .. } = own.first().cloned().unwrap_or_default();
        heaps.members.push(Member { key, child: NONE, sibling: NONE, slot: run[0], tail });
        let heap = if own.is_empty() { NONE } else { node };
        sets.push(Outermost { number: node, heap, walk: if node == root { root } else { NONE } });
    }

    let (mut enclosing, mut duals) = (vec![NONE; count], vec![L::default(); count]);
    // The head and the slot of each set's cheapest entering arc.
    let mut chosen = vec![[NONE; 2]; count];
    let (mut names, mut trail) = (DisjointSets::new(count), Vec::new());
    for start in 0..count as u32 {
        let mut name = names.root(start);
        trail.clear();
        while sets[name as usize].walk == NONE {
            let set = &mut sets[name as usize];
            let from = loop {
                let top = set.heap;
                let Some(member) = heaps.members.get(top as usize) else { return Ok(None) };
                let (from, slot) = (names.root(member.tail), member.slot as usize);
                if from != name {
                    break from;
                }
                let end = first[top as usize + 1] as usize;
                if slot == first[top as usize] as usize {
                    arcs[slot + 1..end].sort_unstable_by(|a, b| a.weight.cmp(&b.weight));
                    watch.tick(end - slot)?;
                }
                let next = (slot + 1..end).find(|&next| names.root(arcs[next].tail) != name);
                watch.tick(next.unwrap_or(end) - slot)?;
                set.heap = heaps.pop(top);
                if let Some(next) = next {
                    let member = heaps.at(top);
                    member.key = member.key.plus(&arcs[next].weight.minus(&arcs[slot].weight));
                    (member.slot, member.tail) = (next as u32, arcs[next].tail);
                    set.heap = heaps.meld(set.heap, top);
                }
            };
            watch.tick(1)?;
            let top = heaps.at(set.heap);
            duals[set.number as usize] = std::mem::take(&mut top.key);
            chosen[set.number as usize] = [set.heap, top.slot];
            set.walk = start;
            trail.push(name);
            name = from;
            if sets[from as usize].walk == start {
                let mut cycle = Outermost { number: duals.len() as u32, heap: NONE, walk: NONE };
                while let Some(part) = trail.pop() {
                    enclosing[sets[part as usize].number as usize] = cycle.number;
                    cycle.heap = heaps.meld(cycle.heap, sets[part as usize].heap);
                    if !names.join([part, from]) {
                        break;
                    }
                }
                name = names.root(from);
                sets[name as usize] = cycle;
                enclosing.push(NONE);
                duals.push(L::default());
                chosen.push([NONE; 2]);
            }
        }
    }

    // An outer set's arc takes the place of those of the sets within that hold its head.
    let mut links = vec![[NONE; 2]; count];
    for set in (0..chosen.len()).rev() {
        let [head, slot] = chosen[set];
        if head != NONE {
            links[head as usize] = [arcs[slot as usize].arc, arcs[slot as usize].tail];
            let mut inner = head as usize;
            while inner != set {
                chosen[inner][0] = NONE;
                inner = enclosing[inner] as usize;
            }
        }
    }
    Ok(Some(Branching { links, enclosing, duals }))
}
