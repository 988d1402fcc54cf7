// Every rank runs every test. Only the first reports progress, and the run fails if any rank does.

#include "mpi/twin.hpp"

namespace {

// A rank that left a test early would keep the others waiting.
class StopAtFailure : public testing::EmptyTestEventListener {
  void OnTestPartResult(const testing::TestPartResult& result) override {
    if (!result.failed()) return;

    std::fprintf(stderr, "rank %d of %d, %s:%d: %s\n", twin::own_rank(), twin::rank_count(),
                 result.file_name() != nullptr ? result.file_name() : "", result.line_number(),
                 result.message());
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
};

}  // namespace

int main(int argc, char** argv) {
  int level = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
  testing::InitGoogleTest(&argc, argv);

  testing::TestEventListeners& listeners = testing::UnitTest::GetInstance()->listeners();
  if (twin::own_rank() != 0) delete listeners.Release(listeners.default_result_printer());
  listeners.Append(new StopAtFailure);

  const int status = RUN_ALL_TESTS();
  MPI_Finalize();
  return status;
}
