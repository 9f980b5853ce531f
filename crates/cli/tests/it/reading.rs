//! Every answer says how its file was read, and flags overrule that reading.

use serde_json::json;

use crate::support::{Folder, assert_says};

const GEPHI: &str = "Source,Target,Type,km,Note\nA,B,Undirected,4,new\nC,B,Undirected,1,old\n";

#[test]
fn reports_and_json_say_how_the_file_was_read() {
    let folder = Folder::new();
    folder.write("g.csv", GEPHI);
    let report = folder.run("shortest-paths g.csv --source A -o a.json", 0).out;
    for report in [report, folder.run("verify g.csv a.json", 0).out] {
        assert_says(&report, "3 nodes, 2 edges, undirected; from \"Source\", to \"Target\"");
        assert_says(&report, "Left out: column \"Note\"");
    }
    let input = &folder.json("mst g.csv --summary", 0)["input"];
    assert_eq!((&input["directed"], &input["columns"]["weight"]), (&json!(false), &json!("km")));
    assert_eq!(&folder.json("inspect g.csv", 0)["input"], input);
}

#[test]
fn inspect_shows_the_first_rows() {
    let folder = Folder::new();
    assert_says(&folder.pipe(GEPHI, "inspect -", 0).out, "from to weight A B 4 C B 1");
    let table = folder.json("inspect depots.csv --rows 1", 0);
    assert_eq!(table["problem"], "transportation");
    assert_eq!(folder.json("inspect lanes.csv --problem mst", 0)["problem"], "graph");
}

#[test]
fn flags_overrule_the_file_and_are_recorded() {
    let folder = Folder::new();
    folder.write("g.csv", GEPHI);
    assert_eq!(folder.objective("shortest-paths g.csv --source A"), 9.0);
    assert_eq!(folder.objective("shortest-paths g.csv --source A --directed -o a.json"), 4.0);
    folder.run("verify g.csv a.json", 0);
    folder.run("mst g.csv --directed --undirected", 2);
}

#[test]
fn doubtful_flags_and_headings_draw_a_warning() {
    let folder = Folder::new();
    assert_says(&folder.run("max-flow pipes.max --sheet 2", 0).err, "--sheet has no bearing");
    assert_says(&folder.run("mst roads.csv --capacity nonsense", 1).err, "nonsense");
    let profits = "from,to,profit\nA,x,3\nB,y,4\n";
    assert_says(
        &folder.pipe(profits, "assignment -", 0).err,
        "\"profit\" is minimized; --maximize",
    );
    assert!(!folder.pipe(profits, "assignment - --maximize", 0).err.contains("minimized"));
}
