#pragma once

#include "GraphBLAS.h"
#include "algebra/type.hpp"

namespace tessera {

enum class UnaryOpcode : uint8_t { identity, one, ainv, minv, abs, lnot, bnot, user };

// z = f(x)
struct UnaryOp {
  UnaryOpcode code;
  const Type* z;
  const Type* x;
  GxB_unary_function function = nullptr;

  bool reads_x() const { return code != UnaryOpcode::one; }
};

constexpr UnaryOp builtin_unary_op(UnaryOpcode code, TypeCode operand) {
  TypeCode result = operand;
  if (code == UnaryOpcode::abs && operand == TypeCode::fc32) result = TypeCode::fp32;
  if (code == UnaryOpcode::abs && operand == TypeCode::fc64) result = TypeCode::fp64;
  return {code, builtin_type(result), builtin_type(operand)};
}

// z[k] = op(x[k]), on values of the operator's types.
void map(const UnaryOp& op, void* z, const void* x, size_t n);

}  // namespace tessera
