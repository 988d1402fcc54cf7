// What waits, what is dropped and what is fused in non-blocking mode, as the counters show it.

#include "support/random.hpp"

namespace support {
namespace {

const model::Semiring plus_times(Op::plus, Op::times, Type::fp64);

// Its operands are large enough for a product to wait without being forced to.
class Queue : public Library {
 protected:
  static constexpr Index n = 100;

  void SetUp() override {
    Library::SetUp();
    A = make_matrix(a);
    B = make_matrix(b);
    M = make_matrix(m);
  }

  void TearDown() override {
    for (Matrix* operand : {&A, &B, &M}) operand->reset();
    Library::TearDown();
  }

  Matrix masked_product(Type type = Type::fp64) const {
    Matrix C = empty_matrix(type, n, n);
    must(GrB_mxm(C, M, nullptr, handle_of(plus_times), A, B, GrB_DESC_S));
    return C;
  }

  Random random{1};
  const model::Matrix a = random.matrix(Type::fp64, n, n, 0.5);
  const model::Matrix b = random.matrix(Type::fp64, n, n, 0.5);
  const model::Matrix m = random.matrix(Type::boolean, n, n, 0.5);
  const model::Matrix ab = product(plus_times, a, b);
  Matrix A;
  Matrix B;
  Matrix M;
};

TEST_F(Queue, AProductWaitsUntilItIsRead) {
  void (*const reads[])(GrB_Matrix) = {
      [](GrB_Matrix C) { nvals(C); },
      [](GrB_Matrix C) { must(GrB_Matrix_wait(C, GrB_COMPLETE)); },
      [](GrB_Matrix C) {
        extract_element(C, Type::fp64, {1, 2});
      },
  };

  for (const auto read : reads) {
    const Counters since;
    const Matrix C = masked_product();
    Index nrows = 0;
    must(GrB_Matrix_nrows(&nrows, C));
    EXPECT_EQ(since["deferred"], 1U);
    EXPECT_EQ(since["products"], 0U);

    read(C);
    EXPECT_EQ(since["products"], 1U);
    EXPECT_TRUE(holds(C, masked(ab, m)));
    EXPECT_EQ(since["products"], 1U);
  }
}

TEST_F(Queue, AResultThatIsNeverReadIsNeverComputed) {
  masked_product();
  EXPECT_EQ(counter("dropped"), 1U);

  const Matrix cleared = masked_product();
  must(GrB_Matrix_clear(cleared));
  EXPECT_EQ(nvals(cleared), 0U);
  EXPECT_EQ(counter("dropped"), 2U);
  EXPECT_EQ(counter("products"), 0U);

  const Matrix overwritten = masked_product();
  must(GrB_mxm(overwritten, nullptr, nullptr, handle_of(plus_times), A, B, nullptr));
  EXPECT_TRUE(holds(overwritten, ab));
  EXPECT_EQ(counter("dropped"), 3U);
  EXPECT_EQ(counter("products"), 1U);
}

TEST_F(Queue, AProductIsReducedWithoutBeingBuilt) {
  EXPECT_TRUE(
      same_value(sum_of(masked_product(), plus_times.add), reduce(plus_times.add, masked(ab, m))));

  const Matrix C = empty_matrix(Type::fp64, n, n);
  const Scalar s = empty_scalar(Type::fp64);
  must(GrB_mxm(C, nullptr, nullptr, handle_of(plus_times), A, B, nullptr));
  must(GrB_Matrix_reduce_Monoid_Scalar(s, nullptr, GrB_PLUS_MONOID_FP64, C, nullptr));
  EXPECT_TRUE(same_value(extract_element(s, Type::fp64), reduce(plus_times.add, ab)));

  EXPECT_EQ(counter("fused"), 2U);
  EXPECT_EQ(counter("products"), 0U);
}

// Each entry is summed by the semiring and cast to the output's type before the monoid sees it.
TEST_F(Queue, AFusedReductionMayUseAnotherMonoidAndCasts) {
  const model::BinaryOp monoids[] = {{Op::max, Type::fp64},
                                     {Op::plus, Type::fp64},
                                     {Op::plus, Type::int64},
                                     {Op::lxor, Type::boolean}};

  for (const Type type : {Type::fp64, Type::int8, Type::boolean}) {
    for (const auto& add : monoids) {
      SCOPED_TRACE(name_of(type) + " into " + name_of(add.ztype));
      EXPECT_TRUE(
          same_value(sum_of(masked_product(type), add), reduce(add, cast(masked(ab, m), type))));

      const Matrix C = empty_matrix(type, n, n);
      must(GrB_mxm(C, nullptr, nullptr, handle_of(plus_times), A, B, nullptr));
      EXPECT_TRUE(same_value(sum_of(C, add), reduce(add, cast(ab, type))));
    }
  }
  EXPECT_EQ(counter("fused"), 24U);
  EXPECT_EQ(counter("products"), 0U);
}

TEST_F(Queue, AReductionSeesTheMaskTheAccumulatorAndTheOldEntries) {
  force({{"defer", "always"}, {"fuse", "always"}});
  const model::BinaryOp plus(Op::plus, Type::int64);

  for (uint64_t seed = 0; seed < 300; ++seed) {
    Random small(seed);
    const auto x = small.matrix(Type::fp64, 9, 12, 0.3);
    const auto y = small.matrix(Type::fp64, 12, 7, 0.3);
    const auto c = small.matrix(Type::int32, 9, 7, small.one_of({0.0, 0.3}));
    const model::Write how = small.write(9, 7);

    const Matrix X = make_matrix(x, small.layout());
    const Matrix Y = make_matrix(y, small.layout());
    const Matrix C = make_matrix(c, small.layout());
    const Matrix mask = how.mask ? make_matrix(*how.mask, small.layout()) : Matrix();
    must(GrB_mxm(C, mask, how.accum ? handle_of(*how.accum) : nullptr, handle_of(plus_times), X, Y,
                 descriptor_of(how)));
    ASSERT_TRUE(
        same_value(sum_of(C, plus), reduce(plus, written(c, how, product(plus_times, x, y)))));
  }
  EXPECT_GT(counter("fused"), 0U);
}

TEST_F(Queue, AFusedSumOfNoEntriesIsTheIdentityOrNoEntry) {
  force({{"defer", "always"}, {"fuse", "always"}});
  const Matrix X = empty_matrix(Type::fp64, 3, 3);
  const Matrix C = empty_matrix(Type::fp64, 3, 3);
  const Scalar s = make_scalar(whole(Type::fp64, 5));
  must(GrB_Matrix_setElement_FP64(X, 2, 0, 1));
  must(GrB_mxm(C, X, nullptr, GrB_MIN_PLUS_SEMIRING_FP64, X, X, GrB_DESC_S));

  EXPECT_TRUE(same_value(sum_of(C, {Op::min, Type::fp64}), highest(Type::fp64)));
  must(GrB_Matrix_reduce_Monoid_Scalar(s, nullptr, GrB_MIN_MONOID_FP64, C, nullptr));
  EXPECT_TRUE(same_value(extract_element(s, Type::fp64), std::nullopt));
  EXPECT_GT(counter("fused"), 0U);
}

TEST_F(Queue, AProductThatIsReadAfterFusingIsRightAndIsNotFusedAgain) {
  const auto c = masked(ab, m);
  for (uint64_t round = 1; round <= 3; ++round) {
    const Matrix C = masked_product();
    EXPECT_TRUE(same_value(sum_of(C, plus_times.add), reduce(plus_times.add, c)));
    EXPECT_TRUE(holds(C, c));
    EXPECT_EQ(counter("fused"), 1U);
    EXPECT_EQ(counter("products"), round);
  }
}

TEST_F(Queue, DeferringAndFusingCanBeSwitchedOff) {
  force({{"fuse", "never"}});
  EXPECT_TRUE(
      same_value(sum_of(masked_product(), plus_times.add), reduce(plus_times.add, masked(ab, m))));
  EXPECT_EQ(counter("fused"), 0U);

  force({{"defer", "never"}});
  const Counters since;
  masked_product();
  EXPECT_EQ(since["deferred"], 0U);
  EXPECT_EQ(since["products"], 1U);
}

TEST_F(Queue, InputsMayChangeBeforeTheRead) {
  const Matrix C = masked_product();
  ASSERT_EQ(counter("products"), 0U);

  for (const auto& [i, j, x] : a.entries()) set_element(A, whole(Type::fp64, 100), {i, j});
  must(GrB_transpose(B, nullptr, nullptr, B, nullptr));
  must(GrB_Matrix_wait(B, GrB_MATERIALIZE));
  must(GrB_Matrix_clear(M));
  EXPECT_TRUE(holds(C, masked(ab, m)));
}

TEST_F(Queue, AllThatACallWasGivenMayBeFreedBeforeTheRead) {
  Monoid add;
  Semiring semiring;
  Descriptor desc;
  must(GrB_Monoid_new_FP64(add.place(), GrB_PLUS_FP64, 0));
  must(GrB_Semiring_new(semiring.place(), add, GrB_TIMES_FP64));
  must(GrB_Descriptor_new(desc.place()));
  must(GrB_Descriptor_set(desc, GrB_MASK, GrB_STRUCTURE));

  const Matrix C = empty_matrix(Type::fp64, n, n);
  must(GrB_mxm(C, M, nullptr, semiring, A, B, desc));
  must(GrB_Descriptor_set(desc, GrB_INP0, GrB_TRAN));
  desc.reset();
  semiring.reset();
  add.reset();
  for (Matrix* operand : {&A, &B, &M}) operand->reset();

  EXPECT_EQ(counter("products"), 0U);
  EXPECT_TRUE(holds(C, masked(ab, m)));
}

TEST_F(Queue, AWaitingResultMayBeCopiedUpdatedAndUsed) {
  const Matrix C = masked_product();
  const Matrix copy = dup(C);
  const Matrix T = empty_matrix(Type::fp64, n, n);
  must(GrB_transpose(T, nullptr, nullptr, C, nullptr));
  set_element(C, whole(Type::fp64, 1000), {3, 4});

  auto c = masked(ab, m);
  EXPECT_TRUE(holds(T, transpose(c)));
  EXPECT_TRUE(holds(copy, c));
  c.set(3, 4, whole(Type::fp64, 1000));
  EXPECT_TRUE(holds(C, c));
  EXPECT_EQ(counter("products"), 1U);
}

// Deep enough that running or freeing the chain by recursion would overflow the stack.
TEST_F(Queue, ALongChainWithNoReadIsRight) {
  constexpr Index steps = 100'000;
  force({{"defer", "always"}});
  const auto one = whole(Type::int64, 1);
  const Matrix shift = empty_matrix(Type::int64, 7, 7);
  for (Index i = 0; i < 7; ++i) set_element(shift, one, {i, (i + 1) % 7});

  const Matrix read = empty_matrix(Type::int64, 1, 7);
  const Matrix unread = empty_matrix(Type::int64, 7, 7);
  set_element(read, one, {0, 0});
  for (Index step = 0; step < steps; ++step) {
    must(GrB_mxm(read, nullptr, nullptr, GrB_MIN_PLUS_SEMIRING_INT64, read, shift, nullptr));
    must(GrB_Matrix_eWiseAdd_BinaryOp(unread, nullptr, nullptr, GrB_PLUS_INT64, unread, shift,
                                      nullptr));
  }

  EXPECT_GT(counter("deferred"), steps / 2);
  EXPECT_TRUE(same_entries(extract_tuples(read, Type::int64),
                           {{0, steps % 7, whole(Type::int64, steps + 1)}}));
}

double scale = 1;

void scaled_times(void* z, const void* x, const void* y) {
  *static_cast<double*>(z) =
      scale * *static_cast<const double*>(x) * *static_cast<const double*>(y);
}

TEST_F(Queue, AUserOperatorRunsBeforeTheCallReturns) {
  force({{"defer", "always"}});
  BinaryOp times;
  Semiring semiring;
  must(GrB_BinaryOp_new(times.place(), scaled_times, GrB_FP64, GrB_FP64, GrB_FP64));
  must(GrB_Semiring_new(semiring.place(), GrB_PLUS_MONOID_FP64, times));
  const Matrix as_multiply = empty_matrix(Type::fp64, n, n);
  const Matrix as_accumulator = dup(A);
  const Matrix elementwise = dup(A);

  scale = 1;
  must(GrB_mxm(as_multiply, nullptr, nullptr, semiring, A, B, nullptr));
  must(GrB_mxm(as_accumulator, nullptr, times, handle_of(plus_times), A, B, nullptr));
  must(GrB_Matrix_eWiseMult_BinaryOp(elementwise, nullptr, nullptr, times, A, B, nullptr));
  scale = 5;

  EXPECT_TRUE(holds(as_multiply, ab));
  EXPECT_TRUE(holds(as_accumulator, written(a, {.accum = plus_times.multiply}, ab)));
  EXPECT_TRUE(holds(elementwise, ewise_mult(plus_times.multiply, a, b)));
}

using NoQueue = Library;

void square_a_small_matrix() {
  Random random(2);
  const Matrix A = make_matrix(random.matrix(Type::fp64, 10, 10, 0.5));
  must(GrB_mxm(A, nullptr, nullptr, handle_of(plus_times), A, A, nullptr));
}

TEST_F(NoQueue, ASmallProductRunsAtOnce) {
  square_a_small_matrix();
  EXPECT_EQ(counter("deferred"), 0U);
  EXPECT_EQ(counter("products"), 1U);
  EXPECT_EQ(counter("parallel_regions"), 0U);
}

TEST_F(NoQueue, NothingWaitsInBlockingMode) {
  restart(GrB_BLOCKING);
  force({{"defer", "always"}});
  square_a_small_matrix();
  EXPECT_EQ(counter("deferred"), 0U);
  EXPECT_EQ(counter("products"), 1U);
}

}  // namespace
}  // namespace support
