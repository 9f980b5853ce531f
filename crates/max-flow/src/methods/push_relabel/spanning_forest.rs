//! A maximum flow within one spanning forest of the residual graph, in linear time.
//!
//! Where excesses and deficits alternate along a long, thin network, every label-based method
//! crawls from one to the next. Here whole subtrees cancel at once.
//!
//! Invariant: each node's excess ends between 0 and what it was.

use arcwise_graph_core::Stopped;
use arcwise_graph_core::machinery::residual::send;
use arcwise_graph_core::machinery::{Watch, Word};

use crate::methods::{Amount, Pseudoflow};

/// Routes among the nodes of `region`. An empty region stands for all nodes.
pub(crate) fn route<C: Amount>(
    flow: &mut Pseudoflow<C>,
    region: &[bool],
    watch: &mut Watch,
) -> Result<(), Stopped> {
    let branches = span(flow, region, watch)?;
    let (slots, excess) = (&mut flow.graph.slots[..], &mut flow.excess[..]);
    let signed_part =
        |size: C, of: C::Sum| if of < C::Sum::ZERO { -size.at_most(-of) } else { size.at_most(of) };

    // From the leaves up, each node offers its parent all the excess or deficit that can pass.
    let mut offers = Vec::with_capacity(branches.len());
    for &slot in branches.iter().rev() {
        watch.tick(1)?;
        let down = slots[slot as usize];
        let (up, child) = (slots[down.sister()], down.head as usize);
        let room = if excess[child] < C::Sum::ZERO { down.residual } else { up.residual };
        let offer = signed_part(room, excess[child]);
        excess[child] -= offer.widen();
        excess[up.head as usize] += offer.widen();
        offers.push(offer);
    }
    // From the roots down, each parent hands back what has found no match.
    for (&slot, &offer) in branches.iter().zip(offers.iter().rev()) {
        watch.tick(1)?;
        let (down, up) = (slot as usize, slots[slot as usize].sister());
        let (parent, child) = (slots[up].head as usize, slots[down].head as usize);
        let is_unmatched = (offer < C::ZERO) == (excess[parent] < C::Sum::ZERO);
        let refused =
            if is_unmatched { signed_part(offer.max(-offer), excess[parent]) } else { C::ZERO };
        excess[parent] -= refused.widen();
        excess[child] += refused.widen();
        let taken = offer - refused;
        if taken != C::ZERO {
            send(slots, if taken < C::ZERO { down } else { up }, taken.max(-taken));
        }
    }
    Ok(())
}

/// The slots from parent to child of a breadth-first forest, parents first.
fn span<C: Amount>(
    flow: &Pseudoflow<C>,
    region: &[bool],
    watch: &mut Watch,
) -> Result<Vec<u32>, Stopped> {
    let (slots, count) = (&flow.graph.slots, flow.excess.len());
    let mut unseen = if region.is_empty() { vec![true; count] } else { region.to_vec() };
    let mut branches = Vec::with_capacity(count);
    for root in 0..count {
        let mut next = std::mem::take(&mut unseen[root]).then_some(root);
        let mut scanned = branches.len();
        while let Some(node) = next {
            watch.tick(1 + flow.graph.span(node).len())?;
            let own = flow
                .graph
                .span(node)
                .filter(|&at| std::mem::take(&mut unseen[slots[at].head as usize]));
            branches.extend(own.map(|at| at as u32));
            next = branches.get(scanned).map(|&slot| slots[slot as usize].head as usize);
            scanned += 1;
        }
    }
    Ok(branches)
}
