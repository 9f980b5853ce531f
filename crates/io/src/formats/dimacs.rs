//! The DIMACS formats: `p min`, `p max`, `p sp`, `p asn` and `p edge`, and arcs with no `p` line.

use super::Request;
use super::plain_arcs::{Fields, Numbering, PlainArcs};
use crate::decimal::{Value, is_infinity};
use crate::error::{Result, invalid, quoted};
use crate::kind::other_kind;
use crate::model::{Arc, ArcList, Role};
use crate::text::{Lines, Words};
use crate::{Kind, Names, limits};

/// Whether the first line that is not a comment is one of DIMACS.
pub(super) fn recognizes(lines: &Lines) -> bool {
    let mut content =
        lines.preview().map(Words::new).filter(|words| !is_comment(words.clone().word()));
    let Some(mut words) = content.next() else {
        let is_arc = |line| {
            Words::new(line).count() == 3
                && Words::new(line).last().and_then(Value::parse).is_some()
        };
        return lines.preview().any(|line| Words::new(line).word() == b"c" && !is_arc(line));
    };
    match words.word() {
        b"p" | b"P" => {
            // An edge list in plain text may start at a node named p.
            let problem = words.word().to_ascii_lowercase();
            matches!(&problem[..], b"min" | b"max" | b"sp" | b"asn" | b"edge")
                || (problem.iter().all(u8::is_ascii_alphabetic)
                    && words.count() > 1
                    && content.next().is_some_and(starts_arc_or_node))
        }
        b"a" | b"n" => {
            let is_id = words.whole("").is_ok();
            is_id
                && content
                    .take(50)
                    .all(|line| starts_arc_or_node(line.clone()) || line.clone().word() == b"p")
                && (words.count() >= 2 || lines.preview().any(|line| line.starts_with(b"p ")))
        }
        _ => false,
    }
}

fn starts_arc_or_node(mut words: Words<'_>) -> bool {
    matches!(words.word(), b"a" | b"n") && words.whole("").is_ok()
}

pub(super) fn is_comment(first_word: &[u8]) -> bool {
    matches!(first_word, [] | [b'c' | b'C' | b'#' | b'%', ..] | [b'`', b'`', b'`', ..])
}

struct Reader<'a> {
    request: &'a Request<'a>,
    list: ArcList,
    /// The problem that the file declares, once its `p` line or its first arc has come.
    declared: Option<Kind>,
    numbering: Numbering,
    /// The number of arcs that the `p` line promises, and the number of that line.
    promised: Option<(usize, u64)>,
    fields: Option<Fields>,
}

pub(super) fn read(mut lines: Lines, request: &Request<'_>) -> Result<ArcList> {
    let mut reader = Reader {
        request,
        list: ArcList::new(Kind::Graph),
        declared: None,
        numbering: Numbering::open(),
        promised: None,
        fields: None,
    };
    while lines.with_next(|line, number| reader.line(Words::new(line), number))?.is_some() {
        if let Some(fields) = reader.fields {
            let most = reader.promised.map_or(usize::MAX, |(count, _)| count);
            PlainArcs { prefix: Some(b'a'), fields, most }.read(
                &mut lines,
                &mut reader.numbering,
                &mut reader.list,
            );
        }
    }
    reader.finish()
}

impl Reader<'_> {
    fn line(&mut self, mut words: Words<'_>, number: u64) -> Result<()> {
        match words.word() {
            b"a" | b"A" | b"e" | b"E" => self.arc(&mut words, number)?,
            b"n" | b"N" => self.node(&mut words)?,
            b"p" | b"P" => self.header(&mut words, number)?,
            b"v" | b"V" => self.coordinates(&mut words)?,
            word if is_comment(word) => return Ok(()),
            word => {
                return Err(invalid!(
                    "expected a line that starts with c, p, n or a, found {}",
                    quoted(word)
                ));
            }
        }
        words.end()
    }

    fn declare(&mut self, declared: Kind) -> Result<()> {
        let kind = self.request.kind.unwrap_or(declared);
        let options = self.request.options;
        let has_weights = declared.has_costs() || !kind.has_costs() || options.unweighted;
        let has_sides =
            kind != Kind::Assignment || matches!(declared, Kind::Assignment | Kind::Graph);
        if !has_weights || !has_sides || (declared == Kind::Assignment && kind.has_supplies()) {
            return Err(other_kind(declared, kind));
        }
        (self.declared, self.list.kind) = (Some(declared), kind);
        Ok(())
    }

    fn header(&mut self, words: &mut Words<'_>, number: u64) -> Result<()> {
        if self.declared.is_some() {
            return Err(invalid!("there can be only one p line, and it comes before the arcs"));
        }
        let problem = words.word().to_ascii_lowercase();
        self.list.undirected = problem == b"edge";
        let declared = match &problem[..] {
            b"min" => Kind::MinCostFlow,
            b"max" => Kind::MaxFlow,
            b"sp" | b"edge" => Kind::Graph,
            b"asn" => Kind::Assignment,
            word => {
                return Err(invalid!(
                    "expected the problem min, max, sp or asn, found {}",
                    quoted(word)
                ));
            }
        };
        let nodes = limits::node_count(words.whole("the number of nodes")?)?;
        let arcs = limits::arc_count(words.whole("the number of arcs")?)?;
        limits::idle_nodes(nodes, arcs)?;
        self.numbering = Numbering::declared(nodes, declared == Kind::Graph);
        self.list.names = Names::numbered(1, nodes);
        (self.promised, self.list.promised) = (Some((arcs, number)), arcs);
        self.declare(declared)
    }

    fn node(&mut self, words: &mut Words<'_>) -> Result<()> {
        let declared = self.declared.filter(|&declared| declared != Kind::Graph);
        let Some(declared) = declared else {
            return Err(invalid!(
                "an n line needs a line \"p min\", \"p max\" or \"p asn\" before it"
            ));
        };
        let node = self.numbering.node(words)?;
        match declared {
            Kind::MinCostFlow => {
                self.list.supplies.insert(node, words.value("a supply")?, "supply")
            }
            Kind::MaxFlow => match words.word() {
                b"s" | b"S" => self.list.set_role(node, Role::Source),
                b"t" | b"T" => self.list.set_role(node, Role::Sink),
                word => {
                    Err(invalid!("expected s for a source or t for a sink, found {}", quoted(word)))
                }
            },
            _ => self.list.set_role(node, Role::Left),
        }
    }

    fn coordinates(&mut self, words: &mut Words<'_>) -> Result<()> {
        let node = self.numbering.node(words)?;
        let (x, y) = (words.value("an x coordinate")?, words.value("a y coordinate")?);
        self.list.positions.insert(node, (x.to_f64(), y.to_f64()));
        Ok(())
    }

    /// What the arc lines hold, which the first of them settles.
    fn fields(&mut self, count: usize) -> Result<Fields> {
        if self.declared.is_none() {
            self.declare(Kind::Graph)?;
        }
        let kind = self.list.kind;
        Ok(match self.declared {
            // Some programs write a graph with weights only under "p min".
            Some(Kind::MinCostFlow) if count == 3 && kind == Kind::Graph => Fields::Weight,
            Some(Kind::MinCostFlow) => Fields::BoundsAndCost,
            Some(Kind::MaxFlow) => Fields::Capacity,
            _ if count == 2 && (self.list.undirected || self.request.options.unweighted) => {
                Fields::None
            }
            _ => Fields::Weight,
        })
    }

    fn arc(&mut self, words: &mut Words<'_>, number: u64) -> Result<()> {
        let fields = match self.fields {
            Some(fields) => fields,
            None => self.fields(words.clone().count())?,
        };
        self.fields = Some(fields);
        if let Some((count, _)) = self.promised.filter(|&(count, _)| count == self.list.len()) {
            return Err(invalid!("the p line promises {count} arcs, and this is one more"));
        }
        let (tail, head) = (self.numbering.node(words)?, self.numbering.node(words)?);
        let arc = match fields {
            Fields::None => Arc::weighted(tail, head, Value::ONE, self.list.kind),
            Fields::Weight => Arc::weighted(tail, head, words.value("a weight")?, self.list.kind),
            Fields::Capacity => {
                Arc { capacity: capacity(words, Value::ZERO)?, ..Arc::new(tail, head) }
            }
            Fields::BoundsAndCost => {
                let lower = words.value("a lower bound")?;
                let capacity = capacity(words, lower)?;
                let cost = words.value("a cost, as in \"a TAIL HEAD LOWER CAPACITY COST\"")?;
                Arc { tail, head, cost, lower, capacity }
            }
        };
        self.list.push(arc, number)
    }

    fn finish(mut self) -> Result<ArcList> {
        if self.declared.is_none() {
            return Err(invalid!("the file has no p line and no arcs"));
        }
        if let Some((count, line)) = self.promised.filter(|&(count, _)| count != self.list.len()) {
            let found = self.list.len();
            return Err(invalid!(
                "the p line promises {count} arcs, but the file ends after {found}"
            )
            .at_line(line));
        }
        self.numbering.finish(&mut self.list)?;
        if self.declared == Some(Kind::Assignment) {
            check_sides(&self.list)?;
        }
        Ok(self.list)
    }
}

/// `None` for `inf`, and for a negative number below the lower bound.
fn capacity(words: &mut Words<'_>, lower: Value) -> Result<Option<Value>> {
    let word = words.word();
    if is_infinity(word) {
        return Ok(None);
    }
    let capacity = Value::expect(word, "a capacity or inf")?;
    Ok((capacity >= lower || capacity >= Value::ZERO).then_some(capacity))
}

fn check_sides(list: &ArcList) -> Result<()> {
    let mut is_left = vec![false; list.names.len()];
    list.with_role(Role::Left).for_each(|node| is_left[node as usize] = true);
    if list.roles.is_empty() {
        list.tails.iter().for_each(|&node| is_left[node as usize] = true);
    }
    let mut ends = list.tails.iter().zip(&list.heads);
    let Some(arc) =
        ends.position(|(&tail, &head)| !is_left[tail as usize] || is_left[head as usize])
    else {
        return Ok(());
    };
    let error = invalid!("an arc must lead from a node with an n line to a node without one");
    Err(list.fault(arc, error))
}
