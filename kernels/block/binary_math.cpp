#include <cmath>
#include <limits>
#include <utility>

#include "algebra/arithmetic.hpp"
#include "kernels/block/cast.hpp"
#include "kernels/block/math_loops.hpp"

namespace tessera {
namespace {

using arithmetic::Integer;

template <std::floating_point T>
T power(T x, T y) {
  if (std::isnan(x) || std::isnan(y)) return std::numeric_limits<T>::quiet_NaN();

  // Squares are by far the commonest, and a product is rounded correctly too.
  return y == 2 ? x * x : std::pow(x, y);
}

// Real operands with a real result give it exactly, and not by way of a logarithm.
template <Complex T>
T power(T x, T y) {
  if (std::isnan(x.real()) || std::isnan(x.imag()) || std::isnan(y.real()) ||
      std::isnan(y.imag())) {
    const auto nan = std::numeric_limits<typename T::value_type>::quiet_NaN();
    return {nan, nan};
  }
  if (y == T(0)) return 1;

  const bool is_real = x.imag() == 0 && y.imag() == 0;
  if (is_real && (x.real() >= 0 || y.real() == std::trunc(y.real())))
    return std::pow(x.real(), y.real());
  return std::pow(x, y);
}

template <Integer T>
T power(T x, T y) {
  const double exact = power<double>(x, y);
  T result;
  cast(&result, type_of<T>(), &exact, type_of<double>(), 1);
  return result;
}

bool power(bool x, bool y) {
  return x || !y;
}

template <class T>
T scale(T x, T exponent) {
  int32_t whole;
  cast(&whole, type_of<int32_t>(), &exponent, type_of<T>(), 1);
  return std::ldexp(x, whole);
}

template <Integer T>
constexpr int width = 8 * sizeof(T);

// Bits count from 1. There is none outside the type.
template <Integer T>
T bit(T ordinal) {
  return ordinal >= 1 && ordinal <= width<T> ? static_cast<T>(uint64_t{1} << (ordinal - 1)) : 0;
}

template <Integer T>
T shift(T x, int8_t by) {
  if (by >= 0) return by < width<T> ? static_cast<T>(static_cast<uint64_t>(x) << by) : 0;
  if (-by < width<T>) return static_cast<T>(x >> -by);
  return std::cmp_less(x, 0) ? static_cast<T>(-1) : 0;
}

template <Opcode op, class T, class Y>
auto apply(T x, Y y) {
  if constexpr (op == Opcode::pow)
    return power(x, y);
  else if constexpr (op == Opcode::atan2)
    return std::atan2(x, y);
  else if constexpr (op == Opcode::hypot)
    return std::hypot(x, y);
  else if constexpr (op == Opcode::fmod)
    return std::fmod(x, y);
  else if constexpr (op == Opcode::remainder)
    return std::remainder(x, y);
  else if constexpr (op == Opcode::copysign)
    return std::copysign(x, y);
  else if constexpr (op == Opcode::ldexp)
    return scale(x, y);
  else if constexpr (op == Opcode::cmplx)
    return std::complex<T>(x, y);
  else if constexpr (op == Opcode::bget)
    return static_cast<T>((x & bit(y)) != 0);
  else if constexpr (op == Opcode::bset)
    return static_cast<T>(x | bit(y));
  else if constexpr (op == Opcode::bclr)
    return static_cast<T>(x & ~bit(y));
  else
    return shift(x, y);
}

template <Opcode op, class T>
void loop(void* z, const void* x, const void* y, size_t n) {
  using Y = std::conditional_t<op == Opcode::bshift, int8_t, T>;
  using Result = decltype(apply<op>(T{}, Y{}));

  for (size_t k = 0; k < n; ++k) {
    static_cast<Result*>(z)[k] =
        apply<op>(static_cast<const T*>(x)[k], static_cast<const Y*>(y)[k]);
  }
}

constexpr size_t first_opcode = static_cast<size_t>(Opcode::pow);
constexpr size_t opcodes = static_cast<size_t>(Opcode::firsti) - first_opcode;

template <size_t cell>
constexpr BinaryLoop loop_in() {
  constexpr auto op = static_cast<Opcode>(first_opcode + cell / builtin_type_count);
  using T = BuiltinType<cell % builtin_type_count>;

  if constexpr (op == Opcode::pow || (op >= Opcode::bget ? Integer<T> : std::floating_point<T>)) {
    return loop<op, T>;
  } else {
    return nullptr;
  }
}

template <size_t... cell>
constexpr auto make_table(std::index_sequence<cell...> /*cells*/) {
  return std::array{loop_in<cell>()...};
}

constexpr auto table = make_table(std::make_index_sequence<opcodes * builtin_type_count>());

}  // namespace

BinaryLoop math_loop(Opcode code, const Type* type) {
  const size_t row = (static_cast<size_t>(code) - first_opcode) * builtin_type_count;
  return table[row + static_cast<size_t>(type->code)];
}

}  // namespace tessera
