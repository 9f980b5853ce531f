//! The README's table: one line for each problem, over all its rows.

use crate::report::{Row, ratio};
use crate::task::Problem;

fn heading(problem: Problem) -> &'static str {
    match problem {
        Problem::MinCostFlow => "minimum-cost flow",
        Problem::MaxFlow => "maximum flow",
        Problem::ShortestPaths => "paths from one source",
        Problem::AllPairs => "paths between all pairs",
        Problem::Mst => "spanning trees",
        Problem::Transportation => "transportation",
        Problem::Assignment => "assignment",
        _ if problem.is_routing() => "many routes on one network",
        _ if problem.is_on_a_map() || problem == Problem::ShortRoutes => "search without a copy",
        _ => "further questions",
    }
}

pub(crate) fn markdown(rows: &[Row]) -> String {
    let mut groups: Vec<(&str, Vec<f64>)> = Vec::new();
    for row in rows {
        let (name, ratios) =
            (heading(row.problem), row.ratio().into_iter().chain(row.ratio_on_doubles()));
        match groups.iter_mut().find(|(known, _)| *known == name) {
            Some((_, all)) => all.extend(ratios),
            None => groups.push((name, ratios.collect())),
        }
    }
    let line = |(name, ratios): &(&str, Vec<f64>)| {
        let worst = ratios.iter().copied().reduce(f64::min)?;
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        Some(format!("| {name} | {} | {} | {} |\n", ratios.len(), ratio(mean), ratio(worst)))
    };
    let lines: String = groups.iter().filter_map(line).collect();
    format!("| problem | inputs | geometric mean | worst |\n|---|---|---|---|\n{lines}")
}

#[test]
fn doubles_count_as_inputs_of_their_own() {
    use crate::race::{Figures, Finish, Standings};

    let run = |seconds| Figures { seconds, peak_kilobytes: 0 };
    let standings = Standings {
        one_thread: run(0.125),
        all_threads: run(0.1),
        on_doubles: Some(run(2.0)),
        kept: None,
        on_petgraph: None,
        peers: vec![("peer".into(), Finish::Done(run(1.0)))],
    };
    let (suite, problem) = (crate::cases::Suite::Main, Problem::Mst);
    let table = markdown(&[Row { suite, problem, input: String::new(), size: 1, standings }]);
    assert!(table.ends_with("| spanning trees | 2 | 2.0x | **0.50x** |\n"), "{table}");
}
