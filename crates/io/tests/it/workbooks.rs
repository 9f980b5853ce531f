//! Edge lists, node tables and tableaus in xlsx workbooks.

use arcwise_io::Kind::{Assignment, Graph, MinCostFlow, Transportation};

use crate::support::*;

const ARCS: (&str, &str) = ("Arcs", "Network\n\n|From|To|Cost\n|a|7|1.234");
const NODES: (&str, &str) = ("Nodes", "Node|Supply\na|2\n7|-2");
const NOTES: (&str, &str) = ("Read me", "Made in spring\nVersion|2");

#[test]
fn sheets_are_found_by_their_headings() {
    let expected = "from,to,cost,capacity,node,supply | a,7,1.234,inf,, | ,,,,a,2 | ,,,,7,-2";
    let bare = ("Sheet2", "a|2\n7|-2");
    all_read_as(
        MinCostFlow,
        expected,
        [
            workbook(&[ARCS, NODES]),
            workbook(&[NOTES, NODES, ("Empty", ""), ARCS]),
            workbook(&[ARCS, bare]),
        ],
    );
}

#[test]
fn two_possible_sheets_need_the_flag() {
    let book = workbook(&[ARCS, ("Winter", "from|to|cost\nx|y|5")]);
    assert_holds(
        shown(read(Graph, &book)),
        "\"Arcs\", \"Winter\" could be meant; choose one with --sheet",
    );
    for sheet in ["winter", "2"] {
        assert_eq!(
            shown(read_with(Graph, &book, &options().with_sheet(sheet))),
            "from,to,weight | x,y,5"
        );
    }
    assert_holds(shown(read_with(Graph, &book, &options().with_sheet("3"))), "there is no sheet");
}

#[test]
fn a_tableau_may_have_gaps_and_formulas() {
    let plan = (
        "Plan",
        "Plants|2\n\n|A|B||Plant capacity\nP|<f>0.1+0.2</f><v>0.30000000000000004</v>|-||9\n\nDemands|4|5",
    );
    assert_eq!(
        shown(read(Transportation, workbook(&[NOTES, plan]))),
        "from/to,A,B,supply | P,0.3,inf,9 | demand,4,5,"
    );
}

#[test]
fn faults_name_their_cell() {
    let refusal = |rows| shown(read(Assignment, workbook(&[("Costs", rows)])));
    assert_holds(refusal("|A|B\nP|1|2\nQ|3|four"), "sheet \"Costs\", cell C3: expected a number");
    assert_holds(refusal("|A|B\nP|1|2\nQ|3"), "cell C3: the cost is empty");
    assert_holds(refusal("|A|B\nP|1|<f>B2*2</f>"), "formula with no saved value");
    assert_holds(
        shown(read(Graph, zipped(&[("notes.txt".into(), vec![])]))),
        "not a sound .xlsx, .ods or .xls workbook",
    );
}

#[test]
fn a_range_picks_a_table_out_of_other_cells() {
    let cells = "Plants|2|||||\n\n||A|B|Supply||7|8\nnote|P|4|x|9||1|2\n|Demand|4|5\n\n|Sum|44";
    let within = |range: &str, file: &[u8]| {
        shown(read_with(Transportation, file, &options().with_range(range)))
    };
    let (book, sound) = (workbook(&[("Plan", cells)]), cells.replace('x', "6"));
    assert_holds(shown(read(Transportation, &book)), "--range");
    assert_holds(within("B3:E5", &book), "cell D4");
    for file in [workbook(&[("Plan", &sound)]), sound.replace('|', ",").into_bytes()] {
        assert_eq!(within("$e$5:b3", &file), "from/to,A,B,supply | P,4,6,9 | demand,4,5,");
    }
    assert_holds(within("B3", &book), "such as B2:F9");
    assert_holds(within("Z1:Z9", &book), "is empty");
}

#[test]
fn merged_titles_and_headings_stay_where_they_are() {
    let mut parts = workbook_parts(&[("Arcs", "Plan\nFrom|To|Cost\n||EUR\na|b|1\n|c|2")]);
    let merged =
        ["A1:C1", "A2:A3", "B2:B3", "A4:A5"].map(|cells| format!(r#"<mergeCell ref="{cells}"/>"#));
    let end = format!("<mergeCells>{}</mergeCells></worksheet>", merged.concat());
    parts[0].1 = String::from_utf8_lossy(&parts[0].1).replace("</worksheet>", &end).into();
    assert_eq!(shown(read(Graph, zipped(&parts))), "from,to,weight | a,b,1 | a,c,2");
}
