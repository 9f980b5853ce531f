//! `cargo xtask compare`: times Arcwise beside its peers. `docs/benchmarks.md` has the method.

mod cases;
mod chart;
mod driver;
mod kept;
mod peers;
mod questions;
mod race;
mod report;
mod routes;
mod search;
mod summary;
mod task;
#[expect(unreachable_pub, reason = "the route peers export it")]
mod trips;
mod user_file;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use arcwise_benches::families::Family;
use clap::Parser;

use cases::Suite;
use driver::Driver;
use peers::Peers;
use report::Row;
use task::{Problem, Task};

/// Times Arcwise beside the peers that are installed, and prints Markdown tables.
///
/// A run of every row also rewrites the tables and the chart of docs/benchmarks.md, and the README's
/// summary.
/// PYTHON and CXX name the interpreter and the compiler for the peers.
#[derive(Parser)]
#[command(bin_name = "cargo xtask compare")]
struct Arguments {
    /// Only the rows whose suite/problem/family/size contains this, such as main/max-flow.
    filter: Option<String>,
    /// Your own file, in any format that `arcwise` reads, in place of the generated rows.
    #[arg(long, conflicts_with = "filter")]
    file: Option<PathBuf>,
    /// What to ask of the file, where it does not say. Shortest paths start at its first node.
    #[arg(long, requires = "file")]
    problem: Option<Problem>,
    /// Runs of each contestant; the median counts.
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// The seed of the generated rows.
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Be one contestant, on the task file given by --file.
    #[arg(long, hide = true, requires = "file")]
    driver: Option<Driver>,
    /// That contestant's further question, in place of --problem.
    #[arg(long, hide = true, requires = "driver")]
    question: Option<String>,
    /// That contestant's threads; 0 is all.
    #[arg(long, hide = true, default_value_t = 0)]
    threads: usize,
}

fn main() -> Result<()> {
    let Arguments { filter, file, problem, runs, seed, driver, question, threads } =
        Arguments::parse();
    if let (Some(driver), Some(file)) = (driver, &file) {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build_global()?;
        return match question {
            Some(name) if driver == Driver::Pathfinding => {
                questions::by_pathfinding(&name, &Task::load(file)?)
            }
            Some(name) => (questions::named(&name)?.ours)(&Task::load(file)?),
            None => match (problem.context("no problem is given")?, Task::load(file)?) {
                (Problem::ShortRoutes, task) => search::short_routes(driver, &task),
                (problem, task) if problem.is_on_a_map() => {
                    search::on_a_map(driver, problem, &task)
                }
                (problem, task) if driver == Driver::OursKept => kept::run(problem, &task),
                (problem, task) => driver::run(driver, problem, task),
            },
        };
    }

    let all_cases = || cases::all().chain(questions::cases());
    let scratch = tempfile::tempdir()?;
    let mut peers = Peers::new(scratch.path());
    let mut rows = Vec::new();
    let mut measure = |suite, problem: Problem, input: String, task: Task| -> Result<()> {
        let label = format!("{} {input}", problem.name());
        let standings = race::race(suite, problem, &task, runs, &mut peers, scratch.path());
        let standings = standings.with_context(|| label.clone())?;
        let row = Row { suite, problem, input, size: task.size(), standings };
        eprintln!("{label}: {}", row.ratio().map_or("no peer".into(), |r| format!("{r:.2}x")));
        rows.push(row);
        Ok(())
    };
    if let Some(file) = &file {
        let (problem, task) = user_file::read(file, problem)?;
        measure(Suite::File, problem, file.display().to_string(), task)?;
    } else {
        for case in all_cases().filter(|case| case.id().contains(filter.as_deref().unwrap_or(""))) {
            let family = Family::named(case.family).context("no such family")?;
            let mut task = Task {
                repeats: case.suite.repeats(case.size),
                ..(family.generate)(case.size, seed).into()
            };
            if let Problem::Question(name) = case.problem {
                (questions::named(name)?.pose)(&mut task);
            }
            measure(case.suite, case.problem, format!("{} {}", case.family, case.size), task)?;
        }
    }
    let ids = || all_cases().map(|case| case.id()).collect::<Vec<_>>().join("\n");
    ensure!(!rows.is_empty(), "the filter matches none of these rows:\n{}", ids());

    let tables = report::markdown(&rows);
    print!("{tables}");
    if filter.is_none() && file.is_none() {
        let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs");
        for (page, text) in [("benchmarks.md", tables), ("../README.md", summary::markdown(&rows))]
        {
            let spliced = report::spliced(&fs::read_to_string(docs.join(page))?, &text);
            fs::write(
                docs.join(page),
                spliced.with_context(|| format!("{page} has lost its markers"))?,
            )?;
        }
        fs::write(docs.join("benchmarks.svg"), chart::svg(&rows))?;
    }
    Ok(())
}
