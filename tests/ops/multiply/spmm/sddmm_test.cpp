// A masked product of dense matrices gives the model's answer, alone and fused into the next
// product.

#include <cmath>

#include "support/dense_product.hpp"

namespace support {
namespace {

// At these sizes another method may be as fast.
class Sddmm : public OnEachIsa {
 protected:
  void SetUp() override {
    OnEachIsa::SetUp();
    force({{"method", "sddmm"}});
  }
};
RUN_ON_EACH_ISA(Sddmm);

constexpr Index nrows = 22;
constexpr Index ncols = 37;

const Knob on_threads = {"parallel", {"never", "always"}};

model::Matrix uneven_mask(Random& random) {
  return random.with_row_lengths(Type::int8, nrows, ncols, {3, 0, 1, 16, 17, 0, 0, 37, 2});
}

TEST_P(Sddmm, AllDepthsMatchTheModel) {
  Random random(1);
  for (const Type type : {Type::fp32, Type::fp64}) {
    for (const Index depth : {1, 2, 7, 16, 17, 48, 64, 70}) {
      DenseProduct({Op::plus, Op::times, type}, random.matrix(type, nrows, depth, 1.0),
                   random.matrix(type, depth, ncols, 1.0), uneven_mask(random), {.second = true})
          .expect_right_for_all({on_threads}, "sampled_products");
    }
  }
}

TEST_P(Sddmm, PaddingMakesNoNanAndKeepsTheSignOfZero) {
  Random random(2);
  for (const Type type : {Type::fp32, Type::fp64}) {
    const auto X = revalued(random.matrix(type, nrows, 3, 1.0),
                            [](Index i, Index) { return i % 4 == 0 ? HUGE_VAL : -0.0; });
    const auto Y =
        revalued(random.matrix(type, 3, ncols, 1.0), [](Index, Index j) { return 1.0 + j; });
    DenseProduct({Op::plus, Op::times, type}, X, Y, uneven_mask(random), {.second = true})
        .expect_right_for_all({}, "sampled_products");
  }
}

TEST_P(Sddmm, TheOperandsMayLackWholeRows) {
  Random random(3);
  const auto X = without_rows(random.matrix(Type::fp64, nrows, 9, 1.0), 3);
  const auto Y = without_rows(random.matrix(Type::fp64, ncols, 9, 1.0), 4);
  DenseProduct({Op::plus, Op::times, Type::fp64}, X, transpose(Y), uneven_mask(random),
               {.second = true})
      .expect_right_for_all({on_threads}, "sampled_products");
}

TEST_P(Sddmm, MasksAccumulatorsCastsAndOrientationsMatchTheModel) {
  for (uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const model::Semiring semiring(Op::plus, Op::times, random.one_of({Type::fp32, Type::fp64}));
    const auto X = random.matrix(random.one_of({semiring.add.ztype, Type::int8}), 12, 5, 1.0);
    const auto Y = random.matrix(semiring.add.ztype, 5, 15, 1.0);

    const Transposes transposes{random.chance(0.5), random.chance(0.5)};
    const Scenario<Matrix> s(random, product(semiring, X, Y), 1, transposes);
    must(GrB_mxm(s.C, s.M, s.accum, handle_of(semiring),
                 make_matrix(stored_form(X, transposes.first), random.layout()),
                 make_matrix(stored_form(Y, transposes.second), random.layout()), s.desc));
    EXPECT_TRUE(s.output_is_right());
  }
  EXPECT_GE(counter("sampled_products"), 8U);
}

// C = f(S) Z for S<M> = X Y', with each of these for f.
enum class Map { none, negate, subtract_from_two, floor_then_negate };

void expect_fused_right(Type type, const model::Matrix& mask, const model::Matrix& X,
                        const model::Matrix& Y, const model::Matrix& Z, Map map) {
  const model::Semiring semiring(Op::plus, Op::times, type);
  const bool is_single = type == Type::fp32;
  const Counters since;

  model::Matrix samples = masked(product(semiring, X, transpose(Y)), mask);
  const Matrix S = empty_matrix(type, mask.nrows(), mask.ncols());
  must(GrB_mxm(S, make_matrix(mask), nullptr, handle_of(semiring), make_matrix(X), make_matrix(Y),
               GrB_DESC_ST1));

  if (map == Map::subtract_from_two) {
    const model::BinaryOp minus(Op::minus, type);
    samples = apply(minus, whole(type, 2), samples);
    must(GrB_Matrix_apply_BinaryOp1st_INT32(S, nullptr, nullptr, handle_of(minus), 2, S, nullptr));
  }
  if (map == Map::floor_then_negate) {
    const model::BinaryOp max(Op::max, type);
    samples = apply(max, samples, whole(type, 1));
    must(GrB_Matrix_apply_BinaryOp2nd_INT32(S, nullptr, nullptr, handle_of(max), S, 1, nullptr));
  }
  if (map == Map::negate || map == Map::floor_then_negate) {
    samples = apply(model::BinaryOp(Op::times, type), samples, whole(type, -1));
    must(GrB_Matrix_apply(S, nullptr, nullptr, is_single ? GrB_AINV_FP32 : GrB_AINV_FP64, S,
                          nullptr));
  }

  const Matrix C = empty_matrix(type, mask.nrows(), Z.ncols());
  must(GrB_mxm(C, nullptr, nullptr, handle_of(semiring), S, make_matrix(Z), nullptr));
  EXPECT_TRUE(holds(C, product(semiring, samples, Z)));
  EXPECT_EQ(since["fused_samples"], 1U);
  EXPECT_EQ(since["sampled_products"], 0U);

  // It can still be read.
  EXPECT_TRUE(holds(S, samples));
}

TEST_P(Sddmm, FusedWithEachKindOfApplyMatchesTheModel) {
  force({{"defer", "always"}, {"fuse", "always"}});
  Random random(4);
  for (const Type type : {Type::fp32, Type::fp64}) {
    for (const Map map : {Map::none, Map::negate, Map::subtract_from_two, Map::floor_then_negate}) {
      expect_fused_right(type, uneven_mask(random), random.matrix(type, nrows, 5, 1.0),
                         random.matrix(type, ncols, 5, 1.0), random.matrix(type, ncols, 19, 1.0),
                         map);
    }
  }
}

TEST_P(Sddmm, FusedOnLongFewOrMissingRowsMatchesTheModel) {
  force({{"defer", "always"}, {"fuse", "always"}, {"parallel", "always"}, {"threads", "3"}});
  constexpr Type type = Type::fp64;
  Random random(5);

  const auto X = random.matrix(type, 24, 3, 1.0);
  const auto Y = random.matrix(type, 700, 3, 1.0);
  const auto Z = random.matrix(type, 700, 4, 1.0);
  const auto mask =
      random.with_row_lengths(type, 24, 700, {1, 700, 255, 3, 0, 0, 0, 0, 0, 0, 0, 0});
  const auto few = random.with_row_lengths(type, 24, 700, {0, 0, 0, 0, 0, 0, 90});

  expect_fused_right(type, mask, X, Y, Z, Map::subtract_from_two);
  expect_fused_right(type, few, X, Y, Z, Map::negate);
  expect_fused_right(type, mask, without_rows(X, 3), without_rows(Y, 5), without_rows(Z, 7),
                     Map::none);
}

}  // namespace
}  // namespace support
