// Push and pull, forced, give the model's answer for any vector, mask and semiring.

#include "support/dense_product.hpp"
#include "support/vector_product.hpp"

namespace support {
namespace {

using SpmvDirections = OnEachIsa;
RUN_ON_EACH_ISA(SpmvDirections);

const std::vector<model::Semiring> semirings = {
    {Op::plus, Op::times, Type::fp64},   {Op::min, Op::plus, Type::int32},
    {Op::max, Op::min, Type::fp32},      {Op::plus, Op::pair, Type::int64},
    {Op::any, Op::pair, Type::boolean},  {Op::lor, Op::land, Type::boolean},
    {Op::land, Op::lor, Type::boolean},  {Op::max, Op::minus, Type::int16},
    {Op::plus, Op::times, Type::fc64},   {Op::any, Op::firsti, Type::int64},
    {Op::min, Op::secondi, Type::int64}, {Op::plus, Op::firsti1, Type::int32}};

void expect_each_direction_right(const VectorProduct& product, bool has_dense_accumulator = true) {
  const Knob pushed = {"direction", {"push"}};
  const Knob on_threads = {"parallel", {"never", "always"}};
  const Knob three_threads = {"threads", {"3"}};

  product.expect_right_for_all({pushed, {"push", {"sort"}}, on_threads, three_threads},
                               "sorted_pushes");
  product.expect_right_for_all({pushed, {"push", {"hash"}}, on_threads, three_threads},
                               "hashed_pushes");
  product.expect_right_for_all({pushed, {"push", {"dense"}}, on_threads, three_threads},
                               has_dense_accumulator ? "dense_pushes" : "pushes");
  product.expect_right_for_all({{"direction", {"pull"}}, on_threads, three_threads}, "pulls");
}

// It has the first place and lacks the second, which are both in use.
model::Matrix sparse_vector(Random& random, Type type, Index size, double density, Values values) {
  model::Matrix u = random.matrix(type, size, 1, 1.0, values);
  for (Index k = 1; k < size; ++k) {
    if (k == 1 || !random.chance(density)) u.remove(k, 0);
  }
  return u;
}

model::Write write_of(Random& random, Index size) {
  model::Write how = random.write(size, 1);
  how.complement = how.complement && how.mask;
  return how;
}

TEST_P(SpmvDirections, EachSemiringMaskAndDensityMatchesTheModel) {
  for (uint64_t seed = 0; seed < 6 * semirings.size(); ++seed) {
    Random random(seed);
    const model::Semiring& semiring = semirings[seed % semirings.size()];
    const Type type = random.chance(0.7) ? semiring.multiply.xtype : Type::int8;
    const auto values = [&] { return random.one_of({Values::exact, Values::exact, Values::iso}); };

    const auto A = random.with_row_lengths(type, 90, 130, {130, 0, 2, 9, 1, 40, 3}, values());
    const auto u = sparse_vector(random, type, 130, random.one_of({0.0, 0.02, 0.2, 0.9}), values());
    expect_each_direction_right({semiring, A, u, write_of(random, 90), random.any_matrix(90, 1)});
  }
}

// More terms than a block has, and more places than a new table.
TEST_P(SpmvDirections, ThousandsOfTermsMatchTheModel) {
  Random random(1);
  for (const size_t which : {0, 4, 5, 7}) {
    const Type type = semirings[which].multiply.xtype;
    const auto A = random.with_row_lengths(
        type, 1500, 700, {3, 0, 5, 700, 1, 2, 4, 2, 1, 0, 3, 1, 2, 1, 1, 6, 2, 1, 3});
    const model::Write how = {.mask = random.matrix(Type::int32, 1500, 1, 0.3), .complement = true};
    expect_each_direction_right(
        {semirings[which], A, sparse_vector(random, type, 700, 0.6, Values::exact), how});
  }
}

// A push finds its entries by the sums that have changed, which these have not.
TEST_P(SpmvDirections, ASumThatIsTheIdentityIsStillAnEntry) {
  Random random(2);
  const auto expect_right = [&](const model::Semiring& semiring, double odd) {
    const Type type = semiring.multiply.xtype;
    const auto A = random.with_row_lengths(type, 43, 30, {30, 0, 1, 2});
    const auto u = sparse_vector(random, type, 30, 0.7, Values::exact);
    const auto value = [&](Index i, Index j) { return i % 3 == 0 ? odd : 1.0 + j % 2; };
    expect_each_direction_right(
        {semiring, revalued(A, value), revalued(u, [](Index i, Index) { return 1.0 + i % 2; })});
  };

  for (const Type type : {Type::fp32, Type::fp64}) {
    expect_right({Op::plus, Op::times, type}, -0.0);
    expect_right({Op::min, Op::plus, type}, HUGE_VAL);
    expect_right({Op::min, Op::plus, type}, NAN);
    expect_right({Op::max, Op::min, type}, -HUGE_VAL);
  }
  for (const Type type : {Type::int32, Type::int64}) {
    expect_right({Op::plus, Op::times, type}, 0);
    expect_right({Op::max, Op::min, type}, -HUGE_VAL);
  }
}

TEST_P(SpmvDirections, APushOntoAFullVectorMatchesTheModel) {
  Random random(3);
  const auto expect_right = [&](const model::Semiring& semiring) {
    const Type type = semiring.multiply.xtype;
    const auto A = random.with_row_lengths(type, 90, 130, {130, 0, 2, 9, 1, 40, 3});
    for (const double density : {0.1, 0.9}) {
      const auto u = sparse_vector(random, type, 130, density, Values::exact);
      const auto old = random.matrix(type, 90, 1, 1.0, Values::exact);
      VectorProduct(semiring, A, u, {.accum = semiring.add}, old)
          .expect_right_for_all(
              {{"direction", {"push"}}, {"parallel", {"never", "always"}}, {"threads", {"3"}}},
              "pushes");
    }
  };

  for (const Type type : {Type::int32, Type::int64, Type::uint32, Type::uint64}) {
    expect_right({Op::min, Op::second, type});
    expect_right({Op::max, Op::second, type});
    expect_right({Op::min, Op::plus, type});
  }
  expect_right({Op::plus, Op::times, Type::fp64});
}

// With many terms for each place the threads have copies of the sums, which may cancel when joined.
TEST_P(SpmvDirections, ThreadsWithCopiesOfTheSumsMatchTheModel) {
  const std::vector<Index> length_sets[] = {{600, 0, 300, 2}, {600, 600, 0, 590}};
  const model::Semiring fused[] = {{Op::plus, Op::times, Type::fp64},
                                   {Op::plus, Op::times, Type::int32},
                                   {Op::min, Op::plus, Type::uint64},
                                   {Op::max, Op::min, Type::int8},
                                   {Op::max, Op::second, Type::int32}};
  const std::vector<Knob> knobs = {
      {"direction", {"push"}}, {"parallel", {"always"}}, {"threads", {"2", "5", "64"}}};

  for (uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const model::Semiring& semiring = fused[seed % 5];
    const Type type = semiring.multiply.xtype;
    const Index height = random.one_of({13, 70});
    const auto A = random.with_row_lengths(random.one_of({type, Type::int16}), height, 600,
                                           length_sets[seed % 2]);
    const auto u = seed < 10 ? random.matrix(type, 600, 1, 1.0)
                             : sparse_vector(random, type, 600, 0.5, Values::exact);

    VectorProduct(semiring, A, u).expect_right_for_all(knobs, "pushes");
    VectorProduct(semiring, A, u, {.accum = semiring.add}, random.matrix(type, height, 1, 1.0))
        .expect_right_for_all(knobs, "pushes");
  }
}

TEST_P(SpmvDirections, DimensionsOfTwoToTheSixtyMatchTheModel) {
  for (uint64_t seed = 0; seed < 27; ++seed) {
    Random random(seed);
    const model::Semiring& semiring = semirings[seed % 9];
    const Type type = semiring.multiply.xtype;
    const auto A = random.with_row_lengths(type, 60, 64, {64, 0, 2, 9, 1});
    const auto u = sparse_vector(random, type, 64, 0.5, Values::exact);
    expect_each_direction_right({semiring, A, u, write_of(random, 60), {}, huge_stride}, false);
  }
}

}  // namespace
}  // namespace support
