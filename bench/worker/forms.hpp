#pragma once

// The operations that the semirings and users groups run on each algebra:
//
//   mxv      20 products with a full vector
//   vxm      20 products of a vector that has one entry in 50
//   mxm      A A
//   masked   C<A> = A A
//   spmm     A times 16 full columns
//   add      the union of A with a matrix that has about half of its places
//   mult     their intersection
//   apply    of the algebra's digest
//   reduce   along the rows

#include <functional>

#include "matrix.hpp"

namespace bench {

struct Algebra {
  GrB_Semiring semiring;
  GrB_Type type;

  // From FP64 weights to the values of the sparse matrix, and to those of the other operands.
  std::function<Matrix(const Matrix&)> matrix_of;
  std::function<Matrix(const Matrix&)> operand_of;

  // From a value to an FP64 that the checksum can take.
  GrB_UnaryOp digest;

  // The semiring's parts, for the forms that are not products.
  GrB_Monoid monoid = nullptr;
  GrB_BinaryOp multiply = nullptr;
};

// Of the same shape, with no work left pending.
Matrix applied(GrB_UnaryOp op, GrB_Type type, const Matrix& A);

// Null if there is no such form.
std::unique_ptr<Case> make_form(std::string_view form, const Algebra& algebra, const Edges& edges);

}  // namespace bench
