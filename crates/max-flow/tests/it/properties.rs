//! Every method against the checker, brute force and each other, cold and warm.

use std::ops::Neg;

use arcwise_max_flow::{
    Algorithm, Cut, FlowNetwork, Limits, MaxFlowOutcome, Number, Options, Role, Side, SolveError,
    Solver, circulation, max_flow, max_flow_with, min_cut_with,
};
use arcwise_verify::max_flow::{check, check_circulation, check_lp};
use fastrand::Rng;

use crate::networks::{
    Mix, any_exponent, any_f32, any_scale, decimal, extreme, for_seeds, near_i32, near_tie,
    network, small,
};

type Optimum<'a, A> = (<A as Number>::Wide, &'a Cut<A>, &'a Cut<A>);

/// What must not depend on the method or the start.
fn verdict<A: Number>(outcome: &MaxFlowOutcome<A>) -> Result<Optimum<'_, A>, &str> {
    match outcome {
        Ok(flow) => Ok((flow.value(), flow.smallest_cut(), flow.largest_cut())),
        Err(SolveError::Infeasible(_)) => Err("infeasible"),
        Err(SolveError::Unbounded(_)) => Err("unbounded"),
        Err(other) => panic!("{other}"),
    }
}

fn all_methods_agree<A: Number>(network: &FlowNetwork<A>) {
    let expected = max_flow(network);
    for &algorithm in Algorithm::ALL {
        let options = Options::default().with_algorithm(algorithm);
        let outcome = max_flow_with(network, &options);
        assert_eq!(check(network, &outcome), Ok(()), "{algorithm}");
        let cut = min_cut_with(network, &options);
        assert_eq!(cut.as_ref().ok(), outcome.as_ref().ok().map(|flow| flow.largest_cut()));
        assert_eq!(verdict(&outcome), verdict(&expected), "{algorithm}");
        if let Ok((value, smallest, largest)) = verdict(&outcome) {
            assert_eq!(smallest.capacity(), value);
            // What float supplies miss by rounding shows in the capacity of the largest cut.
            let is_plain = network.supplies().all(|(_, supply)| supply == A::default());
            assert!(largest.capacity() == value || (A::rounding(1) > 0.0 && !is_plain));
        }
    }
    let feasible = circulation(network);
    assert_eq!(check_circulation(network, &feasible), Ok(()));
    assert_eq!(feasible.is_err(), verdict(&expected).err() == Some("infeasible"));
}

#[test]
fn all_methods_agree_on_small_integers() {
    for_seeds(3000, |seed| all_methods_agree(&network(&mut seed.rng(), 9, small)));
    for_seeds(500, |seed| all_methods_agree(&network(&mut seed.rng(), 120, small)));
}

#[test]
fn tiny_networks_go_to_dinic_and_agree_in_a_kept_answer() {
    for_seeds(200, |seed| {
        let rng = &mut seed.rng();
        let mut solver = Solver::new(FlowNetwork::new(0).unwrap());
        let mut outcome = solver.solve();
        for nodes in [rng.usize(2..9), 64, rng.usize(2..64)] {
            let mut network = FlowNetwork::new(nodes).unwrap();
            for _ in 0..rng.usize(..5 * nodes) {
                let capacity = if rng.u8(..8) == 0 { near_i32(rng) } else { small(rng) as i32 };
                let add = [FlowNetwork::add_arc, FlowNetwork::add_edge][rng.usize(..3) / 2];
                add(&mut network, rng.usize(..nodes), rng.usize(..nodes), capacity).unwrap();
            }
            for _ in 0..rng.usize(1..4) {
                network.add_source(rng.usize(..nodes / 2)).unwrap();
                network.add_sink(rng.usize(nodes / 2..nodes)).unwrap();
            }
            all_methods_agree(&network);
            solver.network_mut().clone_from(&network);
            solver.solve_into(&Options::default(), &mut outcome);
            assert_eq!(solver.last_algorithm(), Some(Algorithm::Dinic));
            assert_eq!(outcome, max_flow(&network));
        }
    });
}

#[test]
fn all_methods_agree_at_the_edges_of_the_words() {
    for_seeds(500, |seed| all_methods_agree(&network(&mut seed.rng(), 30, extreme)));
    for_seeds(500, |seed| all_methods_agree(&network(&mut seed.rng(), 30, near_i32)));
}

#[test]
fn all_methods_agree_on_floats() {
    for_seeds(1000, |seed| all_methods_agree(&network(&mut seed.rng(), 20, decimal)));
    for_seeds(150, |seed| all_methods_agree(&network(&mut seed.rng(), 12, any_f32)));
    for_seeds(150, |seed| all_methods_agree(&network(&mut seed.rng(), 12, any_scale)));
    for_seeds(300, |seed| all_methods_agree(&network(&mut seed.rng(), 20, near_tie)));
    for_seeds(150, |seed| all_methods_agree(&network(&mut seed.rng(), 20, any_exponent)));
}

fn the_lp_agrees<A: Number>(network: &FlowNetwork<A>) {
    check_lp(network, &max_flow(network), &Limits::default()).unwrap();
}

#[test]
fn the_linear_program_agrees_on_every_outcome() {
    for_seeds(800, |seed| the_lp_agrees(&network(&mut seed.rng(), 9, small)));
    for_seeds(100, |seed| the_lp_agrees(&network(&mut seed.rng(), 9, extreme)));
    for_seeds(300, |seed| the_lp_agrees(&network(&mut seed.rng(), 9, decimal)));
    for_seeds(100, |seed| the_lp_agrees(&network(&mut seed.rng(), 7, near_tie)));
}

#[test]
fn the_cuts_are_the_extremes_of_all_minimum_cuts() {
    for_seeds(600, |seed| {
        let network = network(&mut seed.rng(), 6, small);
        let Ok(flow) = max_flow(&network) else { return };
        let count = network.node_count() as u32;
        let cuts = (0..3_usize.pow(count)).filter_map(|code| {
            let side = |at| [Side::Source, Side::Cut, Side::Sink][code / 3_usize.pow(at) % 3];
            let sides: Vec<Side> = (0..count).map(side).collect();
            let misplaced = |((_, role), &side)| {
                matches!((role, side), (Role::Source, Side::Sink) | (Role::Sink, Side::Source))
            };
            let parts_them = !network.roles().zip(&sides).any(misplaced);
            parts_them.then(|| Cut::new(&network, sides).ok()).flatten()
        });
        let cuts: Vec<_> = cuts.collect();
        assert_eq!(cuts.iter().map(Cut::capacity).min(), Some(flow.value()));
        for cut in cuts.iter().filter(|cut| cut.capacity() == flow.value()) {
            for (at, &side) in cut.sides().iter().enumerate() {
                assert!(flow.largest_cut().sides()[at] as u8 <= side as u8);
                assert!(side as u8 <= flow.smallest_cut().sides()[at] as u8);
            }
        }
    });
}

fn warm_agrees_with_cold<A: Number + Neg<Output = A>>(rng: &mut Rng, amount: fn(&mut Rng) -> A) {
    let mut solver = Solver::new(network(rng, 30, amount));
    let mix = Mix::new(rng);
    for _ in 0..8 {
        let algorithm = Algorithm::ALL[rng.usize(..Algorithm::ALL.len())];
        let warm = solver.solve_with(&Options::default().with_algorithm(algorithm));
        assert_eq!(check(solver.network(), &warm), Ok(()));
        assert_eq!(verdict(&warm), verdict(&max_flow(solver.network())));
        let (nodes, arcs) = (solver.network().node_count(), solver.network().arc_count());
        for _ in 0..rng.usize(..4) {
            let (arc, node) = (rng.usize(..arcs.max(1)), rng.usize(..nodes));
            // An edit that is refused changes nothing, which is a case too.
            let _ = match rng.u8(..14) {
                0 => solver.set_capacity(arc, None),
                1 => solver.network_mut().set_arc(arc, mix.bounds(rng, amount)),
                2 => solver.network_mut().add_arc(node, rng.usize(..nodes), amount(rng)).map(drop),
                3 => solver.network_mut().set_node_capacity(node, rng.bool().then(|| amount(rng))),
                4 => solver.network_mut().add_sink(node),
                5 => solver.network_mut().set_supply(node, amount(rng)),
                _ => solver.set_capacity(arc, amount(rng)),
            };
        }
    }
}

#[test]
fn warm_solves_agree_with_cold_ones() {
    for_seeds(600, |seed| warm_agrees_with_cold(&mut seed.rng(), small));
    for_seeds(200, |seed| warm_agrees_with_cold(&mut seed.rng(), extreme));
    for_seeds(200, |seed| warm_agrees_with_cold(&mut seed.rng(), near_i32));
    for_seeds(200, |seed| warm_agrees_with_cold(&mut seed.rng(), decimal));
    for_seeds(100, |seed| warm_agrees_with_cold(&mut seed.rng(), near_tie));
    for_seeds(50, |seed| warm_agrees_with_cold(&mut seed.rng(), any_exponent));
}
