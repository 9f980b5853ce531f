//! The true flows and potentials of a basis, summed along its tree from the caller's numbers.

use arcwise_graph_core::machinery::Exact;

use super::model::Instance;
use super::{Role, Simplex, TreeArc};
use crate::methods::table::Slot;

/// A basis with its exact numbers.
pub(crate) struct BasicSolution {
    pub(crate) tree: Vec<TreeArc>,
    /// On the arcs of `tree`.
    pub(crate) flows: Vec<Exact>,
    /// By node.
    pub(crate) potentials: Vec<Exact>,
}

impl BasicSolution {
    /// The present basis. Where only rounded amounts fit it, flows are held within their bounds.
    pub(crate) fn of(simplex: &Simplex, instance: &Instance<'_>) -> Self {
        let tree = simplex.tree();
        let (flows, _) = flows(simplex, instance, &tree);
        let potentials = potentials(simplex, &tree, |arc| instance.exact_cost(simplex.role(arc)));
        Self { tree, flows, potentials }
    }

    /// The arcs of the tree and then the full ones, with their flows.
    pub(crate) fn used<'s>(
        &'s self,
        simplex: &'s Simplex,
        instance: &'s Instance<'_>,
    ) -> impl Iterator<Item = (usize, Exact)> + 's {
        let full =
            simplex.full_arcs().filter_map(|arc| Some((arc, capacity(simplex, instance, arc)?)));
        self.tree.iter().map(|link| link.step.arc()).zip(self.flows.iter().cloned()).chain(full)
    }
}

impl Instance<'_> {
    /// The big M.
    pub(crate) fn exact_prohibitive(&self) -> Exact {
        self.scale.format.exact(self.prohibitive)
    }

    /// Which multiple of M is nearest to a potential or a reduced cost: its sign is all that
    /// counts.
    pub(crate) fn tier(&self, value: &Exact) -> i8 {
        let half = self.scale.format.exponent() + self.prohibitive.ilog2() as i32 - 1;
        if value.top() > Some(half) { value.sign() as i8 } else { 0 }
    }

    /// The cost of an arc. Only a cost function that changes its mind can forbid one.
    pub(crate) fn exact_cost(&self, role: Role) -> Exact {
        match role {
            Role::Route(slot) => self.table.exact_cost(slot).unwrap_or_default(),
            Role::Unmet(column, _) if !self.model.penalties.is_empty() => {
                Exact::at(&self.model.penalties, column as usize)
                    + &self.scale.format.exact(self.shortage_cost())
            }
            Role::Unmet(..) => self.scale.format.exact(self.shortage_cost()),
            Role::Excess(_) => self.exact_prohibitive(),
            Role::Deficit(_) => self.scale.format.exact(2 * self.prohibitive),
            Role::Unused(_) | Role::Through(_) | Role::Correction(_) => Exact::ZERO,
        }
    }

    /// The reduced cost of a route that can carry something.
    pub(crate) fn reduced_cost(&self, slot: Slot, potentials: &[Exact]) -> Option<Exact> {
        let cost = self.table.exact_cost(slot).filter(|_| !self.model.is_closed(slot))?;
        Some(cost - &potentials[slot.row as usize] + &potentials[self.head(slot)])
    }
}

/// The reduced cost of the change that an arc allows.
pub(crate) fn reduced_cost(
    simplex: &Simplex,
    instance: &Instance<'_>,
    arc: usize,
    potentials: &[Exact],
) -> Exact {
    let (cost, (from, to)) = (instance.exact_cost(simplex.role(arc)), simplex.ends(instance, arc));
    (if simplex.is_full(arc) { -cost } else { cost }) - &potentials[from] + &potentials[to]
}

pub(crate) fn capacity(simplex: &Simplex, instance: &Instance<'_>, arc: usize) -> Option<Exact> {
    match simplex.role(arc) {
        Role::Route(slot) => instance.model.capacity(slot).map(Exact::from),
        Role::Correction(at) => Some(simplex.corrections[at as usize].1.clone()),
        _ => simplex.dummy_limits.get(arc).cloned().flatten(),
    }
}

/// `cost` gives the cost of an arc.
pub(super) fn potentials(
    simplex: &Simplex,
    tree: &[TreeArc],
    cost: impl Fn(usize) -> Exact,
) -> Vec<Exact> {
    let mut potentials = vec![Exact::ZERO; simplex.node_count()];
    for &TreeArc { node, parent, step, .. } in tree {
        let cost = cost(step.arc());
        potentials[node] = (if step.is_forward() { cost } else { -cost }) + &potentials[parent];
    }
    potentials
}

/// The flow on each arc of `tree`, held within its bounds and at 0 if it is artificial; and by
/// node, the excess that this leaves, which is 0 everywhere if the basis is feasible.
pub(super) fn flows(
    simplex: &Simplex,
    instance: &Instance<'_>,
    tree: &[TreeArc],
) -> (Vec<Exact>, Vec<Exact>) {
    let masses =
        (0..instance.root).map(|node| (node, Exact::from(instance.model.masses.get(node))));
    let supplies = masses.map(|(node, mass)| if node < instance.rows { mass } else { -mass });
    let mut excesses: Vec<Exact> =
        supplies.chain([Exact::ZERO]).chain(simplex.hubs.iter().cloned()).collect();
    for arc in simplex.full_arcs() {
        let (head, tail) = simplex.ends(instance, arc);
        let flow = capacity(simplex, instance, arc).unwrap_or_default();
        excesses[tail] -= &flow;
        excesses[head] += &flow;
    }
    let mut flows = vec![Exact::ZERO; tree.len()];
    for (&TreeArc { node, parent, step, .. }, flow) in tree.iter().zip(&mut flows).rev() {
        let upward = |amount: Exact| if step.is_forward() { amount } else { -amount };
        let wanted = upward(excesses[node].clone());
        if wanted.sign().is_le() || simplex.role(step.arc()).is_artificial() {
            continue;
        }
        *flow = match capacity(simplex, instance, step.arc()) {
            Some(capacity) => wanted.min(capacity),
            None => wanted,
        };
        let sent = upward(flow.clone());
        excesses[node] -= &sent;
        excesses[parent] += &sent;
    }
    excesses[instance.root] = Exact::ZERO;
    (flows, excesses)
}
