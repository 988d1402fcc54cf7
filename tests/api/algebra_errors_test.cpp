// Types and operators that do not fit together are refused, with the facts.

#include "support/catalogue.hpp"
#include "support/heap.hpp"
#include "support/refusals.hpp"

namespace support::plain {
namespace {

using AlgebraErrors = Metered;

UserType user_type() {
  UserType type;
  must(GrB_Type_new(type.place(), sizeof(double)));
  return type;
}

// Two user types of one size are still different types.
TEST_F(AlgebraErrors, TwoUserTypes) {
  const UserType type = user_type();
  const UserType other = user_type();
  expect_refusal(
      GrB_DOMAIN_MISMATCH,
      GrB_transpose(matrix_of(type, 2, 2), nullptr, nullptr, matrix_of(other, 2, 2), nullptr),
      {"user-defined"});
}

TEST_F(AlgebraErrors, PartsThatMakeNoOperator) {
  const GxB_unary_function unary = [](void*, const void*) {};
  const GxB_binary_function binary = [](void*, const void*, const void*) {};
  const GxB_index_unary_function indexed = [](void*, const void*, Index, Index, const void*) {};
  const UserType type = user_type();
  Operators made;
  GrB_Type new_type = nullptr;

  expect_null(GrB_Type_new(nullptr, 8));
  expect_refusal(GrB_INVALID_VALUE, GrB_Type_new(&new_type, 0), {"size"});
  expect_null(GrB_UnaryOp_new(nullptr, unary, type, type));
  expect_null(GrB_UnaryOp_new(&made.unary, nullptr, type, type));
  expect_null(GrB_UnaryOp_new(&made.unary, unary, type, nullptr));
  expect_null(GrB_BinaryOp_new(nullptr, binary, type, type, type));
  expect_null(GrB_BinaryOp_new(&made.binary, nullptr, type, type, type));
  expect_null(GrB_BinaryOp_new(&made.binary, binary, nullptr, type, type));
  expect_null(GrB_IndexUnaryOp_new(nullptr, indexed, type, type, type));
  expect_null(GrB_IndexUnaryOp_new(&made.indexed, nullptr, type, type, type));
  expect_null(GrB_IndexUnaryOp_new(&made.indexed, indexed, type, type, nullptr));
  expect_null(GrB_Monoid_new_FP64(nullptr, GrB_PLUS_FP64, 0));
  expect_null(GrB_Monoid_new_FP64(&made.monoid, nullptr, 0));
  expect_null(GrB_Semiring_new(nullptr, GrB_PLUS_MONOID_FP64, GrB_TIMES_FP64));
  expect_null(GrB_Semiring_new(&made.semiring, nullptr, GrB_TIMES_FP64));
  expect_null(GrB_Semiring_new(&made.semiring, GrB_PLUS_MONOID_FP64, nullptr));

  expect_refusal(GrB_DOMAIN_MISMATCH, GrB_Monoid_new_INT32(&made.monoid, GrB_PLUS_FP64, 0),
                 {"INT32", "FP64"});
  expect_refusal(GrB_DOMAIN_MISMATCH, GrB_Monoid_new_FP64(&made.monoid, GrB_LT_FP64, 0),
                 {"BOOL", "FP64"});
  expect_refusal(GrB_DOMAIN_MISMATCH, GrB_Monoid_new_INT64(&made.monoid, GxB_FIRSTI_INT64, 0),
                 {"positional"});
  expect_refusal(GrB_DOMAIN_MISMATCH,
                 GrB_Semiring_new(&made.semiring, GrB_PLUS_MONOID_FP64, GrB_TIMES_FP32),
                 {"FP32", "FP64"});
}

}  // namespace
}  // namespace support::plain
