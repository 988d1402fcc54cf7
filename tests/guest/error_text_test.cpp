// The text of GrB_error lasts until its object is next written.

#include "support/heap.hpp"
#include "support/plain.hpp"

namespace support::plain {
namespace {

using ErrorText = Metered;

const char* error_of(GrB_Matrix A) {
  const char* text = nullptr;
  must(GrB_Matrix_error(&text, A));
  return text;
}

void fail_to_read(GrB_Matrix A, Index i) {
  double x = 0;
  EXPECT_EQ(GrB_Matrix_extractElement_FP64(&x, A, i, 0), GrB_INVALID_INDEX);
}

TEST_F(ErrorText, OutlastsEveryKindOfFailingRead) {
  using Read = GrB_Info (*)(GrB_Matrix);
  const Read reads[] = {
      [](GrB_Matrix A) { return GrB_Matrix_extractElement_FP64(nullptr, A, 0, 0); },
      [](GrB_Matrix A) { return GxB_Matrix_isStoredElement(A, 9, 9); },
      [](GrB_Matrix A) { return GrB_Matrix_nvals(nullptr, A); },
      [](GrB_Matrix A) { return GxB_Matrix_type(nullptr, A); },
      [](GrB_Matrix A) { return GxB_Matrix_type_name(nullptr, A); },
      [](GrB_Matrix A) { return GrB_Matrix_get_INT32(A, nullptr, GxB_SPARSITY_STATUS); },
      [](GrB_Matrix A) { return GrB_Matrix_wait(A, 99); },
      [](GrB_Matrix A) {
        return GrB_Matrix_extractTuples_FP64(nullptr, nullptr, nullptr, nullptr, A);
      },
      [](GrB_Matrix A) { return GrB_Matrix_reduce_FP64(nullptr, nullptr, nullptr, A, nullptr); },
      [](GrB_Matrix A) { return GrB_Matrix_exportHint(nullptr, A); },
      [](GrB_Matrix A) {
        return GrB_Matrix_exportSize(nullptr, nullptr, nullptr, GrB_CSR_FORMAT, A);
      },
      [](GrB_Matrix A) { return GrB_Matrix_serializeSize(nullptr, A); },
      [](GrB_Matrix A) { return GrB_Matrix_serialize(nullptr, nullptr, A); },
      [](GrB_Matrix A) { return GxB_Matrix_serialize(nullptr, nullptr, A, nullptr); },
      [](GrB_Matrix A) { return GxB_Matrix_split(nullptr, 1, 1, nullptr, nullptr, A, nullptr); },
      [](GrB_Matrix A) { return GxB_rowIterator_attach(nullptr, A, nullptr); },
      [](GrB_Matrix A) { return tessera_write(A, nullptr); }};

  const Matrix A = matrix_of(GrB_FP64, 2, 2);
  for (const Read& read : reads) {
    SCOPED_TRACE(&read - reads);
    EXPECT_EQ(GrB_Matrix_removeElement(A, 77, 0), GrB_INVALID_INDEX);
    const char* text = error_of(A);
    const int64_t blocks = heap::live_blocks();

    EXPECT_LT(read(A), 0);
    ASSERT_EQ(heap::live_blocks(), blocks + 1);
    EXPECT_TRUE(contains(text, "removeElement: (77, 0)"));
    EXPECT_STREQ(error_of(A), tessera_last_error());
  }
}

TEST_F(ErrorText, FailingReadsHoldLittleAndAWriteFreesIt) {
  const Matrix A = matrix_of(GrB_FP64, 2, 2);
  const int64_t blocks = heap::live_blocks();

  for (Index i = 2; i < 1000; ++i) fail_to_read(A, i);
  EXPECT_EQ(heap::live_blocks(), blocks + 1);
  EXPECT_TRUE(contains(error_of(A), "(999, 0)"));

  for (Index i = 2; i < 1000; ++i) {
    fail_to_read(A, i);
    error_of(A);
  }
  EXPECT_LE(heap::live_blocks(), blocks + 16);
  EXPECT_TRUE(contains(error_of(A), "tessera_last_error"));

  for (Index i = 2; i < 1000; ++i) {
    EXPECT_EQ(GrB_Matrix_removeElement(A, i, 0), GrB_INVALID_INDEX);
    EXPECT_STREQ(error_of(A), tessera_last_error());
  }
  EXPECT_EQ(heap::live_blocks(), blocks + 1);
}

}  // namespace
}  // namespace support::plain
