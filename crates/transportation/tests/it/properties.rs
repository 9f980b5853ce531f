//! Every method and start on random transportation problems.

use arcwise_transportation::{
    Algorithm, Cause, Costs, Limits, Metric, Number, Options, Sense, Shortage, SolveError, Solver,
    Start, Transport, TransportOutcome, transport, transport_with,
};
use arcwise_verify::lp;
use arcwise_verify::transportation::{check, check_lp, to_lp};
use fastrand::Rng;

use crate::generate::{self, Draw, EXTREME, FEW, SMALL, SPREAD, TENTHS, WIDE, for_seeds, pick};

/// Checks an outcome, unless a loop through transshipment points was refused.
pub(crate) fn confirm<C: Number, A: Number>(
    problem: &Transport<'_, C, A>,
    outcome: &TransportOutcome<C, A>,
) {
    match outcome {
        Err(SolveError::Invalid(error)) if error.cause() == Cause::Cyclic => {
            assert_ne!(problem.transshipments().len(), 0);
        }
        _ => check(problem, outcome).unwrap_or_else(|fault| panic!("{fault}\n{problem:?}")),
    }
}

/// By name, since the default has another method for small tables.
fn by_shortlist<C: Number, A: Number>(problem: &Transport<'_, C, A>) -> TransportOutcome<C, A> {
    transport_with(problem, &Options::default().with_algorithm(Algorithm::Shortlist))
}

fn any_options(rng: &mut Rng) -> Options {
    Options::default().with_algorithm(pick(rng, Algorithm::ALL)).with_start(pick(rng, Start::ALL))
}

pub(crate) fn is_proved<C: Number, A: Number>(
    seed: u64,
    most: usize,
    cost: Draw<C>,
    amount: Draw<A>,
) {
    let rng = &mut Rng::with_seed(seed);
    let costs = generate::costs(rng, 0..=most, cost);
    let problem = generate::problem(rng, costs, cost, amount);
    confirm(&problem, &transport(&problem));
    confirm(&problem, &by_shortlist(&problem));
    confirm(&problem, &transport_with(&problem, &any_options(rng)));
}

#[test]
fn integer_answers_are_proved() {
    for_seeds(3000, |seed| is_proved(seed, 6, SMALL, FEW));
    for_seeds(500, |seed| is_proved(seed, 6, EXTREME, FEW));
    for_seeds(500, |seed| is_proved(seed, 6, SMALL, |rng| pick(rng, &[0, 1, i64::MAX])));
    for_seeds(100, |seed| is_proved(seed, 50, SMALL, FEW));
    for_seeds(100, |seed| is_proved(seed, 50, WIDE, |rng| rng.i64(0..100)));
    for_seeds(40, |seed| is_proved(seed, 40, EXTREME, FEW));
}

#[test]
fn float_answers_are_proved() {
    for_seeds(2000, |seed| is_proved(seed, 6, TENTHS, TENTHS));
    for_seeds(500, |seed| is_proved(seed, 5, SPREAD, SPREAD));
    for_seeds(100, |seed| is_proved(seed, 50, TENTHS, TENTHS));
    for_seeds(20, |seed| is_proved(seed, 120, TENTHS, TENTHS));
    for_seeds(20, |seed| is_proved(seed, 30, SPREAD, SPREAD));
}

#[test]
fn the_linear_program_agrees() {
    fn agrees<N: Number>(seed: u64, cost: Draw<N>, amount: Draw<N>) {
        let rng = &mut Rng::with_seed(seed);
        let costs = generate::costs(rng, 0..=5, cost);
        let problem = generate::problem(rng, costs, cost, amount);
        let outcome = transport(&problem);
        if let Err(SolveError::Invalid(_)) = outcome {
            // Only a loop that gains is refused, and then no optimum exists.
            let program = to_lp(&problem).unwrap().into_model();
            return assert!(lp::Solver::new(program).solve().optimal().is_none());
        }
        let verdict = check_lp(&problem, &outcome, &Limits::default());
        verdict.unwrap_or_else(|fault| panic!("{fault}\n{problem:?}"));
    }
    for_seeds(500, |seed| agrees(seed, SMALL, FEW));
    for_seeds(500, |seed| agrees(seed, TENTHS, TENTHS));
}

#[test]
fn rows_long_enough_to_be_remembered_hide_no_gain() {
    fn run<C: Number>(seed: u64, cost: Draw<C>) {
        let rng = &mut Rng::with_seed(seed);
        let costs = generate::costs(rng, 130..=200, cost);
        let problem = generate::problem(rng, costs, cost, |rng| rng.i64(0..100));
        confirm(&problem, &by_shortlist(&problem));
    }
    for_seeds(12, |seed| run(seed, WIDE));
    for_seeds(12, |seed| run(seed, TENTHS));
}

#[test]
fn coarse_starts_lead_to_proved_answers() {
    // On a line, the optimum between groups leaves few pivots, and the cheapest cells leave many.
    let points = |shift| Vec::from_iter((0..256).map(|at| at * 37 % 256_i64 + shift));
    let costs = Costs::points(1, &points(0), &points(100), Metric::SquaredEuclidean).unwrap();
    let mut solver = Solver::new(Transport::new(costs, [1_i64; 256], [1; 256]).unwrap());
    let [coarse, greedy] = [Start::Auto, Start::LeastCost].map(|start| {
        solver.solve_with(&Options::default().with_start(start)).unwrap();
        solver.last_pivots()
    });
    assert!(4 * coarse < greedy, "{coarse} {greedy}");
    for_seeds(60, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let costs = generate::geometric(rng, 10..=260);
        let amount = pick::<Draw<f64>>(rng, &[TENTHS, Rng::f64, |_| 1.0, |rng| rng.f64().powi(40)]);
        let problem = generate::problem(rng, costs, TENTHS, amount);
        confirm(&problem, &by_shortlist(&problem));
    });
}

/// The least `(unmet, cost)` of all whole-numbered plans, or with priced shortages `(0, cost)`.
fn brute_force(problem: &Transport<'_, i64, i64>) -> Option<(i64, i128)> {
    let routes = generate::routes(problem.costs());
    let sign = if problem.sense() == Sense::Maximize { -1 } else { 1 };
    let mut partial = vec![(problem.supplies().to_vec(), problem.demands().to_vec(), 0)];
    for (route, row, column, cost) in routes {
        for (supplies, demands, total) in partial.clone() {
            let most = supplies[row].min(demands[column]).min(problem.capacity(route).unwrap_or(9));
            partial.extend((1..=most).map(|amount| {
                let (mut supplies, mut demands) = (supplies.clone(), demands.clone());
                supplies[row] -= amount;
                demands[column] -= amount;
                (supplies, demands, total + sign * cost * i128::from(amount))
            }));
        }
    }
    let scores = partial.into_iter().map(|(_, demands, total)| {
        let penalty: i64 = demands.iter().zip(problem.penalties()).map(|(a, b)| a * b).sum();
        let unmet = if problem.shortage() == Shortage::Priced { 0 } else { demands.iter().sum() };
        (unmet, total + i128::from(penalty))
    });
    let (unmet, total) = scores.min()?;
    (unmet == 0 || problem.shortage() == Shortage::Minimal).then_some((unmet, sign * total))
}

#[test]
fn totals_agree_with_brute_force() {
    for_seeds(2000, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let costs = generate::costs(rng, 1..=3, SMALL);
        let problem = generate::problem(rng, costs, SMALL, FEW);
        if problem.transshipments().len() == 0 {
            let found = transport(&problem).ok().map(|plan| plan.total_cost());
            assert_eq!(found, brute_force(&problem).map(|(_, total)| total), "{problem:?}");
        }
    });
}

#[test]
fn warm_solves_agree_with_cold_ones() {
    for_seeds(300, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let costs = generate::costs(rng, 1..=20, SMALL);
        let (rows, columns) = (costs.rows(), costs.columns());
        let mut solver = Solver::new(generate::problem(rng, costs, SMALL, FEW));
        for _ in 0..8 {
            let total = |outcome: TransportOutcome<i64, i64>| outcome.ok().map(|x| x.total_cost());
            let outcome = solver.solve();
            confirm(solver.problem(), &outcome);
            assert_eq!(total(outcome), total(transport(solver.problem())));
            let (problem, cell) = (solver.problem_mut(), (rng.usize(..rows), rng.usize(..columns)));
            // Edits that do not apply to this form of table are refused, and change nothing.
            let _ = match rng.u8(..6) {
                0 => problem.set_supply(cell.0, FEW(rng)),
                1 => problem.set_demand(cell.1, FEW(rng)),
                2 => problem.set_cost(cell, EXTREME(rng)),
                3 => problem.forbid(cell),
                4 => problem.set_capacity(cell, FEW(rng)),
                _ => problem.set_costs(generate::costs(rng, rows..=rows, SMALL)),
            };
        }
    });
}

#[test]
fn a_batch_gives_the_answers_of_single_solves() {
    use arcwise_transportation::assignment::{Assignment, assign, assign_many};
    let rng = &mut Rng::with_seed(8);
    let cost: Draw<i64> = |rng| if rng.u8(..9) == 0 { 1 << 50 } else { SMALL(rng) };
    let tables: Vec<_> = (0..200).map(|_| generate::costs(rng, 9..=10, cost)).collect();
    let problems: Vec<_> =
        tables.iter().map(|x| generate::problem(rng, x.clone(), SMALL, FEW)).collect();
    let outcomes = arcwise_transportation::transport_many(&problems, &Options::default());
    assert_eq!(outcomes, Vec::from_iter(problems.iter().map(transport)));
    let problems: Vec<_> = tables.into_iter().map(Assignment::new).collect();
    assert_eq!(
        assign_many(&problems, &Default::default()),
        Vec::from_iter(problems.iter().map(assign))
    );
}

#[cfg(feature = "rayon")]
#[test]
fn answers_do_not_depend_on_the_thread_count() {
    let rng = &mut Rng::with_seed(1);
    let cells: Vec<i64> = (0..750 * 750).map(|_| rng.i64(0..50)).collect();
    let costs = Costs::dense(750, 750, cells).unwrap();
    let problem = Transport::new(costs, [3; 750], [2; 750]).unwrap();
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| transport(&problem))
    });
    confirm(&problem, &three);
    assert_eq!(one, three);
}
