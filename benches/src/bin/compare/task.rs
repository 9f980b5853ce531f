//! A problem in the plain form that every contestant loads, so that none has to parse text.
//!
//! A task file is seven lists of little-endian `i64`, each led by its length: the header (repeats,
//! node count, source, sink, parameter), supplies, demands, tails, heads, capacities and costs. Lists that a
//! problem lacks are empty, and arcs are in order of their tails.
//!
//! A contestant loads the file into its library's own input type and prints `ready`. It then
//! solves `repeats` times and prints the objective, the seconds and its peak memory in kB.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::Path;

use arcwise_benches::{GraphInstance, Instance};
use clap::ValueEnum;

/// The question that a task asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Problem {
    MinCostFlow,
    MaxFlow,
    ShortestPaths,
    AllPairs,
    Mst,
    Transportation,
    Assignment,
    RoutePreparation,
    RouteQueries,
    RouteTable,
    NewWeights,
    MapDijkstra,
    MapAStar,
    MapBreadthFirst,
    ShortRoutes,
    /// One of the further questions, by its name.
    #[value(skip)]
    Question(&'static str),
}

impl Problem {
    /// Whether it times a stage of a contraction hierarchy.
    pub(crate) fn is_routing(self) -> bool {
        matches!(
            self,
            Self::RoutePreparation | Self::RouteQueries | Self::RouteTable | Self::NewWeights
        )
    }

    /// Whether it searches the cells of a matrix.
    pub(crate) fn is_on_a_map(self) -> bool {
        matches!(self, Self::MapDijkstra | Self::MapAStar | Self::MapBreadthFirst)
    }

    pub(crate) fn name(self) -> String {
        if let Self::Question(name) = self {
            return name.to_owned();
        }
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Task {
    pub(crate) repeats: usize,
    pub(crate) node_count: usize,
    pub(crate) source: usize,
    pub(crate) sink: usize,
    /// The number in a further question, such as k.
    pub(crate) parameter: usize,
    pub(crate) supplies: Vec<i64>,
    pub(crate) demands: Vec<i64>,
    pub(crate) tails: Vec<i64>,
    pub(crate) heads: Vec<i64>,
    pub(crate) capacities: Vec<i64>,
    pub(crate) costs: Vec<i64>,
}

impl From<Instance> for Task {
    fn from(instance: Instance) -> Self {
        let weighted = |graph: GraphInstance| {
            let mut task = Self { repeats: 1, node_count: graph.node_count, ..Self::default() };
            for (tail, head, weight) in graph.arcs {
                task.tails.push(tail as i64);
                task.heads.push(head as i64);
                task.costs.push(weight);
            }
            task
        };
        match instance {
            Instance::Graph(graph) => weighted(graph),
            Instance::Cut(cut) => {
                let task = weighted(cut.graph);
                let (source, sink) = (cut.source, cut.sink);
                Self { source, sink, capacities: task.costs, costs: Vec::new(), ..task }
            }
            Instance::Flow(flow) => {
                let arcs = flow.arcs.iter().map(|&(tail, head, (_, cost))| (tail, head, cost));
                let graph = GraphInstance { node_count: flow.supplies.len(), arcs: arcs.collect() };
                let capacities = flow.arcs.iter().map(|&(.., (capacity, _))| capacity).collect();
                Self { supplies: flow.supplies, capacities, ..weighted(graph) }
            }
            Instance::Matrix(matrix) => {
                let ones = || (vec![1; matrix.side], vec![1; matrix.side]);
                let (supplies, demands) =
                    matrix.masses.map_or_else(ones, |m| (m.supplies, m.demands));
                Self { repeats: 1, supplies, demands, costs: matrix.costs, ..Self::default() }
            }
        }
    }
}

impl Task {
    /// The number of arcs or cells.
    pub(crate) fn size(&self) -> usize {
        self.costs.len().max(self.capacities.len())
    }

    /// Each arc's ends, with its entry in `data`.
    pub(crate) fn arcs<'a, T: Copy>(
        &'a self,
        data: &'a [T],
    ) -> impl Iterator<Item = (usize, usize, T)> {
        let ends = self.tails.iter().zip(&self.heads);
        ends.zip(data).map(|((&tail, &head), &value)| (tail as usize, head as usize, value))
    }

    pub(crate) fn save(&self, path: &Path) -> io::Result<()> {
        let header = [self.repeats, self.node_count, self.source, self.sink, self.parameter]
            .map(|x| x as i64);
        let Self { supplies, demands, tails, heads, capacities, costs, .. } = self;
        let mut out = BufWriter::new(File::create(path)?);
        for list in [&header[..], supplies, demands, tails, heads, capacities, costs] {
            out.write_all(&(list.len() as i64).to_le_bytes())?;
            list.iter().try_for_each(|value| out.write_all(&value.to_le_bytes()))?;
        }
        out.flush()
    }

    pub(crate) fn load(path: &Path) -> io::Result<Self> {
        let mut file = BufReader::new(File::open(path)?);
        let mut next = || {
            let mut bytes = [0; 8];
            file.read_exact(&mut bytes).map(|()| i64::from_le_bytes(bytes))
        };
        let mut list = || (0..next()?).map(|_| next()).collect::<io::Result<Vec<i64>>>();
        let header = <[i64; 5]>::try_from(list()?).map_err(|_| io::ErrorKind::InvalidData)?;
        let [repeats, node_count, source, sink, parameter] = header.map(|value| value as usize);
        Ok(Self {
            repeats,
            node_count,
            source,
            sink,
            parameter,
            supplies: list()?,
            demands: list()?,
            tails: list()?,
            heads: list()?,
            capacities: list()?,
            costs: list()?,
        })
    }
}

#[test]
fn a_task_survives_its_file() -> io::Result<()> {
    let file = tempfile::NamedTempFile::new()?;
    for family in arcwise_benches::families::FAMILIES {
        let task = Task::from((family.generate)(8, 1));
        task.save(file.path())?;
        assert_eq!(Task::load(file.path())?, task);
    }
    Ok(())
}
