#pragma once

#include "kernels/spgemm/join.hpp"
#include "plan/tiling.hpp"

namespace tessera {

// A join's three patterns as its kernels want them: with indices of one width, and with rows that
// can be found without a search. Sparse patterns of that width are used as they are.
template <class Ix>
class JoinInputs {
 public:
  explicit JoinInputs(const JoinPatterns& given);

  JoinPatterns patterns;
  Rows<Ix> driver;
  const Ix* partners;  // the visited line of each entry of the driver
  Rows<Ix> held;       // by the driver's line
  Rows<Ix> visited;

 private:
  const Ix* with_width(const IndexArray& array);
  Rows<Ix> rows_of(const Pattern& pattern);
  void align_held_rows();
  void find_visited_lines();

  List<std::pair<const IndexArray*, IndexArray>> converted_;
  Buffer<Ix> held_bounds_;
  Buffer<Ix> visited_lines_;
};

}  // namespace tessera
