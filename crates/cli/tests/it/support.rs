//! A scratch folder with the samples in it, and the binary run there.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// Small problems beside the samples: one for each witness, and some with awkward numbers.
const FILES: [(&str, &str); 11] = [
    ("short.min", "p min 3 2\nn 1 10\nn 3 -10\na 1 2 0 inf 1\na 2 3 0 7.5 2\n"),
    ("endless.min", "p min 3 3\nn 1 1\nn 2 -1\na 1 2 0 1 1\na 2 3 0 inf -0.5\na 3 2 0 inf 0.2\n"),
    ("endless.max", "p max 3 3\nn 1 s\nn 3 t\na 1 2 inf\na 1 3 4\na 2 3 inf\n"),
    ("forced.csv", "from,to,lower,capacity\ns,a,5,9\na,t,0,3\n"),
    ("cycle.gr", "p sp 4 4\na 1 2 1\na 2 3 -4\na 3 2 1.5\na 4 1 2\n"),
    ("apart.gr", "p sp 4 2\na 1 2 3\na 3 4 1\n"),
    ("scarce.csv", ",A,B,supply\nP,1,-,4\nQ,2,5,3\ndemand,2,6,\n"),
    ("crowded.csv", ",A,B,C\nP,1,-,-\nQ,2,-,-\nR,3,4,5\n"),
    // No integer scale holds these, so they are solved as floats whose sums need remainders.
    ("wide.gr", "p sp 3 2\na 1 2 1e30\na 2 3 1e-30\n"),
    ("wide.min", "p min 3 2\nn 1 0.5\nn 3 -0.5\na 1 2 0 2 1e30\na 2 3 0 2 1e-30\n"),
    ("wide.csv", ",A,B,supply\nP,1e30,3e-30,2\nQ,2e30,1e-30,2\ndemand,3,1,\n"),
];

/// A command line for every command and every outcome, with its exit code.
pub(crate) const CASES: [(&str, i32); 34] = [
    ("shortest-paths roads.csv --undirected --source Corby", 0),
    ("shortest-paths roads.csv --source Aldon --target Harlow", 0),
    ("shortest-paths roads.csv --source Aldon --source Garve --radius 9.25", 0),
    ("shortest-paths apart.gr --source 1 --target 4", 3),
    ("shortest-paths cycle.gr --source 1", 4),
    ("shortest-paths wide.gr --source 1", 0),
    ("shortest-paths roads.csv --queries trips.csv --paths", 0),
    ("all-pairs roads.csv", 0),
    ("all-pairs cycle.gr", 4),
    ("all-pairs wide.gr", 0),
    ("mst roads.csv --maximize", 0),
    ("mst apart.gr", 0),
    ("max-flow pipes.max", 0),
    ("max-flow lanes.csv --source Mill --source Quarry --sink Harbour --undirected", 0),
    ("max-flow forced.csv --source s --sink t", 3),
    ("max-flow endless.max", 4),
    ("min-cost-flow delivery.min", 0),
    ("min-cost-flow lanes.csv --nodes sites.csv", 0),
    ("min-cost-flow lanes.csv --source Mill --sink Harbour --value 2.25", 0),
    ("min-cost-flow lanes.csv --source Mill --sink Airport", 0),
    ("min-cost-flow short.min", 3),
    ("min-cost-flow short.min --deliver-most", 0),
    ("min-cost-flow endless.min", 4),
    ("min-cost-flow wide.min", 0),
    ("transportation depots.csv", 0),
    ("transportation depots.csv --maximize", 0),
    ("transportation scarce.csv", 3),
    ("transportation scarce.csv --penalty B=0.25", 0),
    ("transportation wide.csv", 0),
    ("transportation wells.csv --sinks farms.csv --metric euclidean", 0),
    ("assignment crews.csv", 0),
    ("assignment crews.csv --maximize", 0),
    ("assignment crowded.csv", 3),
    ("assignment crowded.csv --partial", 0),
];

/// The problem's file in one of the [`CASES`].
pub(crate) fn file_of(line: &str) -> &str {
    line.split(' ').nth(1).unwrap()
}

pub(crate) struct Folder(TempDir);

pub(crate) struct Run {
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Folder {
    pub(crate) fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        for sample in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("samples")).unwrap() {
            let sample = sample.unwrap();
            fs::copy(sample.path(), folder.0.path().join(sample.file_name())).unwrap();
        }
        FILES.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn file_count(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }

    /// The binary with the words of `line` as its arguments.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_arcwise"));
        command.current_dir(self.0.path()).args(line.split_whitespace());
        command
    }

    /// Runs `line` with `input` on standard input, and insists on the exit code.
    pub(crate) fn pipe(&self, input: &str, line: &str, code: i32) -> Run {
        let mut command = assert_cmd::Command::from_std(self.command(line));
        let assert = command.write_stdin(input).assert().code(code);
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let output = assert.get_output();
        Run { out: text(&output.stdout), err: text(&output.stderr) }
    }

    pub(crate) fn run(&self, line: &str, code: i32) -> Run {
        self.pipe("", line, code)
    }

    pub(crate) fn json(&self, line: &str, code: i32) -> Value {
        serde_json::from_str(&self.run(&format!("{line} --json"), code).out).unwrap()
    }

    /// The verified optimum.
    pub(crate) fn objective(&self, line: &str) -> f64 {
        self.json(&format!("{line} --verify"), 0)["objective"].as_f64().unwrap()
    }
}

/// Insists that `text` has `part`, wherever its lines are broken.
#[track_caller]
pub(crate) fn assert_says(text: &str, part: &str) {
    let flat = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(flat.contains(part), "{part:?} is not in:\n{text}");
}
