//! Speaks up about flags that no reader looked at.

use crate::Options;
use crate::error::Result;
use crate::reading::Log;
use crate::table::{Header, Row};

/// Refuses a flag that names a column which no table has, and warns of any other unheeded flag.
pub(super) fn check(options: &Options, log: &mut Log) -> Result<()> {
    let columns = [
        ("--from", &options.from),
        ("--to", &options.to),
        ("--weight", &options.weight),
        ("--capacity", &options.capacity),
        ("--lower", &options.lower),
        ("--reverse-cost", &options.reverse_cost),
        ("--reverse-capacity", &options.reverse_capacity),
        ("--supply", &options.supply),
        ("--demand", &options.demand),
    ];
    for (flag, choice) in columns.into_iter().filter(|(flag, _)| !log.heeded.contains(flag)) {
        if let Some(choice) = choice.as_deref().filter(|name| !name.eq_ignore_ascii_case("none")) {
            let found = log.headers.iter().map(|headings| {
                Header::new(&Row::of(headings, 0)).chosen(choice, flag, headings.len())
            });
            found.reduce(|first, next| first.or(next)).transpose()?;
        }
    }
    let others = [
        ("--sheet", options.sheet.is_some()),
        ("--range", options.range.is_some()),
        ("--encoding", options.encoding.is_some()),
        ("--delimiter", options.delimiter.is_some()),
        ("--decimal-mark", options.decimal_mark.is_some()),
        ("--header", options.header.is_some()),
        ("--layout", options.layout.is_some()),
        ("--row-names", options.row_names.is_some()),
        ("--zero-arcs", options.zero_arcs.is_some()),
        ("--empty-cost", options.empty_cost.is_some()),
        ("--empty-capacity", options.empty_capacity.is_some()),
        ("--directed", options.directed),
        ("--undirected", options.undirected),
        ("--unweighted", options.unweighted),
        ("--through-zones", options.through_zones),
    ];
    let columns = columns.map(|(flag, choice)| (flag, choice.is_some()));
    for (flag, is_given) in columns.into_iter().chain(others) {
        if is_given && !log.heeded.contains(&flag) {
            log.warn(format!("{flag} has no bearing on this file and problem"));
        }
    }
    Ok(())
}
