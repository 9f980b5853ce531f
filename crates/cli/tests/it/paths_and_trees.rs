//! Ranked and widest paths, arborescences, mean cycles and projects, which have no linear program.

use serde_json::{Value, json};

use crate::support::{Folder, assert_says, file_of};

/// A command line, its exit code, and its objective.
const CASES: [(&str, i32, Option<f64>); 18] = [
    ("shortest-paths shuttle.csv --source Depot --target West --k-best 5", 0, Some(49.0)),
    (
        "shortest-paths shuttle.csv --undirected --source Depot --target West --k-best 2",
        0,
        Some(25.5),
    ),
    ("shortest-paths tied.gr --source 1 --target 3 --ties", 0, Some(6.0)),
    ("shortest-paths wide.gr --source 1 --target 3 --k-best 2", 0, Some(1e30)),
    ("shortest-paths apart.gr --source 1 --target 4 --k-best 2", 3, None),
    ("shortest-paths cycle.gr --source 1 --target 3 --ties", 4, None),
    ("shortest-paths shuttle.csv --source Depot --target West --widest", 0, Some(8.0)),
    ("shortest-paths apart.gr --source 1 --target 4 --widest", 3, None),
    ("mst shuttle.csv --root Depot", 0, Some(29.0)),
    ("mst shuttle.csv --root South --maximize --undirected", 0, Some(38.0)),
    ("mst wide.csv --root a", 0, Some(1e30)),
    ("mst apart.gr --root 1", 3, None),
    ("mean-cycle shuttle.csv", 0, Some(15.5 / 3.0)),
    ("mean-cycle cycle.gr", 0, Some(-1.25)),
    ("mean-cycle wide.csv", 0, Some(1.5e-30)),
    ("mean-cycle apart.gr", 3, None),
    ("critical-path house.csv", 0, Some(36.0)),
    ("critical-path wide.txt", 0, Some(1e30)),
];

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("tied.gr", "p sp 3 5\na 1 2 1\na 1 2 1\na 2 3 1\na 1 3 2\na 1 3 3\n");
    folder.write("wide.csv", "from,to,weight\na,b,1e30\nb,c,1e-30\nc,b,2e-30\n");
    folder.write("wide.txt", "task,duration,after\na,1e30,\nb,1e-30,a\nc,3e-30,b\nd,0,c\n");
    folder
}

#[test]
fn answers_are_right_and_come_back_from_every_file() {
    let folder = folder();
    for (line, code, objective) in CASES {
        let files = "-o a.json -o a.csv -o a.sol -o a.dot -o a.svg -o a.graphml";
        let answer = folder.json(&format!("{line} --verify {files}"), code);
        let close = |(found, wanted): (f64, f64)| (found / wanted - 1.0).abs() < 1e-15;
        assert_eq!(
            answer["objective"].as_f64().zip(objective).map(close),
            objective.map(|_| true),
            "{line}: {answer}"
        );
        assert!(folder.read("a.svg").contains("<rect x=") && !folder.read("a.svg").contains("NaN"));
        for saved in ["a.json", "a.sol"] {
            let verdict = folder.json(&format!("verify {} {saved}", file_of(line)), 0);
            assert_eq!(verdict["objective"], answer["objective"], "{line}");
        }
    }
}

#[test]
fn spoiled_answers_are_rejected() {
    let folder = folder();
    for (line, code, _) in CASES.into_iter().filter(|(line, ..)| !line.contains("wide.")) {
        let answer = folder.json(line, code);
        let statuses = ["optimal", "infeasible", "unbounded"].map(|x| ("/status".into(), json!(x)));
        let mut changes = Vec::from(statuses);
        let moved = |number: &Value| Some(json!(number.as_f64()? as i64 + 1000));
        for (key, value) in answer.as_object().unwrap() {
            changes.extend(moved(value).map(|other| (format!("/{key}"), other)));
            if let Some((first, rest)) = value.as_array().and_then(|list| list.split_first()) {
                changes.push((format!("/{key}"), json!(rest)));
                let fields = first.as_object().into_iter().flatten();
                let at = |field| format!("/{key}/0/{field}");
                changes.extend(fields.filter_map(|(field, x)| Some((at(field), moved(x)?))));
            }
        }
        for (pointer, value) in changes {
            let mut spoiled = answer.clone();
            *spoiled.pointer_mut(&pointer).unwrap() = value;
            folder.write("a.json", &spoiled.to_string());
            let run = folder.command(&format!("verify {} a.json", file_of(line))).output().unwrap();
            assert_eq!(
                matches!(run.status.code(), Some(1 | 6)),
                spoiled != answer,
                "{line}: {pointer}"
            );
        }
    }
}

#[test]
fn an_answer_to_another_question_is_rejected() {
    let (folder, paths) = (folder(), "shortest-paths tied.gr --source 1 --target 3");
    for (line, flags) in [
        (&*format!("{paths} --k-best 2"), "--k-best 3"),
        (&format!("{paths} --k-best 4"), "--ties"),
        ("mst shuttle.csv --root Depot", "--maximize"),
        ("mst shuttle.csv --root Depot", "--root East"),
    ] {
        folder.run(&format!("{line} -o a.json"), 0);
        folder.run(&format!("verify {} a.json {flags}", file_of(line)), 6);
    }
    for flags in ["--k-best 0", "--ties --widest", "--ties --source 2", "--widest --verify=lp"] {
        folder.run(&format!("{paths} {flags}"), 2);
    }
    folder.run("shortest-paths tied.gr --source 1 --widest", 2);
}

#[test]
fn tables_of_tasks_are_read_as_people_write_them() {
    let folder = folder();
    for (table, flags, length) in [
        (
            "ID;Task name;Duration (days);Predecessors\n1;Dig;1,5;\n2;Pour;2;1\n3;Dry;4;1,2\n",
            "",
            7.5,
        ),
        (
            "No,Activity,Time,Depends on\n1,Dig in,1,none\n2,Pour,2,Dig in\n3,Dry,4,Dig in; Pour\n",
            "",
            7.0,
        ),
        ("A plan\n\nJob\tImmediate predecessors\tWeeks\nC\tA B\t1\nA\t-\t2\nB\t\t3\n", "", 4.0),
        ("x,y,z\n2,a,\n3,b,a\n", "--weight x --to y --from z", 5.0),
        ("task,duration,after\na,0,\nb,0,a\n", "", 0.0),
        ("task,duration,after\nb,0,a\na,2,\n", "", 2.0),
    ] {
        folder.write("t.csv", table);
        assert_eq!(
            folder.objective(&format!("critical-path t.csv {flags} -o a.json -o a.svg")),
            length
        );
        folder.run("verify t.csv a.json", 0);
    }
    for (rows, fault) in [
        ("a,1,b\nb,1,a\n", "in a circle"),
        ("a,1,\nb,1,c\n", "line 3, column 3: the predecessor \"c\" is no task"),
        ("a,1,\nb,1,\nc,1,a - b\n", "\"a - b\" is no task"),
        ("a,1,\na,2,\n", "already"),
        ("a,-1,\n", "line 2"),
        ("", "no tasks"),
    ] {
        let table = format!("task,duration,after\n{rows}");
        assert_says(&folder.pipe(&table, "critical-path -", 1).err, fault);
    }
    assert_says(&folder.run("critical-path roads.csv", 1).err, "no column holds the predecessors");
}

#[test]
fn a_gantt_chart_keeps_names_as_text_and_its_size_bounded() {
    let folder = folder();
    folder.pipe("task,days,after\n<b>&,1,\n", "critical-path - -o a.svg", 0);
    assert!(
        folder.read("a.svg").contains("&lt;b&gt;&amp;") && !folder.read("a.svg").contains("<b>")
    );
    let rows: String =
        (1..5000).map(|task| format!("{task},{},{}\n", task % 7, task / 2)).collect();
    folder.pipe(&format!("task,days,after\n0,1,\n{rows}"), "critical-path - -o a.svg", 0);
    assert!((800..2000).contains(&folder.read("a.svg").matches("<rect").count()));
}
