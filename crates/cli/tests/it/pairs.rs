//! `shortest-paths --queries`: its table of pairs, its output and its proofs.

use std::fmt::Write;

use serde_json::json;

use crate::support::{Folder, assert_says};

const TRIPS: &str = "shortest-paths roads.csv --queries trips.csv";

#[test]
fn each_pair_gets_a_row_in_the_order_given() {
    let folder = Folder::new();
    folder.run(&format!("{TRIPS} --output plain.csv"), 0);
    assert_eq!(
        folder.read("plain.csv"),
        "source,target,distance\nAldon,Harlow,32\nCorby,Garve,19\nHarlow,Aldon,\n"
    );
    for method in ["dijkstra", "bidirectional", "bellman-ford", "acyclic", "contraction-hierarchy"]
    {
        let line = format!("{TRIPS} --paths --algorithm {method} --stats --verify=lp -o paths.csv");
        let answer = folder.json(&line, 0);
        assert_eq!(
            [&answer["objective"], &answer["reached_pairs"], &answer["algorithm"]],
            [&json!(51), &json!(2), &json!(method)]
        );
        assert_says(
            &folder.read("paths.csv"),
            "Corby,Garve,19,Corby -> Elmsett -> Garve Harlow,Aldon,,",
        );
    }
}

#[test]
fn pairs_are_read_as_people_save_them() {
    let folder = Folder::new();
    let ask = |pairs, code| folder.pipe(pairs, "shortest-paths roads.csv --queries - --json", code);
    for (pairs, warning) in [
        ("Corby,Garve\n", ""),
        ("Corby Garve\n", ""),
        ("\u{feff}trip;Destination;Origin\r\n# Monday\r\n7;Garve;Corby\r\n", ""),
        ("here,there\nCorby,Garve\n", "line 1 is passed over as the header"),
        ("Corby,Garve,3\n", "the first two are taken"),
    ] {
        let run = ask(pairs, 0);
        assert_says(&run.out, "\"objective\": 19,");
        assert_says(&run.err, warning);
        assert_eq!(run.err.is_empty(), warning.is_empty(), "{}", run.err);
    }
    assert_says(&ask("source,target\n", 0).out, "\"objective\": 0,");
    assert_says(
        &ask("source,target\nCorby,Garve\nCorby,Grave\n", 1).err,
        "line 3, column 2: there is no node \"Grave\"",
    );
    assert_says(&ask("Corby,Garve\nCorby\n", 1).err, "line 2: expected a source and a target");
    assert_says(&ask("Corbi,Garve\n", 1).err, "line 1, column 1");
    folder.pipe("", "shortest-paths - --queries -", 2);
}

#[test]
fn flags_that_do_not_go_together_are_refused() {
    let folder = Folder::new();
    folder.run(&format!("{TRIPS} --source Aldon"), 2);
    folder.run("shortest-paths roads.csv --source Aldon --paths", 2);
    folder.run("shortest-paths roads.csv --source Aldon --algorithm contraction-hierarchy", 2);
    folder.run("convert roads.csv --queries trips.csv --output trips.lp", 2);
    let before = folder.read("trips.csv");
    assert!(
        !folder.command(&format!("{TRIPS} --output trips.csv")).output().unwrap().status.success()
    );
    assert_eq!(folder.read("trips.csv"), before);
}

#[test]
fn a_negative_cycle_counts_only_between_a_pair() {
    let folder = Folder::new();
    folder.write("near.csv", "4,1\n3,4\n");
    folder.write("far.csv", "4,1\n4,3\n");
    assert_eq!(folder.objective("shortest-paths cycle.gr --queries near.csv --paths"), 2.0);
    folder.run("shortest-paths cycle.gr --queries far.csv --verify=lp -o far.json", 4);
    folder.run("verify cycle.gr far.json", 0);
    folder.run("verify cycle.gr far.json --queries near.csv", 6);
    folder.run("shortest-paths cycle.gr --queries near.csv -o near.json", 0);
    folder.write(
        "near.json",
        &folder.read("near.json").replace(": 2,", ": 3,").replace(": 2}", ": 3}"),
    );
    assert_says(&folder.run("verify cycle.gr near.json", 6).err, "pair 1 (4 -> 1)");
}

#[test]
fn saved_pairs_are_verified_with_or_without_a_hierarchy() {
    let folder = Folder::new();
    let (mut roads, mut pairs) = (String::from("from,to,length\n"), String::new());
    for node in 0..2500 {
        for next in [node + 1, node + 50].into_iter().filter(|&next| next < 2500) {
            writeln!(roads, "{node},{next},{}.5", (node * next + node / 7) % 23).unwrap();
        }
        writeln!(pairs, "{node},{}", node * 331 % 2500).unwrap();
    }
    folder.write("town.csv", &roads);
    folder.write("many.csv", &pairs);
    folder.write("few.csv", "0,0\n0,899\n");
    for (pairs, is_prepared) in [("many.csv", true), ("few.csv --paths", false)] {
        let line = format!("shortest-paths town.csv --undirected --queries {pairs}");
        let answer = folder.json(&format!("{line} --stats --verify -o saved.json"), 0);
        assert_eq!(answer["algorithm"] == "contraction-hierarchy", is_prepared);
        folder.run("verify town.csv saved.json", 0);
        let saved = folder.read("saved.json");
        folder.write("saved.json", &saved.replacen("\"distance\": 0", "\"distance\": 1", 1));
        assert_says(&folder.run("verify town.csv saved.json", 6).err, "pair 1 (0 -> 0)");
    }
}
