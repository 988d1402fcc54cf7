// Values, with the type known at run time.

#pragma once

#include <complex>
#include <cstdint>
#include <string>

namespace model {

// The names are the words of the tables in predefined.h.
enum class Type {
  boolean,
  int8,
  uint8,
  int16,
  uint16,
  int32,
  uint32,
  int64,
  uint64,
  fp32,
  fp64,
  fc32,
  fc64,

  // Two user-defined types. Whatever their size in C, each holds a whole number of 24 bits.
  narrow_user,
  wide_user
};

// Of the built-in types.
inline constexpr int type_count = 13;

bool is_signed(Type type);    // a signed integer
bool is_floating(Type type);  // real or complex
bool is_complex(Type type);
bool is_user(Type type);
bool can_cast(Type from, Type to);
std::string name_of(Type type);

struct Value {
  Type type = Type::boolean;
  uint64_t bits = 0;            // of a boolean or an integer, sign-extended
  std::complex<double> number;  // of the others, rounded to their precision
};

// The whole number n as a C cast would convert it: integers wrap.
Value whole(Type type, int64_t n);

// Integers truncate and saturate, with 0 for NaN; real types keep the real part.
Value number(Type type, std::complex<double> z);

// The ends of a real type's range: infinite for the floating ones.
Value lowest(Type type);
Value highest(Type type);

Value cast(const Value& x, Type type);
bool is_true(const Value& x);

// Comparisons of two values of one type, as C makes them.
bool equal(const Value& x, const Value& y);
bool less(const Value& x, const Value& y);

// Whether two results agree: of one type, and equal or both NaN. The sign of a zero is not
// compared, since MIN and MAX may give either.
bool same(const Value& x, const Value& y);

// The same, and zeros have one sign.
bool identical(const Value& x, const Value& y);

std::string to_string(const Value& x);

}  // namespace model
