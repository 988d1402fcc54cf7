#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <stdexcept>

#include "cli/graph_command.hpp"
#include "cli/numbers.hpp"

namespace tessera::cli {
namespace {

using namespace algorithms;

struct Ending {
  const char* ending;
  const char* format;
};

constexpr Ending endings[] = {
    {".grb", "blob"}, {".blob", "blob"}, {".csv", "csv"},   {".tsv", "tsv"},
    {".txt", "tsv"},  {".el", "tsv"},    {".edges", "tsv"},
};

std::string format_of(const GraphOptions& options) {
  std::string path = options.output;
  for (char& letter : path)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  const bool is_gzipped = path.ends_with(".gz");
  if (is_gzipped) path.resize(path.size() - 3);

  std::string format = options.format;
  for (const Ending& known : endings) {
    if (format.empty() && path.ends_with(known.ending)) format = known.format;
  }

  if (format.empty() || format == "mtx") return "mtx";
  if (is_gzipped)
    throw std::runtime_error(options.output + ": only Matrix Market is written gzipped");
  return format;
}

void write_blob(const Matrix& A, const std::string& path) {
  void* blob = nullptr;
  GrB_Index size = 0;
  check(GxB_Matrix_serialize(&blob, &size, A.get(), nullptr));
  const std::unique_ptr<void, void (*)(void*)> owner(blob, std::free);

  Output out(path);
  out << std::string_view(static_cast<const char*>(blob), size);
  out.close();
}

// In quotes if it could be taken for several fields, or for a comment.
std::string as_field(std::string_view name) {
  if (name.find_first_of(" \t,;\"#%/") == std::string_view::npos) return std::string(name);

  std::string field = "\"";
  for (const char letter : name) field.append(letter == '"' ? 2 : 1, letter);
  return field + '"';
}

bool is_pattern(const Matrix& A) {
  bool are_all_true = false;
  check(GrB_Matrix_reduce_BOOL(&are_all_true, nullptr, GrB_LAND_MONOID_BOOL, A.get(), nullptr));
  return type_of(A) == GrB_BOOL && are_all_true;
}

void write_edge_list(const Graph& graph, const std::string& path, const char* separator) {
  if (is_complex(type_of(graph.matrix()))) graph.reject("an edge list cannot have complex weights");
  const bool has_weights = !is_pattern(graph.matrix());

  visit_entries(graph.matrix(), [&](const auto& edges) {
    Output out(path);
    out << "source" << separator << "target";
    if (has_weights) out << separator << "weight";
    out << "\n";

    for (size_t k = 0; k < edges.size(); ++k) {
      out << as_field(graph.name_of(edges.rows[k])) << separator;
      out << as_field(graph.name_of(edges.columns[k]));
      if (has_weights) out << separator << spelled(edges.values[k]);
      out << "\n";
    }
    out.close();
  });
}

// A matrix has only numbers, from `first` on.
void keep_names(const Graph& graph, const GraphOptions& options, GrB_Index first) {
  const GrB_Index n = graph.vertices();
  if (!options.vertices.empty()) {
    graph.require_room_for_each_vertex();
    Output out(options.vertices);
    for (GrB_Index v = 0; v < n; ++v) out << spelled(v + first) << "\t" << graph.name_of(v) << "\n";
    return out.close();
  }

  const auto counts_from = [&](GrB_Index start) {
    return graph.name_of(0) == spelled(start) && graph.name_of(n - 1) == spelled(n - 1 + start);
  };
  if (n > 0 && !counts_from(0) && !counts_from(1))
    std::fputs("tessera: the vertices are numbered anew; --vertices FILE would list their names\n",
               stderr);
}

}  // namespace

void run_convert(const GraphOptions& options) {
  const std::string format = format_of(options);
  GraphCommand run(options, "writing", "");
  const Graph& graph = run.graph();

  // The result may go to the same terminal.
  run.finish();

  if (format == "csv" || format == "tsv")
    return write_edge_list(graph, options.output, format == "csv" ? "," : "\t");

  if (format == "blob") {
    write_blob(graph.matrix(), options.output);
  } else {
    check(
        tessera_write(graph.matrix().get(), options.output.empty() ? "-" : options.output.c_str()));
  }
  keep_names(graph, options, format == "blob" ? 0 : 1);
}

}  // namespace tessera::cli
