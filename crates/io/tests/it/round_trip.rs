//! What is written reads back as the same problem.

use arcwise_io::{Document, Format, Kind};
use fastrand::Rng;

use crate::support::*;

/// Names that could be mistaken for something else.
const NAMES: [&str; 40] = [
    "supply",
    "demand",
    "Sum",
    "Total demand",
    "'supply",
    "penalty",
    "capacity",
    "node",
    "cost",
    "from/to",
    "#N/A",
    "NULL",
    "inf",
    "M",
    "-",
    "0",
    "1",
    "2",
    "```",
    "a;1;2;3;4;5;6;7;8",
    "undirected",
    "source",
    "Note: see below",
    "orders",
    "a",
    "from",
    "to",
    "7",
    "007",
    "=1+1",
    "'=x",
    "-5",
    "a,b",
    "say \"hi\"",
    "two\nlines",
    "# note",
    "% x",
    "Zürich; 1,5",
    "x\ty",
    "1.5",
];
const NUMBERS: [&str; 9] =
    ["0", "1", "3", "0.5", "1.234", "1234.567", "2147483648", "1e-9", "12345678901234"];

fn pick<'a>(random: &mut Rng, items: &[&'a str]) -> &'a str {
    items[random.usize(..items.len())]
}

fn list(count: usize, item: impl FnMut(usize) -> String) -> String {
    format!("[{}]", (0..count).map(item).collect::<Vec<_>>().join(","))
}

fn problem(random: &mut Rng, kind: Kind) -> String {
    let mut names = NAMES.map(|name| format!("{name:?}"));
    random.shuffle(&mut names);
    let (count, others) = (random.usize(2..7), random.usize(1..5));
    let signed =
        |random: &mut Rng| format!("{}{}", pick(random, &["", "-"]), pick(random, &NUMBERS));
    let body = if matches!(kind, Kind::Transportation | Kind::Assignment) {
        let costs = list(count, |_| {
            list(others, |_| if random.u8(..5) == 0 { "null".into() } else { signed(random) })
        });
        let [supplies, demands] =
            [count, others].map(|count| list(count, |_| pick(random, &NUMBERS).into()));
        let masses = if kind == Kind::Assignment {
            String::new()
        } else {
            format!(r#","supplies":{supplies},"demands":{demands}"#)
        };
        let (rows, columns) =
            (list(count, |at| names[at].clone()), list(others, |at| names[at + 1].clone()));
        let penalties = match kind == Kind::Transportation && random.bool() {
            true => format!(r#","penalties":{}"#, list(others, |_| pick(random, &NUMBERS).into())),
            false => String::new(),
        };
        format!(r#""rows":{rows},"columns":{columns},"costs":{costs}{masses}{penalties}"#)
    } else {
        let nodes =
            list(count, |at| format!(r#"{{"name":{},"supply":{}}}"#, names[at], signed(random)));
        let arcs = list(others, |_| {
            let (from, to) = (&names[random.usize(..count)], &names[random.usize(..count)]);
            let lower = if kind == Kind::MinCostFlow { pick(random, &["0", "-2.5"]) } else { "0" };
            let capacity = if random.bool() { "null" } else { pick(random, &NUMBERS) };
            format!(
                r#"{{"from":{from},"to":{to},"cost":{},"lower":{lower},"capacity":{capacity}}}"#,
                signed(random)
            )
        });
        format!(r#""nodes":{nodes},"arcs":{arcs},"sources":[{}],"sinks":[{}]"#, names[0], names[1])
    };
    format!(r#"{{"format_version":1,"problem":"{kind}",{body}}}"#)
}

/// The lines of a problem in JSON, whatever the order of its nodes.
fn content(document: &Document) -> Vec<String> {
    let text = written(document, Format::Json);
    let mut lines: Vec<_> =
        text.lines().map(|line| line.trim_end_matches(',').to_owned()).collect();
    let nodes = lines.iter().position(|line| line.contains("{\"name\"")).unwrap_or(0);
    let count = lines.iter().filter(|line| line.contains("{\"name\"")).count();
    lines[nodes..nodes + count].sort();
    lines
}

#[test]
fn csv_and_json_keep_names_and_numbers() {
    for_seeds(1500, |seed| {
        let mut random = Rng::with_seed(seed);
        let kind = Kind::ALL[random.usize(..Kind::ALL.len())];
        let document = read(kind, problem(&mut random, kind)).unwrap();
        for format in [Format::Csv, Format::Json] {
            let file = written(&document, format);
            let back = read(kind, &file).unwrap_or_else(|error| panic!("{file}{error}"));
            assert_eq!(content(&back), content(&document), "{file}");
        }
        true
    });
}

#[test]
fn dimacs_keeps_positions_and_numbers() {
    for_seeds(300, |seed| {
        let mut random = Rng::with_seed(seed);
        let format = [Format::DimacsMin, Format::DimacsMax, Format::DimacsGraph][random.usize(..3)];
        let kind = format.kind().unwrap();
        let document = read(kind, problem(&mut random, kind)).unwrap();
        let back = Document::detect(input(written(&document, format)), &options()).unwrap();
        match kind {
            Kind::Graph => back.into_graph().unwrap().0 == document.into_graph().unwrap().0,
            Kind::MaxFlow => back.into_max_flow().unwrap().0 == document.into_max_flow().unwrap().0,
            _ => back.into_min_cost_flow().unwrap().0 == document.into_min_cost_flow().unwrap().0,
        }
    });
}

#[test]
fn a_format_that_would_lose_something_refuses() {
    let refusal = |kind, file, format| {
        read(kind, file).unwrap().write(format, &mut Vec::new()).unwrap_err().to_string()
    };
    assert_holds(refusal(Kind::Graph, crate::graph_formats::ROADS, Format::DimacsGraph), "zones");
    assert_holds(
        refusal(Kind::MaxFlow, "from,to,capacity\na,b,1", Format::DimacsMax),
        "--source and --sink",
    );
    assert_holds(
        refusal(Kind::MaxFlow, crate::json::GOLDEN[1].0, Format::DimacsMax),
        "lower bounds",
    );
    assert_holds(refusal(Kind::Graph, "a 1 2 3", Format::DimacsMin), "min-cost-flow");
}

#[test]
fn a_spreadsheet_will_not_run_a_name() {
    assert_eq!(
        shown(read(Kind::Graph, "from,to,w\n=SUM(A1),@b,-1\n")),
        "from,to,weight | '=SUM(A1),'@b,-1"
    );
}
