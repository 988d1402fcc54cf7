// The operations other than products, against the model.

#include "support/scenario.hpp"

namespace support {
namespace {

using model::IndexOp;

using Operations = InEachMode;
RUN_IN_EACH_MODE(Operations);

// A seeded shape. One in four is spread over 2^60, and some have a dimension of 0.
struct Case {
  explicit Case(uint64_t seed)
      : random(seed),
        nrows(random.one_of({0, 1, 6, 17, 17, 40})),
        ncols(random.one_of({1, 9, 23, 23})),
        stride(seed % 4 == 0 ? huge_stride : 1),
        transposes{random.chance(0.5), random.chance(0.5)} {}

  Matrix store(const model::Matrix& a, bool transposed) {
    return make_matrix(stored_form(a, transposed), random.layout(stride));
  }

  Vector store(const model::Matrix& u) const { return make_vector(u, {.stride = stride}); }

  model::BinaryOp any_op() {
    if (stride == 1 && random.chance(0.15)) {
      return {random.one_of({Op::firsti, Op::firstj1, Op::secondi1, Op::secondj}), Type::int32};
    }
    return {random.one_of({Op::plus, Op::minus, Op::times, Op::first, Op::eq}), random.type()};
  }

  Random random;
  Index nrows;
  Index ncols;
  Index stride;
  Transposes transposes;
};

TEST_P(Operations, MatrixEwiseAddAndMultMatchTheModel) {
  for (uint64_t seed = 0; seed < 300; ++seed) {
    Case c(seed);
    const auto a = c.random.any_matrix(c.nrows, c.ncols);
    const auto b = c.random.any_matrix(c.nrows, c.ncols);
    const auto op = c.any_op();
    const Matrix A = c.store(a, c.transposes.first);
    const Matrix B = c.store(b, c.transposes.second);

    const Scenario<Matrix> add(c.random, ewise_add(op, a, b), c.stride, c.transposes);
    must(GrB_Matrix_eWiseAdd_BinaryOp(add.C, add.M, add.accum, handle_of(op), A, B, add.desc));
    ASSERT_TRUE(add.output_is_right());

    const Scenario<Matrix> mult(c.random, ewise_mult(op, a, b), c.stride, c.transposes);
    must(GrB_Matrix_eWiseMult_BinaryOp(mult.C, mult.M, mult.accum, handle_of(op), A, B, mult.desc));
    ASSERT_TRUE(mult.output_is_right());
  }
}

TEST_P(Operations, VectorEwiseAddAndMultMatchTheModel) {
  for (uint64_t seed = 0; seed < 200; ++seed) {
    Case c(seed);
    const auto u = c.random.any_matrix(c.nrows, 1);
    const auto v = c.random.any_matrix(c.nrows, 1);
    const auto op = c.any_op();
    const Vector U = c.store(u);
    const Vector V = c.store(v);

    const Scenario<Vector> add(c.random, ewise_add(op, u, v), c.stride);
    must(GrB_Vector_eWiseAdd_BinaryOp(add.C, add.M, add.accum, handle_of(op), U, V, add.desc));
    ASSERT_TRUE(add.output_is_right());

    const Scenario<Vector> mult(c.random, ewise_mult(op, u, v), c.stride);
    must(GrB_Vector_eWiseMult_BinaryOp(mult.C, mult.M, mult.accum, handle_of(op), U, V, mult.desc));
    ASSERT_TRUE(mult.output_is_right());
  }
}

TEST_P(Operations, EwiseAddUsesASemiringsMonoidAndEwiseMultItsMultiply) {
  Random random(1);
  const model::Semiring semiring(Op::max, Op::minus, Type::int32);
  const auto a = random.matrix(Type::int32, 30, 1, 0.6);
  const auto b = random.matrix(Type::int32, 30, 1, 0.6);

  const auto expect_right = [&](auto operation, auto op, const auto& A, const auto& B,
                                const auto& C, const model::Matrix& expected) {
    must(operation(C, nullptr, nullptr, op, A, B, nullptr));
    EXPECT_TRUE(holds(C, expected));
  };

  const Matrix A = make_matrix(a);
  const Matrix B = make_matrix(b);
  const Matrix C = empty_matrix(Type::int32, 30, 1);
  const Vector U = make_vector(a);
  const Vector V = make_vector(b);
  const Vector W = empty_vector(Type::int32, 30);
  const GrB_Semiring both = handle_of(semiring);
  const GrB_Monoid max = monoid_of(semiring.add);

  expect_right(GrB_Matrix_eWiseAdd_Semiring, both, A, B, C, ewise_add(semiring.add, a, b));
  expect_right(GrB_Matrix_eWiseMult_Semiring, both, A, B, C, ewise_mult(semiring.multiply, a, b));
  expect_right(GrB_Matrix_eWiseAdd_Monoid, max, A, B, C, ewise_add(semiring.add, a, b));
  expect_right(GrB_Matrix_eWiseMult_Monoid, max, A, B, C, ewise_mult(semiring.add, a, b));
  expect_right(GrB_Vector_eWiseAdd_Semiring, both, U, V, W, ewise_add(semiring.add, a, b));
  expect_right(GrB_Vector_eWiseMult_Semiring, both, U, V, W, ewise_mult(semiring.multiply, a, b));
  expect_right(GrB_Vector_eWiseAdd_Monoid, max, U, V, W, ewise_add(semiring.add, a, b));
  expect_right(GrB_Vector_eWiseMult_Monoid, max, U, V, W, ewise_mult(semiring.add, a, b));
}

TEST_P(Operations, EveryPredefinedBinaryOperatorMatchesTheModel) {
  uint64_t seed = 0;
  for (const auto& [name, handle, op] : binary_ops()) {
    Random random(++seed);
    const auto a = random.matrix(op.xtype, 16, 20, 0.9, Values::extreme);
    const auto b = random.matrix(op.ytype, 16, 20, 0.9, Values::extreme);
    const Matrix C = empty_matrix(op.ztype, 16, 20);
    must(GrB_Matrix_eWiseMult_BinaryOp(C, nullptr, nullptr, handle, make_matrix(a), make_matrix(b),
                                       nullptr));
    EXPECT_TRUE(holds(C, ewise_mult(op, a, b))) << name;
  }
}

TEST_P(Operations, SelectWithEveryPredefinedOperatorMatchesTheModel) {
  uint64_t seed = 0;
  for (const auto& [name, handle, op] : index_unary_ops()) {
    SCOPED_TRACE(name);
    const bool by_value = op.op >= IndexOp::valueeq;

    for (int round = 0; round < 6; ++round) {
      Case c(++seed);
      if (!by_value) c.stride = 1;
      const auto a = c.random.any_matrix(c.nrows, c.ncols);
      const auto y = c.random.value(round % 2 == 0 ? op.type : Type::fp64);
      const Matrix A = c.store(a, c.transposes.first);

      const Scenario<Matrix> call(c.random, select(op, a, y), c.stride, {c.transposes.first});
      must(round < 4 ? select(call.C, call.M, call.accum, handle, A, y, call.desc)
                     : GrB_Matrix_select_Scalar(call.C, call.M, call.accum, handle, A,
                                                make_scalar(y), call.desc));
      ASSERT_TRUE(call.output_is_right());
    }
  }
}

TEST_P(Operations, VectorSelectMatchesTheModel) {
  uint64_t seed = 0;
  for (const auto& [name, handle, op] : index_unary_ops()) {
    const bool by_row = op.op == IndexOp::rowle || op.op == IndexOp::rowgt;
    if (!by_row && op.op < IndexOp::valueeq) continue;

    Random random(++seed);
    const auto u = random.matrix(random.type(), 30, 1, 0.7, Values::extreme);
    const auto y = random.value(op.type);
    const Scenario<Vector> call(random, select(op, u, y));
    must(select(call.C, call.M, call.accum, handle, make_vector(u), y, call.desc));
    ASSERT_TRUE(call.output_is_right()) << name;
  }
}

TEST_P(Operations, SelectFindsTheTrianglesOfAHugeMatrix) {
  Random random(2);
  const auto a = random.matrix(Type::int8, 64, 64, 0.3);
  const auto offset = static_cast<int64_t>(huge_stride);

  for (const bool by_column : {false, true}) {
    const Layout layout = {by_column, huge_stride};
    const Matrix A = make_matrix(a, layout);
    const Matrix C = empty_matrix(Type::int8, 64, 64, layout);

    must(GrB_Matrix_select_INT64(C, nullptr, nullptr, GrB_TRIL, A, -1, nullptr));
    EXPECT_TRUE(holds(C, select({IndexOp::tril, Type::int64}, a, whole(Type::int64, -1)), layout));
    must(GrB_Matrix_select_INT64(C, nullptr, nullptr, GrB_TRIU, A, 5 * offset, nullptr));
    EXPECT_TRUE(holds(C, select({IndexOp::triu, Type::int64}, a, whole(Type::int64, 5)), layout));
  }
}

TEST_P(Operations, TransposeMatchesTheModel) {
  for (uint64_t seed = 0; seed < 300; ++seed) {
    Case c(seed);
    const auto a = c.random.any_matrix(c.nrows, c.ncols);
    const Matrix A = c.store(a, c.transposes.first);

    const Scenario<Matrix> call(c.random, transpose(a), c.stride, {c.transposes.first});
    must(GrB_transpose(call.C, call.M, call.accum, A, call.desc));
    ASSERT_TRUE(call.output_is_right());
  }
}

TEST_P(Operations, TheOutputMayBeTheMaskAndTheInputs) {
  const model::BinaryOp minus(Op::minus, Type::int32);

  for (uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    auto c = random.matrix(Type::int32, 15, 15, 0.4);
    const Matrix C = make_matrix(c, random.layout());
    model::Write how = random.write(15, 15);
    const GrB_BinaryOp accum = how.accum ? handle_of(*how.accum) : nullptr;

    how.mask = c;
    must(GrB_Matrix_eWiseAdd_BinaryOp(C, C, accum, handle_of(minus), C, C,
                                      descriptor_of(how, {.second = true})));
    c = written(c, how, ewise_add(minus, c, transpose(c)));

    how.mask = c;
    must(GrB_transpose(C, C, accum, C, descriptor_of(how)));
    ASSERT_TRUE(holds(C, written(c, how, transpose(c))));
  }
}

TEST_P(Operations, ReduceWithEveryPredefinedMonoidMatchesTheModel) {
  uint64_t seed = 0;
  for (const auto& [name, handle, add] : monoids()) {
    SCOPED_TRACE(name);
    Random random(++seed);
    const auto zero = whole(add.ztype, 0);

    // The floating product of more than a few values would overflow at a point set by their order.
    const Index n = add.op == Op::times && is_floating(add.ztype) ? 4 : 40;
    for (const Values values : {Values::exact, Values::iso}) {
      if (add.op == Op::any && values != Values::iso) continue;
      const auto a = random.matrix(add.ztype, n, n, 0.5, values);
      const auto u = random.matrix(random.type(), n, 1, 0.5, values);
      const Matrix A = make_matrix(a, random.layout(random.chance(0.3) ? huge_stride : 1));
      EXPECT_TRUE(same_value(reduce(zero, nullptr, handle, A), reduce(add, a)));
      EXPECT_TRUE(same_value(reduce(zero, nullptr, handle, make_vector(u)), reduce(add, u)));

      const auto rows = random.with_row_lengths(add.ztype, 90, 40, {0, 1, 4, 0, 2});
      const Vector sums = empty_vector(add.ztype, 90);
      must(GrB_Matrix_reduce_Monoid(sums, nullptr, nullptr, handle, make_matrix(rows), nullptr));
      if (add.op != Op::any) {
        EXPECT_TRUE(holds(sums, reduce_rows(add, rows)));
      }
    }

    const Matrix empty = empty_matrix(add.ztype, 3, 3);
    EXPECT_TRUE(same_value(reduce(whole(add.ztype, 7), nullptr, handle, empty), identity(add)));
  }
}

TEST_P(Operations, ReduceCastsAndAccumulatesIntoACValue) {
  for (uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const auto a = random.any_matrix(12, 9);
    const model::BinaryOp add(Op::plus, random.one_of({Type::int8, Type::uint32, Type::fp32}));
    const model::BinaryOp accum(Op::minus, random.type());
    const auto c = random.value(random.type());

    ASSERT_TRUE(same_value(reduce(c, handle_of(accum), monoid_of(add), make_matrix(a)),
                           cast(accum(c, reduce(add, a)), c.type)));
  }
}

TEST_P(Operations, ReduceIntoAScalarLeavesNoEntryForAnEmptySum) {
  Random random(3);
  const model::BinaryOp plus(Op::plus, Type::int32);
  const auto u = random.matrix(Type::int32, 20, 1, 0.7);
  const auto sum = reduce(plus, u);
  const Matrix empty = empty_matrix(Type::int32, 4, 4);
  const Scalar s = empty_scalar(Type::fp64);

  must(GrB_Vector_reduce_Monoid_Scalar(s, GrB_TIMES_INT32, monoid_of(plus), make_vector(u),
                                       nullptr));
  EXPECT_TRUE(same_value(extract_element(s, Type::int32), sum));
  must(
      GrB_Matrix_reduce_Monoid_Scalar(s, GrB_PLUS_INT32, monoid_of(plus), make_matrix(u), nullptr));
  EXPECT_TRUE(same_value(extract_element(s, Type::int32), plus(sum, sum)));
  must(GrB_Matrix_reduce_Monoid_Scalar(s, GrB_TIMES_INT32, monoid_of(plus), empty, nullptr));
  EXPECT_TRUE(same_value(extract_element(s, Type::int32), plus(sum, sum)));
  must(GrB_Matrix_reduce_Monoid_Scalar(s, nullptr, monoid_of(plus), empty, nullptr));
  EXPECT_TRUE(same_value(extract_element(s, Type::int32), std::nullopt));
}

}  // namespace
}  // namespace support
