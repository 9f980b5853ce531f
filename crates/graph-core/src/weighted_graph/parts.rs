//! A weighted graph's data as plain arrays.

use std::sync::OnceLock;

use crate::base::{Csr, Ends, Erase, FixedPoint, Scalar, Storage, Values};
use crate::{Direction, Number};

/// The data of a [`WeightedGraph`](crate::WeightedGraph).
#[derive(Clone, Debug)]
pub struct WeightedParts {
    /// The weight of each arc from tail to head, with 0 where that is closed.
    pub weights: Values,
    /// The same from head to tail, for an undirected graph whose two directions differ.
    pub back_weights: Option<Values>,
    /// Whether arcs go both ways.
    pub direction: Direction,
    /// Forward and backward. It reaches only as far as the last arc that was ever closed.
    closed: Vec<[bool; 2]>,
    /// Made again at its first use after an edit.
    outgoing: OnceLock<Csr>,
}

impl WeightedParts {
    #[inline]
    pub(super) fn new(weights: Values, direction: Direction) -> Self {
        let (closed, outgoing) = Default::default();
        Self { weights, back_weights: None, direction, closed, outgoing }
    }

    /// The arcs that can be followed from each node. Closed directions are left out.
    #[inline]
    pub fn outgoing(&self, ends: &Ends) -> &Csr {
        self.outgoing.get_or_init(|| self.group_by_node(ends))
    }

    fn group_by_node(&self, ends: &Ends) -> Csr {
        if self.closed.is_empty() {
            return Csr::outgoing(ends, self.direction);
        }
        Csr::from_entries(ends.node_count, || {
            (0..).zip(ends.tails.iter().zip(&ends.heads)).flat_map(|(arc, (&tail, &head))| {
                let [forward, backward] = self.closed(arc as usize);
                let goes_back =
                    self.direction == Direction::Undirected && tail != head && !backward;
                (!forward)
                    .then_some((tail, arc))
                    .into_iter()
                    .chain(goes_back.then_some((head, arc)))
            })
        })
    }

    pub(super) fn plain_weights(&self) -> Option<Vec<f64>> {
        match self.weights.storage() {
            _ if self.any_closed() || self.back_weights.is_some() => None,
            Storage::F64(all) => Some(all.clone()),
            Storage::I32(all) => Some(all.iter().map(|&weight| weight.into()).collect()),
            Storage::I64(all) if all.iter().all(|weight| weight.unsigned_abs() <= 1 << 53) => {
                Some(all.iter().map(|&weight| weight as f64).collect())
            }
            _ => None,
        }
    }

    /// The smallest format that holds the weights of both directions.
    pub fn format(&self) -> FixedPoint {
        let back = self.back_weights.iter().map(FixedPoint::of);
        back.fold(FixedPoint::of(&self.weights), FixedPoint::join)
    }

    /// Whether any arc may be closed.
    pub fn any_closed(&self) -> bool {
        !self.closed.is_empty()
    }

    /// Whether an arc is closed from tail to head, and from head to tail if it is undirected.
    #[inline]
    pub fn closed(&self, arc: usize) -> [bool; 2] {
        self.closed.get(arc).copied().unwrap_or_default()
    }

    /// Whether every arc can be followed both ways at one weight, or not at all.
    pub fn is_symmetric(&self) -> bool {
        self.direction == Direction::Undirected && self.back_weights.is_none()
    }

    /// The list that has the weight of `arc` when it is followed from `node`.
    #[inline]
    pub fn weights_from(&self, ends: &Ends, arc: usize, node: usize) -> &Values {
        let back = self.back_weights.as_ref().filter(|_| ends.tails[arc] as usize != node);
        back.unwrap_or(&self.weights)
    }

    /// The weight of an arc in each direction; `None` where it is closed.
    #[inline]
    pub(super) fn get(&self, arc: usize) -> [Option<Scalar>; 2] {
        let (closed, back) =
            (self.closed(arc), self.back_weights.as_ref().unwrap_or(&self.weights));
        [(!closed[0]).then(|| self.weights.get(arc)), (!closed[1]).then(|| back.get(arc))]
    }

    /// Appends an arc with one weight for both directions.
    #[inline(always)]
    pub(super) fn push<W: Number>(&mut self, weight: Option<W>) {
        match weight {
            Some(weight) if self.back_weights.is_none() => {
                self.weights.push(weight.widen().to_scalar())
            }
            _ => self.push_rare(weight.map(|weight| weight.widen().to_scalar())),
        }
        if self.outgoing.get().is_some() {
            self.outgoing.take();
        }
    }

    #[cold]
    fn push_rare(&mut self, weight: Option<Scalar>) {
        self.weights.push(Scalar::Int(0));
        self.back_weights.iter_mut().for_each(|back| back.push(Scalar::Int(0)));
        self.set(self.weights.len() - 1, [weight; 2]);
    }

    pub(super) fn set(&mut self, arc: usize, weights: [Option<Scalar>; 2]) {
        let [forward, backward] = weights.map(|weight| weight.unwrap_or(Scalar::Int(0)));
        self.weights.set(arc, forward);
        if weights[0] != weights[1] || self.back_weights.is_some() {
            self.back_weights.get_or_insert_with(|| self.weights.clone()).set(arc, backward);
        }
        let closed = weights.map(|weight| weight.is_none());
        if closed != self.closed(arc) {
            self.closed.resize(self.closed.len().max(arc + 1), [false; 2]);
            self.closed[arc] = closed;
            self.outgoing.take();
        }
    }
}

impl PartialEq for WeightedParts {
    fn eq(&self, other: &Self) -> bool {
        (self.direction, self.weights.len()) == (other.direction, other.weights.len())
            && (0..self.weights.len()).all(|arc| self.get(arc) == other.get(arc))
    }
}
