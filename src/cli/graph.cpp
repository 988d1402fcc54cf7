#include "cli/graph.hpp"

#include <filesystem>
#include <stdexcept>
#include <string_view>

#include "tessera.h"

namespace tessera::cli {
namespace {

// A name such as graphs/a:b.mtx is a missing file, and should be reported as one.
bool is_recipe(const std::string& graph) {
  std::error_code ignored;
  if (std::filesystem::exists(graph, ignored)) return false;
  return graph.find(':') != std::string::npos && graph.find('/') == std::string::npos &&
         graph.find(".mtx") == std::string::npos;
}

// The library's text starts with the function's name, which means nothing at the command line.
std::string cause_of_failure() {
  const std::string_view text = tessera_last_error();
  const size_t colon = text.find(": ");
  const bool named = text.starts_with("tessera_") && colon != std::string_view::npos;
  return std::string(named ? text.substr(colon + 2) : text);
}

}  // namespace

algorithms::Matrix load_graph(const GraphOptions& options) {
  const char* name = options.graph.c_str();

  GrB_Matrix handle = nullptr;
  const GrB_Info info = is_recipe(options.graph) ? tessera_generate(&handle, name, options.seed)
                                                 : tessera_read(&handle, name);
  if (info != GrB_SUCCESS) throw std::runtime_error(cause_of_failure());
  algorithms::Matrix A(handle);

  const GrB_Index rows = algorithms::row_count(A);
  const GrB_Index columns = algorithms::column_count(A);
  if (rows != columns) {
    throw std::runtime_error(options.graph + ": a graph needs a square matrix, but this one is " +
                             std::to_string(rows) + " by " + std::to_string(columns));
  }
  return A;
}

}  // namespace tessera::cli
