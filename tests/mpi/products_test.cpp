#include "mpi/twin.hpp"

namespace twin {
namespace {

using Products = Distributed;

GrB_Semiring any_semiring(Draw& draw, const UserOperators& user) {
  if (draw.chance(0.25)) {
    return draw.one_of({GxB_MIN_FIRSTI_INT32, GxB_PLUS_FIRSTI1_INT64, GxB_MAX_FIRSTJ_INT64,
                        GxB_PLUS_FIRSTJ1_INT32, GxB_MIN_SECONDI_INT64, GxB_PLUS_SECONDI1_INT32,
                        GxB_MAX_SECONDJ_INT32, GxB_PLUS_SECONDJ1_INT64});
  }
  return draw.one_of<GrB_Semiring>({GrB_PLUS_TIMES_SEMIRING_FP64, GrB_PLUS_TIMES_SEMIRING_FP32,
                                    GrB_MIN_PLUS_SEMIRING_INT32, GrB_LOR_LAND_SEMIRING_BOOL,
                                    GxB_ANY_PAIR_BOOL, GxB_MAX_MINUS_INT8, GxB_PLUS_TIMES_FC64,
                                    user.semiring, user.semiring_of_places});
}

void multiply_matrices(Draw& draw) {
  const UserOperators user;
  const Index m = draw.dimension();
  const Index k = draw.dimension();
  const Index n = draw.dimension();
  const auto desc = draw.descriptor();
  const Twin A = draw.operand(m, k, desc.transposes_first);
  const Twin B = draw.operand(k, n, desc.transposes_second);
  const Twin C = draw.matrix(m, n);
  const Twin M = draw.matrix_mask(m, n);
  GrB_BinaryOp accum = draw.accumulator();
  GrB_Semiring semiring = any_semiring(draw, user);

  ON_BOTH(mxm, C, M, accum, semiring, A, B, desc);
}

// On one rank there is nothing to choose.
void expect_ran(const char* name) {
  EXPECT_EQ(counter(name) > 0, rank_count() > 1) << name;
}

TEST_F(Products, WithAVectorAreAsOnOneProcess) {
  for_each_round(200, [](Draw& draw) {
    const UserOperators user;
    const Index m = draw.dimension();
    const Index n = draw.dimension();
    const auto desc = draw.descriptor();
    const Twin left = draw.operand(m, n, desc.transposes_first);
    const Twin right = draw.operand(n, m, desc.transposes_second);
    const Twin u = draw.vector(n);
    const Twin w = draw.vector(m);
    const Twin mask = draw.vector_mask(m);
    GrB_BinaryOp accum = draw.accumulator();
    GrB_Semiring semiring = any_semiring(draw, user);

    ON_BOTH(mxv, w, mask, accum, semiring, left, u, desc);
    ON_BOTH(vxm, w, mask, accum, semiring, u, right, desc);
  });
  expect_ran("sent_masks");
}

TEST_F(Products, OfMatricesAreAsOnOneProcess) {
  for_each_round(100, multiply_matrices);
}

TEST_F(Products, BySummaAreRightInStagesOfAnyWidth) {
  for_each_round(100, [](Draw& draw) {
    set("mxm", "2d");
    set("stage", std::to_string(1 + draw.below(6)));
    multiply_matrices(draw);
  });
  expect_ran("summa_products");
}

TEST_F(Products, BySummaAreRightInAnyNumberOfLayers) {
  for_each_round(100, [](Draw& draw) {
    int layers = 2 + static_cast<int>(draw.below(rank_count()));
    while (rank_count() % layers != 0) --layers;

    set("mxm", "2d");
    set("layers", std::to_string(layers));
    set("stage", std::to_string(1 + draw.below(3)));
    multiply_matrices(draw);
  });
  expect_ran("layered_products");
}

TEST_F(Products, AreRightWithTheLeftFactorInPlace) {
  for_each_round(100, [](Draw& draw) {
    set("mxm", "1.5d");
    multiply_matrices(draw);
  });
  expect_ran("stationary_products");
}

TEST_F(Products, AreRightWithTheMaskInPlace) {
  for_each_round(100, [](Draw& draw) {
    set("mxm", "sampled");
    multiply_matrices(draw);
  });
  expect_ran("sampled_products");
}

TEST_F(Products, MayHaveOneObjectInEveryRole) {
  for_each_round(20, [](Draw& draw) {
    const Index n = draw.dimension();
    const auto desc = draw.descriptor();
    const Twin A = draw.matrix(n, n);
    const Twin v = draw.vector(n);
    GrB_BinaryOp accum = draw.accumulator();

    ON_BOTH(vxm, v, v, accum, GrB_MAX_PLUS_SEMIRING_INT32, v, A, desc);
    ON_BOTH(mxm, A, A, accum, GrB_MAX_PLUS_SEMIRING_INT32, A, A, desc);
  });
}

TEST_F(Products, SpmmAndSddmmGetTheirOwnMethodsUnasked) {
  Draw draw(1);
  const Twin A = draw.matrix(90, 90, GrB_FP32, 0.1);
  const Twin X = draw.matrix(90, 8, GrB_FP32, 1);
  const Twin Y(GrB_FP32, 90, 8);
  const Twin S(GrB_FP32, 90, 90);
  GrB_Semiring plus_times = GrB_PLUS_TIMES_SEMIRING_FP32;

  ON_BOTH(mxm, Y, nullptr, nullptr, plus_times, A, X, nullptr);
  expect_ran("stationary_products");

  ON_BOTH(mxm, S, A, nullptr, plus_times, X, Y, GrB_DESC_ST1);
  expect_ran("sampled_products");
  EXPECT_EQ(counter("summa_products"), 0U);

  set("mxm", "2d");
  ON_BOTH(mxm, Y, nullptr, nullptr, plus_times, A, X, nullptr);
  expect_ran("summa_products");
}

TEST_F(Products, FusedMMEqualsItsStepsOnOneProcess) {
  for_each_round(80, [](Draw& draw) {
    const Index m = draw.dimension();
    const Index n = draw.dimension();
    const Index width = draw.dimension();
    const double density = draw.chance(0.7) ? 1 : -1;
    const Twin S = draw.matrix(m, n);
    const Twin X = draw.matrix(m, width, GrB_FP64, density);
    const Twin Y = draw.matrix(n, width, GrB_FP64, density);
    const Twin Z = draw.chance(0.5) ? Y : draw.matrix(n, width, GrB_FP64, density);
    const Twin C = draw.matrix(m, width);
    const Twin M = draw.matrix_mask(m, width);

    GrB_BinaryOp accum = draw.accumulator();
    const auto desc = draw.one_of<GrB_Descriptor>({nullptr, GrB_DESC_R, GrB_DESC_SC});
    GrB_Semiring plus_times = GrB_PLUS_TIMES_SEMIRING_FP64;
    GrB_Semiring dot = draw.chance(0.85) ? plus_times : GxB_MAX_SECONDI_INT32;
    const auto weigh = draw.one_of<GrB_BinaryOp>({nullptr, nullptr, GrB_MINUS_FP64});
    const auto f =
        draw.one_of<GrB_UnaryOp>({nullptr, GrB_AINV_FP64, GrB_AINV_FP64, GxB_POSITIONJ_INT32});

    const support::Matrix W = support::plain::matrix_of(GrB_FP64, m, n);
    support::must(GrB_mxm(W, S, nullptr, dot, X, Y, GrB_DESC_ST1));
    if (weigh != nullptr)
      support::must(GrB_Matrix_eWiseMult_BinaryOp(W, nullptr, nullptr, weigh, S, W, nullptr));
    if (f != nullptr) support::must(GrB_Matrix_apply(W, nullptr, nullptr, f, W, nullptr));
    support::must(GrB_mxm(C, M, accum, plus_times, W, Z, desc));

    must(tessera_mpi_fusedmm(C, M, accum, plus_times, S, dot, X, Y, weigh, f, Z, desc));
    EXPECT_TRUE(C.agrees());
  });
  EXPECT_GT(counter("fused_products"), 0U);
}

TEST_F(Products, FusedMMNeverBuildsTheSamples) {
  support::force({{"defer", "always"}});
  Draw draw(1);
  const Twin S = draw.matrix(300, 300, GrB_BOOL, 0.05);
  const Twin X = draw.matrix(300, 32, GrB_FP32, 1);
  const Twin Y = draw.matrix(300, 32, GrB_FP32, 1);
  const Twin C(GrB_FP32, 300, 32);
  GrB_Semiring plus_times = GrB_PLUS_TIMES_SEMIRING_FP32;
  for (const Twin* dense : {&X, &Y})
    ON_BOTH(Matrix_apply_IndexOp_INT32, *dense, nullptr, nullptr, GrB_COLINDEX_INT32, *dense, 0,
            nullptr);

  must(tessera_mpi_fusedmm(C, nullptr, nullptr, plus_times, S, plus_times, X, Y, nullptr,
                           GrB_AINV_FP32, Y, nullptr));
  EXPECT_GT(support::counter("fused_samples"), 0U);
  EXPECT_EQ(support::counter("sampled_products"), 0U);
}

}  // namespace
}  // namespace twin
