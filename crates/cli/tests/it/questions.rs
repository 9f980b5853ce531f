//! Each command and flag gives the right answer, worked out by hand, or the right refusal.

use serde_json::json;

use crate::support::{Folder, assert_says};

#[test]
fn optima_of_the_samples() {
    let folder = Folder::new();
    for (line, objective) in [
        ("shortest-paths roads.csv --source Aldon --target Harlow", 32.0),
        ("shortest-paths roads.csv --source Harlow --target Aldon --undirected --unweighted", 3.0),
        ("shortest-paths roads.csv --source Aldon --radius 11.5", 28.0),
        ("all-pairs apart.gr --undirected", 8.0),
        ("all-pairs apart.gr --summary", 4.0),
        ("mst roads.csv", 46.0),
        ("mst roads.csv --maximize", 79.0),
        ("max-flow pipes.max", 15.0),
        ("max-flow lanes.csv --source Mill --source Quarry --sink Harbour", 40.0),
        ("min-cost-flow delivery.min", 339.0),
        ("min-cost-flow lanes.csv --source Quarry --sink Harbour --value 25.5", 179.5),
        ("min-cost-flow lanes.csv --source Quarry --sink Harbour", 310.0),
        ("min-cost-flow short.min --deliver-most", 22.5),
        ("transportation scarce.csv --allow-shortage", 17.0),
        ("transportation scarce.csv --penalty 10 --penalty B=0.5", 18.5),
        ("transportation scarce.csv --penalty 10 --penalty B=0.5 --allow-shortage=priced", 5.0),
        ("assignment crews.csv", 26.0),
        ("assignment crews.csv --maximize", 45.0),
        ("assignment crowded.csv --partial", 5.0),
    ] {
        assert_eq!(folder.objective(line), objective, "{line}");
    }
}

#[test]
fn every_method_is_reachable_and_named() {
    let folder = Folder::new();
    for (line, algorithms) in [
        (
            "shortest-paths roads.csv --source Aldon --target Garve",
            "dijkstra bidirectional bellman-ford acyclic",
        ),
        ("all-pairs roads.csv", "floyd-warshall johnson"),
        ("mst roads.csv", "kruskal prim boruvka"),
        ("max-flow pipes.max", "push-relabel dinic edmonds-karp"),
        ("min-cost-flow delivery.min", "network-simplex cost-scaling"),
        ("transportation depots.csv", "shortlist dantzig"),
        ("assignment crews.csv", "augmenting-paths"),
    ] {
        let best = folder.json(line, 0)["objective"].clone();
        for algorithm in algorithms.split(' ') {
            let answer = folder
                .json(&format!("{line} --algorithm {algorithm} --stats --verify --threads 2"), 0);
            assert_eq!((&answer["objective"], &answer["algorithm"]), (&best, &json!(algorithm)));
            assert!(answer["read_seconds"].is_f64() && answer["solve_seconds"].is_f64());
        }
    }
    assert_eq!(folder.objective("min-cost-flow delivery.min --pivot-rule best-eligible"), 339.0);
}

#[test]
fn surplus_and_point_clouds() {
    let folder = Folder::new();
    folder.write("spare.min", "p min 3 2\nn 1 4\nn 2 4\nn 3 -5\na 1 3 0 9 2\na 2 3 0 9 3\n");
    assert_says(&folder.run("min-cost-flow spare.min", 3).out, "--allow-surplus");
    assert_eq!(folder.objective("min-cost-flow spare.min --allow-surplus"), 11.0);

    folder.write("a.csv", "x,y,mass\n0,0,1\n10,0,1\n");
    folder.write("b.csv", "x,y,mass\n13,4,1\n3,4,1\n");
    for (metric, total) in [("squared-euclidean", 50.0), ("euclidean", 10.0), ("manhattan", 14.0)] {
        let line = format!("transportation --sources a.csv --sinks b.csv --metric {metric}");
        assert_eq!(folder.objective(&line), total);
    }
}

#[test]
fn totals_keep_every_digit() {
    let problem = "p min 2 1\nn 1 4.5\nn 2 -4.5\na 1 2 0 5 4000000000000000000.01\n";
    let answer = Folder::new().pipe(problem, "min-cost-flow - --json --summary", 0).out;
    assert_says(&answer, "\"objective\": 18000000000000000000.045");
    assert!(!answer.contains("\"arcs\": ["));
}

#[test]
fn witnesses_are_told_in_the_words_of_the_file() {
    let folder = Folder::new();
    for (line, code, words) in [
        ("min-cost-flow short.min", 3, "2.5 units cannot be delivered"),
        (
            "min-cost-flow short.min",
            3,
            "3 must take in 10, but the 1 arc leading in can carry only 7.5",
        ),
        ("min-cost-flow endless.min", 4, "saves 0.3, and no arc of that cycle has a capacity"),
        ("max-flow forced.csv --source s --sink t", 3, "forced by lower bounds"),
        ("max-flow endless.max", 4, "Nothing on the path 1 -> 2 -> 3 has a capacity"),
        (
            "shortest-paths roads.csv --source Garve --target Brill",
            3,
            "only nodes Garve and Harlow",
        ),
        ("all-pairs cycle.gr", 4, "the length -2.5"),
        (
            "transportation scarce.csv",
            3,
            "destination B is 6, but only 3 can be had, from source Q",
        ),
        ("assignment crowded.csv", 3, "rows P and Q can be paired only with column A"),
    ] {
        assert_says(&folder.run(line, code).out, words);
    }
}

#[test]
fn sensitivity_gives_ranges_in_the_units_of_the_file() {
    let folder = Folder::new();
    folder.write("two.min", "p min 2 2\nn 1 5\nn 2 -5\na 1 2 0 4 0.3\na 1 2 0 inf 0.7\n");
    let answer = folder.json("min-cost-flow two.min --price 1 2 --verify", 0);
    let ferry = &answer["sensitivity"][0];
    let found = [
        &ferry["cost_high"],
        &ferry["capacity_worth"],
        &ferry["capacity_high"],
        &answer["transfer_price"],
    ];
    assert_eq!(found, [&json!(0.7), &json!(0.4), &json!(5), &json!(0.7)]);
    assert_eq!(answer["other_optimum"], false);

    let edge = &folder.json("mst roads.csv --sensitivity", 0)["sensitivity"][0];
    assert_eq!([&edge["weight_low"], &edge["weight_high"]], [&json!(null), &json!(10)]);

    folder.write("two.csv", ",A,supply\nP,1.5,4\nQ,4,9\ndemand,6,\n");
    let route = &folder.json("transportation two.csv --sensitivity", 0)["sensitivity"][0];
    assert_eq!([&route["amount"], &route["cost_high"]], [&json!(4), &json!(4)]);
}

#[test]
fn steps_lead_from_the_north_west_corner_to_the_optimum() {
    let folder = Folder::new();
    folder.write("two.csv", ",A,B,supply\nP,5,1,4\nQ,2,6,5\ndemand,3,6,\n");
    let report = folder.run("transportation two.csv --steps", 0).out;
    assert_says(&report, "Tableau 1: total 46 A B u P [3]- [1]+ 0 Q -8+ [5]- 5 v 5 1");
    assert_says(
        &report,
        "Q/A enters, 3 moves around the loop, and P/A leaves. Tableau 2: total 22",
    );
}

#[test]
fn mistakes_have_their_exit_codes() {
    let folder = Folder::new();
    for (line, code, words) in [
        ("mst missing.csv", 1, "missing.csv"),
        ("shortest-paths roads.csv --source Aldun", 1, "Aldon"),
        ("shortest-paths cycle.gr --source 1 --algorithm dijkstra", 1, "arc 2 (2 -> 3) on line 3"),
        ("max-flow pipes.max --source 1 --sink 1", 1, "sink"),
        ("mst roads.csv --output nowhere/tree.svg", 1, "folder does not exist"),
        ("shortest-paths roads.csv", 2, "--source"),
        ("mst roads.csv --algorithm dijkstra", 2, "kruskal"),
        ("mst roads.csv --output tree.png", 2, ".svg"),
        ("mst roads.csv --output roads.csv", 2, "input file"),
        ("mst roads.csv --threads 0", 2, "--threads"),
        ("mst roads.csv --time-limit nan", 2, "seconds"),
        ("transportation scarce.csv --penalty B=much", 2, "expected a number"),
        ("min-cost-flow - --nodes -", 2, "standard input"),
    ] {
        let run = folder.run(line, code);
        assert_says(&run.err, words);
        assert_eq!(run.out, "", "{line}");
    }
}

#[test]
fn the_examples_in_the_help_run_on_the_samples() {
    let folder = Folder::new();
    let commands = "shortest-paths all-pairs mst max-flow min-cost-flow transportation assignment \
                    verify convert completions";
    for command in commands.split(' ').chain([""]) {
        let help = folder.run(&format!("{command} --help"), 0).out;
        let examples: Vec<_> =
            help.lines().filter_map(|line| line.strip_prefix("  arcwise ")).collect();
        assert!(!examples.is_empty(), "{command}");
        examples.into_iter().for_each(|example| drop(folder.run(example, 0)));
    }
}
