//! The rows of the comparison.

use crate::task::Problem::{
    self, AllPairs, Assignment, MaxFlow, MinCostFlow, Mst, ShortestPaths, Transportation,
};

pub(crate) const TINY_REPEATS: usize = 200_000;

/// A table of the report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Suite {
    /// One size of each family.
    Main,
    /// Shapes from applications.
    Applications,
    /// Further sizes of one family for each problem.
    Growth,
    /// Small tables, each solved many times.
    Small,
    /// Searches that make no copy of a graph.
    Search,
    /// Tiny problems, solved from scratch [`TINY_REPEATS`] times.
    Tiny,
    /// The stages of a contraction hierarchy, each alone.
    Routes,
    /// The questions that are built on the main problems.
    Questions,
    /// The user's own file.
    File,
}

impl Suite {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Main => "main",
            Self::Applications => "applications",
            Self::Growth => "growth",
            Self::Small => "small",
            Self::Search => "search",
            Self::Tiny => "tiny",
            Self::Routes => "routes",
            Self::Questions => "questions",
            Self::File => "file",
        }
    }

    pub(crate) fn repeats(self, size: usize) -> usize {
        match self {
            Self::Tiny => TINY_REPEATS,
            Self::Small => 1_000_000 / size.pow(2),
            _ => 1,
        }
    }
}

pub(crate) struct Case {
    pub(crate) suite: Suite,
    pub(crate) problem: Problem,
    pub(crate) family: &'static str,
    pub(crate) size: usize,
}

impl Case {
    /// What a filter is matched against.
    pub(crate) fn id(&self) -> String {
        format!("{}/{}/{}/{}", self.suite.name(), self.problem.name(), self.family, self.size)
    }
}

const TABLE: &[(Suite, Problem, &str, &[usize])] = &[
    (Suite::Main, MinCostFlow, "min-netgen8", &[16_384, 65_536]),
    (Suite::Main, MinCostFlow, "min-netgensr", &[8_192]),
    (Suite::Main, MinCostFlow, "min-goto", &[16_384]),
    (Suite::Main, MinCostFlow, "min-road", &[131_044]),
    (Suite::Main, MaxFlow, "max-rmflong", &[131_072]),
    (Suite::Main, MaxFlow, "max-rmfwide", &[65_536]),
    (Suite::Main, MaxFlow, "max-level", &[65_536]),
    (Suite::Main, MaxFlow, "max-vision", &[1_048_576]),
    (Suite::Main, MaxFlow, "max-bipartite", &[262_144]),
    (Suite::Main, ShortestPaths, "sp-road", &[1_000_000]),
    (Suite::Main, ShortestPaths, "sp-random", &[1_000_000]),
    (Suite::Main, ShortestPaths, "sp-negative", &[1_000_000]),
    (Suite::Main, AllPairs, "ap-dense", &[1_024]),
    (Suite::Main, AllPairs, "ap-sparse", &[2_048]),
    (Suite::Main, Mst, "sp-road", &[1_000_000]),
    (Suite::Main, Mst, "sp-random", &[1_000_000]),
    (Suite::Main, Transportation, "tr-points", &[1_000, 3_000]),
    (Suite::Main, Transportation, "tr-image", &[32]),
    (Suite::Main, Assignment, "as-uniform", &[4_000]),
    (Suite::Main, Assignment, "as-geometric", &[2_000]),
    (Suite::Applications, MinCostFlow, "min-tracking", &[30_000]),
    (Suite::Applications, MinCostFlow, "min-periods", &[24_000]),
    (Suite::Applications, MinCostFlow, "min-line", &[20_000]),
    (Suite::Applications, MinCostFlow, "min-long", &[24_000]),
    (Suite::Applications, MinCostFlow, "min-wide", &[48_000]),
    (Suite::Applications, MinCostFlow, "min-evacuation", &[22_500]),
    (Suite::Applications, MinCostFlow, "min-images", &[22_500]),
    (Suite::Applications, MinCostFlow, "min-unwrapping", &[90_000]),
    (Suite::Applications, MinCostFlow, "min-cluster", &[30_000]),
    (Suite::Applications, MinCostFlow, "min-city", &[100_000]),
    (Suite::Applications, MinCostFlow, "min-products", &[40_000]),
    (Suite::Applications, MaxFlow, "max-seeds", &[160_000]),
    (Suite::Applications, MaxFlow, "max-background", &[160_000]),
    (Suite::Applications, MaxFlow, "max-threshold", &[250_000]),
    (Suite::Applications, MaxFlow, "max-grabcut", &[160_000]),
    (Suite::Applications, MaxFlow, "max-expansion", &[360_000]),
    (Suite::Applications, MaxFlow, "max-road", &[360_000]),
    (Suite::Applications, MaxFlow, "max-acyclic", &[1_500]),
    (Suite::Applications, MaxFlow, "max-social", &[100_000]),
    (Suite::Applications, MaxFlow, "max-pit", &[200_000]),
    (Suite::Applications, ShortestPaths, "sp-strip", &[490_000]),
    (Suite::Applications, ShortestPaths, "sp-spread", &[490_000]),
    (Suite::Applications, Mst, "sp-ties", &[490_000]),
    (Suite::Applications, Assignment, "as-gated", &[2_000]),
    (Suite::Small, Transportation, "tr-points", &[10, 30, 100, 300]),
    (Suite::Small, Assignment, "as-geometric", &[10, 30, 100, 300]),
    (Suite::Search, Problem::MapDijkstra, "map-terrain", &[1_000]),
    (Suite::Search, Problem::MapAStar, "map-terrain", &[1_000]),
    (Suite::Search, Problem::MapBreadthFirst, "map-terrain", &[1_000]),
    (Suite::Search, Problem::ShortRoutes, "sp-road", &[250_000]),
    (Suite::Routes, Problem::RoutePreparation, "sp-road", &[40_000]),
    (Suite::Routes, Problem::RouteQueries, "sp-road", &[40_000]),
    (Suite::Routes, Problem::RouteTable, "sp-road", &[40_000]),
    (Suite::Routes, Problem::NewWeights, "sp-road", &[40_000]),
    (Suite::Growth, MinCostFlow, "min-netgen8", &[1_000, 4_000]),
    (Suite::Growth, MaxFlow, "max-rmflong", &[4_000, 40_000]),
    (Suite::Growth, ShortestPaths, "sp-road", &[20_000, 200_000]),
    (Suite::Growth, AllPairs, "ap-dense", &[100, 316]),
    (Suite::Growth, Mst, "sp-random", &[10_000, 100_000]),
    (Suite::Growth, Transportation, "tr-points", &[632]),
    (Suite::Growth, Assignment, "as-uniform", &[400, 1_265]),
    (Suite::Tiny, MinCostFlow, "min-road", &[9]),
    (Suite::Tiny, MaxFlow, "max-level", &[9]),
    (Suite::Tiny, ShortestPaths, "sp-road", &[9]),
    (Suite::Tiny, AllPairs, "ap-dense", &[6]),
    (Suite::Tiny, Mst, "sp-road", &[9]),
    (Suite::Tiny, Transportation, "tr-points", &[4]),
    (Suite::Tiny, Assignment, "as-uniform", &[4]),
];

pub(crate) fn all() -> impl Iterator<Item = Case> {
    TABLE.iter().flat_map(|&(suite, problem, family, sizes)| {
        sizes.iter().map(move |&size| Case { suite, problem, family, size })
    })
}

#[test]
fn no_input_is_timed_twice() {
    let mut seen = std::collections::HashSet::new();
    assert!(all().all(|case| seen.insert((case.problem.name(), case.family, case.size))));
}
