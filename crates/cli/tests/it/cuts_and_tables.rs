//! The further questions on cuts and on tables: their answers, their files, and `verify` on both.

use serde_json::{Value, json};

use crate::support::{Folder, assert_says, file_of};

/// Each with its exit code and its objective, which brute force gives too.
const QUESTIONS: [(&str, i32, Option<f64>); 18] = [
    ("assignment crews.csv --k-best 4", 0, Some(111.0)),
    ("assignment crews.csv --k-best 99 --maximize", 0, Some(598.0)),
    ("assignment crowded.csv --k-best 2", 3, None),
    ("assignment crews.csv --bottleneck", 0, Some(10.0)),
    ("assignment crews.csv --bottleneck --maximize", 0, Some(14.0)),
    ("assignment crowded.csv --bottleneck", 3, None),
    ("assignment crews.csv --pairs 2", 0, Some(15.0)),
    ("assignment crowded.csv --pairs 3", 3, None),
    ("assignment crews.csv --cost-limit 10.5", 0, Some(15.0)),
    ("assignment crews.csv --cost-limit 14.5 --maximize", 0, Some(31.0)),
    ("transportation depots.csv --mass 40.5", 0, Some(172.5)),
    ("transportation scarce.csv --mass 6", 3, None),
    ("transportation wide.csv --mass 0.5", 0, Some(5e-31)),
    ("min-cut ring.csv", 0, Some(1.0)),
    ("min-cut ring.csv --undirected", 0, Some(3.5)),
    ("min-cut ring.csv --undirected --tree", 0, Some(23.5)),
    ("min-cut wide.gr --undirected", 0, Some(1e-30)),
    ("min-cut wide.gr --undirected --tree", 0, Some(1e30)),
];

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("ring.csv", "from,to,capacity\na,b,9\nb,c,2.5\nc,d,9\nd,a,1\n");
    folder
}

#[test]
fn each_is_answered_written_and_confirmed() {
    let folder = folder();
    for (line, code, objective) in QUESTIONS {
        let files = "-o a.json -o a.sol -o a.svg -o a.csv -o a.txt -o a.graphml";
        let answer = folder.json(&format!("{line} --verify {files}"), code);
        assert_eq!(answer["objective"].as_f64(), objective, "{line}");
        assert!(folder.read("a.svg").contains("<rect x="), "{line}");
        folder.run(&format!("verify {} a.json", file_of(line)), 0);
        folder.run(&format!("verify {} a.sol", file_of(line)), 0);
        assert_says(&folder.run(&format!("{line} --verify=lp"), 2).err, "no linear program");
    }
}

#[test]
fn no_other_status_objective_or_shorter_list_is_confirmed() {
    let folder = folder();
    for (line, code, _) in QUESTIONS {
        let answer = folder.json(line, code);
        let status = if code == 0 { "infeasible" } else { "optimal" };
        let mut spoiled = vec![("status", json!(status)), ("objective", json!(0.25))];
        for (key, list) in answer.as_object().unwrap() {
            let rest = list.as_array().and_then(|list| list.split_last());
            spoiled.extend(rest.map(|(_, rest)| (&**key, json!(rest))));
        }
        for (key, value) in spoiled {
            let mut answer = answer.clone();
            answer[key] = value;
            folder.write("a.json", &answer.to_string());
            let verdict = folder.command(&format!("verify {} a.json", file_of(line))).output();
            assert!(matches!(verdict.unwrap().status.code(), Some(1 | 6)), "{line}: {key}");
        }
    }
}

#[test]
fn the_answer_to_another_question_is_rejected() {
    let folder = folder();
    for (line, flags) in [
        ("assignment crews.csv --k-best 3", "--k-best 4"),
        ("assignment crews.csv --bottleneck", "--maximize"),
        ("assignment crews.csv --pairs 2", "--pairs 1"),
        ("assignment crews.csv --cost-limit 10.5", "--cost-limit 20"),
        ("transportation depots.csv --mass 40", "--mass 41"),
    ] {
        let verify = format!("verify {} - {flags}", file_of(line));
        folder.pipe(&folder.json(line, 0).to_string(), &verify, 6);
    }
    let mut cut: Value = folder.json("min-cut ring.csv --undirected", 0);
    (cut["source_side"], cut["objective"]) = (json!(["a"]), json!(10));
    assert_says(&folder.pipe(&cut.to_string(), "verify ring.csv -", 6).err, "only 3");
}

#[test]
fn flags_that_do_not_go_together_are_refused() {
    let folder = folder();
    assert_says(&folder.run("min-cut ring.csv --tree", 2).err, "--undirected");
    assert_says(&folder.run("min-cut pipes.max", 0).err, "source and sink are ignored");
    assert_says(&folder.run("min-cut forced.csv", 1).err, "no lower bounds");
    for flags in ["--k-best 0", "--k-best 2 --bottleneck", "--pairs 1 --partial", "--cost-limit x"]
    {
        folder.run(&format!("assignment crews.csv {flags}"), 2);
    }
    folder.run("transportation depots.csv --mass 5 --allow-shortage", 2);
    folder.run("assignment crews.csv --pairs 4", 3);
    assert_says(&folder.run("transportation depots.csv --mass 500", 3).out, "at most 120 units");
}
