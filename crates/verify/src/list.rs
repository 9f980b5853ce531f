//! The numbers of a problem or an answer without their type, so that each checker is compiled once.
//!
//! Every entry is a float, plus remainders where that is not exact: an answer's own, or the low
//! digits of an integer past 2^53. The float is always within [`TOLERANCE`] of the entry, so floats
//! decide each comparison but a near tie.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{AddAssign, SubAssign};

use arcwise_graph_core::{ArcId, Column, Ids, Number, Place, WeightedGraph, Wide};
use arcwise_lp_core::Rational;

use crate::exact::{Exact, Scalar, TOLERANCE, WHOLE_FLOATS, sign_of, two_sum};
use crate::violation::{Condition, Verdict, fault};

/// A share of the sizes of three entries that is more than their remainders and the rounding in
/// adding them.
pub(crate) const MARGIN: f64 = 4.0 * TOLERANCE;

/// The first remainder at each position or 0, and all others with their positions, in order.
type Remainders<'a> = (&'a [f64], &'a [(usize, f64)]);

/// A list of exact numbers. Every position past its end holds 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct List {
    floats: Vec<f64>,
    /// Where each entry's remainders start. If this is empty, each entry has at most one, in its own
    /// position, and 0 stands for none.
    starts: Vec<usize>,
    remainders: Vec<f64>,
}

impl List {
    /// Numbers from a problem. An infinite float stays infinite.
    pub(crate) fn of<N: Number>(numbers: impl Iterator<Item = N>) -> Self {
        Self::of_scalars(numbers.map(Scalar::of))
    }

    /// A graph's weights from tail to head, or from head to tail if `way` is 1, and infinity where an
    /// arc cannot be followed. Also says whether both ways are sure to agree.
    pub(crate) fn of_weights<W: Number, I: Ids>(
        graph: &WeightedGraph<W, I>,
        way: usize,
    ) -> (Self, bool) {
        if let Some(floats) = graph.plain_weights() {
            return (Self { floats, ..Self::default() }, true);
        }
        let arcs = (0..graph.arc_count()).map(ArcId::new);
        (Self::of_limits(arcs.map(|arc| graph.weights_at(arc)[way])), false)
    }

    /// [`of`](Self::of) for numbers that are usually all 0, and then take no memory.
    pub(crate) fn of_rare<N: Number>(numbers: impl Iterator<Item = N> + Clone) -> Self {
        let is_zero = numbers.clone().all(|number| number == N::default());
        if is_zero { Self::default() } else { Self::of(numbers) }
    }

    /// Upper limits, which are infinite where there is none.
    pub(crate) fn of_limits<N: Number>(limits: impl Iterator<Item = Option<N>>) -> Self {
        Self::of_scalars(limits.map(|limit| limit.map_or(Scalar::Float(f64::INFINITY), Scalar::of)))
    }

    pub(crate) fn of_scalars(scalars: impl Iterator<Item = Scalar>) -> Self {
        let mut remainders = Vec::new();
        let floats = scalars.enumerate().map(|(at, scalar)| match scalar {
            Scalar::Float(float) => float,
            Scalar::Integer(small) if small.unsigned_abs() <= WHOLE_FLOATS => small as i64 as f64,
            Scalar::Integer(large) => split(large, at, &mut remainders),
        });
        let mut list = Self { floats: floats.collect(), ..Self::default() };
        list.attach((&[], &remainders), 0);
        list
    }

    /// `None` if a number needs more than three floats.
    pub(crate) fn of_exact(numbers: &[Exact]) -> Option<Self> {
        let parts: Vec<[f64; 3]> = numbers.iter().map(Exact::expansion).collect::<Option<_>>()?;
        let rest =
            parts.iter().enumerate().flat_map(|(at, parts)| [(at, parts[1]), (at, parts[2])]);
        let (list, rest) = (Self::of(parts.iter().map(|parts| parts[0])), rest.collect::<Vec<_>>());
        list.completed((&[], &rest), 0, "number", &|_| Place::Problem).ok()
    }

    /// An answer's column, which must hold `len` finite numbers, each within rounding of the sum of
    /// it and its remainders. `what` names one, and `place` says whose it is.
    pub(crate) fn of_column<W: Wide>(
        column: &Column<W>,
        len: usize,
        what: &str,
        place: &dyn Fn(usize) -> Place,
    ) -> Verdict<Self> {
        if column.len() != len {
            let detail = format!("the answer has {} {what} values, not {len}", column.len());
            return fault(Place::Problem, Condition::Shape, detail);
        }
        Self::of(column.iter()).completed(column.remainder_slices(), 0, what, place)
    }

    /// Adds and tests the remainders of a stretch of a column that begins at `first`.
    pub(crate) fn completed(
        mut self,
        remainders: Remainders,
        first: usize,
        what: &str,
        place: &dyn Fn(usize) -> Place,
    ) -> Verdict<Self> {
        self.attach(remainders, first);
        let are_finite = self.floats.iter().fold(true, |all, float| all & float.is_finite());
        let is_small = |(float, part): (&f64, &f64)| part.abs() <= float.abs() * f64::EPSILON;
        let pairs = self.floats.iter().zip(&self.remainders);
        if are_finite && self.starts.is_empty() && pairs.fold(true, |all, x| all & is_small(x)) {
            return Ok(self);
        }
        let is_sound = |at: usize| {
            let (float, parts) = (self.floats[at], self.remainders_at(at));
            let size: f64 = parts.iter().map(|part| part.abs()).sum();
            let is_close = || Scalar::Float(float).reports(&self.at(at).exact(), 0);
            float.is_finite()
                && (size <= float.abs() * f64::EPSILON
                    || parts.iter().all(|part| part.is_finite()) && is_close())
        };
        match (0..self.len()).find(|&at| !is_sound(at)) {
            Some(at) => {
                let flaw = "is not a finite number, or has more than a rounding error left over";
                fault(place(at), Condition::Shape, format!("its {what} {flaw}"))
            }
            None => Ok(self),
        }
    }

    fn attach(&mut self, (leading, later): Remainders, first: usize) {
        if later.is_empty() {
            let own = leading.iter().skip(first).take(self.floats.len());
            self.remainders.extend(own);
            return;
        }
        let mut later = later[later.partition_point(|&(at, _)| at < first)..].iter().peekable();
        self.starts.reserve(self.len() + 1);
        self.starts.push(0);
        for at in first..first + self.len() {
            self.remainders.extend(leading.get(at).filter(|&&part| part != 0.0));
            while let Some(&(_, part)) = later.next_if(|&&(owner, _)| owner == at) {
                self.remainders.push(part);
            }
            self.starts.push(self.remainders.len());
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.floats.len()
    }

    /// Whether each entry is exactly its float.
    #[inline]
    pub(crate) fn is_plain(&self) -> bool {
        self.remainders.is_empty()
    }

    #[inline]
    pub(crate) fn floats(&self) -> &[f64] {
        &self.floats
    }

    #[inline]
    pub(crate) fn at(&self, at: usize) -> Entry<'_> {
        Entry { float: self.floats.get(at).copied().unwrap_or(0.0), list: self, at }
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = Entry<'_>> + Clone {
        self.floats.iter().enumerate().map(|(at, &float)| Entry { float, list: self, at })
    }

    #[inline]
    fn remainders_at(&self, at: usize) -> &[f64] {
        if self.starts.is_empty() {
            return self
                .remainders
                .get(at)
                .filter(|&&part| part != 0.0)
                .map_or(&[], std::slice::from_ref);
        }
        self.starts.get(at..at + 2).map_or(&[], |ends| &self.remainders[ends[0]..ends[1]])
    }

    /// The entries at `positions`, with infinity for `None`.
    pub(crate) fn gathered(&self, positions: impl Iterator<Item = Option<usize>> + Clone) -> Self {
        let floats = positions.clone().map(|at| at.map_or(f64::INFINITY, |at| self.floats[at]));
        let mut list = Self { floats: floats.collect(), ..Self::default() };
        if self.starts.is_empty() && !self.is_plain() {
            let remainder = |at: Option<usize>| self.remainders.get(at?).copied();
            list.remainders = positions.map(|at| remainder(at).unwrap_or(0.0)).collect();
        } else if !self.is_plain() {
            list.starts.reserve(list.len() + 1);
            list.starts.push(0);
            list.remainders.reserve(self.remainders.len());
            for at in positions {
                for &part in at.map_or(&[][..], |at| self.remainders_at(at)) {
                    list.remainders.push(part);
                }
                list.starts.push(list.remainders.len());
            }
        }
        list
    }

    /// Makes an entry that is 0 infinite, which stands for no entry.
    pub(crate) fn remove_zero(&mut self, at: usize) -> bool {
        std::mem::replace(&mut self.floats[at], f64::INFINITY) == 0.0
    }

    /// Infinity still stands for no entry.
    pub(crate) fn negated(mut self) -> Self {
        let parts = self.floats.iter_mut().chain(&mut self.remainders);
        parts.filter(|part| part.is_finite()).for_each(|part| *part = -*part);
        self
    }

    /// The sum of the finite entries.
    pub(crate) fn sum(&self) -> Exact {
        let (mut sum, mut rest) = (Exact::ZERO, Exact::ZERO);
        self.floats.iter().filter(|float| float.is_finite()).for_each(|&float| sum += float);
        self.remainders.iter().for_each(|&part| rest += part);
        sum + &rest
    }

    pub(crate) fn to_rationals(&self) -> Vec<Rational> {
        self.iter().map(Entry::to_rational).collect()
    }
}

#[cold]
fn split(integer: i128, at: usize, remainders: &mut Vec<(usize, f64)>) -> f64 {
    let [float, rest @ ..] = Exact::split(integer);
    remainders.extend(rest.into_iter().filter(|&part| part != 0.0).map(|part| (at, part)));
    float
}

/// One number of a [`List`]. Only comparisons take an infinite one.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    /// It has the entry's sign.
    pub(crate) float: f64,
    list: &'a List,
    at: usize,
}

impl<'a> Entry<'a> {
    #[inline]
    pub(crate) fn remainders(self) -> &'a [f64] {
        self.list.remainders_at(self.at)
    }

    #[inline]
    pub(crate) fn exact(self) -> Exact {
        let mut sum = Exact::from(self.float);
        self.remainders().iter().for_each(|&part| sum += part);
        sum
    }

    /// `None` for no limit.
    #[inline]
    pub(crate) fn finite(self) -> Option<Self> {
        self.float.is_finite().then_some(self)
    }

    pub(crate) fn to_rational(self) -> Rational {
        self.exact().to_rational()
    }

    #[inline(always)]
    pub(crate) fn compare(self, other: Self) -> Ordering {
        let gap = self.float - other.float;
        if (self.remainders().is_empty() && other.remainders().is_empty())
            || !gap.is_finite()
            || gap.abs() > self.float.abs() * MARGIN
        {
            return sign_of(gap);
        }
        self.compare_exactly(self.list.at(self.list.len()), other)
    }

    /// How its size compares with `other`.
    #[inline(always)]
    pub(crate) fn compare_size(self, other: Self) -> Ordering {
        let gap = self.float.abs() - other.float;
        if (self.remainders().is_empty() && other.remainders().is_empty())
            || !gap.is_finite()
            || gap.abs() > self.float.abs() * MARGIN
        {
            return sign_of(gap);
        }
        self.exact().abs().cmp(&other.exact())
    }

    /// How `self + term` compares with `other`. All three must be finite.
    #[inline(always)]
    pub(crate) fn plus_compare(self, term: Self, other: Self) -> Ordering {
        let (sum, error) = two_sum(self.float, term.float);
        let gap = sum - other.float;
        if self.list.is_plain() && term.list.is_plain() && other.list.is_plain() {
            // Rounding keeps order, so only a rounded sum that ties can be on either side.
            if gap != 0.0 || error.is_finite() {
                return sign_of(if gap == 0.0 { error } else { gap });
            }
        } else if gap.abs() > (self.float.abs() + term.float.abs() + other.float.abs()) * MARGIN {
            return sign_of(gap);
        }
        self.compare_exactly(term, other)
    }

    fn compare_exactly(self, term: Self, other: Self) -> Ordering {
        // Most near ties are along a tree of sums with one remainder each, where nothing here rounds.
        if self.list.starts.is_empty() && other.list.starts.is_empty() && term.list.is_plain() {
            let remainder = |x: Self| x.list.remainders.get(x.at).copied().unwrap_or(0.0);
            let (sum, error) = two_sum(self.float, term.float);
            let (gap, a) = two_sum(sum, -other.float);
            let ((high, b), (low, c)) =
                (two_sum(gap, error), two_sum(remainder(self), -remainder(other)));
            if (a == 0.0) & (b == 0.0) & (c == 0.0) {
                return sign_of(high + low);
            }
        }
        // The floats go first, since they nearly cancel and then leave room for the remainders.
        let mut gap = Exact::from(self.float);
        gap += term.float;
        gap += -other.float;
        self.remainders().iter().chain(term.remainders()).for_each(|&part| gap += part);
        other.remainders().iter().for_each(|&part| gap += -part);
        gap.sign()
    }
}

impl AddAssign<Entry<'_>> for Exact {
    #[inline]
    fn add_assign(&mut self, entry: Entry<'_>) {
        *self += entry.float;
        entry.remainders().iter().for_each(|&part| *self += part);
    }
}

impl SubAssign<Entry<'_>> for Exact {
    #[inline]
    fn sub_assign(&mut self, entry: Entry<'_>) {
        *self += -entry.float;
        entry.remainders().iter().for_each(|&part| *self += -part);
    }
}

impl fmt::Display for Entry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.exact().fmt(f)
    }
}
