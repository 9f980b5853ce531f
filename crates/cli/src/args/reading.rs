//! The flags that say how to read a problem's files.

use std::path::PathBuf;

use arcwise_graph_core::transport::Metric;
use arcwise_io::{DecimalMark, Empty, Kind, Layout, Options};
use clap::{Args, Command};

use super::one_of;

/// The flags that name further files.
pub(crate) const FILE_FLAGS: [&str; 5] = ["nodes", "supplies", "demands", "sinks", "queries"];
const NETWORKS: &str = "Reading networks";
const POINTS: &str = "Reading points";

#[derive(Args, Debug)]
#[command(next_help_heading = "Reading tables")]
pub(crate) struct ReadFlags {
    /// A table of the nodes, with their supplies or x and y
    #[arg(long, value_name = "FILE")]
    pub(crate) nodes: Option<PathBuf>,
    /// The supply of each source
    #[arg(long, value_name = "FILE", requires = "demands")]
    pub(crate) supplies: Option<PathBuf>,
    /// The demand of each destination
    #[arg(long, value_name = "FILE", requires = "supplies")]
    pub(crate) demands: Option<PathBuf>,
    /// The column, by name or by number from 1, where an arc starts
    #[arg(long, value_name = "COLUMN")]
    from: Option<String>,
    /// The column where an arc ends
    #[arg(long, value_name = "COLUMN")]
    to: Option<String>,
    /// The column or attribute of costs or lengths
    #[arg(long, value_name = "COLUMN", visible_alias = "cost")]
    weight: Option<String>,
    /// The column of capacities, or none
    #[arg(long, value_name = "COLUMN")]
    capacity: Option<String>,
    /// The column of lower bounds, or none
    #[arg(long, value_name = "COLUMN")]
    lower: Option<String>,
    /// The column of costs for the way back, in which -1 closes it, or none
    #[arg(long, value_name = "COLUMN")]
    reverse_cost: Option<String>,
    /// The column of capacities for the way back, or none
    #[arg(long, value_name = "COLUMN")]
    reverse_capacity: Option<String>,
    /// The column of supplies in the table of nodes, or none
    #[arg(long, value_name = "COLUMN")]
    supply: Option<String>,
    /// The column of demands in the table of nodes, or none
    #[arg(long, value_name = "COLUMN")]
    demand: Option<String>,
    /// The character between cells, or tab, or space for any run of blanks
    #[arg(long, value_name = "CHARACTER", value_parser = delimiter)]
    delimiter: Option<char>,
    /// Whether 1,234 is a thousand and more (point) or one and a bit (comma)
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"])]
    decimal_mark: Option<String>,
    /// The text encoding, such as windows-1251
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// The sheet of a workbook, by name or by number from 1
    #[arg(long)]
    sheet: Option<String>,
    /// The cells that hold the table with its headings, such as B2:F9
    #[arg(long, value_name = "CELLS")]
    range: Option<String>,
    /// Whether the first row holds headings
    #[arg(long, value_name = "ANSWER", value_parser = ["yes", "no"])]
    header: Option<String>,
    /// Whether the first column of a matrix holds names
    #[arg(long, value_name = "ANSWER", value_parser = ["yes", "no"])]
    row_names: Option<String>,
    /// Whether a table is a list with a row for each arc, or a matrix
    #[arg(long, value_parser = ["list", "matrix"])]
    layout: Option<String>,
    /// What an empty cost cell means
    #[arg(long, value_name = "MEANING", value_parser = ["zero", "forbidden"])]
    empty_cost: Option<String>,
    /// What an empty capacity cell means
    #[arg(long, value_name = "MEANING", value_parser = ["zero", "unlimited"])]
    empty_capacity: Option<String>,

    /// Edges go both ways
    #[arg(long, help_heading = NETWORKS)]
    undirected: bool,
    /// Arcs go only the way that they are listed, whatever the file declares
    #[arg(long, conflicts_with = "undirected", help_heading = NETWORKS)]
    directed: bool,
    /// Whether a 0 off the diagonal of a matrix is an arc
    #[arg(long, value_name = "ANSWER", value_parser = ["yes", "no"], help_heading = NETWORKS)]
    zero_arcs: Option<String>,
    /// Every weight is 1
    #[arg(long, conflicts_with = "weight", help_heading = NETWORKS)]
    unweighted: bool,
    /// Let paths pass through the zones of a TNTP file
    #[arg(long, help_heading = NETWORKS)]
    through_zones: bool,

    /// Destinations as points: a row of coordinates for each, with or without a mass
    #[arg(long, value_name = "FILE", conflicts_with = "supplies", help_heading = POINTS)]
    pub(crate) sinks: Option<PathBuf>,
    /// The cost between two points [default: squared-euclidean]
    #[arg(long, requires = "sinks", help_heading = POINTS)]
    #[arg(value_parser = one_of(Metric::ALL, Metric::name))]
    pub(crate) metric: Option<Metric>,
}

fn delimiter(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().map_err(|_| "expected one character, tab or space"),
    }
}

impl ReadFlags {
    pub(crate) fn alone() -> Command {
        Self::augment_args(Command::new("reading"))
    }

    /// Adds the flags to `command`, whose help leaves out those that are not for its `kind`.
    pub(crate) fn define(command: Command, kind: Option<Kind>) -> Command {
        let hidden = kind.map(|kind| match kind {
            Kind::Transportation | Kind::Assignment => NETWORKS,
            _ => POINTS,
        });
        Self::augment_args(command).mut_args(|flag| {
            let is_hidden = hidden.is_some() && flag.get_help_heading() == hidden;
            flag.hide(is_hidden)
        })
    }

    pub(crate) fn options(&self) -> Options {
        fn empty(meaning: &str) -> Empty {
            if meaning == "zero" { Empty::Zero } else { Empty::Infinite }
        }
        type With = fn(Options, String) -> Options;
        let settings: &[(_, With)] = &[
            (&self.from, Options::with_from),
            (&self.to, Options::with_to),
            (&self.weight, Options::with_weight),
            (&self.capacity, Options::with_capacity),
            (&self.lower, Options::with_lower),
            (&self.reverse_cost, Options::with_reverse_cost),
            (&self.reverse_capacity, Options::with_reverse_capacity),
            (&self.supply, Options::with_supply),
            (&self.demand, Options::with_demand),
            (&self.encoding, Options::with_encoding),
            (&self.sheet, Options::with_sheet),
            (&self.range, Options::with_range),
            (&self.header, |options, answer| options.with_header(answer == "yes")),
            (&self.row_names, |options, answer| options.with_row_names(answer == "yes")),
            (&self.zero_arcs, |options, answer| options.with_zero_arcs(answer == "yes")),
            (&self.layout, |options, layout| {
                options.with_layout(if layout == "list" { Layout::List } else { Layout::Matrix })
            }),
            (&self.empty_cost, |options, meaning| options.with_empty_cost(empty(&meaning))),
            (&self.empty_capacity, |options, meaning| options.with_empty_capacity(empty(&meaning))),
            (&self.decimal_mark, |options, mark| match &*mark {
                "point" => options.with_decimal_mark(DecimalMark::Point),
                _ => options.with_decimal_mark(DecimalMark::Comma),
            }),
        ];
        let mut options = Options::default()
            .with_directed(self.directed)
            .with_undirected(self.undirected)
            .with_unweighted(self.unweighted)
            .with_through_zones(self.through_zones);
        for (value, with) in settings {
            options = value.iter().cloned().fold(options, with);
        }
        self.delimiter.into_iter().fold(options, Options::with_delimiter)
    }
}
