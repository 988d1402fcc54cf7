#pragma once

#include "GraphBLAS.h"
#include "algebra/type.hpp"

namespace tessera {

enum class UnaryOpcode : uint8_t {
  identity,
  one,
  ainv,
  minv,
  abs,
  lnot,
  bnot,

  // Those of math_loops.hpp. First the ones for real and complex numbers.
  sqrt,
  log,
  exp,
  log10,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  sinh,
  cosh,
  tanh,
  asinh,
  acosh,
  atanh,
  log2,
  log1p,
  exp2,
  expm1,
  signum,
  ceil,
  floor,
  round,
  trunc,
  isinf,
  isnan,
  isfinite,

  // For real numbers.
  lgamma,
  tgamma,
  erf,
  erfc,
  cbrt,
  frexpx,
  frexpe,

  // For complex numbers.
  conj,
  creal,
  cimag,
  carg,

  // These are run as index operators.
  positioni,
  positioni1,
  positionj,
  positionj1,

  user,
};

// z = f(x)
struct UnaryOp {
  UnaryOpcode code;
  const Type* z;
  const Type* x;
  GxB_unary_function function = nullptr;
  const Definition* definition = nullptr;
  const GB_Loops* compiled = nullptr;
  bool is_called_for_each = false;  // even for entries that are stored as one value

  bool is_positional() const { return code >= UnaryOpcode::positioni && !is_user(); }
  bool is_user() const { return code == UnaryOpcode::user; }
  bool reads_x() const { return code != UnaryOpcode::one && !is_positional(); }
};

constexpr UnaryOp builtin_unary_op(UnaryOpcode code, TypeCode operand) {
  using enum UnaryOpcode;
  const bool gives_real = code == abs || (code >= creal && code <= carg);

  TypeCode result = operand;
  if (gives_real && operand == TypeCode::fc32) result = TypeCode::fp32;
  if (gives_real && operand == TypeCode::fc64) result = TypeCode::fp64;
  if (code >= isinf && code <= isfinite) result = TypeCode::boolean;
  return {code, builtin_type(result), builtin_type(operand)};
}

}  // namespace tessera
