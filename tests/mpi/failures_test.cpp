// A failure on any rank reaches all, with its cause, and leaves every object as it was.

#include "mpi/twin.hpp"

namespace twin {
namespace {

namespace heap = support::heap;
using Failures = Distributed;

bool is_last_rank() {
  return own_rank() == rank_count() - 1;
}

testing::AssertionResult failed(GrB_Info info, GrB_Info expected, const std::string& cause) {
  if (info != expected)
    return testing::AssertionFailure() << "it gave " << info << ": " << tessera_mpi_last_error();
  return support::contains(tessera_mpi_last_error(), cause);
}

std::string on_last_rank(const std::string& cause) {
  return rank_count() == 1 ? cause : "on rank " + std::to_string(rank_count() - 1) + ": " + cause;
}

TEST_F(Failures, BadTuplesOnOneRankAreRefusedOnAll) {
  const Twin A(GrB_FP64, 8, 8);
  const Index row = is_last_rank() ? 8 : 0;
  const Index column = 0;
  const double value = 1;

  EXPECT_TRUE(failed(tessera_mpi_Matrix_build_FP64(A, &row, &column, &value, 1, nullptr),
                     GrB_INDEX_OUT_OF_BOUNDS,
                     on_last_rank("item 0 of the row indices is 8, but the dimension is 8")));
  EXPECT_TRUE(A.agrees());

  const char* text = nullptr;
  must(tessera_mpi_Matrix_error(&text, A));
  EXPECT_STREQ(text, tessera_mpi_last_error());

  EXPECT_TRUE(failed(tessera_mpi_Matrix_build_FP64(A, &column, &column,
                                                   is_last_rank() ? nullptr : &value, 1, nullptr),
                     GrB_NULL_POINTER, on_last_rank("the array of values is NULL")));

  const Index sevens[] = {7, 7};
  const double values[] = {1, 2};
  EXPECT_TRUE(failed(tessera_mpi_Matrix_build_FP64(A, sevens, sevens, values, 2, nullptr),
                     GrB_INVALID_VALUE, rank_count() > 1 ? "duplicates at (7, 7)" : "duplicates"));
  EXPECT_TRUE(A.agrees());

  ON_BOTH(Matrix_setElement_FP64, A, 1, 0, 0);
  EXPECT_TRUE(failed(tessera_mpi_Matrix_build_FP64(A, sevens, sevens, values, 2, GrB_PLUS_FP64),
                     GrB_OUTPUT_NOT_EMPTY, "already has 1 entries"));
}

TEST_F(Failures, ABadHandleOnOneRankIsRefusedOnAll) {
  Draw draw(1);
  const Twin A = draw.matrix(8, 8, GrB_FP64, 0.5);
  tessera_mpi_Matrix handle = A;
  GrB_Semiring semiring = GrB_PLUS_TIMES_SEMIRING_FP64;

  EXPECT_TRUE(failed(
      tessera_mpi_mxm(is_last_rank() ? nullptr : handle, nullptr, nullptr, semiring, A, A, nullptr),
      GrB_NULL_POINTER, on_last_rank("the output is NULL")));
  EXPECT_TRUE(failed(
      tessera_mpi_mxm(A, nullptr, nullptr, is_last_rank() ? nullptr : semiring, A, A, nullptr),
      GrB_NULL_POINTER, on_last_rank("")));

  auto* const plain = reinterpret_cast<tessera_mpi_Matrix>(static_cast<GrB_Matrix>(A));
  EXPECT_TRUE(
      failed(tessera_mpi_transpose(A, nullptr, nullptr, is_last_rank() ? plain : handle, nullptr),
             GrB_UNINITIALIZED_OBJECT, on_last_rank("the input is not a distributed matrix")));
  ON_BOTH(mxm, A, nullptr, nullptr, semiring, A, A, nullptr);
}

TEST_F(Failures, RanksThatDisagreeAreToldSo) {
  if (rank_count() == 1) GTEST_SKIP() << "one rank cannot disagree";

  Draw draw(1);
  const Twin A = draw.matrix(8, 8, GrB_FP64, 0.5);
  const Twin B = draw.matrix(8, 8, GrB_FP64, 0.5);
  const bool is_odd = is_last_rank();
  const auto expect_refused = [&](GrB_Info info) {
    EXPECT_TRUE(failed(info, GrB_INVALID_VALUE, "did not all make the same call"));
    EXPECT_TRUE(A.agrees());
  };

  GrB_Semiring semiring = GrB_PLUS_TIMES_SEMIRING_FP64;
  expect_refused(is_odd ? tessera_mpi_Matrix_clear(A)
                        : tessera_mpi_mxm(A, nullptr, nullptr, semiring, A, A, nullptr));
  expect_refused(tessera_mpi_mxm(A, nullptr, nullptr, semiring, A, is_odd ? A : B, nullptr));
  expect_refused(
      tessera_mpi_mxm(A, nullptr, nullptr, semiring, A, B, is_odd ? GrB_DESC_T0 : nullptr));
  expect_refused(tessera_mpi_Matrix_apply(A, nullptr, nullptr,
                                          is_odd ? GrB_AINV_FP64 : GrB_ABS_FP64, B, nullptr));
  expect_refused(tessera_mpi_Matrix_setElement_FP64(A, 1, 0, is_odd ? 1 : 2));
  expect_refused(tessera_mpi_set("stage", is_odd ? "1" : "2"));

  const Index row = is_odd ? 3 : 4;
  expect_refused(
      tessera_mpi_Matrix_assign_FP64(A, nullptr, nullptr, 1, &row, 1, GrB_ALL, 8, nullptr));

  const float single = 1;
  const double twice = 1;
  const Twin empty(GrB_FP64, 8);
  expect_refused(is_odd ? tessera_mpi_Vector_build_FP32(empty, &row, &single, 1, GrB_PLUS_FP64)
                        : tessera_mpi_Vector_build_FP64(empty, &row, &twice, 1, GrB_PLUS_FP64));

  tessera_mpi_Vector v = nullptr;
  expect_refused(tessera_mpi_Vector_new(&v, GrB_FP64, is_odd ? 5 : 6));
  expect_refused(tessera_mpi_Vector_new(&v, is_odd ? GrB_FP64 : GrB_INT64, 5));
  EXPECT_EQ(v, nullptr);
}

#define EXPECT_SAME_REFUSAL(name, output, ...)                                                 \
  do {                                                                                         \
    const GrB_Info expected = GrB_##name(output, __VA_ARGS__);                                 \
    EXPECT_LT(expected, GrB_SUCCESS);                                                          \
    EXPECT_TRUE(                                                                               \
        failed(tessera_mpi_##name(output, __VA_ARGS__), expected, "tessera_mpi_" #name ": ")); \
  } while (false)

TEST_F(Failures, WrongArgumentsGetTheCoreLibrarysCodes) {
  Draw draw(1);
  support::UserType type;
  support::must(GrB_Type_new(type.place(), 3));
  const Twin odd(type, 7, 7);
  const Twin A = draw.matrix(7, 7, GrB_FP64, 0.5);
  const Twin wide = draw.matrix(7, 8, GrB_FP64, 0.5);
  const Twin v = draw.vector(7, GrB_FP64, 0.5);
  const Twin longer = draw.vector(8, GrB_FP64, 0.5);
  const support::Scalar nothing = support::plain::scalar_of(GrB_INT64);
  GrB_Semiring ring = GrB_PLUS_TIMES_SEMIRING_FP64;
  const Index beyond[] = {2, 7, 5};

  EXPECT_SAME_REFUSAL(mxm, A, nullptr, nullptr, ring, wide, A, nullptr);
  EXPECT_SAME_REFUSAL(mxm, A, wide, nullptr, ring, A, A, nullptr);
  EXPECT_SAME_REFUSAL(mxm, A, nullptr, nullptr, ring, A, odd, nullptr);
  EXPECT_SAME_REFUSAL(mxm, A, odd, nullptr, ring, A, A, nullptr);
  EXPECT_SAME_REFUSAL(mxm, odd, nullptr, GrB_PLUS_FP64, ring, A, A, nullptr);
  EXPECT_SAME_REFUSAL(mxm, A, nullptr, GxB_FIRSTI_INT32, ring, A, A, nullptr);
  EXPECT_SAME_REFUSAL(mxv, v, nullptr, nullptr, ring, wide, v, nullptr);
  EXPECT_SAME_REFUSAL(vxm, v, nullptr, nullptr, ring, v, wide, nullptr);
  EXPECT_SAME_REFUSAL(transpose, wide, nullptr, nullptr, wide, nullptr);
  EXPECT_SAME_REFUSAL(Matrix_eWiseAdd_BinaryOp, A, nullptr, nullptr, GrB_PLUS_FP64, A, wide,
                      nullptr);
  EXPECT_SAME_REFUSAL(Matrix_apply, A, nullptr, nullptr, GrB_ABS_FP64, odd, nullptr);
  EXPECT_SAME_REFUSAL(Matrix_apply, A, nullptr, nullptr, nullptr, A, nullptr);
  EXPECT_SAME_REFUSAL(Matrix_select_Scalar, A, nullptr, nullptr, GrB_TRIL, A, nothing, nullptr);
  EXPECT_SAME_REFUSAL(Matrix_reduce_BinaryOp, v, nullptr, nullptr, GrB_MINUS_FP64, A, nullptr);
  EXPECT_SAME_REFUSAL(Matrix_assign, A, nullptr, nullptr, wide, GrB_ALL, 7, GrB_ALL, 7, nullptr);
  EXPECT_SAME_REFUSAL(Matrix_assign, A, nullptr, GrB_PLUS_FP64, odd, GrB_ALL, 7, GrB_ALL, 7,
                      nullptr);
  EXPECT_SAME_REFUSAL(Matrix_assign_FP64, odd, nullptr, nullptr, 1, GrB_ALL, 7, GrB_ALL, 7,
                      nullptr);
  EXPECT_SAME_REFUSAL(Vector_assign_FP64, v, nullptr, nullptr, 1, beyond, 3, nullptr);
  EXPECT_SAME_REFUSAL(Vector_assign_FP64, v, nullptr, nullptr, 1, beyond, GxB_STRIDE, nullptr);
  EXPECT_SAME_REFUSAL(Vector_assign_FP64, v, nullptr, nullptr, 1, nullptr, 3, nullptr);
  EXPECT_SAME_REFUSAL(Row_assign, A, nullptr, nullptr, v, 7, GrB_ALL, 7, nullptr);
  EXPECT_SAME_REFUSAL(Row_assign, A, longer, nullptr, v, 0, GrB_ALL, 7, nullptr);
  EXPECT_SAME_REFUSAL(Col_assign, A, nullptr, nullptr, longer, GrB_ALL, 7, 0, nullptr);
  EXPECT_SAME_REFUSAL(Matrix_setElement_FP64, A, 1, 0, 7);
  EXPECT_SAME_REFUSAL(Matrix_setElement_FP64, odd, 1, 0, 0);
  EXPECT_SAME_REFUSAL(Vector_removeElement, v, 7);

  EXPECT_TRUE(failed(tessera_mpi_fusedmm(A, nullptr, nullptr, ring, A, ring, A, wide, nullptr,
                                         nullptr, A, nullptr),
                     GrB_DIMENSION_MISMATCH, "X is 7x7 and Y is 8x7"));

  support::Matrix whole;
  EXPECT_TRUE(
      failed(tessera_mpi_Matrix_gather(whole.place(), A, GrB_ALL, 7, GrB_ALL, 7, rank_count()),
             GrB_INVALID_VALUE, "the root is"));
  EXPECT_TRUE(A.agrees());
  EXPECT_TRUE(v.agrees());
}

TEST_F(Failures, WrongSettingsAreRefused) {
  EXPECT_TRUE(failed(tessera_mpi_set("layer", "1"), GrB_INVALID_VALUE, "no setting 'layer'"));
  EXPECT_TRUE(failed(tessera_mpi_set("layers", "5"), GrB_INVALID_VALUE, "layers is '5'"));
  EXPECT_TRUE(failed(tessera_mpi_set("mxm", "3d"), GrB_INVALID_VALUE, "one of 2d"));
  EXPECT_TRUE(failed(tessera_mpi_set("relabel", "-1"), GrB_INVALID_VALUE, "a number from 0"));
  EXPECT_TRUE(failed(tessera_mpi_init(MPI_COMM_WORLD), GrB_INVALID_VALUE, "already"));

  const Twin v(GrB_BOOL, 3);
  EXPECT_TRUE(
      failed(tessera_mpi_set("relabel", "1"), GrB_INVALID_VALUE, "while there are objects"));
}

TEST_F(Failures, TheFirstRanksEnvironmentHoldsForAll) {
  must(tessera_mpi_finalize());
  tessera_mpi_Vector v = nullptr;
  EXPECT_TRUE(failed(tessera_mpi_Vector_new(&v, GrB_BOOL, 1), GrB_PANIC, "has not been called"));

  {
    const support::Variable wrong("TESSERA_MPI_STAGE", own_rank() == 0 ? "wide" : "1");
    EXPECT_TRUE(
        failed(tessera_mpi_init(MPI_COMM_WORLD), GrB_INVALID_VALUE, "TESSERA_MPI_STAGE is 'wide'"));
  }

  const support::Variable right("TESSERA_MPI_GRID_COLUMNS", own_rank() == 0 ? "1" : "wrong");
  must(tessera_mpi_init(MPI_COMM_WORLD));
  int rows = 0;
  int columns = 0;
  must(tessera_mpi_grid(&rows, &columns));
  EXPECT_EQ(std::pair(rows, columns), std::pair(rank_count(), 1));
}

TEST_F(Failures, TwoCommunicatorsWorkApart) {
  must(tessera_mpi_finalize());
  const int half = own_rank() % 2;
  MPI_Comm communicator = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, half, 0, &communicator);
  must(tessera_mpi_init(communicator));
  MPI_Comm_free(&communicator);

  // tessera_mpi_finalize frees it.
  tessera_mpi_Vector v = nullptr;
  int64_t sum = 0;
  must(tessera_mpi_Vector_new(&v, GrB_INT64, 10 + half));
  must(tessera_mpi_Vector_assign_INT64(v, nullptr, nullptr, 2, GrB_ALL, 0, nullptr));
  must(tessera_mpi_Vector_reduce_INT64(&sum, nullptr, GrB_PLUS_MONOID_INT64, v, nullptr));
  EXPECT_EQ(sum, 20 + 2 * half);
}

// Lets the last rank run out of memory ever later in a call, until the call gets through.
void expect_shortages_are_survived(const Twin& output, const std::function<GrB_Info()>& spread,
                                   const std::function<GrB_Info()>& whole) {
  int64_t granted = 0;
  for (;; granted += 1 + granted / 24) {
    if (is_last_rank()) heap::refuse_after(granted, heap::Refusal::for_good);
    const GrB_Info info = spread();
    heap::relent();
    if (info == GrB_SUCCESS) break;

    EXPECT_TRUE(failed(info, GrB_OUT_OF_MEMORY, on_last_rank("out of memory")));
    EXPECT_TRUE(output.agrees()) << "after " << granted << " allocations";
  }

  EXPECT_GT(granted, 0);
  support::must(whole());
  EXPECT_TRUE(output.agrees());
}

#define EXPECT_SURVIVES(name, output, ...)                             \
  expect_shortages_are_survived(                                       \
      output, [&] { return tessera_mpi_##name(output, __VA_ARGS__); }, \
      [&] { return GrB_##name(output, __VA_ARGS__); })

TEST_F(Failures, RunningOutOfMemoryOnOneRankChangesNothingOnAny) {
  Draw draw(1);
  const UserOperators user;
  const Twin A = draw.matrix(14, 14, GrB_INT64, 0.3);
  const Twin C = draw.matrix(14, 14, GrB_INT64, 0.3);
  const Twin u = draw.vector(14, GrB_INT64, 0.6);
  const Twin w = draw.vector(14, GrB_INT64, 0.6);
  GrB_Semiring ring = GrB_PLUS_TIMES_SEMIRING_INT64;
  GrB_BinaryOp plus = GrB_PLUS_INT64;
  const Index backwards[] = {13, 0, 1};

  EXPECT_SURVIVES(mxm, C, A, plus, ring, A, A, GrB_DESC_T1);
  EXPECT_SURVIVES(vxm, w, u, plus, GxB_MIN_SECONDI_INT64, u, A, GrB_DESC_C);
  EXPECT_SURVIVES(mxv, w, nullptr, nullptr, ring, A, u, nullptr);
  EXPECT_SURVIVES(Matrix_reduce_Monoid, w, nullptr, plus, GrB_PLUS_MONOID_INT64, A, nullptr);
  EXPECT_SURVIVES(Matrix_select_INT64, C, nullptr, user.twice_less, user.of_place, A, 0, nullptr);
  EXPECT_SURVIVES(Matrix_assign, C, A, plus, A, backwards, GxB_BACKWARDS, GrB_ALL, 14, nullptr);
  EXPECT_SURVIVES(Row_assign, C, u, plus, w, 13, GrB_ALL, 14, nullptr);
  EXPECT_SURVIVES(Vector_assign_INT64, w, u, plus, 5, GrB_ALL, 14, nullptr);

  set("layers", std::to_string(rank_count()));
  EXPECT_SURVIVES(mxm, C, nullptr, nullptr, ring, A, A, nullptr);
}

TEST_F(Failures, AWriteThatFindsNoMemoryIsMadeByALaterRead) {
  if (rank_count() == 1) GTEST_SKIP() << "one rank fails at once";

  Draw draw(1);
  const Twin u = draw.vector(60, GrB_INT64, 0.8);
  const Twin w = draw.vector(60, GrB_INT64, 0.5);

  if (is_last_rank()) heap::refuse_after(0, heap::Refusal::for_good);
  must(tessera_mpi_Vector_assign(w, u, nullptr, u, GrB_ALL, 60, nullptr));

  Index count = 0;
  EXPECT_TRUE(failed(tessera_mpi_Vector_nvals(&count, w), GrB_OUT_OF_MEMORY,
                     on_last_rank("out of memory")));
  heap::relent();

  // The write keeps the input that it was given.
  support::must(GrB_Vector_assign(w, u, nullptr, u, GrB_ALL, 60, nullptr));
  ON_BOTH(Vector_assign_INT64, u, nullptr, GrB_PLUS_INT64, 9, GrB_ALL, 60, nullptr);
  EXPECT_TRUE(w.agrees());
}

}  // namespace
}  // namespace twin
