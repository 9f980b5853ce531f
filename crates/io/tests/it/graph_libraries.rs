//! The formats of graph libraries, in files that those wrote and in the corners of each format.

use std::path::PathBuf;

use arcwise_io::{Document, Kind};

use crate::support::{all_read_as, all_refused, assert_holds, input, notes, options, read, shown};

fn folder() -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/files/graphs"].iter().collect()
}

fn files(names: &str) -> impl Iterator<Item = Vec<u8>> {
    names.split_whitespace().map(|name| std::fs::read(folder().join(name)).unwrap())
}

#[track_caller]
fn graph_is(file: &str, arcs: &str) {
    all_read_as(Kind::Graph, &format!("from,to,weight | {arcs}"), [file]);
}

#[test]
fn one_graph_from_four_programs_in_six_formats() {
    let names = "networkx.graphml networkx.gml networkx.net networkx.json networkx.edgelist \
                 pydot.dot igraph.graphml igraph.gml igraph.dot igraph.net";
    let arcs = "from,to,weight | Köln,Bad Ems,2.5 | Köln,R&D,4 | Bad Ems,R&D,0.00001 | R&D,Ulm,7";
    all_read_as(Kind::Graph, arcs, files(names));
}

#[test]
fn networkx_demands_and_missing_or_infinite_capacities() {
    let network = "from,to,cost,capacity,node,supply | s,m,1,2,, | s,t,5,inf,, | m,t,1,inf,, | \
                   ,,,,s,3 | ,,,,t,-3";
    all_read_as(Kind::MinCostFlow, network, files("flow.graphml flow.gml flow.json"));
}

#[test]
fn tuples_are_names_and_parallel_edges_stay() {
    for file in files("multigraph.json multigraph.edgelist") {
        let read = Document::read(input(file), Kind::Graph, &options().with_directed(true));
        assert_eq!(shown(read), r#"from,to,weight | "(0, 0)","(0, 1)",1 | "(0, 0)","(0, 1)",2"#);
    }
}

#[test]
fn sparse_matrices_add_repeated_entries_and_keep_zeros() {
    let arcs = "from,to,weight | 1,2,2.5 | 1,3,4.0 | 3,2,0.0";
    all_read_as(Kind::Graph, arcs, files("coo.npz csr.npz csc.npz"));
    all_read_as(Kind::Graph, "from,to,weight,node | ,,,1 | ,,,2", files("empty.npz"));
}

#[test]
fn graphml_has_defaults_nesting_and_mixed_edges() {
    let arcs = "from,to,weight | A & B,<C>,1.5 | Group,A & B,2 | <C>,A & B,1.5";
    all_read_as(Kind::Graph, arcs, files("yed.graphml"));
    let silent = r#"<graphml><key id="weight"/><graph><node id="a"/></graph></graphml>"#;
    let read = Document::read(input(silent), Kind::Graph, &options().with_unweighted(true));
    assert_holds(notes(read), "no edgedefault");
}

#[test]
fn graphml_expands_no_entities_and_drops_nothing() {
    let file = |inside: &str| {
        format!(
            "<!DOCTYPE graphml [<!ENTITY e \"7\">]>\n<graphml><key id=\"w\" attr.name=\"weight\"/>\n\
             <graph edgedefault=\"directed\"><node id=\"a\"/>\n{inside}</graph></graphml>"
        )
    };
    let edge = |data| file(&format!(r#"<edge source="a" target="a">{data}</edge>"#));
    all_refused(
        Kind::Graph,
        &[
            (&edge(r#"<data key="w">&e;</data>"#), "line 4: the entity \"e\" is not expanded"),
            (&file(r#"<node id="&e;"/>"#), "not sound XML"),
            (&edge(r#"<data key="v">1</data>"#), "no <key> has the id \"v\""),
            (&file(r#"<edge source="a" target="b"/>"#), "line 4: an edge names a node"),
            (&file(r#"<node id="a"/>"#), "with the id \"a\" already"),
            (&file("<hyperedge/>"), "hyperedge"),
            (&file("</graph><graph>"), "second graph"),
            (&file("").replace("</graphml>", ""), "ends before"),
            (&file(&"<a>".repeat(100)), "limit of 64 levels"),
        ],
    );
}

#[test]
fn gml_takes_keys_in_any_order() {
    let file = "# by hand\nCreator \"me\"\ngraph\n[ edge [ weight -2 target 5 source 9 ]\n\
                node [ label \"M&uuml;nster &amp; Co\" id 9 ] node [ id 5 label \"a&b\" ] directed 1 ]";
    graph_is(file, "Münster & Co,a&b,-2");
    all_refused(
        Kind::Graph,
        &[
            ("graph [\nnode [ label \"a\" ] ]", "line 2: this node has no id"),
            ("graph [ node [ id 1 ]", "ends before the last ]"),
            (&"graph [ ".repeat(100), "limit of 64 levels"),
        ],
    );
}

#[test]
fn dot_has_chains_subgraphs_and_scoped_defaults() {
    let file = "/* a */ DiGraph \"G\" { rankdir=LR; edge [weight=2] // b\n\
                a:n -> b -> {c; d} { edge [weight=3] d -> \"e\" + \"\\\"f\" }\n\
                subgraph s { a } subgraph s { b } -> <<i>g</i>> [weight=.5, color=red][style=bold] }";
    graph_is(file, r#"a,b,2 | b,c,2 | b,d,2 | d,"e""f",3 | a,<i>g</i>,0.5 | b,<i>g</i>,0.5"#);
    graph_is("strict graph { a -- b [weight=1]; b -- a [weight=4] }", "a,b,4 | b,a,4");
    graph_is("digraph { a -> b [label=\"3\", penwidth=2, dir=none] }", "a,b,3 | b,a,3");
    let side: String = (0..3000).map(|node| format!("{node} ")).collect();
    all_refused(
        Kind::Graph,
        &[
            ("graph {\na -> b }", "line 2: the edges of a graph are written --"),
            ("digraph { a -> \"b }", "never closed"),
            ("digraph { a } digraph { b }", "its one graph"),
            (&format!("graph {}", "{".repeat(100)), "limit of 64 levels"),
            (&format!("graph {{ {{{side}}} -- {{{side}}} }}"), "more edges and attributes than"),
        ],
    );
}

#[test]
fn the_sides_of_an_assignment_do_not_depend_on_how_edges_are_listed() {
    let edges = "x -- a [weight=1]; a -- y [weight=5]; b -- y [weight=9]";
    let sides = "x [bipartite=1]; a [bipartite=0]; b [bipartite=0]";
    let table = shown(read(Kind::Assignment, format!("graph {{ {sides}; {edges} }}")));
    let listed = "digraph { x; a -> x [weight=1]; a -> y [weight=5]; b -> y [weight=9] }";
    assert_holds(&table, "a,x,1");
    assert_eq!(table, shown(read(Kind::Assignment, listed)));
    all_refused(Kind::Assignment, &[(&format!("graph {{ {edges} }}"), "bipartite = 0")]);
}

#[test]
fn pajek_has_pairs_lists_and_matrices() {
    let files = ["*Arcs\n1 2\n1 3 1 c Blue", "*Arcslist\n1 2 3", "*Matrix\n0 1 1\n0 0 0 0 0 0"];
    let files = files.map(|arcs| format!("% a\n*Network n\n*Vertices 3\n{arcs}"));
    all_read_as(Kind::Graph, "from,to,weight | 1,2,1 | 1,3,1", files);
    graph_is("*Vertices 2\n*Arcs :1 \"a\"\n1 2 3\n*Edges\n1 2 4", "1,2,3 | 1,2,4 | 2,1,4");
    all_refused(
        Kind::Graph,
        &[
            ("*Vertices 2\n*Arcs\n1 3", "line 3: expected a vertex from 1 to 2"),
            ("*Vertices 2\n*Arcs\n1 2 3x", "3x"),
            ("*Vertices 2\n*Matrix\n0 1 1", "3 numbers, not 2 by 2"),
            ("*Vertices 99999999", "more than the limit"),
        ],
    );
}

#[test]
fn lgf_has_terminals_and_a_value_for_each_way() {
    let network = shown(read(Kind::MaxFlow, files("network.lgf").next().unwrap()));
    for part in ["1,2,16", "2,3,18", "1,source,10,20", "3,sink,40,80"] {
        assert_holds(&network, part);
    }
    graph_is("@nodes\nlabel\na\nb\n@edges\n+length -length\na b 1 2", "a,b,1 | b,a,2");
    all_refused(
        Kind::Graph,
        &[("@nodes\nlabel\na\n@arcs\ncost\na a", "line 6: expected 3 columns")],
    );
}

#[test]
fn d3_links_name_nodes_by_their_place() {
    let file = r#"{"nodes": [{"name": "NaN"}, {"name": "b"}], "links": [{"source": 1, "target": 0, "value": 3}]}"#;
    graph_is(file, "b,NaN,3 | NaN,b,3");
    assert_holds(notes(read(Kind::Graph, file)), "--directed");
    all_refused(Kind::Graph, &[("a b {}\nEast Ham b {}", "line 2: expected two nodes")]);
}

#[test]
fn tsplib_has_every_layout_and_rounds_as_published() {
    let file =
        |kind: &str, rest: &str| format!("DIMENSION : 3\nEDGE_WEIGHT_TYPE : {kind}\n{rest}\nEOF");
    let edges = |[a, b, c]: [u32; 3]| {
        format!("from,to,weight | 1,2,{a} | 2,1,{a} | 1,3,{b} | 3,1,{b} | 2,3,{c} | 3,2,{c}")
    };
    let layouts = [
        ("FULL_MATRIX", "9 1 2\n1 9 3 2 3 9"),
        ("UPPER_ROW", "1 2 3"),
        ("LOWER_ROW", "1 2 3"),
        ("UPPER_DIAG_ROW", "0 1 2 0 3 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 3 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 3 0"),
    ];
    let explicit = |(layout, weights)| {
        file("EXPLICIT", &format!("EDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{weights}"))
    };
    all_read_as(Kind::Graph, &edges([1, 2, 3]), layouts.map(explicit));
    for (rule, weights) in [
        ("EUC_2D", [10, 3, 9]),
        ("CEIL_2D", [11, 3, 10]),
        ("MAN_2D", [12, 3, 10]),
        ("MAX_2D", [10, 3, 9]),
        ("ATT", [4, 1, 3]),
    ] {
        let points = "NODE_COORD_SECTION\n1 0 0\n2 10 2\n3 0.6 2.5";
        let found = shown(read(Kind::Graph, file(rule, points)));

        let found: Vec<_> = found.split(" | ").skip(1).step_by(2).take(3).collect();
        let found = found.iter().map(|arc| arc.split(',').nth(2).unwrap().parse::<u32>().unwrap());
        assert_eq!(found.collect::<Vec<_>>(), weights, "{rule}");
    }
    // A degree of a great circle is 111.32 km, and 1.30 is a degree and a half.
    let globe = shown(read(Kind::Graph, files("places.tsp").next().unwrap()));
    assert!(globe.contains("1,2,167") && globe.contains("1,3,223"), "{globe}");
    all_refused(
        Kind::Graph,
        &[
            (&explicit(("UPPER_ROW", "1 2")), "takes 3 weights, but the file has 2"),
            (&file("EUC_2D", "NODE_COORD_SECTION\n1 0 0"), "node 2 of 3 has no coordinates"),
            ("DIMENSION: 85900", "more than the limit"),
        ],
    );
}

#[test]
fn dimacs_coordinates_go_with_their_graph() {
    let places = "c places\np aux sp co 2\nv 1 -73 41\nv 2 5 6\n";
    let both = input("p sp 2 1\na 1 2 3\n").with_nodes(input(places));
    let (_, terms) = Document::read(both, Kind::Graph, &options()).unwrap().into_graph().unwrap();
    assert_eq!(terms.position(0), Some((-73.0, 41.0)));
    all_refused(Kind::Graph, &[(places, "--nodes")]);
}

#[test]
fn no_damage_causes_a_panic() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut paths: Vec<_> =
        folder().read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    for sound in paths.iter().map(|path| std::fs::read(path).unwrap()) {
        for _ in 0..150 {
            let mut bytes = sound.clone();
            let [at, other] = [(); 2].map(|()| random.usize(..sound.len()));
            match random.u8(..3) {
                0 => bytes[at] = sound[other],
                1 => bytes.truncate(at),
                _ => drop(bytes.splice(at..at, sound[other..].iter().take(20).copied())),
            }
            Document::read(input(bytes), *random.choice(Kind::ALL).unwrap(), &options()).ok();
        }
    }
}
