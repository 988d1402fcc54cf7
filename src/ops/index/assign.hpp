#pragma once

// Moving a matrix's entries to other places.

#include "storage/index_list.hpp"
#include "storage/matrix.hpp"

namespace tessera {

// A matrix of `shape` with A(i, j) in the i-th row and the j-th column of a region.
Matrix relabel(const Matrix& A, const Region& region, Shape shape);

// The same for lists in any order. Of the rows or columns that go to one, the last counts.
Matrix assign(const Matrix& A, const IndexList::Sorted& rows, const IndexList::Sorted& columns,
              Shape shape);

// A compressed pattern with the places of a region.
PatternPtr pattern_of(const Region& region, Shape shape);

}  // namespace tessera
