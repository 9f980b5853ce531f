//! TNTP road networks: metadata in angle brackets, then one link on each line.

use super::Request;
use crate::decimal::Value;
use crate::error::{Result, invalid, listed, quoted};
use crate::model::{Arc, ArcList, Role};
use crate::names::Set;
use crate::reading::Log;
use crate::table::{Header, Heading, Row};
use crate::text::{Lines, Words};
use crate::{Error, Kind, Names, limits};

/// The fields of a link, in the order that the format fixes.
const FIELDS: [&str; 10] = [
    "init_node",
    "term_node",
    "capacity",
    "length",
    "free_flow_time",
    "b",
    "power",
    "speed",
    "toll",
    "link_type",
];
const CAPACITY: usize = 2;
const FREE_FLOW_TIME: usize = 4;

pub(super) fn recognizes(lines: &Lines) -> bool {
    let mut top = lines
        .preview()
        .map(<[u8]>::trim_ascii)
        .filter(|line| !line.starts_with(b"~"))
        .take_while(|line| line.starts_with(b"<"));
    top.any(|line| line.to_ascii_uppercase().starts_with(b"<NUMBER OF "))
}

#[derive(Default)]
struct Metadata {
    nodes: Option<usize>,
    links: Option<usize>,
    first_through_node: u128,
}

impl Metadata {
    fn read(&mut self, line: &[u8]) -> Result<()> {
        let end = line
            .iter()
            .position(|&byte| byte == b'>')
            .ok_or_else(|| invalid!("expected a key in angle brackets"))?;
        let mut words = Words::new(&line[end + 1..]);
        match &line[1..end].to_ascii_uppercase()[..] {
            b"NUMBER OF NODES" => {
                self.nodes = Some(limits::node_count(words.whole("the number of nodes")?)?)
            }
            b"NUMBER OF LINKS" => {
                self.links = Some(limits::arc_count(words.whole("the number of links")?)?)
            }
            b"FIRST THRU NODE" => self.first_through_node = words.whole("a node number")?,
            b"TOTAL OD FLOW" => {
                return Err(invalid!("this is a table of trips; give the file of the network"));
            }
            _ => {}
        }
        Ok(())
    }
}

/// The field that the user's `choice` for `flag` names, or else the `usual` one.
fn field(choice: Option<&str>, flag: &str, usual: usize) -> Result<Option<usize>> {
    let Some(choice) = choice else { return Ok(Some(usual)) };
    let heading = Heading::of(choice);
    let by_name = FIELDS.iter().position(|name| heading.is(&[&name.replace('_', " ")]));
    let by_number = choice.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
    match by_name.or(by_number) {
        None if !heading.is(&["none"]) => Err(invalid!(
            "{flag} {} is no field of a link; they are {}",
            quoted(choice),
            listed(FIELDS)
        )),
        found => Ok(found),
    }
}

pub(super) fn read(mut lines: Lines, request: &Request<'_>, log: &mut Log) -> Result<ArcList> {
    let (options, kind) = (request.options, request.kind.unwrap_or(Kind::Graph));
    let (weight, capacity) = (options.weight.as_deref(), options.capacity.as_deref());
    let cost = field(weight, "--weight", FREE_FLOW_TIME)?.filter(|_| kind.has_costs());
    let capacity =
        field(capacity.or(weight.filter(|_| kind == Kind::MaxFlow)), "--capacity", CAPACITY)?
            .filter(|_| kind.has_capacities());
    log.format("TNTP");
    log.heed(&["--weight", "--through-zones"]);
    log.heed(if kind.has_capacities() { &["--capacity"] } else { &[] });
    Header::new(&Row::of(FIELDS, 0))
        .record(&[("weight", cost.filter(|_| !options.unweighted)), ("capacity", capacity)], log);
    log.headers.push(FIELDS.map(String::from).into());
    let (mut list, mut metadata, mut ids) =
        (ArcList::new(kind), Metadata::default(), Set::default());
    lines.for_each(|line, number| match line.trim_ascii() {
        [] | [b'~', ..] => Ok(()),
        line @ [b'<', ..] if ids.is_empty() => metadata.read(line),
        line => {
            let words = Words::new(line.split(|&byte| byte == b';').next().unwrap_or(line));
            let mut ends = words.clone();
            let mut node = || {
                limits::room_for_nodes(ids.len())?;
                Ok::<_, Error>(ids.insert_full(ends.whole("a node number")?).0 as u32)
            };
            let (tail, head) = (node()?, node()?);
            let value = |at: usize| {
                let word = words.clone().nth(at).unwrap_or_default();
                Value::parse(word).map_or_else(
                    || Value::expect(word, &format!("a number in field {}", at + 1)),
                    Ok,
                )
            };
            let (cost, capacity) = (cost.map(value).transpose()?, capacity.map(value).transpose()?);
            list.push(
                Arc { cost: cost.unwrap_or(Value::ONE), capacity, ..Arc::new(tail, head) },
                number,
            )
        }
    })?;
    if let Some(links) = metadata.links.filter(|&links| links != list.len()) {
        return Err(invalid!(
            "<NUMBER OF LINKS> promises {links} links, but the file has {}",
            list.len()
        ));
    }
    name_nodes(&mut list, &ids, &metadata, log).map(|()| list)
}

/// Numbers the nodes up to the declared count. Some networks count their nodes but leave gaps
/// between the ids; there, the nodes are those that links use.
fn name_nodes(
    list: &mut ArcList,
    ids: &Set<u128>,
    metadata: &Metadata,
    log: &mut Log,
) -> Result<()> {
    let mut sorted: Vec<_> = ids.iter().copied().collect();
    sorted.sort_unstable();
    let first = u128::from(sorted.first() != Some(&0));
    let span = sorted.last().map_or(0, |last| last + 1 - first);
    let zones;
    let positions: Vec<_> = match metadata.nodes {
        Some(count) if ids.len() > count => {
            return Err(invalid!(
                "<NUMBER OF NODES> promises {count} nodes, but the links use {}",
                ids.len()
            ));
        }
        Some(count) if span > count as u128 => {
            if ids.len() < count {
                log.leave_out(format!("nodes with no link ({})", count - ids.len()));
            }
            sorted.iter().try_for_each(|id| list.names.intern(&id.to_string()).map(drop))?;
            zones = sorted.partition_point(|&id| id < metadata.first_through_node);
            ids.iter().map(|id| sorted.partition_point(|other| other < id) as u32).collect()
        }
        count => {
            let count = count.map_or_else(|| limits::node_count(span), Ok)?;
            limits::idle_nodes(count, list.len())?;
            list.names = Names::numbered(first as u64, count);
            zones = metadata.first_through_node.saturating_sub(first).min(count as u128) as usize;
            ids.iter().map(|id| (id - first) as u32).collect()
        }
    };
    list.tails.iter_mut().chain(&mut list.heads).for_each(|node| *node = positions[*node as usize]);
    limits::room(zones * 32, zones, "zones")?;
    list.roles = (0..zones as u32).map(|zone| (zone, Role::Zone)).collect();
    Ok(())
}
