// Objects whose entries are written out as plain numbers, for answers that are worked out by hand.

#pragma once

#include <optional>
#include <vector>

#include "support/objects.hpp"

namespace support::plain {

using UnaryOp = Owned<GrB_UnaryOp, GrB_UnaryOp_free>;

inline constexpr Index largest_dimension = GrB_INDEX_MAX + 1;

struct Tuple {
  Index i;
  Index j;
  double x;

  bool operator==(const Tuple&) const = default;
};

// An entry of a vector.
struct Item {
  Index i;
  double x;
};

using Tuples = std::vector<Tuple>;
using Items = std::vector<Item>;

struct Storage {
  int sparsity = GxB_AUTO_SPARSITY;
  bool by_column = false;
};

// Each value of GxB_SPARSITY_CONTROL that names one layout, and the default; both ways round.
std::vector<Storage> each_storage();
std::string name_of(Storage storage);

// The entries go in one at a time, with no wait afterwards.
Matrix matrix_of(GrB_Type type, Index nrows, Index ncols, const Tuples& tuples = {},
                 Storage storage = {});
Vector vector_of(GrB_Type type, Index size, const Items& items = {}, Storage storage = {});
Scalar scalar_of(GrB_Type type, std::optional<double> x = std::nullopt);

// Builds an empty object, which is iso if all the values are the same, and waits for it.
void build_from(Collection C, const Tuples& tuples);

// Assigns x over GrB_ALL.
Matrix filled_matrix(GrB_Type type, Index nrows, Index ncols, double x, Storage storage = {});
Vector filled_vector(GrB_Type type, Index size, double x, Storage storage = {});

// GrB_FP64, with v(i) = i.
Vector ramp(Index size);

// GrB_INT64, with A(i, i + 1) = i + 1.
Matrix path(Index n, Storage storage = {});

// GrB_FP64, with A(i, (i + d) mod n) = d for d from 1 to `width`.
Matrix band(Index n, Index width);

// A vector is a matrix of one column behind the same handle.
GrB_Matrix as_matrix(Collection A);

Matrix copy_of(GrB_Matrix A);
Vector copy_of(GrB_Vector v);

// Waits with GrB_MATERIALIZE.
void finish(Collection A);

Index count_of(Collection A);
double total_of(Collection A);
std::optional<double> element_of(Collection A, Index i, Index j = 0);
int layout_of(GrB_Matrix A);

// Row by row.
Tuples tuples_of(Collection A);

// Whether these are all of its entries, row by row.
testing::AssertionResult has(GrB_Matrix A, const Tuples& expected);
testing::AssertionResult has(GrB_Vector v, const Items& expected);

}  // namespace support::plain
