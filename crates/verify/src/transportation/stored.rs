//! Plans stored by version 0.1.0, which spent the rounding of float masses in other ways.
//!
//! It added what the whole table lacks to the first rows, whatever their prices or components. Where
//! that was not enough, it took the whole allowance off every demand. A plan of either form is moved,
//! along its own routes, to one that takes only what is missing. That is then checked like any other,
//! so nothing here needs to be trusted but the comparison of the two totals.

use super::problem::{Optimum, Problem};
use crate::exact::{Exact, Scalar, TOLERANCE};
use crate::list::List;
use crate::search::Lists;

/// A tree of routes that can carry more or less.
struct Tree {
    /// Its root is a column that goes short, or else a row that may keep supply, if it has one.
    root: usize,
    /// What its rows lack to meet its demands, with the root leaving nothing unused or unmet.
    deficit: Exact,
}

impl Problem<'_> {
    /// Runs `check` on the plan, and if that fails, on its amended form.
    pub(super) fn or_amended<E>(
        &self,
        plan: &Optimum,
        check: impl Fn(&Optimum) -> Result<(), E>,
    ) -> Result<(), E> {
        check(plan).or_else(|fault| self.amended(plan).and_then(|x| check(&x).ok()).ok_or(fault))
    }

    fn amended(&self, plan: &Optimum) -> Option<Optimum> {
        let (moved, nodes) = (self.moved(plan), 0..self.masses.len());
        let mut left: Vec<_> =
            plan.unused.iter().chain(plan.unmet.iter()).map(|x| x.exact()).collect();
        // Rows count as they are and columns negated, so that all adds up as supplies do.
        let signed = |node: usize, value: Exact| if node < self.rows { value } else { -value };
        let excess =
            |node: usize| moved[node].clone() + &left[node] - &self.masses.at(node).exact();
        let mut taken: Vec<_> = nodes.clone().map(|node| signed(node, excess(node))).collect();
        let allowance = |node: usize| self.masses.at(node).float * self.rounding;
        let takes_all = !self.balance.is_exact()
            && (self.rows..nodes.end).all(|x| taken[x] >= (allowance(x) / 2.0).into());
        let lack = -nodes.clone().map(|x| signed(x, self.masses.at(x).exact())).sum::<Exact>();
        let takes_lack = lack.sign().is_gt()
            && taken.iter().map(|taken| taken.clone().max(Exact::ZERO)).sum::<Exact>() <= lack;
        let is_within = |x: usize| taken[x].abs() <= allowance(x).into() && left[x].sign().is_ge();
        if !(takes_all || takes_lack) || !nodes.clone().all(is_within) {
            return None;
        }

        let is_short =
            |node: usize| node >= self.rows && plan.unmet.at(node - self.rows).float > 0.0;
        let may_keep = |node: usize| node < self.rows && plan.prices.rows.at(node).float == 0.0;
        let mut roots: Vec<usize> = nodes.clone().collect();
        roots.sort_by_key(|&node| (!is_short(node), left[node].is_zero(), !may_keep(node)));
        let (mut trees, mut tree_of, mut order) = (Vec::new(), vec![None; nodes.end], Vec::new());
        let free = plan.shipments.iter().enumerate();
        let free =
            free.filter(|(_, (cell, amount))| self.capacity(cell.route).as_ref() != Some(amount));
        let ends = free.map(|(at, (cell, _))| (at, cell.row, self.rows + cell.column));
        let routes =
            Lists::new(nodes.end, ends.flat_map(|(at, a, b)| [(a, (b, at)), (b, (a, at))]));
        for root in roots {
            let (mut pending, mut deficit) = (vec![(root, None)], Exact::ZERO);
            if tree_of[root].is_none() {
                taken[root] -= &signed(root, std::mem::take(&mut left[root]));
            }
            while let Some((node, link)) = pending.pop() {
                if tree_of[node].is_none() {
                    tree_of[node] = Some(trees.len());
                    deficit += &taken[node];
                    order.push((node, link));
                    pending
                        .extend(routes.of(node).iter().map(|&(next, at)| (next, Some((node, at)))));
                }
            }
            trees.push(Tree { root, deficit });
        }

        // From here on, `taken` is what each node has to give back.
        for correction in &self.balance.corrections {
            let (mut nodes, mut budget) = (correction.nodes.clone(), correction.total.clone());
            let price = |node: usize| match node.checked_sub(self.rows) {
                Some(column) => -plan.prices.columns.at(column).exact(),
                None => plan.prices.rows.at(node).exact(),
            };
            nodes
                .sort_by_cached_key(|&x| (tree_of[x].map(|at| is_short(trees[at].root)), price(x)));
            for node in nodes {
                let deficit = &mut trees[tree_of[node]?].deficit;
                let most = budget.clone().min(self.balance.room(node).into());
                let share = deficit.clone().clamp(Exact::ZERO, most);
                [deficit, &mut budget, &mut taken[node]].into_iter().for_each(|x| *x -= &share);
            }
        }
        let mut shipments = plan.shipments.clone();
        for (node, link) in order.into_iter().rev() {
            let back = std::mem::take(&mut taken[node]);
            let Some((parent, route)) = link else {
                left[node] = signed(node, -back);
                continue;
            };
            taken[parent] += &back;
            shipments[route].1 -= &signed(node, back);
        }
        shipments.retain(|(_, amount)| !amount.is_zero());
        let (unused, unmet) =
            (List::of_exact(&left[..self.rows])?, List::of_exact(&left[self.rows..])?);
        let mut amended = Optimum { shipments, unused, unmet, ..plan.clone() };

        // Another choice of corrected nodes shows in the total of `f32` masses, at their precision.
        let (old, new) = (self.total(plan).ok()?, self.total(&amended).ok()?);
        let share = 4.0 * self.rounding;
        if share > TOLERANCE
            && plan.total_cost.reports(&old, 0)
            && (old - &new).abs() <= new.abs() * &share.into()
        {
            amended.total_cost = Scalar::Float(new.expansion()?[0]);
        }
        Some(amended)
    }
}
