// Every way of computing a masked product, forced, gives the model's answer.

#include "support/masked_product.hpp"

namespace support {
namespace {

using MaskedVariants = OnEachIsa;
RUN_ON_EACH_ISA(MaskedVariants);

const model::Semiring plus_times(Op::plus, Op::times, Type::fp64);
const model::Semiring plus_pair(Op::plus, Op::pair, Type::int64);
const model::Semiring max_lesser(Op::max, Op::islt, Type::int16);

// Rectangular, with empty, short and long rows in all three matrices.
MaskedProduct uneven_product(Random& random, const model::Semiring& semiring,
                             Transposes transposes = {}) {
  const Type type = semiring.multiply.xtype;
  const auto M = random.with_row_lengths(Type::boolean, 61, 83, {5, 40, 0, 1, 83, 12, 3});
  const auto A = random.with_row_lengths(type, 61, 70, {3, 0, 70, 9, 20});
  const auto B = random.with_row_lengths(type, 70, 83, {2, 60, 7, 0, 18, 1});
  return {semiring, M, A, B, transposes};
}

TEST_P(MaskedVariants, EachFormIterationAccumulatorAndMarkerMatchesTheModel) {
  Random random(1);
  for (const auto& semiring : {plus_times, plus_pair, max_lesser}) {
    uneven_product(random, semiring)
        .expect_right_for_all({each_form,
                               each_iteration,
                               each_accumulator,
                               {"marker_bits", {"1", "8", "16", "32", "64"}}});
  }
}

TEST_P(MaskedVariants, TransposedOperandsMatchTheModel) {
  Random random(2);
  const model::Semiring min_secondi(Op::min, Op::secondi, Type::int64);
  const model::Semiring plus_firsti(Op::plus, Op::firsti, Type::int32);

  for (const auto& semiring : {plus_times, max_lesser, min_secondi, plus_firsti}) {
    for (const Transposes transposes : {Transposes{true, false}, {false, true}, {true, true}}) {
      uneven_product(random, semiring, transposes)
          .expect_right_for_all({each_form, each_iteration});
    }
  }
}

TEST_P(MaskedVariants, RowsEitherSideOfAVectorWidthMatchTheModel) {
  Random random(3);
  const std::vector<Index> lengths = {0, 1, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 47, 48, 49};
  const Index n = 3 * lengths.size();

  // Half dense, so that every pair of lengths meets. A dot product scans the rows of B's transpose.
  for (const auto& semiring : {plus_times, plus_pair}) {
    const auto M =
        random.with_row_lengths(Type::boolean, n, n, {n, 33, 32, 31, 17, 16, 15, 9, 8, 7});
    const auto A = random.with_row_lengths(Type::fp64, n, n, lengths);
    const auto B = random.with_row_lengths(Type::fp64, n, n, lengths);
    MaskedProduct(semiring, M, A, B)
        .expect_right_for_all({{"form", {"saxpy"}}, each_iteration, each_accumulator});
    MaskedProduct(semiring, M, A, transpose(B), {.second = true})
        .expect_right_for_all({{"form", {"dot"}}, each_iteration, each_accumulator});
  }
}

TEST_P(MaskedVariants, MergesMatchTheModelWithAndWithoutVp2intersect) {
  Random random(14);
  const std::vector<Index> lengths = {0, 1, 4, 5, 15, 16, 17, 31, 32, 33, 49};
  const Index n = 5 * lengths.size();
  const bool has_instruction = GetParam() == "avx512" && cpu_has("vp2intersect");

  for (const auto& semiring : {plus_times, plus_pair}) {
    const auto M = random.with_row_lengths(Type::boolean, n, n, {n, 33, 32, 17, 16, 15, 5});
    const auto A = random.with_row_lengths(Type::fp64, n, n, lengths);
    const auto B = random.with_row_lengths(Type::fp64, n, n, lengths);

    const Counters since;
    MaskedProduct(semiring, M, A, B)
        .expect_right_for_all(
            {{"intersect", {"never", "always"}}, each_form, {"iteration", {"merge", "longer"}}});
    EXPECT_EQ(since["intersected_pairs"] > 0, has_instruction);
  }
}

TEST_P(MaskedVariants, RowsOfOverAThousandEntriesMatchTheModel) {
  Random random(4);
  const Index n = 1300;

  for (const auto& semiring : {plus_times, plus_pair, max_lesser}) {
    const Type type = semiring.multiply.xtype;
    const auto short_and_wide = [&] {
      return random.with_row_lengths(type, 9, n, {1025, 3, n, 0, 1024, 40, 1200, 1, 1023});
    };
    const auto few = random.matrix(type, 9, 9, 0.8);
    const auto wide = short_and_wide();
    const auto other = short_and_wide();

    // Long rows in the mask and B, then long sums.
    MaskedProduct(semiring, wide, few, other)
        .expect_right_for_all({each_form, each_iteration, each_accumulator});
    MaskedProduct(semiring, few, wide, transpose(other), {.second = true})
        .expect_right_for_all({each_form, each_iteration, each_accumulator});
  }
}

TEST_P(MaskedVariants, TheCommonSemiringsMatchTheModelOnBothArithmetics) {
  Random random(5);
  const std::pair<Op, Op> families[] = {
      {Op::plus, Op::times}, {Op::plus, Op::pair},  {Op::plus, Op::first}, {Op::plus, Op::second},
      {Op::min, Op::plus},   {Op::min, Op::second}, {Op::min, Op::first},  {Op::max, Op::min}};

  for (const auto& [add, multiply] : families) {
    for (const Type type :
         {Type::int32, Type::uint32, Type::int64, Type::uint64, Type::fp32, Type::fp64}) {
      SCOPED_TRACE(name_of(type));
      uneven_product(random, {add, multiply, type})
          .expect_right_for_all({each_form, {"iteration", {"scan", "merge"}}});
    }
  }

  for (const auto& semiring : {plus_times, plus_pair, {Op::lor, Op::land, Type::boolean}}) {
    uneven_product(random, semiring)
        .expect_right_for_all({{"arithmetic", {"auto", "general"}}, each_form, each_iteration});
  }
}

TEST_P(MaskedVariants, FusedSemiringsAvoidTheGeneralPath) {
  Random random(6);
  for (const auto& semiring : {plus_times, plus_pair}) {
    uneven_product(random, semiring).expect_right_for_all({each_form});
  }
  EXPECT_EQ(counter("general_products"), 0U);
}

TEST_P(MaskedVariants, IsoOperandsMatchTheModel) {
  Random random(7);
  const auto operand = [&](bool iso, int64_t value) {
    auto A = random.matrix(Type::fp64, 40, 40, 0.3);
    for (const auto& entry : iso ? A.entries() : model::Entries()) {
      A.set(entry.i, entry.j, whole(Type::fp64, value));
    }
    return A;
  };

  for (const auto& semiring : {plus_times, max_lesser, {Op::min, Op::plus, Type::fp64}}) {
    for (const auto& [a, b] : {std::pair{1, 0}, {0, 1}, {3, 0}, {0, 3}, {1, 1}, {3, -2}}) {
      const auto M = random.matrix(Type::boolean, 40, 40, 0.3);
      const auto A = operand(a != 0, a);
      const auto B = operand(b != 0, b);
      MaskedProduct(semiring, M, A, B).expect_right_for_all({each_form, each_iteration});
    }
  }
}

TEST_P(MaskedVariants, SparseAndDenseResultsMatchTheModelInEitherOutput) {
  Random random(8);
  for (const double density : {0.02, 0.15, 1.0}) {
    for (const auto& semiring : {plus_times, plus_pair, max_lesser}) {
      const auto M = random.matrix(Type::boolean, 50, 60, 0.7);
      const auto A = random.matrix(Type::fp64, 50, 40, density);
      const auto B = random.matrix(Type::fp64, 40, 60, density);
      MaskedProduct(semiring, M, A, B)
          .expect_right_for_all({{"output", {"aligned", "listed"}}, each_form, each_iteration});
    }
  }
}

TEST_P(MaskedVariants, SixtyFourBitIndicesMatchTheModel) {
  Random random(9);
  const std::vector<Knob> knobs = {
      {"index_bits", {"64"}}, each_form, each_iteration, each_accumulator};

  for (const auto& semiring : {plus_times, plus_pair, max_lesser}) {
    uneven_product(random, semiring).expect_right_for_all(knobs);
  }

  // No counter tells the width, but the explanation does.
  const MaskedProduct problem = uneven_product(random, plus_times);
  testing::internal::CaptureStderr();
  problem.expect_right({{"explain", "1"}});
  EXPECT_TRUE(contains(testing::internal::GetCapturedStderr(), "64 bits wide"));
}

TEST_P(MaskedVariants, EachTilingScheduleAndThreadCountMatchesTheModel) {
  Random random(10);
  const std::vector<Knob> work = {each_form,
                                  {"tiling", {"uniform", "balanced"}},
                                  {"tiles", {"1", "5", "1000"}},
                                  {"schedule", {"static", "dynamic"}},
                                  {"output", {"aligned", "listed"}}};

  const MaskedProduct problem = uneven_product(random, plus_times);
  for (const char* threads : {"1", "2", "3", "7"}) {
    SCOPED_TRACE(threads);
    force({{"parallel", "always"}, {"threads", threads}});
    problem.expect_right_for_all(work);
  }
}

TEST_P(MaskedVariants, ThreadsRunWhenForcedAndOnlyThen) {
  Random random(11);
  for (const auto& semiring : {plus_pair, max_lesser}) {
    uneven_product(random, semiring)
        .expect_right_for_all({{"parallel", {"always", "never"}},
                               {"threads", {"4"}},
                               each_form,
                               each_iteration,
                               each_accumulator});
  }
}

TEST_P(MaskedVariants, AHigherKappaCoiteratesMorePairs) {
  Random random(12);
  const MaskedProduct problem = uneven_product(random, plus_times);

  for (const std::string& form : each_form.values) {
    std::vector<uint64_t> searched;
    for (const char* kappa : {"0", "1", "1000000"}) {
      const Counters since;
      problem.expect_right(
          {{"form", form}, {"iteration", "hybrid"}, {"merge_limit", "0"}, {"kappa", kappa}});
      searched.push_back(since["searched_pairs"]);
    }
    EXPECT_LT(searched[0], searched[1]) << form;
    EXPECT_LT(searched[1], searched[2]) << form;
  }
}

TEST_P(MaskedVariants, AHigherMergeLimitMergesMorePairs) {
  Random random(13);
  const MaskedProduct problem = uneven_product(random, plus_times);

  for (Settings settings : combinations({each_form, {"iteration", {"hybrid", "longer"}}})) {
    std::vector<uint64_t> merged;
    settings.emplace_back("merge_limit", "");
    for (const char* limit : {"0", "24", "1000"}) {
      settings.back().second = limit;
      const Counters since;
      problem.expect_right(settings);
      merged.push_back(since["merged_pairs"]);
    }
    EXPECT_LT(merged[0], merged[1]) << describe(settings);
    EXPECT_LT(merged[1], merged[2]) << describe(settings);
  }
}

}  // namespace
}  // namespace support
