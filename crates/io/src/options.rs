//! How to read a file where its content does not tell.

/// The sign between the whole and the fractional part of a number. The other one groups thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// What an empty cell stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Empty {
    /// The number 0.
    Zero,
    /// As a cost, a forbidden route; as a capacity, no limit.
    Infinite,
}

/// How a table holds its arcs or costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// A row for each arc or pair.
    List,
    /// A row for each tail and a column for each head, or a triangle of that.
    Matrix,
}

/// How to read a file. The default takes everything from the content.
///
/// Each setting names the flag of the `arcwise` command by which error messages call it. A column
/// or a sheet is given by its name, in any letter case, or by its number from 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub(crate) from: Option<String>,
    pub(crate) to: Option<String>,
    pub(crate) weight: Option<String>,
    pub(crate) capacity: Option<String>,
    pub(crate) lower: Option<String>,
    pub(crate) reverse_cost: Option<String>,
    pub(crate) reverse_capacity: Option<String>,
    pub(crate) supply: Option<String>,
    pub(crate) demand: Option<String>,
    pub(crate) sheet: Option<String>,
    pub(crate) range: Option<String>,
    pub(crate) encoding: Option<String>,
    pub(crate) delimiter: Option<char>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) header: Option<bool>,
    pub(crate) empty_cost: Option<Empty>,
    pub(crate) empty_capacity: Option<Empty>,
    pub(crate) layout: Option<Layout>,
    pub(crate) row_names: Option<bool>,
    pub(crate) zero_arcs: Option<bool>,
    pub(crate) directed: bool,
    pub(crate) undirected: bool,
    pub(crate) unweighted: bool,
    pub(crate) through_zones: bool,
    pub(crate) sources: Vec<String>,
    pub(crate) sinks: Vec<String>,
}

macro_rules! settings {
    ($($(#[$doc:meta])* $method:ident($field:ident: $type:ty) = $value:expr;)*) => {
        impl Options {$(
            $(#[$doc])*
            #[must_use]
            pub fn $method(self, $field: $type) -> Self {
                Self { $field: $value, ..self }
            }
        )*}
    };
}

settings! {
    /// `--from`: the column in which arcs start.
    with_from(from: impl Into<String>) = Some(from.into());
    /// `--to`: the column in which arcs end.
    with_to(to: impl Into<String>) = Some(to.into());
    /// `--weight`: the column of weights or costs; for maximum flow, of capacities.
    with_weight(weight: impl Into<String>) = Some(weight.into());
    /// `--capacity`: the column of capacities, or `none`.
    with_capacity(capacity: impl Into<String>) = Some(capacity.into());
    /// `--lower`: the column of lower bounds, or `none`.
    with_lower(lower: impl Into<String>) = Some(lower.into());
    /// `--reverse-cost`: the column of costs for the way back, or `none`. Beside it, a negative cost
    /// closes a direction.
    with_reverse_cost(reverse_cost: impl Into<String>) = Some(reverse_cost.into());
    /// `--reverse-capacity`: the column of capacities for the way back, or `none`.
    with_reverse_capacity(reverse_capacity: impl Into<String>) = Some(reverse_capacity.into());
    /// `--supply`: the column of supplies in a node table or a tableau, or of masses in a point
    /// list; or `none`.
    with_supply(supply: impl Into<String>) = Some(supply.into());
    /// `--demand`: the column of demands in a node table, or `none`.
    with_demand(demand: impl Into<String>) = Some(demand.into());
    /// `--sheet`: the sheet of a workbook that holds the arcs or the tableau.
    with_sheet(sheet: impl Into<String>) = Some(sheet.into());
    /// `--range`: the cells that hold the arcs or the tableau with their headings, such as `B2:F9`.
    with_range(range: impl Into<String>) = Some(range.into());
    /// `--encoding`: the encoding of text with no byte-order mark, such as `windows-1251`.
    with_encoding(encoding: impl Into<String>) = Some(encoding.into());
    /// `--delimiter`: the ASCII character between cells. A space stands for any run of blanks.
    with_delimiter(delimiter: char) = Some(delimiter);
    /// `--decimal-mark`: how tables write numbers.
    with_decimal_mark(decimal_mark: DecimalMark) = Some(decimal_mark);
    /// `--header`: whether the first row of a table names its columns.
    with_header(header: bool) = Some(header);
    /// `--layout`: whether a table is a list or a matrix.
    with_layout(layout: Layout) = Some(layout);
    /// `--row-names`: whether the first column of a table names or numbers its rows.
    with_row_names(row_names: bool) = Some(row_names);
    /// `--zero-arcs`: whether a 0 off the diagonal of a graph's matrix is an arc.
    with_zero_arcs(zero_arcs: bool) = Some(zero_arcs);
    /// `--directed`: each arc goes only the way that it is listed, whatever the file declares.
    with_directed(directed: bool) = directed;
    /// `--empty-cost`: what an empty cost or weight means.
    with_empty_cost(empty_cost: Empty) = Some(empty_cost);
    /// `--empty-capacity`: what an empty capacity means.
    with_empty_capacity(empty_capacity: Empty) = Some(empty_capacity);
    /// `--undirected`: edges go both ways. For minimum-cost flow, each becomes two opposite arcs.
    with_undirected(undirected: bool) = undirected;
    /// `--unweighted`: every weight or cost is 1; for maximum flow, every capacity.
    with_unweighted(unweighted: bool) = unweighted;
    /// `--through-zones`: paths may pass through the zones of a traffic network.
    with_through_zones(through_zones: bool) = through_zones;
    /// `--source`: the sources of a maximum flow, in place of the file's.
    with_sources(sources: impl IntoIterator<Item: Into<String>>) =
        sources.into_iter().map(Into::into).collect();
    /// `--sink`: the sinks of a maximum flow, in place of the file's.
    with_sinks(sinks: impl IntoIterator<Item: Into<String>>) =
        sinks.into_iter().map(Into::into).collect();
}

impl Options {
    /// What `--undirected` and `--directed` say, if either is given.
    pub(crate) fn is_undirected(&self) -> Option<bool> {
        (self.undirected || self.directed).then_some(self.undirected)
    }

    /// The options for a table of nodes or masses. What the user says of the main table's shape
    /// need not hold for it.
    pub(crate) fn for_further_table(&self) -> Self {
        let delimiter = self.delimiter.filter(|delimiter| !",;\t".contains(*delimiter));
        Self { sheet: None, range: None, header: None, row_names: None, delimiter, ..self.clone() }
    }
}
