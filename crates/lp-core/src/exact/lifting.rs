//! Exact solves with a basis, by Dixon's p-adic lifting.
//!
//! Elimination in fractions makes huge numbers at every step. Here the basis is factored once,
//! modulo a prime. Each cheap solve with those factors gives one more digit of the answer in that
//! base, and the fractions are recovered from the digits. The work so follows the size of the
//! answer: one step for the small integers of a network.

use dashu_int::IBig;

use super::digits::Digits;
use super::modular::Modular;
use crate::Rational;
use crate::form::Form;
use crate::fractions::Fractions;
use crate::lu::Lu;
use crate::sparse::{Sparse, Vector};
use crate::watch::{Stopped, Watch};

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Plain,
    Transposed,
}

pub(crate) struct Basis {
    /// The variable that stands at each row.
    pub(crate) heads: Vec<usize>,
    /// Their columns, each multiplied by its scale to make it whole.
    columns: Sparse<Rational>,
    scales: Vec<Rational>,
    field: Modular,
    lu: Lu<Modular>,
    /// A divisor of the determinant that earlier solves have found, which shortens the next.
    divisor: IBig,
}

impl Basis {
    /// A basis from `variables`. Unless they are known to be `independent`, logical variables take
    /// the places of those that seem not to be.
    pub(super) fn new(
        form: &Form,
        variables: &[usize],
        independent: bool,
        watch: &Watch,
    ) -> Result<Self, Stopped> {
        let column = |variable: usize| {
            let entries = &form.columns[variable];
            let scale = Rational::common_denominator(entries.iter().map(|entry| &entry.1));
            (scale.clone(), entries.iter().map(move |(row, value)| (*row, value * &scale)))
        };
        let mut field = Modular::first();
        let (lu, owners) = loop {
            let mut residues = Sparse::new();
            for &variable in variables {
                watch.tick(form.columns[variable].len())?;
                residues
                    .push(column(variable).1.map(|(row, x)| (row, field.entry(&x.numerator()))));
            }
            let mut lu = Lu::new(field, form.row_count());
            let owners = lu.factor(&residues, watch)?;
            if !independent || !owners.contains(&None) {
                break (lu, owners);
            }
            field = field.next();
        };
        let (heads, columns, scales) = (Vec::new(), Sparse::new(), Vec::new());
        let mut basis = Self { heads, columns, scales, field, lu, divisor: IBig::ONE };
        for (row, owner) in owners.into_iter().enumerate() {
            let head = owner.map_or(form.column_count() + row, |owner| variables[owner]);
            watch.tick(form.columns[head].len())?;
            let (scale, entries) = column(head);
            basis.heads.push(head);
            basis.scales.push(scale);
            basis.columns.push(entries);
        }
        Ok(basis)
    }

    /// The `x` with `B x = right`.
    pub(super) fn solve(
        &mut self,
        right: &[Rational],
        watch: &Watch,
    ) -> Result<Fractions, Stopped> {
        let mut answer = self.lift(Side::Plain, right, watch)?;
        answer.numerators.iter_mut().zip(&self.scales).for_each(|(x, scale)| *x = &*x * scale);
        Ok(answer)
    }

    /// The `y` with `y B = right`.
    pub(super) fn solve_transposed(
        &mut self,
        right: &[Rational],
        watch: &Watch,
    ) -> Result<Fractions, Stopped> {
        let scaled = watch.collect(right.iter().zip(&self.scales).map(|(x, scale)| x * scale))?;
        self.lift(Side::Transposed, &scaled, watch)
    }

    fn lift(
        &mut self,
        side: Side,
        right: &[Rational],
        watch: &Watch,
    ) -> Result<Fractions, Stopped> {
        let scale = Rational::common_denominator(right.iter());
        let right = watch.collect(right.iter().map(|value| (value * &scale).numerator()))?;
        let (mut residual, mut vector) = (right.clone(), Vector::zeros(right.len()));
        let (mut digits, mut next_try) = (Digits::new(self.field.prime), 2);
        loop {
            digits.push(self.next_digits(side, &mut residual, &mut vector, watch)?);
            if digits.count() < next_try && !residual.iter().all(IBig::is_zero) {
                continue;
            }
            next_try += next_try / 5 + 1;
            let Some((numerators, denominator)) = digits.fractions(&self.divisor, watch)? else {
                continue;
            };
            let mut error = watch.collect(right.iter().map(|value| value * &denominator))?;
            for (to, from, entry) in self.entries(side) {
                watch.tick(digits.count())?;
                error[to] -= entry.numerator() * &numerators[from];
            }
            if error.iter().all(IBig::is_zero) {
                let numerators = numerators.into_iter().map(Rational::integer).collect();
                if !denominator.is_one() {
                    self.divisor = denominator.clone();
                }
                return Ok(Fractions {
                    numerators,
                    denominator: Rational::integer(denominator) * scale,
                });
            }
        }
    }

    /// Solves modulo the prime, takes that from `residual`, and divides the rest by the prime.
    fn next_digits(
        &mut self,
        side: Side,
        residual: &mut [IBig],
        vector: &mut Vector<u64>,
        watch: &Watch,
    ) -> Result<Vec<i64>, Stopped> {
        let field = self.field;
        watch.tick(self.columns.entry_count())?;
        vector.assign(residual.iter().map(|value| field.residue(value)).enumerate());
        match side {
            Side::Plain => self.lu.solve(vector),
            Side::Transposed => self.lu.solve_transposed(vector),
        }
        let digits: Vec<i64> = vector.values.iter().map(|&x| field.centred(x)).collect();
        let mut sums = vec![0_i128; residual.len()];
        self.entries(side).for_each(|(to, from, entry)| {
            let product =
                entry.as_small().map(|small| i128::from(small) * i128::from(digits[from]));
            match product.and_then(|product| sums[to].checked_add(product)) {
                Some(sum) => sums[to] = sum,
                None => residual[to] -= entry.numerator() * digits[from],
            }
        });
        for (value, sum) in residual.iter_mut().zip(sums) {
            *value = (&*value - sum) / field.prime;
        }
        Ok(digits)
    }

    /// Each entry with its place in a product, and the place in the vector that it multiplies.
    fn entries(&self, side: Side) -> impl Iterator<Item = (usize, usize, &Rational)> {
        self.columns.entries().map(move |(column, row, entry)| match side {
            Side::Plain => (row, column, entry),
            Side::Transposed => (column, row, entry),
        })
    }
}
