// Solves a linear transport with LEMON's network simplex. Prints the cost and the
// nanoseconds of run() alone: reading and setting up the solver are not counted.
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <iostream>

#include "table.h"

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const Table table(argv[1]);

  using Graph = lemon::SmartDigraph;
  Graph graph;
  Graph::NodeMap<long> supply(graph);
  Graph::ArcMap<long> cost(graph), lower(graph), upper(graph);
  for (int node = 0; node < table.rows + table.columns; node++) {
    supply[graph.addNode()] = node < table.rows ? table.amounts[node] : -table.amounts[node];
  }
  bool bounded = false;
  for (size_t k = 0; k < table.cells.size(); k++) {
    const Cell& cell = table.cells[k];
    const auto arc = graph.addArc(graph.nodeFromId(k / table.columns), graph.nodeFromId(table.rows + k % table.columns));
    cost[arc] = cell.linear;
    lower[arc] = cell.lower;
    upper[arc] = cell.upper < 0 ? std::numeric_limits<long>::max() : cell.upper;
    bounded = bounded || cell.lower > 0 || cell.upper >= 0;
  }

  lemon::NetworkSimplex<Graph, long, long> simplex(graph);
  simplex.supplyMap(supply).costMap(cost);
  if (bounded) simplex.lowerMap(lower).upperMap(upper);
  const auto began = std::chrono::steady_clock::now();
  if (simplex.run() != simplex.OPTIMAL) return 1;
  const std::chrono::nanoseconds took = std::chrono::steady_clock::now() - began;
  std::cout << simplex.totalCost() << ' ' << took.count() << '\n';
}
