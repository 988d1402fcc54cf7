// Iterators, through their macros and through the functions of the same names.

#include <cstring>

#include "support/exchange.hpp"
#include "support/plain.hpp"
#include "support/refusals.hpp"

namespace support {
namespace {

using Iterators = InEachMode;
RUN_IN_EACH_MODE(Iterators);

// On the stack and not cleared, as some clients have it.
struct Iterator {
  Iterator() { std::memset(&state, 0xA5, sizeof state); }
  operator GxB_Iterator() { return &state; }

  GB_Iterator_opaque state;
};

std::string value_in_hand(GxB_Iterator it) {
  std::string bytes(it->type_size, '?');
  GxB_Iterator_get_UDT(it, bytes.data());
  return bytes;
}

using Seen = std::vector<std::tuple<Index, Index, std::string>>;

Seen in_storage_order(const model::Matrix& a, bool by_column) {
  Seen entries;
  for (const auto& [i, j, x] : (by_column ? transpose(a) : a).entries()) {
    entries.emplace_back(by_column ? j : i, by_column ? i : j, c_bytes(x));
  }
  return entries;
}

Seen walk_rows(GrB_Matrix A) {
  Iterator it;
  must(GxB_rowIterator_attach(it, A, nullptr));

  Seen seen;
  for (GrB_Info info = GxB_rowIterator_seekRow(it, 0); info != GxB_EXHAUSTED;
       info = GxB_rowIterator_nextRow(it)) {
    for (; info == GrB_SUCCESS; info = GxB_rowIterator_nextCol(it))
      seen.emplace_back(GxB_rowIterator_getRowIndex(it), GxB_rowIterator_getColIndex(it),
                        value_in_hand(it));
  }
  return seen;
}

Seen walk_columns(GrB_Matrix A) {
  Iterator it;
  must(GxB_colIterator_attach(it, A, nullptr));

  Seen seen;
  for (GrB_Info info = GxB_colIterator_kseek(it, 0); info != GxB_EXHAUSTED;
       info = (GxB_colIterator_nextCol)(it)) {
    for (; info == GrB_SUCCESS; info = (GxB_colIterator_nextRow)(it))
      seen.emplace_back((GxB_colIterator_getRowIndex)(it), (GxB_colIterator_getColIndex)(it),
                        value_in_hand(it));
  }
  return seen;
}

Seen walk_entries(GxB_Iterator it, Index from) {
  Seen seen;
  for (GrB_Info info = GxB_Matrix_Iterator_seek(it, from); info == GrB_SUCCESS;
       info = GxB_Matrix_Iterator_next(it)) {
    auto& [i, j, x] = seen.emplace_back(0, 0, value_in_hand(it));
    GxB_Matrix_Iterator_getIndex(it, &i, &j);
  }
  EXPECT_EQ(GxB_Matrix_Iterator_getp(it), GxB_Matrix_Iterator_getpmax(it));
  return seen;
}

TEST_P(Iterators, EachWalkMeetsEveryEntryInStorageOrder) {
  Random random(1);
  for_each_stored_form(random, [](GrB_Matrix A, const model::Matrix& a) {
    const bool by_column = property(A, GxB_FORMAT) == GxB_BY_COL;
    const Seen expected = in_storage_order(a, by_column);
    EXPECT_EQ(by_column ? walk_columns(A) : walk_rows(A), expected);

    Iterator it;
    const GrB_Info info =
        (by_column ? GxB_rowIterator_attach : GxB_colIterator_attach)(it, A, nullptr);
    expect_refusal(GrB_NOT_IMPLEMENTED, info, {"GxB_FORMAT"});

    // Two halves, as two threads would take them, and the later one first.
    must(GxB_Matrix_Iterator_attach(it, A, nullptr));
    const Seen later = walk_entries(it, GxB_Matrix_Iterator_getpmax(it) / 2);
    EXPECT_EQ(walk_entries(it, 0), expected);
    EXPECT_EQ(later, Seen(expected.end() - later.size(), expected.end()));
    EXPECT_EQ(it.state.reserved[0], 0xA5A5A5A5A5A5A5A5);
  });
}

TEST_P(Iterators, SeekFindsARowOrTheNextStoredOne) {
  const Index n = plain::largest_dimension;
  const Matrix A = plain::matrix_of(GrB_INT16, n, n, {{4, n - 1, -7}, {n - 2, 0, 8}});
  GxB_Iterator it = nullptr;
  must(GxB_Iterator_new(&it));
  must(GxB_rowIterator_attach(it, A, nullptr));
  EXPECT_EQ(GxB_rowIterator_kount(it), 2);

  must(GxB_rowIterator_seekRow(it, 5));
  EXPECT_EQ(GxB_rowIterator_getRowIndex(it), n - 2);
  must(GxB_rowIterator_seekRow(it, 4));
  EXPECT_EQ(GxB_rowIterator_getColIndex(it), n - 1);
  EXPECT_EQ(GxB_Iterator_get_INT16(it), -7);
  EXPECT_EQ((GxB_Iterator_get_INT16)(it), -7);

  EXPECT_EQ(GxB_rowIterator_seekRow(it, UINT64_MAX), GxB_EXHAUSTED);
  EXPECT_EQ(GxB_rowIterator_getRowIndex(it), n);
  EXPECT_EQ(GxB_rowIterator_nextRow(it), GxB_EXHAUSTED);

  const Matrix B = plain::matrix_of(GrB_INT16, 3, 3, {{2, 2, 1}}, {GxB_SPARSE});
  must(GxB_rowIterator_attach(it, B, nullptr));
  EXPECT_EQ(GxB_rowIterator_seekRow(it, 1), GrB_NO_VALUE);
  must(GxB_Iterator_free(&it));
}

TEST_P(Iterators, AVectorsWalkIncludesItsPendingWork) {
  for (const int sparsity : {GxB_SPARSE, GxB_BITMAP}) {
    const Vector v = plain::vector_of(GrB_FP64, 9, {{2, 1}, {7, 2}}, {sparsity});
    must(GrB_Vector_apply(v, nullptr, nullptr, GrB_AINV_FP64, v, nullptr));
    must(GrB_Vector_setElement_FP64(v, 5, 4));

    Iterator it;
    must(GxB_Vector_Iterator_attach(it, v, nullptr));
    plain::Tuples seen;
    for (GrB_Info info = GxB_Vector_Iterator_seek(it, 0); info != GxB_EXHAUSTED;
         info = GxB_Vector_Iterator_next(it))
      seen.push_back({GxB_Vector_Iterator_getIndex(it), 0, GxB_Iterator_get_FP64(it)});
    EXPECT_EQ(seen, (plain::Tuples{{2, 0, -1}, {4, 0, 5}, {7, 0, -2}}));

    // What a program that was built against SuiteSparse's header calls.
    if (sparsity != GxB_BITMAP) continue;
    it.state.p = 5;
    must(GB_Vector_Iterator_bitmap_seek(it));
    EXPECT_EQ((GxB_Vector_Iterator_getIndex)(it), 7);
  }
}

}  // namespace
}  // namespace support
