//! Matrix Market and TNTP.

use arcwise_graph_core::Direction;
use arcwise_io::Kind::{Assignment, Graph, MaxFlow};
use arcwise_io::Numeric;

use crate::support::*;

fn market(banner: &str, rest: &str) -> String {
    format!("%%MatrixMarket matrix {banner}\n%%second banner\n% comment\n{rest}")
}

#[test]
fn matrix_market_entries_are_arcs() {
    let graph = |banner, rest| shown(read(Graph, market(banner, rest)));
    assert_eq!(
        graph("coordinate real general", "2 2 2\n1 2 .5\n2 2 -.25\n"),
        "from,to,weight | 1,2,0.5 | 2,2,-0.25"
    );
    assert_eq!(
        graph("coordinate integer skew-symmetric", "2 2 1\n2 1 3\n"),
        "from,to,weight | 2,1,3 | 1,2,-3"
    );
    assert_eq!(
        graph("coordinate real general", "2 2 2\n1 2 Infinity\n2 1 3\n"),
        "from,to,weight | 2,1,3"
    );
    assert_holds(
        graph("coordinate complex general", "1 1 0\n"),
        "line 1: expected pattern or real",
    );
    assert_holds(graph("coordinate real general", "2 3 0\n"), "line 4: expected a square matrix");
    assert_holds(graph("coordinate real general", "2 2 2\n1 2 3\n"), "promises 2 entries");
    assert_holds(graph("coordinate real general", "2 2 1\n1 3 3\n"), "line 5: there is no node 3");

    let pattern = read(Graph, market("coordinate pattern symmetric", "3 3 2\n2 1\n3 1\n")).unwrap();
    let (Numeric::Exact(graph), _) = pattern.into_graph().unwrap() else { panic!() };
    assert_eq!(
        (graph.direction(), graph.arc_count(), graph.weight(1)),
        (Direction::Undirected, 2, Some(1))
    );
}

#[test]
fn matrix_market_arrays_come_by_columns() {
    let costs = |banner, rest| shown(read(Assignment, market(banner, rest)));
    assert_eq!(
        costs("array real general", "2 3\n1\n2\n3\n4\n5\ninf\n"),
        "from/to,1,2,3 | 1,1,3,5 | 2,2,4,inf"
    );
    assert_eq!(
        costs("array real symmetric", "3 3\n1\n2\n3\n4\n5\n6\n"),
        "from/to,1,2,3 | 1,1,2,3 | 2,2,4,5 | 3,3,5,6"
    );
    assert_eq!(
        costs("coordinate real general", "1 2 2\n1 1 5\n1 2 6\n"),
        "from,to,cost | row 1,column 1,5 | row 1,column 2,6"
    );
    assert_holds(
        costs("coordinate real general", "1 2 1\n2 1 5\n"),
        "line 5: the entry lies outside",
    );
}

pub(crate) const ROADS: &str = "<NUMBER OF ZONES> 1\t\t\n<NUMBER OF NODES> 3\n<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 2\n\
    <ORIGINAL HEADER>~ Tail\n<END OF METADATA>\n\n~\tinit_node\t;\n\t1\t2\t900.5\t7\t1.5E+00\t0.15\t;\n 2 3\t40\t8\t0\t0.15;\n";

#[test]
fn tntp_has_free_flow_times_and_zones() {
    assert_eq!(
        shown(read(Graph, ROADS)),
        "from,to,weight,node,role | 1,2,1.5,, | 2,3,0,, | ,,,1,zone"
    );
    let through = options().with_through_zones(true);
    assert_eq!(
        shown(read_with(Graph, ROADS, &through.clone().with_weight("Length"))),
        "from,to,weight | 1,2,7 | 2,3,8"
    );
    assert_eq!(shown(read_with(MaxFlow, ROADS, &through)), "from,to,capacity | 1,2,900.5 | 2,3,40");
    assert_holds(shown(read(MaxFlow, ROADS)), "--through-zones");
    assert_holds(
        shown(read_with(Graph, ROADS, &options().with_weight("fare"))),
        "\"free_flow_time\"",
    );
    assert_holds(shown(read(Graph, ROADS.replace("LINKS> 2", "LINKS> 3"))), "promises 3 links");
    let (Numeric::Exact(graph), _) = read(Graph, ROADS).unwrap().into_graph().unwrap() else {
        panic!()
    };
    assert!(graph.zones().map(|zone| zone.index()).eq([0]));
}

#[test]
fn tntp_ids_may_have_gaps() {
    let file = "<NUMBER OF NODES> 3\n<FIRST THRU NODE> 8\n9000000000 7 1 1 5 ;\n7 40 1 1 6 ;\n";
    let expected = "from,to,weight,node,role | 9000000000,7,5,, | 7,40,6,, | ,,,7,zone";
    assert_eq!(shown(read(Graph, file)), expected);
    assert_holds(shown(read(Graph, file.replace("NODES> 3", "NODES> 2"))), "promises 2 nodes");
}
