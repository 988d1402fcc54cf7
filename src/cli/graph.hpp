#pragma once

#include "algorithms/matrix.hpp"
#include "cli/commands.hpp"

namespace tessera::cli {

// What GRAPH stands for: a file if there is one by that name, or else a recipe.
class Graph {
 public:
  // `repeats` is how the command combines the weights of a repeated edge, unless it is told.
  Graph(const GraphOptions& options, const std::string& repeats);

  // Stands for a Matrix Market file whose entries are elsewhere.
  Graph(const GraphOptions& options, GrB_Type type, GrB_Index nrows, GrB_Index ncols);

  const algorithms::Matrix& matrix() const { return A_; }
  GrB_Index vertices() const { return algorithms::row_count(A_); }

  // In the file's own numbering. The name lasts until the next is asked for.
  const char* name_of(GrB_Index vertex) const;
  GrB_Index vertex_named(const std::string& name) const;

  // Where a search starts.
  GrB_Index source(const GraphOptions& options) const;

  // Each of these throws with the cause.
  void require_square() const;
  void require_room_for_each_vertex(int machines = 1) const;
  void require_weights(double least, double greatest, const char* need) const;

  [[noreturn]] void reject_weight(GrB_Index tail, GrB_Index head, double weight,
                                  const char* need) const;
  [[noreturn]] void reject(const std::string& cause) const;

 private:
  struct FreeNames {
    void operator()(tessera_Names names) const { tessera_free_names(&names); }
  };

  void add_reversed_edges();

  std::string label_;
  algorithms::Matrix A_;
  std::unique_ptr<tessera_Names_opaque, FreeNames> names_;  // a recipe has none
  GrB_Index first_number_ = 0;                              // if it has no names
  mutable std::string number_;
};

// Of weights that are taken as chances. The range keeps sums and their inverses finite.
inline constexpr double heaviest_chance = 1e290;
inline constexpr const char* chance_range = "from 0 to 1e290";

bool is_recipe(const std::string& graph);

// What gives an edge that is listed in both directions its weight.
GrB_BinaryOp lighter_of(GrB_Type type);

}  // namespace tessera::cli
