// Each operator and each cast does on a device what it does on the CPU.

#include <algorithm>
#include <cmath>

#include "opencl/on_device.hpp"
#include "support/random.hpp"

namespace support {
namespace {

constexpr Index size = 12;

// Each takes long to build, so a seed picks a few unless all are asked for.
template <class Items>
Items sample_of(const Items& all, size_t count) {
  if (std::getenv("TESSERA_TEST_THOROUGH") != nullptr) return all;

  Random random(1);
  Items some;
  while (some.size() < count) some.push_back(all[random.below(all.size())]);
  return some;
}

class DeviceOperators : public OnDevice {
 protected:
  static Matrix extremes(Random& random, Type type) {
    return make_matrix(random.matrix(type, size, size, 0.9, Values::extreme));
  }

  template <class Call>
  static void expect_same(Type type, const Call& call) {
    model::Entries results[2];
    for (const bool offloads : {false, true}) {
      force({{"offload", offloads ? "always" : "never"}});
      const Matrix C = empty_matrix(type, size, size);
      must(call(C));
      results[offloads] = extract_tuples(C, type);
    }
    EXPECT_TRUE(same_entries(results[1], results[0]));
  }
};

TEST_F(DeviceOperators, EveryCastIsTheCpus) {
  Random random(1);
  const auto types = static_cast<int>(Type::fc64) + 1;
  for (int from = 0; from < types; ++from) {
    const Matrix A = extremes(random, static_cast<Type>(from));
    for (int to = 0; to < types; ++to) {
      SCOPED_TRACE(name_of(static_cast<Type>(from)) + " to " + name_of(static_cast<Type>(to)));
      expect_same(static_cast<Type>(to),
                  [&](GrB_Matrix C) { return GrB_transpose(C, nullptr, nullptr, A, nullptr); });
    }
  }
  EXPECT_EQ(counter("device_operations"), static_cast<uint64_t>(types * types));
}

TEST_F(DeviceOperators, BinaryOnesAreTheCpus) {
  Random random(2);
  for (const NamedBinaryOp& op : sample_of(binary_ops(), 8)) {
    SCOPED_TRACE(op.name);
    const Matrix A = extremes(random, op.meaning.xtype);
    const Matrix B = extremes(random, op.meaning.ytype);
    expect_same(op.meaning.ztype, [&](GrB_Matrix C) {
      return GrB_Matrix_eWiseMult_BinaryOp(C, nullptr, nullptr, op.handle, A, B, nullptr);
    });
  }
  EXPECT_GT(counter("device_operations"), 0U);
}

TEST_F(DeviceOperators, ExactOnesThatTheModelLacksAreTheCpus) {
  using Case = std::tuple<GrB_BinaryOp, Type, Type>;
  const std::vector<Case> cases = {
      {GxB_BSHIFT_INT8, Type::int8, Type::int8},       {GxB_BSHIFT_INT32, Type::int32, Type::int32},
      {GxB_BSHIFT_UINT64, Type::uint64, Type::uint64}, {GxB_BGET_INT32, Type::int32, Type::int32},
      {GxB_BSET_UINT64, Type::uint64, Type::uint64},   {GxB_BCLR_INT64, Type::int64, Type::int64},
      {GxB_POW_BOOL, Type::boolean, Type::boolean},    {GxB_FMOD_FP32, Type::fp32, Type::fp32},
      {GxB_REMAINDER_FP64, Type::fp64, Type::fp64},    {GxB_LDEXP_FP32, Type::fp32, Type::fp32},
      {GxB_CMPLX_FP64, Type::fp64, Type::fc64},        {GxB_TIMES_FC32, Type::fc32, Type::fc32},
      {GxB_TIMES_FC64, Type::fp64, Type::fc64}};

  Random random(6);
  for (const Case& each : sample_of(cases, 3)) {
    const auto [op, operands, result] = each;
    SCOPED_TRACE(std::ranges::find(cases, each) - cases.begin());
    const Matrix A = extremes(random, operands);
    const Matrix B = extremes(random, operands);
    expect_same(result, [&](GrB_Matrix C) {
      return GrB_Matrix_eWiseMult_BinaryOp(C, nullptr, nullptr, std::get<0>(each), A, B, nullptr);
    });
  }
  EXPECT_EQ(counter("device_fallbacks"), 0U);
}

TEST_F(DeviceOperators, UnaryOnesAreTheCpus) {
  Random random(3);
  for (const NamedUnaryOp& op : sample_of(unary_ops(), 4)) {
    SCOPED_TRACE(op.name);
    const Matrix A = extremes(random, op.meaning.xtype);
    expect_same(op.meaning.ztype, [&](GrB_Matrix C) {
      return GrB_Matrix_apply(C, nullptr, nullptr, op.handle, A, nullptr);
    });
  }
  EXPECT_GT(counter("device_operations"), 0U);
}

TEST_F(DeviceOperators, FunctionsOfRealsAreTheCpusButForRoundOff) {
  const std::vector<GrB_UnaryOp> functions = {
      GxB_SQRT_FP64,  GxB_LOG_FP32,      GxB_EXP_FP64,   GxB_LOG10_FP32,  GxB_SIN_FP64,
      GxB_COS_FP32,   GxB_TAN_FP64,      GxB_ASIN_FP32,  GxB_ACOS_FP64,   GxB_ATAN_FP32,
      GxB_SINH_FP64,  GxB_COSH_FP32,     GxB_TANH_FP64,  GxB_ASINH_FP32,  GxB_ACOSH_FP64,
      GxB_ATANH_FP32, GxB_LOG2_FP64,     GxB_LOG1P_FP32, GxB_EXP2_FP64,   GxB_EXPM1_FP32,
      GxB_CEIL_FP64,  GxB_FLOOR_FP32,    GxB_ROUND_FP64, GxB_TRUNC_FP32,  GxB_ISINF_FP64,
      GxB_ISNAN_FP32, GxB_ISFINITE_FP64, GxB_ERF_FP32,   GxB_ERFC_FP64,   GxB_CBRT_FP32,
      GxB_CONJ_FC64,  GxB_CREAL_FC32,    GxB_CIMAG_FC64, GxB_SIGNUM_FP32, GxB_LGAMMA_FP64,
      GxB_TGAMMA_FP32};
  const std::vector<GrB_BinaryOp> of_two = {GxB_ATAN2_FP64, GxB_HYPOT_FP32, GxB_COPYSIGN_FP64,
                                            GxB_POW_FP64};

  const Vector x = empty_vector(Type::fp64, 8);
  const double values[] = {-2.5, -0.3, 0, 0.5, 1, 7.25, INFINITY, NAN};
  for (Index k = 0; k < 8; ++k) must(GrB_Vector_setElement_FP64(x, values[k], k));

  const auto expect_near = [](const auto& call) {
    double results[2][8];
    for (const bool offloads : {false, true}) {
      force({{"offload", offloads ? "always" : "never"}});
      const Vector z = empty_vector(Type::fp64, 8);
      must(call(z));
      for (Index k = 0; k < 8; ++k)
        must(GrB_Vector_extractElement_FP64(&results[offloads][k], z, k));
    }
    for (Index k = 0; k < 8; ++k) {
      const double expected = results[0][k];
      const double actual = results[1][k];
      EXPECT_TRUE(std::isnan(expected)
                      ? std::isnan(actual)
                      : actual == expected || std::abs(actual / expected - 1) < 2e-6)
          << actual << " is not " << expected;
    }
  };

  for (GrB_UnaryOp f : sample_of(functions, 2))
    expect_near([&](GrB_Vector z) { return GrB_Vector_apply(z, nullptr, nullptr, f, x, nullptr); });
  for (GrB_BinaryOp f : sample_of(of_two, 1)) {
    expect_near([&](GrB_Vector z) {
      return GrB_Vector_apply_BinaryOp1st_FP64(z, nullptr, nullptr, f, 3, x, nullptr);
    });
  }
  EXPECT_EQ(counter("device_fallbacks"), 0U);
}

TEST_F(DeviceOperators, MonoidsAreTheCpus) {
  Random random(5);
  for (const NamedMonoid& add : sample_of(monoids(), 3)) {
    if (add.meaning.op == Op::any) continue;

    SCOPED_TRACE(add.name);
    const Type type = add.meaning.ztype;
    const Matrix A = make_matrix(random.matrix(type, size, size, 0.4));
    model::Entries sums[2];
    for (const bool offloads : {false, true}) {
      force({{"offload", offloads ? "always" : "never"}});
      const Vector w = empty_vector(type, size);
      must(GrB_Matrix_reduce_Monoid(w, nullptr, nullptr, add.handle, A, nullptr));
      sums[offloads] = extract_tuples(w, type);
    }
    EXPECT_TRUE(same_entries(sums[1], sums[0]));
  }
}

TEST_F(DeviceOperators, IndexOnesAreTheCpus) {
  Random random(4);
  for (const NamedIndexUnaryOp& op : sample_of(index_unary_ops(), 4)) {
    SCOPED_TRACE(op.name);
    const Matrix A = extremes(random, op.meaning.type);
    expect_same(Type::int64, [&](GrB_Matrix C) {
      return GrB_Matrix_apply_IndexOp_INT64(C, nullptr, nullptr, op.handle, A, 1, nullptr);
    });
  }
  EXPECT_GT(counter("device_operations"), 0U);
}

}  // namespace
}  // namespace support
