#pragma once

#include "algorithms/matrix.hpp"
#include "cli/commands.hpp"

namespace tessera::cli {

// What GRAPH stands for: a file if there is one by that name, or else a recipe.
class Graph {
 public:
  // `repeats` is how the command combines the weights of a repeated edge, unless it is told.
  Graph(const GraphOptions& options, const std::string& repeats);

  const algorithms::Matrix& matrix() const { return A_; }
  GrB_Index vertices() const { return algorithms::row_count(A_); }

  // In the file's own numbering. The name lasts until the next is asked for.
  const char* name_of(GrB_Index vertex) const;
  GrB_Index vertex_named(const std::string& name) const;

  // Each of these throws with the cause.
  void require_square() const;
  void require_room_for_each_vertex() const;
  void require_weights(double least, double greatest, const char* need) const;

  [[noreturn]] void reject(const std::string& cause) const;

 private:
  struct FreeNames {
    void operator()(tessera_Names names) const { tessera_free_names(&names); }
  };

  void add_reversed_edges();

  std::string label_;
  algorithms::Matrix A_;
  std::unique_ptr<tessera_Names_opaque, FreeNames> names_;  // a recipe has none
  mutable std::string number_;
};

}  // namespace tessera::cli
