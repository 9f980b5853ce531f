//! The point, prices and rays of one basis, exactly.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::lifting::Basis;
use crate::form::Form;
use crate::fractions::Fractions;
use crate::watch::{Stopped, Watch};
use crate::{Outcome, Rational, Solution, Status};

pub(crate) struct Vertex<'a> {
    pub(crate) form: &'a Form<'a>,
    pub(crate) watch: &'a Watch<'a>,
    pub(crate) basis: Basis,
    /// These two have an entry for each variable.
    pub(crate) statuses: Vec<Status>,
    pub(crate) values: Fractions,
}

impl<'a> Vertex<'a> {
    /// The vertex at `statuses`, which are repaired unless they are known to be a `valid` basis.
    pub(crate) fn new(
        form: &'a Form<'a>,
        mut statuses: Vec<Status>,
        valid: bool,
        watch: &'a Watch<'a>,
    ) -> Result<Self, Stopped> {
        let basic: Vec<_> =
            (0..statuses.len()).filter(|&at| statuses[at] == Status::Basic).collect();
        let mut basis = Basis::new(form, &basic, valid, watch)?;
        basic.iter().for_each(|&at| statuses[at] = Status::AtLower);
        basis.heads.iter().for_each(|&at| statuses[at] = Status::Basic);

        let mut right = vec![Rational::ZERO; form.row_count()];
        for (at, (status, bounds)) in statuses.iter_mut().zip(form.model.all_bounds()).enumerate() {
            watch.tick(form.columns[at].len())?;
            *status = status.fitted(bounds.lower.is_some(), bounds.upper.is_some());
            if let Some(value) = status.bound(bounds).filter(|value| !value.is_zero()) {
                form.columns[at].iter().for_each(|(row, entry)| right[*row] -= entry * value);
            }
        }
        let Fractions { numerators: basic, denominator } = basis.solve(&right, watch)?;
        let held = statuses.iter().zip(form.model.all_bounds()).map(|(status, bounds)| {
            status.bound(bounds).map_or(Rational::ZERO, |value| value * &denominator)
        });
        let mut numerators = watch.collect(held)?;
        basis.heads.iter().zip(basic).for_each(|(&at, value)| numerators[at] = value);
        Ok(Self { form, watch, basis, statuses, values: Fractions { numerators, denominator } })
    }

    /// Whether a variable is below its bounds, within them or above them.
    pub(crate) fn excess(&self, at: usize) -> Ordering {
        let beyond = |&side: &Ordering| {
            let bound = self.form.bounds(at).toward(side);
            bound.is_some_and(|bound| self.values.gap(at, bound).sign() == side.reverse())
        };
        let basic = self.statuses[at] == Status::Basic;
        if basic { [Less, Greater].into_iter().find(beyond).unwrap_or(Equal) } else { Equal }
    }

    pub(crate) fn is_feasible(&self) -> bool {
        self.basis.heads.iter().all(|&head| self.excess(head) == Equal)
    }

    /// Each variable's reduced cost. That of a logical variable is its row's dual value.
    pub(crate) fn prices(
        &mut self,
        cost: impl Fn(usize) -> Rational,
    ) -> Result<Fractions, Stopped> {
        let costs: Vec<Rational> = self.basis.heads.iter().map(|&head| cost(head)).collect();
        let Fractions { numerators: duals, denominator } =
            self.basis.solve_transposed(&costs, self.watch)?;
        let mut numerators = vec![Rational::ZERO; self.statuses.len()];
        for at in (0..numerators.len()).filter(|&at| self.statuses[at] != Status::Basic) {
            let column = &self.form.columns[at];
            self.watch.tick(column.len() * (1 + denominator.words()))?;
            let priced = column.iter().filter(|entry| !duals[entry.0].is_zero());
            // Long integers add much faster than long fractions.
            let cost = cost(at);
            let scale = Rational::common_denominator(column.iter().map(|x| &x.1).chain([&cost]));
            let charge: Rational = priced.map(|(row, entry)| &duals[*row] * (entry * &scale)).sum();
            numerators[at] = (&denominator * (cost * &scale) - charge) / scale;
        }
        Ok(Fractions { numerators, denominator })
    }

    /// How fast a basic variable changes as each of the others rises.
    pub(crate) fn tableau_row(&mut self, basic: usize) -> Result<Fractions, Stopped> {
        self.prices(|at| i32::from(at == basic).into())
    }

    /// How fast each variable changes as one that is not basic moves in `direction`.
    pub(crate) fn edge(
        &mut self,
        moving: usize,
        direction: Ordering,
    ) -> Result<Fractions, Stopped> {
        let sign = Rational::from(direction as i32);
        let mut right = vec![Rational::ZERO; self.form.row_count()];
        self.form.columns[moving].iter().for_each(|(row, entry)| right[*row] -= entry * &sign);
        let Fractions { numerators: basic, denominator } = self.basis.solve(&right, self.watch)?;
        let mut numerators = vec![Rational::ZERO; self.statuses.len()];
        self.basis.heads.iter().zip(basic).for_each(|(&at, rate)| numerators[at] = rate);
        numerators[moving] = sign * &denominator;
        Ok(Fractions { numerators, denominator })
    }

    /// Whether a variable that is not basic has room to move in `direction`.
    pub(crate) fn can_move(&self, at: usize, direction: Ordering) -> bool {
        direction != Equal
            && ![Status::Basic, Status::after(direction)].contains(&self.statuses[at])
            && !self.form.bounds(at).is_fixed()
    }

    /// The variables whose move would lower the objective that has these `prices`.
    pub(crate) fn improving(&self, prices: &Fractions) -> impl Iterator<Item = usize> {
        (0..self.statuses.len())
            .filter(|&at| self.can_move(at, prices.numerators[at].sign().reverse()))
    }

    /// The proof of infeasibility, if no moves can bring back the `culprit`. Without one that is out
    /// of bounds, it is about all that are. Otherwise, the prices of their total excess.
    pub(crate) fn refute(
        &mut self,
        culprit: Option<usize>,
    ) -> Result<Result<Outcome, Fractions>, Stopped> {
        let culprit = culprit.filter(|&at| self.excess(at) != Equal);
        let counted =
            |at| if culprit.is_none_or(|only| only == at) { self.excess(at) } else { Equal };
        let excess = &self.watch.collect((0..self.statuses.len()).map(counted))?;
        let mut prices = self.prices(|at| (excess[at] as i32).into())?;
        if self.can_remove(excess, &prices)? {
            return Ok(Err(prices));
        }
        let columns = self.form.column_count();
        let mut multipliers = prices.numerators.split_off(columns);
        for (multiplier, &excess) in multipliers.iter_mut().zip(&excess[columns..]) {
            *multiplier -= Rational::from(excess as i32) * &prices.denominator;
        }
        Ok(Ok(Outcome::Infeasible { multipliers }))
    }

    /// Whether the total excess would be gone if every variable that lowers it went all the way.
    fn can_remove(&self, excess: &[Ordering], prices: &Fractions) -> Result<bool, Stopped> {
        let mut gain = Rational::ZERO;
        for at in self.improving(prices) {
            self.watch.tick(prices.denominator.words())?;
            let bounds = self.form.bounds(at);
            let Some((lower, upper)) = bounds.lower().zip(bounds.upper()) else { return Ok(true) };
            gain += prices.numerators[at].abs() * (upper - lower);
        }
        let gaps = self.basis.heads.iter().filter_map(|&at| {
            Some(self.values.gap(at, self.form.bounds(at).toward(excess[at])?).abs())
        });
        Ok(gain * &self.values.denominator >= gaps.sum::<Rational>() * &prices.denominator)
    }

    /// The outcome for a feasible vertex at which nothing improves.
    pub(crate) fn optimum(&self, mut prices: Fractions) -> Result<Outcome, Stopped> {
        let model = self.form.model;
        let mut total = Rational::ZERO;
        for (column, value) in model.columns.iter().zip(&self.values.numerators) {
            self.watch.tick(value.words())?;
            if !value.is_zero() {
                total += value * &column.cost;
            }
        }
        let oriented = prices.numerators.iter().map(|price| model.sense.orient(price));
        prices.numerators = self.watch.collect(oriented)?;
        Ok(Outcome::Optimal(Solution {
            objective: total / &self.values.denominator + &model.constant,
            column_count: self.form.column_count(),
            values: self.values.clone(),
            prices,
            statuses: self.statuses.clone(),
        }))
    }

    /// The outcome for a feasible vertex with an improving `edge` that has no end.
    pub(crate) fn ray(&self, mut edge: Fractions) -> Result<Outcome, Stopped> {
        let columns = self.form.column_count();
        let values = (0..columns).map(|at| {
            self.watch.tick(self.values.denominator.words().pow(2)).map(|()| self.values.get(at))
        });
        edge.numerators.truncate(columns);
        Ok(Outcome::Unbounded {
            values: values.collect::<Result<_, _>>()?,
            direction: edge.numerators,
        })
    }
}
