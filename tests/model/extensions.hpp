// The GxB_ operations in the model.

#pragma once

#include "model/indexing.hpp"

namespace model {

// C(rows, columns)<mask> = accum(C(rows, columns), A), where the mask is shaped like A.
Matrix subassigned(const Matrix& C, const Write& how, const Matrix& A, const Indices& rows,
                   const Indices& columns);

// The same with x at every place, or with no entries.
Matrix subfilled(const Matrix& C, const Write& how, const std::optional<Value>& x,
                 const Indices& rows, const Indices& columns);

// Alpha stands in for a missing entry of A, and beta for one of B.
Matrix ewise_union(const BinaryOp& op, const Matrix& A, const Value& alpha, const Matrix& B,
                   const Value& beta);

// `tiles` is a list of rows of tiles.
Matrix concatenated(Type type, const std::vector<std::vector<Matrix>>& tiles);

// Each entry keeps its number among the places, which are counted row by row.
Matrix reshaped(const Matrix& A, Index nrows, Index ncols);

// The vector of the k-th diagonal.
Matrix diagonal_of(const Matrix& A, int64_t k);

struct SortedRows {
  Matrix values;
  Matrix columns;  // where each value was
};

// Each row's values in order from column 0 on. Those that tie stay as they were.
SortedRows sorted_rows(const BinaryOp& precedes, const Matrix& A);

}  // namespace model
