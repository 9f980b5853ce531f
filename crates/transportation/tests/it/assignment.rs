//! Every assignment method on random and on known problems.

use arcwise_transportation::assignment::{
    Algorithm, Assignment, Costs, Coverage, Options, Sense, Side, Solver, assign, assign_with,
};
use arcwise_transportation::{Limits, Number, SolveError};
use arcwise_verify::transportation::assignment::{check, check_lp};
use fastrand::Rng;

use crate::generate::{self, Draw, EXTREME, SMALL, SPREAD, TENTHS, WIDE, for_seeds};

fn problem<C: Number>(rng: &mut Rng, costs: Costs<'static, C>) -> Assignment<'static, C> {
    Assignment::new(costs)
        .with_sense(generate::sense(rng))
        .with_coverage(generate::pick(rng, &[Coverage::Complete, Coverage::Partial]))
}

fn confirm<C: Number>(problem: Assignment<'_, C>) {
    let mut solver = Solver::new();
    for &algorithm in Algorithm::ALL {
        let outcome = solver.solve_with(&problem, &Options::default().with_algorithm(algorithm));
        check(&problem, &outcome)
            .unwrap_or_else(|fault| panic!("{algorithm}: {fault}\n{problem:?}"));
        if let Ok(matching) = outcome {
            let by_column =
                (0..problem.costs().columns()).filter_map(|at| Some((matching.row_of(at)?, at)));
            let mut pairs: Vec<_> = by_column.collect();
            pairs.sort_unstable();
            assert!(matching.pairs().eq(pairs));
        }
    }
}

pub(crate) fn is_proved<C: Number>(seed: u64, most: usize, cost: Draw<C>) {
    let rng = &mut Rng::with_seed(seed);
    let costs = generate::costs(rng, 0..=most, cost);
    confirm(problem(rng, costs));
}

#[test]
fn answers_are_proved() {
    for_seeds(2000, |seed| is_proved(seed, 7, SMALL));
    for_seeds(300, |seed| is_proved(seed, 20, EXTREME));
    for_seeds(100, |seed| is_proved(seed, 100, SMALL));
    for_seeds(100, |seed| is_proved(seed, 100, WIDE));
    for_seeds(100, |seed| is_proved(seed, 60, TENTHS));
    for_seeds(60, |seed| is_proved(seed, 25, SPREAD));
    for_seeds(40, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let costs = generate::geometric(rng, 60..=150);
        confirm(problem(rng, costs));
    });
}

#[test]
fn tables_with_most_pairs_priced_out_are_proved() {
    fn run<C: Number>(seed: u64, cost: Draw<C>, gate: C) {
        let rng = &mut Rng::with_seed(seed);
        let (rows, columns) = (rng.usize(50..70), rng.usize(50..70));
        let cells = (0..rows * columns).map(|_| if rng.u8(..) < 8 { cost(rng) } else { gate });
        let mut costs = Costs::dense(rows, columns, cells.collect::<Vec<_>>()).unwrap();
        for _ in 0..generate::pick(rng, &[0, 0, 60]) {
            costs.forbid((rng.usize(..rows), rng.usize(..columns))).unwrap();
        }
        confirm(problem(rng, costs));
    }
    for_seeds(25, |seed| run(seed, SMALL, 5));
    for_seeds(25, |seed| run(seed, WIDE, 1 << 50));
    for_seeds(25, |seed| run(seed, TENTHS, 0.0));
    for_seeds(25, |seed| run(seed, TENTHS, 1e200));
    for_seeds(25, |seed| run(seed, generate::UP_TO_ONE, 0.0));
}

/// The most pairs among the rows from `row` on, and the least cost of that many, negated.
fn brute_force(costs: &Costs<'_, i64>, sign: i128, row: usize, taken: u32) -> (usize, i128) {
    if row == costs.rows() {
        return (0, 0);
    }
    let free = costs.routes_from(row).filter(|&(_, column, _)| taken >> column & 1 == 0);
    let paired = free.map(|(_, column, cost)| {
        let (pairs, gain) = brute_force(costs, sign, row + 1, taken | 1 << column);
        (pairs + 1, gain - sign * cost)
    });
    paired.fold(brute_force(costs, sign, row + 1, taken), Ord::max)
}

#[test]
fn totals_agree_with_brute_force_and_the_linear_program() {
    for_seeds(1000, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let costs = generate::costs(rng, 1..=5, SMALL);
        let problem = problem(rng, costs.clone());
        let sign = if problem.sense() == Sense::Maximize { -1 } else { 1 };
        let (pairs, gain) = brute_force(&costs, sign, 0, 0);
        let is_feasible =
            problem.coverage() == Coverage::Partial || pairs == costs.rows().min(costs.columns());
        let outcome = assign(&problem);
        check_lp(&problem, &outcome, &Limits::default()).unwrap();
        let found = outcome.ok().map(|x| (x.pairs().len(), x.total_cost()));
        assert_eq!(found, is_feasible.then_some((pairs, -sign * gain)));
    });
}

#[test]
fn rows_that_share_one_column_are_the_witness() {
    let no = f64::INFINITY;
    let costs = Costs::dense(3, 3, vec![1.0, no, no, 2.0, no, no, 3.0, 4.0, 5.0]).unwrap();
    let problem = Assignment::new(costs);
    let Err(SolveError::Infeasible(set)) = assign(&problem) else { panic!("it is infeasible") };
    assert_eq!((set.side(), set.rows(), set.columns()), (Side::Rows, &[0, 1][..], &[0][..]));

    let matching = assign(&problem.with_coverage(Coverage::Partial)).unwrap();
    assert_eq!(matching.pairs().collect::<Vec<_>>(), [(0, 0), (2, 1)]);
    assert_eq!((matching.column_of(1), matching.crowded()), (None, Some(&set)));
    assert!(matching.row_prices().iter().all(|price| price.abs() <= 5.0));
}

#[test]
fn the_product_table_is_solved_by_reversal() {
    // Machol and Wien's table makes every augmenting path as long as it can be.
    let n = 200;
    let problem = Assignment::new(Costs::from_fn(n, n, |i, j| Some(i * j)).unwrap());
    for &algorithm in Algorithm::ALL {
        let matching = assign_with(&problem, &Options::default().with_algorithm(algorithm));
        assert!(matching.unwrap().pairs().all(|(row, column)| row + column == n - 1));
    }
}
