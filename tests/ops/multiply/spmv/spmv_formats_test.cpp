// Every format of the product with a dense vector, forced, gives the model's answer.

#include <cmath>

#include "support/vector_product.hpp"

namespace support {
namespace {

using SpmvFormats = OnEachIsa;
RUN_ON_EACH_ISA(SpmvFormats);

const Knob each_pack = {"format", {"sellpack", "sell_sigma", "sell_r", "lav_1seg", "lav"}};
const Knob on_threads = {"parallel", {"never", "always"}};
const Knob three_threads = {"threads", {"3"}};

// With the narrow window, some rows are far, and LAV has several segments and a remainder.
const Knob each_window = {"segment", {"auto", "40"}};

const model::Semiring plus_times(Op::plus, Op::times, Type::fp64);

constexpr Index nrows = 75;
constexpr Index ncols = 150;

// Either side of a vector's width, and of the length from which a row is a long one.
model::Matrix uneven(Random& random, Type type, Values values = Values::exact) {
  return random.with_row_lengths(type, nrows, ncols,
                                 {3, 0, 1, 7, 8, 9, 2, 47, 48, 4, 16, 17, 0, 141, 5, 1}, values);
}

// The same pattern with value(k) at the k-th entry.
template <class Source>
model::Matrix with_values(const model::Matrix& A, const Source& value) {
  model::Matrix result(A.type(), A.nrows(), A.ncols());
  Index k = 0;
  for (const auto& [i, j, old] : A.entries()) {
    if constexpr (std::is_integral_v<decltype(value(k))>) {
      result.set(i, j, whole(A.type(), value(k++)));
    } else {
      result.set(i, j, number(A.type(), value(k++)));
    }
  }
  return result;
}

void expect_each_format_right(const VectorProduct& product) {
  product.expect_right_for_all({each_pack, each_window}, "packed_products");
  product.expect_right_for_all({{"format", {"csr"}}}, "csr_products");
}

TEST_P(SpmvFormats, EachFusedSemiringAndTypeMatchesTheModel) {
  const std::pair<Op, Op> fused[] = {
      {Op::plus, Op::times}, {Op::plus, Op::second}, {Op::plus, Op::first},
      {Op::plus, Op::pair},  {Op::min, Op::plus},    {Op::min, Op::second},
      {Op::min, Op::first},  {Op::max, Op::min},     {Op::max, Op::second}};
  Random random(1);
  for (const Type type : {Type::int32, Type::int64, Type::fp32, Type::fp64}) {
    const auto A = uneven(random, type);
    const auto bytes = with_values(A, [](Index k) { return k * 37 % 256; });
    const auto u = random.matrix(type, ncols, 1, 1.0);

    for (const auto& [add, multiply] : fused) {
      for (const model::Matrix* values : {&A, &bytes}) {
        const VectorProduct product({add, multiply, type}, *values, u);
        product.expect_right_for_all({each_pack, each_window, {"narrow", {"auto", "never"}}},
                                     "packed_products");
        product.expect_right_for_all({{"format", {"csr"}}}, "csr_products");
      }
    }
  }
}

// CSR sums a block of short rows in steps whose width follows the rows' mean length.
TEST_P(SpmvFormats, ShortRowsOfEachMeanLengthMatchTheModel) {
  const std::vector<Index> length_sets[] = {
      {0, 1, 2, 3, 7, 8, 9, 17, 1, 2}, {7}, {0, 1, 7, 8, 9, 15, 16, 17, 32, 33}, {20}};
  Random random(21);
  for (const Type type : {Type::int32, Type::int64, Type::fp32, Type::fp64}) {
    for (const auto& lengths : length_sets) {
      const auto A = random.with_row_lengths(type, nrows, ncols, lengths);
      const auto u = random.matrix(type, ncols, 1, 1.0);

      for (const model::Semiring& semiring :
           {model::Semiring(Op::plus, Op::times, type), model::Semiring(Op::min, Op::plus, type)}) {
        VectorProduct(semiring, A, u).expect_right_for_all({{"format", {"csr"}}}, "csr_products");
      }
    }
  }
}

TEST_P(SpmvFormats, ValuesAreNarrowedOnlyIfEveryOneFits) {
  Random random(2);
  const auto A = uneven(random, Type::fp64);
  const auto ones =
      with_values(random.matrix(Type::fp64, ncols, 1, 1.0), [](Index) { return 1.0; });

  for (const double odd :
       {255.0, 256.0, -1.0, 0.5, 1e-20, -0.0, 16777217.0, 0x1p52, 1e300, HUGE_VAL, double(NAN)}) {
    const auto value = [&](Index k) { return k == 200 ? odd : 200.0 + k % 7; };
    expect_each_format_right({{Op::max, Op::min, Type::fp64},
                              with_values(A, value),
                              with_values(ones, [](Index) { return HUGE_VAL; })});
    expect_each_format_right({{Op::min, Op::plus, Type::fp64},
                              with_values(A, value),
                              with_values(ones, [](Index) { return -0.0; })});
  }

  for (const int64_t odd :
       {int64_t{256}, int64_t{-1}, int64_t{INT32_MIN}, int64_t{INT32_MAX} + 1, INT64_MIN}) {
    const auto B =
        with_values(cast(A, Type::int64), [&](Index k) { return k == 200 ? odd : int64_t(k % 7); });
    for (const Type type : {Type::int64, Type::uint64}) {
      expect_each_format_right({{Op::plus, Op::times, type}, cast(B, type), cast(ones, type)});
    }
  }
}

// Padding reads the first column of its window, and the values that follow its row.
TEST_P(SpmvFormats, PaddingMakesNoEntryAndNoNan) {
  Random random(3);
  const auto A =
      with_values(uneven(random, Type::fp64), [](Index k) { return k % 29 == 0 ? HUGE_VAL : 2.0; });
  const auto u = random.matrix(Type::fp64, ncols, 1, 1.0);

  for (const double first : {HUGE_VAL, double(NAN), 0.0}) {
    const auto value = [&](Index k) { return k % 40 == 0 ? first : 1.0; };
    expect_each_format_right({plus_times, A, with_values(u, value)});
  }
  expect_each_format_right(
      {{Op::plus, Op::second, Type::fp64}, A, with_values(u, [](Index) { return -0.0; })});
  expect_each_format_right({{Op::min, Op::second, Type::fp64}, A, with_values(u, [](Index k) {
                              return k == 9 ? 1.0 : NAN;
                            })});
}

TEST_P(SpmvFormats, AnyMultiplyRunsOnTheKernelsIfTheMatrixIsIso) {
  Random random(4);
  const auto A = uneven(random, Type::int8, Values::iso);
  const auto u = random.matrix(Type::int16, ncols, 1, 1.0);

  for (const Op multiply : {Op::minus, Op::rminus, Op::max, Op::times}) {
    expect_each_format_right({{Op::plus, multiply, Type::fp32}, A, u});
  }
  for (const Op multiply : {Op::firstj, Op::secondi1, Op::secondj}) {
    expect_each_format_right({{Op::min, multiply, Type::int64}, A, u});
  }
}

TEST_P(SpmvFormats, AVectorMayLackTheColumnsWithoutEntries) {
  Random random(5);
  auto A = uneven(random, Type::fp64);
  auto u = random.matrix(Type::fp64, ncols, 1, 1.0);
  for (Index j = 0; j < ncols; j += 3) {
    u.remove(j, 0);
    for (Index i = 0; i < nrows; ++i) A.remove(i, j);
  }

  const VectorProduct product(plus_times, A, u);
  product.expect_right_for_all({{"format", {"csr"}}}, "csr_products");
  product.expect_right_for_all({each_pack}, "packed_products");

  u.remove(1, 0);
  VectorProduct(plus_times, A, u).expect_right_for_all({each_pack}, "csr_products");
}

TEST_P(SpmvFormats, MasksAndAccumulatorsMatchTheModel) {
  for (uint64_t seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const model::Semiring semiring = random.one_of({plus_times, {Op::min, Op::plus, Type::int32}});
    const Type type = semiring.add.ztype;

    model::Write how = random.write(nrows, 1);
    if (how.complement && !how.mask) continue;
    if (random.chance(0.7)) how.accum = semiring.add;

    const auto old = random.matrix(type, nrows, 1, random.one_of({0.5, 1.0, 1.0}),
                                   random.one_of({Values::exact, Values::iso}));
    VectorProduct(semiring, uneven(random, type), random.matrix(type, ncols, 1, 1.0), how, old)
        .expect_right_for_all({each_pack, each_window}, "packed_products");
    VectorProduct(semiring, uneven(random, type), random.matrix(type, ncols, 1, 1.0), how, old)
        .expect_right_for_all({{"format", {"csr"}}}, "products");
  }
}

TEST_P(SpmvFormats, AFullOutputIsAccumulatedInPlace) {
  Random random(6);
  const model::Write how = {.mask = random.matrix(Type::boolean, nrows, 1, 0.8),
                            .accum = plus_times.add};
  VectorProduct(plus_times, uneven(random, Type::fp64), random.matrix(Type::fp64, ncols, 1, 1.0),
                how, random.matrix(Type::fp64, nrows, 1, 1.0))
      .expect_right_for_all({each_pack, each_window}, "overwrites");
}

// Several blocks of rows, each with its own window, and rows that reach out of them.
TEST_P(SpmvFormats, EachScheduleAndSigmaMatchesTheModelOnSeveralBlocks) {
  constexpr Index n = 9000;
  Random random(7);
  model::Matrix A(Type::fp64, n, n);
  for (Index i = 0; i < n; ++i) {
    for (Index k = random.below(4); k > 0; --k) {
      const Index j = random.chance(0.02) ? random.below(n) : (i + random.below(50)) % n;
      A.set(i, j, random.value(Type::fp64));
    }
  }

  const VectorProduct product(plus_times, A, random.matrix(Type::fp64, n, 1, 1.0));
  const Knob each_schedule = {"schedule", {"static", "dynamic", "cyclic"}};
  const Knob threaded = {"parallel", {"always"}};
  product.expect_right_for_all({{"format", {"csr"}}, each_schedule, threaded, three_threads},
                               "csr_products");
  product.expect_right_for_all(
      {each_pack, {"segment", {"4200"}}, each_schedule, threaded, three_threads},
      "packed_products");
  product.expect_right_for_all(
      {{"format", {"sell_sigma"}}, {"sigma", {"1", "12", "100000"}}, on_threads},
      "packed_products");
}

}  // namespace
}  // namespace support
