// Times LEMON's maximum-weight matching on a file of "u v weight" lines, and prints one JSON line.
// With a second argument it finds the heaviest perfect matching.
#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <fstream>
#include <iostream>

using Graph = lemon::SmartGraph;
using Weights = Graph::EdgeMap<long long>;
using Clock = std::chrono::steady_clock;

template <class Solver>
void measure(const Graph& graph, const Weights& weights) {
  const auto start = Clock::now();
  Solver solver(graph, weights);
  solver.run();
  const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
  const long long total = solver.matchingWeight();
  std::cout << "{\"objective\": " << total << ", \"bound\": " << total << ", \"seconds\": " << seconds << "}\n";
}

int main(int argument_count, char** arguments) {
  Graph graph;
  Weights weights(graph);
  const auto vertex = [&](int id) {
    while (graph.maxNodeId() < id) graph.addNode();
    return graph.nodeFromId(id);
  };
  std::ifstream lines(arguments[1]);
  for (long long u, v, weight; lines >> u >> v >> weight;) weights[graph.addEdge(vertex(u), vertex(v))] = weight;

  if (argument_count > 2) {
    measure<lemon::MaxWeightedPerfectMatching<Graph, Weights>>(graph, weights);
  } else {
    measure<lemon::MaxWeightedMatching<Graph, Weights>>(graph, weights);
  }
}
