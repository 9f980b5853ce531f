//! Tables with one node in each row: its supply or demand, role, capacity and coordinates.

use super::Request;
use super::weigh::list_header::{HEADER_DEPTH, first_wide_row};
use crate::decimal::Value;
use crate::error::{Result, ambiguous, invalid, quoted};
use crate::model::{ArcList, Role};
use crate::names::Set;
use crate::reading::Log;
use crate::table::{Entry, Header, Heading, Look, Meaning, Notation, Row, Rows, is_error};
use crate::{Kind, Options, limits};

/// What the column of names may be called, best first.
const NAMES: [&str; 15] = [
    "node",
    "node id",
    "node name",
    "nodes",
    "vertex",
    "name",
    "id",
    "location",
    "city",
    "site",
    "place",
    "label",
    "facility",
    "station",
    "knoten",
];
const SUPPLY: Meaning = Meaning {
    what: "supplies",
    flag: "--supply",
    names: &["b", "net", "amount", "quantity", "excess", "angebot"],
    words: &["supply", "supplies", "balance", "production"],
};
const DEMAND: Meaning = Meaning {
    what: "demands",
    flag: "--demand",
    names: &["bedarf", "nachfrage"],
    words: &["demand", "demands", "consumption"],
};
const AMOUNTS: [&str; 6] =
    ["supply", "demand", "supply demand", "supply or demand", "net supply", "net demand"];
const CAPACITY: [&str; 3] = ["node capacity", "capacity", "throughput"];
const ROLE: [&str; 4] = ["role", "type", "kind", "node type"];
const AXES: [&[&str]; 2] =
    [&["x", "x coord", "lon", "lng", "long", "longitude"], &["y", "y coord", "lat", "latitude"]];

pub(super) struct NodeTable {
    header: Header,
    name: usize,
    supply: Option<usize>,
    demand: Option<usize>,
    role: Option<usize>,
    capacity: Option<usize>,
    axes: Option<[usize; 2]>,
    notation: Notation,
    /// Whether its columns stand beside those of the arcs.
    is_beside: bool,
}

/// The first column that is not `taken` and has the earliest of `names`.
fn first_named(header: &Header, names: &[&str], taken: &[usize]) -> Option<usize> {
    let mut columns = names.iter().flat_map(|&name| header.columns(|heading| heading.is(&[name])));
    columns.find(|column| !taken.contains(column))
}

/// The row that heads a table of nodes.
pub(super) fn node_header(rows: &Rows, options: &Options) -> Option<Header> {
    let is_data = |heading: &Heading| {
        [SUPPLY, DEMAND]
            .iter()
            .any(|meaning| heading.has(meaning.words) || heading.is(&meaning.names[1..]))
            || [&ROLE[..1], &CAPACITY, AXES[1]].iter().any(|names| heading.is(names))
    };
    let candidates = rows
        .window()
        .iter()
        .take(HEADER_DEPTH)
        .filter(|row| row.count(Look::Text) > 1 && row.count(Look::Number) == 0);
    let headers = candidates.map(Header::new).filter(|header| {
        !header.columns(is_data).is_empty()
            || options
                .supply
                .iter()
                .chain(&options.demand)
                .any(|name| !header.named(name).is_empty())
    });
    // A title may speak of supply too.
    let above_numbers = |header: &Header| {
        rows.content()
            .find(|row| row.line > header.row.line)
            .is_none_or(|row| row.count(Look::Number) > 0)
    };
    headers
        .clone()
        .find(|header| first_named(header, &NAMES, &[]).is_some() && !header.row.is_comment)
        .or_else(|| headers.clone().find(above_numbers))
}

/// Whether every row is a name and a number, with no header.
pub(super) fn is_bare(rows: &Rows) -> bool {
    let is_pair = |row: &Row| row.filled().count() == 2 && row.look(row.len() - 1) == Look::Number;
    rows.content().count() > 1 && rows.content().all(is_pair)
}

/// Whether a row among the arcs is the header of a table of nodes.
pub(super) fn starts_below(row: &Row) -> bool {
    let says = |names: &[&str]| row.filled().any(|column| Heading::of(row.get(column)).is(names));
    row.count(Look::Number) == 0 && says(&NAMES) && says(&AMOUNTS)
}

/// Reads a table that holds only nodes.
pub(super) fn read(
    mut rows: Rows,
    list: &mut ArcList,
    options: &Options,
    log: &mut Log,
) -> Result<()> {
    let first = first_wide_row(&rows)
        .ok_or_else(|| invalid!("expected columns such as node and supply, found only one"))?;
    let unknown = || (first.count(Look::Number) == 0).then(|| Header::new(first));
    let header = node_header(&rows, options).or_else(unknown).unwrap_or_default();
    let first = if header.exists() { header.row.clone() } else { first.clone() };
    rows.skip_through(first.line - u64::from(!header.exists()));
    // Of several columns that could name the nodes, the right one has the names that the arcs use.
    let known = |column| {
        rows.content()
            .take(256)
            .filter(|row| list.names.position(row.name(column)).is_some())
            .count()
    };
    let usual = header
        .columns(|heading| heading.is(&NAMES))
        .into_iter()
        .rev()
        .max_by_key(|&column| known(column));
    let is_amount =
        |column| Heading::of(first.get(column)).has(&[SUPPLY.words, DEMAND.words].concat());
    let name = usual
        .or((0..first.len()).find(|&column| !is_amount(column) && known(column) > 0))
        .or(first.filled().next())
        .unwrap_or(0);
    let mut table = NodeTable::new(&header, name, &[], &rows, options, log)?;
    if !table.has_supplies() && list.kind.has_supplies() && options.supply.is_none() {
        let others = if header.exists() {
            header.unused(&table.columns(), &rows)
        } else {
            first.filled().filter(|&column| column != name).collect()
        };
        match others[..] {
            [] if table.axes.is_some() => {}
            [only] if !header.exists() => table.supply = Some(only),
            _ => return Err(first.fault(ambiguous!("no column is known to hold the supplies; head one supply or demand, or choose it with --supply"))),
        }
        table.notation = Notation::of(&rows, &table.columns()[1..], options, log);
    }
    if let Some((supply, demand)) = table.supply.zip(table.demand) {
        let names_nodes = |&column: &usize| {
            let filled = rows.content().take(256).filter(|row| !row.get(column).is_empty()).count();
            !table.columns().contains(&column) && filled > 0 && known(column) == filled
        };
        if let Some(other) = (supply.min(demand)..supply.max(demand)).find(names_nodes) {
            return Err(first.fault(invalid!(
                "both {} name nodes; put the supplies and the demands in one list, or on two sheets",
                header.list([name, other])
            )));
        }
    }
    let unread = header.unused(&table.columns(), &rows);
    if list.kind.has_supplies() && table.supply.and(table.demand).is_none() && !unread.is_empty() {
        log.warn(format!(
            "{} in the table of nodes is not read; --supply and --demand choose columns",
            header.list(unread)
        ));
    }
    table.record(log);
    header.record_unread(&table.columns(), first.len(), &rows, log);
    let mut listing = Listing::of(list);
    rows.for_each(log, |row, _| {
        header.check_width(row, first.len())?;
        table.row(row, list, &mut listing)
    })?;
    table.settle_sign(list, options, log);
    listing.finish(list, log)
}

/// The columns of supplies and of demands.
fn amount_columns(
    header: &Header,
    taken: &[usize],
    rows: &Rows,
    options: &Options,
) -> Result<(Option<usize>, Option<usize>)> {
    let says = |column: usize, words: &[&str]| Heading::of(header.row.get(column)).has(words);
    let mut taken = [taken, &header.columns(|heading| heading.has(&["cost", "price"]))].concat();
    let chosen = |meaning, choice: &Option<String>| {
        choice.as_deref().map(|choice| header.find(meaning, Some(choice), &[], rows)).transpose()
    };
    let (mut supply, mut demand) =
        (chosen(&SUPPLY, &options.supply)?, chosen(&DEMAND, &options.demand)?);
    match supply {
        Some(Some(column)) if says(column, DEMAND.words) && !says(column, SUPPLY.words) => {
            demand = demand.or(supply.take());
        }
        Some(Some(column)) if !says(column, &["net", "balance"]) => {}
        // The demands are counted in it already, or no amounts are wanted.
        Some(_) => demand = demand.or(Some(None)),
        None => {}
    }
    taken.extend(demand.flatten());
    let supply = supply.map_or_else(|| header.find(&SUPPLY, None, &taken, rows), Ok)?;
    taken.extend(supply);
    Ok((supply, demand.map_or_else(|| header.find(&DEMAND, None, &taken, rows), Ok)?))
}

/// What the rows so far have said.
struct Listing {
    listed: Set<u32>,
    /// How many nodes the arcs have named.
    linked: usize,
    /// The first rows with a supply or a role whose node has no arc.
    strangers: Vec<(Row, usize)>,
}

impl Listing {
    fn of(list: &ArcList) -> Self {
        Self { listed: Set::default(), linked: list.names.len(), strangers: Vec::new() }
    }

    /// A node with no arc is a mistake if a node with no row has nearly its name.
    fn finish(self, list: &ArcList, log: &mut Log) -> Result<()> {
        let unlisted = (0..self.linked).filter(|&node| !self.listed.contains(&(node as u32)));
        for (row, column) in &self.strangers {
            let name = row.name(*column);
            let nearest = list.names.nearest_among(name, unlisted.clone());
            let hint = nearest.map(|nearest| format!("; {}", list.names.suggestion(nearest)));
            let detail =
                format!("no arc touches the node {}{}", quoted(name), hint.unwrap_or_default());
            if nearest.is_some_and(|(_, is_typo)| is_typo) {
                return Err(row.fault_in(*column, invalid!("{detail}")));
            }
            log.warn(format!("{} of the nodes: {detail}", row.place()));
        }
        Ok(())
    }
}

impl NodeTable {
    fn new(
        header: &Header,
        name: usize,
        taken: &[usize],
        rows: &Rows,
        options: &Options,
        log: &mut Log,
    ) -> Result<Self> {
        let (is_beside, mut taken) = (!taken.is_empty(), [taken, &[name]].concat());
        let (supply, demand) = amount_columns(header, &taken, rows, options)?;
        taken.extend(supply);
        // Beside arcs, a plain "capacity" or "type" is theirs.
        let own = |names: &'static [&'static str]| {
            first_named(header, if is_beside { &names[..1] } else { names }, &taken)
        };
        let [x, y] = AXES.map(|names| first_named(header, names, &taken));
        let (role, capacity, axes) = (own(&ROLE), own(&CAPACITY), x.zip(y).map(<[usize; 2]>::from));
        let numeric: Vec<_> = [supply, demand, capacity, x, y].into_iter().flatten().collect();
        let notation = Notation::of(rows, &numeric, options, log);
        Ok(Self {
            header: header.clone(),
            name,
            supply,
            demand,
            role,
            capacity,
            axes,
            notation,
            is_beside,
        })
    }

    /// The node columns that stand beside the arcs in one table, if there are any.
    pub(super) fn beside(
        header: &Header,
        ends: &[usize; 2],
        rows: &Rows,
        options: &Options,
        log: &mut Log,
    ) -> Result<Option<Self>> {
        let has_amounts = !header.columns(|heading| heading.is(&AMOUNTS)).is_empty();
        let names = if has_amounts { &NAMES[..] } else { &NAMES[..1] };
        let apart = |&column: &usize| {
            has_amounts
                || column > ends[0].min(ends[1])
                || rows.content().any(|row| row.get(column).is_empty())
        };
        let is_sure = |&column: &usize| {
            first_named(header, &NAMES[..5], ends) == Some(column) || column > ends[0].max(ends[1])
        };
        let name = first_named(header, names, ends).filter(apart).filter(is_sure);
        name.map(|name| Self::new(header, name, ends, rows, options, log)).transpose()
    }

    /// The columns among a graph's node attributes, whose first column is a filler.
    pub(super) fn of_attributes(
        header: &Header,
        rows: &Rows,
        request: &Request<'_>,
        log: &mut Log,
    ) -> Result<Self> {
        let mut options = request.options.clone();
        if request.kind.is_some_and(|kind| !kind.has_supplies()) || request.has_nodes {
            (options.supply, options.demand) = (Some("none".into()), Some("none".into()));
        } else {
            log.heed(&["--supply", "--demand"]);
        }
        let mut table = Self::new(header, 0, &[], rows, &options, log)?;
        table.axes.take_if(|axes| !axes.iter().all(|&axis| rows.is_numeric(axis)));
        header.record(&table.roles(), log);
        header.record_unread(&table.columns(), header.row.len(), rows, log);
        Ok(table)
    }

    fn roles(&self) -> [(&'static str, Option<usize>); 6] {
        let [x, y] = [0, 1].map(|axis| self.axes.map(|axes| axes[axis]));
        [
            ("supply", self.supply),
            ("demand", self.demand),
            ("role", self.role),
            ("node_capacity", self.capacity),
            ("x", x),
            ("y", y),
        ]
    }

    fn record(&self, log: &mut Log) {
        log.heed(&["--supply", "--demand"]);
        log.column("node", self.header.column(self.name));
        self.header.record(&self.roles(), log);
    }

    /// All columns that it reads, the names first.
    pub(super) fn columns(&self) -> Vec<usize> {
        [self.name]
            .into_iter()
            .chain(self.roles().into_iter().filter_map(|(_, column)| column))
            .collect()
    }

    pub(super) fn has_supplies(&self) -> bool {
        self.supply.or(self.demand).is_some()
    }

    pub(super) fn has_node(&self, row: &Row) -> bool {
        !row.get(self.name).is_empty()
    }

    pub(super) fn read_rows(
        &mut self,
        rows: &[Row],
        list: &mut ArcList,
        options: &Options,
        log: &mut Log,
    ) -> Result<()> {
        self.record(log);
        let mut listing = Listing::of(list);
        rows.iter().try_for_each(|row| {
            self.row(row, list, &mut listing).map_err(|error| row.fault(error))
        })?;
        self.settle_sign(list, options, log);
        listing.finish(list, log)
    }

    /// Textbooks differ on the sign under "Supply/Demand". A supply can only be where arcs leave,
    /// so the sign is turned if that alone makes sense.
    fn settle_sign(&self, list: &mut ArcList, options: &Options, log: &mut Log) {
        let is_both = |&column: &usize| {
            [SUPPLY, DEMAND].iter().all(|meaning| meaning.fits(self.header.heading(column)))
        };
        let Some(column) = self.supply.filter(is_both) else { return };
        let [tails, heads] = [&list.tails, &list.heads].map(|ends| ends.iter().collect::<Set<_>>());
        let fits = |positive: &Set<&u32>, negative: &Set<&u32>| {
            list.supplies.iter().all(|(node, amount)| {
                if amount > Value::ZERO { positive } else { negative }.contains(&node)
            })
        };
        if options.supply.is_none()
            && !list.undirected
            && !options.undirected
            && !fits(&tails, &heads)
            && fits(&heads, &tails)
        {
            list.supplies.values = list.supplies.values.iter().map(|amount| -amount).collect();
            let heading = self.header.list([column]);
            log.warn(format!("in {heading}, supplies are read as negative and demands as positive; --supply {heading} reads them the other way"));
        }
    }

    fn row(&mut self, row: &Row, list: &mut ArcList, listing: &mut Listing) -> Result<()> {
        /// Each is compared with every other name.
        const MOST_STRANGERS: usize = 8;
        let name = row.name(self.name);
        let is_known = list.names.position(name).is_some_and(|node| node < listing.linked);
        let is_remark = || !self.is_beside && row.is_remark();
        if name.is_empty()
            || (!is_known && (Heading::of(row.get(self.name)).is_total() || is_remark()))
        {
            return self.pass_over(row, list, name);
        }
        if is_error(row.get(self.name)) {
            return Err(row.fault_in(
                self.name,
                invalid!("expected the name of a node, found {}", quoted(name)),
            ));
        }
        limits::room_for_nodes(listing.listed.len())?;
        if !self.is_beside {
            limits::unlinked_nodes(list.names.len() - listing.linked, list.len())?;
        }
        let node = list.names.intern(name).map_err(|error| row.fault_in(self.name, error))?;
        if !listing.listed.insert(node) {
            return Err(invalid!("the node {} is listed a second time", quoted(name)));
        }
        if self.describe(node, row, list)? && !is_known && listing.strangers.len() < MOST_STRANGERS
        {
            listing.strangers.push((row.clone(), self.name));
        }
        Ok(())
    }

    /// Gives a node what its row has, and tells whether that was a supply or a role.
    pub(super) fn describe(&mut self, node: u32, row: &Row, list: &mut ArcList) -> Result<bool> {
        let role = self.role.map(|column| Heading::of(row.get(column))).unwrap_or_default();
        let supply = self.net_supply(row, &role)?.filter(|&supply| supply != Value::ZERO);
        supply.map_or(Ok(()), |supply| list.supplies.insert(node, supply, "supply"))?;
        let role = [Role::Source, Role::Sink, Role::Zone, Role::Left]
            .into_iter()
            .find(|known| role.is(&[known.name()]));
        let is_zone_by_name = |&role: &Role| {
            role != Role::Zone || self.header.columns(|heading| heading.is(&["role"])).len() == 1
        };
        role.filter(is_zone_by_name).map_or(Ok(()), |role| list.set_role(node, role))?;
        if let Some(column) = self.capacity.filter(|_| list.kind != Kind::Graph)
            && let Entry::Number(_) = self.notation.entry(row, column, "a capacity")?
        {
            list.node_capacities.insert(
                node,
                self.notation.amount(row, column, "a capacity")?,
                "capacity",
            )?;
        }
        if let Some([x, y]) = self.axes {
            let mut read = |column| self.notation.optional(row, column, "a coordinate");
            list.positions
                .extend(read(x)?.zip(read(y)?).map(|(x, y)| (node, (x.to_f64(), y.to_f64()))));
        }
        Ok(supply.is_some() || role.is_some())
    }

    /// Lets through units, remarks, and sums of the rows above.
    fn pass_over(&mut self, row: &Row, list: &ArcList, name: &str) -> Result<()> {
        let mut amounts = self.supply.into_iter().chain(self.demand);
        if name.is_empty() && amounts.any(|column| row.look(column) == Look::Number) {
            let sum = list.supplies.values.iter().fold(Value::ZERO, Value::plus);
            if self.net_supply(row, &Heading::default())?.is_some_and(|total| total != sum) {
                return Err(
                    row.fault_in(self.name, invalid!("expected the name of a node, found nothing"))
                );
            }
        }
        Ok(())
    }

    /// Supply less demand. An empty cell is 0.
    fn net_supply(&mut self, row: &Row, role: &Heading) -> Result<Option<Value>> {
        let mut read =
            |column: Option<usize>, what| match column.filter(|&column| row.get(column) != "-") {
                Some(column) => self.notation.optional(row, column, what),
                None => Ok(None),
            };
        let (supply, demand) = (read(self.supply, "a supply")?, read(self.demand, "a demand")?);
        match (supply, demand) {
            (_, Some(demand)) if demand < Value::ZERO && self.supply.is_some() => Err(invalid!(
                "the demand {demand} is negative; beside a column of supplies, demands are positive"
            )),
            // One column of amounts, and a type that gives each its sign.
            (Some(amount), None)
                if amount > Value::ZERO
                    && self.demand.is_none()
                    && role.is(&["demand", "sink", "customer", "consumer", "destination"]) =>
            {
                Ok(Some(-amount))
            }
            (None, None) => Ok(None),
            _ => Ok(Some(supply.unwrap_or(Value::ZERO).plus(-demand.unwrap_or(Value::ZERO)))),
        }
    }
}
