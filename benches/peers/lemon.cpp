// usage: lemon METHOD TASK. LEMON's solvers on its static graph, with 64-bit values.
#include <lemon/bellman_ford.h>
#include <lemon/cost_scaling.h>
#include <lemon/dijkstra.h>
#include <lemon/gomory_hu.h>
#include <lemon/hao_orlin.h>
#include <lemon/howard_mmc.h>
#include <lemon/kruskal.h>
#include <lemon/min_cost_arborescence.h>
#include <lemon/nagamochi_ibaraki.h>
#include <lemon/network_simplex.h>
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>
#include <lemon/static_graph.h>

#include "driver.hpp"

using Graph = lemon::StaticDigraph;
using ArcValues = Graph::ArcMap<Value>;

template <class Search>
Value distance_sum(const Graph& graph, const Search& search) {
  Value sum = 0;
  for (Graph::NodeIt node(graph); node != lemon::INVALID; ++node)
    sum += search.reached(node) ? search.dist(node) : 0;
  return sum;
}

// With these for its sums, Dijkstra's method finds the path whose heaviest arc is lightest.
struct Heaviest {
  using Value = ::Value;
  static Value zero() { return std::numeric_limits<Value>::min(); }
  static Value plus(Value a, Value b) { return std::max(a, b); }
  static bool less(Value a, Value b) { return a < b; }
};

// The cuts of the task's arcs as undirected edges.
int undirected_cuts(const std::string& method, const Task& task) {
  using Edges = lemon::SmartGraph;
  Edges graph;
  Edges::EdgeMap<Value> capacities(graph);
  for (Value node = 0; node < task.node_count; ++node) graph.addNode();
  for (std::size_t at = 0; at < task.tails.size(); ++at)
    if (task.tails[at] != task.heads[at])
      capacities[graph.addEdge(graph.nodeFromId(task.tails[at]), graph.nodeFromId(task.heads[at]))] = task.capacities[at];
  if (method == "nagamochi-ibaraki") return reply(task, [&] {
    lemon::NagamochiIbaraki<Edges, Edges::EdgeMap<Value>> cut(graph, capacities);
    cut.run();
    return cut.minCutValue();
  });
  return reply(task, [&] {
    lemon::GomoryHu<Edges, Edges::EdgeMap<Value>> tree(graph, capacities);
    tree.run();
    Value sum = 0;
    for (Edges::NodeIt node(graph); node != lemon::INVALID; ++node)
      sum += tree.predNode(node) == lemon::INVALID ? 0 : tree.predValue(node);
    return sum;
  });
}

// Restates a matrix as a network from one source, by the rows and columns, to one sink. It sends the
// mass in `parameter`. If that is a cost limit, pairs gain by it, and one more arc takes the rest.
void matrix_to_partial_network(Task& task, bool is_limit) {
  const Value rows = task.supplies.size(), columns = task.demands.size();
  const Value source = rows + columns, sink = source + 1, mass = is_limit ? rows : task.parameter;
  const Values costs = std::exchange(task.costs, {});
  const auto add = [&](Value tail, Value head, Value capacity, Value cost) {
    task.tails.push_back(tail), task.heads.push_back(head);
    task.capacities.push_back(capacity), task.costs.push_back(cost);
  };
  for (Value cell = 0; cell < rows * columns; ++cell)
    add(cell / columns, rows + cell % columns, mass, costs[cell] - (is_limit ? task.parameter : 0));
  for (Value column = 0; column < columns; ++column) add(rows + column, sink, task.demands[column], 0);
  for (Value row = 0; row < rows; ++row) add(source, row, task.supplies[row], 0);
  if (is_limit) add(source, sink, mass, 0);
  task.supplies.assign(task.node_count = sink + 1, 0);
  task.supplies[source] = mass, task.supplies[sink] = -mass;
}

int main(int, char** argv) {
  const std::string method = argv[1];
  Task task(argv[2]);
  if (method == "nagamochi-ibaraki" || method == "gomory-hu") return undirected_cuts(method, task);
  if (method == "partial-simplex" || method == "limited-simplex") matrix_to_partial_network(task, method[0] == 'l');
  else if (!task.demands.empty()) task.matrix_to_network();

  Graph graph;
  {
    const auto ends = task.ends();
    graph.build(task.node_count, ends.begin(), ends.end());
  }
  ArcValues costs(graph), capacities(graph);
  Graph::NodeMap<Value> supplies(graph);
  for (std::size_t at = 0; at < task.costs.size(); ++at) costs[graph.arc(at)] = task.costs[at];
  for (std::size_t at = 0; at < task.capacities.size(); ++at) capacities[graph.arc(at)] = task.capacities[at];
  for (std::size_t at = 0; at < task.supplies.size(); ++at) supplies[graph.node(at)] = task.supplies[at];
  const auto source = graph.node(task.source);

  const auto cheapest = [&](auto&& solver) {
    solver.costMap(costs).upperMap(capacities).supplyMap(supplies);
    if (solver.run() != solver.OPTIMAL) throw std::runtime_error("no optimum");
    return solver.totalCost();
  };
  if (method == "limited-simplex") return reply(task, [&] { return -cheapest(lemon::NetworkSimplex<Graph, Value>(graph)); });
  if (method == "simplex" || method == "partial-simplex") return reply(task, [&] { return cheapest(lemon::NetworkSimplex<Graph, Value>(graph)); });
  if (method == "scaling") return reply(task, [&] { return cheapest(lemon::CostScaling<Graph, Value>(graph)); });
  if (method == "preflow") return reply(task, [&] {
    lemon::Preflow<Graph, ArcValues> preflow(graph, capacities, source, graph.node(task.sink));
    preflow.run();
    return preflow.flowValue();
  });
  if (method == "hao-orlin") return reply(task, [&] {
    lemon::HaoOrlin<Graph, ArcValues> cut(graph, capacities);
    cut.run();
    return cut.minCutValue();
  });
  if (method == "widest" || method == "longest")
    for (Graph::ArcIt arc(graph); arc != lemon::INVALID; ++arc) costs[arc] = -costs[arc];
  if (method == "widest") return reply(task, [&] {
    lemon::Dijkstra<Graph, ArcValues>::SetOperationTraits<Heaviest>::Create search(graph, costs);
    search.run(source, graph.node(task.sink));
    return -search.dist(graph.node(task.sink));
  });
  if (method == "longest") return reply(task, [&] {
    lemon::BellmanFord<Graph, ArcValues> search(graph, costs);
    search.init(0);
    search.start();
    Value least = 0;
    for (Graph::NodeIt node(graph); node != lemon::INVALID; ++node) least = std::min(least, search.dist(node));
    return -least;
  });
  if (method == "arborescence") return reply(task, [&] {
    lemon::MinCostArborescence<Graph, ArcValues> tree(graph, costs);
    tree.run(source);
    return tree.arborescenceCost();
  });
  if (method == "howard") return reply(task, [&] {
    lemon::HowardMmc<Graph, ArcValues> search(graph, costs);
    search.run();
    return search.cycleCost() * 1000000 / search.cycleSize();
  });
  if (method == "dijkstra") return reply(task, [&] {
    lemon::Dijkstra<Graph, ArcValues> search(graph, costs);
    search.run(source);
    return distance_sum(graph, search);
  });
  if (method == "all-dijkstra") return reply(task, [&] {
    lemon::Dijkstra<Graph, ArcValues> search(graph, costs);
    Value sum = 0;
    for (Graph::NodeIt start(graph); start != lemon::INVALID; ++start) {
      search.run(start);
      sum += distance_sum(graph, search);
    }
    return sum;
  });
  if (method == "bellman-ford") return reply(task, [&] {
    lemon::BellmanFord<Graph, ArcValues> search(graph, costs);
    search.run(source);
    return distance_sum(graph, search);
  });
  if (method == "kruskal") return reply(task, [&] {
    std::vector<Graph::Arc> forest;
    return lemon::kruskal(graph, costs, std::back_inserter(forest));
  });
  throw std::runtime_error("no method " + method);
}
