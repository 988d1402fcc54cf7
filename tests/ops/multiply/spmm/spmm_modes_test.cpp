// Every mode of the product with a dense matrix, forced, gives the model's answer.

#include <cmath>

#include "support/dense_product.hpp"

namespace support {
namespace {

using SpmmModes = OnEachIsa;
RUN_ON_EACH_ISA(SpmmModes);

constexpr Index nrows = 23;
constexpr Index inner = 14;

model::Semiring plus_times(Type type) {
  return {Op::plus, Op::times, type};
}

// Its groups have blocks of every density, and one group has no entries. Three rows are left over.
model::Matrix uneven(Random& random, Type type, Values values = Values::exact) {
  return random.with_row_lengths(
      type, nrows, inner, {3, 0, 1, 7, 14, 14, 13, 14, 0, 0, 0, 0, 1, 0, 0, 0, 2, 5, 4, 9}, values);
}

// It is never iso.
model::Matrix dense(Random& random, Type type, Index rows, Index width) {
  model::Matrix B = random.matrix(type, rows, width, 1.0);
  B.set(0, 0, whole(type, 1));
  B.set(rows - 1, width - 1, whole(type, 0));
  return B;
}

void expect_each_mode_right(const DenseProduct& product, const Knob& also = {"slice", {"0"}}) {
  product.expect_right_for_all({{"blocks", {"csr"}}, each_order, also}, "dense_products");
  product.expect_right_for_all({each_block_mode, each_order, also}, "blocked_products");
}

TEST_P(SpmmModes, AllWidthsMatchTheModel) {
  Random random(1);
  for (const Type type : {Type::fp32, Type::fp64}) {
    const auto A = uneven(random, type);
    for (const Index width : {2, 3, 7, 8, 9, 16, 17, 31, 47, 64, 129, 300}) {
      expect_each_mode_right({plus_times(type), A, dense(random, type, inner, width)});
    }
  }
}

TEST_P(SpmmModes, OneColumnIsAProductWithAVector) {
  Random random(2);
  const DenseProduct product(plus_times(Type::fp32), uneven(random, Type::fp32),
                             dense(random, Type::fp32, inner, 1));
  product.expect_right_for_all({each_block_mode}, "products");
  EXPECT_EQ(counter("dense_products"), 0U);
}

TEST_P(SpmmModes, SlicesMatchTheModel) {
  Random random(3);
  for (const Type type : {Type::fp32, Type::fp64}) {
    const DenseProduct product(plus_times(type), uneven(random, type),
                               dense(random, type, inner, 40));
    expect_each_mode_right(product, {"slice", {"1", "7", "16", "40", "41"}});
  }
  EXPECT_EQ(counter("slices"), 2 * 6 * (40 + 6 + 3U));
}

TEST_P(SpmmModes, ValuesMayBeBytesIsoCastOrUnread) {
  Random random(4);
  for (const Type type : {Type::fp32, Type::fp64}) {
    const auto A = uneven(random, type);
    const auto B = dense(random, type, inner, 19);
    const auto bytes = [](Index i, Index j) { return double((i * 37 + j * 101) % 256); };

    expect_each_mode_right({plus_times(type), revalued(A, bytes), B});
    expect_each_mode_right({plus_times(type), revalued(A, [](Index, Index) { return 3.0; }), B});
    expect_each_mode_right({plus_times(type), revalued(A, [](Index, Index) { return -0.5; }), B});
    expect_each_mode_right({plus_times(type), cast(A, Type::boolean), cast(B, Type::int16)});
    expect_each_mode_right({{Op::plus, Op::second, type}, A, B});
  }
}

TEST_P(SpmmModes, PaddingMakesNoEntryAndNoNan) {
  Random random(5);
  for (const Type type : {Type::fp32, Type::fp64}) {
    const auto A =
        revalued(uneven(random, type), [](Index i, Index j) { return 1.0 + (i + j) % 3; });
    const auto B = dense(random, type, inner, 21);

    for (const double odd : {HUGE_VAL, -HUGE_VAL, double(NAN)}) {
      const auto value = [&](Index k, Index j) { return (k + j) % 15 == 0 ? odd : 1.0; };
      expect_each_mode_right({plus_times(type), A, revalued(B, value)});
    }
  }
}

TEST_P(SpmmModes, PaddingKeepsTheSignOfZero) {
  Random random(6);
  for (const Type type : {Type::fp32, Type::fp64}) {
    const auto A =
        revalued(uneven(random, type), [](Index i, Index) { return i % 2 ? -1.0 : 2.0; });
    const auto zeros = [](Index k, Index j) { return j % 3 == 0 || k == j ? -0.0 : 0.0; };
    expect_each_mode_right({plus_times(type), A, revalued(dense(random, type, inner, 21), zeros)});
  }
}

// A group's blocks are taken a few hundred at a time.
TEST_P(SpmmModes, LongRowsAndThreadsMatchTheModel) {
  Random random(7);
  const auto A = random.with_row_lengths(Type::fp32, 41, 600, {600, 2, 256, 257, 0, 5, 512});
  const auto B = dense(random, Type::fp32, 600, 5);
  const auto bytes = [](Index i, Index j) { return double((i + j) % 5); };

  force({{"parallel", "always"}, {"threads", "3"}});
  const Knob each_schedule = {"schedule", {"static", "dynamic"}};
  expect_each_mode_right({plus_times(Type::fp32), A, B}, each_schedule);
  expect_each_mode_right({plus_times(Type::fp32), revalued(A, bytes), B}, each_schedule);
}

TEST_P(SpmmModes, OtherSemiringsAddWholeRowsToo) {
  Random random(8);
  const auto expect_right = [&](Op add, Op multiply, Type type, Index width) {
    DenseProduct({add, multiply, type}, uneven(random, type), dense(random, type, inner, width))
        .expect_right_for_all({{"arithmetic", {"auto", "general"}}}, "dense_products");
  };

  const std::pair<Op, Op> fused[] = {{Op::plus, Op::times}, {Op::plus, Op::second},
                                     {Op::min, Op::plus},   {Op::min, Op::second},
                                     {Op::max, Op::min},    {Op::max, Op::second}};
  for (const Type type : {Type::int32, Type::int64, Type::fp32, Type::fp64}) {
    for (const auto& [add, multiply] : fused) expect_right(add, multiply, type, 11);
  }
  EXPECT_EQ(counter("general_products"), 4 * std::size(fused));

  expect_right(Op::plus, Op::minus, Type::int8, 300);
  expect_right(Op::max, Op::rminus, Type::fp64, 5);
  expect_right(Op::lor, Op::land, Type::boolean, 9);
  expect_right(Op::plus, Op::times, Type::fc64, 3);
}

TEST_P(SpmmModes, EitherOperandMayBeTheDenseOneOrTransposed) {
  Random random(9);
  const auto A = uneven(random, Type::fp64);
  const auto B = dense(random, Type::fp64, inner, 9);
  const auto left = dense(random, Type::fp64, 6, nrows);

  for (const Transposes transposes : {Transposes{}, {true, false}, {false, true}, {true, true}}) {
    expect_each_mode_right({plus_times(Type::fp64), A, B, {}, transposes});
    expect_each_mode_right(
        {plus_times(Type::fp64), left, random.matrix(Type::fp64, nrows, 30, 0.1), {}, transposes});
    expect_each_mode_right(
        {plus_times(Type::fp64), dense(random, Type::fp64, 10, inner), B, {}, transposes});
    DenseProduct({Op::plus, Op::minus, Type::fp64}, left, A, {}, transposes)
        .expect_right_for_all({}, "dense_products");
  }
}

// As the product of a graph with isolated vertices is, when it goes on to the next layer.
TEST_P(SpmmModes, TheDenseOperandMayLackWholeRows) {
  Random random(10);
  const auto A = uneven(random, Type::fp32);
  auto B = without_rows(dense(random, Type::fp32, inner, 18), 3);
  expect_each_mode_right({plus_times(Type::fp32), A, B});

  B.remove(1, 1);
  const Counters since;
  DenseProduct(plus_times(Type::fp32), A, B).expect_right_for_all({}, "products");
  EXPECT_EQ(since["dense_products"], 0U);
}

TEST_P(SpmmModes, AFewRowsOfAHugeMatrixCostLittle) {
  Random random(11);
  const auto few = uneven(random, Type::fp64);
  for (const Index stride : {Index{8}, Index{1} << 50}) {
    model::Matrix A(Type::fp64, nrows * stride, inner);
    for (const auto& [i, k, value] : few.entries()) A.set(i * stride, k, value);
    expect_each_mode_right({plus_times(Type::fp64), A, dense(random, Type::fp64, inner, 5)});
  }
}

TEST_P(SpmmModes, MasksAndAccumulatorsMatchTheModel) {
  for (uint64_t seed = 0; seed < 24; ++seed) {
    Random random(seed);
    force({{"blocks", random.one_of({"csr", "ddb_mm", "ddb_hyb"})},
           {"order", random.one_of({"a", "c"})}});

    const auto semiring = plus_times(random.one_of({Type::fp32, Type::fp64}));
    const auto A = uneven(random, semiring.add.ztype);
    const auto B = dense(random, semiring.add.ztype, inner, 2 + random.below(20));
    const Scenario<Matrix> s(random, product(semiring, A, B));

    must(GrB_mxm(s.C, s.M, s.accum, handle_of(semiring), make_matrix(A, random.layout()),
                 make_matrix(B, random.layout()), s.desc));
    EXPECT_TRUE(s.output_is_right());
  }
  EXPECT_GE(counter("dense_products"), 12U);
}

// A run of 256 rows shares the dense rows of a window, which whole are twice the cache.
TEST_P(SpmmModes, Power10SlicesTheRowsThatNeighboursShare) {
  if (GetParam() != "power10") GTEST_SKIP() << "the others choose by trees";

  constexpr Index width = 256;
  const auto window = static_cast<Index>(machine_fact("private_cache_bytes")) / (width * 4);
  Random random(30);
  const Matrix A = make_matrix(random.with_row_lengths(Type::fp64, 512, window, {window / 32}));
  const Matrix X = empty_matrix(Type::fp64, window, width);
  must(GrB_Matrix_assign_FP64(X, nullptr, nullptr, 1, GrB_ALL, window, GrB_ALL, width, nullptr));
  must(GrB_Matrix_setElement_FP64(X, 2, 0, 0));

  force({{"pack", "always"}, {"method", "spmm"}});
  const Matrix C = empty_matrix(Type::fp64, 512, width);
  must(GrB_mxm(C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, X, nullptr));
  must(GrB_Matrix_wait(C, GrB_MATERIALIZE));
  EXPECT_GE(counter("slices"), 4U);
}

}  // namespace
}  // namespace support
