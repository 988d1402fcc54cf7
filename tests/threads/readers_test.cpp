// Many threads read one matrix, as in a database, between the transactions of one that writes it.

#include "support/plain.hpp"
#include "threads/together.hpp"

namespace support::plain {
namespace {

using Readers = InEachMode;
RUN_IN_EACH_MODE(Readers);

constexpr int readers = 32;
constexpr Index n = 5000;

Items walked_row(GrB_Matrix A, Index i) {
  GB_Iterator_opaque iterator;
  const GxB_Iterator it = &iterator;
  must(GxB_rowIterator_attach(it, A, nullptr));

  Items row;
  for (GrB_Info info = GxB_rowIterator_seekRow(it, i); info == GrB_SUCCESS;
       info = GxB_rowIterator_nextCol(it)) {
    row.push_back(
        {GxB_rowIterator_getColIndex(it), static_cast<double>(GxB_Iterator_get_INT64(it))});
  }
  return row;
}

// Row i has its entry of the path, and -1 in column 0.
void read(int way, GrB_Matrix A, Index size, Index i) {
  const Items row = {{0, -1}, {i + 1, i + 1.0}};
  const Vector w = vector_of(GrB_INT64, size);
  const Vector frontier = vector_of(GrB_INT64, size, {{i, 1}});

  switch (way) {
    case 0:
      for (Index k = 0; k < 1000; ++k) EXPECT_EQ(element_of(A, k, k + 1), k + 1);
      return;
    case 1: EXPECT_EQ(element_of(copy_of(A), i, 0), -1); return;
    case 2: EXPECT_NE(layout_of(A), GxB_FULL); return;
    case 3: must(GrB_Col_extract(w, nullptr, nullptr, A, GrB_ALL, size, i, GrB_DESC_T0)); break;
    case 4:
      must(GrB_vxm(w, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_INT64, frontier, A, nullptr));
      break;
    default:
      for (const Item& item : walked_row(A, i)) must(GrB_Vector_setElement_FP64(w, item.x, item.i));
  }
  EXPECT_TRUE(has(w, row));
}

TEST_P(Readers, FindAMatrixSettledOrWithWritesAndGrowthWaiting) {
  for (const int layout : {GxB_SPARSE, GxB_HYPERSPARSE}) {
    const Matrix A = path(n, {layout});
    Matrix older;

    for (Index i = 1; i <= 6; ++i) {
      if (i % 2 == 0) older = copy_of(A);
      must(GrB_Matrix_resize(A, n + i, n + i));
      must(GrB_Matrix_setElement_INT64(A, -1, i, 0));
      if (i % 3 == 0) finish(A);

      const auto body = [&](int thread) {
        read(thread % 6, A, n + i, i);
        EXPECT_EQ(count_of(A), n - 1 + i);
      };
      together(body, readers);
    }
  }
}

TEST_P(Readers, ShareAnEntryThatHasNoArraysYet) {
  for (int round = 0; round < 4; ++round) {
    const Matrix A = matrix_of(GrB_INT64, n, n, {{3, 4, 5}});
    const auto body = [&](int thread) {
      if (thread % 4 == 0) finish(A);
      EXPECT_EQ(thread % 4 == 1 ? walked_row(A, 3).at(0).x : element_of(copy_of(A), 3, 4), 5);
      EXPECT_EQ(element_of(A, 3, 4), 5);
    };
    together(body, readers);
  }
}

TEST_P(Readers, BuildOneTransposeBetweenThem) {
  force({{"keep", "always"}, {"direction", "push"}});
  const Matrix A = path(n);

  const auto body = [&](int thread) {
    const Index j = thread + 1;
    const Vector u = vector_of(GrB_INT64, n, {{j, 1}, {j + 1, 1}});
    const Vector w = vector_of(GrB_INT64, n);
    must(GrB_mxv(w, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_INT64, A, u, nullptr));
    EXPECT_TRUE(has(w, {{j - 1, 1.0 * j}, {j, j + 1.0}}));
  };
  together(body, readers);
  EXPECT_EQ(counter("transposes"), 1U);
}

}  // namespace
}  // namespace support::plain
