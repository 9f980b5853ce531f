//! Families of instances in the manner of the classic DIMACS generators, whose files they do not
//! reproduce, and of applications. The same size and seed give the same instance.

mod applied_cuts;
mod applied_flows;
mod cuts;
mod flows;
mod graphs;
mod matrices;
mod random;

pub use cuts::{bipartite, levels, rmf_long, rmf_wide, vision};
pub use flows::{goto, netgen, road_flow};
pub use graphs::{clusters, complete, negative, random_graph, road, torus};
pub use matrices::{geometric_assignment, images, points, uniform_assignment};

use crate::Instance::{self, Cut, Flow, Graph, Matrix};

/// A named generator.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    /// Its name on the command line.
    pub name: &'static str,
    /// What it makes, and what its size counts.
    pub about: &'static str,
    /// Roughly how many arcs or cells the instance of a size has.
    pub arc_count: fn(f64) -> f64,
    /// Makes the instance of a size and a seed. Very small sizes are rounded up.
    pub generate: fn(usize, u64) -> Instance,
}

impl Family {
    /// The family of that name.
    pub fn named(name: &str) -> Option<&'static Self> {
        FAMILIES.iter().find(|family| family.name == name)
    }
}

const fn family(
    name: &'static str,
    about: &'static str,
    arc_count: fn(f64) -> f64,
    generate: fn(usize, u64) -> Instance,
) -> Family {
    Family { name, about, arc_count, generate }
}

/// Every family.
#[rustfmt::skip]
pub const FAMILIES: &[Family] = &[
    family("min-netgen8", "n nodes, 8n random arcs",
        |n| 8.0 * n, |n, s| Flow(netgen(n, 8 * n, s))),
    family("min-netgensr", "n nodes, n√n random arcs",
        |n| n.powf(1.5), |n, s| Flow(netgen(n, n * n.isqrt(), s))),
    family("min-goto", "a tube of n nodes with one source and sink",
        |n| 8.0 * n, |n, s| Flow(goto(n, s))),
    family("min-road", "a road map of n nodes with a few depots",
        |n| 3.0 * n, |n, s| Flow(road_flow(n, s))),
    family("min-tracking", "tracks through n detections",
        |n| 6.0 * n, |n, s| Flow(applied_flows::tracking(n, s))),
    family("min-periods", "production at 40 sites over n / 40 periods",
        |n| 5.0 * n, |n, s| Flow(applied_flows::periods(n, s))),
    family("min-line", "a line of n nodes",
        |n| 2.0 * n, |n, s| Flow(applied_flows::line(n, s))),
    family("min-long", "along a band of n nodes, 12 wide",
        |n| 2.0 * n, |n, s| Flow(applied_flows::band((12, n / 12), s))),
    family("min-wide", "across the same band",
        |n| 2.0 * n, |n, s| Flow(applied_flows::band((n / 12, 12), s))),
    family("min-evacuation", "leaving a road map of n nodes",
        |n| 3.0 * n, |n, s| Flow(applied_flows::evacuation(n, s))),
    family("min-images", "the distance of two images of n pixels",
        |n| 4.0 * n, |n, s| Flow(applied_flows::image_distance(n, s))),
    family("min-unwrapping", "the phases of n pixels",
        |n| 4.0 * n, |n, s| Flow(applied_flows::unwrapping(n, s))),
    family("min-cluster", "n tasks on a cluster",
        |n| 8.0 * n, |n, s| Flow(applied_flows::cluster(n, s))),
    family("min-city", "evacuation over about n nodes, most of them bends",
        |n| 2.5 * n, |n, s| Flow(applied_flows::city(n, s))),
    family("min-products", "n nodes in separate networks",
        |n| 8.0 * n, |n, s| Flow(applied_flows::products(n, s))),
    family("max-rmflong", "n nodes in many small square frames",
        |n| 5.0 * n, |n, s| Cut(rmf_long(n, s))),
    family("max-rmfwide", "n nodes in a few large square frames",
        |n| 5.0 * n, |n, s| Cut(rmf_wide(n, s))),
    family("max-level", "n nodes in randomly joined levels",
        |n| 3.0 * n, |n, s| Cut(levels(n, s))),
    family("max-vision", "segmenting a noisy image of n pixels",
        |n| 5.0 * n, |n, s| Cut(vision(n, s))),
    family("max-bipartite", "matching n nodes, unit capacities",
        |n| 3.5 * n, |n, s| Cut(bipartite(n, s))),
    family("max-seeds", "segmenting n pixels from seeds",
        |n| 4.0 * n, |n, s| Cut(applied_cuts::seeds(n, s))),
    family("max-background", "the same with source and sink exchanged",
        |n| 4.0 * n, |n, s| Cut(applied_cuts::background(n, s))),
    family("max-threshold", "segmenting a clean image of n pixels",
        |n| 5.0 * n, |n, s| Cut(applied_cuts::threshold(n, s))),
    family("max-grabcut", "GrabCut on n pixels",
        |n| 9.0 * n, |n, s| Cut(applied_cuts::grab_cut(n, s))),
    family("max-expansion", "an expansion move on n pixels",
        |n| 3.0 * n, |n, s| Cut(applied_cuts::expansion(n, s))),
    family("max-road", "across a road map of n nodes",
        |n| 3.0 * n, |n, s| Cut(applied_cuts::road_cut(n, s))),
    family("max-acyclic", "a complete acyclic graph of n nodes",
        |n| n / 2.0 * n, |n, s| Cut(applied_cuts::acyclic(n, s))),
    family("max-social", "the dense part of n members' network",
        |n| 11.0 * n, |n, s| Cut(applied_cuts::social(n, s))),
    family("max-pit", "an open pit of n blocks",
        |n| 6.0 * n, |n, s| Cut(applied_cuts::pit(n, s))),
    family("sp-road", "a road map of n nodes",
        |n| 3.0 * n, |n, s| Graph(road(n, s))),
    family("sp-random", "n nodes, 4n random arcs",
        |n| 4.0 * n, |n, s| Graph(random_graph(n, 4, s))),
    family("sp-negative", "the same with negative arcs",
        |n| 4.0 * n, |n, s| Graph(negative(n, s))),
    family("sp-strip", "a grid of n nodes, 3 wide",
        |n| 4.0 * n, |n, s| Graph(graphs::mesh(n, 3, s, |r| r.i64(1..=10_000)))),
    family("sp-spread", "a grid of n nodes, weights from 1 to 2^30",
        |n| 4.0 * n, |n, s| Graph(graphs::mesh(n, n.isqrt(), s, |r| 1 << r.u32(..=30)))),
    family("sp-ties", "a grid of n nodes, weights 1 or 2",
        |n| 4.0 * n, |n, s| Graph(graphs::mesh(n, n.isqrt(), s, |r| r.i64(1..=2)))),
    family("ap-dense", "a complete graph of n nodes",
        |n| n * n, |n, s| Graph(complete(n, s))),
    family("ap-sparse", "n nodes, 8n random arcs",
        |n| 8.0 * n, |n, s| Graph(random_graph(n, 8, s))),
    family("cut-clusters", "n nodes in four loosely joined random graphs",
        |n| 8.0 * n, |n, s| Graph(clusters(n, s))),
    family("cut-torus", "n nodes in a grid that wraps around, rich in ties",
        |n| 2.0 * n, |n, s| Graph(torus(n, s))),
    family("tr-points", "n by n weighted points in the plane",
        |n| n * n, |n, s| Matrix(points(n, s))),
    family("tr-image", "two smooth images of side n",
        |n| n.powi(4), |n, s| Matrix(images(n, s))),
    family("as-uniform", "n by n uniform costs",
        |n| n * n, |n, s| Matrix(uniform_assignment(n, s))),
    family("as-geometric", "n by n points in the plane",
        |n| n * n, |n, s| Matrix(geometric_assignment(n, s))),
    family("as-gated", "n tracks and detections, most pairs priced out",
        |n| n * n, |n, s| Matrix(matrices::gated(n, s))),
    family("map-terrain", "an n by n map of hills and walls",
        |n| n * n, |n, s| Matrix(matrices::terrain(n, s))),
];

#[cfg(test)]
mod tests {
    use super::{FAMILIES, Instance};

    #[test]
    fn the_seed_alone_decides_the_instance() {
        for family in FAMILIES {
            let make = |seed| (family.generate)(20, seed);
            assert_eq!(make(1), make(1), "{}", family.name);
            assert_ne!(make(1), make(2), "{}", family.name);
        }
    }

    #[test]
    fn every_small_size_is_well_formed_and_balanced() {
        for (family, size) in FAMILIES.iter().flat_map(|f| (0..12).map(move |size| (f, size))) {
            match (family.generate)(size, 3) {
                Instance::Flow(flow) => {
                    assert_eq!(flow.network().supplies().map(|(_, s)| s).sum::<i64>(), 0);
                }
                Instance::Cut(cut) => {
                    assert_ne!(cut.source, cut.sink);
                    assert!(cut.source.max(cut.sink) < cut.graph.weighted().node_count());
                }
                Instance::Graph(graph) => assert!(graph.weighted().arc_count() > 0),
                Instance::Matrix(matrix) => {
                    assert_eq!(matrix.costs.len(), matrix.side * matrix.side);
                    if let Some(masses) = matrix.masses {
                        assert_eq!(
                            masses.supplies.iter().sum::<i64>(),
                            masses.demands.iter().sum()
                        );
                    }
                }
            }
        }
    }
}
