//! Tables that have a tempting wrong reading: each is read rightly, refused, or warned about.

use arcwise_io::Kind::{Assignment, Graph, MinCostFlow, Transportation};
use arcwise_io::{Document, Error, Options, Tabular};

use crate::support::*;

fn with_nodes(nodes: &str, options: &Options) -> Result<Document, Error> {
    let arcs = input("from,to,cost\nA,C,1\n").with_nodes(input(nodes));
    Document::read(arcs, MinCostFlow, options)
}

#[test]
fn choosing_one_column_of_amounts_keeps_the_other() {
    for (nodes, options) in [
        ("node,low supply,high supply,demand\nA,5,7,\nC,,,5", options().with_supply("high supply")),
        ("node,supply,low demand,high demand\nA,7,,\nC,,1,5", options().with_demand("high demand")),
        ("node,supply,low demand,high demand\nA,7,,\nC,,1,5", options().with_supply("high demand")),
        ("node,supply,demand,net\nA,7,0,7\nC,0,5,-5", options().with_supply("net")),
        ("node,production cost,supply,demand\nA,3,7,\nC,,,5", options()),
        ("node,type,amount\nA,plant,7\nC,customer,5", options()),
    ] {
        assert_holds(shown(with_nodes(nodes, &options)), ",A,7 | ,,,,C,-5");
    }
}

#[test]
fn amounts_that_go_unread_are_pointed_out() {
    let said = notes(with_nodes("node,supply,required\nA,5,\nC,,5", &options()));
    assert_holds(&said, "\"required\" in the table of nodes is not read");
    assert_holds(&said, "no node has a demand");
    let side_by_side = with_nodes("plant,supply,,customer,demand\nA,5,,C,3", &options());
    assert_holds(shown(side_by_side), "\"plant\", \"customer\" name nodes");
}

#[test]
fn supplies_and_demands_may_have_a_sheet_each() {
    let sheets =
        [("Lanes", "from|to|cost\nA|C|1"), ("In", "node|supply\nA|7"), ("Out", "node|demand\nC|5")];
    assert_holds(shown(read(MinCostFlow, workbook(&sheets))), ",A,7 | ,,,,C,-5");
}

#[test]
fn a_member_with_only_forbidden_pairs_keeps_its_side() {
    let document = read(Assignment, "worker,job,cost\na,x,1\nb,x,-\nx,a,-\n").unwrap();
    let (Tabular::Exact(problem), _) = document.into_assignment().unwrap() else { panic!() };
    assert_eq!((problem.costs().rows(), problem.costs().columns()), (3, 2));
}

#[test]
fn a_column_with_stray_text_is_not_passed_over() {
    let lanes = "from,to,cost,lane capacity\nA,B,1,3\nB,C,2,no limit\nA,C,9,Unlimited\n";
    all_read_as(MinCostFlow, "from,to,cost,capacity | A,B,1,3 | B,C,2,inf | A,C,9,inf", [lanes]);
    all_refused(
        MinCostFlow,
        &[
            ("from,to,cost,daily capacity\nA,B,1,3 t\n", "found \"3 t\""),
            ("from,to,unit cost,km\nA,B,1,3\nB,C,tbd,4\nA,C,tbd,5\n", "choose one with --weight"),
            ("from,to,cost,capacity,min qty\nA,B,1,9,2\n", "--lower none"),
        ],
    );
}

#[test]
fn doubtful_ends_and_parted_numbers_are_refused() {
    all_refused(
        Graph,
        &[
            ("plant,customer,source system,target date,cost\nA,B,SAP,May,1\n", "--from"),
            ("from,to,cost,notes\nA,B,1,200,\nB,C,900,ok\n", "line 2: expected 4 cells"),
        ],
    );
}

#[test]
fn ids_and_totals_are_not_costs() {
    all_read_as(
        Assignment,
        "from/to,X,Y | 11,5,6 | 15,3,4",
        [
            "Employee ID,X,Y\n11,5,6\n15,3,4\n",
            "id,X,Y,Row total\n11,5,6,11\n15,3,4,7\nColumn total,8,10,18\n",
        ],
    );
    all_refused(Assignment, &[("Driver,101,102,103\nAnn,4,1,3\nBob,2,5,5\n", "--header yes")]);
    assert_holds(notes(read(Assignment, "Driver,7,2\nAnn,4,3\n")), "--header yes");
    assert_holds(notes(read(Assignment, ",X,Sum\nA,5,1\n")), "\"Sum\" is passed over");
    assert_eq!(
        shown(read(Graph, "from,to,cost\nA,B,1\nTotal,Total,1\n")),
        "from,to,weight | A,B,1"
    );
}

#[test]
fn masses_with_numbers_for_names_are_matched_by_name() {
    for matrix in ["plant,X,Y\n1,1,9\n2,9,2\n", "1,9\n9,2\n"] {
        let masses = [input("plant,supply\n2,10\n1,3\n"), input("10\n3\n")];
        let [supplies, demands] = masses;
        let file = input(matrix).with_masses(supplies, demands);
        assert_holds(shown(Document::read(file, Transportation, &options())), "1,1,9,3 | 2,9,2,10");
    }
}

#[test]
fn numbers_beside_an_empty_corner_may_be_names() {
    let by_ids = ",10,20,30\n10,,5,20\n20,5,,7\n30,20,7,\n";
    all_refused(Graph, &[(by_ids, "--header yes or --header no")]);
    assert_holds(shown(read_with(Graph, by_ids, &options().with_header(true))), "20,30,7");
    assert_holds(shown(read_with(Graph, by_ids, &options().with_header(false))), ",10 |");
    assert_holds(notes(read(Graph, ",9,6,7\n9,,8,9\n6,8,,4\n7,9,4,\n")), "--header yes");

    let years = ",2021,2022,2023\n101,26,27,29\n102,27,6,27\n103,25,13,22\n";
    assert_holds(shown(read(Assignment, years)), "2023 | 101,26,27,29");
    assert_holds(notes(read(Assignment, years)), "--header no");
}

#[test]
fn the_margins_of_pandas_are_totals() {
    let plain = shown(read(Assignment, ",a,b\nx,19,28\ny,10,6\n"));
    all_read_as(Assignment, &plain, [",a,b,All\nx,19,28,47\ny,10,6,16\nAll,29,34,63\n"]);
    assert_holds(shown(read(Assignment, ",a,All\nx,19,28\ny,10,6\n")), "x,19,28");
}

#[test]
fn totals_and_units_are_no_tasks() {
    for (units, totals) in [("", "Total,7,"), (",(days),\n", ""), ("", ",7,")] {
        let table = format!("task,days,after\n{units}walls,4,\nroof,3,walls\n{totals}\n");
        let tasks = arcwise_io::Tasks::read(input(table), &options()).unwrap();
        assert_eq!(tasks.durations(), &arcwise_io::Numeric::Exact(vec![4, 3]));
        assert_eq!(tasks.notes().len(), 1);
    }
}

#[test]
fn pairs_may_have_a_title_an_index_or_ids() {
    let (_, terms) = read(Graph, "from,to,km\n0,1,4\n1,3,5\n").unwrap().into_graph().unwrap();
    let ends = ["1", "3"].map(|name| terms.names().position(name).unwrap());
    for trips in ["Trips report\nsource,target\n1,3", ",0,1\n0,1,3", "id,o,d\n0,1,3", ",1,3"] {
        let pairs = arcwise_io::Pairs::read(input(trips), terms.names(), &options()).unwrap();
        assert_eq!(pairs.positions(), [ends.into()], "{trips}");
    }
}
