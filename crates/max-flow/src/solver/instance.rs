//! A network in words, as the methods know it: finite capacities and no lower bounds.
//!
//! A lower bound becomes a supply at the head and a demand at the tail.

use std::borrow::Cow;

use arcwise_graph_core::machinery::memory::large_vec;
use arcwise_graph_core::machinery::residual::Arcs;
use arcwise_graph_core::machinery::{
    Capacities, Ends, Exact, FixedPoint, Kind, Storage, Values, Word, scaled,
};
use arcwise_graph_core::max_flow::Role;

use super::problem::Problem;
use crate::methods::Amount;

/// How numbers become words: rounded towards 0 to whole units, and capped at the ceiling.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub(super) format: FixedPoint,
    /// The largest word of the format, which also stands for no limit.
    pub(super) ceiling: i64,
}

impl Scale {
    /// Words of `bits` bits in units of `2^exponent`.
    pub(super) fn new(kind: Kind, exponent: i32, bits: u32) -> Self {
        let ceiling = i64::MAX >> i64::MAGNITUDE_BITS.saturating_sub(bits);
        Self { format: FixedPoint::new(kind, exponent, bits), ceiling }
    }

    /// The words of a list. They are borrowed where that gives the same.
    pub(super) fn words<'a, C: Amount>(self, values: &'a Values) -> Cow<'a, [C]> {
        match C::borrow(values.storage()) {
            Some(words)
                if self.format.exponent() == 0
                    && FixedPoint::of(values).bits() <= self.format.bits() =>
            {
                Cow::Borrowed(words)
            }
            _ => Cow::Owned(self.converted(values)),
        }
    }

    fn converted<C: Amount>(self, values: &Values) -> Vec<C> {
        let (exponent, ceiling) = (self.format.exponent(), self.ceiling);
        let word = |units: i64| C::from_i128(units.max(-ceiling).min(ceiling).into());
        let mut words = large_vec(values.len());
        match values.storage() {
            Storage::F64(all) if values.remainder_slices().0.is_empty() => {
                // In two steps, since the power of two may be past the range of a float.
                let [a, b] = [exponent / 2, exponent - exponent / 2].map(|half| scaled(1.0, -half));
                words.extend(all.iter().map(|&value| word((value * a * b) as i64)));
            }
            Storage::I128(all) => {
                let (shift, most) = (exponent.min(127), i128::from(ceiling));
                words.extend(
                    all.iter().map(|value| word((value >> shift).clamp(-most, most) as i64)),
                );
            }
            _ => words.extend((0..values.len()).map(|at| {
                let units = match values.kind() {
                    Kind::Int => values.wide::<i128>(at) >> exponent.min(127),
                    Kind::Float => Exact::at(values, at).floor(exponent),
                };
                word(units.clamp(i64::MIN.into(), i64::MAX.into()) as i64)
            })),
        }
        words
    }

    fn capacities<'a, C: Amount>(self, capacities: &'a Capacities) -> Cow<'a, [C]> {
        let mut words = self.words(capacities.values());
        if capacities.any_unlimited() {
            let unlimited = words.to_mut().iter_mut().enumerate();
            unlimited
                .filter(|&(arc, _)| capacities.is_unlimited(arc))
                .for_each(|(_, word)| *word = C::from_i128(self.ceiling.into()));
        }
        words
    }
}

pub(super) struct Instance<'a, C: Amount> {
    pub(super) ends: &'a Ends,
    pub(super) roles: &'a [Role],
    pub(super) capacities: Cow<'a, [C]>,
    /// No capacity has more bits.
    pub(super) bits: u32,
    /// For the first arcs; false for the rest.
    pub(super) undirected: &'a [bool],
    /// From head to tail. Empty if they are the same as `capacities`.
    pub(super) back_capacities: Cow<'a, [C]>,
    /// What each node has to pass on. Empty if that is 0 for all.
    pub(super) supplies: Vec<C::Sum>,
    /// The flow to start from on each arc. Empty for a cold start.
    pub(super) start: Vec<C>,
}

impl<'a, C: Amount> Instance<'a, C> {
    /// Directed arcs with nothing but capacities.
    pub(super) fn plain(
        ends: &'a Ends,
        roles: &'a [Role],
        capacities: Cow<'a, [C]>,
        bits: u32,
    ) -> Self {
        let (back_capacities, supplies, start) = Default::default();
        Self { ends, roles, capacities, bits, undirected: &[], back_capacities, supplies, start }
    }

    /// `scale` must hold the lower bounds and supplies exactly.
    pub(super) fn new(problem: &Problem<'a>, scale: Scale) -> Self {
        let Problem { ends, parts, start } = *problem;
        let back = parts.back_capacities.as_ref();
        let mut instance = Self {
            undirected: &parts.undirected,
            back_capacities: back.map(|back| scale.capacities(back)).unwrap_or_default(),
            ..Self::plain(
                ends,
                &parts.roles,
                scale.capacities(&parts.capacities),
                scale.format.bits(),
            )
        };
        let lowers = scale.words::<C>(&parts.lowers);
        if let Some(flows) = start {
            let mut flows = scale.words::<C>(flows).into_owned();
            flows.resize(ends.tails.len(), C::ZERO);
            for (arc, flow) in flows.iter_mut().enumerate() {
                let lower = lowers.get(arc).copied().unwrap_or_default();
                let [most, back] = instance.capacities_of(arc);
                *flow = (*flow).clamp(lower - back, most) - lower;
            }
            instance.start = flows;
        }
        instance.gather_supplies(&scale.words(&parts.supplies), &lowers);
        instance
    }

    fn gather_supplies(&mut self, given: &[C], lowers: &[C]) {
        if given.iter().chain(lowers).all(|&amount| amount == C::ZERO) {
            return;
        }
        self.supplies.extend(given.iter().map(|supply| supply.widen()));
        self.supplies.resize(self.ends.node_count, C::Sum::ZERO);
        for (arc, &lower) in lowers.iter().enumerate() {
            self.capacities.to_mut()[arc] -= lower;
            self.supplies[self.ends.tails[arc] as usize] -= lower.widen();
            self.supplies[self.ends.heads[arc] as usize] += lower.widen();
        }
        for (supply, &role) in self.supplies.iter_mut().zip(self.roles) {
            if role != Role::Inner {
                *supply = C::Sum::ZERO;
            }
        }
    }

    /// An arc's capacity from tail to head, and back.
    #[inline(always)]
    pub(super) fn capacities_of(&self, arc: usize) -> [C; 2] {
        [self.capacities[arc], self.back_capacity(arc, self.capacities[arc])]
    }

    /// The capacity back of an arc that has the `capacity` forward.
    #[inline(always)]
    pub(super) fn back_capacity(&self, arc: usize, capacity: C) -> C {
        match self.undirected.get(arc) {
            Some(true) => self.back_capacities.get(arc).copied().unwrap_or(capacity),
            _ => C::ZERO,
        }
    }

    /// The arcs of the residual graph, which has no terminals and no loops.
    #[inline]
    pub(super) fn arcs(&self) -> InnerArcs<'_, C> {
        let is_plain = self.undirected.is_empty() && self.start.is_empty();
        InnerArcs { instance: self, roles: self.roles, capacities: &self.capacities, is_plain }
    }
}

/// It repeats what the loops over all arcs read, so that they can keep it in registers.
#[derive(Clone, Copy)]
pub(super) struct InnerArcs<'a, C: Amount> {
    instance: &'a Instance<'a, C>,
    roles: &'a [Role],
    capacities: &'a [C],
    is_plain: bool,
}

impl<C: Amount> Arcs<C> for InnerArcs<'_, C> {
    #[inline(always)]
    fn ends(&self) -> &Ends {
        self.instance.ends
    }

    #[inline(always)]
    fn keeps(&self, tail: usize, head: usize) -> bool {
        (self.roles[tail] == Role::Inner) & (self.roles[head] == Role::Inner) & (tail != head)
    }

    #[inline(always)]
    fn residuals(&self, arc: usize) -> [C; 2] {
        if self.is_plain {
            return [self.capacities[arc], C::ZERO];
        }
        let [forward, back] = self.instance.capacities_of(arc);
        let flow = self.instance.start.get(arc).copied().unwrap_or_default();
        [forward - flow, back + flow]
    }
}
