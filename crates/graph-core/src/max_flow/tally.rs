//! A total that is rounded once and to the nearest, so that a cut's capacity and a flow's value
//! that are equal as exact numbers are equal as floats too.

use crate::base::{Exact, ExactSum, Kind, Overflow, Scalar, Values};

#[derive(Default)]
pub(super) struct Tally {
    integer: i128,
    /// How often `integer` has wrapped, upwards less downwards.
    laps: i64,
    /// Made at the first float, since it is large.
    floats: Option<Box<ExactSum>>,
}

impl Tally {
    /// Adds `term`, or subtracts it if `negated`.
    #[inline]
    pub(super) fn add(&mut self, term: Scalar, negated: bool) {
        match term {
            Scalar::Float(term) => {
                self.floats.get_or_insert_default().add(if negated { -term } else { term });
            }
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
        match &self.floats {
            Some(floats) => floats.total().map(Scalar::Float),
            None if self.laps == 0 => Exact::new(self.integer, 0).scalar(kind),
            None => Err(Overflow(kind)),
        }
    }
}
