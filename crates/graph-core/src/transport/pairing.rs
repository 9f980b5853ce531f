//! Answers that are made of pairings: the k best, and the one whose worst pair is best.
//!
//! As for a [`Matching`](super::Matching), the constructors prove nothing.

use super::plan::Used;
use super::{Assignment, CrowdedSet, Route, Sense};
#[cfg(feature = "serde")]
use crate::base::FormatVersion;
use crate::base::{Erase, Exact, Values, require_length, sum};
use crate::{Column, InputError, Number};

/// Rows paired with columns.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound = ""))]
pub struct Pairing<C: Number> {
    total_cost: C::Wide,
    pairs: Vec<Used>,
}

impl<C: Number> Pairing<C> {
    fn new(problem: &Assignment<'_, C>, routes: &[Route]) -> Result<(Self, Values), InputError> {
        let (pairs, costs) = Used::all(problem.costs(), routes)?;
        let total = sum(&costs).map_err(|past| past.about("the total cost"))?;
        Ok((Self { total_cost: Erase::from_scalar(total), pairs }, costs))
    }

    /// The sum of the costs of the pairs.
    pub fn total_cost(&self) -> C::Wide {
        self.total_cost
    }

    /// Each row that is paired, in order, with its column.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = (usize, usize)> + Clone + '_ {
        self.pairs.iter().map(|used| (used.0 as usize, used.1 as usize))
    }

    /// The route of each of the [`pairs`](Self::pairs), which tells parallel routes apart.
    pub fn routes(&self) -> impl ExactSizeIterator<Item = Route> + Clone + '_ {
        self.pairs.iter().map(|used| used.route())
    }
}

/// The best pairings of the whole shorter side, in order, with the prices that prove the first.
///
/// The list parts all other pairings into subproblems, by the first pair in which they leave it.
/// None of those has a better total than the last of the list.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound = ""))]
pub struct Ranking<C: Number> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    sum_of_totals: C::Wide,
    pairings: Vec<Pairing<C>>,
    row_prices: Column<C::Wide>,
    column_prices: Column<C::Wide>,
}

impl<C: Number> Ranking<C> {
    /// An answer from the routes of each pairing in order of row, and the prices of the first.
    ///
    /// # Errors
    /// A list has the wrong length, a route is forbidden or out of order, or a total overflows.
    pub fn new(
        problem: &Assignment<'_, C>,
        pairings: impl IntoIterator<Item: AsRef<[Route]>>,
        row_prices: Column<C::Wide>,
        column_prices: Column<C::Wide>,
    ) -> Result<Self, InputError> {
        require_length("row prices", row_prices.len(), problem.costs().rows())?;
        require_length("column prices", column_prices.len(), problem.costs().columns())?;
        let mut total = Exact::ZERO;
        let pairings = pairings.into_iter().map(|routes| {
            let (pairing, costs) = Pairing::new(problem, routes.as_ref())?;
            (0..costs.len()).for_each(|at| total += &costs.get(at).into());
            Ok(pairing)
        });
        let pairings = pairings.collect::<Result<_, InputError>>()?;
        let total =
            total.scalar(C::Wide::KIND).map_err(|past| past.about("the sum of the totals"))?;
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            sum_of_totals: Erase::from_scalar(total),
            pairings,
            row_prices,
            column_prices,
        })
    }

    /// The pairings, the best first. There are fewer than were asked for only if these are all.
    pub fn pairings(&self) -> &[Pairing<C>] {
        &self.pairings
    }

    /// The sum of their total costs.
    pub fn sum_of_totals(&self) -> C::Wide {
        self.sum_of_totals
    }

    /// The price of each row, as a [`Matching`](super::Matching) has it for the first pairing.
    pub fn row_prices(&self) -> &Column<C::Wide> {
        &self.row_prices
    }

    /// The price of each column.
    pub fn column_prices(&self) -> &Column<C::Wide> {
        &self.column_prices
    }
}

/// A pairing of the whole shorter side whose worst pair is as good as can be, with its proof.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(bound = ""))]
pub struct BottleneckMatching<C: Number> {
    #[cfg(feature = "serde")]
    format_version: FormatVersion,
    bottleneck: Option<C::Wide>,
    pairing: Pairing<C>,
    crowded: CrowdedSet,
}

impl<C: Number> BottleneckMatching<C> {
    /// An answer from its routes in order of row, and its witness.
    ///
    /// # Errors
    /// A route is forbidden or out of order, or the total overflows.
    pub fn new(
        problem: &Assignment<'_, C>,
        routes: &[Route],
        crowded: CrowdedSet,
    ) -> Result<Self, InputError> {
        let (pairing, costs) = Pairing::new(problem, routes)?;
        let maximize = problem.sense() == Sense::Maximize;
        let worse = |a: C::Wide, b: C::Wide| if (a < b) == maximize { a } else { b };
        Ok(Self {
            #[cfg(feature = "serde")]
            format_version: FormatVersion,
            bottleneck: (0..costs.len()).map(|at| costs.wide(at)).reduce(worse),
            pairing,
            crowded,
        })
    }

    /// The highest cost of a pair, or when maximizing the lowest score. `None` if there is no pair.
    pub fn bottleneck(&self) -> Option<C::Wide> {
        self.bottleneck
    }

    /// The pairs. Their total need not be the best that this bottleneck allows.
    pub fn pairing(&self) -> &Pairing<C> {
        &self.pairing
    }

    /// Members that share too few partners, if only routes better than the bottleneck count.
    pub fn crowded(&self) -> &CrowdedSet {
        &self.crowded
    }
}
