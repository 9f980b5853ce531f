//! Lists of rationals with a common denominator.

use std::ops::Range;

use crate::Rational;

/// Numbers over one positive denominator, which spares the costly reduction of each. A numerator
/// may still be a fraction with a small denominator from the data.
#[derive(Clone, Debug)]
pub(crate) struct Fractions {
    pub(crate) numerators: Vec<Rational>,
    pub(crate) denominator: Rational,
}

impl Fractions {
    pub(crate) fn get(&self, at: usize) -> Rational {
        &self.numerators[at] / &self.denominator
    }

    pub(crate) fn to_vec(&self, range: Range<usize>) -> Vec<Rational> {
        range.map(|at| self.get(at)).collect()
    }

    /// The numerator of `value` less the entry at `at`.
    pub(crate) fn gap(&self, at: usize, value: &Rational) -> Rational {
        value * &self.denominator - &self.numerators[at]
    }
}
