//! Random networks rich in ties, loops, parallel arcs and extremes, and a way to test with them.

use std::collections::HashSet;

use arcwise_max_flow::{Bounds, Direction, FlowNetwork, Number, Role};
use fastrand::Rng;
use quickcheck::{Arbitrary, Gen, QuickCheck};

/// The seed of one case. A failure prints it.
#[derive(Clone, Debug)]
pub(crate) struct Seed(u64);

impl Arbitrary for Seed {
    fn arbitrary(source: &mut Gen) -> Self {
        // Several draws, since quickcheck often returns the extremes of a type.
        Self((0..4).fold(0, |seed: u64, _| seed.rotate_left(17) ^ u64::arbitrary(source)))
    }
}

impl Seed {
    pub(crate) fn rng(&self) -> Rng {
        Rng::with_seed(self.0)
    }
}

pub(crate) fn for_seeds(cases: u64, property: fn(Seed)) {
    let source = Gen::from_size_and_seed(100, cases);
    QuickCheck::new().rng(source).tests(cases).max_tests(cases).quickcheck(property);
}

pub(crate) fn small(rng: &mut Rng) -> i64 {
    rng.i64(0..6)
}

/// Amounts at the edges of every word.
pub(crate) fn extreme(rng: &mut Rng) -> i128 {
    let top = [2, 29, 30, 31, 32, 62, 63, 64, 110][rng.usize(..9)];
    ((1 << top) - rng.i128(0..3)) * i128::from(rng.u8(..8) > 0)
}

pub(crate) fn near_i32(rng: &mut Rng) -> i32 {
    (i32::MAX >> rng.u32(0..2)) - rng.i32(0..3)
}

pub(crate) fn decimal(rng: &mut Rng) -> f64 {
    f64::from(rng.u8(..12)) / 10.0
}

pub(crate) fn any_f32(rng: &mut Rng) -> f32 {
    f32::from_bits(rng.u32(..f32::INFINITY.to_bits()))
}

pub(crate) fn any_scale(rng: &mut Rng) -> f64 {
    rng.f64() * [5e-324, 1e-300, 1e-40, 1e-9, 1.0, 1e18, 1e300][rng.usize(..7)]
}

/// Spread evenly over the exponents from 1e-300 to 1e300.
pub(crate) fn any_exponent(rng: &mut Rng) -> f64 {
    10_f64.powf(600.0 * rng.f64() - 300.0)
}

/// Amounts whose sums tie, but for the last bit or a value 200 powers of ten smaller.
pub(crate) fn near_tie(rng: &mut Rng) -> f64 {
    let whole = f64::from(rng.u8(1..4));
    [whole, whole, whole.next_up(), whole.next_down(), whole * 1e-200, 1024.0][rng.usize(..6)]
}

/// Which features a random network has; each is absent from about half of them.
#[derive(Clone, Copy)]
pub(crate) struct Mix {
    undirected: f32,
    unlimited: f32,
    lower: f32,
}

impl Mix {
    pub(crate) fn new(rng: &mut Rng) -> Self {
        let mut share = |most: f32| if rng.bool() { rng.f32() * most } else { 0.0 };
        Self { undirected: share(1.0), unlimited: share(0.4), lower: share(0.2) }
    }

    pub(crate) fn bounds<A: Number>(self, rng: &mut Rng, amount: fn(&mut Rng) -> A) -> Bounds<A> {
        let (a, b) = (amount(rng), amount(rng));
        let bounds = if rng.f32() < self.undirected {
            Bounds::new(a).with_direction(Direction::Undirected)
        } else if rng.f32() < self.lower {
            if a < b { Bounds::new(b).with_lower(a) } else { Bounds::new(a).with_lower(b) }
        } else {
            Bounds::new(a)
        };
        if rng.f32() < self.unlimited { bounds.without_capacity() } else { bounds }
    }
}

/// A network of at most `most_nodes` nodes with any of the features.
pub(crate) fn network<A: Number + std::ops::Neg<Output = A>>(
    rng: &mut Rng,
    most_nodes: usize,
    amount: fn(&mut Rng) -> A,
) -> FlowNetwork<A> {
    let count = rng.usize(2..=most_nodes);
    let mut network = FlowNetwork::new(count).unwrap();
    let mut order: Vec<usize> = (0..count).collect();
    rng.shuffle(&mut order);
    let terminals = if rng.bool() { 2 } else { rng.usize(2..=count.div_ceil(2).max(2)) };
    for (at, &node) in order[..terminals].iter().enumerate() {
        if at % 2 == 0 { network.add_source(node) } else { network.add_sink(node) }.unwrap();
    }
    let (mix, symmetric) = (Mix::new(rng), rng.bool());
    let span = if rng.bool() { count } else { 4 };
    let is_simple = rng.bool();
    let mut joined = HashSet::new();
    for _ in 0..rng.usize(..=4 * count) {
        let tail = rng.usize(..count);
        let head = (tail + rng.usize(..span)) % count;
        if is_simple && !joined.insert((tail.min(head), tail.max(head))) {
            continue;
        }
        network.add_arc(tail, head, mix.bounds(rng, amount)).unwrap();
        if symmetric {
            network.add_arc(head, tail, mix.bounds(rng, amount)).unwrap();
        }
    }
    for _ in 0..rng.usize(..count) * usize::from(rng.u8(..3) == 0) {
        network.set_node_capacity(rng.usize(..count), amount(rng)).unwrap();
    }
    for _ in 0..rng.usize(..4) * usize::from(rng.u8(..3) == 0) {
        let (node, size) = (rng.usize(..count), amount(rng));
        if network.role(node) == Some(Role::Inner) {
            network.set_supply(node, if rng.bool() { size } else { -size }).unwrap();
        }
    }
    network
}

/// A network of the given arcs, from the source 0 to the sink 1.
pub(crate) fn from_arcs<A: Number, B: Into<Bounds<A>>>(
    arcs: impl IntoIterator<Item = (usize, usize, B)>,
) -> FlowNetwork<A> {
    let mut network = FlowNetwork::new(2).unwrap();
    network.add_source(0).unwrap();
    network.add_sink(1).unwrap();
    for (tail, head, bounds) in arcs {
        while network.node_count() <= tail.max(head) {
            network.add_node().unwrap();
        }
        network.add_arc(tail, head, bounds).unwrap();
    }
    network
}
