//! A small random network that every problem can be read from, and its simpler variants.

use arcwise_graph_core::{Direction, Number, Sense, Wide};
use fastrand::Rng;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// A number before it has a type: `digit`, scaled by the size class `class` and, if it is a
/// float, by a power of ten, and then moved by `nudge` units of its last place.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Seed {
    pub(crate) digit: i8,
    class: u8,
    power: i16,
    nudge: u8,
}

impl Seed {
    pub(crate) fn abs(self) -> Self {
        Self { digit: self.digit.abs(), ..self }
    }

    fn simpler(self) -> impl Iterator<Item = Self> {
        let halved = Self { digit: self.digit / 2, ..self };
        let plainer =
            [Self { class: 0, ..self }, Self { power: 0, ..self }, Self { nudge: 0, ..self }];
        plainer.into_iter().chain([halved]).filter(move |&other| other != self)
    }
}

/// The number types that are tried.
pub(crate) trait Sample: Number<Wide = Self> + Wide + Serialize + DeserializeOwned {
    /// The weight that closes an arc, if there is one.
    const CLOSED: Option<Self>;

    fn from_seed(seed: Seed) -> Self;
}

impl Sample for i128 {
    const CLOSED: Option<Self> = None;

    fn from_seed(Seed { digit, class, nudge, .. }: Seed) -> Self {
        // Either side of the edges of 32-bit and 64-bit words, with totals that still fit.
        i128::from(digit)
            * [1, 1000, (1 << 28) - 1, (1 << 31) + 1, (1 << 57) + 3][usize::from(class)]
            + i128::from(digit.signum()) * i128::from(nudge)
    }
}

impl Sample for f64 {
    const CLOSED: Option<Self> = Some(f64::INFINITY);

    fn from_seed(Seed { digit, class, power, nudge }: Seed) -> Self {
        let size = match power {
            0 => [1.0, 0.1, 1e-16, 1e18 / 3.0, 1e16][usize::from(class)],
            _ => 10_f64.powi(power.into()),
        };
        let bits = (f64::from(digit) * size).to_bits();
        f64::from_bits(bits + u64::from(nudge) * u64::from(digit != 0))
    }
}

/// How one kind of number is drawn, so that ties, signs and extremes come in all mixes.
struct Style {
    largest: i8,
    is_signed: bool,
    /// The usual size and the rare one, or `None` for any size from 1e-300 to 1e300.
    sizes: Option<[Seed; 2]>,
    is_nudged: bool,
}

impl Style {
    fn random(rng: &mut Rng, signed_one_in: u8) -> Self {
        let mut size = |is_far| {
            let power = if is_far { rng.i16(-300..=300) } else { 0 };
            Seed { class: rng.u8(..5), power, ..Seed::default() }
        };
        let (near, far) = ([size(false), size(false)], [size(true), size(true)]);
        let all =
            [Some([Seed::default(); 2]), Some(near), Some([near[0], far[1]]), Some(far), None];
        Self {
            sizes: all[usize::from(rng.u8(..5))],
            largest: rng.i8(1..=8),
            is_signed: rng.u8(..signed_one_in) == 0,
            is_nudged: rng.u8(..4) == 0,
        }
    }

    fn draw(&self, rng: &mut Rng) -> Seed {
        let size = match self.sizes {
            Some(sizes) => sizes[usize::from(rng.u8(..4) == 0)],
            None => Seed { class: rng.u8(..5), power: rng.i16(-300..=300), ..Seed::default() },
        };
        let digit = rng.i8(if self.is_signed { -self.largest / 2 } else { 0 }..=self.largest);
        Seed { digit, nudge: u8::from(self.is_nudged && rng.bool()), ..size }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Arc {
    pub(crate) tail: usize,
    pub(crate) head: usize,
    pub(crate) cost: Seed,
    pub(crate) lower: Seed,
    /// Capacity above the lower bound; `None` for no limit.
    pub(crate) room: Option<Seed>,
    /// An amount that the arc might carry. Supplies come from these, so that they often balance.
    pub(crate) load: Seed,
}

/// A yes-or-no choice that a problem may make of a case.
#[derive(Clone, Copy)]
pub(crate) enum Choice {
    Floats,
    Undirected,
    Maximize,
    /// Supplies as upper bounds, a shortage allowed, a partial matching.
    Lenient,
    Dense,
    /// Zones and closed arcs, supplies in a maximum flow, transshipment points.
    Unusual,
    /// A radius, priced shortages, a network without terminals.
    Variant,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Case {
    pub(crate) node_count: usize,
    pub(crate) arcs: Vec<Arc>,
    choices: u8,
}

impl Case {
    pub(crate) fn random(rng: &mut Rng) -> Self {
        let scale = if rng.u8(..100) == 0 { 40 } else { 6 };
        let node_count = rng.u32(2..=scale) as usize;
        let arc_count = rng.u32(..=4 * node_count as u32);
        let (costs, amounts) = (Style::random(rng, 2), Style::random(rng, 8));
        let with_lowers = rng.u8(..3) == 0;
        let arcs = (0..arc_count).map(|_| {
            let room = amounts.draw(rng).abs();
            Arc {
                tail: rng.u32(..node_count as u32) as usize,
                head: rng.u32(..node_count as u32) as usize,
                cost: costs.draw(rng),
                lower: if with_lowers && rng.u8(..4) == 0 {
                    amounts.draw(rng)
                } else {
                    Seed::default()
                },
                room: (rng.u8(..5) > 0).then_some(room),
                load: match rng.u8(..8) {
                    0 => amounts.draw(rng).abs(),
                    _ => Seed { digit: rng.i8(0..=room.digit), ..room },
                },
            }
        });
        Self { node_count, arcs: arcs.collect(), choices: rng.u8(..) }
    }

    pub(crate) fn has(&self, choice: Choice) -> bool {
        self.choices >> choice as u8 & 1 == 1
    }

    pub(crate) fn direction(&self) -> Direction {
        if self.has(Choice::Undirected) { Direction::Undirected } else { Direction::Directed }
    }

    pub(crate) fn sense(&self) -> Sense {
        if self.has(Choice::Maximize) { Sense::Maximize } else { Sense::Minimize }
    }

    /// What the arcs' loads take out of each node, and what they bring into it.
    pub(crate) fn loads<T: Sample>(&self, load: impl Fn(&Arc) -> T) -> [Vec<T>; 2] {
        let [mut out, mut into] = [(); 2].map(|()| vec![T::default(); self.node_count]);
        for arc in &self.arcs {
            out[arc.tail] = out[arc.tail] + load(arc);
            into[arc.head] = into[arc.head] + load(arc);
        }
        [out, into]
    }

    /// The same case but for one number, one end or one choice.
    pub(crate) fn changed(&self, rng: &mut Rng) -> Self {
        let mut case = self.clone();
        if case.arcs.is_empty() || rng.u8(..6) == 0 {
            case.choices ^= 1 << rng.u8(1..=Choice::Variant as u8);
            return case;
        }
        let arc = &mut case.arcs[rng.u32(..self.arcs.len() as u32) as usize];
        let change = |seed: Seed, rng: &mut Rng| match rng.u8(..3) {
            0 => Seed { nudge: seed.nudge ^ 1, ..seed },
            1 => Seed { digit: seed.digit + 1, ..seed },
            _ => Seed { digit: seed.digit / 2, ..seed },
        };
        match rng.u8(..8) {
            0 => arc.head = (arc.head + 1) % self.node_count,
            1 => arc.room = arc.room.xor(Some(arc.load)),
            2 => arc.lower = change(arc.lower, rng),
            3 => arc.room = arc.room.map(|room| change(room, rng)),
            4 | 5 => arc.load = change(arc.load, rng),
            _ => arc.cost = change(arc.cost, rng),
        }
        case
    }

    /// The smallest case that `fails` can be followed down to.
    pub(crate) fn shrunk(mut self, fails: impl Fn(&Self) -> bool) -> Self {
        // Going on from the last success tries each variant a few times, not once for each success.
        let mut next = 0;
        loop {
            let mut cases = self.simpler();
            let mut turns = (next..cases.len()).chain(0..next.min(cases.len()));
            let Some(found) = turns.find(|&at| fails(&cases[at])) else { return self };
            (self, next) = (cases.swap_remove(found), found);
        }
    }

    fn simpler(&self) -> Vec<Self> {
        let with_arcs = |arcs| Self { arcs, ..*self };
        let mut cases = Vec::new();
        for at in 0..self.arcs.len() {
            cases.push(with_arcs([&self.arcs[..at], &self.arcs[at + 1..]].concat()));
        }
        let unused =
            |&node: &usize| self.arcs.iter().all(|arc| arc.tail != node && arc.head != node);
        for gone in (0..self.node_count).filter(unused).filter(|_| self.node_count > 2) {
            let moved = |node| node - usize::from(node > gone);
            let arcs =
                self.arcs.iter().map(|a| Arc { tail: moved(a.tail), head: moved(a.head), ..*a });
            cases.push(Self { node_count: self.node_count - 1, ..with_arcs(arcs.collect()) });
        }
        for (at, &arc) in self.arcs.iter().enumerate() {
            let variants = (arc.cost.simpler().map(|cost| Arc { cost, ..arc }))
                .chain(arc.lower.simpler().map(|lower| Arc { lower, ..arc }))
                .chain(arc.load.simpler().map(|load| Arc { load, ..arc }))
                .chain(
                    arc.room
                        .into_iter()
                        .flat_map(Seed::simpler)
                        .map(|r| Arc { room: Some(r), ..arc }),
                );
            for variant in variants {
                cases
                    .push(with_arcs([&self.arcs[..at], &[variant], &self.arcs[at + 1..]].concat()));
            }
        }
        cases
    }
}

#[test]
fn shrinking_leaves_only_what_the_fault_needs() {
    let fails =
        |case: &Case| case.arcs.iter().any(|arc| arc.tail != arc.head && arc.cost.digit > 0);
    let large = (0..).map(|seed| Case::random(&mut Rng::with_seed(seed)));
    let case = large.filter(|case| case.arcs.len() > 20).find(fails).unwrap().shrunk(fails);
    assert_eq!((case.node_count, case.arcs.len()), (2, 1));
    assert_eq!(
        (case.arcs[0].cost, case.arcs[0].load),
        (Seed { digit: 1, ..Seed::default() }, Seed::default())
    );
}
