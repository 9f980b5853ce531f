//! Wrong answers that are made to look right, and answers that are far too large.

use std::path::Path;

use serde_json::{Value, json};

use crate::support::{CASES, Folder, assert_says, file_of};

#[test]
fn rounding_excuses_neither_a_shortfall_nor_a_false_infeasibility() {
    let folder = Folder::new();
    for name in ["eight-short", "thirds"] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/spoiled").join(name);
        for extension in ["min", "json"] {
            std::fs::copy(path.with_extension(extension), folder.path(&format!("a.{extension}")))
                .unwrap();
        }
        folder.run("verify a.min a.json", 6);
        folder.run("verify a.min a.json --lp", 6);
        folder.run("min-cost-flow a.min --verify=lp", 0);
    }
}

/// The exit code of `verify` on an answer to one of the cases.
fn verdict(folder: &Folder, line: &str, answer: &Value) -> Option<i32> {
    folder.write("a.json", &answer.to_string());
    folder.command(&format!("verify {} a.json", file_of(line))).output().unwrap().status.code()
}

#[test]
fn no_other_status_and_no_shorter_list_is_confirmed() {
    let folder = Folder::new();
    for (line, code) in CASES {
        let answer = folder.json(line, code);
        let mut spoiled = Vec::new();
        for status in
            ["optimal", "infeasible", "unbounded"].into_iter().filter(|x| answer["status"] != *x)
        {
            spoiled.push(("status", json!(status)));
        }
        for (key, list) in answer.as_object().unwrap() {
            let rest = list.as_array().and_then(|list| list.split_first());
            spoiled.extend(rest.map(|(_, rest)| (&**key, json!(rest))));
        }
        for (key, value) in spoiled {
            let mut answer = answer.clone();
            answer[key] = value;
            assert!(matches!(verdict(&folder, line, &answer), Some(1 | 6)), "{line}: {key}");
        }
    }
}

#[test]
fn a_remainder_cannot_stand_for_the_listed_number() {
    let folder = Folder::new();
    for line in ["min-cost-flow wide.min", "min-cost-flow delivery.min"] {
        let mut answer = folder.json(line, 0);
        let flow = std::mem::replace(&mut answer["arcs"][0]["flow"], json!(0));
        answer["arcs_flow_remainders"] = json!([{"index": 0, "add": flow}]);
        let verify = format!("verify {} -", file_of(line));
        assert_says(&folder.pipe(&answer.to_string(), &verify, 6).err, "than rounding left out");
    }
}

#[test]
fn a_key_cannot_have_two_values() {
    let folder = Folder::new();
    let answer = folder.run("mst roads.csv --json", 0).out.replacen('{', "{\"objective\": 1,", 1);
    assert_says(&folder.pipe(&answer, "verify roads.csv -", 1).err, "\"objective\" is repeated");
}

#[test]
fn lists_far_longer_than_the_problem_are_refused() {
    let folder = Folder::new();
    let mut answer = folder.json("max-flow pipes.max", 0);
    answer["source_side"] = json!(vec![1; 70_000]);
    for answer in [answer.to_string(), "f 1 2 0\n".repeat(70_000)] {
        assert_says(&folder.pipe(&answer, "verify pipes.max -", 1).err, "past the limit of");
    }
}
