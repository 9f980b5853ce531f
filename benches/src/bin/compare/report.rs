//! The standings as Markdown tables.

use crate::cases::Suite;
use crate::race::{Figures, Finish, Standings};
use crate::task::Problem;

pub(crate) struct Row {
    pub(crate) suite: Suite,
    pub(crate) problem: Problem,
    /// The family and its size, or the user's file.
    pub(crate) input: String,
    /// Arcs or cells.
    pub(crate) size: usize,
    pub(crate) standings: Standings,
}

impl Row {
    /// The fastest peer's time over ours on one thread.
    pub(crate) fn ratio(&self) -> Option<f64> {
        Some(self.standings.fastest_peer()?.1.seconds / self.standings.one_thread.seconds)
    }

    /// The same time of the peer, which has integers, over ours on doubles.
    pub(crate) fn ratio_on_doubles(&self) -> Option<f64> {
        Some(self.standings.fastest_peer()?.1.seconds / self.standings.on_doubles?.seconds)
    }

    fn line(&self, cells: &[String]) -> String {
        let input = self.input.replace(['|', '`', '\n'], "?");
        format!("| {} | `{input}` | {} |\n", self.problem.name(), cells.join(" | "))
    }

    fn against_all(&self) -> String {
        let Standings { one_thread, all_threads, kept, peers, .. } = &self.standings;
        // Threads have nothing to share in a tiny problem, so a kept solver takes their column.
        let all_threads = kept.as_ref().unwrap_or(all_threads);
        let best = self.standings.fastest_peer();
        let versus = |ours: &Figures| {
            best.map_or("-".into(), |(_, peer)| ratio(peer.seconds / ours.seconds))
        };
        let others = peers.iter().filter(|(name, _)| best.is_none_or(|(best, _)| best != name));
        self.line(&[
            self.size.to_string(),
            time(one_thread.seconds),
            versus(one_thread),
            time(all_threads.seconds),
            versus(all_threads),
            best.map_or("none".into(), |(name, peer)| format!("{name} {}", time(peer.seconds))),
            format!("{} / {}", memory(Some(*one_thread)), memory(best.map(|(_, peer)| peer))),
            others
                .map(|(name, run)| format!("{name} {}", finish(*run)))
                .collect::<Vec<_>>()
                .join(", "),
        ])
    }

    fn against_integers(&self) -> Option<String> {
        let (doubles, integers) = (self.standings.on_doubles?, self.standings.one_thread);
        let over = |a: f64, b: f64| if b > 0.0 { format!("{:.2}", a / b) } else { "-".into() };
        Some(self.line(&[
            time(doubles.seconds),
            self.ratio_on_doubles().map_or("-".into(), ratio),
            over(doubles.seconds, integers.seconds),
            memory(Some(doubles)),
            over(doubles.peak_kilobytes as f64, integers.peak_kilobytes as f64),
        ]))
    }

    fn against_petgraph(&self) -> Option<String> {
        let (ours, theirs) = self
            .standings
            .on_petgraph
            .filter(|_| matches!(self.suite, Suite::Main | Suite::Tiny | Suite::File))?;
        let versus = match theirs {
            Finish::Done(peer) => ratio(peer.seconds / ours.seconds),
            Finish::Slower(limit) => format!("> {}", ratio(limit / ours.seconds)),
            Finish::Failed => "-".into(),
        };
        Some(self.line(&[self.suite.name().into(), time(ours.seconds), finish(theirs), versus]))
    }
}

pub(crate) fn markdown(rows: &[Row]) -> String {
    const AGAINST_ALL: &str = "problem | input | arcs or cells | one thread | ratio | all threads \
        | ratio | fastest peer | peak MB, ours / its | other peers";
    let with_kept =
        AGAINST_ALL.replace("one thread", "one call").replace("all threads", "kept solver");
    let suite =
        |suite| rows.iter().filter(|row| row.suite == suite).map(Row::against_all).collect();
    let tables: &[(&str, &str, String)] = &[
        ("Each family", AGAINST_ALL, suite(Suite::Main)),
        ("Shapes from applications", AGAINST_ALL, suite(Suite::Applications)),
        ("Your file", AGAINST_ALL, suite(Suite::File)),
        (
            "The same families in doubles",
            "problem | input | one thread | ratio | over integer time | peak MB | over integer memory",
            rows.iter().filter_map(Row::against_integers).collect(),
        ),
        ("Many routes on one network", AGAINST_ALL, suite(Suite::Routes)),
        ("Search without a copy", AGAINST_ALL, suite(Suite::Search)),
        ("Further questions", AGAINST_ALL, suite(Suite::Questions)),
        ("Other sizes", AGAINST_ALL, suite(Suite::Growth)),
        ("Small tables, a million cells in all", AGAINST_ALL, suite(Suite::Small)),
        ("Tiny problems, 200,000 times", &with_kept, suite(Suite::Tiny)),
        (
            "From a petgraph graph, conversion included",
            "problem | input | suite | Arcwise | petgraph | ratio",
            rows.iter().filter_map(Row::against_petgraph).collect(),
        ),
    ];
    let table = |(title, header, body): &(&str, &str, String)| {
        let rule = "|---".repeat(header.split('|').count());
        format!("### {title}\n\n| {header} |\n{rule}|\n{body}\n")
    };
    tables.iter().filter(|(.., body)| !body.is_empty()).map(table).collect()
}

/// Losses are bold, so that they stand out.
pub(crate) fn ratio(ratio: f64) -> String {
    if ratio < 1.0 { format!("**{ratio:.2}x**") } else { format!("{ratio:.1}x") }
}

fn time(seconds: f64) -> String {
    match seconds {
        ..0.01 => format!("{:.2} ms", seconds * 1e3),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        _ => format!("{seconds:.2} s"),
    }
}

fn finish(finish: Finish) -> String {
    match finish {
        Finish::Done(figures) => time(figures.seconds),
        Finish::Slower(limit) => format!("> {limit:.1} s"),
        Finish::Failed => "failed".into(),
    }
}

fn memory(figures: Option<Figures>) -> String {
    let kilobytes = figures.map(|figures| figures.peak_kilobytes).filter(|&peak| peak > 0);
    kilobytes.map_or("-".into(), |peak| format!("{:.0}", peak as f64 * 1024.0 / 1e6))
}

/// `page` with the text between its two `compare` comments replaced.
pub(crate) fn spliced(page: &str, tables: &str) -> Option<String> {
    const START: &str = "<!-- compare: start -->\n";
    const END: &str = "<!-- compare: end -->";
    let (before, rest) = page.split_once(START)?;
    Some([before, START, tables, END, rest.split_once(END)?.1].concat())
}

#[test]
fn a_lost_row_stays_in_and_the_prose_around_it_is_kept() {
    let run = |seconds| Figures { seconds, peak_kilobytes: 2000 };
    let peers =
        vec![("slow".into(), Finish::Slower(1.0)), ("quick".into(), Finish::Done(run(0.1)))];
    let standings = Standings {
        one_thread: run(0.2),
        all_threads: run(0.05),
        on_doubles: None,
        kept: None,
        on_petgraph: None,
        peers,
    };
    let row =
        Row { suite: Suite::Main, problem: Problem::Mst, input: "a|b".into(), size: 9, standings };
    let page = "Method\n<!-- compare: start -->\nold\n<!-- compare: end -->\nNotes\n";
    let page = spliced(page, &markdown(&[row])).unwrap();
    let line = "| mst | `a?b` | 9 | 200 ms | **0.50x** | 50 ms | 2.0x | quick 100 ms | 2 / 2 | slow > 1.0 s |";
    assert!(page.contains(line), "{page}");
    assert!(page.starts_with("Method\n") && page.ends_with("Notes\n") && !page.contains("old"));
}
