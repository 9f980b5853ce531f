//! `arcwise verify` confirms what the commands save, and nothing that was tampered with.

use serde_json::{Value, json};

use crate::support::{CASES, Folder, assert_says, file_of};

#[test]
fn every_saved_answer_is_confirmed_without_its_flags() {
    let folder = Folder::new();
    for (line, code) in CASES {
        let solved = folder.json(&format!("{line} --verify=lp --output answer.json"), code);
        assert_eq!(solved["verified"], true, "{line}");
        let verdict = folder.json(&format!("verify {} answer.json --lp", file_of(line)), 0);
        for key in ["verified", "status", "objective", "options"] {
            assert_eq!(verdict[key], solved[key], "{line}");
        }
    }
}

/// The JSON pointer of the first number under each key.
fn first_numbers(json: &Value, path: String, found: &mut Vec<String>) {
    match json {
        Value::Number(_) => found.push(path),
        Value::Array(items) => {
            items.iter().take(1).for_each(|item| first_numbers(item, format!("{path}/0"), found));
        }
        Value::Object(fields) => {
            fields.iter().for_each(|(key, x)| first_numbers(x, format!("{path}/{key}"), found));
        }
        _ => {}
    }
}

#[test]
fn no_number_of_an_answer_can_be_changed() {
    let folder = Folder::new();
    let mut tried = 0;
    // A change of 1000 is lost on the wide files' 1e30.
    for (line, code) in CASES.into_iter().filter(|(line, _)| !line.contains("wide")) {
        let (answer, mut pointers) = (folder.json(line, code), Vec::new());
        first_numbers(&answer, String::new(), &mut pointers);
        for pointer in pointers
            .iter()
            .filter(|at| !["version", "_remainders", "/input"].iter().any(|x| at.contains(x)))
        {
            let mut spoiled = answer.clone();
            let number = spoiled.pointer_mut(pointer).unwrap();
            *number = number
                .as_i64()
                .map_or_else(|| json!(number.as_f64().unwrap() + 1e3), |x| json!(x + 1000));
            println!("{line}: {pointer}");
            let run =
                folder.pipe(&spoiled.to_string(), &format!("verify {} - --json", file_of(line)), 6);
            assert_says(&run.out, "\"verified\": false");
            tried += 1;
        }
    }
    assert!(tried > 150, "{tried}");
}

#[test]
fn ranges_pass_their_checkers() {
    let folder = Folder::new();
    let has_ranges = |line: &str| {
        ["mst", "transportation", "min-cost-flow"].iter().any(|command| line.starts_with(command))
            && !line.ends_with("Airport")
            && !line.ends_with("--deliver-most")
    };
    for (line, code) in CASES.into_iter().filter(|&(line, code)| code == 0 && has_ranges(line)) {
        let answer = folder.json(&format!("{line} --sensitivity --verify=lp"), code);
        assert!(answer["verified"] == true && answer["sensitivity"].is_array(), "{line}");
    }
}

#[test]
fn lists_may_be_reordered() {
    let folder = Folder::new();
    for line in ["min-cost-flow delivery.min", "transportation depots.csv", "mst roads.csv"] {
        let mut answer = folder.json(line, 0);
        let lists = answer.as_object_mut().unwrap().values_mut().filter_map(Value::as_array_mut);
        lists.for_each(|list| list.reverse());
        folder.pipe(&answer.to_string(), &format!("verify {} -", file_of(line)), 0);
    }
}

#[test]
fn an_answer_to_another_question_is_rejected() {
    let folder = Folder::new();
    folder.run("mst roads.csv --output lightest.json", 0);
    folder.run("verify roads.csv lightest.json --maximize", 6);
    folder.run("min-cost-flow short.min --output short.json", 3);
    folder.write("wider.min", &folder.read("short.min").replace("7.5", "10"));
    folder.run("verify wider.min short.json", 6);
}

#[test]
fn what_is_no_answer_says_so() {
    let folder = Folder::new();
    let summary = folder.run("max-flow pipes.max --json --summary", 0).out;
    assert_says(&folder.pipe(&summary, "verify pipes.max -", 1).err, "--summary");
    let newer = summary.replace("\"format_version\": 1", "\"format_version\": 2");
    assert_says(&folder.pipe(&newer, "verify pipes.max -", 1).err, "format version 2");
    assert_says(&folder.pipe(&summary[..40], "verify pipes.max -", 1).err, "not a JSON object");
    let stopped = folder.run("max-flow pipes.max --json --time-limit 0", 5).out;
    assert_says(&folder.pipe(&stopped, "verify pipes.max -", 6).err, "stopped");
}

#[test]
fn side_files_are_found_beside_the_problem() {
    let folder = Folder::new();
    folder.run("min-cost-flow lanes.csv --nodes sites.csv --output answer.json", 0);
    std::fs::create_dir(folder.path("moved")).unwrap();
    for name in ["lanes.csv", "sites.csv"] {
        std::fs::rename(folder.path(name), folder.path("moved").join(name)).unwrap();
    }
    folder.run("verify moved/lanes.csv answer.json", 0);
}

#[test]
fn our_own_solution_files_are_confirmed() {
    let folder = Folder::new();
    for (command, problem) in [
        ("min-cost-flow", "delivery.min"),
        ("min-cost-flow", "wide.min"),
        ("min-cost-flow", "lanes.csv --nodes sites.csv"),
        ("max-flow", "pipes.max"),
        ("max-flow", "lanes.csv --source Harbour --sink Mill --undirected"),
        ("transportation", "depots.csv"),
        ("assignment", "crews.csv"),
    ] {
        folder.run(&format!("{command} {problem} --output flows.sol"), 0);
        folder.run(&format!("verify {problem} flows.sol --problem {command}"), 0);
    }
}

#[test]
fn every_solution_file_is_confirmed_without_its_flags_and_none_with_a_line_changed() {
    let folder = Folder::new();
    for (line, code) in CASES {
        folder.run(&format!("{line} --output a.sol"), code);
        let (text, verify) = (folder.read("a.sol"), format!("verify {} -", file_of(line)));
        folder.pipe(&text, &verify, 0);
        let (rest, last) = text.trim_end().rsplit_once(' ').unwrap();
        let other = match last {
            "infeasible" => "unbounded",
            "unbounded" => "infeasible",
            _ => "12345",
        };
        folder.pipe(&format!("{rest} {other}"), &verify, 6);
    }
}

#[test]
fn any_best_path_or_forest_is_confirmed() {
    let folder = Folder::new();
    folder.write("p.gr", "p sp 4 5\na 1 2 1\na 2 4 1\na 1 3 1\na 3 4 1\na 1 4 3\n");
    let route = "verify p.gr - --source 1 --target 4";
    folder.pipe("f 2 4 1\nf 1 2 1\n", route, 0);
    folder.pipe("f 1 3 1\nf 3 4 1\n", route, 0);
    folder.pipe("f 1 4 1\n", route, 6);
    folder.pipe("f 3 4 1\n", route, 6);
    folder.pipe("f 4 3 1\nf 2 4 1\nf 1 3 1\n", "verify p.gr - --problem mst", 0);
    folder.pipe("f 1 4 1\nf 2 4 1\nf 1 3 1\n", "verify p.gr - --problem mst", 6);
}

#[test]
fn an_answer_cannot_ease_its_question_in_silence() {
    let folder = Folder::new();
    for (flags, added) in [("--maximize", "maximize"), ("--unweighted", "unweighted")] {
        folder.run(&format!("mst roads.csv {flags} -o a.json -o a.sol"), 0);
        for answer in ["a.json", "a.sol"] {
            let verify = format!("verify roads.csv {answer} --problem mst");
            assert_says(&folder.run(&verify, 0).err, &format!("adds {{\"{added}\":true}}"));
            assert_eq!(folder.run(&format!("{verify} {flags} --strict"), 0).err, "");
            folder.run(&format!("{verify} --strict"), 6);
        }
    }
    assert_says(&folder.run("verify roads.csv a.json --problem all-pairs", 6).err, "is to mst");
    // Flags that exclude each other do so in an answer too.
    let mut route = folder.json("shortest-paths roads.csv --source Aldon --target Corby", 0);
    route["options"]["radius"] = json!("1");
    assert_says(&folder.pipe(&route.to_string(), "verify roads.csv -", 1).err, "cannot be used");
}

#[test]
fn flows_alone_are_proved_or_improved() {
    let folder = Folder::new();
    folder.write(
        "p.min",
        "p min 3 4\nn 1 3\nn 3 -3\na 1 3 0 9 5\na 1 3 0 1 2\na 1 2 0 9 1\na 2 3 0 9 4\n",
    );
    let verify = |flows: &str, code| folder.pipe(flows, "verify p.min -", code);
    verify("s 12\nf 1 3 3\n", 0);
    verify("f 1 3 0.5\nf 1 3 1\nf 1 2 1.5\nf 2 3 1.5\n", 0);
    assert_says(&verify("s 11\nf 1 3 3\n", 6).err, "the s line says 11, but the flows give 12");
    let improved = verify("s 15\nf 1 2 3\nf 2 3 3\n", 6).err;
    assert_says(&improved, "saves 3");
    assert_says(&improved, "more on arc 2");
    assert_says(&verify("f 1 3 2\n", 6).err, "node 1: flow out minus flow in is 2");
    assert_says(&verify("f 3 1 2\n", 6).err, "line 1: the problem has no arc from 3 to 1");

    folder.pipe("f 1 2 7\nf 2 4 7\nf 4 7 7\n", "verify pipes.max -", 6);
    folder.write("spare.min", "p min 3 2\nn 1 4\nn 2 4\nn 3 -5\na 1 3 0 9 2\na 2 3 0 9 3\n");
    folder.pipe("f 1 3 4\nf 2 3 1\n", "verify spare.min - --allow-surplus", 0);
    folder.pipe("f 1 3 1\nf 2 3 4\n", "verify spare.min - --allow-surplus", 6);
}
