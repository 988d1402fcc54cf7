#include <cmath>
#include <concepts>
#include <numbers>
#include <utility>

#include "kernels/block/math_loops.hpp"

namespace tessera {
namespace {

// The functions that the C++ library has for real and complex numbers alike.
template <UnaryOpcode op, class T>
T apply_standard(T x) {
  if constexpr (op == UnaryOpcode::sqrt)
    return std::sqrt(x);
  else if constexpr (op == UnaryOpcode::log)
    return std::log(x);
  else if constexpr (op == UnaryOpcode::exp)
    return std::exp(x);
  else if constexpr (op == UnaryOpcode::log10)
    return std::log10(x);
  else if constexpr (op == UnaryOpcode::sin)
    return std::sin(x);
  else if constexpr (op == UnaryOpcode::cos)
    return std::cos(x);
  else if constexpr (op == UnaryOpcode::tan)
    return std::tan(x);
  else if constexpr (op == UnaryOpcode::asin)
    return std::asin(x);
  else if constexpr (op == UnaryOpcode::acos)
    return std::acos(x);
  else if constexpr (op == UnaryOpcode::atan)
    return std::atan(x);
  else if constexpr (op == UnaryOpcode::sinh)
    return std::sinh(x);
  else if constexpr (op == UnaryOpcode::cosh)
    return std::cosh(x);
  else if constexpr (op == UnaryOpcode::tanh)
    return std::tanh(x);
  else if constexpr (op == UnaryOpcode::asinh)
    return std::asinh(x);
  else if constexpr (op == UnaryOpcode::acosh)
    return std::acosh(x);
  else
    return std::atanh(x);
}

// std::lgamma would write to a global.
template <class T>
T log_gamma(T x) {
  int sign = 0;
  return static_cast<T>(lgamma_r(x, &sign));
}

template <class T>
std::pair<T, T> fraction_and_exponent(T x) {
  int exponent = 0;
  const T fraction = std::frexp(x, &exponent);
  return {fraction, static_cast<T>(exponent)};
}

template <UnaryOpcode op, std::floating_point T>
auto apply(T x) {
  if constexpr (op == UnaryOpcode::log2)
    return std::log2(x);
  else if constexpr (op == UnaryOpcode::log1p)
    return std::log1p(x);
  else if constexpr (op == UnaryOpcode::exp2)
    return std::exp2(x);
  else if constexpr (op == UnaryOpcode::expm1)
    return std::expm1(x);
  else if constexpr (op == UnaryOpcode::ceil)
    return std::ceil(x);
  else if constexpr (op == UnaryOpcode::floor)
    return std::floor(x);
  else if constexpr (op == UnaryOpcode::round)
    return std::round(x);
  else if constexpr (op == UnaryOpcode::trunc)
    return std::trunc(x);
  else if constexpr (op == UnaryOpcode::isinf)
    return std::isinf(x);
  else if constexpr (op == UnaryOpcode::isnan)
    return std::isnan(x);
  else if constexpr (op == UnaryOpcode::isfinite)
    return std::isfinite(x);
  else if constexpr (op == UnaryOpcode::tgamma)
    return std::tgamma(x);
  else if constexpr (op == UnaryOpcode::erf)
    return std::erf(x);
  else if constexpr (op == UnaryOpcode::erfc)
    return std::erfc(x);
  else if constexpr (op == UnaryOpcode::cbrt)
    return std::cbrt(x);
  else if constexpr (op == UnaryOpcode::lgamma)
    return log_gamma(x);
  else if constexpr (op == UnaryOpcode::frexpx)
    return fraction_and_exponent(x).first;
  else if constexpr (op == UnaryOpcode::frexpe)
    return fraction_and_exponent(x).second;
  else if constexpr (op == UnaryOpcode::signum)
    return std::isnan(x) ? x : static_cast<T>((x > 0) - (x < 0));
  else
    return apply_standard<op>(x);
}

template <UnaryOpcode op, Complex T>
auto apply(T x) {
  using Real = typename T::value_type;
  constexpr Real ln2 = std::numbers::ln2_v<Real>;

  if constexpr (op >= UnaryOpcode::ceil && op <= UnaryOpcode::trunc)
    return T(apply<op>(x.real()), apply<op>(x.imag()));
  else if constexpr (op == UnaryOpcode::isinf || op == UnaryOpcode::isnan)
    return apply<op>(x.real()) || apply<op>(x.imag());
  else if constexpr (op == UnaryOpcode::isfinite)
    return std::isfinite(x.real()) && std::isfinite(x.imag());
  else if constexpr (op == UnaryOpcode::log2)
    return std::log(x) / ln2;
  else if constexpr (op == UnaryOpcode::log1p)
    return std::log(x + Real{1});
  else if constexpr (op == UnaryOpcode::exp2)
    return std::polar(std::exp2(x.real()), x.imag() * ln2);
  else if constexpr (op == UnaryOpcode::expm1)
    return std::exp(x) - Real{1};
  else if constexpr (op == UnaryOpcode::signum)
    return x == T(0) ? T(0) : x / std::abs(x);
  else if constexpr (op == UnaryOpcode::conj)
    return std::conj(x);
  else if constexpr (op == UnaryOpcode::creal)
    return x.real();
  else if constexpr (op == UnaryOpcode::cimag)
    return x.imag();
  else if constexpr (op == UnaryOpcode::carg)
    return std::arg(x);
  else
    return apply_standard<op>(x);
}

template <UnaryOpcode op, class T>
void loop(void* z, const void* x, size_t n) {
  using Result = decltype(apply<op>(T{}));
  for (size_t k = 0; k < n; ++k)
    static_cast<Result*>(z)[k] = apply<op>(static_cast<const T*>(x)[k]);
}

constexpr size_t first_opcode = static_cast<size_t>(UnaryOpcode::sqrt);
constexpr size_t opcodes = static_cast<size_t>(UnaryOpcode::positioni) - first_opcode;

// The floating-point types, real and then complex.
constexpr size_t first_type = static_cast<size_t>(TypeCode::fp32);
constexpr size_t types = builtin_type_count - first_type;

template <size_t cell>
constexpr UnaryLoop loop_in() {
  constexpr auto op = static_cast<UnaryOpcode>(first_opcode + cell / types);
  using T = BuiltinType<first_type + cell % types>;

  if constexpr (op < UnaryOpcode::lgamma || (op >= UnaryOpcode::conj) == Complex<T>) {
    return loop<op, T>;
  } else {
    return nullptr;
  }
}

template <size_t... cell>
constexpr auto make_table(std::index_sequence<cell...> /*cells*/) {
  return std::array{loop_in<cell>()...};
}

constexpr auto table = make_table(std::make_index_sequence<opcodes * types>());

}  // namespace

UnaryLoop math_loop(UnaryOpcode code, const Type* type) {
  const size_t row = (static_cast<size_t>(code) - first_opcode) * types;
  return table[row + static_cast<size_t>(type->code) - first_type];
}

}  // namespace tessera
