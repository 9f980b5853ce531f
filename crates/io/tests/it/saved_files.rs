//! Files as pandas, NumPy, SciPy, openpyxl, XlsxWriter, odfpy and xlwt wrote them.

use arcwise_io::Kind::{Graph, Transportation};
use arcwise_io::{Document, Input};

use crate::support::*;

fn saved(name: &str) -> Input {
    Input::open(format!("{}/tests/files/tables/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn graph(name: &str) -> String {
    shown(Document::read(saved(name), Graph, &options()))
}

#[test]
fn a_merged_cell_names_the_start_of_several_rows() {
    for name in ["pandas-indexed.csv", "pandas-merged.xlsx", "pandas-merged.ods", "xlwt-merged.xls"]
    {
        assert_eq!(
            graph(name),
            "from,to,weight | Mill,Dock,4 | Mill,Yard,6.5 | Dock,Yard,1",
            "{name}"
        );
    }
}

#[test]
fn a_formula_that_was_never_calculated_is_refused_where_it_is_read() {
    let by_cost = options().with_weight("cost");
    for name in ["xlsxwriter-formula.xlsx", "xlwt-formula.xls"] {
        let refusal = shown(Document::read(saved(name), Graph, &by_cost));
        assert_holds(
            refusal,
            "cell C2: expected a number, or - or inf for no route, found \"#formula",
        );
    }
    let by_length =
        Document::read(saved("xlsxwriter-formula.xlsx"), Graph, &options().with_weight("km"));
    assert_eq!(shown(by_length), "from,to,weight | Mill,Dock,2");
}

#[test]
fn amounts_come_from_sheets_or_series() {
    assert_eq!(
        shown(Document::read(saved("pandas-three-sheets.xlsx"), Transportation, &options())),
        "from/to,A,B,C,supply | P,4,6,9,30 | Q,5,7,3,20 | demand,15,25,10,"
    );
    assert_eq!(
        notes(Document::read(saved("pandas-three-sheets.xlsx"), Transportation, &options())),
        ""
    );
    let files = saved("numpy-costs.npy")
        .with_masses(saved("pandas-series.csv"), saved("pandas-series-bare.csv"));
    assert_eq!(
        shown(Document::read(files, Transportation, &options())),
        "from/to,1,2,3,supply | 1,4,6,9,30 | 2,5,7,3,20 | demand,15,25,10,"
    );
}

#[test]
fn scipy_has_unsigned_integers() {
    assert_eq!(graph("scipy-unsigned.mtx"), "from,to,weight | 1,2,4");
}
