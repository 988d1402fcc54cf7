#include "model/exactness.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace model {
namespace {

// Well inside the range of the exponent, in single precision too.
constexpr int safe_exponent = 120;

int precision(Type type) {
  return type == Type::fp32 || type == Type::fc32 ? 24 : 53;
}

// Zeros, infinities and NaN take no part in rounding.
bool is_ordinary(double x) {
  return std::isfinite(x) && x != 0;
}

// Most values in the tests are such. The sum and the product of two are exact.
bool is_small_whole(double x) {
  return std::abs(x) <= 1024 && x == static_cast<int>(x);
}

// The exponent of the lowest bit that is set.
int lowest_bit(double x) {
  if (is_small_whole(x)) return std::countr_zero(static_cast<unsigned>(std::abs(x)));

  int exponent = 0;
  const auto digits = static_cast<uint64_t>(std::ldexp(std::abs(std::frexp(x, &exponent)), 53));
  return exponent - 53 + std::countr_zero(digits);
}

// Every partial sum is a multiple of the lowest bit of any term, and no larger than the total.
template <class Numbers>
bool adds_exactly(Type type, const Numbers& terms) {
  int lowest = safe_exponent - precision(type);
  double total = 0;
  for (const double x : terms) {
    if (!is_ordinary(x)) continue;
    lowest = std::min(lowest, lowest_bit(x));
    total += std::abs(x);
  }
  return total < std::ldexp(1.0, lowest + precision(type));
}

template <class Numbers>
bool multiplies_exactly(Type type, const Numbers& factors) {
  double digits = 0;
  double exponents = 0;
  for (const double x : factors) {
    if (!is_ordinary(x)) continue;
    digits += std::log2(std::abs(x)) - lowest_bit(x);
    exponents += std::abs(std::log2(std::abs(x)));
  }
  return digits < precision(type) - 1 && exponents < safe_exponent;
}

// Sums of two products of such parts are exact.
bool is_short(const Value& z) {
  const auto fits = [](double x) { return std::abs(x) < 128 && x * 16 == std::floor(x * 16); };
  return fits(z.number.real()) && fits(z.number.imag());
}

bool is_zero(double x, bool negative) {
  return x == 0 && std::signbit(x) == negative;
}

template <class Numbers>
bool has_both_zeros(const Numbers& numbers) {
  return std::any_of(numbers.begin(), numbers.end(), [](double x) { return is_zero(x, true); }) &&
         std::any_of(numbers.begin(), numbers.end(), [](double x) { return is_zero(x, false); });
}

}  // namespace

bool is_settled(Unary op, const Value& x) {
  if (!is_complex(x.type)) return true;
  if (op == Unary::abs) return x.number.real() == 0 || x.number.imag() == 0;
  return op != Unary::minv;
}

bool is_settled(Op op, const Value& x, const Value& y) {
  if (!is_floating(x.type)) return true;
  const auto reals = {x.number.real(), y.number.real()};
  const auto imaginaries = {x.number.imag(), y.number.imag()};

  const bool are_small = !is_complex(x.type) && std::ranges::all_of(reals, is_small_whole);
  if (are_small && (op == Op::plus || op == Op::times)) return true;

  switch (op) {
    case Op::plus: return adds_exactly(x.type, reals) && adds_exactly(x.type, imaginaries);
    case Op::times:
      return is_complex(x.type) ? is_short(x) && is_short(y) : multiplies_exactly(x.type, reals);
    case Op::div:
    case Op::rdiv: return !is_complex(x.type);
    case Op::min:
    case Op::max: return !has_both_zeros(reals);
    default: return true;
  }
}

bool is_settled_in_any_order(const BinaryOp& add, const std::vector<Value>& terms) {
  const Type type = add.ztype;
  if (add.op == Op::any) {
    const Value first = cast(terms[0], type);
    return std::all_of(terms.begin(), terms.end(),
                       [&](const Value& x) { return identical(cast(x, type), first); });
  }
  if (!is_floating(type) || terms.size() == 1) return true;

  std::vector<double> reals;
  std::vector<double> imaginaries;
  reals.reserve(terms.size());
  for (const Value& term : terms) {
    reals.push_back(cast(term, type).number.real());
    if (is_complex(type)) imaginaries.push_back(cast(term, type).number.imag());
  }

  switch (add.op) {
    case Op::plus: return adds_exactly(type, reals) && adds_exactly(type, imaginaries);
    case Op::times: return is_complex(type) ? terms.size() == 2 : multiplies_exactly(type, reals);
    default: return !has_both_zeros(reals);
  }
}

}  // namespace model
