// Several threads multiply one matrix by vectors or dense matrices, while its derived forms come
// and go.

#include "support/plain.hpp"
#include "threads/together.hpp"

namespace support::plain {
namespace {

using VectorThreads = InEachMode;
RUN_IN_EACH_MODE(VectorThreads);

constexpr Index n = 2000;

double sum_of_product(GrB_Matrix A, GrB_Vector x, GrB_Semiring semiring, bool transposed) {
  const Vector y = vector_of(GrB_FP64, n);
  must(GrB_mxv(y, nullptr, nullptr, semiring, A, x, transposed ? GrB_DESC_T0 : nullptr));
  return total_of(y);
}

TEST_P(VectorThreads, ShareAMatrixWhileItIsPacked) {
  for (const char* format : {"auto", "sell_sigma", "lav"}) {
    force({{"format", format}, {"segment", "500"}, {"keep_bytes", "60000"}});
    const Matrix A = band(n, 3);
    const Vector x = ramp(n);

    together([&](int thread) {
      for (int product = 0; product < 8; ++product) {
        EXPECT_EQ(sum_of_product(A, x, GrB_PLUS_TIMES_SEMIRING_FP64, thread % 2), 3 * n * (n - 1));
      }
    });
  }
  EXPECT_GT(counter("packed_products"), 0U);
}

TEST_P(VectorThreads, ShareAMatrixInEitherDirection) {
  for (const Settings& settings :
       combinations({{"direction", {"push", "pull"}}, {"push", {"dense", "hash", "sort"}}})) {
    force(settings);
    const Matrix A = band(n, 3);
    const Vector x = vector_of(GrB_FP64, n, {{7, 1}, {n / 2, 2}});

    together([&](int thread) {
      EXPECT_EQ(sum_of_product(A, x, GrB_PLUS_TIMES_SEMIRING_FP64, thread % 2), 18);
      EXPECT_EQ(sum_of_product(A, x, GxB_ANY_PAIR_FP64, thread % 2), 6);
    });
  }
}

TEST_P(VectorThreads, ShareAMatrixWhileItsBlocksAreBuilt) {
  force({{"blocks", "ddb_hyb"}, {"keep_bytes", "60000"}});
  const Matrix A = band(n, 3);
  const Matrix X = filled_matrix(GrB_FP64, n, 4, 1);
  must(GrB_Matrix_setElement_FP64(X, 2, 0, 0));

  together([&](int thread) {
    for (int product = 0; product < 4; ++product) {
      const Matrix C = matrix_of(GrB_FP64, n, 4);
      must(GrB_mxm(C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, X,
                   thread % 2 ? GrB_DESC_T0 : nullptr));
      finish(C);
      EXPECT_EQ(total_of(C), 6 * (4 * n + 1));
    }
  });
  EXPECT_GT(counter("blocked_products"), 0U);
}

}  // namespace
}  // namespace support::plain
