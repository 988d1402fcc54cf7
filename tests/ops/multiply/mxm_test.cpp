// GrB_mxm, GrB_mxv and GrB_vxm under every mask, accumulator, descriptor, layout and cast.

#include "support/scenario.hpp"

namespace support {
namespace {

using Products = InEachMode;
RUN_IN_EACH_MODE(Products);

// Positional multiplies see where an entry is, so they suit only indices that are not spread.
model::Semiring any_semiring(Random& random, Index stride) {
  if (stride == 1 && random.chance(0.25)) {
    const Op multiply = random.one_of({Op::firsti, Op::firstj1, Op::secondi, Op::secondj1});
    return {random.one_of({Op::plus, Op::min}), multiply, Type::int64};
  }

  const Type type = random.type();
  if (type == Type::boolean) {
    return {random.one_of({Op::lor, Op::lxor}), random.one_of({Op::land, Op::gt}), type};
  }
  const Op add = is_complex(type) ? Op::plus : random.one_of({Op::plus, Op::min, Op::max});
  return {add, random.one_of({Op::times, Op::plus, Op::minus, Op::first, Op::second, Op::pair}),
          type};
}

// Of the semiring's own type as often as not, since only then do the fused semirings run.
model::Matrix operand(Random& random, const model::Semiring& semiring, Index nrows, Index ncols) {
  const Type type = semiring.multiply.xtype;
  if (random.chance(0.5)) return random.any_matrix(nrows, ncols);
  return random.matrix(type, nrows, ncols, random.one_of({0.1, 0.4, 1.0}));
}

struct Shapes {
  std::vector<Index> dimensions;
  Index stride = 1;
  uint64_t rounds = 0;

  Index pick(Random& random) const { return dimensions[random.below(dimensions.size())]; }
};

void expect_mxm_right(const Shapes& shapes) {
  for (uint64_t seed = 0; seed < shapes.rounds; ++seed) {
    Random random(seed);
    const Index inner = shapes.pick(random);
    const auto semiring = any_semiring(random, shapes.stride);
    const auto a = operand(random, semiring, shapes.pick(random), inner);
    const auto b = operand(random, semiring, inner, shapes.pick(random));
    const Transposes transposes = {random.chance(0.5), random.chance(0.5)};

    const Matrix A = make_matrix(stored_form(a, transposes.first), random.layout(shapes.stride));
    const Matrix B = make_matrix(stored_form(b, transposes.second), random.layout(shapes.stride));
    const Scenario<Matrix> call(random, product(semiring, a, b), shapes.stride, transposes);
    must(GrB_mxm(call.C, call.M, call.accum, handle_of(semiring), A, B, call.desc));
    ASSERT_TRUE(call.output_is_right());
  }
}

void expect_mxv_and_vxm_right(const Shapes& shapes) {
  for (uint64_t seed = 0; seed < shapes.rounds; ++seed) {
    Random random(seed);
    const Index inner = shapes.pick(random);
    const auto semiring = any_semiring(random, shapes.stride);
    const auto a = operand(random, semiring, shapes.pick(random), inner);
    const auto u = operand(random, semiring, inner, 1);
    const bool transposed = random.chance(0.5);

    const Matrix A = make_matrix(stored_form(a, transposed), random.layout(shapes.stride));
    const Vector U = make_vector(u, {.stride = shapes.stride});

    const Scenario<Vector> mxv(random, product(semiring, a, u), shapes.stride,
                               {.first = transposed});
    must(GrB_mxv(mxv.C, mxv.M, mxv.accum, handle_of(semiring), A, U, mxv.desc));
    ASSERT_TRUE(mxv.output_is_right());

    const auto row = product(semiring, transpose(u), transpose(a));
    const Scenario<Vector> vxm(random, transpose(row), shapes.stride, {.second = !transposed});
    must(GrB_vxm(vxm.C, vxm.M, vxm.accum, handle_of(semiring), U, A, vxm.desc));
    ASSERT_TRUE(vxm.output_is_right());
  }
}

TEST_P(Products, MxmMatchesTheModel) {
  expect_mxm_right({.dimensions = {1, 2, 7, 9, 17, 33}, .rounds = 800});
}

TEST_P(Products, MxvAndVxmMatchTheModel) {
  expect_mxv_and_vxm_right({.dimensions = {1, 2, 9, 17, 33, 70}, .rounds = 400});
}

TEST_P(Products, DimensionsOfZeroMatchTheModel) {
  expect_mxm_right({.dimensions = {0, 5}, .rounds = 100});
  expect_mxv_and_vxm_right({.dimensions = {0, 5}, .rounds = 100});
}

TEST_P(Products, DimensionsOfTwoToTheSixtyMatchTheModel) {
  expect_mxm_right({.dimensions = {3, 12, 40}, .stride = huge_stride, .rounds = 200});
  expect_mxv_and_vxm_right({.dimensions = {3, 12, 64}, .stride = huge_stride, .rounds = 100});
}

TEST_P(Products, PositionalMultipliesSeeHugeIndicesAsTheyAre) {
  const Index i = GrB_INDEX_MAX;
  const Index k = (Index{1} << 40) + 5;
  const Index j = (Index{1} << 33) + 1;
  const Layout huge = {.stride = huge_stride};

  const Matrix A = empty_matrix(Type::boolean, 0, 0, huge);
  const Matrix B = empty_matrix(Type::boolean, 0, 0, huge);
  must(GrB_Matrix_setElement_BOOL(A, true, i, k));
  must(GrB_Matrix_setElement_BOOL(B, true, k, j));

  for (const auto& [multiply, index] :
       {std::pair{Op::firsti, i}, {Op::firstj1, k + 1}, {Op::secondi, k}, {Op::secondj, j}}) {
    for (const GrB_Descriptor desc : {GrB_DESC_R, GrB_DESC_S}) {
      const auto expected = whole(Type::int64, static_cast<int64_t>(index));
      const Matrix C = empty_matrix(Type::int64, 0, 0, huge);
      must(GrB_Matrix_setElement_INT64(C, -1, i, j));
      must(GrB_mxm(C, desc == GrB_DESC_S ? GrB_Matrix{C} : nullptr, nullptr,
                   handle_of({Op::min, multiply, Type::int64}), A, B, desc));
      EXPECT_TRUE(same_entries(extract_tuples(C, Type::int64), {{i, j, expected}}));
    }
  }
}

// The output, the mask and both operands are each one of two objects, in all sixteen ways.
TEST_P(Products, AnObjectMayPlaySeveralRoles) {
  const model::Semiring semiring(Op::plus, Op::minus, Type::int32);

  for (uint64_t seed = 0; seed < 320; ++seed) {
    Random random(seed);
    const auto role = [&](int bit) { return (seed >> bit) & 1; };
    const model::Matrix values[] = {random.matrix(Type::int32, 12, 12, 0.3),
                                    random.matrix(Type::int32, 12, 12, 0.3)};
    const Matrix objects[] = {make_matrix(values[0], random.layout()),
                              make_matrix(values[1], random.layout())};

    const Transposes transposes = {random.chance(0.5), random.chance(0.5)};
    model::Write how = random.write(12, 12);
    how.mask = values[role(1)];
    must(GrB_mxm(objects[role(0)], objects[role(1)], how.accum ? handle_of(*how.accum) : nullptr,
                 handle_of(semiring), objects[role(2)], objects[role(3)],
                 descriptor_of(how, transposes)));

    const auto T = product(semiring, stored_form(values[role(2)], transposes.first),
                           stored_form(values[role(3)], transposes.second));
    ASSERT_TRUE(holds(objects[role(0)], written(values[role(0)], how, T)));
    ASSERT_TRUE(holds(objects[1 - role(0)], values[1 - role(0)]));
  }
}

TEST_P(Products, AVectorMayBeOutputMaskAndOperand) {
  const model::Semiring semiring(Op::plus, Op::times, Type::int64);
  Random random(1);
  const auto a = random.matrix(Type::int64, 30, 30, 0.1);
  const Matrix A = make_matrix(a);
  auto u = random.matrix(Type::int64, 30, 1, 0.2);
  const Vector U = make_vector(u);

  for (int step = 0; step < 3; ++step) {
    must(GrB_mxv(U, U, nullptr, handle_of(semiring), A, U, GrB_DESC_SC));
    u = written(u, {.mask = u, .structural = true, .complement = true}, product(semiring, a, u));
  }
  EXPECT_TRUE(holds(U, u));
}

TEST_P(Products, AComplementedNullMaskAllowsNothing) {
  Random random(2);
  const auto a = random.matrix(Type::fp64, 9, 9, 0.5);
  const Matrix A = make_matrix(a);
  const Matrix C = make_matrix(a);

  must(GrB_mxm(C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, A, GrB_DESC_C));
  EXPECT_TRUE(holds(C, a));
  must(GrB_mxm(C, nullptr, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, A, GrB_DESC_RC));
  EXPECT_EQ(nvals(C), 0U);
}

TEST_P(Products, ADescriptorSetFieldByFieldActsLikeThePredefinedOne) {
  const model::Semiring semiring(Op::plus, Op::times, Type::fp64);
  Random random(3);
  const auto a = random.matrix(Type::fp64, 9, 9, 0.5);
  const Matrix A = make_matrix(a);
  const Matrix C = make_matrix(a);

  Descriptor desc;
  must(GrB_Descriptor_new(desc.place()));
  must(GrB_Descriptor_set(desc, GrB_MASK, GrB_COMP));
  must(GrB_Descriptor_set(desc, GrB_MASK, GrB_STRUCTURE));
  must(GrB_Descriptor_set(desc, GrB_OUTP, GrB_REPLACE));
  must(GrB_Descriptor_set_INT32(desc, GrB_TRAN, GrB_INP1));
  must(GrB_mxm(C, A, nullptr, handle_of(semiring), A, A, desc));

  const model::Write how = {.mask = a, .structural = true, .complement = true, .replace = true};
  EXPECT_TRUE(holds(C, written(a, how, product(semiring, a, transpose(a)))));
}

}  // namespace
}  // namespace support
