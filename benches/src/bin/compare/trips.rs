//! What the contestants of the route rows share. `benches/peers/routes` compiles this file too.

use std::time::Instant;

/// The pairs of the row that times queries.
pub const QUERIES: usize = 100_000;
/// The rows and the columns of a table.
pub const TABLE_SIDE: usize = 1_000;
/// The pairs whose distances are the objective of a row that times a preparation.
pub const CHECKS: usize = 100;

/// `count` pairs of nodes, spread over the graph.
pub fn pairs(node_count: usize, count: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..count).map(move |at| {
        (at * 7919 % node_count, (at * 104_729 + at / node_count * 31 + 13) % node_count)
    })
}

/// An arc's weight in traffic, which slows one road in ten by a factor that depends on the way.
pub fn in_traffic(tail: usize, head: usize, weight: i64) -> i64 {
    if (tail + head) * 7919 % 101 < 10 { weight * (2 + i64::from(tail < head)) } else { weight }
}

/// Times `work` alone, and replies with the `objective` of what it made.
pub fn reply<T>(work: impl FnOnce() -> T, objective: impl FnOnce(T) -> i128) {
    println!("ready");
    let start = Instant::now();
    let made = work();
    let seconds = start.elapsed().as_secs_f64();
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.split_whitespace().skip_while(|&word| word != "VmHWM:").nth(1);
    println!("{} {seconds} {}", objective(made), peak.unwrap_or("0"));
}
