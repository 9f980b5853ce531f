// What the C++ peers share: reading a task file, timing, and the reply.
// The file layout and the reply are described in benches/src/bin/compare/task.rs.
#pragma once

#include <chrono>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

using Value = std::int64_t;
using Values = std::vector<Value>;

struct Task {
  Value repeats, node_count, source, sink, parameter;
  Values supplies, demands, tails, heads, capacities, costs;

  explicit Task(const char* path) {
    std::ifstream file(path, std::ios::binary);
    file.exceptions(std::ios::failbit | std::ios::badbit);
    Values header;
    for (Values* list : {&header, &supplies, &demands, &tails, &heads, &capacities, &costs}) {
      Value length;
      file.read(reinterpret_cast<char*>(&length), sizeof length);
      list->resize(length);
      file.read(reinterpret_cast<char*>(list->data()), length * sizeof(Value));
    }
    repeats = header[0], node_count = header[1], source = header[2], sink = header[3], parameter = header[4];
  }

  // Restates a cost matrix as a network from rows to columns.
  void matrix_to_network() {
    const Value rows = supplies.size(), columns = demands.size();
    for (Value cell = 0; cell < rows * columns; ++cell) {
      tails.push_back(cell / columns);
      heads.push_back(rows + cell % columns);
      capacities.push_back(supplies[cell / columns]);
    }
    for (Value demand : demands) supplies.push_back(-demand);
    node_count = rows + columns;
  }

  std::vector<std::pair<int, int>> ends() const {
    std::vector<std::pair<int, int>> pairs(tails.size());
    for (std::size_t arc = 0; arc < pairs.size(); ++arc) pairs[arc] = {tails[arc], heads[arc]};
    return pairs;
  }
};

inline Value peak_kilobytes() {
  std::ifstream status("/proc/self/status");
  Value kilobytes = 0;
  for (std::string word; status >> word;)
    if (word == "VmHWM:") status >> kilobytes;
  return kilobytes;
}

template <class Solve>
int reply(const Task& task, Solve solve) {
  std::cout << "ready" << std::endl;
  const auto start = std::chrono::steady_clock::now();
  volatile Value objective = 0;
  for (Value round = 0; round < task.repeats; ++round) objective = solve();
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  std::cout << objective << ' ' << taken.count() << ' ' << peak_kilobytes() << '\n';
  return 0;
}
