#pragma once

#include "algebra/binary_op.hpp"

namespace tessera {

enum class IndexOpcode : uint8_t {
  rowindex,
  colindex,
  diagindex,
  tril,
  triu,
  diag,
  offdiag,
  colle,
  colgt,
  rowle,
  rowgt,

  // In the order of Opcode's comparisons.
  valueeq,
  valuene,
  valuegt,
  valuelt,
  valuege,
  valuele,

  user,
};

// z = f(x, i, j, y) for the entry x at (i, j) and a scalar y.
struct IndexOp {
  IndexOpcode code;
  const Type* z;
  const Type* x;  // null if the value is not read
  const Type* y;
  GxB_index_unary_function function = nullptr;
  bool transposed = false;  // f takes (j, i)
  const Definition* definition = nullptr;
  const GB_Loops* compiled = nullptr;

  bool is_user() const { return code == IndexOpcode::user; }
  bool reads_position() const { return code < IndexOpcode::valueeq || is_user(); }
};

constexpr IndexOp builtin_index_op(IndexOpcode code, TypeCode scalar) {
  const Type* y = builtin_type(scalar);
  const Type* z = code <= IndexOpcode::diagindex ? y : type_of<bool>();
  return {code, z, code >= IndexOpcode::valueeq ? y : nullptr, y};
}

// An index operator with its scalar, which is of the operator's type.
struct BoundIndexOp {
  IndexOp op;
  Value scalar;
};

}  // namespace tessera
