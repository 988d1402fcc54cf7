#pragma once

// Where a push adds up its terms when they are few beside the places. Each takes blocks of terms in
// any order of places, and adds those of one place in the order in which they came.

#include "ops/multiply/spmv/terms.hpp"

namespace tessera {

// A place, and the number of what belongs there.
struct PlacedTerm {
  Index place;
  Index ordinal;
};

// Lists the terms, and sorts them at the end. Only then are they multiplied. `values` are A's.
class SortingAccumulator {
 public:
  SortingAccumulator(const VectorOperands& operands, const Values& values, Index expected_terms);

  void add(TermBlock& terms);
  Matrix finish();

 private:
  const VectorOperands& operands_;
  const Values& values_;
  List<PlacedTerm> keys_;
  List<Index> in_x_;
  List<Index> in_A_;
};

// Keeps a sum for each place that it meets, and sorts only those.
class HashAccumulator {
 public:
  explicit HashAccumulator(const VectorOperands& operands);

  void add(TermBlock& terms);
  Matrix finish();

 private:
  PlacedTerm& cell_for(Index place);
  void grow();

  const VectorOperands& operands_;
  List<PlacedTerm> table_;
  Index used_ = 0;
  List<std::byte> sums_;
  List<uint8_t> started_;
};

}  // namespace tessera
