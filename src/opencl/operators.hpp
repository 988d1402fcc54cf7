#pragma once

// Operators as OpenCL C.

#include <vector>

#include "opencl/driver.hpp"

namespace tessera::opencl {

// z = f(x, y), which may read the places of x and y too. Making one throws if there is no text for
// it.
struct Function {
  explicit Function(const BinaryOp& op);
  explicit Function(const UnaryOp& op);
  explicit Function(const IndexOp& op);

  // z = x
  static Function identity(const Type& type);

  Type z;
  Type x;
  Type y;
  bool reads_x = true;
  bool reads_y = true;
  bool reads_position = false;
  std::string body;

  // Whether no further term can change the sum z.
  std::string finality = "false";

  const Definition* definition = nullptr;
};

inline bool is_same_type(const Type& a, const Type& b) {
  return a.code == b.code && a.size == b.size && a.definition == b.definition;
}

// Declares gb_x, gb_y, gb_z and gb_op; and with a monoid, gb_add and gb_is_final.
std::string text_of(const Function& op, const Function* monoid = nullptr);

}  // namespace tessera::opencl
