// The arithmetic of products: every predefined semiring, and floating point's special values.

#include <algorithm>
#include <cmath>

#include "support/masked_product.hpp"

namespace support {
namespace {

using Semirings = OnEachIsa;
RUN_ON_EACH_ISA(Semirings);

// Under ANY, the model's answer is the library's wherever that is one of the terms.
model::Entries expected_entries(const model::Semiring& semiring, const model::Matrix& T,
                                const model::Matrix& A, const model::Matrix& B,
                                const model::Entries& actual) {
  model::Entries expected = T.entries();
  if (semiring.add.op != Op::any || actual.size() != expected.size()) return expected;

  for (size_t k = 0; k < expected.size(); ++k) {
    for (const auto& term : terms(semiring.multiply, A, B, {expected[k].i, expected[k].j})) {
      if (same(term, actual[k].value)) expected[k].value = term;
    }
  }
  return expected;
}

// Unmasked and masked. At most six terms meet, so that even their product is exact.
void expect_semiring_right(Random& random, GrB_Semiring handle, const model::Semiring& semiring,
                           Values values) {
  const auto a = random.matrix(semiring.multiply.xtype, 5, 6, 0.6, values);
  const auto b = random.matrix(semiring.multiply.ytype, 6, 7, 0.6, values);
  const auto m = random.matrix(Type::boolean, 5, 7, 0.7);
  const auto T = product(semiring, a, b);
  const Matrix A = make_matrix(a);
  const Matrix B = make_matrix(b);
  const Matrix M = make_matrix(m);

  for (const bool with_mask : {false, true}) {
    const Matrix C = empty_matrix(T.type(), 5, 7);
    must(GrB_mxm(C, with_mask ? GrB_Matrix{M} : nullptr, nullptr, handle, A, B, GrB_DESC_S));
    const auto actual = extract_tuples(C, T.type());
    EXPECT_TRUE(same_entries(
        actual, expected_entries(semiring, with_mask ? masked(T, m) : T, a, b, actual)))
        << (with_mask ? "masked" : "unmasked");
  }
}

TEST_P(Semirings, EveryPredefinedOneMatchesTheModel) {
  uint64_t seed = 0;
  for (const auto& [name, handle, semiring] : semirings()) {
    SCOPED_TRACE(name);
    Random random(++seed);
    force({{"form", seed % 2 == 0 ? "saxpy" : "dot"}});
    expect_semiring_right(random, handle, semiring, Values::extreme);
  }
}

// An iso operand lets the library replace a semiring by a simpler one, which must be equivalent.
TEST_P(Semirings, EveryPredefinedOneMatchesTheModelOnIsoOperands) {
  uint64_t seed = 0;
  for (const auto& [name, handle, semiring] : semirings()) {
    SCOPED_TRACE(name);
    Random random(++seed);
    expect_semiring_right(random, handle, semiring, Values::iso);
  }
}

TEST_P(Semirings, NanAndInfinitiesSurviveEveryVariant) {
  Random random(1);
  for (const Type type : {Type::fp32, Type::fp64}) {
    for (const auto& [add, multiply] :
         {std::pair{Op::plus, Op::times}, {Op::min, Op::plus}, {Op::max, Op::min}}) {
      const auto M = random.matrix(Type::boolean, 40, 40, 0.5);
      const auto A = random.with_row_lengths(type, 40, 40, {2, 5, 19, 35}, Values::extreme);
      const auto B = random.with_row_lengths(type, 40, 40, {3, 18, 7}, Values::extreme);
      MaskedProduct({add, multiply, type}, M, A, B)
          .expect_right_for_all({each_form, each_iteration, each_accumulator});
    }
  }
}

TEST_P(Semirings, ASumOfNegativeZerosIsNegativeZero) {
  const Index n = 37;
  model::Matrix a(Type::fp64, n, n);
  model::Matrix b(Type::fp64, n, n);
  for (Index i = 0; i < n; ++i) {
    for (Index k = 0; k <= i; ++k) {
      a.set(i, k, whole(Type::fp64, -1 - static_cast<int64_t>(k)));
      b.set(i, k, whole(Type::fp64, 0));
    }
  }
  const Matrix A = make_matrix(a);
  const Matrix B = make_matrix(b);
  const auto is_negative_zero = [](const model::Value& x) {
    return !is_true(x) && std::signbit(x.number.real());
  };

  force({{"defer", "always"}, {"fuse", "always"}});
  for (const Settings& settings :
       combinations({{"arithmetic", {"auto", "general"}}, each_form, each_iteration})) {
    force(settings);
    for (const GrB_Matrix M : {GrB_Matrix{A}, GrB_Matrix{}}) {
      SCOPED_TRACE(describe(settings) + (M != nullptr ? "masked" : "unmasked"));
      const Matrix C = empty_matrix(Type::fp64, n, n);
      must(GrB_mxm(C, M, nullptr, GrB_PLUS_TIMES_SEMIRING_FP64, A, B, GrB_DESC_S));

      const auto entries = extract_tuples(C, Type::fp64);
      ASSERT_EQ(entries.size(), n * (n + 1) / 2);
      ASSERT_TRUE(std::all_of(entries.begin(), entries.end(),
                              [&](const auto& entry) { return is_negative_zero(entry.value); }));
    }
  }
}

TEST_P(Semirings, TermsThatCancelLeaveAStoredZero) {
  const auto one = whole(Type::int64, 1);
  model::Matrix a(Type::int64, 2, 2);
  a.set(0, 0, one);
  a.set(0, 1, whole(Type::int64, -1));
  model::Matrix b(Type::int64, 2, 2);
  b.set(0, 0, one);
  b.set(1, 0, one);

  // The mask also allows (0,1), where there is no term and so must be no entry.
  for (const Type type : {Type::int64, Type::fp64}) {
    MaskedProduct({Op::plus, Op::times, type}, a, cast(a, type), cast(b, type))
        .expect_right_for_all({each_form, each_iteration, {"output", {"aligned", "listed"}}});
  }
}

}  // namespace
}  // namespace support
