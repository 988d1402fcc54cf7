// Filling, changing, copying and reading scalars, vectors and matrices.

#include <cmath>

#include "support/random.hpp"

namespace support {
namespace {

using Collections = InEachMode;
RUN_IN_EACH_MODE(Collections);

model::Entries random_tuples(Random& random, Type type, Index nrows, Index ncols, Index count) {
  model::Entries tuples;
  for (Index k = 0; k < count; ++k) {
    tuples.push_back({random.below(nrows), random.below(ncols), random.value(type)});
  }
  return tuples;
}

model::Entries spread(model::Entries tuples, Layout layout) {
  for (model::Entry& tuple : tuples) {
    tuple.i *= layout.stride;
    tuple.j *= layout.stride;
  }
  return tuples;
}

TEST_P(Collections, BuildCombinesRepeatsInTheOrderGiven) {
  for (uint64_t seed = 0; seed < 120; ++seed) {
    Random random(seed);
    const Type type = random.type();
    const Type stored = random.chance(0.5) ? type : random.type();
    const Layout layout = random.layout(seed % 4 == 0 ? huge_stride : 1);
    const Index count = random.one_of({0, 1, 30, 300, 3000});

    const model::BinaryOp op(random.one_of({Op::minus, Op::first, Op::second}), type);
    const GrB_BinaryOp dup = op.op == Op::second && seed % 2 == 0 ? GxB_IGNORE_DUP : handle_of(op);

    const auto tuples = random_tuples(random, type, 23, 40, count);
    const Matrix A = empty_matrix(stored, 23, 40, layout);
    must(build(A, type, spread(tuples, layout), dup));
    ASSERT_TRUE(holds(A, cast(model::build(23, 40, tuples, op), stored), layout));

    const auto pairs = random_tuples(random, type, 60, 1, count);
    const Vector v = empty_vector(stored, 60, layout);
    must(build(v, type, spread(pairs, layout), dup));
    ASSERT_TRUE(holds(v, cast(model::build(60, 1, pairs, op), stored), layout));
  }
}

TEST_P(Collections, BuildFromAScalarAllowsRepeats) {
  const Index rows[] = {2, 0, 2, 2};
  const Index columns[] = {1, 3, 1, 0};
  const auto seven = whole(Type::int32, 7);
  const Matrix A = empty_matrix(Type::int32, 3, 4);

  must(GxB_Matrix_build_Scalar(A, rows, columns, make_scalar(number(Type::fp64, 7.5)), 4));
  EXPECT_TRUE(
      same_entries(extract_tuples(A, Type::int32), {{0, 3, seven}, {2, 0, seven}, {2, 1, seven}}));
}

// Writes and reads in random order, with now and then a read of the whole.
void expect_updates_right(Random& random, Collection C, model::Matrix c, Layout layout) {
  for (int step = 0; step < 600; ++step) {
    const Index i = random.below(c.nrows());
    const Index j = random.below(c.ncols());
    const model::Position at = {i * layout.stride, j * layout.stride};

    const Index action = random.below(100);
    if (action < 40) {
      const auto x = random.value(random.type(), Values::extreme);
      set_element(C, x, at);
      c.set(i, j, x);
    } else if (action < 65) {
      remove_element(C, at);
      c.remove(i, j);
    } else if (action < 97) {
      ASSERT_TRUE(same_value(extract_element(C, c.type(), at), c.at(i, j))) << "step " << step;
    } else if (action < 99) {
      ASSERT_EQ(nvals(C), c.entries().size()) << "step " << step;
    } else {
      ASSERT_TRUE(holds(C, c, layout)) << "step " << step;
    }
  }
  ASSERT_TRUE(holds(C, c, layout));
}

TEST_P(Collections, SingleUpdatesInterleavedWithReadsMatchTheModel) {
  for (uint64_t seed = 0; seed < 30 && !HasFailure(); ++seed) {
    Random random(seed);
    const Layout layout = random.layout(seed % 3 == 0 ? huge_stride : 1);
    const auto a = random.any_matrix(7, 11);
    const auto v = random.any_matrix(40, 1);
    expect_updates_right(random, make_matrix(a, layout), a, layout);
    expect_updates_right(random, make_vector(v, layout), v, layout);
  }
}

TEST_P(Collections, OperationsSeeUpdatesThatAreNotYetMerged) {
  Random random(1);
  const model::Semiring semiring(Op::plus, Op::times, Type::int64);
  auto a = random.matrix(Type::int64, 20, 20, 0.3);
  auto c = a;
  const Matrix A = make_matrix(a);
  const Matrix C = make_matrix(c);

  for (int round = 0; round < 20; ++round) {
    for (const auto& [i, j, x] : random_tuples(random, Type::int64, 20, 20, 4)) {
      set_element(A, x, {i, j});
      a.set(i, j, x);
      remove_element(A, {j, i});
      a.remove(j, i);
      set_element(C, x, {j, i});
      c.set(j, i, x);
    }
    must(GrB_mxm(C, A, nullptr, handle_of(semiring), A, A, GrB_DESC_T1));
    c = written(c, {.mask = a}, product(semiring, a, transpose(a)));
  }
  EXPECT_TRUE(holds(C, c));
}

TEST_P(Collections, ACopyAndItsOriginalChangeApart) {
  for (uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    auto a = random.any_matrix(6, 8);
    const auto x = random.value(a.type());
    Matrix A = make_matrix(a, random.layout());
    set_element(A, x, {1, 1});
    a.set(1, 1, x);

    const Matrix B = dup(A);
    auto b = a;
    for (const auto& [i, j, y] : random_tuples(random, a.type(), 6, 8, 5)) {
      set_element(A, y, {i, j});
      a.set(i, j, y);
      remove_element(B, {5 - i, j});
      b.remove(5 - i, j);
    }

    ASSERT_TRUE(holds(A, a));
    A.reset();
    ASSERT_TRUE(holds(B, b));
  }
}

TEST_P(Collections, ClearEmptiesOneObjectAndKeepsItsShape) {
  Random random(2);
  const auto a = random.matrix(Type::fp32, 9, 1, 0.8);
  const Matrix A = make_matrix(a);
  const Vector v = make_vector(a);
  const Scalar s = make_scalar(whole(Type::int8, 3));
  Vector v_copy;
  Scalar s_copy;
  must(GrB_Vector_dup(v_copy.place(), v));
  must(GrB_Scalar_dup(s_copy.place(), s));
  set_element(A, whole(Type::fp32, 1), {0, 0});

  must(GrB_Matrix_clear(A));
  must(GrB_Vector_clear(v));
  must(GrB_Scalar_clear(s));

  Index sizes[4] = {0, 0, 0, 1};
  must(GrB_Matrix_nrows(&sizes[0], A));
  must(GrB_Matrix_ncols(&sizes[1], A));
  must(GrB_Vector_size(&sizes[2], v));
  must(GrB_Scalar_nvals(&sizes[3], s));
  EXPECT_EQ(std::vector(sizes, sizes + 4), (std::vector<Index>{9, 1, 9, 0}));
  EXPECT_EQ(nvals(A) + nvals(v), 0U);
  EXPECT_TRUE(holds(v_copy, a));
  EXPECT_TRUE(same_value(extract_element(s_copy, Type::int8), whole(Type::int8, 3)));
}

TEST_P(Collections, EveryCastMatchesTheModel) {
  for (int from = 0; from < model::type_count; ++from) {
    const auto type = static_cast<Type>(from);
    std::vector<model::Value> values = {lowest(type), highest(type)};
    for (const int64_t n : {0L, 1L, -1L, 200L, -129L, 70'000L, (1L << 53) + (1L << 29) + 1}) {
      values.push_back(whole(type, n));
    }
    for (const double x : {-2.75, 0.25, -0.5, 255.9, 0x1p31, 0x1p63, 0x1p64, -1e30, double{NAN}}) {
      values.push_back(number(type, x));
    }
    values.push_back(number(type, {3, -4}));
    values.push_back(number(type, {0, 1}));

    model::Matrix u(type, values.size(), 1);
    for (Index i = 0; i < values.size(); ++i) u.set(i, 0, values[i]);
    const Vector U = make_vector(u);

    for (int to = 0; to < model::type_count; ++to) {
      EXPECT_TRUE(holds(U, cast(u, static_cast<Type>(to)))) << "from " << name_of(type);
    }
  }
}

TEST_P(Collections, ExtractTuplesFollowsTheOrientationAndSkipsNullArrays) {
  const Matrix A = empty_matrix(Type::int32, 2, 2);
  must(GrB_Matrix_setElement_INT32(A, 10, 0, 1));
  must(GrB_Matrix_setElement_INT32(A, 20, 1, 0));

  for (const auto& [orientation, first] : {std::pair{GrB_COLMAJOR, 20}, {GrB_ROWMAJOR, 10}}) {
    must(GrB_Matrix_set_INT32(A, orientation, GrB_STORAGE_ORIENTATION_HINT));
    int32_t values[3] = {};
    Index n = 3;
    must(GrB_Matrix_extractTuples_INT32(nullptr, nullptr, values, &n, A));
    EXPECT_EQ(n, 2U);
    EXPECT_EQ(values[0], first);
    EXPECT_EQ(values[1], 30 - first);
  }
}

}  // namespace
}  // namespace support
