#pragma once

// The index arguments of calls, checked.

#include "storage/index_list.hpp"

namespace tessera {

// Fails with GrB_INDEX_OUT_OF_BOUNDS, naming the first index that is not below the bound.
void check_bounds(const Index* indices, Index count, Index bound, const char* name);

// A copy of a list: an array, GrB_ALL, or one of the ranges that `count` can stand for.
IndexList checked_list(const Index* indices, Index count, Index bound, const char* name);

// One row or column as a list. Fails with GrB_INVALID_INDEX.
IndexList checked_line(Index index, Index bound, const char* name);

}  // namespace tessera
