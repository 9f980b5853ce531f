//! The rows of the comparison.

use crate::task::Problem::{
    self, AllPairs, Assignment, MaxFlow, MinCostFlow, Mst, ShortestPaths, Transportation,
};

/// A table of the report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Suite {
    /// One size of each family.
    Main,
    /// Three sizes of one family for each problem, spanning 100 times the arcs.
    Growth,
    /// Tiny problems, solved from scratch a million times.
    Tiny,
    /// The stages of a contraction hierarchy, each alone.
    Routes,
    /// The user's own file.
    File,
}

impl Suite {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Main => "main",
            Self::Growth => "growth",
            Self::Tiny => "tiny",
            Self::Routes => "routes",
            Self::File => "file",
        }
    }

    pub(crate) fn repeats(self) -> usize {
        if self == Self::Tiny { 1_000_000 } else { 1 }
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
    (Suite::Routes, Problem::RoutePreparation, "sp-road", &[40_000]),
    (Suite::Routes, Problem::RouteQueries, "sp-road", &[40_000]),
    (Suite::Routes, Problem::RouteTable, "sp-road", &[40_000]),
    (Suite::Routes, Problem::NewWeights, "sp-road", &[40_000]),
    (Suite::Growth, MinCostFlow, "min-netgen8", &[1_000, 10_000, 100_000]),
    (Suite::Growth, MaxFlow, "max-rmflong", &[4_000, 40_000, 400_000]),
    (Suite::Growth, ShortestPaths, "sp-road", &[20_000, 200_000, 2_000_000]),
    (Suite::Growth, AllPairs, "ap-dense", &[100, 316, 1_000]),
    (Suite::Growth, Mst, "sp-random", &[10_000, 100_000, 1_000_000]),
    (Suite::Growth, Transportation, "tr-points", &[200, 632, 2_000]),
    (Suite::Growth, Assignment, "as-uniform", &[400, 1_265, 4_000]),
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
