//! What the fuzz targets share: reading bytes as a problem, and using up the result.

use arcwise_io::{Document, Empty, Error, Format, Input, Kind, Layout, Options};

/// Larger problems are read but not built or written: a short header may declare millions of nodes.
const MOST_BUILT: usize = 10_000;

pub fn input(bytes: &[u8]) -> Input {
    Input::from_bytes("file", bytes)
}

/// A number that changes with any byte. It picks the kind of problem and the flags, so that a seed
/// can be a plain file.
pub fn choice(bytes: &[u8]) -> usize {
    bytes.iter().fold(0_usize, |sum, &byte| sum.wrapping_mul(31).wrapping_add(byte.into()))
        % 1_000_003
}

pub fn options(choice: usize) -> Options {
    let (options, yes) = (Options::default(), choice % 2 == 0);
    match choice / 2 % 16 {
        0 => options.with_undirected(true).with_unweighted(yes),
        1 => options.with_directed(true).with_unweighted(yes),
        2 => options.with_from("1").with_to("2").with_weight("3").with_reverse_cost("4"),
        3 => options.with_header(yes).with_empty_cost(Empty::Zero),
        4 => options.with_layout(if yes { Layout::List } else { Layout::Matrix }),
        5 => options.with_layout(Layout::Matrix).with_row_names(yes).with_zero_arcs(yes),
        6 => options.with_row_names(yes).with_supply("2"),
        7 => options.with_range("B2:F9").with_through_zones(true),
        _ => options,
    }
}

/// Reads `file` as one kind of problem, or as what it shows itself to be.
pub fn read(file: Input, choice: usize) {
    let options = options(choice / 6);
    use_up(match Kind::ALL.get(choice % 6) {
        Some(&kind) => Document::read(file, kind, &options),
        None => Document::detect(file, &options),
    });
}

/// An error must name its file. A problem is described, written and built.
pub fn use_up(read: Result<Document, Error>) {
    let document = match read {
        Ok(document) => document,
        Err(error) => return assert!(error.to_string().contains(": "), "{error}"),
    };
    document.first_rows(3);
    let reading = document.reading().to_string();
    if reading.split(' ').filter_map(|word| word.parse().ok()).any(|size: usize| size > MOST_BUILT)
    {
        return;
    }
    for format in
        [Format::Csv, Format::Json, Format::DimacsMin, Format::DimacsMax, Format::DimacsGraph]
    {
        document.write(format, &mut std::io::sink()).ok();
    }
    match document.kind() {
        Kind::Graph => drop(document.into_graph()),
        Kind::MaxFlow => drop(document.into_max_flow()),
        Kind::MinCostFlow => drop(document.into_min_cost_flow()),
        Kind::Transportation => drop(document.into_transportation()),
        _ => drop(document.into_assignment()),
    }
}

/// `bytes` if they have one of the `starts`, and otherwise after one of them, so that the fuzzer
/// stays with the parsers that those select.
pub fn starting_with(starts: &[&str], bytes: &[u8]) -> Vec<u8> {
    let has_start = starts.iter().any(|start| bytes.starts_with(&start.as_bytes()[..4]));
    let start = if has_start {
        ""
    } else {
        starts[usize::from(bytes.first().copied().unwrap_or(0)) % starts.len()]
    };
    [start.as_bytes(), &bytes[usize::from(!has_start).min(bytes.len())..]].concat()
}
