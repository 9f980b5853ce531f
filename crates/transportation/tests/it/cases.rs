//! Known answers, bad input and limits.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use arcwise_transportation::assignment::{self, Assignment};
use arcwise_transportation::{
    Cause, Costs, Limits, Metric, Number, Options, Place, Plan, Sense, Shortage, SolveError,
    Solver, Stopped, Transport, transport, transport_with,
};
use arcwise_verify::transportation::check;
use fastrand::Rng;

pub(crate) fn table<C: Number, A: Number>(
    cells: &[C],
    supplies: &[A],
    demands: &[A],
) -> Transport<'static, C, A> {
    let costs = Costs::dense(supplies.len(), demands.len(), cells.to_vec()).unwrap();
    Transport::new(costs, supplies, demands).unwrap()
}

fn proved<C: Number, A: Number>(problem: &Transport<'_, C, A>) -> Plan<C, A> {
    let outcome = transport(problem);
    check(problem, &outcome).unwrap();
    outcome.unwrap()
}

#[test]
fn the_scale_of_costs_does_not_matter() {
    let ones = [1; 3];
    let huge = [1.0, 3.0, 1e300, 4.0, 4.0, 1.0, 1.0, 2.0, 1.0];
    assert_eq!(proved(&table(&huge, &ones, &ones)).total_cost(), 4.0);
    let tiny = [7.0, 6.0, 2.0, 6.0, 6.0, 9.0, 6.0, 8.0, 9.0].map(|cost| cost * 5e-324);
    assert_eq!(proved(&table(&tiny, &ones, &ones)).total_cost(), 14.0 * 5e-324);
    let most = [f64::MAX, 1.0, 2.0, f64::MAX];
    assert_eq!(proved(&table(&most, &[1; 2], &[1; 2])).total_cost(), 3.0);
}

#[test]
fn totals_are_wide_or_refused() {
    let total = proved(&table(&[u64::MAX], &[i64::MAX], &[i64::MAX])).total_cost();
    assert_eq!(total, i128::from(u64::MAX) * i128::from(i64::MAX));
    let Err(SolveError::Invalid(error)) = transport(&table(&[i128::MAX], &[2], &[2])) else {
        panic!("the total does not fit");
    };
    assert_eq!(error.cause(), Cause::Overflow);
}

#[test]
fn a_shortage_is_infeasible_unless_allowed() {
    let problem = table::<i32, i32>(&[1, 2, 3, 1], &[4, 4], &[5, 5]);
    let Err(SolveError::Infeasible(set)) = transport(&problem) else { panic!("it is infeasible") };
    assert_eq!((set.rows(), set.columns()), (&[0, 1][..], &[0, 1][..]));

    let mut problem = problem.with_shortage(Shortage::Minimal);
    let plan = proved(&problem);
    assert_eq!((plan.total_cost(), plan.unmet().iter().collect()), (8, vec![1, 1]));
    assert!(plan.column_prices().iter().all(|price| price.abs() <= 3));
    problem.set_penalty(1, 10).unwrap();
    assert_eq!(proved(&problem).unmet().iter().collect::<Vec<_>>(), [2, 0]);
    assert_eq!(proved(&problem.with_shortage(Shortage::Priced)).total_cost(), 6);
}

#[test]
fn profits_are_maximized_over_all_that_can_be_delivered() {
    let problem = table(&[10.0, 14.5, 12.0, 16.5, 9.0, 16.0], &[200, 310, 420], &[460, 560]);
    let problem = problem.with_sense(Sense::Maximize).with_shortage(Shortage::Minimal);
    assert_eq!(proved(&problem).total_cost(), 13070.0);
}

#[test]
fn a_column_without_demand_has_the_price_of_its_first_unit() {
    let plan = proved(&table::<i32, i32>(&[1, 7, 2, 5], &[3, 3], &[2, 0]));
    assert_eq!(plan.column_prices().iter().collect::<Vec<_>>(), [1, 5]);
}

#[test]
fn goods_pass_through_a_transshipment_point() {
    // Row 1 and column 0 are one depot.
    let mut problem = table::<i32, i32>(&[1, 9, 0, 2], &[5, 0], &[1, 4]);
    problem.add_transshipment(1, 0).unwrap();
    let plan = proved(&problem);
    assert_eq!((plan.total_cost(), plan.passed().get(0)), (13, Some(4)));
    problem.set_cost((1, 0), -1).unwrap();
    let Err(SolveError::Invalid(error)) = transport(&problem) else { panic!("the loop gains") };
    assert_eq!((error.cause(), error.place()), (Cause::Cyclic, &Place::Cell(1, 0)));
}

#[test]
fn masses_that_were_divided_by_their_sum_balance() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..40 {
        let mut masses = |count| {
            let raw: Vec<f32> = (0..count).map(|_| rng.f32()).collect();
            let sum: f32 = raw.iter().sum();
            raw.into_iter().map(move |mass| mass / sum)
        };
        // Two halves with no routes between them, so that each must balance on its own.
        let supplies: Vec<_> = masses(9).chain(masses(9)).collect();
        let demands: Vec<_> = masses(7).chain(masses(7)).collect();
        let costs = Costs::from_fn(18, 14, |i, j| (i / 9 == j / 7).then_some(i.abs_diff(j)));
        proved(&Transport::new(costs.unwrap(), supplies, demands).unwrap());
    }
    let plan = proved(&table(&[1.0, 1.0], &[0.1, 0.2], &[0.3]));
    assert!(plan.unused().iter().all(|unused| unused == 0.0));
    assert!(transport(&table(&[1.0], &[1.0], &[1.0 + 1e-12])).is_err());
}

#[test]
fn integer_points_have_exact_costs_past_53_bits() {
    let far = 1_i64 << 40;
    let sources: Vec<i64> = (0..40).collect();
    let sinks: Vec<i64> = (0..40).rev().map(|x| far + x).collect();
    let costs = Costs::points(1, &sources, &sinks, Metric::SquaredEuclidean).unwrap();
    assert_eq!(proved(&Transport::new(costs, [1_u8; 40], [1; 40]).unwrap()).total_cost(), 40 << 80);
}

#[test]
fn bad_input_names_its_place() {
    let fault = |error: arcwise_transportation::InputError| (*error.place(), error.cause());
    let nan = Costs::dense(2, 2, &[1.0, 2.0, f64::NAN, 3.0]).unwrap_err();
    assert_eq!(fault(nan), (Place::Cell(1, 0), Cause::NotFinite));
    assert_eq!(Costs::dense(2, 2, &[1; 3]).unwrap_err().cause(), Cause::WrongLength);
    assert_eq!(Costs::from_fn(usize::MAX, 2, |_, _| Some(1)).unwrap_err().cause(), Cause::TooLarge);
    let outside = Costs::sparse(1, 1, [(0, 1, 5)]).unwrap_err();
    assert_eq!(fault(outside), (Place::Cell(0, 1), Cause::UnknownId));
    let point = Costs::points(2, &[0.0; 2], &[0.0, 0.0, 1.0, f64::NAN], Metric::Manhattan);
    assert_eq!(fault(point.unwrap_err()), (Place::Column(1), Cause::NotFinite));
    let negative = Transport::new(Costs::dense(1, 2, &[1, 1]).unwrap(), [1], [1, -1]).unwrap_err();
    assert_eq!(fault(negative), (Place::Column(1), Cause::Negative));

    let costs = Costs::from_fn(2, 2, |row, _| Some(if row == 1 { f64::NAN } else { 1.0 })).unwrap();
    let Err(SolveError::Invalid(error)) =
        transport(&Transport::new(costs, [1; 2], [1; 2]).unwrap())
    else {
        panic!("a NaN is refused");
    };
    assert_eq!(fault(error), (Place::Cell(1, 0), Cause::NotFinite));
}

#[test]
fn a_matrix_is_read_in_its_own_layout_and_nowhere_else() {
    let cells = [1.0, 2.0, f64::NAN, 3.0, 4.0, f64::NAN];
    let block = Costs::strided(2, 2, [3, 1], &cells).unwrap();
    assert_eq!(assignment::assign(&Assignment::new(block)).unwrap().total_cost(), 5.0);
    assert_eq!(Costs::column_major(3, 2, &cells).unwrap_err().place(), &Place::Cell(2, 0));
    assert_eq!(Costs::column_major(2, 3, &[1, 2, 3, 4, 5, 6]).unwrap().cost((0, 1)), Some(3));
    let cause = |strides| Costs::strided(2, 2, strides, &[1; 6]).unwrap_err().cause();
    assert_eq!([[5, 1], [usize::MAX, 1]].map(cause), [Cause::WrongLength; 2]);
    assert_eq!([[0, 1], [1, 1], [2, 0]].map(cause), [Cause::Unsupported; 3]);
}

#[test]
fn limits_stop_both_solvers_in_the_middle() {
    let (flag, calls) = (Arc::new(AtomicBool::new(false)), AtomicUsize::new(0));
    let costs = Costs::from_fn(300, 300, |row, column| {
        // The first 90,000 calls only measure the costs.
        flag.store(calls.fetch_add(1, Relaxed) > 100_000, Relaxed);
        Some(row * column)
    });
    let (costs, limits) = (costs.unwrap(), Limits::default().with_cancel_flag(Arc::clone(&flag)));
    let problem = Transport::new(costs.clone(), [1; 300], [1; 300]).unwrap();
    let outcome = transport_with(&problem, &Options::default().with_limits(limits.clone()));
    assert_eq!(outcome, Err(SolveError::Stopped(Stopped::Cancelled)));

    flag.store(false, Relaxed);
    calls.store(0, Relaxed);
    let options = assignment::Options::default().with_limits(limits);
    let outcome = assignment::assign_with(&Assignment::new(costs), &options);
    assert_eq!(outcome, Err(SolveError::Stopped(Stopped::Cancelled)));

    let no_time = Options::default().with_limits(Limits::default().with_time_limit(Duration::ZERO));
    assert_eq!(transport_with(&problem, &no_time), Err(SolveError::Stopped(Stopped::TimeLimit)));
}

#[test]
fn a_second_solve_starts_from_the_last_basis() {
    let rng = &mut Rng::with_seed(5);
    let cells: Vec<i32> = (0..100 * 100).map(|_| rng.i32(0..1000)).collect();
    let masses: Vec<i32> = (0..100).map(|_| rng.i32(1..50)).collect();
    let mut solver = Solver::new(table(&cells, &masses, &masses));
    let plan = solver.solve().unwrap();
    let cold = solver.last_pivots();
    assert_eq!((solver.solve().as_ref(), solver.last_pivots()), (Ok(&plan), 0));
    let used = plan.shipments().next().unwrap();
    solver.problem_mut().set_cost(used.route, 5000).unwrap();
    assert_eq!(solver.solve().unwrap().amount(used.row, used.column), Some(0));
    assert!(solver.last_pivots() < cold / 4, "{} of {cold}", solver.last_pivots());
    solver.reset();
    assert_eq!(solver.statistics(), None);
    solver.solve().unwrap();
    assert!(solver.statistics().unwrap().pivots() > cold / 2);
}
