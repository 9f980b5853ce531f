//! Reports and answer files.

use crate::support::{CASES, Folder, assert_says};

const FILES: &str = "-o a.csv -o a.sol -o a.dot -o a.svg -o a.txt -o a.graphml -o a.node-link.json";

#[test]
fn every_outcome_can_be_written_in_every_format() {
    let folder = Folder::new();
    let before = folder.file_count();
    for (line, code) in CASES {
        folder.run(&format!("{line} {FILES}"), code);
        let svg = folder.read("a.svg");
        assert!(
            svg.ends_with("</svg>\n") && svg.contains("<rect x=") && !svg.contains("NaN"),
            "{line}"
        );
        assert!(folder.read("a.dot").contains("n1 [label="), "{line}");
        assert!(folder.read("a.csv").lines().count() > 1, "{line}");
        assert!(folder.read("a.sol").contains("\ns "), "{line}");
    }
    assert_eq!(folder.file_count(), before + 7);
}

/// A square grid of nodes, with arcs to the right and down.
fn grid(side: usize) -> String {
    let right = (1..side * side).filter(|node| node % side != 0).map(|node| (node, node + 1));
    let down = (1..=side * (side - 1)).map(|node| (node, node + side));
    let arcs: Vec<_> =
        right.chain(down).map(|(a, b)| format!("a {a} {b} {}\n", a * b % 7 + 1)).collect();
    format!("p sp {} {}\n{}", side * side, arcs.len(), arcs.concat())
}

#[test]
fn a_report_fits_a_screen_and_counts_the_rest() {
    let (folder, graph) = (Folder::new(), grid(10));
    for command in ["mst -", "all-pairs -", "max-flow - --source 1 --sink 100"] {
        let report = folder.pipe(&graph, command, 0).out;
        assert!(
            report.lines().count() <= 24 && report.lines().all(|line| line.len() <= 80),
            "{report}"
        );
        assert_says(&report, "more rows");
    }
    let rows = |flags| folder.pipe(&graph, &format!("mst - {flags}"), 0).out.lines().count();
    assert_eq!((rows("--all"), rows("--summary")), (7 + 99, 4));
}

#[test]
fn pictures_of_any_shape_have_every_arc() {
    let folder = Folder::new();
    let mut random = fastrand::Rng::with_seed(3);
    for (nodes, arcs) in [(1, 0), (1, 3), (2, 7), (9, 0), (8, 30), (40, 100), (41, 0), (300, 200)] {
        let arc = |_| format!("a {} {} 1\n", random.usize(1..=nodes), random.usize(1..=nodes));
        let graph = format!("p sp {nodes} {arcs}\n{}", (0..arcs).map(arc).collect::<String>());
        folder.pipe(&graph, "shortest-paths - --source 1 -o a.svg", 0);
        let svg = folder.read("a.svg");
        assert!(
            svg.matches("<polyline").count() >= arcs
                && !svg.contains("NaN")
                && !svg.contains("inf")
        );
    }
    folder.pipe("p min 0 0\n", "min-cost-flow - -o a.svg", 0);
    folder.pipe(&grid(20), "all-pairs - -o a.svg", 0);
    assert_says(&folder.read("a.svg"), "400 rows by 400 columns");
}

#[test]
fn names_stay_text() {
    let folder = Folder::new();
    folder.write("odd.csv", "from,to,length\n=1+1,<b>&\u{1b}[2J,1\n\"say \"\"hi\"\"\\\",=1+1,2\n");
    let run = folder.run(&format!("mst odd.csv {FILES} -o a.json"), 0);
    assert!(!(run.out + &folder.read("a.txt") + &folder.read("a.svg")).contains('\u{1b}'));
    assert_says(&folder.read("a.csv"), "1,'=1+1,");
    assert_says(&folder.read("a.svg"), ">&lt;b&gt;&amp;");
    assert_says(&folder.read("a.dot"), r#"label="say \"hi\"\\""#);
    folder.run("verify odd.csv a.json", 0);
    assert_says(&folder.read("a.graphml"), "<node id=\"&#60;b&#62;&#38;\u{fffd}[2J\">");
    assert_eq!(folder.objective("mst a.graphml"), folder.objective("mst a.node-link.json"));
}

#[test]
fn a_failed_run_leaves_the_old_file() {
    let folder = Folder::new();
    folder.write("a.svg", "old");
    let before = folder.file_count();
    folder.pipe("p sp 2 1\na 1 x 1\n", "mst - -o a.svg", 1);
    assert_says(
        &folder.pipe("p sp 500000 0\n", "mst - -o a.svg", 1).err,
        "a picture holds at most",
    );
    assert_eq!((folder.read("a.svg"), folder.file_count()), ("old".into(), before));
}

#[test]
fn all_files_are_replaced_or_none() {
    let folder = Folder::new();
    folder.write("a.json", "old");
    let before = folder.file_count();
    folder.pipe("p sp 400001 0\n", "mst - --summary -o a.json -o new.txt -o b.svg", 1);
    assert_eq!((folder.read("a.json"), folder.file_count()), ("old".into(), before));
}

#[test]
fn graph_files_hold_the_problem_and_its_answer() {
    let folder = Folder::new();
    for (command, problem) in [
        ("min-cost-flow", "lanes.csv --nodes sites.csv"),
        ("max-flow", "pipes.max"),
        ("max-flow", "lanes.csv --source Mill --sink Harbour --undirected"),
        ("all-pairs", "roads.csv --undirected"),
        ("mst", "roads.csv"),
    ] {
        let optimum = folder.objective(&format!("{command} {problem} {FILES}"));
        for file in ["a.graphml", "a.node-link.json"] {
            assert_eq!(folder.objective(&format!("{command} {file}")), optimum, "{problem}");
        }
    }
    let forest: serde_json::Value = serde_json::from_str(&folder.read("a.node-link.json")).unwrap();
    let chosen = forest["edges"].as_array().unwrap().iter().filter(|x| x["in_answer"] == true);
    assert_eq!(chosen.map(|edge| edge["weight"].as_f64().unwrap()).sum::<f64>(), 46.0);
    assert_eq!((&forest["directed"], &forest["graph"]["objective"]), (&false.into(), &46.into()));
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_link_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    folder.write("real.json", "old");
    std::fs::set_permissions(folder.path("real.json"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.json", folder.path("link.json")).unwrap();
    folder.run("mst roads.csv -o link.json", 0);
    assert_says(&folder.read("real.json"), "\"objective\": 46");
    assert_eq!(folder.path("real.json").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_redirected_to_standard_input_is_not_replaced() {
    let folder = Folder::new();
    let (path, before) = (folder.path("roads.csv"), folder.read("roads.csv"));
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_arcwise"));
    command.args(["mst", "-", "-o"]).arg(&path).stdin(std::fs::File::open(&path).unwrap());
    assert_eq!(command.output().unwrap().status.code(), Some(2));
    assert_eq!(folder.read("roads.csv"), before);
}
