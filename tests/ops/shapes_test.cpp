// concat, split, reshape, diag and sort, against the model.

#include <cmath>

#include "model/indexing.hpp"
#include "support/exchange.hpp"
#include "support/plain.hpp"
#include "support/refusals.hpp"

namespace support {
namespace {

using model::Indices;

using Shapes = InEachMode;
RUN_IN_EACH_MODE(Shapes);

// Three lengths that add up to n. Any may be 0.
std::vector<Index> cuts_of(Random& random, Index n) {
  const Index first = random.below(n + 1);
  const Index second = random.below(n - first + 1);
  return {first, second, n - first - second};
}

TEST_P(Shapes, SplitGivesTheTilesAndConcatJoinsThem) {
  Random random(1);
  for_each_stored_form(random, [&](GrB_Matrix A, const model::Matrix& a) {
    const std::vector<Index> heights = cuts_of(random, a.nrows());
    const std::vector<Index> widths = {a.ncols() / 3, a.ncols() - a.ncols() / 3};
    GrB_Matrix tiles[6];
    must(GxB_Matrix_split(tiles, 3, 2, heights.data(), widths.data(), A, nullptr));

    for (Index i = 0, top = 0; i < 3; top += heights[i++]) {
      for (Index j = 0, left = 0; j < 2; left += widths[j++]) {
        GrB_Matrix tile = tiles[2 * i + j];
        EXPECT_TRUE(
            holds(tile, extract(a, Indices(top, 1, heights[i]), Indices(left, 1, widths[j]))));
        must(GrB_Matrix_set_INT32(tile, random.chance(0.5), GxB_FORMAT));
      }
    }

    const auto old = random.any_matrix(a.nrows(), a.ncols());
    const Matrix C = make_matrix(old, random.layout());
    must(GxB_Matrix_concat(C, tiles, 3, 2, nullptr));
    EXPECT_TRUE(holds(C, cast(a, old.type())));
    for (GrB_Matrix& tile : tiles) GrB_Matrix_free(&tile);
  });
}

// A band leaves the tiles beside the diagonal hypersparse, and one value for some tiles makes them
// iso.
TEST_P(Shapes, ConcatJoinsTilesOfThousandsOfRowsInAnyMixOfLayouts) {
  constexpr Index n = 5000;
  const Matrix A = plain::band(n, 3);
  const Index first_tile[] = {0, 2099};
  must(GrB_Matrix_assign_FP64(A, A, nullptr, 7, first_tile, GxB_RANGE, first_tile, GxB_RANGE,
                              GrB_DESC_S));
  const plain::Tuples expected = plain::tuples_of(A);

  const Index lengths[] = {2100, 0, 2900};
  GrB_Matrix tiles[9];
  must(GxB_Matrix_split(tiles, 3, 3, lengths, lengths, A, nullptr));
  must(GrB_Matrix_set_INT32(tiles[0], 1, GxB_ISO));

  must(GrB_Matrix_clear(A));
  must(GxB_Matrix_concat(A, tiles, 3, 3, nullptr));
  EXPECT_TRUE(plain::has(A, expected));
  for (GrB_Matrix& tile : tiles) GrB_Matrix_free(&tile);
}

TEST_P(Shapes, TilesMayBeHuge) {
  const Index half = plain::largest_dimension / 2;
  const Index sides[] = {half, half};
  const plain::Tuples tuples = {{3, half + 1, 1}, {half, 0, 2}, {2 * half - 1, 2 * half - 1, 3}};
  const Matrix A = plain::matrix_of(GrB_FP64, 2 * half, 2 * half, tuples);

  GrB_Matrix tiles[4];
  must(GxB_Matrix_split(tiles, 2, 2, sides, sides, A, nullptr));
  EXPECT_TRUE(plain::has(tiles[1], {{3, 1, 1}}));

  must(GrB_Matrix_clear(A));
  must(GxB_Matrix_concat(A, tiles, 2, 2, nullptr));
  EXPECT_TRUE(plain::has(A, tuples));
  for (GrB_Matrix& tile : tiles) GrB_Matrix_free(&tile);
}

TEST_P(Shapes, TilesThatDoNotFitAreRefused) {
  const Matrix A = plain::path(4);
  const Matrix B = plain::path(3);
  const GrB_Matrix uneven[] = {A, B};
  const GrB_Matrix missing[] = {A, nullptr};
  expect_refusal(GrB_DIMENSION_MISMATCH, GxB_Matrix_concat(A, uneven, 1, 2, nullptr),
                 {"3x3", "4x3"});
  expect_refusal(GrB_DIMENSION_MISMATCH, GxB_Matrix_concat(B, uneven, 1, 1, nullptr),
                 {"3x3", "4x4"});
  expect_refusal(GrB_INVALID_VALUE, GxB_Matrix_concat(A, uneven, 0, 2, nullptr), {"0x2"});
  expect_null(GxB_Matrix_concat(A, missing, 2, 1, nullptr));

  GrB_Matrix tiles[2];
  const Index wrapping[] = {UINT64_MAX, 5};
  const Index whole_side = 4;
  expect_refusal(GrB_DIMENSION_MISMATCH,
                 GxB_Matrix_split(tiles, 2, 1, wrapping, &whole_side, A, nullptr), {"4x4"});
  EXPECT_EQ(tiles[0], nullptr);
}

TEST_P(Shapes, ReshapeKeepsEachEntrysPlaceInTheOrder) {
  Random random(2);
  for_each_stored_form(random, [&](GrB_Matrix A, const model::Matrix& a) {
    const bool by_column = random.chance(0.5);
    const Index places = a.nrows() * a.ncols();
    const Index nrows = random.one_of({Index{1}, a.ncols(), a.nrows(), places});
    const Index ncols = places / nrows;

    model::Matrix expected(a.type(), nrows, ncols);
    for (const auto& [i, j, x] : a.entries()) {
      const Index p = by_column ? j * a.nrows() + i : i * a.ncols() + j;
      expected.set(by_column ? p % nrows : p / ncols, by_column ? p / nrows : p % ncols, x);
    }

    Matrix C;
    must(GxB_Matrix_reshapeDup(C.place(), A, by_column, nrows, ncols, nullptr));
    EXPECT_TRUE(holds(C, expected));
    must(GxB_Matrix_reshape(C, by_column, a.nrows(), a.ncols(), nullptr));
    EXPECT_TRUE(holds(C, a));
    EXPECT_EQ(property(C, GxB_FORMAT), property(A, GxB_FORMAT));
    EXPECT_EQ(GxB_Matrix_reshape(C, by_column, nrows + 1, ncols, nullptr), GrB_DIMENSION_MISMATCH);
  });
}

TEST_P(Shapes, ReshapeCountsPlacesBeyond64Bits) {
  const Index n = Index{1} << 50;
  const Matrix A = plain::matrix_of(GrB_FP64, n, n, {{n - 1, n - 2, 7}});
  EXPECT_EQ(GxB_Matrix_reshape(A, false, n, 2 * n, nullptr), GrB_DIMENSION_MISMATCH);
  must(GxB_Matrix_reshape(A, false, n / 4, 4 * n, nullptr));
  EXPECT_TRUE(plain::has(A, {{n / 4 - 1, 4 * n - 2, 7}}));
}

TEST_P(Shapes, ADiagonalGoesToAVectorAndBack) {
  Random random(3);
  for_each_stored_form(random, [&](GrB_Matrix A, const model::Matrix& a) {
    const auto k = static_cast<int64_t>(random.below(30)) - 15;
    const Index down = std::max<int64_t>(-k, 0);
    const Index across = std::max<int64_t>(k, 0);

    Index length = 0;
    while (down + length < a.nrows() && across + length < a.ncols()) ++length;
    model::Matrix v(a.type(), length, 1);
    for (Index t = 0; t < length; ++t) {
      if (const auto& x = a.at(down + t, across + t)) v.set(t, 0, *x);
    }

    const Vector V = make_vector(random.matrix(a.type(), length, 1, 0.5));
    must(GxB_Vector_diag(V, A, k, nullptr));
    EXPECT_TRUE(holds(V, v));

    const Index side = length + down + across;
    const Matrix D = make_matrix(random.matrix(Type::fp64, side, side, 0.3), random.layout());
    must(GxB_Matrix_diag(D, V, k, nullptr));
    EXPECT_TRUE(holds(D, cast(diagonal(v, k), Type::fp64)));
    EXPECT_EQ(GxB_Matrix_diag(D, V, k < 0 ? k - 1 : k + 1, nullptr), GrB_DIMENSION_MISMATCH);
  });
}

struct Sorted {
  model::Matrix values;
  model::Matrix indices;
};

Sorted sorted_rows(const model::Matrix& a, const model::BinaryOp& before) {
  Sorted result{{a.type(), a.nrows(), a.ncols()}, {Type::int64, a.nrows(), a.ncols()}};
  for (Index i = 0; i < a.nrows(); ++i) {
    model::Entries row = a.row(i);
    std::stable_sort(row.begin(), row.end(), [&](const auto& x, const auto& y) {
      return is_true(before(x.value, y.value));
    });

    for (Index k = 0; k < row.size(); ++k) {
      result.values.set(i, k, row[k].value);
      result.indices.set(i, k, whole(Type::int64, row[k].j));
    }
  }
  return result;
}

TEST_P(Shapes, SortOrdersEachRowOrColumnAndKeepsTies) {
  BinaryOp less;
  const auto function = [](void* z, const void* x, const void* y) {
    *static_cast<bool*>(z) = *static_cast<const double*>(x) < *static_cast<const double*>(y);
  };
  must(GrB_BinaryOp_new(less.place(), function, GrB_BOOL, GrB_FP64, GrB_FP64));

  Random random(4);
  for_each_stored_form(random, [&](GrB_Matrix A, const model::Matrix& a) {
    const bool by_user = random.chance(0.3);
    const bool of_columns = random.chance(0.5);
    const Type key = by_user || is_complex(a.type()) ? Type::fp64 : a.type();
    const model::BinaryOp before(by_user ? Op::lt : random.one_of({Op::lt, Op::gt}), key);
    const auto turned = [&](const model::Matrix& x) { return of_columns ? transpose(x) : x; };
    const Sorted expected = sorted_rows(turned(a), before);

    const Matrix P = empty_matrix(Type::int64, a.nrows(), a.ncols(), random.layout());
    must(GxB_Matrix_sort(A, P, by_user ? less : handle_of(before), A,
                         of_columns ? GrB_DESC_T0 : nullptr));
    EXPECT_TRUE(holds(A, turned(expected.values)));
    EXPECT_TRUE(holds(P, turned(expected.indices)));
  });
}

// Their keys are short or long, and are ranked or dealt by digits.
TEST_P(Shapes, LongRowsAreSortedAndKeepTheirTies) {
  Random random(5);
  for (const Type type : {Type::int8, Type::int64, Type::uint64, Type::fp32, Type::fp64}) {
    auto a = random.with_row_lengths(type, 8, 900, {24, 25, 0, 64, 65, 900, 1, 300});
    for (const auto& [i, j, old] : a.entries()) {
      const auto spread = static_cast<int64_t>(random.below(i % 2 == 0 ? 100 : Index{1} << 50));
      a.set(i, j, cast(whole(Type::int64, spread - 50), type));
    }

    const model::BinaryOp before(random.one_of({Op::lt, Op::gt}), type);
    const Sorted expected = sorted_rows(a, before);
    const Matrix A = make_matrix(a);
    const Matrix P = empty_matrix(Type::int64, 8, 900);
    must(GxB_Matrix_sort(A, P, handle_of(before), A, nullptr));
    EXPECT_TRUE(holds(A, expected.values));
    EXPECT_TRUE(holds(P, expected.indices));
  }
}

TEST_P(Shapes, SortPutsNanLastAndTakesBothZerosAsOne) {
  const Vector u =
      plain::vector_of(GrB_FP32, 9, {{0, NAN}, {2, 0.0}, {3, -0.0}, {5, -INFINITY}, {8, 1}});
  const Vector p = plain::vector_of(GrB_UINT32, 9);

  must(GxB_Vector_sort(nullptr, p, GrB_LT_FP32, u, nullptr));
  EXPECT_TRUE(plain::has(p, {{0, 5}, {1, 2}, {2, 3}, {3, 8}, {4, 0}}));
  must(GxB_Vector_sort(nullptr, p, GrB_GT_FP64, u, nullptr));
  EXPECT_TRUE(plain::has(p, {{0, 8}, {1, 2}, {2, 3}, {3, 5}, {4, 0}}));

  expect_null(GxB_Vector_sort(nullptr, nullptr, GrB_LT_FP32, u, nullptr));
  expect_refusal(GrB_DOMAIN_MISMATCH, GxB_Vector_sort(u, p, GrB_MIN_FP32, u, nullptr),
                 {"GrB_BOOL"});
  expect_refusal(GrB_DOMAIN_MISMATCH, GxB_Vector_sort(p, u, GrB_LT_FP32, u, nullptr), {"GrB_FP32"});
  expect_refusal(GrB_DIMENSION_MISMATCH,
                 GxB_Vector_sort(plain::ramp(8), p, GrB_LT_FP32, u, nullptr), {"8x1"});
}

}  // namespace
}  // namespace support
