//! The dense methods, on problems that are made for them, in kept solvers and kept answers.

use arcwise_transportation::assignment::{self, Assignment, assign};
use arcwise_transportation::{Costs, Number, Options, Solver, Transport, transport};
use arcwise_verify::transportation::{assignment::check as check_matching, check};
use fastrand::Rng;

use crate::generate::{self, Draw, NEAR_TIES, SMALL, TENTHS, WIDE, for_seeds, pick};

const FLOATS: [Draw<f64>; 6] = [
    TENTHS,
    NEAR_TIES,
    |rng| rng.f64().powi(4) - 0.01,
    |rng| f64::from(rng.u8(0..5)).sqrt() * 1e200,
    |rng| pick(rng, &[-5e-324, 0.0, 5e-324, 1e30]),
    |rng| 1.0 + f64::from(rng.u8(0..9)) * f64::EPSILON,
];

/// Masses that were divided by their sum, some of them 0.
fn histogram(rng: &mut Rng, len: usize) -> Vec<f64> {
    let mass = pick::<Draw<f64>>(rng, &[Rng::f64, TENTHS, |_| 1.0]);
    let masses: Vec<f64> = (0..len).map(|at| if at == 0 { 1.0 } else { mass(rng) }).collect();
    masses.iter().map(|mass| mass / masses.iter().sum::<f64>()).collect()
}

fn counts(rng: &mut Rng, len: usize) -> Vec<i64> {
    let mut masses = vec![0; len];
    let unit = pick(rng, &[1, 1, 1, 1 << 40]);
    (0..12 + pick(rng, &[0, 0, 1])).for_each(|_| masses[rng.usize(..len)] += unit);
    masses
}

fn plans_are_proved<C: Number, A: Number>(
    rng: &mut Rng,
    most: usize,
    cost: Draw<C>,
    masses: fn(&mut Rng, usize) -> Vec<A>,
) {
    let pose = |rng: &mut Rng, costs: Costs<'static, C>| {
        let (supplies, demands) = (masses(rng, costs.rows()), masses(rng, costs.columns()));
        Transport::new(costs, supplies, demands).unwrap().with_sense(generate::sense(rng))
    };
    let costs = generate::costs(rng, 1..=most, cost);
    let mut solver = Solver::new(pose(rng, costs));
    let mut outcome = solver.solve();
    assert_eq!(outcome, transport(solver.problem()));
    for _ in 0..4 {
        let problem = solver.problem().clone();
        check(&problem, &outcome).unwrap_or_else(|fault| panic!("{fault}\n{problem:?}"));
        let (rows, columns) = (problem.costs().rows(), problem.costs().columns());
        match rng.u8(..3) {
            0 => {
                _ = solver
                    .problem_mut()
                    .set_cost((rng.usize(..rows), rng.usize(..columns)), cost(rng))
            }
            1 => *solver.problem_mut() = pose(rng, problem.costs().clone()),
            _ => {
                let costs = generate::costs(rng, 1..=most, cost);
                *solver.problem_mut() = pose(rng, costs);
            }
        }
        solver.solve_into(&Options::default(), &mut outcome);
    }
}

#[test]
fn plans_of_balanced_tables_are_proved_after_any_change() {
    for_seeds(1500, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let (most, cost) = (pick(rng, &[2, 4, 4, 9, 9, 20]), pick(rng, &FLOATS));
        plans_are_proved(rng, most, cost, histogram);
        plans_are_proved(rng, most, SMALL, counts);
    });
    for_seeds(6, |seed| plans_are_proved(&mut Rng::with_seed(seed), 150, Rng::f64, histogram));
    for_seeds(6, |seed| plans_are_proved(&mut Rng::with_seed(seed), 150, WIDE, histogram));
}

fn matchings_are_proved<C: Number>(rng: &mut Rng, most: usize, cost: Draw<C>) {
    let (mut solver, options) = (assignment::Solver::new(), assignment::Options::default());
    let mut outcome = assign(&Assignment::new(generate::costs(rng, 0..=most, cost)));
    for _ in 0..4 {
        let problem = Assignment::new(generate::costs(rng, 0..=most, cost));
        let problem = problem.with_sense(generate::sense(rng));
        solver.solve_into(&problem, &options, &mut outcome);
        check_matching(&problem, &outcome).unwrap_or_else(|fault| panic!("{fault}\n{problem:?}"));
        assert_eq!(outcome, assign(&problem));
        // These fill caches in the answer, which the next solve must empty.
        for (matching, (row, column)) in outcome.iter().flat_map(|x| Some(x).zip(x.pairs().next()))
        {
            assert_eq!(matching.row_of(column), Some(row));
            assert_eq!(Some(matching.row_prices()[row]), matching.row_prices().get(row));
        }
    }
}

#[test]
fn a_kept_matching_is_proved_and_is_that_of_one_call() {
    for_seeds(1000, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let (most, cost) = (pick(rng, &[3, 9, 20]), pick(rng, &FLOATS));
        matchings_are_proved(rng, most, cost);
        matchings_are_proved(rng, most, |rng| rng.i64(-3..3) << pick(rng, &[0, 20, 41, 44]));
    });
    for_seeds(3, |seed| matchings_are_proved(&mut Rng::with_seed(seed), 300, Rng::f64));
}

#[test]
fn ranges_are_those_of_the_plan_before_them() {
    for_seeds(300, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let (rows, columns) = (rng.usize(1..7), rng.usize(1..7));
        let costs =
            Costs::dense(rows, columns, Vec::from_iter((0..rows * columns).map(|_| rng.i64(1..4))));
        let [supplies, demands] = [rows, columns].map(|len| counts(rng, len));
        let mut solver = Solver::new(Transport::new(costs.unwrap(), supplies, demands).unwrap());
        if let Ok(plan) = solver.solve() {
            let (again, _) = solver.solve_with_ranges(&Options::default()).unwrap();
            assert!(plan.shipments().eq(again.shipments()));
        }
    });
}
