//! Tableaus and bare matrices.

use arcwise_io::Kind::{Assignment, MinCostFlow, Transportation};
use arcwise_io::{Document, Empty, Format, Tabular};

use crate::support::*;

#[test]
fn named_tableaus_read_alike() {
    all_read_as(
        Transportation,
        "from/to,A,B,supply | P,4,inf,30 | Q,2.5,7,20 | demand,15,25,",
        [
            ",A,B,supply\nP,4,-,30\nQ,2.5,7,20\ndemand,15,25,\n",
            "\\,A,B,Supply\nP,4,inf,30\nQ,2.5,7,20\nDemand,15,25\n",
            "name  A   B  supply\nP     4   -  30\nQ     2.5 7  20\ndemand 15 25\n",
            "      A   B  supply\nP     4   -  30\nQ     2.5 7  20\ndemand 15 25\n",
            "A B\nP 4 - 30\nQ 2.5 7 20\ndemand 15 25\n",
            "supply A B\nP 30 4 -\nQ 20 2.5 7\ndemand 15 25\n",
            ",,15,25\r\n,,A,B\r\n30,P,4,-\r\n20,Q,2.5,7",
            ",supply,A,B\ndemand,,15,25\nP,30,4,-\nQ,20,2.5,7\n",
            "Freight plan 2024;;\n\n;;;;\n;Plant;A;B;;Capacity (t)\n;P;4 €;–;;30\n;Q;2,50 €;7 €;;20\n\n;Requirement;15;25;;50\n",
            ",A,B,supply,Remarks\nP,4,-,30,ok\nQ,2.5,7,20,ok\ndemand,15,25,50/40,ok\nTotal,21.5,32,50,\nAll in tons\n",
            ",Markets,,Supply\nPlant,A,B,\n,km,km,t\nP,4,-,30\nQ,2.5,7,20\nTotal demand,15,25,\n,,,50\n",
            ",A,B,supply\n,-,,-\nP,4,-,30\nQ,2.5,7,20\ndemand,15,25,\n",
            "Plants:,2\nPlant,A,B,Total\nP,4,-,30\nQ,2.5,7,20\nTotal,15,25,50\n",
            ",A,B,Vorrat\nP,4,-,30\nQ,2.5,7,20\nAbnahme,15,25,\n",
            ",P,Q,demand\nA,4,2.5,15\nB,-,7,25\nsupply,30,20,\n",
            "\tA\tB\tsupply\nP\t4\t-\t30\nQ\t2.5\t7\t20\ndemand\t15\t25\n",
        ],
    );
    let reversed = "supply,B,A,\n30,-,4,P\n,25,15,demand\n";
    assert_eq!(
        shown(read(Transportation, reversed)),
        "from/to,B,A,supply | P,inf,4,30 | demand,25,15,"
    );
}

#[test]
fn numbered_tableaus_read_alike() {
    all_read_as(
        Transportation,
        "from/to,1,2,supply | 1,4,6,30 | 2,5,7,20 | demand,15,25,",
        [
            "4,6,30\n5,7,20\n15,25,\n",
            "4 6 30\n5 7 20\n15 25\n",
            "4 6 30\n5 7 20\n15 25 0\n",
            "4,6,30\n5,7,20\n15,25,50\n",
            ",15,25\n30,4,6\n20,5,7\n",
            "30,4,6\n20,5,7\n,15,25\n",
            ",1,2,supply\n1,4,6,30\n2,5,7,20\ndemand,15,25,\n",
        ],
    );
}

#[test]
fn matrices_read_alike() {
    all_read_as(
        Assignment,
        "from/to,1,2,3 | 1,1,2,3 | 2,4,inf,6.5",
        [
            "1,2,3\n4,inf,6.5\n",
            "# costs\n 1  2  3\n 4  -  6.5",
            "Costs\n1;2;3;\n4;-;6,5;\n",
            "1 2 3\n4 - 6,5\n",
            "1.0e+00\t2.0e+00\t3.0e+00\n4.0e+00\tinf\t6.5e+00\n",
            ",1,2,3\n1,1,2,3\n2,4,inf,6.5\n",
            "worker,1,2,3\n1,1,2,3\n2,4,inf,6.5\n",
            "[[1, 2, 3], [4, null, 6.5]]",
        ],
    );
    all_read_as(
        Assignment,
        "from/to,Job 1,Job 2 | Ann,1,2 | Bob,3,4",
        [
            "Worker,Job 1,Job 2\nAnn,1,2\nBob,3,4\nTotal,4,6\n",
            "\"Job 1\",\"Job 2\"\n\"Ann\",1,2\n\"Bob\",3,4\n",
            ",Job 1,Job 2,Total\nAnn,1,2,3\nBob,3,4,7\n",
        ],
    );
    assert_eq!(shown(read(Assignment, "7")), "from/to,1 | 1,7");
    assert_eq!(shown(read(Assignment, ",A\nP,7\n")), "from/to,A | P,7");
    assert_eq!(shown(read(Assignment, "From,To A,To B\nP,1,2\n")), "from/to,To A,To B | P,1,2");
}

#[test]
fn damage_is_never_read_as_data() {
    all_refused(
        Assignment,
        &[
            (
                ",A,B\nP,1,NaN\nQ,2,3\n",
                "line 2, column 3: expected a number, or - or inf for no route, found \"NaN\"",
            ),
            ("1,NaN\n2,3\n", "line 1, column 2"),
            ("x,1\n2,3\n", "line 1, column 1"),
            ("1,2\nx,y\n3,4\n", "line 1"),
            (",2\n3,4\n", "--empty-cost"),
            (",A,B,C\nP,1,W,2\nQ,2,W,3\n", "found \"W\""),
            (",A,B\nP,1,W\nQ,2,W\n", "found \"W\""),
            ("1,2,3\n4,5\n", "line 2: expected 3 cells"),
            ("3\n1 2\n3 4\n", "line 1: expected 2 cells"),
            (",A,A\nP,1,2\n", "a column named \"A\" already"),
            (",A,B\nP,1,2\nQ,1,234,5\n", "no heading"),
            ("0,1,2\n5,6,7\n7,8,9\n1,1,1\n", "--header"),
            (",A,supply\nP,1,2\ndemand,2,\n", "a transportation problem"),
        ],
    );
    all_refused(
        Transportation,
        &[
            (",A,B,supply\nP,1,2,10\nQ,3,4,20\nR,5,6,30\n", "starts with the word demand"),
            ("1,2,3\n4,5,6\n7,8,8\n", "--supplies and --demands"),
            (",A,B,supply\nP,1,2,\nQ,3,4,20\ndemand,5,6,\n", "lack its supply"),
            (",A,supply\nP,1,2\nQ,3,\nR,1,2\ndemand,5,\n", "line 3: this row has no supply"),
            (",A,supply\nP,1,-2\ndemand,2,\n", "line 2, column 3: expected a supply of 0 or more"),
            (",A,B,supply\nP,1,2,3\ndemand,2,,\n", "line 3, column 3: expected a demand"),
        ],
    );
}

#[test]
fn flags_settle_what_is_open() {
    let gaps = options().with_empty_cost(Empty::Infinite);
    assert_eq!(
        shown(read_with(Assignment, ",A,B\nP,,2\nQ,3\n", &gaps)),
        "from/to,A,B | P,inf,2 | Q,3,inf"
    );
    assert_eq!(
        shown(read_with(Assignment, "7,9\n1,2\n", &options().with_header(true))),
        "from/to,7,9 | 1,1,2"
    );
    let file = ",Lager,A\nP,9,1\ndemand,,2\n";
    assert_eq!(
        shown(read_with(Transportation, file, &options().with_supply("lager"))),
        "from/to,A,supply | P,1,9 | demand,2,"
    );
}

#[test]
fn a_tableau_becomes_a_problem_with_scales_penalties_and_forbidden_routes() {
    let file = ",A,B,supply\nP,4,-,1.5\ndemand,1,2,\npenalty,0.25,9,\n";
    let document = Document::detect(input(file), &options()).unwrap();
    let (Tabular::Narrow(problem), terms) = document.into_transportation().unwrap() else {
        panic!()
    };
    assert_eq!((terms.cost_places(), terms.amount_places()), (2, 1));
    assert_eq!((problem.costs().cost((0, 0)), problem.costs().cost((0, 1))), (Some(400), None));
    assert_eq!((problem.supplies(), problem.demands()), (&[15][..], &[10, 20][..]));
    assert!(problem.penalties().eq([25, 900]));
}

#[test]
fn a_tableau_is_a_flow_with_one_more_node_for_the_surplus() {
    let file = ",A,supply\nP,4,5\ndemand,3,\n";
    let expected = "p min 3 2\nc node 1 is P\nc node 2 is A\nc node 3 is (unused)\nn 1 5\nn 2 -3\nn 3 -2\na 1 2 0 inf 4\na 1 3 0 5 0\n";
    for kind in [Transportation, MinCostFlow] {
        assert_eq!(written(&read(kind, file).unwrap(), Format::DimacsMin), expected);
    }
    assert_holds(
        written(&read(Assignment, "4,5").unwrap(), Format::DimacsMin),
        "n 4 1\na 1 2 0 inf 4\na 1 3 0 inf 5\na 4 2 0 inf 0\na 4 3 0 inf 0\n",
    );
}

#[test]
fn a_table_larger_than_the_first_look_reads_to_its_end() {
    let size = 400;
    let row = |row: usize| (0..size).map(|column| format!(",{}", row * column)).collect::<String>();
    let header: String = (0..size).map(|column| format!(",D{column}")).collect();
    let body: String = (0..size).map(|at| format!("{at}{},1\n", row(at))).collect();
    let file = format!("{header},supply\n{}demand{},\n", body.replace(",159201,", ",0.5,"), row(1));
    let (Tabular::Narrow(problem), terms) =
        read(Transportation, file).unwrap().into_transportation().unwrap()
    else {
        panic!()
    };
    assert_eq!((terms.cost_places(), terms.names().len(), problem.demands()[399]), (1, 400, 399));
    assert_eq!([(3, 7), (399, 399)].map(|cell| problem.costs().cost(cell)), [Some(210), Some(5)]);
}

#[test]
fn a_first_line_may_give_the_size() {
    assert_eq!(
        shown(read(Transportation, "2 3\n4 6 1 30\n5 7 2 20\n15 25 10 0\n")),
        "from/to,1,2,3,supply | 1,4,6,1,30 | 2,5,7,2,20 | demand,15,25,10,"
    );
    assert_eq!(shown(read(Assignment, "1 3\n4 6 1\n")), "from/to,1,2,3 | 1,4,6,1");
    assert_holds(shown(read(Assignment, "5 3\n4 6 1\n")), "line 1");
}
