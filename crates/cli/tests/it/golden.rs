//! The JSON format is a promise: these files change only with `format_version`.
//!
//! Each problem has one optimum, but many potentials or prices may prove it. Those are compared by
//! `verify`, which must go on confirming the files as they stand.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::support::Folder;

const GOLDEN: [(&str, &str, i32); 13] = [
    ("tree", "shortest-paths roads.csv --undirected --source Corby", 0),
    ("route", "shortest-paths roads.csv --source Aldon --target Harlow", 0),
    ("no-route", "shortest-paths apart.gr --source 1 --target 4", 3),
    ("all-pairs", "all-pairs apart.gr", 0),
    ("mst", "mst roads.csv", 0),
    ("max-flow", "max-flow endless.max --source 2 --sink 1", 0),
    ("endless-path", "max-flow endless.max", 4),
    ("min-cost-flow", "min-cost-flow lanes.csv --nodes sites.csv", 0),
    ("stranded", "min-cost-flow short.min", 3),
    ("transportation", "transportation depots.csv", 0),
    ("shortfall", "transportation scarce.csv", 3),
    ("assignment", "assignment crews.csv", 0),
    ("crowded", "assignment crowded.csv", 3),
];

/// Blanks what a faster method might choose otherwise.
fn without_prices(json: &mut Value) {
    match json {
        Value::Array(items) => items.iter_mut().for_each(without_prices),
        Value::Object(fields) => {
            for (key, value) in fields {
                let is_free =
                    ["potential", "potentials", "price", "reduced_cost"].contains(&&**key);
                if is_free { *value = Value::Null } else { without_prices(value) }
            }
        }
        _ => {}
    }
}

/// Set `UPDATE_GOLDEN` to write the files anew.
#[test]
fn answers_keep_their_format() {
    let folder = Folder::new();
    for (name, line, code) in GOLDEN {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/golden/{name}.json"));
        let fresh = folder.run(&format!("{line} --json"), code).out;
        if std::env::var_os("UPDATE_GOLDEN").is_some() {
            fs::write(&path, &fresh).unwrap();
        }
        let golden = fs::read_to_string(&path).unwrap();
        let [fresh, kept] = [&fresh, &golden].map(|text| {
            // The wording of how a file was read is no part of the promise.
            let mut json: Value = serde_json::from_str(text).unwrap();
            json.as_object_mut().unwrap().remove("input");
            without_prices(&mut json);
            json
        });
        assert_eq!(fresh, kept, "{name}");
        folder.pipe(&golden, &format!("verify {} -", line.split(' ').nth(1).unwrap()), 0);
    }
}

#[test]
fn a_stored_plan_that_ties_with_ours_is_confirmed() {
    Folder::new().pipe(
        include_str!("../golden/transportation-tied.json"),
        "verify depots.csv -",
        0,
    );
}
