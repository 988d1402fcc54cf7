#pragma once

#include "cli/graph.hpp"
#include "cli/library.hpp"
#include "cli/progress.hpp"
#include "cli/results.hpp"
#include "cli/stopwatch.hpp"

namespace tessera::cli {

// One command on one graph: it starts the library, loads the graph, and prints the result.
class GraphCommand {
 public:
  GraphCommand(const GraphOptions& options, const std::string& activity,
               const std::string& repeats = "min");

  const Graph& graph() const { return graph_; }
  algorithms::Report report();

  // Ends the progress line, before a result is printed.
  void finish();

  // `key` names the result in JSON. A label is a vertex, which is printed by its name.
  void print_number(const char* key, const std::string& number);
  void print_values(const char* key, const algorithms::Vector& values, Digits digits = Digits::all);
  void print_labels(const char* key, const algorithms::Vector& labels);
  void print_edges(const algorithms::Matrix& edges);

 private:
  Graph load(const std::string& repeats);

  const GraphOptions& options_;
  std::string activity_;
  Stopwatch clock_;
  Library library_;
  Progress progress_;
  Graph graph_;
};

// Calls visit(entries) with the values in a type that keeps them exact.
template <class Object, class Visitor>
void visit_entries(const Object& object, const Visitor& visit) {
  GrB_Type type = algorithms::type_of(object);
  if (type == GrB_UINT64) return visit(algorithms::entries_of<uint64_t>(object));
  if (algorithms::is_integer(type)) return visit(algorithms::entries_of<int64_t>(object));
  visit(algorithms::entries_of<double>(object));
}

}  // namespace tessera::cli
