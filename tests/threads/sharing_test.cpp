// Several threads work on their own objects, and read shared ones in any state.

#include "support/operands.hpp"
#include "threads/together.hpp"

namespace support::plain {
namespace {

using Threads = InEachMode;
RUN_IN_EACH_MODE(Threads);

Tuples result_of(const Operation& operation, const Look& look, const Manner& manner) {
  const Operands operands(operation, look, manner);
  must(operation.call(operands.arguments));
  return tuples_of(operands.objects[0]);
}

TEST_P(Threads, RunEveryOperationOnTheirOwnObjects) {
  const auto results = [] {
    std::vector<Tuples> all;
    for (const Operation& operation : operations()) {
      const size_t k = all.size();
      all.push_back(result_of(operation, each_look()[k % each_look().size()],
                              each_manner()[k % each_manner().size()]));
    }
    return all;
  };

  const std::vector<Tuples> expected = results();
  together([&](int /*thread*/) { EXPECT_TRUE(results() == expected); });
}

// The outputs are copies of one object, so the threads share its arrays too. The inputs are ready,
// have unmerged updates or are pending, by turns.
TEST_P(Threads, RunEveryOperationOnSharedInputs) {
  force({{"keep", "always"}, {"keep_bytes", "1000"}});
  size_t turn = 0;

  for (const Operation& operation : operations()) {
    for (const Manner& manner : {each_manner()[1], each_manner()[2]}) {
      const Look& look = each_look()[++turn % each_look().size()];
      const Tuples expected = result_of(operation, look, manner);

      const Operands shared(operation, look, manner);
      for (const Matrix& A : shared.objects) {
        if (turn % 3 != 0 || GrB_Matrix{A} == nullptr) continue;
        must(GrB_Matrix_apply(A, nullptr, nullptr, GrB_ABS_FP64, A, nullptr));
      }

      together([&](int /*thread*/) {
        const Matrix C = copy_of(shared.objects[0]);
        Arguments arguments = shared.arguments;
        arguments.C = {C};
        must(operation.call(arguments));
        EXPECT_TRUE(has(C, expected)) << operation.name << ", " << name_of(look);
      });
    }
  }
  EXPECT_GT(counter("merges"), 0U);
  EXPECT_GT(counter("forms_dropped"), 0U);
}

constexpr int rounds = 20;
constexpr Index n = 3000;

void add_one(GrB_Vector w, GrB_Vector u) {
  must(GrB_Vector_apply_BinaryOp2nd_FP64(w, nullptr, nullptr, GrB_PLUS_FP64, u, 1, nullptr));
}

// One thread would overwrite the chain's input while another has it fused into a sum.
TEST_P(Threads, ReadAPendingChainInDifferentWays) {
  for (int round = 0; round < rounds; ++round) {
    force({{"fuse", round % 2 == 0 ? "always" : "auto"}});
    const Vector v = ramp(n);
    add_one(v, v);
    add_one(v, v);

    together([&](int thread) {
      const Vector own = vector_of(GrB_FP64, n);
      switch ((thread + round) % crowd) {
        case 0: EXPECT_EQ(total_of(v), n * (n + 3) / 2.0); break;
        case 1: EXPECT_EQ(element_of(v, n - 1), n + 1); break;
        case 2: EXPECT_EQ(count_of(copy_of(v)), n); break;
        default: add_one(own, v); EXPECT_EQ(element_of(own, 0), 3);
      }
    });
    EXPECT_EQ(total_of(v), n * (n + 3) / 2.0);
  }
}

TEST_P(Threads, ComputeASharedProductOnce) {
  const Matrix A = band(n, 3);
  for (int round = 0; round < rounds; ++round) {
    const Counters since;
    const Matrix C = matrix_of(GrB_FP64, n, n);
    must(GrB_mxm(C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, A, nullptr));

    together([&](int /*thread*/) { EXPECT_EQ(count_of(C), 5 * n); });
    EXPECT_EQ(since["products"], 1U);
  }
}

TEST_P(Threads, ReadThroughUpdatesWhileAnotherMergesThem) {
  const Matrix A = path(n);
  for (Index round = 0; round < rounds; ++round) {
    must(GrB_Matrix_setElement_INT64(A, -1, round, round));
    const Items row = {{round, -1}, {round + 1, round + 1.0}};
    const Vector frontier = vector_of(GrB_INT64, n, {{round, 1}});
    finish(frontier);

    const Counters since;
    together([&](int thread) {
      const Vector w = vector_of(GrB_INT64, n);
      if (thread == static_cast<int>(round % crowd)) finish(A);
      EXPECT_EQ(element_of(A, round, round), -1);
      EXPECT_EQ(count_of(A), n + round);

      must(thread % 2 == 0
               ? GrB_Col_extract(w, nullptr, nullptr, A, GrB_ALL, n, round, GrB_DESC_T0)
               : GrB_vxm(w, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_INT64, frontier, A, nullptr));
      EXPECT_TRUE(has(w, row));
    });
    EXPECT_EQ(since["merges"], 1U);
  }
}

// A thread that changes its copy runs the readers of the shared value, which other threads own.
TEST_P(Threads, ChangeTheirCopiesOfOneObjectWhileTheirReadersWait) {
  for (int round = 0; round < rounds; ++round) {
    std::vector<Vector> copies(crowd);
    copies[0] = ramp(n);
    for (int thread = 1; thread < crowd; ++thread) copies[thread] = copy_of(copies[0]);

    together([&](int thread) {
      const Vector& v = copies[thread];
      const Vector w = vector_of(GrB_FP64, n);
      add_one(w, v);
      add_one(w, w);
      must(GrB_Vector_setElement_FP64(v, -1, thread));
      add_one(v, v);

      EXPECT_EQ(element_of(w, thread), thread + 2);
      EXPECT_EQ(total_of(v), n * (n + 1) / 2.0 - thread - 1);
    });
  }
}

TEST_P(Threads, EachHaveTheirOwnLastError) {
  const Vector v = ramp(3);
  together([&](int thread) {
    for (int round = 0; round < rounds; ++round) {
      double x = 0;
      EXPECT_EQ(GrB_Vector_extractElement_FP64(&x, v, 700 + thread), GrB_INVALID_INDEX);
      EXPECT_TRUE(contains(tessera_last_error(), std::to_string(700 + thread)));
    }
  });
}

}  // namespace
}  // namespace support::plain
