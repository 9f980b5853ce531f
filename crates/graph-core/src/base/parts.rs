//! Problems as plain arrays.

use super::memory::reserve;
use super::{Kind, Scalar, Values};

/// Lends a problem's or answer's arrays to a solver.
pub trait Parts {
    /// The arrays, free of the caller's number and id types.
    type Parts;

    /// The arrays.
    fn parts(&self) -> &Self::Parts;
}

/// Makes a problem of arrays that a file reader has filled, without copying them.
pub trait Adopt {
    /// The data that goes with the arcs.
    type Arrays;

    /// The arrays must pass every check of the problem's own constructors, and be of its kinds.
    fn adopt(ends: Ends, arrays: Self::Arrays) -> Self;
}

/// The arcs of a topology. Both lists have one entry for each arc, below `node_count`.
#[derive(Clone, Debug, PartialEq)]
pub struct Ends {
    /// The number of nodes.
    pub node_count: usize,
    /// Where each arc starts.
    pub tails: Vec<u32>,
    /// Where each arc ends.
    pub heads: Vec<u32>,
}

impl Ends {
    /// Nodes alone.
    #[inline]
    pub fn without_arcs(node_count: usize) -> Self {
        Self { node_count, tails: Vec::new(), heads: Vec::new() }
    }

    /// The end of `arc` that is not `node`; for a loop, `node`.
    #[inline]
    pub fn other_end(&self, arc: usize, node: usize) -> usize {
        (self.tails[arc] ^ self.heads[arc]) as usize ^ node
    }

    /// Visits the arcs whose tail and head pass `test`, without a branch on each arc that could be
    /// mispredicted.
    #[inline]
    pub fn for_each_arc_where(
        &self,
        test: impl Fn(u32, u32) -> bool,
        mut visit: impl FnMut(usize),
    ) {
        for (block, (tails, heads)) in self.tails.chunks(64).zip(self.heads.chunks(64)).enumerate()
        {
            let mut passed = 0;
            for (&tail, &head) in tails.iter().zip(heads).rev() {
                passed = passed << 1 | u64::from(test(tail, head));
            }
            while passed != 0 {
                visit(64 * block + passed.trailing_zeros() as usize);
                passed &= passed - 1;
            }
        }
    }

    #[inline]
    pub(crate) fn reserve(&mut self, arcs: usize) {
        reserve(&mut self.tails, arcs);
        reserve(&mut self.heads, arcs);
    }
}

/// Upper bounds, any of which may be absent.
#[derive(Clone, Debug)]
pub struct Capacities {
    values: Values,
    /// Reaches only as far as the last arc that ever had no limit.
    unlimited: Vec<bool>,
}

impl Capacities {
    /// An empty list.
    #[inline]
    pub fn new(kind: Kind) -> Self {
        Self { values: Values::new(kind), unlimited: Vec::new() }
    }

    #[cfg(feature = "petgraph")]
    #[inline]
    pub(crate) fn reserve(&mut self, more: usize) {
        self.values.reserve(more);
    }

    /// Bounds that are 0 where they are `unlimited`, a list that may stop early.
    pub fn from_parts(values: Values, unlimited: Vec<bool>) -> Self {
        Self { values, unlimited }
    }

    /// The bounds, with 0 where there is none.
    #[inline]
    pub fn values(&self) -> &Values {
        &self.values
    }

    /// Whether the bound at `index` is absent.
    #[inline]
    pub fn is_unlimited(&self, index: usize) -> bool {
        self.unlimited.get(index).is_some_and(|&unlimited| unlimited)
    }

    /// Whether any bound is absent.
    #[inline]
    pub fn any_unlimited(&self) -> bool {
        self.unlimited.contains(&true)
    }

    /// The bound at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Scalar> {
        (!self.is_unlimited(index)).then(|| self.values.get(index))
    }

    /// Appends a bound.
    #[inline]
    pub fn push(&mut self, bound: Option<Scalar>) {
        self.values.push(bound.unwrap_or(Scalar::Int(0)));
        if bound.is_none() {
            self.set(self.values.len() - 1, None);
        }
    }

    /// Replaces the bound at `index`.
    pub fn set(&mut self, index: usize, bound: Option<Scalar>) {
        self.values.set(index, bound.unwrap_or(Scalar::Int(0)));
        if bound.is_none() && index >= self.unlimited.len() {
            self.unlimited.resize(index + 1, false);
        }
        if let Some(unlimited) = self.unlimited.get_mut(index) {
            *unlimited = bound.is_none();
        }
    }
}

impl PartialEq for Capacities {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values
            && (0..self.values.len()).all(|at| self.is_unlimited(at) == other.is_unlimited(at))
    }
}
