#include "cli/graph_command.hpp"

#include <cinttypes>

#include "cli/numbers.hpp"

namespace tessera::cli {

using namespace algorithms;

// The explanations would run into a progress line.
GraphCommand::GraphCommand(const GraphOptions& options, const std::string& activity,
                           const std::string& repeats)
    : options_(options),
      activity_(activity),
      library_(options),
      progress_(!options.explain),
      graph_(load(repeats)) {
  if (options.explain) {
    std::fprintf(stderr, "%s: %" PRIu64 " vertices, %" PRIu64 " entries, loaded in %.3f s\n",
                 options.graph.c_str(), graph_.vertices(), entry_count(graph_.matrix()),
                 clock_.seconds());
  }
  clock_ = {};
  progress_.show(activity_);
}

Graph GraphCommand::load(const std::string& repeats) {
  Output::require_writable(options_.output);

  // Someone who is typing the graph needs the line.
  if (options_.graph != "-") progress_.show("loading");
  return {options_, repeats};
}

Report GraphCommand::report() {
  return [this](double done) { progress_.show(activity_, done); };
}

void GraphCommand::finish() {
  progress_.end();
  if (options_.explain)
    std::fprintf(stderr, "%s took %.4f s\n", activity_.c_str(), clock_.seconds());
}

void GraphCommand::print_number(const char* key, const std::string& number) {
  finish();
  cli::print_number(options_, key, number);
}

void GraphCommand::print_values(const char* key, const Vector& values, Digits digits) {
  visit_entries(values, [&](const auto& entries) {
    finish();
    VertexTable table(options_, key);
    for (size_t k = 0; k < entries.size(); ++k)
      table.add_number(graph_.name_of(entries.rows[k]), entries.values[k], digits);
    table.close();
  });
}

void GraphCommand::print_labels(const char* key, const Vector& labels) {
  const Entries<uint64_t> entries = entries_of<uint64_t>(labels);

  // Each group is labelled with one of its own vertices.
  if (options_.count_only) {
    uint64_t groups = 0;
    for (size_t k = 0; k < entries.size(); ++k) groups += entries.rows[k] == entries.values[k];
    return print_number(key, spelled(groups));
  }

  finish();
  VertexTable table(options_, key);
  for (size_t k = 0; k < entries.size(); ++k) {
    const std::string label = graph_.name_of(entries.values[k]);
    table.add_name(graph_.name_of(entries.rows[k]), label);
  }
  table.close();
}

void GraphCommand::print_edges(const Matrix& edges) {
  if (options_.count_only) return print_number("edges", spelled(entry_count(edges)));

  visit_entries(edges, [&](const auto& entries) {
    finish();
    Output out(options_.output);
    if (options_.json) out << "{\"edges\": [";

    for (size_t k = 0; k < entries.size(); ++k) {
      const std::string tail = graph_.name_of(entries.rows[k]);
      const char* head = graph_.name_of(entries.columns[k]);
      const std::string value = spelled(entries.values[k]);

      if (options_.json) {
        out << (k == 0 ? "\n  [" : ",\n  [") << json_string(tail) << ", " << json_string(head)
            << ", " << json_number(value) << "]";
      } else {
        out << tail << "\t" << head << "\t" << value << "\n";
      }
    }

    if (options_.json) out << "\n]}\n";
    out.close();
  });
}

}  // namespace tessera::cli
