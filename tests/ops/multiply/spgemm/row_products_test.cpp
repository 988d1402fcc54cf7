// Products without a mask worth following: each row accumulator, forced, gives the model's answer.

#include <map>

#include "support/scenario.hpp"

namespace support {
namespace {

using RowProducts = OnEachIsa;
RUN_ON_EACH_ISA(RowProducts);

const std::map<std::string, std::string> counter_of = {{"dense", "dense_rows"},
                                                       {"hash", "hashed_rows"},
                                                       {"probe", "probed_rows"},
                                                       {"merge", "merged_rows"}};

const Knob each_row_accumulator = {"row_accumulator", {"dense", "hash", "probe", "merge"}};
const Knob on_threads = {"parallel", {"never", "always"}};

const std::vector<model::Semiring> semirings = {
    {Op::plus, Op::times, Type::fp64},  {Op::min, Op::plus, Type::int32},
    {Op::max, Op::min, Type::fp32},     {Op::plus, Op::pair, Type::int64},
    {Op::any, Op::pair, Type::boolean}, {Op::max, Op::islt, Type::int16},
    {Op::plus, Op::times, Type::fc64},  {Op::min, Op::secondi, Type::int64}};

struct RowProduct {
  // The first knob is the accumulator.
  void expect_right_for_all(const std::vector<Knob>& knobs) const {
    const Layout layout = {.stride = stride};
    const Matrix A = make_matrix(a, layout);
    const Matrix B = make_matrix(b, layout);
    const Matrix M = how.mask ? make_matrix(*how.mask, layout) : Matrix();
    const auto T = product(semiring, a, b);
    const auto expected = written({T.type(), T.nrows(), T.ncols()}, how, T);

    for (const Settings& settings : combinations(knobs)) {
      SCOPED_TRACE(describe(settings));
      force(settings);
      const Counters counted;
      const Matrix C = empty_matrix(T.type(), T.nrows(), T.ncols(), layout);
      must(GrB_mxm(C, M, nullptr, handle_of(semiring), A, B, descriptor_of(how)));
      ASSERT_TRUE(holds(C, expected, layout));

      EXPECT_EQ(counted["row_products"], 1U);
      EXPECT_GT(counted[counter_of.at(settings[0].second)], 0U);
    }
  }

  model::Semiring semiring;
  model::Matrix a;
  model::Matrix b;
  model::Write how = {};
  Index stride = 1;
};

TEST_P(RowProducts, EachSemiringAndComplementedMaskMatchesTheModel) {
  for (uint64_t seed = 0; seed < 3 * semirings.size(); ++seed) {
    Random random(seed);
    const model::Semiring& semiring = semirings[seed % semirings.size()];
    const Type type = random.chance(0.7) ? semiring.multiply.xtype : Type::int8;
    const auto values = [&] { return random.one_of({Values::exact, Values::exact, Values::iso}); };

    RowProduct job{semiring, random.with_row_lengths(type, 70, 90, {3, 0, 1, 20, 2, 9}, values()),
                   random.with_row_lengths(type, 90, 150, {7, 8, 0, 9, 1, 33, 16, 17}, values())};
    if (seed >= semirings.size()) {
      job.how = {.mask = random.matrix(Type::int8, 70, 150, random.one_of({0.02, 0.3, 0.8})),
                 .structural = random.chance(0.5),
                 .complement = true};
    }
    job.expect_right_for_all({each_row_accumulator, {"index_bits", {"auto", "64"}}, on_threads});
  }
}

// Runs of short rows are cut by long ones, by the end of a block, and by its room for terms.
TEST_P(RowProducts, BlocksOfShortRowsMatchTheModel) {
  const std::vector<Index> rows_of_a[] = {{1, 2, 3, 4}, {0, 0, 1}, {4, 32, 2, 33, 0, 8}, {32}};
  const std::vector<Index> rows_of_b[] = {{2, 3, 4}, {0, 1, 1, 0, 16, 17}, {1}, {32, 33, 3, 1, 0}};

  for (uint64_t seed = 0; seed < 2 * semirings.size(); ++seed) {
    Random random(seed);
    const model::Semiring& semiring = semirings[seed % semirings.size()];
    const Type type = semiring.multiply.xtype;
    const Index width = random.one_of({40, 400});

    const RowProduct job{semiring, random.with_row_lengths(type, 300, 60, rows_of_a[seed % 4]),
                         random.with_row_lengths(type, 60, width, rows_of_b[seed / 4])};
    job.expect_right_for_all(
        {{"row_accumulator", {"merge"}}, {"index_bits", {"auto", "64"}}, on_threads});
  }
}

// All but one column are found early, and that one comes with the last partner or never.
TEST_P(RowProducts, ARowIsTakenAsFullOnlyOnceItIs) {
  Random random(3);
  const model::Semiring& semiring = semirings.front();

  for (const Index width : {40, 64, 65, 128, 150}) {
    for (const Index late : {Index{1}, width / 2, width - 2}) {
      auto a = random.matrix(Type::fp64, 2, 20, 1);
      auto b = random.matrix(Type::fp64, 20, width, 1);
      a.remove(1, 19);
      for (Index k = 0; k < 19; ++k) b.remove(k, late);

      RowProduct{semiring, a, b}.expect_right_for_all(
          {{"row_accumulator", {"dense"}}, {"strips", {"never"}}});
    }
  }
}

TEST_P(RowProducts, ADifferenceIsFusedAsASum) {
  Random random(5);
  force({{"method", "gustavson"}});

  for (const Type type : {Type::int8, Type::uint16, Type::int32, Type::uint64, Type::fp64}) {
    for (const Op multiply : {Op::minus, Op::rminus}) {
      const model::Semiring semiring(Op::max, multiply, type);
      const auto a = random.matrix(type, 30, 30, 0.4, Values::extreme);

      // By column, the operands change places.
      for (const Layout layout : {Layout{false}, Layout{true}}) {
        const Matrix A = make_matrix(a, layout);
        const Matrix C = empty_matrix(type, 30, 30, layout);
        must(GrB_mxm(C, nullptr, nullptr, handle_of(semiring), A, A, nullptr));
        EXPECT_TRUE(holds(C, product(semiring, a, a), layout)) << name_of(type);
      }
    }
  }
  EXPECT_EQ(counter("general_products"), 0U);
}

// More columns than a first table has slots, and more terms than a page or a window holds.
TEST_P(RowProducts, LongAndWideRowsMatchTheModel) {
  Random random(1);
  for (const size_t which : {0, 5}) {
    const Type type = semirings[which].multiply.xtype;
    const RowProduct job{semirings[which], random.with_row_lengths(type, 12, 200, {40, 1, 0, 4}),
                         random.with_row_lengths(type, 200, 70'000, {3, 700, 0, 40, 1})};
    job.expect_right_for_all({each_row_accumulator, on_threads});
  }
}

// The terms pay for a table of sums at the first width, of places at the second, and for neither at
// the third.
TEST_P(RowProducts, FewLongRowsMatchTheModelWhicheverTableFits) {
  Random random(4);
  force({{"method", "gustavson"}, {"parallel", "never"}});

  for (const Index width : {12'000, 24'000, 120'000}) {
    const model::Matrix a = random.with_row_lengths(Type::fp64, 4, 50, {20});
    const model::Matrix b = random.with_row_lengths(Type::fp64, 50, width, {100});

    const Counters counted;
    const Matrix C = empty_matrix(Type::fp64, 4, width);
    must(GrB_mxm(C, nullptr, nullptr, handle_of(semirings[0]), make_matrix(a), make_matrix(b),
                 nullptr));
    EXPECT_TRUE(holds(C, product(semirings[0], a, b))) << width;
    EXPECT_EQ(counted["row_products"], 1U) << width;
  }
}

TEST_P(RowProducts, HypersparseOperandsMatchTheModel) {
  Random random(2);
  for (const size_t which : {0, 3, 5}) {
    const Type type = semirings[which].multiply.xtype;
    const RowProduct job{.semiring = semirings[which],
                         .a = random.with_row_lengths(type, 64, 64, {0, 12, 1, 0, 3}),
                         .b = random.with_row_lengths(type, 64, 64, {20, 0, 2}),
                         .stride = huge_stride};
    job.expect_right_for_all({{"row_accumulator", {"hash", "probe", "merge"}}, on_threads});
  }
}

TEST_P(RowProducts, EachRowGetsTheAccumulatorThatSuitsIt) {
  constexpr Index wide = Index{1} << 30;
  Random random(3);
  force({{"renumber", "never"}});

  // The first rows of B lie close together, and the others are spread over all its columns.
  model::Matrix b(Type::fp64, 400, wide);
  for (Index k = 0; k < 400; ++k) {
    for (int n = 0; n < 20; ++n)
      b.set(k, random.below(k < 100 ? 300 : wide), random.value(Type::fp64));
  }

  model::Matrix a(Type::fp64, 64, 400);
  const std::pair<Index, Index> partners[] = {{100, 2}, {100, 20}, {100, 200}, {0, 30}};
  for (Index i = 0; i < 64; ++i) {
    const auto [first, count] = partners[i / 16];
    for (Index k = 0; k < count; ++k) a.set(i, first + k + i % 16, random.value(Type::fp64));
  }

  const Matrix C = empty_matrix(Type::fp64, 64, wide);
  must(GrB_mxm(C, nullptr, nullptr, handle_of(semirings[0]), make_matrix(a), make_matrix(b),
               nullptr));
  EXPECT_TRUE(holds(C, product(semirings[0], a, b)));
  for (const auto& [name, rows] : counter_of) EXPECT_EQ(counter(rows.c_str()), 16U) << name;
}

}  // namespace
}  // namespace support
