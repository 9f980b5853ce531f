//! Tables that allow two readings: the certain one is taken in silence, the likely one with a
//! warning that names the flag for the other, and an open one is refused.

use arcwise_io::Kind::{self, Assignment, Graph, MaxFlow, MinCostFlow, Transportation};
use arcwise_io::{Document, Empty, Layout, Options};

use crate::support::*;

/// Each case is a file, its problem, and the flag that a warning names, or "" for no warning.
#[track_caller]
pub(crate) fn all_weighed(kind: Kind, cases: &[(&str, &str, &str)]) {
    let wrong = cases.iter().filter_map(|&(file, expected, flag)| {
        let document = read(kind, file);
        let said = document.as_ref().map_or(String::new(), |read| read.notes().join("\n"));
        let found = shown(document);
        let rows = found.split_once(" | ").map_or("", |(_, rows)| rows);
        let is_right =
            rows == expected && said.contains(flag) && said.is_empty() == flag.is_empty();
        (!is_right).then_some((file, found, said))
    });
    let wrong: Vec<_> = wrong.collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn with(kind: Kind, file: &str, options: Options) -> String {
    shown(read_with(kind, file, &options))
}

#[test]
fn what_a_file_says_of_direction_is_kept() {
    let both = "1,2,5 | 2,1,5";
    all_weighed(
        Graph,
        &[
            ("Source,Target,Type,Id,Label,Weight\n1,2,Undirected,0,,5\n", both, ""),
            (
                "from_node_id,to_node_id,directed,length\n1,2,false,5\n2,3,TRUE,4\n",
                "1,2,5 | 2,3,4 | 2,1,5",
                "",
            ),
            ("from,to,dir_flag,length\n1,2,-1,5\n2,3,1,4\n", "2,1,5 | 2,3,4", ""),
            ("u,v,oneway,length\n1,2,False,5\n", both, ""),
            ("u,v,oneway,length\n1,2,False,5\n2,1,False,6\n", "1,2,5 | 2,1,6", ""),
            ("from,to,type,km\n1,2,rail,5\n", "1,2,5", ""),
            ("from,to,directed,km\n1,2,maybe,5\n", "1,2,5", "--undirected"),
            ("% sym posweighted\n% 1 2 2\n1\t2\t5\t1700000000\n", both, ""),
            ("% asym unweighted\n1 2\n", "1,2,1", ""),
            ("# Undirected graph: a.txt\n# FromNodeId\tToNodeId\tWeight\n1\t2\t5\n", both, ""),
            ("Roads (undirected)\nfrom,to,km\n1,2,5\n", both, "--directed"),
        ],
    );
    for file in
        ["from,to,type,km\n1,2,undirected,5\n", "% sym weighted\n1 2 5\n", "p edge 2 1\ne 1 2 5"]
    {
        assert_eq!(with(Graph, file, options().with_directed(true)), "from,to,weight | 1,2,5");
    }
    all_refused(Graph, &[("% bip unweighted\n1 1\n", "number different nodes")]);
}

#[test]
fn the_way_back_has_columns_of_its_own() {
    let roads = "id,source,target,cost,reverse_cost\n1,1,2,5,-1\n2,2,3,-1,4\n3,3,1,6,7\n";
    all_weighed(
        Graph,
        &[
            (roads, "1,2,5 | 3,2,4 | 3,1,6 | 1,3,7", ""),
            ("from,to,time,return time\na,b,5,\nb,c,-,4\n", "a,b,5 | c,b,4", ""),
            ("from,to,cost,reverse_cost\na,b,5,-2\n", "a,b,5", "--reverse-cost none"),
            ("from,to,length,reverse_cost\na,b,5,2\n", "a,b,5", "--reverse-cost"),
            ("id,source,target,cost\n1,1,2,-1\n", "1,2,-1", "--reverse-cost"),
        ],
    );
    assert_holds(
        with(Graph, roads, options().with_unweighted(true)),
        "1,2,1 | 3,2,1 | 3,1,1 | 1,3,1",
    );
    assert_holds(with(Graph, roads, options().with_reverse_cost("none")), "1,2,5 | 2,3,-1 | 3,1,6");
    let pipes =
        "source,target,capacity,reverse_capacity,cost,reverse_cost\n1,2,8,3,5,6\n2,3,-1,4,1,2\n";
    all_weighed(MaxFlow, &[(pipes, "1,2,8 | 2,1,3 | 3,2,4", "")]);
    all_weighed(MinCostFlow, &[(pipes, "1,2,5,8 | 2,1,6,3 | 3,2,2,4", "--nodes")]);
}

#[test]
fn a_line_of_counts_is_no_arc() {
    all_weighed(
        Graph,
        &[
            ("3 2\n1 2 5\n2 3 6\n", "1,2,5 | 2,3,6", ""),
            ("3 3\n1 2 5\n2 3 6\n1 3 9\n", "1,2,5 | 2,3,6 | 1,3,9", ""),
            ("3\n1\n0 1 5\n", "0,1,5, | ,,,2", ""),
            ("3 3 2\n1 2 5\n2 3 6\n", "1,2,5 | 2,3,6", "--header no"),
        ],
    );
    all_refused(Graph, &[("3 4\n1 2 5\n2 3 6\n", "2 rows follow, and not 4")]);
    let plain = options().with_unweighted(true);
    let (counted, open) = ("3 4\n1 2\n2 3\n3 1\n1 3\n", "3 2\n1 2\n2 3\n");
    assert_holds(with(Graph, counted, plain.clone()), "weight | 1,2,1");
    assert_holds(notes(read_with(Graph, counted, &plain)), "--header no");
    assert_holds(with(Graph, open, plain.clone()), "say which with --header yes or --header no");
    assert_holds(with(Graph, open, plain.clone().with_header(false)), "weight | 3,2,1");
    assert_holds(with(Graph, open, plain.clone().with_header(true)), "weight | 1,2,1");
    // The rows that the count needs lie far beyond those that are studied first.
    let long = |count| format!("9 {count}\n{}", "1 2\n".repeat(30_000));
    let size = |count| read_with(Graph, long(count), &plain).unwrap().reading().to_string();
    assert_holds(size(30_000), "9 nodes, 30000 arcs");
    assert_holds(size(40_000), "4 nodes, 30001 arcs");
}

#[test]
fn the_numbers_that_programs_put_around_a_list_are_no_data() {
    all_weighed(
        Graph,
        &[
            (",0,1,2\n0,7,8,5\n1,8,9,6\n", "7,8,5 | 8,9,6", "--from"),
            ("0,1,2\na,b,5\n", "a,b,5", "--from"),
            ("0,1,2\n1,2,1\n", "0,1,2 | 1,2,1", "--header yes"),
            ("id,Stadt,Ziel,km\n1,a,b,5\n2,b,c,6\n", "a,b,5 | b,c,6", "--row-names no"),
            (
                "\"from\" \"to\" \"w\"\n\"1\" \"a\" \"b\" 5\n\"2\" \"b\" \"c\" 6\n",
                "a,b,5 | b,c,6",
                "--row-names no",
            ),
            ("1.000000000000000000e+01 2.000000 5.0e+00\n", "10,2,5", ""),
        ],
    );
    all_refused(
        Graph,
        &[
            ("0,1,2\n0,1,13\n4,0,19\n1,2,46\n", "--header yes or --header no"),
            (
                "from,to,km\na,#N/A,1\n",
                "line 2, column 2: expected the name of a node, found \"#N/A\"",
            ),
        ],
    );
    let by_number = options().with_from("1").with_to("2").with_weight("3");
    assert_eq!(
        with(Graph, "6,1,1\n0,1,13\n", by_number.clone()),
        "from,to,weight | 6,1,1 | 0,1,13"
    );
    assert_eq!(with(Graph, "0,1,2\na,b,5\n", by_number), "from,to,weight | a,b,5");
}

#[test]
fn the_numbers_that_programs_put_around_a_matrix_are_no_costs() {
    let named = "1,84,26,34 | 2,38,34,83 | 3,88,65,23";
    all_weighed(
        Assignment,
        &[
            ("Driver,A,B,C\n1,84,26,34\n2,38,34,83\n3,88,65,23\n", named, "--row-names no"),
            ("Fahrer,Nord,Süd,West\n1,84,26,34\n2,38,34,83\n3,88,65,23\n", named, "--row-names no"),
            ("Driver,A,B\n1.0,84,26\n2.0,38,34\n", "1,84,26 | 2,38,34", "--row-names no"),
            ("Van,A,B\n17,84,26\n12,38,34\n", "17,84,26 | 12,38,34", "--row-names no"),
            ("0,1,2\n84,26,34\n38,34,83\n88,65,23\n", named, "--header no"),
            (
                "0,84,26,34\n1,38,34,83\n2,88,65,23\n",
                "0,84,26,34 | 1,38,34,83 | 2,88,65,23",
                "--row-names no",
            ),
            ("\"V1\" \"V2\" \"V3\"\n\"1\" 84 26 34\n\"2\" 38 34 83\n\"3\" 88 65 23\n", named, ""),
            (" 3\n 84 26 34 38\n 34 83 88 65\n 23\n", named, ""),
            ("3 3\n84 26 34 38 34\n83 88 65 23\n", named, ""),
            (
                "Ann,Bob,Cy\n1,26,34\n2,34,83\n3,65,23\n",
                "1,1,26,34 | 2,2,34,83 | 3,3,65,23",
                "--row-names yes",
            ),
            ("1,2,3,4\n2,4,6,8\n3,6,9,12\n", "1,1,2,3,4 | 2,2,4,6,8 | 3,3,6,9,12", ""),
        ],
    );
    all_refused(
        Assignment,
        &[
            ("Lorry,Ann,Bob\n111,9,7\n156,1,4\n107,9,4\n135,3,2\n", "--row-names"),
            ("0,1,2\n54,60,42\n12,23,96\n", "--header"),
        ],
    );
    all_refused(
        Assignment,
        &[("A,B,Driver\n84,26,1\n38,34,2\n", "the last column could be the names")],
    );
    let open = "1,84,26,34\n2,38,34,83\n3,88,65,23\n";
    all_refused(Assignment, &[(open, "--row-names yes or --row-names no")]);
    assert_holds(
        with(Assignment, open, options().with_row_names(true)),
        &format!("1,2,3 | {named}"),
    );
    assert_holds(with(Assignment, open, options().with_row_names(false)), "1,1,84,26,34");
}

#[test]
fn pairs_are_told_from_a_matrix_of_three_columns() {
    let (pairs, expected) =
        ("1,7,84\n1,8,26\n2,7,38\n2,8,34\n", "1,7,84 | 1,8,26 | 2,7,38 | 2,8,34");
    let [headed, qgis, counted] = ["Driver,Route,Cost\n", "InputID,TargetID,Distance\n", "8\n"]
        .map(|top| format!("{top}{pairs}"));
    all_weighed(
        Assignment,
        &[
            (&headed, expected, "--from"),
            (&qgis, expected, ""),
            (&counted, expected, "--layout matrix"),
            (pairs, expected, "--layout matrix"),
            ("Ann,1,84\nAnn,2,26\n", "Ann,1,84 | Ann,2,26", "--layout matrix"),
            ("5,7,84\n1,8,26\n2,7,38\n4,9,34\n", "1,5,7,84 | 2,1,8,26 | 3,2,7,38 | 4,4,9,34", ""),
        ],
    );
    assert_holds(
        with(Assignment, pairs, options().with_layout(Layout::Matrix)),
        "1,1,7,84 | 2,1,8,26",
    );
    assert_eq!(with(Assignment, "1,7,84\n", options().with_weight("3")), "from,to,cost | 1,7,84");
}

#[test]
fn big_m_and_missing_costs_forbid_a_route() {
    all_weighed(
        Assignment,
        &[
            (",A,B\nP,1,M\nQ,2,M\n", "P,1,inf | Q,2,inf", ""),
            (",L,M\nP,M,M\nM,2,3\n", "P,inf,inf | M,2,3", ""),
            ("M,5\nM,7\n4,M\n", "1,inf,5 | 2,inf,7 | 3,4,inf", ""),
            (",A,B\nP,1,NULL\nQ,NA,3\n", "P,1,inf | Q,inf,3", "--empty-cost zero"),
        ],
    );
    assert_holds(
        with(Assignment, ",A,B\nP,1,NULL\n", options().with_empty_cost(Empty::Zero)),
        "P,1,0",
    );
}

#[test]
fn demands_may_come_first_under_a_row_of_labels() {
    let (named, numbered) =
        ("P,4,6,30 | Q,5,7,20 | demand,15,25,", "1,4,6,30 | 2,5,7,20 | demand,15,25,");
    all_weighed(
        Transportation,
        &[
            (",A,B\nSupply,15,25\n30,4,6\n20,5,7\n", numbered, ""),
            ("A B\nSupply 15 25\n30 4 6\n20 5 7\n", numbered, ""),
            ("Supply,A,B\n,15,25\n30,4,6\n20,5,7\n", numbered, ""),
            ("Supply,A,B\nDemand,15,25\n30,4,6\n20,5,7\n", numbered, ""),
            (",,A,B\nSupply,,15,25\n30,P,4,6\n20,Q,5,7\n", named, ""),
            (",,A,B\n,Supply,15,25\nP,30,4,6\nQ,20,5,7\n", named, ""),
            (",,A,B\nDemand,Supply,15,25\nP,30,4,6\nQ,20,5,7\n", named, ""),
            (",,A,B\nSupply,Demand,15,25\n30,P,4,6\n20,Q,5,7\n", named, ""),
            (",,A,B\n,Demand,15,25\nSupply,,,\n30,P,4,6\n20,Q,5,7\n", named, "line 3"),
            (",A,B,\nDemand,15,25,Supply\nP,4,6,30\nQ,5,7,20\n", named, ""),
            ("Supply,,A,B\n,Demand,15,25\n30,P,4,6\n20,Q,5,7\n", named, ""),
            (",,A,B\n,,15,25\n30,P,4,6\n20,Q,5,7\n", named, ""),
        ],
    );
}

#[test]
fn a_solver_sheet_has_its_nodes_beside_its_arcs() {
    let sheet = |first, second| {
        format!(
            "From,To,Ship,Unit Cost,,Nodes,Net Flow,,Supply/Demand\nP,A,0,4,,P,0,=,{first}\n,,,,,A,0,=,{second}\n,Total Cost,0\n"
        )
    };
    let expected = "P,A,4,inf,, | ,,,,P,5 | ,,,,A,-5";
    all_weighed(
        MinCostFlow,
        &[(&sheet(5, -5), expected, ""), (&sheet(-5, 5), expected, "--supply")],
    );
}

#[test]
fn routes_supplies_and_demands_may_be_three_tables() {
    let three = |kind, [routes, supplies, demands]: [&str; 3]| {
        shown(Document::read(
            input(routes).with_masses(input(supplies), input(demands)),
            kind,
            &options(),
        ))
    };
    let named = ["plant,shop,cost\nP,A,4\n", "plant,supply\nP,5\n", "shop,tons\nA,5\n"];
    for kind in [Transportation, MinCostFlow] {
        assert_holds(three(kind, named), "P,A,4,inf,, | ,,,,P,5 | ,,,,A,-5");
    }
    let numbered = [
        "plant_id,shop_id,cost\n1,1,4\n1,2,3\n",
        "plant_id,supply\n1,5\n",
        "shop,tons\n2,4\n1,1\n",
    ];
    assert_holds(three(Transportation, numbered), "row 1,5 | ,,,,column 2,-4 | ,,,,column 1,-1");
    assert_holds(three(Transportation, [named[0], "5\n", "5\n"]), "expected a name and a number");
    let sheets = [
        ("Plants", "Plant|Capacity\nQ|6\nP|5"),
        ("Costs", "|A|B\nP|1|2\nQ|3|4"),
        ("Demand", "A|7\nB|4"),
    ];
    assert_eq!(
        shown(read(Transportation, workbook(&sheets))),
        "from/to,A,B,supply | P,1,2,5 | Q,3,4,6 | demand,7,4,"
    );
}

#[test]
fn a_flag_names_a_column_that_exists_and_has_a_bearing() {
    let file = "from,to,cost,limit\na,b,1,2\n";
    for options in [options().with_supply("Nonsense"), options().with_capacity("Nonsense")] {
        assert_holds(with(Graph, file, options), "\"Nonsense\" is no column");
    }
    for (file, options, flag) in [
        (file, options().with_capacity("limit"), "--capacity"),
        (file, options().with_sheet("Arcs"), "--sheet"),
        (file, options().with_through_zones(true), "--through-zones"),
        ("a 1 2 3\n", options().with_weight("length"), "--weight"),
    ] {
        assert_eq!(
            notes(read_with(Graph, file, &options)),
            format!("{flag} has no bearing on this file and problem")
        );
    }
    let heeded =
        options().with_from("from").with_weight("limit").with_delimiter(',').with_header(true);
    assert_eq!(notes(read_with(Graph, file, &heeded.with_undirected(true))), "");
}

#[test]
fn the_reading_is_told() {
    let document =
        read(Assignment, "Plan\nworker,job,profit,note\nAnn,cook,3,x\nBob,cook,-,\nTotal,,3,\n")
            .unwrap();
    let expected = serde_json::json!({
        "format": "CSV edge list",
        "size": {"rows": 2, "columns": 1, "routes": 1},
        "columns": {"from": "worker", "to": "job", "cost": "profit"},
        "left_out": ["line 1 (a title)", "column \"note\"", "line 5 (the totals)", "closed arcs (1)"],
        "warnings": [],
    });
    assert_eq!(serde_json::to_value(document.reading()).unwrap(), expected);
    assert_eq!(document.reading().gain(), Some("profit"));
    assert_eq!(document.first_rows(5), [["from", "to", "cost"], ["Ann", "cook", "3"]]);

    let document =
        read(Transportation, ",A,B,Supply\nP,4,-,30\nQ,5,7,20\nDemand,15,25,\n").unwrap();
    assert_eq!(
        document.reading().to_string(),
        "CSV tableau, 2 rows, 2 columns; names #1, supply \"Supply\""
    );
    assert_eq!(document.reading().gain(), None);
    assert_eq!(
        document.first_rows(1),
        [["", "A", "...", "supply"], ["P", "4", "...", "30"], ["demand", "15", "...", ""]]
    );
}
