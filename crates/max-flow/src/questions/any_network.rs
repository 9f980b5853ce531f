//! The kinds of network whose flows can be taken apart.

use arcwise_graph_core::max_flow::FlowNetwork;
use arcwise_graph_core::min_cost_flow::Network;
use arcwise_graph_core::{Ids, Number, Topology};

/// A [`FlowNetwork`], or the `Network` of a minimum-cost flow problem, with amounts `A` and ids
/// `I`. This trait is sealed.
pub trait AnyNetwork<A, I>: sealed::Bounded<A, I> {}

impl<A: Number, I: Ids> AnyNetwork<A, I> for FlowNetwork<A, I> {}
impl<C: Number, A: Number, I: Ids> AnyNetwork<A, I> for Network<C, A, I> {}

mod sealed {
    pub trait Bounded<A, I> {
        fn shape(&self) -> &super::Topology<I>;

        /// For each arc, the flow nearest 0 that its bounds allow.
        fn floors(&self) -> impl Iterator<Item = A>;
    }
}

impl<A: Number, I: Ids> sealed::Bounded<A, I> for FlowNetwork<A, I> {
    fn shape(&self) -> &Topology<I> {
        self.topology()
    }

    fn floors(&self) -> impl Iterator<Item = A> {
        self.arcs().map(|(_, bounds)| bounds.lower())
    }
}

impl<C: Number, A: Number, I: Ids> sealed::Bounded<A, I> for Network<C, A, I> {
    fn shape(&self) -> &Topology<I> {
        self.topology()
    }

    fn floors(&self) -> impl Iterator<Item = A> {
        self.arcs().map(|(_, arc)| match arc.capacity() {
            _ if arc.lower() > A::default() => arc.lower(),
            Some(capacity) if capacity < A::default() => capacity,
            _ => A::default(),
        })
    }
}
