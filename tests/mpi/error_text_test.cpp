#include "mpi/twin.hpp"

namespace twin {
namespace {

using ErrorText = Distributed;

TEST_F(ErrorText, StaysWhereItIsWhenAReadFails) {
  const Twin A(GrB_FP64, 8, 8);
  double x = 0;
  const char* first = nullptr;
  const char* second = nullptr;

  EXPECT_EQ(tessera_mpi_Matrix_extractElement_FP64(&x, A, 8, 0), GrB_INVALID_INDEX);
  must(tessera_mpi_Matrix_error(&first, A));
  EXPECT_EQ(tessera_mpi_Matrix_extractElement_FP64(&x, A, GrB_INDEX_MAX, GrB_INDEX_MAX),
            GrB_INVALID_INDEX);
  must(tessera_mpi_Matrix_error(&second, A));
  EXPECT_EQ(static_cast<const void*>(first), second);
}

}  // namespace
}  // namespace twin
