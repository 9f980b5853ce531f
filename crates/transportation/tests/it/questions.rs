//! The further questions, against brute force and their checkers.

use std::time::Duration;

use arcwise_transportation::assignment::{
    Assignment, BottleneckMatching, Coverage, CrowdedSet, Matching, Options, Ranking, assign,
    assign_bottleneck, assign_bottleneck_with, assign_k_best, assign_k_best_with, assign_pairs,
    assign_pairs_with, assign_within, assign_within_with,
};
use arcwise_transportation::{
    Costs, Limits, Metric, Number, Route, Sense, Shortfall, SolveError, Transport, transport_mass,
};
use arcwise_verify::transportation::assignment::{
    check_bottleneck, check_k_best, check_pairs, check_within,
};
use arcwise_verify::transportation::check_mass;
use fastrand::Rng;

use crate::generate::{
    self, Draw, EXTREME, FEW, HUGE, NEAR_TIES, SMALL, SPREAD, TENTHS, WIDE, for_seeds, pick,
};

fn problem<C: Number>(rng: &mut Rng, most: usize, cost: Draw<C>) -> Assignment<'static, C> {
    Assignment::new(generate::costs(rng, most / 8..=most, cost)).with_sense(generate::sense(rng))
}

fn sign(sense: Sense) -> i128 {
    if sense == Sense::Maximize { -1 } else { 1 }
}

/// Every matching of any size, as its routes and its costs to minimize.
fn all_matchings<C: Number<Wide = i128>>(
    problem: &Assignment<'_, C>,
) -> Vec<(Vec<Route>, Vec<i128>)> {
    let (costs, mut all) = (problem.costs(), vec![(Vec::new(), Vec::new(), 0)]);
    for row in 0..costs.rows() {
        for (routes, paid, used) in all.clone() {
            for (route, at, cost) in costs.routes_from(row).filter(|x| used >> x.1 & 1 == 0) {
                let paid = [&paid[..], &[sign(problem.sense()) * cost]].concat();
                all.push(([&routes[..], &[route]].concat(), paid, used | 1 << at));
            }
        }
    }
    all.sort_by_key(|(_, paid, _)| paid.iter().sum::<i128>());
    all.into_iter().map(|(routes, paid, _)| (routes, paid)).collect()
}

fn agrees_with_brute_force<C: Number<Wide = i128>>(rng: &mut Rng, cost: Draw<C>) {
    let problem = &problem(rng, 5, cost);
    let (all, sign) = (all_matchings(problem), sign(problem.sense()));
    let (rows, columns) = (problem.costs().rows(), problem.costs().columns());
    let of_size = |size| all.iter().filter(move |(routes, _)| routes.len() == size);
    let (complete, total) =
        (of_size(rows.min(columns)), |x: &(_, Vec<i128>)| x.1.iter().sum::<i128>());

    let count = pick(rng, &[0, 1, 2, 3, 7, 20, 1000]);
    let ranked = assign_k_best(problem, count);
    check_k_best(problem, count, &ranked).unwrap();
    let totals = ranked.iter().flat_map(Ranking::pairings).map(|x| sign * x.total_cost());
    assert!(totals.eq(complete.clone().take(count).map(total)));
    if let Ok(ranking) = ranked {
        // A list with one left out is right only if its totals are the same.
        let (gap, mut list) =
            (rng.usize(..count.max(1)).min(all.len()), Vec::from_iter(complete.clone()));
        list.drain(gap.min(list.len())..(gap + 1).min(list.len()));
        list.truncate(count);
        let is_right = list.iter().copied().map(total).eq(complete.clone().take(count).map(total));
        let prices = (ranking.row_prices().clone(), ranking.column_prices().clone());
        let other = Ranking::new(problem, list.iter().map(|x| &x.0), prices.0, prices.1).unwrap();
        assert_eq!(check_k_best(problem, count, &Ok(other)).is_ok(), is_right);
    }

    let (fairest, worst) =
        (assign_bottleneck(problem), |x: &(_, Vec<i128>)| x.1.iter().max().copied());
    check_bottleneck(problem, &fairest).unwrap();
    let found = fairest.as_ref().ok().map(|x| x.bottleneck().map(|x| sign * x));
    assert_eq!(found, complete.clone().map(worst).min());
    for other in complete.take(6) {
        let crowded = fairest.as_ref().unwrap().crowded().clone();
        let claim = BottleneckMatching::new(problem, &other.0, crowded).unwrap();
        assert_eq!(check_bottleneck(problem, &Ok(claim)).is_ok(), Some(worst(other)) == found);
    }

    let (size, limit) = (rng.usize(..=rows.min(columns) + 1), cost(rng).widen() + rng.i128(-1..2));
    let (sized, within) = (assign_pairs(problem, size), assign_within(problem, limit));
    check_pairs(problem, size, &sized).unwrap();
    check_within(problem, limit, &within).unwrap();
    let least = of_size(size).map(total).min();
    assert_eq!(sized.as_ref().ok().map(|x| sign * x.total_cost()), least);
    let net = |x: &(Vec<Route>, _)| total(x) - sign * limit * x.0.len() as i128;
    let (within, least_net) = (within.unwrap(), all.iter().map(net).min());
    assert_eq!(
        Some(sign * (within.total_cost() - limit * within.pairs().len() as i128)),
        least_net
    );
    for other in (0..6).map(|_| &all[rng.usize(..all.len())]) {
        let at_prices_of = |best: &Matching<C>| {
            let prices = (best.row_prices().clone(), best.column_prices().clone());
            Ok(Matching::new(problem, &other.0, prices.0, prices.1).unwrap())
        };
        let passes = check_within(problem, limit, &at_prices_of(&within)).is_ok();
        assert!(!passes || Some(net(other)) == least_net);
        let passes = sized.iter().any(|x| check_pairs(problem, size, &at_prices_of(x)).is_ok());
        assert_eq!(passes, other.0.len() == size && Some(total(other)) == least);
    }
    // The best of one size, with its own prices, need not be the best under the limit.
    if let (Ok(_), Some(least)) = (&sized, least) {
        let is_best = Some(least - sign * limit * size as i128) == least_net;
        assert!(is_best || check_within(problem, limit, &sized).is_err());
        let none = CrowdedSet::new(problem, Vec::new(), Vec::new()).unwrap();
        assert!(check_pairs(problem, size, &Err(SolveError::Infeasible(none))).is_err());
    }
}

#[test]
fn small_tables_agree_with_brute_force() {
    for_seeds(300, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let cost = pick(rng, &[SMALL, FEW, WIDE, EXTREME]);
        agrees_with_brute_force(rng, cost);
        agrees_with_brute_force(rng, HUGE);
    });
}

fn is_proved<C: Number>(rng: &mut Rng, problem: &Assignment<'_, C>, limit: C::Wide) {
    let (count, size) = (rng.usize(1..40), rng.usize(..=problem.costs().rows()));
    check_k_best(problem, count, &assign_k_best(problem, count)).unwrap();
    check_bottleneck(problem, &assign_bottleneck(problem)).unwrap();
    check_pairs(problem, size, &assign_pairs(problem, size)).unwrap();
    check_within(problem, limit, &assign_within(problem, limit)).unwrap();
}

#[test]
fn larger_tables_and_floats_are_proved() {
    for_seeds(60, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let (whole, float) =
            (pick(rng, &[FEW, WIDE, EXTREME]), pick(rng, &[TENTHS, SPREAD, NEAR_TIES]));
        let (integers, limit) = (problem(rng, 48, whole), whole(rng).widen());
        is_proved(rng, &integers, limit);
        let (floats, limit) = (problem(rng, 20, float), float(rng));
        is_proved(rng, &floats, limit);
        let points = Assignment::new(generate::geometric(rng, 1..=48));
        is_proved(rng, &points, 0.3);
    });
}

#[test]
fn rows_that_all_want_the_same_columns_get_longer_lists() {
    let products = Costs::from_fn(90, 90, |row, column| Some((row + 1) * (column + 1))).unwrap();
    let problem = Assignment::new(products);
    assert_eq!(assign_bottleneck(&problem).unwrap().bottleneck(), Some(45 * 46));
    // Each of the 89 swaps of two neighbours costs 1.
    let (best, ranking) =
        (assign(&problem).unwrap().total_cost(), assign_k_best(&problem, 91).unwrap());
    assert_eq!(ranking.sum_of_totals(), 91 * best + 89 + 2);
    is_proved(&mut Rng::with_seed(1), &problem, 900);
}

#[test]
fn distances_and_limits_may_be_past_the_range_of_the_costs() {
    let far = Costs::<i8>::points(1, &[-100, 0], &[100, 90], Metric::SquaredEuclidean).unwrap();
    let far = Assignment::new(far);
    assert_eq!(assign_pairs(&far, 1).unwrap().total_cost(), 8100);
    assert_eq!(assign_within(&far, 9000).unwrap().total_cost(), 8100);
    let bytes = Assignment::new(Costs::<u8>::dense(2, 2, &[1, 200, 200, 255]).unwrap());
    assert_eq!(assign_within(&bytes, 1000).unwrap().total_cost(), 256);
    assert_eq!(assign_within(&bytes, -1).unwrap().pairs().len(), 0);
}

fn transport_problem<C: Number, A: Number>(
    rng: &mut Rng,
    most: usize,
    (cost, amount): (Draw<C>, Draw<A>),
) -> Transport<'static, C, A> {
    let costs = generate::costs(rng, 0..=most, cost);
    let [supplies, demands] =
        [costs.rows(), costs.columns()].map(|len| Vec::from_iter((0..len).map(|_| amount(rng))));
    let problem = Transport::new(costs, supplies, demands).unwrap();
    let (mut problem, limited) = (problem.with_sense(generate::sense(rng)), pick(rng, &[0.0, 0.4]));
    for (route, ..) in generate::routes(problem.costs()) {
        if rng.f64() < limited {
            problem.set_capacity(route, amount(rng)).unwrap();
        }
    }
    problem
}

#[test]
fn a_given_mass_agrees_with_brute_force() {
    for_seeds(300, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let problem = transport_problem(rng, 3, (SMALL, |rng| rng.i64(0..3)));
        // The supplies and demands that are left, the mass, and the total of each plan.
        let mut plans = vec![([problem.supplies(), problem.demands()].map(<[_]>::to_vec), 0, 0)];
        for (route, row, column, cost) in generate::routes(problem.costs()) {
            for (mut left, mass, total) in plans.clone() {
                let most =
                    left[0][row].min(left[1][column]).min(problem.capacity(route).unwrap_or(2));
                for amount in 1..=i128::from(most) {
                    (left[0][row], left[1][column]) = (left[0][row] - 1, left[1][column] - 1);
                    plans.push((left.clone(), mass + amount, total + amount * cost));
                }
            }
        }
        let (mass, sign) = (rng.i128(0..5), sign(problem.sense()));
        let outcome = transport_mass(&problem, mass);
        check_mass(&problem, mass, &outcome).unwrap();
        let best = plans.iter().filter(|x| x.1 == mass).map(|x| sign * x.2).min();
        assert_eq!(outcome.as_ref().ok().map(|plan| sign * plan.total_cost()), best);
        if let Ok(plan) = &outcome {
            assert!(check_mass(&problem, mass + 1, &outcome).is_err());
            let sense = if sign > 0 { Sense::Maximize } else { Sense::Minimize };
            let worst = transport_mass(&problem.clone().with_sense(sense), mass).unwrap();
            assert!(
                worst.total_cost() == plan.total_cost()
                    || check_mass(&problem, mass, &Ok(worst)).is_err()
            );
            let columns = (0..problem.demands().len()).filter(|_| rng.bool()).collect();
            let set = Shortfall::new(problem.costs(), Vec::new(), columns).unwrap();
            assert!(check_mass(&problem, mass, &Err(SolveError::Infeasible(set))).is_err());
        }
    });
}

#[test]
fn a_float_mass_is_shipped_exactly() {
    for_seeds(400, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let draws = [(); 2].map(|()| pick(rng, &[TENTHS, SPREAD, NEAR_TIES]));
        let problem = transport_problem(rng, 7, draws.into());
        let all = problem.demands().iter().sum::<f64>().min(problem.supplies().iter().sum());
        for mass in [draws[1](rng), all * rng.f64(), all, 5e-324] {
            check_mass(&problem, mass, &transport_mass(&problem, mass)).unwrap();
        }
    });
    let thirds =
        Transport::new(Costs::dense(3, 1, &[3, 6, 9]).unwrap(), [1.0 / 3.0; 3], [1.0]).unwrap();
    assert_eq!(transport_mass(&thirds, 1.0).unwrap().total_cost(), 6.0);
    assert!(matches!(transport_mass(&thirds, 1.0 + 1e-12), Err(SolveError::Infeasible(_))));
}

#[test]
fn what_has_no_meaning_is_refused_and_limits_hold() {
    let costs = Costs::dense(1, 2, &[1.0, 2.0]).unwrap();
    let problem = Assignment::new(costs.clone());
    let partial = problem.clone().with_coverage(Coverage::Partial);
    let mut shipping = Transport::new(costs, [1.0], [1.0, 1.0]).unwrap();
    assert!(matches!(assign_k_best(&partial, 2), Err(SolveError::Invalid(_))));
    assert!(matches!(assign_bottleneck(&partial), Err(SolveError::Invalid(_))));
    assert!(matches!(assign_within(&problem, f64::NAN), Err(SolveError::Invalid(_))));
    let nan = Assignment::new(Costs::from_fn(1, 1, |_, _| Some(f64::NAN)).unwrap());
    assert!(matches!(assign_within(&nan, 1.0), Err(SolveError::Invalid(_))));
    assert!(matches!(transport_mass(&shipping, -1.0), Err(SolveError::Invalid(_))));
    shipping.set_penalty(0, 1.0).unwrap();
    assert!(matches!(transport_mass(&shipping, 1.0), Err(SolveError::Invalid(_))));

    let no_time =
        &Options::default().with_limits(Limits::default().with_time_limit(Duration::ZERO));
    assert!(matches!(assign_k_best_with(&problem, 2, no_time), Err(SolveError::Stopped(_))));
    assert!(matches!(assign_bottleneck_with(&problem, no_time), Err(SolveError::Stopped(_))));
    assert!(matches!(assign_pairs_with(&problem, 1, no_time), Err(SolveError::Stopped(_))));
    assert!(matches!(assign_within_with(&problem, 1.0, no_time), Err(SolveError::Stopped(_))));
}

#[cfg(feature = "serde")]
#[test]
fn a_stored_answer_with_a_changed_digit_passes_only_if_it_is_right() {
    for_seeds(300, |seed| {
        let rng = &mut Rng::with_seed(seed);
        let problem = &problem(rng, 4, FEW);
        let Ok(stored) =
            assign_k_best(problem, 4).and_then(|x| Ok((x, assign_bottleneck(problem)?)))
        else {
            return;
        };
        let mut text = serde_json::to_vec(&stored).unwrap();
        assert_eq!(serde_json::from_slice(&text).ok().as_ref(), Some(&stored));
        let digits: Vec<_> = (0..text.len()).filter(|&at| text[at].is_ascii_digit()).collect();
        text[digits[rng.usize(..digits.len())]] = rng.u8(b'0'..=b'9');
        if let Ok((ranking, fairest)) =
            serde_json::from_slice::<(Ranking<i64>, BottleneckMatching<i64>)>(&text)
        {
            assert!(
                ranking.pairings() == stored.0.pairings()
                    && ranking.sum_of_totals() == stored.0.sum_of_totals()
                    || check_k_best(problem, 4, &Ok(ranking)).is_err()
            );
            assert!(
                fairest.bottleneck() == stored.1.bottleneck()
                    || check_bottleneck(problem, &Ok(fairest)).is_err()
            );
        }
    });
}
