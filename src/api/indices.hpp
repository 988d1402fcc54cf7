#pragma once

// The index arguments of calls, checked.

#include "GraphBLAS.h"
#include "storage/index_list.hpp"
#include "storage/matrix.hpp"

namespace tessera {

// Fails with GrB_INDEX_OUT_OF_BOUNDS, naming the first index that is not below the bound.
void check_bounds(const Index* indices, Index count, Index bound, const char* name);

// A list of indices as a call is given it. It must not outlive the call.
class GivenList {
 public:
  // An array, GrB_ALL, or one of the ranges that `count` can stand for.
  GivenList(const Index* indices, Index count) : indices_(indices), count_(count) {}

  // Null is all indices.
  GivenList(GrB_Vector vector) : indices_(GrB_ALL), vector_(vector) {}

  static GivenList all() { return {GrB_ALL, 0}; }

  // The index, if it is plain that there is just one and that it is below the bound.
  std::optional<Index> only_index(Index bound) const {
    if (indices_ == GrB_ALL)
      return bound == 1 && vector_ == nullptr ? std::optional(Index{0}) : std::nullopt;
    return count_ == 1 && indices_ != nullptr && *indices_ < bound ? std::optional(*indices_)
                                                                   : std::nullopt;
  }

  // A copy. `use` is the descriptor's field that says how a vector stands for the list.
  IndexList checked(Index bound, const char* name, int use) const;

 private:
  const Index* indices_;
  Index count_ = 0;
  GrB_Vector vector_ = nullptr;
};

// A vector's values cast to `type`, or under GxB_USE_INDICES its indices, as a full row.
Matrix items_of(GrB_Vector vector, const char* name, int use, const Type* type);

// One row or column as a list. Fails with GrB_INVALID_INDEX.
IndexList checked_line(Index index, Index bound, const char* name);

}  // namespace tessera
