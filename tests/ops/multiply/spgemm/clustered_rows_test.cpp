// Bit rows and strips, forced and as the planner reaches them, give the model's answer.

#include "support/masked_product.hpp"
#include "support/scenario.hpp"

namespace support {
namespace {

using ClusteredRows = OnEachIsa;
RUN_ON_EACH_ISA(ClusteredRows);

const model::Semiring plus_times(Op::plus, Op::times, Type::fp64);
const model::Semiring plus_pair(Op::plus, Op::pair, Type::int64);
const Knob on_threads = {"parallel", {"never", "always"}};

// Runs of 1 to 20 columns, and in some rows none or one that is longer than a word.
model::Matrix with_runs(Random& random, Type type, Index nrows, Index ncols,
                        Values values = Values::exact) {
  model::Matrix A(type, nrows, ncols);
  for (Index i = 0; i < nrows; ++i) {
    for (Index run = random.below(5); run > 0; --run) {
      const Index first = random.chance(0.1) ? 0 : random.below(ncols);
      const Index end = std::min(first + (random.chance(0.05) ? 70 : 1 + random.below(20)), ncols);
      for (Index j = first; j < end; ++j) A.set(i, j, random.value(type, values));
    }
  }
  return A;
}

model::Matrix band(Random& random, Index n, Index reach) {
  model::Matrix A(Type::fp64, n, n);
  for (Index i = 0; i < n; ++i) {
    for (Index j = i - std::min(i, reach); j < std::min(i + reach + 1, n); ++j)
      A.set(i, j, random.value(Type::fp64));
  }
  return A;
}

void expect_product_right(const model::Semiring& semiring, const model::Matrix& a,
                          const model::Matrix& b, const model::Write& how = {}) {
  const auto T = product(semiring, a, b);
  const Matrix M = how.mask ? make_matrix(*how.mask) : Matrix();
  const Matrix C = empty_matrix(T.type(), T.nrows(), T.ncols());
  must(GrB_mxm(C, M, nullptr, handle_of(semiring), make_matrix(a), make_matrix(b),
               descriptor_of(how)));
  EXPECT_TRUE(holds(C, written({T.type(), T.nrows(), T.ncols()}, how, T)));
}

const std::vector<model::Semiring> fused = {plus_times,
                                            {Op::plus, Op::times, Type::fp32},
                                            {Op::min, Op::plus, Type::int64},
                                            {Op::max, Op::min, Type::uint32},
                                            {Op::plus, Op::first, Type::int16},
                                            {Op::max, Op::second, Type::fp64},
                                            {Op::plus, Op::times, Type::int8},
                                            {Op::lxor, Op::land, Type::boolean}};

TEST_P(ClusteredRows, CountsByBitRowsMatchTheModel) {
  for (uint64_t seed = 0; seed < 8; ++seed) {
    Random random(seed);
    const Index inner = random.one_of({63, 64, 65, 3000});
    const auto M = random.matrix(Type::boolean, 40, 50, 0.6);
    const auto A = with_runs(random, Type::fp64, 40, inner);
    const auto B = transpose(with_runs(random, Type::fp64, 50, inner));

    const model::Semiring any_pair(Op::any, Op::pair, Type::boolean);
    MaskedProduct(seed % 2 == 0 ? plus_pair : any_pair, M, A, B, {.second = seed % 4 < 2})
        .expect_right_for_all({{"bit_rows", {"always", "never"}}, {"form", {"dot"}}, on_threads});
  }
}

// A pair whose visited row has far more words is put off, and the roles are swapped.
TEST_P(ClusteredRows, BitRowsOfHubsMatchTheModel) {
  Random random(1);
  MaskedProduct(plus_pair, random.graph(Type::boolean, 3000, 3, 1500))
      .expect_right_for_all({{"bit_rows", {"always"}}, {"symmetry", {"never"}}, on_threads},
                            {"swapped_pairs"});
  MaskedProduct(plus_pair, random.graph(Type::boolean, 300, 6, 200))
      .expect_right_for_all({{"bit_rows", {"always"}}, {"symmetry", {"always"}}, on_threads},
                            {"symmetric_products"});
}

TEST_P(ClusteredRows, MaskedProductsByStripsMatchTheModel) {
  for (uint64_t seed = 0; seed < 2 * fused.size(); ++seed) {
    Random random(seed);
    const model::Semiring& semiring = fused[seed % fused.size()];
    const Type type = semiring.multiply.xtype;
    const Index width = random.one_of({5, 61, 200});

    const auto M = with_runs(random, Type::boolean, 45, width);
    const auto A = random.matrix(type, 45, 30, 0.3);
    const auto B = with_runs(random, type, 30, width);
    MaskedProduct(semiring, M, A, B, {.second = random.chance(0.3)})
        .expect_right_for_all(
            {{"strips", {"always", "never"}}, {"output", {"aligned", "listed"}}, on_threads});
  }
}

TEST_P(ClusteredRows, PlainProductsByStripsMatchTheModel) {
  force({{"strips", "always"}, {"method", "gustavson"}});
  for (uint64_t seed = 0; seed < 3 * fused.size(); ++seed) {
    Random random(seed);
    const model::Semiring& semiring = fused[seed % fused.size()];
    const Type type = semiring.multiply.xtype;
    const Index width = random.one_of({5, 61, 900});
    force({{"parallel", random.one_of({"never", "always"})}});

    model::Write how;
    if (seed >= 2 * fused.size())
      how = {.mask = random.matrix(Type::boolean, 45, width, 0.4), .complement = true};

    const Counters since;
    expect_product_right(semiring, random.matrix(type, 45, 30, 0.3),
                         with_runs(random, type, 30, width), how);
    EXPECT_EQ(since["strip_products"], 1U);
  }
}

// A strip's vector also holds the values beside its run.
TEST_P(ClusteredRows, TheOtherLanesOfAStripMakeNoTerm) {
  Random random(2);
  force({{"strips", "always"}, {"method", "gustavson"}});
  const model::Semiring min_plus(Op::min, Op::plus, Type::fp64);

  for (const model::Semiring& semiring : {plus_times, min_plus}) {
    auto B = with_runs(random, Type::fp64, 30, 100);
    for (const auto& [i, j, value] : B.entries()) {
      if (random.chance(0.1))
        B.set(i, j, number(Type::fp64, random.one_of({-HUGE_VAL, double(NAN)})));
    }
    expect_product_right(semiring, random.with_row_lengths(Type::fp64, 40, 30, {1, 2}), B);
  }
}

TEST_P(ClusteredRows, ThePlannerTakesThemForABandAndNotForScatteredColumns) {
  Random random(3);
  const auto close = band(random, 300, 40);
  const auto scattered = random.with_row_lengths(Type::fp64, 3000, 3000, {12});

  for (const model::Semiring& semiring : {plus_pair, plus_times})
    MaskedProduct(semiring, scattered).expect_right({});
  EXPECT_EQ(counter("bit_row_products") + counter("strip_products"), 0U);

  MaskedProduct(plus_pair, close, {.second = true}).expect_right({}, {"bit_row_products"});
  MaskedProduct(plus_times, close).expect_right({}, {"strip_products"});

  const Counters since;
  force({{"method", "gustavson"}});
  expect_product_right(plus_times, close, close);
  EXPECT_EQ(since["strip_products"], 1U);
}

}  // namespace
}  // namespace support
