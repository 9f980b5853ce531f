//! Global minimum cuts and trees of cuts, against brute force, maximum flows and the checkers.

use std::time::Duration;

use arcwise_max_flow::{
    Bounds, Cause, Column, Cut, CutFlows, CutTree, FlowNetwork, Limits, NodeId, Number, Options,
    Side, SolveError, cut_tree, cut_tree_flows, cut_tree_with, global_min_cut,
    global_min_cut_flows, global_min_cut_with, min_cut,
};
use arcwise_verify::max_flow::{check_cut_tree, check_global_min_cut};
use fastrand::Rng;

use crate::networks::{any_scale, decimal, extreme, for_seeds, near_tie, small};

/// Clusters with loops and parallel arcs, so that the least cut is often not around one node.
fn network<A: Number>(
    rng: &mut Rng,
    most_nodes: usize,
    share_directed: f64,
    draw: fn(&mut Rng) -> A,
) -> FlowNetwork<A> {
    let (count, clusters) = (rng.usize(2..=most_nodes), rng.usize(1..4));
    let mut network = FlowNetwork::new(count).unwrap();
    for _ in 0..rng.usize(count..count * 12) {
        let (a, b) = (rng.usize(..count), rng.usize(..count));
        if a % clusters == b % clusters || rng.usize(..count) < 2 {
            match rng.f64() < share_directed {
                true => network.add_arc(a, b, draw(rng)),
                false => network.add_edge(a, b, draw(rng)),
            }
            .unwrap();
        }
    }
    network
}

/// Every cut that has no arc without a limit.
fn all_cuts<A: Number>(network: &FlowNetwork<A>) -> impl Iterator<Item = Cut<A>> {
    let count = network.node_count();
    (1..(1 << count) - 1).filter_map(move |set: usize| {
        let sides = (0..count).map(|node| [Side::Sink, Side::Source][set >> node & 1]);
        Cut::new(network, sides.collect()).ok()
    })
}

fn least<W: PartialOrd>(values: impl Iterator<Item = W>) -> Option<W> {
    values.reduce(|a, b| if b < a { b } else { a })
}

fn proved_cut<A: Number>(network: &FlowNetwork<A>) -> (Cut<A>, CutFlows<A>) {
    let cut = global_min_cut(network).unwrap();
    let flows = global_min_cut_flows(network, &Options::default()).unwrap();
    check_global_min_cut(network, &cut, &flows).unwrap();
    (cut, flows)
}

fn is_proved<A: Number>(network: &FlowNetwork<A>, tree: &CutTree<A>) -> bool {
    let flows = cut_tree_flows(network, tree, &Options::default()).unwrap();
    check_cut_tree(network, tree, &flows).is_ok()
}

fn agrees_with_brute_force<A: Number>(rng: &mut Rng, draw: fn(&mut Rng) -> A) {
    let share_directed = [0.0, 0.5, 1.0][rng.usize(..3)];
    let network = network(rng, 7, share_directed, draw);
    let (cuts, (best, flows)) = (Vec::from_iter(all_cuts(&network)), proved_cut(&network));
    assert_eq!(Some(best.capacity()), least(cuts.iter().map(Cut::capacity)));
    for worse in cuts.iter().filter(|cut| cut.capacity() > best.capacity()).take(4) {
        assert!(check_global_min_cut(&network, worse, &flows).is_err());
    }
    if share_directed == 0.0 {
        let tree = cut_tree(&network).unwrap();
        assert!(is_proved(&network, &tree));
        for (a, b) in (0..network.node_count()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let parts = |x: &&Cut<A>| x.sides()[a] == Side::Source && x.sides()[b] == Side::Sink;
            let expected = least(cuts.iter().filter(parts).map(Cut::capacity));
            assert_eq!(tree.capacity_between(a, b), expected);
            let side = tree.side_of(a, b).unwrap();
            let cut = cuts.iter().filter(parts).find(|cut| cut.source_side().eq(side.clone()));
            assert_eq!(cut.map(Cut::capacity), expected);
        }
    }
}

#[test]
fn small_networks_agree_with_brute_force() {
    for_seeds(150, |seed| {
        let rng = &mut seed.rng();
        agrees_with_brute_force(rng, small);
        agrees_with_brute_force(rng, extreme);
        let draw = [decimal, any_scale, near_tie][rng.usize(..3)];
        agrees_with_brute_force(rng, draw);
    });
}

#[test]
fn larger_networks_are_proved_and_agree_with_maximum_flows() {
    for_seeds(60, |seed| {
        let rng = &mut seed.rng();
        let draw: fn(&mut Rng) -> i64 = [small, |_: &mut Rng| 1][rng.usize(..2)];
        proved_cut(&network(rng, 120, 1.0, draw));
        let mut network = network(rng, 120, 0.0, draw);
        let (tree, (cut, _)) = (cut_tree(&network).unwrap(), proved_cut(&network));
        assert!(is_proved(&network, &tree));
        assert_eq!(tree.edges().map(|edge| edge.2).min(), Some(cut.capacity()));
        network.add_source(0).unwrap();
        network.add_sink(1).unwrap();
        assert_eq!(tree.capacity_between(0, 1), Some(min_cut(&network).unwrap().capacity()));
    });
}

#[test]
fn arcs_with_no_limit_are_never_cut() {
    for_seeds(200, |seed| {
        let draw = |rng: &mut Rng| if rng.u8(..6) == 0 { f64::INFINITY } else { any_scale(rng) };
        let network = network(&mut seed.rng(), 6, 0.7, draw);
        match least(all_cuts(&network).map(|cut| cut.capacity())) {
            Some(capacity) => assert_eq!(proved_cut(&network).0.capacity(), capacity),
            None => assert_eq!(cause(global_min_cut(&network)), Cause::NotFinite),
        }
    });
}

#[test]
fn a_tree_passes_only_if_each_edge_is_a_minimum_cut() {
    for_seeds(400, |seed| {
        let rng = &mut seed.rng();
        let network = network(rng, 5, 0.0, small);
        let (count, cuts) = (network.node_count(), Vec::from_iter(all_cuts(&network)));
        let parents: Vec<usize> = (0..count).map(|node| rng.usize(..node.max(1))).collect();
        let is_below = |top, node| {
            std::iter::successors(Some(node), |&x| (x > 0).then(|| parents[x])).any(|x| x == top)
        };
        // Each edge claims the true capacity of its own cut, so only the flows can fail.
        let own = |top| {
            cuts.iter().find(|x| {
                x.source_side()
                    .map(NodeId::index)
                    .eq((0..count).filter(|&node| is_below(top, node)))
            })
        };
        let mut capacities: Vec<_> =
            (0..count).map(|top| own(top).map_or(0, Cut::capacity)).collect();
        let is_right = (1..count).all(|node| {
            let mut parting = cuts.iter().filter(|x| x.sides()[node] != x.sides()[parents[node]]);
            parting.all(|cut| cut.capacity() >= capacities[node])
        });
        let tree = |parents: &[usize], capacities: &[i128]| {
            let parents = parents.iter().map(|&node| node.into());
            CutTree::new(&network, parents, capacities.iter().copied().collect()).unwrap()
        };
        assert_eq!(is_proved(&network, &tree(&parents, &capacities)), is_right);
        let cyclic = [&[count - 1], &parents[1..]].concat();
        assert!(!is_proved(&network, &tree(&cyclic, &capacities)));
        capacities[rng.usize(..count)] += [-1, 1, i128::MAX / 2][rng.usize(..3)];
        assert!(!is_proved(&network, &tree(&parents, &capacities)));
    });
}

#[test]
fn no_changed_flows_prove_a_worse_cut() {
    for_seeds(400, |seed| {
        let rng = &mut seed.rng();
        let share_directed = f64::from(rng.u8(..2));
        let network = network(rng, 4, share_directed, small);
        let (best, proof) = proved_cut(&network);
        let worse = all_cuts(&network).filter(|cut| cut.capacity() > best.capacity());
        let Some(worse) = worse.min_by_key(Cut::capacity) else { return };
        let mut flows: Vec<_> = proof.flows().collect();
        let (mut arcs, mut amounts) =
            (Vec::from_iter(proof.arcs()), Vec::from_iter(proof.amounts()));
        let at = rng.usize(..flows.len());
        match rng.u8(..4) {
            0 => amounts.iter_mut().for_each(|amount| *amount *= 100),
            1 => {
                flows.iter_mut().for_each(|flow| flow.2 *= 100);
                arcs = arcs.iter().flat_map(|&arc| [arc; 100]).collect();
                amounts = amounts.iter().flat_map(|&amount| [amount; 100]).collect();
            }
            2 => flows[at].0 = flows[at].1,
            // Every arc full, whether or not the nodes balance.
            _ => {
                flows.iter_mut().for_each(|flow| flow.2 = network.arc_count());
                let full = network.arcs().map(|(arc, x)| (arc, i128::from(x.capacity().unwrap())));
                (arcs, amounts) = flows.iter().flat_map(|_| full.clone()).unzip();
            }
        }
        let spoiled = CutFlows::new(&network, flows, arcs, Column::from_iter(amounts)).unwrap();
        assert!(check_global_min_cut(&network, &worse, &spoiled).is_err());
    });
}

fn cause<T, F, U>(outcome: Result<T, SolveError<F, U>>) -> Cause {
    let Err(SolveError::Invalid(error)) = outcome else { panic!("it was not refused") };
    error.cause()
}

#[test]
fn what_has_no_meaning_is_refused_and_limits_hold() {
    let mut network = FlowNetwork::<i32>::new(1).unwrap();
    assert_eq!(cause(global_min_cut(&network)), Cause::Unsupported);
    assert_eq!(cut_tree(&network).unwrap().edges().count(), 0);
    network.add_node().unwrap();
    let arc = network.add_arc(0, 1, 5).unwrap();
    assert_eq!(cause(cut_tree(&network)), Cause::Unsupported);
    let no_time = Options::default().with_limits(Limits::default().with_time_limit(Duration::ZERO));
    assert!(matches!(global_min_cut_with(&network, &no_time), Err(SolveError::Stopped(_))));
    assert!(matches!(cut_tree_with(&network, &no_time), Err(SolveError::Stopped(_))));
    network.set_arc(arc, Bounds::new(5).with_lower(1)).unwrap();
    assert_eq!(cause(global_min_cut(&network)), Cause::Unsupported);
}

#[cfg(feature = "serde")]
#[test]
fn a_stored_tree_with_a_changed_digit_passes_only_if_it_is_right() {
    for_seeds(300, |seed| {
        let rng = &mut seed.rng();
        let network = network(rng, 6, 0.0, small);
        let tree = cut_tree(&network).unwrap();
        let stored = (tree.clone(), cut_tree_flows(&network, &tree, &Options::default()).unwrap());
        let mut text = serde_json::to_vec(&stored).unwrap();
        assert_eq!(serde_json::from_slice(&text).ok(), Some(stored));
        let digits: Vec<_> = (0..text.len()).filter(|&at| text[at].is_ascii_digit()).collect();
        text[digits[rng.usize(..digits.len())]] = rng.u8(b'0'..=b'9');
        if let Ok((other, flows)) = serde_json::from_slice::<(CutTree<i64>, _)>(&text) {
            let found = other.side_of(0, 1).and(other.capacity_between(0, 1));
            if check_cut_tree(&network, &other, &flows).is_ok() {
                assert_eq!(found, tree.capacity_between(0, 1));
                assert_eq!(other.total_capacity(), tree.total_capacity());
            }
        }
    });
}

#[cfg(feature = "petgraph")]
#[test]
fn a_graph_with_holes_is_answered_in_its_own_ids() {
    let edges = [(0, 1, 9), (1, 2, 5), (2, 3, 3), (3, 1, 1)];
    let mut graph = petgraph::stable_graph::StableUnGraph::<(), u8>::from_edges(edges);
    graph.remove_node(0.into());
    let network = FlowNetwork::from_petgraph(&graph, |edge| *edge.weight()).unwrap();
    let (cut, tree) = (global_min_cut(&network).unwrap(), cut_tree(&network).unwrap());
    assert!(cut.arcs().eq([2.into(), 3.into()]));
    assert_eq!(tree.side_of(3, 1), Some(vec![3.into()]));
    let options = Options::default();
    check_global_min_cut(&network, &cut, &global_min_cut_flows(&network, &options).unwrap())
        .unwrap();
    check_cut_tree(&network, &tree, &cut_tree_flows(&network, &tree, &options).unwrap()).unwrap();
}
