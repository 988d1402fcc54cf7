#pragma once

#include <optional>

#include "algebra/binary_op.hpp"
#include "storage/index_list.hpp"
#include "storage/matrix.hpp"

namespace tessera {

// A caller's entries, in any order. A null array of indices stands for zeros.
struct Tuples {
  const Index* rows;
  const Index* columns;
  const void* values;
  const Type* type;
  Index count;
  bool iso = false;  // `values` is one value for all
};

// Makes a matrix of tuples that lie within its bounds. Values that share a place go through `dup`
// in the order given; without one that is GrB_INVALID_VALUE, unless the tuples are iso.
Matrix build(Index nrows, Index ncols, const Tuples& tuples, const std::optional<BinaryOp>& dup);

// Fills the arrays that are not null, in storage order.
void extract_tuples(const Matrix& given, Index* rows, Index* columns, void* values,
                    const Type* type);

// The columns in which a matrix has entries, ascending.
IndexList used_columns(const View& A);

}  // namespace tessera
