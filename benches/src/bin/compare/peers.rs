//! Which peers solve which problem, and whether they are installed.

use std::collections::HashMap;
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::cases::TINY_REPEATS;
use crate::task::Problem::{
    self, AllPairs, Assignment, MaxFlow, MinCostFlow, Mst, ShortestPaths, Transportation,
};
use crate::task::Task;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Library {
    Lemon,
    Boost,
    OrTools,
    Pot,
    SciPy,
    Lap,
    PyMaxflow,
    Igraph,
    Rustworkx,
    FastPaths,
    RoutingKit,
}

enum Source {
    /// A file in `benches/peers`, without its extension.
    Cpp(&'static str),
    /// A module to import.
    Python(&'static str),
    /// A binary of `benches/peers/routes`, and the crate that it needs.
    Cargo(&'static str),
}

impl Library {
    /// Its name, its driver, and the command that installs it.
    fn facts(self) -> (&'static str, Source, &'static str) {
        match self {
            Self::Lemon => ("LEMON", Source::Cpp("lemon"), "apt install g++ liblemon-dev"),
            Self::Boost => ("Boost", Source::Cpp("boost"), "apt install g++ libboost-graph-dev"),
            Self::OrTools => ("OR-Tools", Source::Python("ortools"), "pip install ortools"),
            Self::Pot => ("POT", Source::Python("ot"), "pip install pot"),
            Self::SciPy => ("SciPy", Source::Python("scipy"), "pip install scipy"),
            Self::Lap => ("lap", Source::Python("lap"), "pip install lap"),
            Self::PyMaxflow => ("PyMaxflow", Source::Python("maxflow"), "pip install pymaxflow"),
            Self::Igraph => ("igraph", Source::Python("igraph"), "pip install igraph"),
            Self::Rustworkx => ("rustworkx", Source::Python("rustworkx"), "pip install rustworkx"),
            Self::FastPaths => {
                ("fast_paths", Source::Cargo("fast_paths"), "let cargo reach crates.io")
            }
            Self::RoutingKit => ("RoutingKit", Source::Cargo("routingkit-cch"), "apt install g++"),
        }
    }
}

/// The methods that take a task. Those that are usually fast come first, since the best time so
/// far sets how long the others may run.
fn methods(problem: Problem, task: &Task) -> Vec<(Library, &'static str)> {
    use Library::{Boost, FastPaths, Lap, Lemon, OrTools, Pot, PyMaxflow, RoutingKit, SciPy};

    let negative = task.costs.iter().any(|&cost| cost < 0);
    let square = task.supplies.len() == task.demands.len();
    let floyd_warshall = [(SciPy, "floyd-warshall"), (Boost, "floyd-warshall")];
    let routers = |stage| vec![(RoutingKit, stage), (FastPaths, stage)];
    match problem {
        _ if problem.is_routing() && task.costs.iter().any(|&cost| cost <= 0) => Vec::new(),
        Problem::MapDijkstra
        | Problem::MapAStar
        | Problem::MapBreadthFirst
        | Problem::ShortRoutes
        | Problem::Question(_) => Vec::new(),
        Problem::RoutePreparation => routers("prepare"),
        Problem::RouteQueries => routers("queries"),
        Problem::RouteTable => routers("table"),
        Problem::NewWeights => routers("update"),
        MinCostFlow => vec![(Lemon, "scaling"), (Lemon, "simplex"), (OrTools, "min-cost-flow")],
        MaxFlow => vec![
            (OrTools, "max-flow"),
            (PyMaxflow, "bk"),
            (Boost, "push-relabel"),
            (Boost, "bk"),
            (Lemon, "preflow"),
        ],
        ShortestPaths if negative => vec![(Lemon, "bellman-ford")],
        ShortestPaths => vec![(Lemon, "dijkstra"), (Boost, "dijkstra"), (SciPy, "dijkstra")],
        AllPairs if negative => floyd_warshall.into(),
        AllPairs => [[(Boost, "all-dijkstra"), (Lemon, "all-dijkstra")], floyd_warshall].concat(),
        Mst => vec![(Lemon, "kruskal"), (SciPy, "kruskal")],
        Transportation => vec![(Lemon, "simplex"), (Pot, "emd")],
        Assignment if square => {
            vec![(Lap, "lapjv"), (OrTools, "assignment"), (SciPy, "assignment"), (Lemon, "simplex")]
        }
        Assignment => vec![(Lap, "lapjv"), (SciPy, "assignment")],
    }
}

/// A command that takes a task file as its last argument.
pub(crate) struct Contestant {
    pub(crate) name: String,
    pub(crate) words: Vec<OsString>,
}

/// Finds each library once, and compiles the C++ drivers into `scratch`.
pub(crate) struct Peers {
    scratch: PathBuf,
    found: HashMap<Library, Option<Vec<OsString>>>,
}

impl Peers {
    pub(crate) fn new(scratch: &Path) -> Self {
        Self { scratch: scratch.to_owned(), found: HashMap::new() }
    }

    /// The installed peers for a task, with the `further` ones that its question names. Python's are
    /// left out of the tiny problems, which would time the interpreter.
    pub(crate) fn of(
        &mut self,
        problem: Problem,
        further: &[(Library, &'static str)],
        task: &Task,
    ) -> Vec<Contestant> {
        let mut contestants = Vec::new();
        for (library, method) in [&methods(problem, task), further].concat() {
            let (name, source, install) = library.facts();
            if task.repeats >= TINY_REPEATS && matches!(source, Source::Python(_)) {
                continue;
            }
            let launcher = self.found.entry(library).or_insert_with(|| {
                let launcher = launcher(&source, &self.scratch);
                if launcher.is_none() {
                    eprintln!("{name} is skipped. To add it: {install}");
                }
                launcher
            });
            contestants.extend(launcher.iter().map(|words| Contestant {
                name: format!("{name} {method}"),
                words: words.iter().cloned().chain([method.into()]).collect(),
            }));
        }
        contestants
    }
}

fn launcher(source: &Source, scratch: &Path) -> Option<Vec<OsString>> {
    let drivers = Path::new(env!("CARGO_MANIFEST_DIR")).join("peers");
    let tool = |variable, default: &str| env::var_os(variable).unwrap_or_else(|| default.into());
    let succeeds = |command: &mut Command| {
        command.stdout(Stdio::null()).stderr(Stdio::null()).status().is_ok_and(|s| s.success())
    };
    match *source {
        Source::Cpp(stem) => {
            let program = scratch.join(stem);
            let mut compile = Command::new(tool("CXX", "c++"));
            compile.args(["-std=c++17", "-O3", "-march=native", "-DNDEBUG", "-o"]).arg(&program);
            compile.arg(drivers.join(stem).with_extension("cpp"));
            compile.args((stem == "lemon").then_some("-llemon"));
            succeeds(&mut compile).then(|| vec![program.into()])
        }
        Source::Cargo(name) => {
            let built = drivers.join("routes/target");
            let mut build = Command::new(tool("CARGO", "cargo"));
            build.args(["build", "--release", "--bin", name, "--features", name, "--target-dir"]);
            build.arg(&built).current_dir(drivers.join("routes"));
            succeeds(&mut build).then(|| vec![built.join("release").join(name).into()])
        }
        Source::Python(module) => {
            let python = tool("PYTHON", "python3");
            succeeds(Command::new(&python).args(["-c", &format!("import numpy, {module}")]))
                .then(|| vec![python, drivers.join("python.py").into(), module.into()])
        }
    }
}
