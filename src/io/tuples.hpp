#pragma once

#include "GraphBLAS.h"
#include "runtime/memory.hpp"

namespace tessera::io {

enum class Field { pattern, integer, real, complex };

// A matrix as a list of entries in any order. A position may repeat.
struct Tuples {
  GrB_Index nrows = 0;
  GrB_Index ncols = 0;
  List<GrB_Index> rows;
  List<GrB_Index> columns;

  // Only the list that `field` names is filled.
  Field field = Field::pattern;
  List<int64_t> integers;
  List<double> reals;
  List<GxB_FC64_t> complexes;

  void add_position(GrB_Index i, GrB_Index j) {
    rows.push_back(i);
    columns.push_back(j);
  }
};

}  // namespace tessera::io
