// Any thread may run another's pending work for the sake of memory, while that one fuses it,
// overwrites its inputs or frees it.

#include "support/heap.hpp"
#include "support/library.hpp"
#include "support/plain.hpp"
#include "threads/together.hpp"

namespace support::plain {
namespace {

using SharedBacklog = Metered;

TEST_F(SharedBacklog, ThreadsThatGrowRunEachOthersWork) {
  constexpr Index size = 6000;
  constexpr double total = size * (size - 1) / 2.0;

  together([&](int thread) {
    const Vector u = ramp(size);
    for (int round = 0; round < 40; ++round) {
      const Vector w = vector_of(GrB_FP64, size);
      must(GrB_Vector_apply(w, nullptr, nullptr, GrB_AINV_FP64, u, nullptr));
      if (round % 2 == 0) finish(w);
      must(GrB_Vector_eWiseAdd_BinaryOp(w, nullptr, nullptr, GrB_MINUS_FP64, u, w, nullptr));
      must(GrB_Vector_eWiseAdd_BinaryOp(w, nullptr, nullptr, GrB_PLUS_FP64, w, u, nullptr));

      if (round % 3 == thread) {
        const Vector large = filled_vector(GrB_FP64, 50 * size, 1);
        must(GrB_Vector_set_INT32(large, false, GxB_ISO));
      }
      if (round % 5 > 0) finish(w);
      EXPECT_EQ(total_of(w), 3 * total);
    }
  });
  EXPECT_GT(counter("early_runs"), 0U);
}

}  // namespace
}  // namespace support::plain
