//! Builds graphs and flow problems from a list of arcs.

use std::mem::take;

use arcwise_graph_core::machinery::{
    Adopt, Capacities, Ends, Erase, NetworkParts, Scalar, Storage, Values,
};
use arcwise_graph_core::max_flow::FlowNetwork;
use arcwise_graph_core::min_cost_flow::{Network, SupplyRule};
use arcwise_graph_core::{Direction, WeightedGraph};

use super::scale::{Group, ProblemNumber, is_rounded_balance, stay_exact};
use super::{ArcList, Numbers, Places, Role};
use crate::error::Result;
use crate::{AnyGraph, AnyMaxFlow, AnyMinCostFlow, Numeric, Terms};

impl ArcList {
    pub(crate) fn into_graph(mut self, least: Places) -> Result<(AnyGraph, Terms)> {
        let is_float = Group(&mut [&mut self.costs]).align(least.cost).is_float();
        let places = self.places();
        let graph = match is_float {
            false => Numeric::Exact(self.graph()?),
            true => Numeric::Float(self.graph()?),
        };
        Ok((graph, self.into_terms(places)))
    }

    pub(crate) fn into_max_flow(mut self, least: Places) -> Result<(AnyMaxFlow, Terms)> {
        let amounts =
            &mut [&mut self.capacities, &mut self.lowers, &mut self.node_capacities.values];
        let is_float = Group(amounts).align(least.amount).is_float();
        let places = self.places();
        let network = match is_float {
            false => Numeric::Exact(self.max_flow()?),
            true => Numeric::Float(self.max_flow()?),
        };
        Ok((network, self.into_terms(places)))
    }

    pub(crate) fn into_min_cost_flow(mut self, least: Places) -> Result<(AnyMinCostFlow, Terms)> {
        if self.supplies.values.places() > 0 && is_rounded_balance(self.supplies.values.iter()) {
            self.supplies.values.make_float();
        }
        let count = self.len();
        let costs = &mut [&mut self.costs];
        let amounts = &mut [&mut self.capacities, &mut self.lowers, &mut self.supplies.values];
        let (mut costs, mut amounts) =
            (Group(costs).align(least.cost), Group(amounts).align(least.amount));
        let is_exact = stay_exact(&mut costs, &mut amounts, count);
        let places = self.places();
        let network = match is_exact {
            true => Numeric::Exact(self.min_cost_flow()?),
            false => Numeric::Float(self.min_cost_flow()?),
        };
        Ok((network, self.into_terms(places)))
    }

    fn places(&self) -> Places {
        Places { cost: self.costs.places(), amount: self.capacities.places() }
    }

    fn into_terms(self, places: Places) -> Terms {
        Terms {
            names: self.names,
            cost_places: places.cost,
            amount_places: places.amount,
            positions: self.positions,
            lines: self.lines,
            ..Terms::default()
        }
    }

    fn direction(&self) -> Direction {
        if self.undirected { Direction::Undirected } else { Direction::Directed }
    }

    fn take_ends(&mut self) -> Ends {
        Ends {
            node_count: self.names.len(),
            tails: take(&mut self.tails),
            heads: take(&mut self.heads),
        }
    }

    fn graph<W: ProblemNumber>(&mut self) -> Result<WeightedGraph<W>> {
        let weights = take_values::<W>(&mut self.costs, 0).0;
        let graph = WeightedGraph::adopt(self.take_ends(), (weights, self.direction()));
        Ok(graph.with_zones(self.with_role(Role::Zone).map(|zone| zone as usize))?)
    }

    fn take_capacities<A: ProblemNumber>(&mut self) -> Capacities {
        let (values, unlimited) = take_values::<A>(&mut self.capacities, 0);
        Capacities::from_parts(values, unlimited)
    }

    fn max_flow<A: ProblemNumber>(&mut self) -> Result<FlowNetwork<A>> {
        let arrays = (
            self.take_capacities::<A>(),
            take_values::<A>(&mut self.lowers, 0).0,
            self.direction(),
        );
        let mut network = FlowNetwork::<A>::adopt(self.take_ends(), arrays);
        self.with_role(Role::Source).try_for_each(|node| network.add_source(node as usize))?;
        self.with_role(Role::Sink).try_for_each(|node| network.add_sink(node as usize))?;
        for (index, &node) in self.node_capacities.nodes.iter().enumerate() {
            network.set_node_capacity(node as usize, A::at(&self.node_capacities.values, index))?;
        }
        Ok(network)
    }

    fn min_cost_flow<N: ProblemNumber>(&mut self) -> Result<Network<N, N>> {
        let parts = NetworkParts {
            supplies: Values::zeros(N::Wide::KIND, self.names.len()),
            costs: take_values::<N>(&mut self.costs, 0).0,
            lowers: take_values::<N>(&mut self.lowers, self.tails.len()).0,
            capacities: self.take_capacities::<N>(),
            supply_rule: SupplyRule::Exact,
        };
        let mut network = Network::<N, N>::adopt(self.take_ends(), parts);
        for (index, &node) in self.supplies.nodes.iter().enumerate() {
            network.set_supply(node as usize, N::at(&self.supplies.values, index))?;
        }
        Ok(network)
    }
}

/// Moves out a list as a problem in `N` stores it, padded with zeros to `count`, and its infinities.
fn take_values<N: ProblemNumber>(numbers: &mut Numbers, count: usize) -> (Values, Vec<bool>) {
    let kind = N::Wide::KIND;
    let (storage, infinite) = take(numbers).into_parts();
    let mut values = Values::from(storage);
    if values.is_empty() {
        // Fresh zeros take no memory until they are written.
        return (Values::zeros(kind, count), infinite);
    } else if values.kind() != kind {
        values = Storage::F64((0..values.len()).map(|index| values.wide(index)).collect()).into();
    }
    (values.len()..count).for_each(|_| values.push(Scalar::Int(0)));
    (values, infinite)
}
