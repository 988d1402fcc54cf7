// The operators that are named after functions of the C library, and those on bits. The expected
// values are worked out from the exponential function, or by hand.

#include <cmath>
#include <complex>
#include <numbers>

#include "support/objects.hpp"

namespace support {
namespace {

using model::Value;
using Number = std::complex<double>;
using MathOperators = Library;

constexpr Number i(0, 1);
constexpr double pi = std::numbers::pi;

Type type_with_code(int32_t code) {
  if (code >= GxB_FC32_CODE) return code == GxB_FC32_CODE ? Type::fc32 : Type::fc64;
  return static_cast<Type>(code - GrB_BOOL_CODE);
}

Vector holding(const Value& x) {
  model::Matrix v(x.type, 1, 1);
  v.set(0, 0, x);
  return make_vector(v);
}

Value result_of(GrB_UnaryOp op, const Value& x) {
  int32_t code = 0;
  must(GrB_UnaryOp_get_INT32(op, &code, GrB_OUTP_TYPE_CODE));
  const Vector z = empty_vector(type_with_code(code), 1);
  must(GrB_Vector_apply(z, nullptr, nullptr, op, holding(x), nullptr));
  return *extract_element(z, type_with_code(code), {});
}

// Also as the multiply of a product that is computed transposed, which swaps the operands.
Value result_of(GrB_BinaryOp op, const Value& x, const Value& y, Type type) {
  const Vector z = empty_vector(type, 1);
  must(GrB_Vector_eWiseMult_BinaryOp(z, nullptr, nullptr, op, holding(x), holding(y), nullptr));
  const Value result = *extract_element(z, type, {});

  Semiring semiring;
  must(GrB_Semiring_new(semiring.place(), monoid_of({Op::any, type}), op));
  const Vector A = holding(x);
  must(GrB_mxv(z, nullptr, nullptr, semiring, reinterpret_cast<GrB_Matrix>(GrB_Vector{A}),
               holding(y), nullptr));
  EXPECT_TRUE(same_value(extract_element(z, type, {}), result));
  return result;
}

testing::AssertionResult is_near(const Value& actual, Number expected) {
  const bool is_double = actual.type == Type::fp64 || actual.type == Type::fc64;
  const Number number = cast(actual, Type::fc64).number;
  if (std::abs(number - expected) <= (is_double ? 1e-13 : 1e-5)) return testing::AssertionSuccess();
  return testing::AssertionFailure() << number << " is not " << expected;
}

Number sine(Number x) {
  return (std::exp(i * x) - std::exp(-i * x)) / (2.0 * i);
}

Number cosine(Number x) {
  return sine(x + pi / 2);
}

Number by_part(Number x, double (*function)(double)) {
  return {function(x.real()), function(x.imag())};
}

// For each operator, an operand and its result. They are made from x, which is real for a real
// type.
std::map<std::string, std::pair<Number, Number>> unary_cases(Number x) {
  const Number e = std::exp(x);
  const Number sinh = sine(i * x) / i;
  const Number cosh = cosine(i * x);
  const Number far = -3.75 * x;

  return {{"sqrt", {x * x, x}},
          {"exp", {x, e}},
          {"log", {e, x}},
          {"exp2", {x / std::numbers::ln2, e}},
          {"log2", {e, x / std::numbers::ln2}},
          {"log10", {e, x / std::numbers::ln10}},
          {"expm1", {x, e - 1.0}},
          {"log1p", {e - 1.0, x}},
          {"sin", {x, sine(x)}},
          {"asin", {sine(x), x}},
          {"cos", {x, cosine(x)}},
          {"acos", {cosine(x), x}},
          {"tan", {x, sine(x) / cosine(x)}},
          {"atan", {sine(x) / cosine(x), x}},
          {"sinh", {x, sinh}},
          {"asinh", {sinh, x}},
          {"cosh", {x, cosh}},
          {"acosh", {cosh, x}},
          {"tanh", {x, sinh / cosh}},
          {"atanh", {sinh / cosh, x}},
          {"signum", {far, -x / std::abs(x)}},
          {"ceil", {far, by_part(far, std::ceil)}},
          {"floor", {far, by_part(far, std::floor)}},
          {"round", {far, by_part(far, std::round)}},
          {"trunc", {far, by_part(far, std::trunc)}},
          {"isinf", {-INFINITY, 1}},
          {"isnan", {NAN, 1}},
          {"isfinite", {x, 1}},
          {"lgamma", {4, std::log(6.0)}},
          {"tgamma", {0.5, std::sqrt(pi)}},
          {"erf", {1, 0.8427007929497149}},
          {"erfc", {1, 0.1572992070502851}},
          {"cbrt", {-27, -3}},
          {"frexpx", {-12, -0.75}},
          {"frexpe", {-12, 4}},
          {"conj", {x, std::conj(x)}},
          {"creal", {x, x.real()}},
          {"cimag", {x, x.imag()}},
          {"carg", {{-1, 1}, 0.75 * pi}},
          {"positioni", {x, 0}},
          {"positioni1", {x, 1}},
          {"positionj", {x, 0}},
          {"positionj1", {x, 1}}};
}

TEST_F(MathOperators, EachUnaryOneGivesItsFunction) {
  struct Row {
    const char* name;
    GrB_UnaryOp* handle;
    Type type;
    const char* function;
  };
#define ROW(name, type, op) {#name, &name, Type::type, #op},
  static constexpr Row rows[] = {GB_FURTHER_UNARY_OPS(ROW)};

  for (const auto& [name, handle, type, function] : rows) {
    const auto [x, z] = unary_cases(is_complex(type) ? Number(0.7, 0.3) : 0.7).at(function);
    EXPECT_TRUE(is_near(result_of(*handle, number(type, x)), z)) << name;
  }
}

TEST_F(MathOperators, TestsAndSignsLookAtBothPartsAndKeepNan) {
  const auto is_true_of = [](GrB_UnaryOp op, Number x) {
    return is_true(result_of(op, number(Type::fc64, x)));
  };
  EXPECT_TRUE(is_true_of(GxB_ISINF_FC64, {1, INFINITY}));
  EXPECT_TRUE(is_true_of(GxB_ISNAN_FC32, {1, NAN}));
  EXPECT_FALSE(is_true_of(GxB_ISFINITE_FC64, {1, NAN}));
  EXPECT_FALSE(is_true_of(GxB_ISINF_FP32, NAN));
  EXPECT_FALSE(is_true_of(GxB_ISNAN_FP64, INFINITY));
  EXPECT_FALSE(is_true_of(GxB_SIGNUM_FC64, 0));
  EXPECT_TRUE(std::isnan(result_of(GxB_SIGNUM_FP32, number(Type::fp32, NAN)).number.real()));
}

TEST_F(MathOperators, EachBinaryOneGivesItsFunction) {
  struct Row {
    const char* name;
    GrB_BinaryOp* handle;
    Type type;
    std::string_view function;
  };
  static constexpr Row rows[] = {GB_FURTHER_BINARY_OPS(ROW)};

  // Of 11 and 2.
  const std::map<std::string_view, Number> results = {{"pow", 121},
                                                      {"atan2", 1.3909428270024184},
                                                      {"hypot", std::sqrt(125.0)},
                                                      {"fmod", 1},
                                                      {"remainder", -1},
                                                      {"copysign", 11},
                                                      {"ldexp", 44},
                                                      {"cmplx", {11, 2}},
                                                      {"bget", 1},
                                                      {"bset", 11},
                                                      {"bclr", 9},
                                                      {"bshift", 44}};

  for (const auto& [name, handle, type, function] : rows) {
    const Type complex = type == Type::fp32 ? Type::fc32 : Type::fc64;
    const Value z =
        result_of(*handle, whole(type, 11), whole(type, 2), function == "cmplx" ? complex : type);
    EXPECT_TRUE(is_near(z, type == Type::boolean ? 1 : results.at(function))) << name;
  }
}

TEST_F(MathOperators, PowersAndBitsAreDefinedAtTheirEdges) {
  struct Row {
    GrB_BinaryOp op;
    Type type;
    Number x;
    Number y;
    Number z;
  };
  const Row rows[] = {
      {GxB_POW_BOOL, Type::boolean, 0, 1, 0},
      {GxB_POW_BOOL, Type::boolean, 0, 0, 1},
      {GxB_POW_INT8, Type::int8, -2, 9, -128},
      {GxB_POW_INT8, Type::int8, 2, -1, 0},
      {GxB_POW_UINT8, Type::uint8, 2, 8, 255},
      {GxB_POW_INT32, Type::int32, 0, -1, INT32_MAX},
      {GxB_POW_FP64, Type::fp64, 1, NAN, NAN},
      {GxB_POW_FP32, Type::fp32, NAN, 0, NAN},
      {GxB_POW_FC64, Type::fc64, 0, 0, 1},
      {GxB_POW_FC64, Type::fc64, -2, 3, -8},
      {GxB_LDEXP_FP64, Type::fp64, 3, -1.9, 1.5},
      {GxB_LDEXP_FP32, Type::fp32, 1, 1e30, INFINITY},
      {GxB_COPYSIGN_FP64, Type::fp64, 3, -0.0, -3},
      {GxB_BGET_INT8, Type::int8, -1, 8, 1},
      {GxB_BGET_INT8, Type::int8, -1, 9, 0},
      {GxB_BGET_UINT8, Type::uint8, 255, 0, 0},
      {GxB_BSET_INT16, Type::int16, 0, 16, INT16_MIN},
      {GxB_BSET_INT16, Type::int16, 5, -1, 5},
      {GxB_BCLR_UINT64, Type::uint64, 5, 65, 5},
      {GxB_BSHIFT_INT8, Type::int8, -8, -2, -2},
      {GxB_BSHIFT_INT32, Type::int32, -8, -128, -1},
      {GxB_BSHIFT_INT64, Type::int64, 8, -64, 0},
      {GxB_BSHIFT_INT8, Type::int8, 3, 7, -128},
      {GxB_BSHIFT_UINT16, Type::uint16, 1, 16, 0},
  };

  for (const auto& [op, type, x, y, z] : rows) {
    EXPECT_TRUE(same_value(result_of(op, number(type, x), number(type, y), type), number(type, z)))
        << name_of(type) << " " << x << " " << y;
  }
  EXPECT_TRUE(
      is_near(result_of(GxB_POW_FC64, number(Type::fc64, -4), number(Type::fc64, 0.5), Type::fc64),
              2.0 * i));
}

}  // namespace
}  // namespace support
