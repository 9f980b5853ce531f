//! The masses of a small table as exact words, with the correction of those that were rounded.

use arcwise_graph_core::machinery::residual::refill;
use arcwise_graph_core::machinery::{Erase, FixedPoint, Kind, Scalar, bits_for};

use super::tree::Tree;

#[derive(Clone, Debug, Default)]
pub(crate) struct Masses {
    /// The caller's demands, then supplies.
    pub(crate) given: Vec<Scalar>,
    /// The share of its size by which a mass may be corrected.
    pub(crate) rounding: f64,
    /// The power of two that a word stands for.
    exponent: i32,
    /// The supply of each node of the tree. Demands are negative.
    pub(super) words: Vec<i128>,
    /// What each node's supply has been raised by.
    corrections: Vec<(usize, i128)>,
    shortage: i128,
}

impl Masses {
    pub(crate) fn format(&self) -> FixedPoint {
        let kind = if self.rounding > 0.0 { Kind::Float } else { Kind::Int };
        FixedPoint::new(kind, self.exponent, i128::BITS - 1)
    }

    /// By how much the mass of a node may be corrected.
    pub(crate) fn allowance(&self, tree: &Tree, node: usize) -> f64 {
        let at = if node < tree.root() { node } else { node - tree.rows().start + tree.root() };
        if let Scalar::Float(mass) = self.given[at] { mass * self.rounding } else { 0.0 }
    }

    /// `None` if the words cannot hold the masses, or if the supply is truly short. One that is
    /// short by rounding is raised at the last row, until prices tell where that costs least.
    pub(super) fn read(&mut self, tree: &Tree) -> Option<()> {
        let room = 126 - bits_for(self.given.len()) as i32;
        self.exponent = 0;
        if self.rounding > 0.0 {
            let largest =
                self.given.iter().map(|&mass| f64::from_scalar(mass).abs().to_bits()).max()?;
            self.exponent = ((largest >> 52) as i32 - 1022 - room).max(-1074);
        }
        refill(&mut self.words, 0, tree.rows().end);
        let (format, mut surplus) = (self.format(), 0);
        for (node, &mass) in (0..tree.root()).chain(tree.rows()).zip(&self.given) {
            let word = format.held(mass).filter(|word| word >> room == 0)?;
            self.words[node] = if node < tree.root() { -word } else { word };
            surplus += self.words[node];
        }
        self.corrections.clear();
        self.shortage = (-surplus).max(0);
        if self.shortage > 0 {
            let demand: i128 = -self.words[..tree.root()].iter().sum::<i128>();
            (self.shortage as f64 <= 2.0 * demand as f64 * self.rounding).then_some(())?;
            self.corrections.push((tree.rows().end - 1, self.shortage));
            self.words[tree.rows().end - 1] += self.shortage;
        }
        Some(())
    }

    /// Moves the correction to the nodes of least potential, and tells whether there is one.
    pub(super) fn correct(&mut self, tree: &Tree, potentials: &[i128]) -> Option<bool> {
        self.corrections.drain(..).for_each(|(node, rise)| self.words[node] -= rise);
        let (mut left, mut last) = (self.shortage, None);
        while left > 0 {
            let nodes =
                (0..tree.root()).chain(tree.rows()).map(|node| Some((potentials[node], node)));
            last = nodes.filter(|&next| next > last).min()?;
            let node = last?.1;
            let rise = left.min(self.format().held(Scalar::Float(self.allowance(tree, node)))?);
            self.corrections.push((node, rise));
            self.words[node] += rise;
            left -= rise;
        }
        Some(self.shortage > 0)
    }
}
