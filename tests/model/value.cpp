#include "model/value.hpp"

#include <cmath>
#include <cstdio>

namespace model {
namespace {

struct Traits {
  const char* name;
  int bits;
};

constexpr Traits traits[] = {{"BOOL", 1},    {"INT8", 8},   {"UINT8", 8},   {"INT16", 16},
                             {"UINT16", 16}, {"INT32", 32}, {"UINT32", 32}, {"INT64", 64},
                             {"UINT64", 64}, {"FP32", 32},  {"FP64", 64},   {"FC32", 32},
                             {"FC64", 64},   {"UDT", 24},   {"UDT", 24}};

int width(Type type) {
  return traits[static_cast<int>(type)].bits;
}

// A long double holds every 64-bit integer, so a conversion through it rounds only once.
long double real_of(const Value& x) {
  if (is_floating(x.type)) return x.number.real();
  if (is_signed(x.type)) return static_cast<int64_t>(x.bits);
  return x.bits;
}

double rounded(Type type, long double x) {
  return width(type) == 32 ? static_cast<float>(x) : static_cast<double>(x);
}

bool same_number(double x, double y) {
  return x == y || (std::isnan(x) && std::isnan(y));
}

}  // namespace

bool is_signed(Type type) {
  return type == Type::int8 || type == Type::int16 || type == Type::int32 || type == Type::int64;
}

bool is_floating(Type type) {
  return type >= Type::fp32 && type <= Type::fc64;
}

bool is_complex(Type type) {
  return type == Type::fc32 || type == Type::fc64;
}

bool is_user(Type type) {
  return type >= Type::narrow_user;
}

bool can_cast(Type from, Type to) {
  return from == to || (!is_user(from) && !is_user(to));
}

std::string name_of(Type type) {
  return traits[static_cast<int>(type)].name;
}

Value whole(Type type, int64_t n) {
  if (is_floating(type)) return {type, 0, rounded(type, n)};
  if (type == Type::boolean) return {type, n != 0, {}};

  const int spare = 64 - width(type);
  const uint64_t top = static_cast<uint64_t>(n) << spare;
  if (is_signed(type)) return {type, static_cast<uint64_t>(static_cast<int64_t>(top) >> spare), {}};
  return {type, top >> spare, {}};
}

Value number(Type type, std::complex<double> z) {
  const double x = z.real();
  if (is_complex(type)) return {type, 0, {rounded(type, x), rounded(type, z.imag())}};
  if (is_floating(type)) return {type, 0, rounded(type, x)};
  if (type == Type::boolean) return whole(type, z != 0.0);

  if (std::isnan(x)) return whole(type, 0);
  if (x <= real_of(lowest(type))) return lowest(type);
  if (x >= real_of(highest(type))) return highest(type);
  if (x < 0) return whole(type, static_cast<int64_t>(x));
  return {type, static_cast<uint64_t>(x), {}};
}

Value lowest(Type type) {
  if (is_floating(type)) return {type, 0, -HUGE_VAL};
  return {type, is_signed(type) ? ~highest(type).bits : 0, {}};
}

Value highest(Type type) {
  if (is_floating(type)) return {type, 0, HUGE_VAL};
  return {type, UINT64_MAX >> (64 - width(type) + (is_signed(type) ? 1 : 0)), {}};
}

Value cast(const Value& x, Type type) {
  if (x.type == type) return x;
  if (is_floating(x.type)) return number(type, x.number);
  if (is_floating(type)) return {type, 0, rounded(type, real_of(x))};
  return whole(type, static_cast<int64_t>(x.bits));
}

bool is_true(const Value& x) {
  return x.bits != 0 || x.number != 0.0;
}

bool equal(const Value& x, const Value& y) {
  return x.bits == y.bits && x.number == y.number;
}

bool less(const Value& x, const Value& y) {
  return real_of(x) < real_of(y);
}

bool same(const Value& x, const Value& y) {
  return x.type == y.type && x.bits == y.bits && same_number(x.number.real(), y.number.real()) &&
         same_number(x.number.imag(), y.number.imag());
}

bool identical(const Value& x, const Value& y) {
  const auto same_sign = [](double a, double b) {
    return std::isnan(a) || std::signbit(a) == std::signbit(b);
  };
  return same(x, y) && same_sign(x.number.real(), y.number.real()) &&
         same_sign(x.number.imag(), y.number.imag());
}

std::string to_string(const Value& x) {
  char text[80];
  if (is_complex(x.type)) {
    std::snprintf(text, sizeof text, "%.17g%+.17gi", x.number.real(), x.number.imag());
  } else {
    std::snprintf(text, sizeof text, "%.20Lg", real_of(x));
  }
  return name_of(x.type) + " " + text;
}

}  // namespace model
