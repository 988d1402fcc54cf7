// Moving arrays out of and into vectors and matrices.

#include "support/exchange.hpp"
#include "support/heap.hpp"
#include "support/packed.hpp"
#include "support/plain.hpp"
#include "support/refusals.hpp"
#include "support/scenario.hpp"

namespace support {
namespace {

class Packing : public MeteredInEachMode {};
RUN_IN_EACH_MODE(Packing);

class Pack : public Metered {};

int any_layout(Random& random, const model::Matrix& a) {
  if (a.nvals() == a.nrows() * a.ncols() && random.chance(0.5)) return GxB_FULL;
  return random.one_of({GxB_HYPERSPARSE, GxB_SPARSE, GxB_BITMAP});
}

Descriptor secure() {
  Descriptor desc;
  must(GrB_Descriptor_new(desc.place()));
  must(GxB_Desc_set(desc, GxB_IMPORT, GxB_SECURE_IMPORT));
  return desc;
}

TEST_P(Packing, AnyStoredFormGoesOutInAnyOtherAndComesBack) {
  Random random(1);
  for_each_stored_form(random, [&](GrB_Matrix A, const model::Matrix& a) {
    const Matrix twin = dup(A);
    const bool may_be_iso = random.chance(0.7);
    Packed arrays(any_layout(random, a), random.chance(0.5));
    must(arrays.unpack(A, may_be_iso));
    EXPECT_EQ(nvals(A), 0);

    const Matrix B = empty_matrix(a.type(), a.nrows(), a.ncols());
    must(arrays.pack(B, random.chance(0.3) ? secure() : Descriptor()));
    EXPECT_EQ(arrays.x, nullptr);
    EXPECT_EQ(property(B, GxB_SPARSITY_STATUS), arrays.layout);
    EXPECT_EQ(property(B, GxB_FORMAT), arrays.by_column);
    EXPECT_TRUE(may_be_iso || property(B, GxB_ISO) == 0);
    EXPECT_TRUE(holds(B, a));
    EXPECT_TRUE(holds(twin, a));
  });
}

TEST_P(Packing, TheArraysAreLaidOutAsDocumented) {
  for (uint64_t seed = 0; seed < 100; ++seed) {
    Random random(seed);
    const Index nrows = random.one_of({0, 1, 5});
    const auto a = cast(random.any_matrix(nrows, random.one_of({1, 7})), Type::fp64);

    Packed arrays(any_layout(random, a), random.chance(0.5));
    must(arrays.unpack(make_matrix(a, random.layout()), seed % 2 == 0));
    ASSERT_TRUE(same_entries(arrays.decoded(a.nrows(), a.ncols()).entries(), a.entries()));
  }
}

// With arrays that are 64 bits wide, end where their items do, and store empty lines.
Matrix foreign(const model::Matrix& a, int layout) {
  std::vector<Index> p = {0};
  std::vector<Index> h;
  std::vector<Index> i;
  std::vector<double> x;
  for (Index row = 0; row < a.nrows(); ++row) {
    if (layout == GxB_HYPERSPARSE && row % 3 == 0 && a.row(row).empty()) continue;
    for (const model::Entry& entry : a.row(row)) {
      i.push_back(entry.j);
      x.push_back(entry.value.number.real());
    }
    h.push_back(row);
    p.push_back(i.size());
  }

  Packed arrays(layout, false);
  std::tie(arrays.p, arrays.p_bytes) = std::pair(client_copy(p), 8 * p.size());
  std::tie(arrays.h, arrays.h_bytes) = std::pair(client_copy(h), 8 * h.size());
  std::tie(arrays.i, arrays.i_bytes) = std::pair(client_copy(i), 8 * i.size());
  std::tie(arrays.x, arrays.x_bytes) = std::pair(client_copy(x), 8 * x.size());
  arrays.count = h.size();

  Matrix A = empty_matrix(Type::fp64, a.nrows(), a.ncols());
  must(arrays.pack(A));
  return A;
}

TEST_P(Packing, OperationsTakeAClientsArraysAsTheyAre) {
  const model::Semiring semiring(Op::plus, Op::times, Type::fp64);
  for (uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const auto a = random.with_row_lengths(Type::fp64, 20, 20, {0, 0, 7, 0, 1, 12, 0});
    const auto b = random.matrix(Type::fp64, 20, 20, 0.1);
    const Matrix A = foreign(a, random.one_of({GxB_HYPERSPARSE, GxB_SPARSE}));
    const Matrix B = foreign(b, random.one_of({GxB_HYPERSPARSE, GxB_SPARSE}));

    const Scenario<Matrix> s(random, product(semiring, a, transpose(b)), 1, {.second = true});
    must(GrB_mxm(s.C, s.M, s.accum, handle_of(semiring), A, B, s.desc));
    ASSERT_TRUE(s.output_is_right());

    const Matrix C = empty_matrix(Type::fp64, 20, 20);
    must(GrB_mxm(C, A, nullptr, handle_of(semiring), B, A, GrB_DESC_S));
    ASSERT_TRUE(holds(C, masked(product(semiring, b, a), a)));
    must(GrB_Matrix_eWiseAdd_BinaryOp(C, nullptr, nullptr, GrB_PLUS_FP64, A, B, nullptr));
    ASSERT_TRUE(holds(C, ewise_add(semiring.add, a, b)));
    must(GrB_Matrix_select_INT64(C, nullptr, nullptr, GrB_TRIL, A, 0, nullptr));
    ASSERT_TRUE(
        holds(C, model::select({model::IndexOp::tril, Type::int64}, a, whole(Type::int64, 0))));

    const Vector w = empty_vector(Type::fp64, 20);
    must(GrB_Matrix_reduce_Monoid(w, nullptr, nullptr, GrB_PLUS_MONOID_FP64, A, nullptr));
    ASSERT_TRUE(holds(w, reduce_rows(semiring.add, a)));
    ASSERT_TRUE(holds(deserialized(serialize(A)), a));
  }
}

TEST_F(Pack, ArraysThatAlreadyFitAreNotCopied) {
  const Matrix A = plain::band(3000, 5);
  Packed arrays(GxB_SPARSE, false);
  must(arrays.unpack(A));
  const auto before = std::tuple(arrays.p, arrays.i, arrays.x);

  const heap::Meter meter;
  must(arrays.pack(A));
  must(arrays.unpack(A));
  EXPECT_EQ(std::tuple(arrays.p, arrays.i, arrays.x), before);
  EXPECT_LT(meter.allocated(), 2000);
}

TEST_F(Pack, WideArraysAreNarrowedForProductsJustOnce) {
  const Matrix A = plain::band(3000, 5);
  Packed arrays(GxB_SPARSE, false);
  must(arrays.unpack(A));
  must(arrays.pack(A));

  force({{"method", "spmv"}});
  const Vector w = plain::vector_of(GrB_FP64, 3000);
  const auto bytes_of_step = [&] {
    const heap::Meter meter;
    must(GrB_vxm(w, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64,
                 plain::filled_vector(GrB_FP64, 3000, 1), A, nullptr));
    EXPECT_EQ(plain::total_of(w), 15 * 3000);
    return meter.allocated();
  };
  const int64_t first = bytes_of_step();
  EXPECT_LT(bytes_of_step(), first - 15000 * 4);
}

// Two rows of four columns, with the entries 1, 2 and 3.
void give_rows(Packed& arrays, const std::vector<Index>& p, const std::vector<Index>& i) {
  std::tie(arrays.p, arrays.p_bytes) = std::pair(client_copy(p), 8 * p.size());
  std::tie(arrays.i, arrays.i_bytes) = std::pair(client_copy(i), 8 * i.size());
  std::tie(arrays.x, arrays.x_bytes) = std::pair(client_copy<double>({1, 2, 3}), 24);
}

TEST_F(Pack, JumbledLinesAreSorted) {
  Packed arrays(GxB_SPARSE, false);
  give_rows(arrays, {0, 2, 3}, {3, 1, 0});
  arrays.jumbled = true;

  const Matrix A = plain::matrix_of(GrB_FP64, 2, 4);
  must(arrays.pack(A));
  EXPECT_EQ(plain::element_of(A, 0, 1), 2);
  EXPECT_TRUE(plain::has(A, {{0, 1, 2}, {0, 3, 1}, {1, 0, 3}}));
}

// LAGraph's connected components fills the arrays that it gets back, up to the size that it gave.
TEST_F(Pack, AnArrayComesBackWithTheRoomThatItHad) {
  for (const bool is_shared : {false, true}) {
    Packed arrays(GxB_SPARSE, false);
    give_rows(arrays, {0, 2, 3}, {3, 1, 0, 9, 9, 9, 9});
    arrays.jumbled = true;
    const Index* const given = arrays.i;

    const Matrix A = plain::matrix_of(GrB_FP64, 2, 4);
    must(arrays.pack(A));
    const Matrix twin = is_shared ? dup(A) : Matrix();
    must(arrays.unpack(A));
    EXPECT_EQ(arrays.i_bytes, 7 * sizeof(Index));
    EXPECT_EQ(arrays.i == given, !is_shared);
  }
}

TEST_F(Pack, BadArraysStayWithTheCallerAndTheMatrixAsItWas) {
  const Matrix A = plain::matrix_of(GrB_FP64, 2, 4, {{1, 1, 9}});
  const auto expect = [&](GrB_Info code, const std::vector<Index>& p, const std::vector<Index>& i,
                          const char* cause) {
    Packed arrays(GxB_SPARSE, false);
    give_rows(arrays, p, i);
    expect_refusal(code, arrays.pack(A, secure()), {cause});
    EXPECT_NE(arrays.p, nullptr);
    EXPECT_TRUE(plain::has(A, {{1, 1, 9}}));
  };

  expect(GrB_INVALID_VALUE, {0, 3}, {0, 1, 2}, "array p");
  expect(GrB_INVALID_VALUE, {0, 2, 3}, {0, 1}, "array i");
  expect(GrB_INVALID_VALUE, {0, 2, 4}, {0, 1, 2, 3}, "array x");
  expect(GrB_INVALID_OBJECT, {1, 2, 3}, {0, 1, 2}, "start at 0");
  expect(GrB_INVALID_OBJECT, {0, 9, 3}, {0, 1, 2}, "item 1");
  expect(GrB_INVALID_OBJECT, {0, 2, 3}, {0, 4, 2}, "dimension is 4");
  expect(GrB_INVALID_OBJECT, {0, 2, 3}, {1, 1, 2}, "twice");

  Packed bitmap(GxB_BITMAP, false);
  expect_null(bitmap.pack(A));
  must(bitmap.unpack(dup(A)));
  ++bitmap.count;
  expect_refusal(GrB_INVALID_OBJECT, bitmap.pack(A, secure()), {"2 entries"});
  expect_refusal(GrB_INVALID_VALUE, Packed(GxB_FULL, false).unpack(A), {"all 8 entries"});
  EXPECT_TRUE(plain::has(A, {{1, 1, 9}}));
}

TEST_F(Pack, ABitmapsMissingValuesAreZerosUnlessTheImportIsSecure) {
  Packed arrays(GxB_BITMAP, false);
  std::tie(arrays.b, arrays.b_bytes, arrays.count) =
      std::tuple(client_copy<int8_t>({0, 1, 0, 1}), 4, 2);
  std::tie(arrays.x, arrays.x_bytes) = std::pair(client_copy<double>({7, 8}), 16);

  const Matrix A = plain::matrix_of(GrB_FP64, 2, 2);
  expect_refusal(GrB_INVALID_VALUE, arrays.pack(A, secure()), {"array x"});
  must(arrays.pack(A));
  EXPECT_TRUE(plain::has(A, {{0, 1, 8}, {1, 1, 0}}));
}

TEST_F(Pack, ExportFreesAnObjectAndImportMakesOne) {
  Vector v = plain::vector_of(GrB_FP64, 50, {{3, 1}, {40, 2}});
  Packed a(GxB_SPARSE, true);
  GrB_Type type = nullptr;
  Index n = 0;

  must(GxB_Vector_export_CSC(v.place(), &type, &n, &a.i, &a.x, &a.i_bytes, &a.x_bytes, &a.iso,
                             &a.count, nullptr, nullptr));
  EXPECT_EQ(GrB_Vector{v}, nullptr);
  EXPECT_EQ(std::tuple(type, n, a.count, a.i[1], a.i_bytes), std::tuple(GrB_FP64, 50, 2, 40, 16));
  must(GxB_Vector_import_CSC(v.place(), type, n, &a.i, &a.x, a.i_bytes, a.x_bytes, a.iso, a.count,
                             false, nullptr));

  must(GxB_Vector_unpack_Bitmap(v, &a.b, &a.x, &a.b_bytes, &a.x_bytes, &a.iso, &a.count, nullptr));
  Matrix A;
  must(GxB_Matrix_import_BitmapR(A.place(), type, 5, 10, &a.b, &a.x, a.b_bytes, a.x_bytes, a.iso,
                                 a.count, nullptr));
  EXPECT_TRUE(plain::has(A, {{0, 3, 1}, {4, 0, 2}}));

  GrB_Matrix Y = A;
  must(GxB_unpack_HyperHash(A, &Y, nullptr));
  EXPECT_EQ(Y, nullptr);
  must(GxB_pack_HyperHash(A, &Y, nullptr));

  Index ncols = 0;
  must(GxB_Matrix_export_CSC(A.place(), &type, &n, &ncols, &a.p, &a.i, &a.x, &a.p_bytes, &a.i_bytes,
                             &a.x_bytes, nullptr, nullptr, nullptr));
  EXPECT_EQ(std::tuple(GrB_Matrix{A}, n, ncols, a.p[10], a.i[0]), std::tuple(nullptr, 5, 10, 2, 4));
}

}  // namespace
}  // namespace support
