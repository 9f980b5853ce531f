//! Chooses the decimal scales and the number type in which a problem is built.

use arcwise_graph_core::Number;

use super::Numbers;
use crate::decimal::Value;

/// Whole numbers up to here are exact as `f64`.
const FLOAT_EXACT: u128 = 1 << f64::MANTISSA_DIGITS;

/// The decimal places of costs and of amounts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Places {
    pub(crate) cost: u32,
    pub(crate) amount: u32,
}

/// Lists that must share a scale: all costs, or all amounts.
pub(super) struct Group<'a, 'b>(pub(super) &'a mut [&'b mut Numbers]);

impl Group<'_, '_> {
    /// Brings the lists to one scale of at least `places`, or all to floats.
    pub(super) fn align(mut self, places: u32) -> Self {
        let places = self.0.iter().map(|list| list.places()).fold(places, u32::max);
        if !self.0.iter_mut().all(|list| list.rescale(places)) {
            self.make_float();
        }
        self
    }

    pub(super) fn make_float(&mut self) {
        self.0.iter_mut().for_each(|list| list.make_float());
    }

    pub(super) fn is_float(&self) -> bool {
        self.0[0].is_float()
    }

    pub(super) fn places(&self) -> u32 {
        self.0[0].places()
    }

    fn largest(&self) -> u128 {
        self.0.iter().map(|list| list.largest()).max().unwrap_or(0)
    }
}

/// Decides whether a problem with `count` arcs or routes is built in integers. If not, a group
/// keeps its scale where floats hold its integers exactly, so that it loses nothing.
pub(super) fn stay_exact<'a, 'b>(
    costs: &mut Group<'a, 'b>,
    amounts: &mut Group<'a, 'b>,
    count: usize,
) -> bool {
    let total_fits = || {
        let most = costs.largest().checked_mul(amounts.largest());
        most.and_then(|most| most.checked_mul(count as u128)).is_some_and(|most| most < 1 << 126)
    };
    // Whole numbers are never rounded for fear of a total: the solver reports one that overflows.
    let whole = costs.places() == 0 && amounts.places() == 0;
    if !costs.is_float() && !amounts.is_float() && (whole || total_fits()) {
        return true;
    }
    for group in [costs, amounts] {
        if group.largest() > FLOAT_EXACT {
            group.make_float();
        }
    }
    false
}

/// Whether decimal amounts miss their balance by no more than floats would. Such amounts are
/// floats that a program printed, like thirds, and only balance if they are read as floats.
pub(super) fn is_rounded_balance(amounts: impl Iterator<Item = Value> + Clone) -> bool {
    let amounts = amounts.filter(|&amount| amount != Value::ZERO);
    let Value::Exact(gap) = amounts.clone().fold(Value::ZERO, Value::plus) else { return false };
    let size: f64 = amounts.clone().map(|amount| amount.to_f64().abs()).sum();
    gap.places() > 0 && gap.to_f64().abs() <= size * f64::rounding(amounts.count())
}

/// A type in which problems are built.
pub(super) trait ProblemNumber: Number {
    /// The scaled number at `index`; 0 past the end.
    fn at(numbers: &Numbers, index: usize) -> Self;

    /// The same, or `None` if it is infinite.
    #[inline]
    fn finite_at(numbers: &Numbers, index: usize) -> Option<Self> {
        (!numbers.is_infinite(index)).then(|| Self::at(numbers, index))
    }

    fn all(numbers: &Numbers) -> Vec<Self> {
        (0..numbers.len()).map(|index| Self::at(numbers, index)).collect()
    }
}

macro_rules! built_in {
    ($($type:ty: $read:ident),*) => {$(
        impl ProblemNumber for $type {
            #[inline]
            fn at(numbers: &Numbers, index: usize) -> Self {
                numbers.$read(index) as _
            }
        }
    )*};
}

built_in!(i32: integer, i64: integer, i128: integer, f64: float);
