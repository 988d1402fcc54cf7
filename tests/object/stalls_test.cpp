// Small writes and small reads in turn never cost a pass over the whole matrix each.

#include "support/heap.hpp"
#include "support/plain.hpp"

namespace support::plain {
namespace {

using Stalls = Metered;

TEST_F(Stalls, AlternatingWritesAndReadsSeldomMerge) {
  const Matrix A = path(500'000);

  for (int64_t k = 1; k <= 50'000; ++k) {
    const Index i = 7919 * k % 499'999;
    must(GrB_Matrix_setElement_INT64(A, -k, i, i));
    ASSERT_EQ(element_of(A, i, i), -k);
    ASSERT_EQ(element_of(A, i, i + 1), i + 1);
    ASSERT_LE(counter("merges"), 20U);
  }

  EXPECT_EQ(count_of(A), 549'999U);
  finish(A);
  EXPECT_GE(counter("merges"), 1U);
}

TEST_F(Stalls, MergesGetRarerAsAMatrixGrows) {
  const Matrix A = matrix_of(GrB_INT64, largest_dimension, largest_dimension);
  for (Index k = 1; k <= 100'000; ++k) {
    must(GrB_Matrix_setElement_INT64(A, k, k * 7919 % 100'003, k));
    ASSERT_EQ(count_of(A), k);
  }
  EXPECT_LE(counter("merges"), 20U);
}

constexpr Index n = 500'000;

// A copy of the matrix, or a workspace as long as a row, would take more.
constexpr int64_t most_bytes_a_round = n / 2;

// A change to row i of a path, and what the row holds after it.
struct Write {
  const char* name;
  Items (*make)(GrB_Matrix A, Index i);
};

const Write writes[] = {
    {"setElement",
     [](GrB_Matrix A, Index i) {
       must(GrB_Matrix_setElement_INT64(A, -1, i, i));
       return Items{{i, -1}, {i + 1, i + 1.0}};
     }},
    {"removeElement",
     [](GrB_Matrix A, Index i) {
       must(GrB_Matrix_removeElement(A, i, i + 1));
       return Items{};
     }},
    {"an accumulating assign of a scalar",
     [](GrB_Matrix A, Index i) {
       const Index columns[] = {i + 1, i};
       must(GrB_Matrix_assign_INT64(A, nullptr, GrB_PLUS_INT64, 5, &i, 1, columns, 2, nullptr));
       return Items{{i, 5}, {i + 1, i + 6.0}};
     }},
    {"an assign of a small matrix",
     [](GrB_Matrix A, Index i) {
       const Index columns[] = {i, i + 1};
       const Matrix small = matrix_of(GrB_INT64, 1, 2, {{0, 0, 8}});
       must(GrB_Matrix_assign(A, nullptr, nullptr, small, &i, 1, columns, 2, nullptr));
       return Items{{i, 8}};
     }},
    {"an assign through a small mask",
     [](GrB_Matrix A, Index i) {
       const Matrix M = matrix_of(GrB_BOOL, n, n, {{i, i, 1}});
       must(GrB_Matrix_assign_INT64(A, M, nullptr, 3, GrB_ALL, n, GrB_ALL, n, GrB_DESC_S));
       return Items{{i, 3}, {i + 1, i + 1.0}};
     }},
    {"a row assign",
     [](GrB_Matrix A, Index i) {
       const Vector row = vector_of(GrB_INT64, n, {{0, 2}, {i, 4}});
       must(GrB_Row_assign(A, nullptr, nullptr, row, i, GrB_ALL, n, nullptr));
       return Items{{0, 2}, {i, 4}};
     }},
};

// Copies row i, or as much of it as a write touches, into an empty vector.
struct Read {
  const char* name;
  void (*make)(GrB_Vector row, GrB_Matrix A, Index i);
};

const Read reads[] = {
    {"extractElement",
     [](GrB_Vector row, GrB_Matrix A, Index i) {
       for (const Index j : {Index{0}, i, i + 1}) {
         if (const auto x = element_of(A, i, j)) must(GrB_Vector_setElement_FP64(row, *x, j));
       }
     }},
    {"a row extract",
     [](GrB_Vector row, GrB_Matrix A, Index i) {
       must(GrB_Col_extract(row, nullptr, nullptr, A, GrB_ALL, n, i, GrB_DESC_T0));
     }},
    {"vxm",
     [](GrB_Vector row, GrB_Matrix A, Index i) {
       const Vector frontier = vector_of(GrB_INT64, n, {{i, 1}});
       must(GrB_vxm(row, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_INT64, frontier, A, nullptr));
     }},
};

void expect_cheap_rounds(GrB_Matrix original, const Write& write, const Read& read) {
  constexpr int64_t rounds = 100;
  SCOPED_TRACE(std::string(write.name) + ", then " + read.name);
  const Matrix A = copy_of(original);
  const heap::Meter meter;

  for (int64_t k = 1; k <= rounds; ++k) {
    const Index i = 7919 * k % (n - 1);
    const Items expected = write.make(A, i);
    const Vector row = vector_of(GrB_INT64, n);
    read.make(row, A, i);
    ASSERT_TRUE(has(row, expected));
  }
  EXPECT_LT(meter.allocated() / rounds, most_bytes_a_round);
}

TEST_F(Stalls, NoSmallWriteOrReadTouchesTheWholeMatrix) {
  const Matrix A = path(n);
  for (const Write& write : writes) {
    for (const Read& read : reads) expect_cheap_rounds(A, write, read);
  }
}

TEST_F(Stalls, NorDoesOneInBlockingMode) {
  must(GrB_finalize());
  must(heap::init(GrB_BLOCKING));
  const Matrix A = path(n);
  for (const Write& write : writes) expect_cheap_rounds(A, write, reads[1]);
}

// It has n entries of 1, none below index n, and is too long to ever become a bitmap.
Vector large_sparse_vector() {
  Tuples tuples;
  for (Index i = 0; i < n; ++i) tuples.push_back({n + 20 * i, 0, 1});

  Vector v = vector_of(GrB_INT64, largest_dimension);
  build_from(v, tuples);
  return v;
}

// The loop of a breadth-first search that has seen many vertices, and now follows a path.
TEST_F(Stalls, ASmallFrontierReadsLittleOfAMaskThatKeepsChanging) {
  constexpr int64_t steps = 200;
  const Matrix A = path(steps + 1);
  must(GrB_Matrix_resize(A, largest_dimension, largest_dimension));
  const Vector levels = large_sparse_vector();
  const Vector frontier = vector_of(GrB_BOOL, largest_dimension, {{0, 1}});
  const heap::Meter meter;

  for (int64_t level = 0; level < steps; ++level) {
    must(GrB_Vector_assign_INT64(levels, frontier, nullptr, level, GrB_ALL, 0, GrB_DESC_S));
    must(GrB_vxm(frontier, levels, nullptr, GrB_LOR_LAND_SEMIRING_BOOL, frontier, A, GrB_DESC_RSC));
    ASSERT_TRUE(has(frontier, {{static_cast<Index>(level + 1), 1}}));
  }

  EXPECT_LT(meter.allocated() / steps, most_bytes_a_round);
  EXPECT_EQ(total_of(levels), n + steps * (steps - 1) / 2);
}

TEST_F(Stalls, AFrontierFromUnderALargeComplementedMaskIsWrittenInPlace) {
  const Vector levels = ramp(n);
  const Vector frontier = vector_of(GrB_BOOL, n);
  must(GrB_Vector_removeElement(levels, 7));
  finish(levels);
  const heap::Meter meter;

  const Vector offers = vector_of(GrB_BOOL, n, {{7, 1}, {8, 1}});
  must(GrB_Vector_assign(frontier, levels, nullptr, offers, GrB_ALL, n, GrB_DESC_RSC));
  must(GrB_Vector_assign_FP64(levels, frontier, nullptr, -1, GrB_ALL, n, GrB_DESC_S));

  EXPECT_EQ(element_of(levels, 7), -1);
  EXPECT_EQ(element_of(levels, 8), 8);
  EXPECT_LT(meter.allocated(), most_bytes_a_round);
}

TEST_F(Stalls, ASmallOperandOrMaskReadsLittleOfAVectorThatKeepsChanging) {
  constexpr Index rounds = 100;
  const Vector v = large_sparse_vector();
  const Vector w = vector_of(GrB_INT64, largest_dimension);
  const heap::Meter meter;

  for (Index i = 0; i < rounds; ++i) {
    const Vector u = vector_of(GrB_INT64, largest_dimension, {{i, 2}, {n, 3}, {n + 1, 4}});
    must(GrB_Vector_setElement_INT64(v, 5, i));

    must(GrB_Vector_eWiseMult_BinaryOp(w, nullptr, nullptr, GrB_MINUS_INT64, u, v, nullptr));
    ASSERT_TRUE(has(w, {{i, -3}, {n, 2}}));
    must(GrB_Vector_assign(w, u, nullptr, v, GrB_ALL, 0, GrB_DESC_RS));
    ASSERT_TRUE(has(w, {{i, 5}, {n, 1}}));
  }
  EXPECT_LT(meter.allocated() / static_cast<int64_t>(rounds), most_bytes_a_round);
}

}  // namespace
}  // namespace support::plain
