//! petgraph's ids, and stored answers.

#[test]
#[cfg(feature = "petgraph")]
fn a_graph_with_holes_is_answered_in_its_own_ids() {
    use arcwise_mst::{Place, SolveError, WeightedGraph, petgraph::spanning_forest};

    let mut graph = petgraph::stable_graph::StableGraph::new();
    let [gone, a, b, c] = [(); 4].map(|()| graph.add_node(()));
    graph.add_edge(gone, a, 0.0);
    let [ab, cb, ac] =
        [(a, b, 1.0), (c, b, 2.0), (a, c, 3.0)].map(|(u, v, w)| graph.add_edge(u, v, w));
    graph.remove_node(gone);

    let forest = spanning_forest(&graph, |edge| *edge.weight()).unwrap();
    assert!(forest.edges().eq([ab, cb]));
    assert_eq!((forest.component(c), forest.component(gone)), (Some(0), None));

    let copy = WeightedGraph::from_petgraph(&graph, |edge| *edge.weight()).unwrap();
    let ranges = arcwise_mst::weight_ranges(&copy, &forest).unwrap();
    assert_eq!((ranges.range(ac).unwrap().lowest(), ranges.rival(ac)), (Some(2.0), Some(cb)));
    arcwise_verify::mst::check(&copy, &Ok(forest)).unwrap();

    graph[cb] = f64::NAN;
    let refusal = spanning_forest(&graph, |edge| *edge.weight());
    assert!(matches!(refusal, Err(SolveError::Invalid(e)) if *e.place() == Place::Arc(cb)));
}

#[test]
#[cfg(feature = "serde")]
fn stored_answers_come_back_and_spoiled_ones_are_caught() {
    use arcwise_mst::{Forest, WeightRanges, WeightedGraph, spanning_forest, weight_ranges};
    use arcwise_verify::Condition::{Objective, Optimality, Shape, Structure};

    let graph = WeightedGraph::undirected(4, [(0, 1, 4), (1, 2, 5), (0, 2, 9)]).unwrap();
    let forest = spanning_forest(&graph).unwrap();
    let ranges = weight_ranges(&graph, &forest).unwrap();
    let text = serde_json::to_string(&ranges).unwrap();
    assert_eq!(serde_json::from_str::<WeightRanges<i32>>(&text).unwrap(), ranges);

    let text = serde_json::to_string(&forest).unwrap();
    assert_eq!(serde_json::from_str::<Forest<i32>>(&text).unwrap(), forest);
    for (good, bad, condition) in [
        (":9", ":8", Objective),
        ("minimize", "maximize", Optimality),
        ("[0,1]", "[1,0]", Shape),
        ("[0,1]", "[0,7]", Shape),
        ("[0,0,0,1]", "[0,0,0]", Shape),
        ("[0,0,0,1]", "[0,0,1,1]", Structure),
    ] {
        let spoiled = serde_json::from_str(&text.replace(good, bad)).unwrap();
        let fault = arcwise_verify::mst::check(&graph, &Ok(spoiled)).unwrap_err();
        assert_eq!(fault.condition(), condition, "{bad}");
    }
}

#[test]
#[cfg(feature = "petgraph")]
fn direction_is_read_as_in_petgraphs_own_kruskal() {
    use arcwise_mst::{Petgraph, WeightedGraph, petgraph::spanning_forest};
    use petgraph::visit::{EdgeFiltered, EdgeRef, NodeFiltered, NodeIndexable, Reversed};
    use petgraph::{Undirected, prelude::*};

    /// petgraph's method takes no closure, so it gets the listed edges with their tolls.
    fn agrees<G: Petgraph<EdgeWeight = i32>>(graph: G) {
        let toll = |edge: G::EdgeRef| edge.weight() + 3 * graph.to_index(edge.target()) as i32;
        let index = |node| graph.to_index(node) as u32;
        let listed =
            graph.edge_references().map(|e| (index(e.source()), index(e.target()), toll(e)));
        let listed = UnGraph::<(), i32>::from_edges(listed);
        let theirs = petgraph::algo::min_spanning_tree(&listed).map(|element| match element {
            petgraph::data::Element::Edge { weight, .. } => i128::from(weight),
            petgraph::data::Element::Node { .. } => 0,
        });
        let theirs: i128 = theirs.sum();
        assert_eq!(spanning_forest(graph, toll).unwrap().total_weight(), theirs);
        let copy = WeightedGraph::from_petgraph(graph, toll).unwrap();
        assert_eq!(arcwise_mst::spanning_forest(&copy).unwrap().total_weight(), theirs);
    }

    crate::graphs::for_seeds(200, |seed| {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let edges: Vec<_> =
            (0..9).map(|_| (rng.u32(..5), rng.u32(..5), rng.i32(..9) % 9)).collect();
        let mut csr = petgraph::csr::Csr::<(), i32, Undirected>::with_nodes(5);
        let mut matrix = petgraph::matrix_graph::UnMatrix::<(), i32>::with_capacity(5);
        let nodes = [(); 5].map(|()| matrix.add_node(()));
        for &(a, b, weight) in &edges {
            csr.add_edge(a, b, weight);
            matrix.update_edge(nodes[a as usize], nodes[b as usize], weight);
        }
        macro_rules! with_filters {
            ($($graph:expr),*) => {$(
                let graph = $graph;
                let index = |node| NodeIndexable::to_index(&graph, node);
                agrees(graph);
                agrees(&EdgeFiltered::from_fn(graph, |edge| index(edge.target()) != 1));
                agrees(&NodeFiltered::from_fn(graph, |node| index(node) != 2));
            )*};
        }
        let (plain, directed) =
            (UnGraph::<(), i32>::from_edges(&edges), DiGraph::<(), i32>::from_edges(&edges));
        let stable = StableUnGraph::<(), i32>::from_edges(&edges);
        let map = UnGraphMap::<u32, i32>::from_edges(&edges);
        with_filters!(&plain, Reversed(&directed), &stable, &map, &matrix, &csr);
    });
}
