//! The checker for paths of at most k arcs: each label is a real path, and each way to extend one
//! is matched by a label that is no longer and has no more arcs.

use super::answer::Labelled;
use super::steps::Steps;
use crate::graph::{at_arc, at_node};
use crate::search::{Lists, depths};
use crate::violation::{Condition, Verdict, fault};

impl Steps<'_> {
    pub(super) fn check_hop_limited(&self, paths: &Labelled, max_arcs: usize) -> Verdict {
        let Labelled { nodes, links, lengths } = paths;
        let wrong = |label: usize, kind, detail: &str| fault(at_node(nodes[label]), kind, detail);
        for (label, (&node, length)) in nodes.iter().zip(lengths.iter()).enumerate() {
            let is_real = match links[label] {
                None => self.is_source[node] && length.float == 0.0,
                Some((_, extended)) if extended >= nodes.len() => false,
                Some((arc, extended)) => {
                    let weight = self.weight(arc, nodes[extended], node)?;
                    lengths.at(extended).plus_compare(weight, length).is_eq()
                }
            };
            if !is_real {
                return wrong(
                    label,
                    Condition::Structure,
                    &format!("no path explains its {length}"),
                );
            }
        }
        let hops = match depths(nodes.len(), |label| links[label].map(|(_, extended)| extended)) {
            Ok(hops) => hops,
            Err(label) => return wrong(label, Condition::Structure, "its path has no start"),
        };
        if let Some(label) = hops.iter().position(|&hops| hops as usize > max_arcs) {
            return wrong(label, Condition::Bounds, "its path has too many arcs");
        }
        let follows = |label: usize| {
            let last = label - 1;
            let is_better =
                hops[last] < hops[label] && lengths.at(last).compare(lengths.at(label)).is_gt();
            nodes[last] < nodes[label] || (nodes[last] == nodes[label] && is_better)
        };
        if let Some(label) = (1..nodes.len()).find(|&label| !follows(label)) {
            return wrong(label, Condition::Shape, "its labels are out of order");
        }

        let labels =
            Lists::new(self.graph.node_count, nodes.iter().copied().zip(0..nodes.len()).rev());
        let best = |node: usize, most: u32| {
            let own: &[usize] = labels.of(node);
            own[..own.partition_point(|&label| hops[label] <= most)].last().map(|&x| lengths.at(x))
        };
        if let Some(source) = self.sources().find(|&source| best(source, 0).is_none()) {
            return fault(
                at_node(source),
                Condition::Optimality,
                "this source lacks the empty path",
            );
        }
        self.try_each(|step| {
            for &label in labels.of(step.from).iter().filter(|&&x| (hops[x] as usize) < max_arcs) {
                let (length, hops) = (lengths.at(label), hops[label] + 1);
                if best(step.to, hops).is_none_or(|x| length.plus_compare(step.weight, x).is_lt()) {
                    let offered = length.exact() + &step.weight.exact();
                    let detail =
                        format!("the answer lacks its path of {hops} arcs and length {offered}");
                    return fault(at_arc(step.arc), Condition::Optimality, detail);
                }
            }
            Ok(())
        })
    }
}
