//! Turns exact data into floats of a size near 1. Every factor is a power of two, so scaling adds
//! no rounding.

use crate::Rational;
use crate::exact::Vertex;
use crate::form::Form;
use crate::fractions::Fractions;
use crate::sparse::Sparse;
use crate::watch::{Stopped, Watch};

/// No scaled number is larger, so that products stay finite.
const LARGEST: f64 = 1e60;
const PASSES: usize = 6;

/// `mantissa * 2^exponent`, for sizes that `f64` cannot hold.
#[derive(Clone, Copy)]
struct Wide(f64, i32);

impl Wide {
    fn of(value: &Rational) -> Self {
        let (mantissa, exponent) = value.approximate();
        Self(mantissa, exponent)
    }

    fn over(self, other: Self) -> Self {
        Self(self.0 / other.0, self.1 - other.1)
    }

    fn shifted(self, by: i32) -> Self {
        Self(self.0, self.1 + by)
    }

    /// The floor of its size's logarithm to base 2, unless it is 0.
    fn magnitude(self) -> Option<i32> {
        (self.0 != 0.0).then(|| (self.0.to_bits() << 1 >> 53) as i32 - 1023 + self.1)
    }

    fn to_f64(self) -> f64 {
        let power = f64::from_bits(((self.1.clamp(-800, 800) + 1023) as u64) << 52);
        (self.0 * power).clamp(-LARGEST, LARGEST)
    }
}

/// The costs and bounds of all variables. An absent bound is infinite.
#[derive(Clone, Default)]
pub(super) struct Data {
    pub(super) costs: Vec<f64>,
    pub(super) lowers: Vec<f64>,
    pub(super) uppers: Vec<f64>,
}

/// A variable's scaled value is its real one over 2 to the power of its exponent.
pub(super) struct Scaling {
    exponents: Vec<i32>,
}

fn median(magnitudes: impl Iterator<Item = Option<i32>>, watch: &Watch) -> Result<i32, Stopped> {
    let mut all: Vec<i32> = watch.collect(magnitudes)?.into_iter().flatten().collect();
    watch.tick(all.len())?;
    let middle = all.len() / 2;
    Ok(if all.is_empty() { 0 } else { *all.select_nth_unstable(middle).1 })
}

impl Scaling {
    /// Centres the sizes in each row and column on 1, and then makes each column's largest 1.
    pub(super) fn new(form: &Form, watch: &Watch) -> Result<Self, Stopped> {
        let magnitude = |value| Wide::of(value).magnitude().unwrap_or(0);
        let entries = form.columns.entries().take_while(|entry| entry.0 < form.column_count());
        let sized = entries.map(|(column, row, value)| (column, row, magnitude(value)));
        let sized =
            watch.collect(sized.map(|(column, row, size)| (column as u32, row as u32, size)))?;
        let (mut columns, mut rows) = (vec![0; form.column_count()], vec![0; form.row_count()]);
        let passes = if sized.iter().all(|entry| entry.2 == 0) { 0 } else { PASSES };
        let extremes = |count: usize, sizes: &mut dyn Iterator<Item = (u32, i32)>| {
            let mut all = vec![None; count];
            for (at, size) in sizes {
                let (least, most) = all[at as usize].unwrap_or((size, size));
                all[at as usize] = Some((least.min(size), most.max(size)));
            }
            all.into_iter().map(Option::unwrap_or_default)
        };
        for pass in 1..=passes {
            watch.tick(sized.len())?;
            let mut sizes = sized.iter().map(|&(j, i, size)| (i, size + columns[j as usize]));
            rows =
                extremes(rows.len(), &mut sizes).map(|(least, most)| (least + most) / 2).collect();
            let mut sizes = sized.iter().map(|&(j, i, size)| (j, size - rows[i as usize]));
            let centre =
                |(least, most): (i32, i32)| if pass == passes { most } else { (least + most) / 2 };
            columns = extremes(columns.len(), &mut sizes).map(|sizes| -centre(sizes)).collect();
        }
        columns.extend(rows);
        Ok(Self { exponents: columns })
    }

    pub(super) fn matrix(&self, form: &Form, watch: &Watch) -> Result<Sparse<f64>, Stopped> {
        let (mut matrix, rows) = (Sparse::new(), &self.exponents[form.column_count()..]);
        for (at, exponent) in self.exponents.iter().enumerate() {
            watch.tick(form.columns[at].len())?;
            let scaled = |row: usize, value| Wide::of(value).shifted(exponent - rows[row]).to_f64();
            matrix.push(form.columns[at].iter().map(|(row, value)| (*row, scaled(*row, value))));
        }
        Ok(matrix)
    }

    /// The model's own data, in units that make the median cost and the median bound about 1.
    pub(super) fn data(&self, form: &Form, watch: &Watch) -> Result<Data, Stopped> {
        let cost = |at: usize| Wide::of(&form.cost(at)).shifted(self.exponents[at]);
        let bound = |at: usize, bound: &Rational| Wide::of(bound).shifted(-self.exponents[at]);
        let variables = 0..form.variable_count();
        let cost_unit = median(variables.clone().map(|at| cost(at).magnitude()), watch)?;
        let sizes = variables.map(|at| {
            let both = form.bounds(at).lower().into_iter().chain(form.bounds(at).upper());
            both.filter_map(|value| bound(at, value).magnitude()).min()
        });
        let unit = median(sizes, watch)?;
        tabulate(
            form,
            watch,
            |at| cost(at).shifted(-cost_unit),
            |at, x| bound(at, x).shifted(-unit),
        )
    }

    /// The same model as seen from `vertex`, magnified until its worst faults have size 1: bounds
    /// are measured from the vertex, and its reduced costs are the costs. This is the iterative
    /// refinement of Gleixner, Steffy and Wolter.
    pub(super) fn magnified(&self, vertex: &Vertex, prices: &Fractions) -> Result<Data, Stopped> {
        let (form, values) = (vertex.form, &vertex.values);
        let (below_prices, below_values) =
            (Wide::of(&prices.denominator), Wide::of(&values.denominator));
        let cost = |at: usize| {
            Wide::of(&prices.numerators[at]).over(below_prices).shifted(self.exponents[at])
        };
        let gap = |at: usize, bound: &Rational| {
            Wide::of(&values.gap(at, bound)).over(below_values).shifted(-self.exponents[at])
        };
        let heads = vertex.basis.heads.iter().copied();
        let excess = |at| gap(at, form.bounds(at).toward(vertex.excess(at))?).magnitude();
        // Where nothing is wrong, the least margin is what must not drown in the tolerance.
        let unit = heads.clone().filter_map(excess).max().or_else(|| {
            let gaps = heads.flat_map(|at| {
                let both = form.bounds(at).lower().into_iter().chain(form.bounds(at).upper());
                both.filter_map(move |bound| gap(at, bound).magnitude())
            });
            gaps.min()
        });
        let cost_unit = vertex.improving(prices).filter_map(|at| cost(at).magnitude()).max();
        let least_cost = || (0..form.variable_count()).filter_map(|at| cost(at).magnitude()).min();
        let (unit, cost_unit) = (unit.unwrap_or(0), cost_unit.or_else(least_cost).unwrap_or(0));
        tabulate(
            form,
            vertex.watch,
            |at| cost(at).shifted(-cost_unit),
            |at, x| gap(at, x).shifted(-unit),
        )
    }
}

fn tabulate(
    form: &Form,
    watch: &Watch,
    cost: impl Fn(usize) -> Wide,
    bound: impl Fn(usize, &Rational) -> Wide,
) -> Result<Data, Stopped> {
    let mut data = Data::default();
    for (at, bounds) in form.model.all_bounds().enumerate() {
        watch.tick(4)?;
        data.costs.push(cost(at).to_f64());
        data.lowers.push(bounds.lower().map_or(f64::NEG_INFINITY, |x| bound(at, x).to_f64()));
        data.uppers.push(bounds.upper().map_or(f64::INFINITY, |x| bound(at, x).to_f64()));
    }
    Ok(data)
}
