//! Numbers that no machine word holds, and float masses that balance only by rounding.

use arcwise_transportation::assignment::{self, Assignment};
use arcwise_transportation::{
    Costs, Options, Route, Shortage, Solver, Start, Transport, transport, transport_with,
};
use arcwise_verify::transportation::check_cost_ranges;
use fastrand::Rng;

use crate::cases::table;
use crate::generate::{
    self, ALL_EXPONENTS, Draw, FEW, HUGE, NEAR_TIES, SMALL, UP_TO_ONE, for_seeds, pick,
};
use crate::properties::{confirm, is_proved};

const SIGNED: Draw<f64> = |rng| ALL_EXPONENTS(rng) * pick(rng, &[-1.0, 1.0]);

#[test]
fn plans_are_exact_on_near_ties_and_at_any_spread() {
    for_seeds(1000, |seed| is_proved(seed, 6, NEAR_TIES, NEAR_TIES));
    for_seeds(500, |seed| is_proved(seed, 6, SIGNED, UP_TO_ONE));
    for_seeds(500, |seed| is_proved(seed, 6, UP_TO_ONE, ALL_EXPONENTS));
    for_seeds(300, |seed| is_proved(seed, 6, HUGE, FEW));
    for_seeds(300, |seed| is_proved(seed, 6, SMALL, HUGE));
    for_seeds(30, |seed| is_proved(seed, 110, NEAR_TIES, NEAR_TIES));
    for_seeds(40, |seed| is_proved(seed, 40, SMALL, UP_TO_ONE));
    for_seeds(12, |seed| is_proved(seed, 110, SIGNED, UP_TO_ONE));
}

#[test]
fn matchings_are_exact_on_near_ties_and_at_any_spread() {
    use crate::assignment::is_proved;
    for_seeds(500, |seed| is_proved(seed, 7, NEAR_TIES));
    for_seeds(300, |seed| is_proved(seed, 7, SIGNED));
    for_seeds(300, |seed| is_proved(seed, 7, HUGE));
    for_seeds(30, |seed| is_proved(seed, 80, NEAR_TIES));
    for_seeds(30, |seed| is_proved(seed, 80, |rng| -UP_TO_ONE(rng).powi(5)));
}

#[test]
fn ranges_and_steps_are_exact_too() {
    for_seeds(600, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let draw = pick(rng, &[NEAR_TIES, UP_TO_ONE, generate::TENTHS]);
        let costs = generate::costs(rng, 1..=5, draw);
        let mut solver = Solver::new(generate::problem(rng, costs, draw, draw));
        let (options, mut last_steps) = (Default::default(), 0);
        let outcome = solver.solve_observed(&options, |step| {
            assert!(step.basis().all(|(_, amount)| amount >= 0.0));
            last_steps += usize::from(step.pivot().is_none());
        });
        confirm(solver.problem(), &outcome);
        if let Ok((plan, ranges)) = solver.solve_with_ranges(&options) {
            let problem = solver.problem();
            assert_eq!(last_steps, 1);
            check_cost_ranges(problem, &plan, |route| ranges.range(problem, route))
                .unwrap_or_else(|fault| panic!("{fault}\n{problem:?}"));
        }
    });
}

fn rounds(problem: Transport<'_, f64, f64>) -> u32 {
    let mut solver = Solver::new(problem);
    let outcome = solver.solve();
    confirm(solver.problem(), &outcome);
    solver.statistics().unwrap().rounds()
}

#[test]
fn rounds_are_spent_only_where_numbers_have_digits() {
    let (rng, n) = (&mut Rng::with_seed(2), 150);
    let mut cells: Vec<f64> = (0..n * n).map(|_| rng.f64() / 3.0).collect();
    let ones = vec![1.0; n];
    assert_eq!(rounds(table(&cells, &ones, &ones)), 0);
    // Two cheapest pairs, which differ only 200 powers of ten further down.
    let [first, second] = [[1e-200, 2e-200], [2e-200, 1e-200]].map(|[a, b]| {
        [cells[0], cells[1], cells[n], cells[n + 1]] = [a, b, b, a];
        rounds(table(&cells, &ones, &ones))
    });
    assert!(first + second <= 4, "{first} {second}");

    let spread: Vec<f64> = (0..n).map(|_| UP_TO_ONE(rng)).collect();
    let rounds = rounds(table(&cells, &spread, &spread));
    assert!((10..100).contains(&rounds), "{rounds}");
}

#[test]
fn a_gaussian_kernel_is_refined() {
    let rng = &mut Rng::with_seed(4);
    let [xs, ys] =
        [0.0, 3.0].map(|shift| (0..200).map(|_| shift + 4.0 * rng.f64()).collect::<Vec<_>>());
    let costs = Costs::from_fn(200, 200, |i, j| Some(-(-50.0 * (xs[i] - ys[j]).powi(2)).exp()));
    let (problem, mut solver) = (Assignment::new(costs.unwrap()), assignment::Solver::new());
    arcwise_verify::transportation::assignment::check(&problem, &solver.solve(&problem)).unwrap();
    assert!(solver.statistics().unwrap().rounds() > 0);
}

#[test]
fn masses_that_nearly_balance_are_corrected_in_each_component() {
    for_seeds(1500, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let (side, parts) = (rng.usize(1..4), rng.usize(1..3));
        let mass = pick(rng, &[Rng::f64, UP_TO_ONE]);
        let mut masses = || -> Vec<f64> {
            let raw: Vec<f64> = (0..side * parts).map(|_| mass(rng)).collect();
            raw.chunks(side)
                .flat_map(|part| part.iter().map(|x| x / part.iter().sum::<f64>()))
                .collect()
        };
        let (supplies, demands, n) = (masses(), masses(), side * parts);
        let cell = |at| if at / n / side == at % n / side { NEAR_TIES(rng) } else { f64::INFINITY };
        let cells: Vec<f64> = (0..n * n).map(cell).collect();
        let problem = table(&cells, &supplies, &demands).with_sense(generate::sense(rng));
        assert!(transport(&problem).is_ok());
        for shortage in [Shortage::Refused, Shortage::Minimal, Shortage::Priced] {
            let mut problem = problem.clone().with_shortage(shortage);
            problem.set_penalty(0, NEAR_TIES(rng)).unwrap();
            for _ in 0..pick(rng, &[0, 0, 1, 3]) {
                problem.add_transshipment(rng.usize(..n), rng.usize(..n)).ok();
            }
            confirm(&problem, &transport(&problem));
        }
    });
}

#[test]
fn a_correction_covers_the_shortage_and_no_more() {
    let over = 1.0_f64.next_up();
    // The allowance of the demand would spare the dear row all of its supply.
    let plan = transport(&table(&[0.0, 1.0], &[1.0, 4e-16], &[1.0 + 3.0 * f64::EPSILON])).unwrap();
    assert_eq!(plan.total_cost(), 4e-16);
    // Masses that balance exactly get no room, however tight a cut is.
    let no = f64::INFINITY;
    assert!(transport(&table(&[1.0, 1.0, no, 1.0], &[1.0, over], &[over, 1.0])).is_err());
    assert!(transport(&table(&[1.0, no, no, 1.0], &[1.0, over], &[over, 1.0])).is_ok());
}

#[test]
fn a_corrected_transshipment_point_may_go_without_all_its_demand() {
    let routes =
        [(3, 1, 0.0), (2, 0, 0.0), (2, 2, 0.0), (3, 4, 0.0), (2, 4, 1.0), (1, 4, 1.0), (1, 0, 1.0)];
    let more = 1.0_f64.next_up();
    let masses = ([0.0, more, 1.0, 0.0], [1.0, 0.0, 1e-53, 0.0, more]);
    let mut problem = Transport::new(Costs::sparse(4, 5, routes).unwrap(), masses.0, masses.1)
        .unwrap()
        .with_shortage(Shortage::Priced);
    problem.set_penalty(4, 1.0).unwrap();
    problem.add_transshipment(3, 0).unwrap();
    let outcome = arcwise_transportation::transport(&problem);
    arcwise_verify::transportation::check(&problem, &outcome).unwrap();
    assert!(outcome.unwrap().total_cost() < 1e-15);
}

#[test]
fn outliers_are_lowered_at_the_scale_of_a_huge_penalty() {
    for_seeds(60, |seed| {
        let (rng, n) = (&mut Rng::with_seed(seed), 33);
        let cost = |_| if rng.u8(..4) == 0 { 1e56 } else { rng.f64() * 1e-65 };
        let cells: Vec<f64> = (0..n * n).map(cost).collect();
        let masses = vec![2.0; n];
        let mut problem = table(&cells, &masses, &masses).with_shortage(Shortage::Minimal);
        problem.set_penalty(0, 1e278).unwrap();
        for row in 0..n {
            problem.set_capacity(Route::Cell(row, row), Some(1.0)).unwrap();
        }
        let options = Options::default().with_start(Start::NorthWestCorner);
        confirm(&problem, &transport_with(&problem, &options));
    });
}
