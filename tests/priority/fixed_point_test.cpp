// tessera_fixed_point against the model, which repeats the product until nothing changes.

#include <cmath>

#include "support/dense_product.hpp"
#include "support/plain.hpp"
#include "support/refusals.hpp"

namespace support::plain {
namespace {

constexpr std::pair<Op, Op> rings[] = {
    {Op::min, Op::plus}, {Op::max, Op::min}, {Op::min, Op::first}};

constexpr Type ordered_types[] = {Type::int8,  Type::uint8,  Type::int16, Type::uint16,
                                  Type::int32, Type::uint32, Type::int64, Type::uint64,
                                  Type::fp32,  Type::fp64};

const std::vector<Knob> schedules = {{"merge_factor", {"auto", "1", "16", "1000000000000"}},
                                     {"threads", {"1", "3"}},
                                     {"parallel", {"always"}}};

model::Matrix fixed_point(const model::Semiring& semiring, const model::Matrix& start,
                          const model::Matrix& A) {
  for (model::Matrix w = transpose(start);;) {
    const model::Matrix next = ewise_add(semiring.add, w, product(semiring, w, A));
    if (same_entries(next.entries(), w.entries())) return transpose(w);
    w = next;
  }
}

GrB_Info relax(GrB_Vector w, GrB_Semiring semiring, GrB_Matrix A, GrB_Descriptor desc = nullptr) {
  return tessera_fixed_point(w, semiring, A, TESSERA_NO_TARGET, nullptr, desc);
}

void expect_right(const model::Semiring& semiring, const model::Matrix& start,
                  const model::Matrix& A, Layout layout = {}, bool transposed = false) {
  const model::Matrix expected = fixed_point(semiring, start, A);
  const Matrix graph = make_matrix(stored_form(A, transposed), layout);

  for (const Settings& settings : combinations(schedules)) {
    force(settings);
    const Vector w = make_vector(start, layout);
    must(relax(w, handle_of(semiring), graph, transposed ? GrB_DESC_T1 : nullptr));
    ASSERT_TRUE(holds(w, expected, layout)) << describe(settings);
  }
}

using FixedPoint = Library;

TEST_F(FixedPoint, EachSemiringAndTypeMatchesTheModel) {
  Random random(1);
  for (const auto& [add, multiply] : rings) {
    for (const Type type : ordered_types) {
      SCOPED_TRACE(model::name_of(type));
      const double unit = is_floating(type) ? 0.25 : 1;
      const auto weight = [&](Index, Index) { return unit * static_cast<double>(random.below(8)); };
      const auto label = [&](Index, Index) { return static_cast<double>(random.below(20)) - 9; };

      for (const Index stride : {Index{1}, huge_stride}) {
        const auto A = revalued(random.matrix(type, 60, 60, random.one_of({0.02, 0.1})), weight);
        const auto start = revalued(random.matrix(type, 60, 1, 0.08), label);
        expect_right({add, multiply, type}, start, A, random.layout(stride), random.chance(0.5));
      }
    }
  }
}

TEST_F(FixedPoint, WeightsOfEveryMagnitudeMatchTheModel) {
  Random random(2);
  for (const auto& [add, multiply] : rings) {
    for (const Type type : {Type::int64, Type::uint64, Type::fp32, Type::fp64}) {
      const int least = is_floating(type) ? -100 : 0;
      const auto weight = [&](Index, Index) {
        const auto exponent = static_cast<int>(random.below(45 - least)) + least;
        return std::ldexp(static_cast<double>(1 + random.below(100)), exponent);
      };

      const auto A = revalued(random.graph(type, 150, 4, 100), weight);
      expect_right({add, multiply, type}, revalued(random.matrix(type, 150, 1, 0.03), weight), A);
    }
  }
}

TEST_F(FixedPoint, TheEndsOfATypeAreOrderedLikeOtherValues) {
  Random random(3);
  for (const Type type : ordered_types) {
    const auto without_nan = [&](Index nrows, Index ncols, double density) {
      const auto A = random.matrix(type, nrows, ncols, density, Values::extreme);
      return select({model::IndexOp::valuege, type}, A, lowest(type));
    };

    for (int round = 0; round < 3; ++round) {
      SCOPED_TRACE(model::name_of(type));
      const auto A = without_nan(30, 30, 0.06);
      expect_right({Op::max, Op::min, type}, without_nan(30, 1, 0.1), A);
      expect_right({Op::min, Op::first, type}, without_nan(30, 1, 0.1), A);
    }
  }
}

TEST_F(FixedPoint, AnyStorageAndTypeOfWeightWillDo) {
  for (const Storage storage : each_storage()) {
    SCOPED_TRACE(name_of(storage));
    const Vector w = vector_of(GrB_FP64, 5, {{1, 0}}, storage);
    must(relax(w, GrB_MIN_PLUS_SEMIRING_FP64, path(5, storage)));
    EXPECT_TRUE(has(w, {{1, 0}, {2, 2}, {3, 5}, {4, 9}}));

    const Vector levels = vector_of(GrB_UINT8, 3, {{2, 0}}, storage);
    must(relax(levels, GrB_MIN_PLUS_SEMIRING_UINT8, filled_matrix(GrB_BOOL, 3, 3, 1, storage)));
    EXPECT_TRUE(has(levels, {{0, 1}, {1, 1}, {2, 0}}));
  }
}

TEST_F(FixedPoint, NothingToStartFromOrToFollowChangesNothing) {
  const Vector none = vector_of(GrB_INT64, 5);
  must(relax(none, GrB_MIN_PLUS_SEMIRING_INT64, path(5)));
  EXPECT_TRUE(has(none, {}));

  const Vector w = vector_of(GrB_INT64, 5, {{3, 7}});
  must(relax(w, GrB_MIN_PLUS_SEMIRING_INT64, matrix_of(GrB_INT64, 5, 5)));
  EXPECT_TRUE(has(w, {{3, 7}}));
  must(relax(vector_of(GrB_INT64, 0), GrB_MIN_PLUS_SEMIRING_INT64, matrix_of(GrB_INT64, 0, 0)));
}

TEST_F(FixedPoint, AnInfiniteWeightGivesAnInfiniteDistance) {
  for (const auto& [type, infinity] : {std::pair(Type::fp32, HUGE_VAL), {Type::int8, 127}}) {
    const Matrix A = matrix_of(GrB_FP64, 4, 4, {{0, 1, HUGE_VAL}, {1, 2, 5}, {0, 3, 1}});
    const Vector w = vector_of(handle_of(type), 4, {{0, 2}});
    must(relax(w, handle_of(model::Semiring(Op::min, Op::plus, type)), A));
    EXPECT_TRUE(has(w, {{0, 2}, {1, infinity}, {2, infinity}, {3, 3}}));
  }
}

TEST_F(FixedPoint, ADistanceThatOverflowsIsRefused) {
  for (const Type type : ordered_types) {
    SCOPED_TRACE(model::name_of(type));
    const double most = type == Type::fp64   ? std::numeric_limits<double>::max()
                        : type == Type::fp32 ? std::numeric_limits<float>::max()
                                             : cast(highest(type), Type::fp64).number.real();
    GrB_Semiring min_plus = handle_of(model::Semiring(Op::min, Op::plus, type));
    const Matrix A = matrix_of(handle_of(type), 3, 3, {{0, 1, 0.6 * most}, {1, 2, 0.6 * most}});
    const Vector w = vector_of(handle_of(type), 3, {{0, 0}});

    expect_refusal(GrB_INVALID_VALUE, relax(w, min_plus, A), {"vertex 2 overflows"});
    EXPECT_TRUE(has(w, {{0, 0}}));

    // With a way round, the sum that overflows does not matter.
    must(GrB_Matrix_setElement_FP64(A, 9, 0, 2));
    must(relax(w, min_plus, A));
    EXPECT_EQ(element_of(w, 2), 9);
  }
}

TEST_F(FixedPoint, WeightsWithoutAnAnswerAreRefused) {
  const Vector w = vector_of(GrB_INT8, 2, {{0, 0}});
  const auto with_weight = [&](double weight, GrB_Semiring semiring) {
    return relax(w, semiring, matrix_of(GrB_FP64, 2, 2, {{0, 1, 1}, {1, 0, weight}}));
  };

  expect_refusal(GrB_INVALID_VALUE, with_weight(-2, GrB_MIN_PLUS_SEMIRING_INT8),
                 {"-2", "negative"});
  expect_refusal(GrB_INVALID_VALUE, with_weight(NAN, GrB_MIN_PLUS_SEMIRING_INT8), {"NaN"});
  expect_refusal(GrB_INVALID_VALUE, with_weight(NAN, GrB_MAX_MIN_SEMIRING_INT8), {"NaN"});
  expect_refusal(GrB_INVALID_VALUE, with_weight(300, GrB_MIN_PLUS_SEMIRING_INT8),
                 {"300", "GrB_INT8"});
  EXPECT_TRUE(has(w, {{0, 0}}));

  expect_refusal(GrB_INVALID_VALUE,
                 relax(vector_of(GrB_FP64, 2, {{0, NAN}}), GrB_MIN_PLUS_SEMIRING_FP64, path(2)),
                 {"of w", "NaN"});
}

TEST_F(FixedPoint, AWeightThatIsChangedIsCheckedAgain) {
  const Matrix A = path(3);
  const Vector w = vector_of(GrB_INT64, 3, {{0, 0}});
  must(relax(w, GrB_MIN_PLUS_SEMIRING_INT64, A));

  must(GrB_Matrix_setElement_INT64(A, -1, 1, 2));
  expect_refusal(GrB_INVALID_VALUE, relax(w, GrB_MIN_PLUS_SEMIRING_INT64, A), {"negative"});

  must(GrB_Matrix_apply(A, nullptr, nullptr, GrB_ABS_INT64, A, nullptr));
  must(relax(w, GrB_MIN_PLUS_SEMIRING_INT64, A));

  must(GrB_Matrix_apply(A, nullptr, nullptr, GrB_AINV_INT64, A, nullptr));
  expect_refusal(GrB_INVALID_VALUE, relax(w, GrB_MIN_PLUS_SEMIRING_INT64, A), {"negative"});
}

TEST_F(FixedPoint, UnsuitableArgumentsAreRefused) {
  const Matrix A = path(3);
  const Vector w = vector_of(GrB_INT64, 3, {{0, 0}});
  GrB_Semiring min_plus = GrB_MIN_PLUS_SEMIRING_INT64;

  for (GrB_Semiring semiring : {GrB_PLUS_TIMES_SEMIRING_INT64, GrB_MAX_PLUS_SEMIRING_INT64,
                                GrB_MIN_SECOND_SEMIRING_INT64, GrB_LOR_LAND_SEMIRING_BOOL})
    expect_refusal(GrB_DOMAIN_MISMATCH, relax(w, semiring, A), {"min-plus, max-min or min-first"});

  expect_refusal(GrB_DOMAIN_MISMATCH, relax(w, GrB_MIN_PLUS_SEMIRING_FP32, A), {"GrB_FP32"});
  expect_refusal(GrB_DOMAIN_MISMATCH, relax(w, min_plus, matrix_of(GxB_FC64, 3, 3)), {"real"});
  expect_refusal(GrB_DIMENSION_MISMATCH, relax(w, min_plus, matrix_of(GrB_INT64, 3, 4)),
                 {"square"});
  expect_refusal(GrB_DIMENSION_MISMATCH, relax(w, min_plus, path(4)), {});
  expect_refusal(GrB_INVALID_INDEX, tessera_fixed_point(w, min_plus, A, 3, nullptr, nullptr),
                 {"target"});
  expect_null(relax(nullptr, min_plus, A));
  expect_null(relax(w, nullptr, A));
  expect_null(relax(w, min_plus, nullptr));
  EXPECT_TRUE(has(w, {{0, 0}}));
}

TEST_F(FixedPoint, ATargetGetsItsFinalValue) {
  Random random(4);
  for (const auto& [add, multiply] : rings) {
    const model::Semiring semiring(add, multiply, Type::int32);
    const auto weight = [&](Index, Index) { return static_cast<double>(random.below(50)); };
    const auto A = revalued(random.matrix(Type::int32, 50, 50, 0.05), weight);
    const auto start = revalued(random.matrix(Type::int32, 50, 1, 0.06), weight);
    const model::Matrix expected = fixed_point(semiring, start, A);

    for (const Settings& settings : combinations(schedules)) {
      force(settings);
      const Layout layout = random.layout(random.one_of({Index{1}, huge_stride}));
      const Matrix graph = make_matrix(A, layout);

      for (Index target = random.below(5); target < 50; target += 5) {
        const Vector w = make_vector(start, layout);
        const Index place = target * layout.stride;
        must(tessera_fixed_point(w, handle_of(semiring), graph, place, nullptr, nullptr));
        ASSERT_TRUE(same_value(extract_element(w, Type::int32, {place}), expected.at(target, 0)));
      }
    }
  }
}

// Random shares of the true distances never overestimate, though they are far from consistent.
TEST_F(FixedPoint, AHeuristicThatNeverOverestimatesKeepsTheDistance) {
  Random random(5);
  for (const Type type : {Type::uint16, Type::int64, Type::fp64}) {
    const model::Semiring min_plus(Op::min, Op::plus, type);
    const auto weight = [&](Index, Index) { return static_cast<double>(1 + random.below(50)); };
    const auto A = revalued(random.matrix(type, 60, 60, 0.07), weight);

    const Index target = random.below(60);
    model::Matrix at_target(type, 60, 1);
    at_target.set(target, 0, whole(type, 0));
    const model::Matrix distances = fixed_point(min_plus, at_target, transpose(A));
    const auto estimates = revalued(distances, [&](Index v, Index) {
      const auto distance = cast(*distances.at(v, 0), Type::uint64).bits;
      return static_cast<double>(random.below(distance + 1));
    });

    for (const Settings& settings : combinations(schedules)) {
      force(settings);
      const Layout layout = random.layout(random.one_of({Index{1}, huge_stride}));
      const Matrix graph = make_matrix(A, layout);
      const Vector heuristic = make_vector(estimates, layout);

      for (Index source = random.below(6); source < 60; source += 6) {
        const Vector w = empty_vector(type, 60, layout);
        set_element(w, whole(type, 0), {source * layout.stride});
        const Index place = target * layout.stride;
        must(tessera_fixed_point(w, handle_of(min_plus), graph, place, heuristic, nullptr));
        ASSERT_TRUE(same_value(extract_element(w, type, {place}), distances.at(source, 0)));
      }
    }
  }
}

TEST_F(FixedPoint, AnUnsuitableHeuristicIsRefused) {
  const Matrix A = path(3);
  const Vector w = vector_of(GrB_INT64, 3, {{0, 0}});
  const auto led_by = [&](const Items& items, Index target = 2, Index size = 3) {
    return tessera_fixed_point(w, GrB_MIN_PLUS_SEMIRING_INT64, A, target,
                               vector_of(GrB_FP64, size, items), nullptr);
  };

  expect_refusal(GrB_INVALID_VALUE, led_by({{1, -1}}), {"heuristic", "negative"});
  expect_refusal(GrB_INVALID_VALUE, led_by({{1, NAN}}), {"heuristic", "NaN"});
  expect_refusal(GrB_INVALID_VALUE, led_by({{2, 1}}), {"at the target"});
  expect_refusal(GrB_INVALID_VALUE, led_by({}, TESSERA_NO_TARGET), {"needs a target"});
  expect_refusal(GrB_DIMENSION_MISMATCH, led_by({}, 2, 4), {"heuristic"});
  EXPECT_TRUE(has(w, {{0, 0}}));
}

}  // namespace
}  // namespace support::plain
