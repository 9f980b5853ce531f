//! The trees that hang from a network.
//!
//! A leaf is a node whose arcs all join it to one neighbour. It must send its supply to that
//! neighbour, and does so on the cheapest of those arcs. That may make the neighbour a leaf.

use arcwise_graph_core::machinery::basis::Price;

use crate::methods::problem::Problem;

/// Each leaf with its neighbour, in the order of removal.
pub(super) fn leaves<L: Price>(problem: &Problem<'_, L>) -> Vec<(u32, u32)> {
    // The count, sum and sum of squares of the other ends of a node's arcs. They are all the same
    // node if their variance is 0, so no adjacency lists are needed.
    let mut moments = vec![(0_i64, 0_i64, 0_i128); problem.node_count()];
    let add = |(count, sum, squares): &mut (i64, i64, i128), node: usize, times: i64| {
        *count += times;
        *sum += times * node as i64;
        *squares += i128::from(times * node as i64) * i128::from(node as i64);
    };
    for arc in (0..problem.arc_count()).filter(|&arc| problem.capacities[arc] != L::ZERO) {
        let (tail, head) = problem.ends(arc);
        add(&mut moments[tail], head, 1);
        add(&mut moments[head], tail, 1);
    }
    let mut leaves = Vec::new();
    for mut node in 0..problem.node_count() {
        while let (count @ 1.., sum, squares) = moments[node]
            && i128::from(sum).pow(2) == squares * i128::from(count)
            && let Some(neighbour) = Some((sum / count) as usize).filter(|&other| other != node)
        {
            leaves.push((node as u32, neighbour as u32));
            moments[node] = (0, 0, 0);
            add(&mut moments[neighbour], node, -count);
            node = neighbour;
        }
    }
    leaves
}
