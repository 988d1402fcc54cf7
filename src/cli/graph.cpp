#include "cli/graph.hpp"

#include <filesystem>
#include <stdexcept>

#include "cli/numbers.hpp"

namespace tessera::cli {
namespace {

using namespace algorithms;

// The algorithms' vectors and the result's lines.
constexpr double bytes_per_vertex = 64;

std::string read_options(const GraphOptions& options, const std::string& repeats) {
  std::string words;
  const auto add = [&](const char* name, const std::string& value) {
    if (!value.empty()) words += std::string(name) + "=" + value + " ";
  };

  add("header", options.header);
  add("columns", options.columns);
  add("names", options.names);
  add("repeats", options.repeats.empty() ? repeats : options.repeats);
  return words;
}

}  // namespace

// A name such as graphs/a:b or a:b.mtx is a missing file, and should be reported as one.
bool is_recipe(const std::string& graph) {
  std::error_code ignored;
  if (std::filesystem::exists(graph, ignored)) return false;
  return graph.find(':') != std::string::npos && graph.find_first_of("/.") == std::string::npos;
}

GrB_BinaryOp lighter_of(GrB_Type type) {
  if (is_complex(type)) return GxB_FIRST_FC64;
  if (type == GrB_UINT64) return GrB_MIN_UINT64;
  return is_integer(type) ? GrB_MIN_INT64 : GrB_MIN_FP64;
}

Graph::Graph(const GraphOptions& options, const std::string& repeats)
    : label_(options.graph == "-" ? "standard input" : options.graph) {
  GrB_Matrix A = nullptr;
  tessera_Names names = nullptr;
  check(is_recipe(options.graph) ? tessera_generate(&A, options.graph.c_str(), options.seed)
                                 : tessera_read_graph(&A, &names, options.graph.c_str(),
                                                      read_options(options, repeats).c_str()));
  A_.reset(A);
  names_.reset(names);

  // A blob may be held by column, and results are listed by row.
  check(GrB_Matrix_set_INT32(A, GrB_ROWMAJOR, GrB_STORAGE_ORIENTATION_HINT));
  if (options.undirected) add_reversed_edges();
}

Graph::Graph(const GraphOptions& options, GrB_Type type, GrB_Index nrows, GrB_Index ncols)
    : label_(options.graph), A_(new_matrix(type, nrows, ncols)), first_number_(1) {}

void Graph::add_reversed_edges() {
  require_square();
  check(GrB_Matrix_eWiseAdd_BinaryOp(A_.get(), nullptr, nullptr, lighter_of(type_of(A_)), A_.get(),
                                     A_.get(), GrB_DESC_T1));
}

const char* Graph::name_of(GrB_Index vertex) const {
  if (!names_) return (number_ = std::to_string(first_number_ + vertex)).c_str();

  const char* name = nullptr;
  check(tessera_vertex_name(&name, names_.get(), vertex));
  return name;
}

GrB_Index Graph::vertex_named(const std::string& name) const {
  GrB_Index vertex = vertices();
  if (names_) {
    tessera_find_vertex(&vertex, names_.get(), name.c_str());
  } else if (const auto number = parsed<GrB_Index>(name)) {
    vertex = *number - first_number_;
  }
  if (vertex < vertices()) return vertex;
  if (vertices() == 0) reject("there are no vertices");

  const std::string first = name_of(0);
  reject("there is no vertex '" + name + "': the first is " + first + ", and the last " +
         name_of(vertices() - 1));
}

GrB_Index Graph::source(const GraphOptions& options) const {
  if (vertices() == 0) reject("there are no vertices");
  return options.sources.empty() ? 0 : vertex_named(options.sources[0]);
}

void Graph::require_square() const {
  if (vertices() == column_count(A_)) return;
  reject("a graph needs a square matrix, but this one is " + std::to_string(vertices()) + " by " +
         std::to_string(column_count(A_)));
}

// The system may grant more memory than it has, and kill the process when that is touched.
void Graph::require_room_for_each_vertex(int machines) const {
  double installed = 0;
  check(tessera_machine("memory_bytes", &installed));
  if (installed > 0 && bytes_per_vertex * static_cast<double>(vertices()) > installed * machines)
    reject("a result for each of " + std::to_string(vertices()) +
           " vertices would not fit in memory");
}

void Graph::require_weights(double least, double greatest, const char* need) const {
  if (is_complex(type_of(A_))) reject(std::string("the weights are complex, but must be ") + need);

  // NaN passes neither test.
  const Matrix good = square_matrix(GrB_FP64, vertices());
  check(GrB_Matrix_select_FP64(good.get(), nullptr, nullptr, GrB_VALUEGE_FP64, A_.get(), least,
                               nullptr));
  check(GrB_Matrix_select_FP64(good.get(), nullptr, nullptr, GrB_VALUELE_FP64, good.get(), greatest,
                               nullptr));
  if (entry_count(good) == entry_count(A_)) return;

  const Matrix bad = square_matrix(GrB_FP64, vertices());
  check(GrB_Matrix_apply(bad.get(), good.get(), nullptr, GrB_IDENTITY_FP64, A_.get(), GrB_DESC_SC));
  const Entries<double> edges = entries_of<double>(bad);
  reject_weight(edges.rows[0], edges.columns[0], edges.values[0], need);
}

void Graph::reject_weight(GrB_Index tail, GrB_Index head, double weight, const char* need) const {
  const std::string from = name_of(tail);
  reject("the edge from " + from + " to " + name_of(head) + " has the weight " + spelled(weight) +
         ", but weights must be " + need);
}

void Graph::reject(const std::string& cause) const {
  throw std::runtime_error(label_ + ": " + cause);
}

}  // namespace tessera::cli
