#include "mpi/twin.hpp"

namespace twin {
namespace {

using Elementwise = Distributed;

GrB_BinaryOp binary_op(Draw& draw, const UserOperators& user) {
  return draw.one_of<GrB_BinaryOp>({GrB_PLUS_FP64, GrB_MINUS_INT32, GrB_LT_INT8, GxB_TIMES_FC64,
                                    GrB_SECOND_UINT16, GxB_FIRSTI_INT32, GxB_SECONDJ1_INT64,
                                    user.twice_less, user.of_places});
}

GrB_IndexUnaryOp index_op(Draw& draw, const UserOperators& user) {
  return draw.one_of<GrB_IndexUnaryOp>(
      {GrB_TRIL, GrB_TRIU, GrB_DIAG, GrB_OFFDIAG, GrB_COLLE, GrB_COLGT, GrB_ROWLE, GrB_ROWGT,
       GrB_ROWINDEX_INT32, GrB_COLINDEX_INT64, GrB_DIAGINDEX_INT32, GrB_DIAGINDEX_INT64,
       GrB_VALUEGT_FP32, GrB_VALUEEQ_INT8, user.of_place});
}

GrB_UnaryOp unary_op(Draw& draw) {
  return draw.one_of(
      {GrB_AINV_FP64, GrB_IDENTITY_BOOL, GxB_ONE_INT8, GxB_POSITIONI_INT32, GxB_POSITIONJ1_INT64});
}

Entries entries_in(GrB_Scalar s) {
  return entries_of(reinterpret_cast<GrB_Matrix>(s));
}

TEST_F(Elementwise, MatricesAreAddedAndMultipliedAsOnOneProcess) {
  for_each_round(80, [](Draw& draw) {
    const UserOperators user;
    const Index m = draw.dimension();
    const Index n = draw.dimension();
    const auto desc = draw.descriptor();
    const Twin A = draw.operand(m, n, desc.transposes_first);
    const Twin B = draw.operand(m, n, desc.transposes_second);
    const Twin C = draw.matrix(m, n);
    const Twin M = draw.matrix_mask(m, n);
    GrB_BinaryOp accum = draw.chance(0.15) ? user.twice_less : draw.accumulator();
    GrB_BinaryOp op = binary_op(draw, user);

    ON_BOTH(Matrix_eWiseAdd_BinaryOp, C, M, accum, op, A, B, desc);
    ON_BOTH(Matrix_eWiseMult_BinaryOp, C, M, accum, op, A, B, desc);
    ON_BOTH(Matrix_eWiseAdd_Semiring, C, M, accum, GrB_MAX_PLUS_SEMIRING_INT32, A, B, desc);
    ON_BOTH(Matrix_eWiseMult_Semiring, C, M, accum, GrB_MAX_PLUS_SEMIRING_INT32, A, B, desc);
    ON_BOTH(Matrix_eWiseAdd_Monoid, C, C, accum, GrB_MIN_MONOID_FP32, C, C, GrB_DESC_C);
  });
}

TEST_F(Elementwise, MatricesAreAppliedSelectedAndTransposedAsOnOneProcess) {
  for_each_round(120, [](Draw& draw) {
    const UserOperators user;
    const Index m = draw.dimension();
    const Index n = draw.dimension();
    const auto desc = draw.descriptor();
    const Twin A = draw.operand(m, n, desc.transposes_first);
    const Twin B = draw.operand(m, n, desc.transposes_second);
    const Twin T = draw.operand(n, m, desc.transposes_first);
    const Twin C = draw.matrix(m, n);
    const Twin M = draw.matrix_mask(m, n);
    GrB_BinaryOp accum = draw.accumulator();

    GrB_UnaryOp unary = unary_op(draw);
    GrB_BinaryOp binary = binary_op(draw, user);
    GrB_IndexUnaryOp indexed = index_op(draw, user);
    const int64_t y = static_cast<int64_t>(draw.below(16)) - 5;

    ON_BOTH(Matrix_apply, C, M, accum, unary, A, desc);
    ON_BOTH(Matrix_apply_BinaryOp1st_INT8, C, M, accum, binary, 3, B, desc);
    ON_BOTH(Matrix_apply_BinaryOp2nd_FP64, C, M, accum, binary, A, 2, desc);
    ON_BOTH(Matrix_apply_IndexOp_INT64, C, M, accum, indexed, A, y, desc);
    ON_BOTH(Matrix_select_INT64, C, M, accum, indexed, A, y, desc);
    ON_BOTH(transpose, C, M, accum, T, desc);
  });
}

TEST_F(Elementwise, DiagindexFollowsTheCompatibilitySetting) {
  for_each_round(10, [](Draw& draw) {
    const Index n = draw.dimension();
    const auto desc = draw.descriptor();
    const Twin A = draw.matrix(n, n);
    const Twin C = draw.matrix(n, n);
    const Twin M = draw.matrix_mask(n, n);
    GrB_BinaryOp accum = draw.accumulator();

    support::force({{"compatibility", "suitesparse"}});
    ON_BOTH(Matrix_apply_IndexOp_INT64, C, M, accum, GrB_DIAGINDEX_INT64, A, 3, desc);
    support::force({{"compatibility", "auto"}});
  });
}

TEST_F(Elementwise, VectorsAreAsOnOneProcess) {
  for_each_round(100, [](Draw& draw) {
    const UserOperators user;
    const Index n = draw.dimension();
    const auto desc = draw.descriptor();
    const Twin u = draw.vector(n);
    const Twin v = draw.vector(n);
    const Twin w = draw.vector(n);
    const Twin m = draw.vector_mask(n);
    GrB_BinaryOp accum = draw.accumulator();

    GrB_UnaryOp unary = unary_op(draw);
    GrB_BinaryOp binary = binary_op(draw, user);
    GrB_IndexUnaryOp indexed = index_op(draw, user);
    const int64_t y = static_cast<int64_t>(draw.below(24)) - 12;

    ON_BOTH(Vector_eWiseAdd_BinaryOp, w, m, accum, binary, u, v, desc);
    ON_BOTH(Vector_eWiseMult_BinaryOp, w, m, accum, binary, u, v, desc);
    ON_BOTH(Vector_eWiseMult_Monoid, w, m, accum, GrB_MAX_MONOID_INT32, w, v, desc);
    ON_BOTH(Vector_apply, w, m, accum, unary, u, desc);
    ON_BOTH(Vector_apply_BinaryOp1st_FP32, w, m, accum, binary, 3, u, desc);
    ON_BOTH(Vector_apply_BinaryOp2nd_BOOL, w, m, accum, binary, u, true, desc);
    ON_BOTH(Vector_apply_IndexOp_INT64, w, m, accum, indexed, u, y, desc);
    ON_BOTH(Vector_select_INT64, w, w, accum, indexed, u, y, desc);
  });
}

TEST_F(Elementwise, AScalarAtTheEndOfItsRangeIsNotShiftedBeyondIt) {
  Draw draw(1);
  const Twin A = draw.matrix(13, 17, GrB_INT64, 0.5);
  const Twin C(GrB_INT32, 13, 17);

  for (const int64_t y : {INT64_MIN, INT64_MAX}) {
    for (GrB_IndexUnaryOp op : {GrB_TRIL, GrB_TRIU, GrB_ROWLE, GrB_COLGT})
      ON_BOTH(Matrix_select_INT64, C, nullptr, nullptr, op, A, y, nullptr);
  }
  ON_BOTH(Matrix_apply_IndexOp_FP64, C, nullptr, nullptr, GrB_ROWINDEX_INT32, A, 1e30, nullptr);
}

TEST_F(Elementwise, RowsAreReducedAsOnOneProcess) {
  for_each_round(80, [](Draw& draw) {
    const UserOperators user;
    const Index n = draw.dimension();
    const auto desc = draw.descriptor();
    const Twin A = draw.operand(n, draw.dimension(), desc.transposes_first);
    const Twin w = draw.vector(n);
    const Twin m = draw.vector_mask(n);
    GrB_BinaryOp accum = draw.accumulator();

    const auto monoid = draw.one_of<GrB_Monoid>(
        {GrB_PLUS_MONOID_FP64, GrB_MIN_MONOID_INT8, GrB_LXOR_MONOID_BOOL, user.sum});
    ON_BOTH(Matrix_reduce_Monoid, w, m, accum, monoid, A, desc);
    ON_BOTH(Matrix_reduce_BinaryOp, w, m, accum, GrB_MAX_FP32, A, desc);
  });
}

TEST_F(Elementwise, EveryRankGetsTheSumOfAllEntries) {
  for_each_round(40, [](Draw& draw) {
    const UserOperators user;
    const Index n = draw.dimension();
    const Twin A = draw.matrix(n, draw.dimension());
    const Twin u = draw.vector(n);
    GrB_BinaryOp accum = draw.accumulator();
    const auto monoid = draw.one_of<GrB_Monoid>(
        {GrB_PLUS_MONOID_FP64, GrB_MIN_MONOID_INT8, GrB_LXOR_MONOID_BOOL, user.sum});

    double expected = 5;
    double actual = 5;
    support::must(GrB_Matrix_reduce_FP64(&expected, accum, monoid, A, nullptr));
    must(tessera_mpi_Matrix_reduce_FP64(&actual, accum, monoid, A, nullptr));
    support::must(GrB_Vector_reduce_FP64(&expected, GrB_MINUS_FP64, monoid, u, nullptr));
    must(tessera_mpi_Vector_reduce_FP64(&actual, GrB_MINUS_FP64, monoid, u, nullptr));
    EXPECT_EQ(actual, expected);

    const std::optional<double> old = draw.chance(0.5) ? std::optional(3.0) : std::nullopt;
    const support::Scalar whole = support::plain::scalar_of(GrB_INT32, old);
    const support::Scalar spread = support::plain::scalar_of(GrB_INT32, old);
    const auto expect_same = [&] { EXPECT_EQ(entries_in(spread), entries_in(whole)); };

    support::must(GrB_Matrix_reduce_Monoid_Scalar(whole, accum, monoid, A, nullptr));
    must(tessera_mpi_Matrix_reduce_Monoid_Scalar(spread, accum, monoid, A, nullptr));
    expect_same();
    support::must(GrB_Vector_reduce_BinaryOp_Scalar(whole, accum, GrB_PLUS_INT8, u, nullptr));
    must(tessera_mpi_Vector_reduce_BinaryOp_Scalar(spread, accum, GrB_PLUS_INT8, u, nullptr));
    expect_same();
  });
}

}  // namespace
}  // namespace twin
