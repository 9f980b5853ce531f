//! A total that is rounded once and to the nearest, so that a cut's capacity and a flow's value
//! that are equal as exact numbers are equal as floats too.

use crate::machinery::{Big, FixedPoint, Kind, Overflow, Scalar, Values, Width, Word, bits_for};

#[derive(Default)]
pub(super) struct Tally {
    integer: i128,
    /// How often `integer` has wrapped, upwards less downwards.
    laps: i64,
    floats: Vec<f64>,
}

impl Tally {
    /// Adds `term`, or subtracts it if `negated`.
    #[inline]
    pub(super) fn add(&mut self, term: Scalar, negated: bool) {
        match term {
            Scalar::Float(0.0) => {}
            Scalar::Float(term) => self.floats.push(if negated { -term } else { term }),
            Scalar::Int(term) => {
                let step = if negated { i128::overflowing_sub } else { i128::overflowing_add };
                let (next, wrapped) = step(self.integer, term);
                self.integer = next;
                if wrapped {
                    self.laps += if (term < 0) == negated { 1 } else { -1 };
                }
            }
        }
    }

    /// The same for an entry of a list, with its remainders.
    #[inline]
    pub(super) fn add_entry(&mut self, values: &Values, index: usize, negated: bool) {
        self.add(values.get(index), negated);
        values.remainders(index).for_each(|part| self.add(Scalar::Float(part), negated));
    }

    pub(super) fn total(&self, kind: Kind) -> Result<Scalar, Overflow> {
        if self.laps != 0 || !self.floats.iter().all(|term| term.is_finite()) {
            return Err(Overflow(kind));
        }
        if kind == Kind::Int {
            return Ok(Scalar::Int(self.integer));
        }
        let grid = FixedPoint::of_floats(self.floats.iter().copied());
        match grid.width(bits_for(self.floats.len())) {
            Width::Big => self.float_total::<Big>(grid),
            _ => self.float_total::<i128>(grid),
        }
    }

    fn float_total<L: Word>(&self, grid: FixedPoint) -> Result<Scalar, Overflow> {
        let terms = self.floats.iter().map(|&term| grid.word::<L>(Scalar::Float(term)));
        grid.scalar(terms.fold(L::ZERO, |sum, term| sum + term))
    }
}
