#pragma once

#include "GraphBLAS.h"
#include "runtime/memory.hpp"

namespace tessera::io {

// A pattern as a list of places in any order. One may repeat.
struct Places {
  GrB_Index nrows = 0;
  GrB_Index ncols = 0;
  List<GrB_Index> rows;
  List<GrB_Index> columns;

  void add_position(GrB_Index i, GrB_Index j) {
    rows.push_back(i);
    columns.push_back(j);
  }
};

}  // namespace tessera::io
