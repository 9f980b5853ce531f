//! Reads the arguments of a route peer: a row's name, and a task file as `compare/task.rs` has it.

#[path = "../../../src/bin/compare/trips.rs"]
pub mod trips;

/// The row, the number of nodes, and the arcs.
pub fn arguments() -> (String, usize, Vec<(usize, usize, i64)>) {
    let [_, row, file] = Vec::from_iter(std::env::args()).try_into().expect("a row and a file");
    let bytes = std::fs::read(file).expect("a task file");
    let mut words = bytes.as_chunks().0.iter().map(|&word| i64::from_le_bytes(word));
    let [header, _, _, tails, heads, _, weights] = [(); 7].map(|()| {
        let len = words.next().expect("seven lists");
        Vec::from_iter(words.by_ref().take(len as usize))
    });
    let arc = |arc: usize| (tails[arc] as usize, heads[arc] as usize, weights[arc]);
    (row, header[1] as usize, (0..weights.len()).map(arc).collect())
}
