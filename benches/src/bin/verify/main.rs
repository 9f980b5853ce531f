//! `cargo xtask verify`: every algorithm against the checkers, and the checkers against spoiled
//! answers, on random instances.

mod case;
mod cuts;
mod cuts_and_tables;
mod flows;
mod forests;
mod paths;
mod reference;
mod spoil;
mod tables;
mod trial;

use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{fs, thread};

use anyhow::{Result, anyhow};
use clap::Parser;
use fastrand::Rng;
use rayon::prelude::*;

use case::{Case, Choice};
use trial::{Counts, Run, Trial, run};

macro_rules! problems {
    ($($name:literal => $module:ident::$question:ident,)*) => {
        &[$(($name, [run::<$module::$question<i128>>, run::<$module::$question<f64>>])),*]
    };
}

/// Each problem's name, with its run on integers and on floats.
const PROBLEMS: &[(&str, [Run; 2])] = problems! {
    "min-cost-flow" => flows::Cheapest,
    "largest-flow" => flows::Largest,
    "flow-ranges" => flows::Ranged,
    "max-flow" => cuts::Maximum,
    "circulation" => cuts::Feasible,
    "min-cut" => cuts::MinimumCut,
    "disjoint-paths" => cuts::Disjoint,
    "matching" => cuts::Bipartite,
    "closure" => cuts::Closure,
    "shortest-paths" => paths::Tree,
    "route" => paths::OneRoute,
    "all-pairs" => paths::Table,
    "hop-limited" => paths::HopLimited,
    "schedule" => paths::Project,
    "mst" => forests::Spanning,
    "transportation" => tables::Shipping,
    "plan-ranges" => tables::Ranged,
    "assignment" => tables::Pairing,
    "global-min-cut" => cuts_and_tables::Weakest,
    "cut-tree" => cuts_and_tables::Tree,
    "k-best-assignments" => cuts_and_tables::Ranked,
    "bottleneck" => cuts_and_tables::Fairest,
    "k-pairs" => cuts_and_tables::Counted,
    "cost-limit" => cuts_and_tables::Limited,
    "given-mass" => cuts_and_tables::Partial,
};

/// Shrinking is slow, and further disagreements on one problem are usually the same fault.
const SAVED_PER_PROBLEM: usize = 3;

/// Solves random instances by every algorithm, and puts each outcome to its checker. Then spoils
/// the outcomes: whatever is still confirmed must have the right status and objective.
///
/// The instances go to the problems in turn. Disagreements are shrunk and saved as the
/// problem's serde JSON.
#[derive(Parser)]
#[command(bin_name = "cargo xtask verify")]
struct Arguments {
    /// The same seed gives the same instances.
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// The number of instances.
    #[arg(long, default_value_t = 10_000)]
    count: u64,
    /// One instance in this many also goes to the LP and to a plain exact solver, and is spoiled in
    /// more ways.
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = clap::value_parser!(u64).range(1..))]
    thorough: u64,
    /// Where shrunk problems are saved.
    #[arg(long, value_name = "FOLDER", default_value = "target/disagreements")]
    output: PathBuf,
}

fn case_at(seed: u64, index: u64) -> Case {
    Case::random(&mut Rng::with_seed(Rng::with_seed(seed).u64(..) ^ index))
}

/// Runs a case. A panic is a disagreement like any other.
fn attempt(runs: [Run; 2], case: &Case, seed: u64, trial: &mut Trial) -> Result<()> {
    let run = runs[usize::from(case.has(Choice::Floats))];
    let caught: thread::Result<_> =
        panic::catch_unwind(AssertUnwindSafe(|| run(case, seed, trial)));
    caught.unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        Err(anyhow!("panic: {}", text.or(payload.downcast_ref().copied()).unwrap_or("?")))
    })
}

/// What was confirmed for one problem, and the indices of its disagreements.
fn sweep(problem: usize, seed: u64, count: u64, thorough: u64) -> (Counts, Vec<u64>) {
    let turns = PROBLEMS.len() as u64;
    let one = |turn: u64| {
        let (index, mut trial) =
            (turn * turns + problem as u64, Trial::new(turn.is_multiple_of(thorough)));
        let failed =
            attempt(PROBLEMS[problem].1, &case_at(seed, index), index, &mut trial).is_err();
        (trial.counts, Vec::from_iter(failed.then_some(index)))
    };
    let instances = count.saturating_sub(problem as u64).div_ceil(turns);
    (0..instances).into_par_iter().map(one).reduce(Default::default, |(a, mut all), (b, more)| {
        all.extend(more);
        (a + b, all)
    })
}

fn main() -> Result<ExitCode> {
    let Arguments { seed, count, thorough, output } = Arguments::parse();
    panic::set_hook(Box::new(|_| {}));
    let mut disagreements = 0;
    for (problem, &(name, runs)) in PROBLEMS.iter().enumerate() {
        let (counts, failed) = sweep(problem, seed, count, thorough);
        let Counts { solves: [optimal, infeasible, unbounded], rejected, harmless } = counts;
        println!(
            "{name}: {optimal} optimal, {infeasible} infeasible and {unbounded} unbounded solves \
             confirmed; {rejected} spoiled answers rejected and {harmless} still right; {} \
             disagreements",
            failed.len()
        );
        disagreements += failed.len();
        for &index in failed.iter().take(SAVED_PER_PROBLEM) {
            let trial = || Trial::new((index / PROBLEMS.len() as u64).is_multiple_of(thorough));
            let fails = |case: &Case| attempt(runs, case, index, &mut trial()).is_err();
            let case = case_at(seed, index).shrunk(fails);
            let mut trial = Trial { stored: Some(String::new()), ..trial() };
            let fault =
                attempt(runs, &case, index, &mut trial).err().unwrap_or(anyhow!("not repeatable"));
            let numbers = if case.has(Choice::Floats) { "f64" } else { "i128" };
            let path = output.join(format!("{name}-{numbers}-{seed}-{index}.json"));
            fs::create_dir_all(&output)?;
            fs::write(&path, trial.stored.unwrap_or_default())?;
            println!("  {}: {fault}", path.display());
        }
    }
    println!("{count} instances, {disagreements} disagreements");
    Ok(if disagreements == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

#[cfg(test)]
mod tests {
    use super::{PROBLEMS, Run, Trial, attempt, case_at, sweep};

    #[test]
    fn whatever_either_road_confirms_has_the_status_and_objective_of_an_exact_solve() {
        for (problem, (name, _)) in PROBLEMS.iter().enumerate() {
            let (counts, failed) = sweep(problem, 1, 60 * PROBLEMS.len() as u64, 1);
            assert!(failed.is_empty(), "{name}: instances {failed:?}");
            assert!(counts.solves[0] > 0 && counts.rejected > 0 && counts.harmless > 0, "{name}");
        }
    }

    #[test]
    fn a_panic_is_a_disagreement() {
        let broken: Run = |_, _, _| panic!("broken");
        let fault = attempt([broken; 2], &case_at(1, 0), 0, &mut Trial::new(false)).unwrap_err();
        assert_eq!(fault.to_string(), "panic: broken");
    }
}
