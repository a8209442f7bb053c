// Times LEMON's maximum-weight matching on a file of "u v weight" lines, and prints one JSON line.
#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <fstream>
#include <iostream>

using Graph = lemon::SmartGraph;
using Weights = Graph::EdgeMap<long long>;
using Clock = std::chrono::steady_clock;

int main(int, char** arguments) {
  Graph graph;
  Weights weights(graph);
  const auto vertex = [&](int id) {
    while (graph.maxNodeId() < id) graph.addNode();
    return graph.nodeFromId(id);
  };
  std::ifstream lines(arguments[1]);
  for (long long u, v, weight; lines >> u >> v >> weight;) weights[graph.addEdge(vertex(u), vertex(v))] = weight;

  const auto start = Clock::now();
  lemon::MaxWeightedMatching<Graph, Weights> solver(graph, weights);
  solver.run();
  const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
  const long long total = solver.matchingWeight();
  std::cout << "{\"objective\": " << total << ", \"bound\": " << total << ", \"seconds\": " << seconds << "}\n";
}
