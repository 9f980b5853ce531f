//! Float supplies that miss a balance only by rounding, as [`Number::rounding`] defines them.
//!
//! [`Number::rounding`]: crate::Number::rounding

use super::{Csr, DisjointSets, Exact, ExactSum};

/// A component whose supplies count as balanced although their sum is not 0. The problem to solve
/// has a hub with the supply `-imbalance`, joined to the nodes by arcs without cost: into the hub
/// if the imbalance is positive, and out of it otherwise.
#[derive(Clone, Debug)]
pub struct Correction {
    /// The sum of the component's supplies.
    pub imbalance: Exact,
    /// Each node with the capacity of its arc, which is positive.
    pub allowances: Vec<(usize, f64)>,
}

/// The corrections for `supplies`, each of which may be off by the share `rounding` of its size.
/// `components` joins the ends of every arc that can carry flow.
pub fn corrections(
    supplies: &[f64],
    rounding: f64,
    components: &mut DisjointSets,
) -> Vec<Correction> {
    let nodes: Vec<usize> = (0..supplies.len()).filter(|&node| supplies[node] != 0.0).collect();
    let roots: Vec<u32> = nodes.iter().map(|&node| components.root(node as u32)).collect();
    let members = Csr::grouped_by(roots.iter().max().map_or(0, |&last| last as usize + 1), &roots);
    let runs = members.first().windows(2).filter(|run| run[0] < run[1]);
    let correction = |run: &[u32]| {
        let nodes = (run[0]..run[1]).map(|slot| nodes[members.arc(slot as usize)]);
        let allowances = nodes.clone().map(|node| (node, supplies[node].abs() * rounding));
        let imbalance = total(nodes.map(|node| supplies[node]));
        let room = total(allowances.clone().map(|(_, allowance)| allowance));
        (!imbalance.is_zero() && imbalance.clone().abs() <= room).then(|| Correction {
            imbalance,
            allowances: allowances.filter(|&(_, allowance)| allowance > 0.0).collect(),
        })
    };
    runs.filter_map(correction).collect()
}

fn total(terms: impl Iterator<Item = f64>) -> Exact {
    let mut sum = ExactSum::default();
    terms.for_each(|term| sum.add(term));
    sum.exact()
}
