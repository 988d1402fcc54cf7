#pragma once

// What the built-in operators are in OpenCL C. Each gives an empty text if it has none.
//
// The operands are x and y, of the type T. U is an unsigned type that is at least as wide as T and
// as an int, and LOW and HIGH are T's limits. An index operator also has the place (i, j).

#include <string>

#include "algebra/index_op.hpp"
#include "algebra/unary_op.hpp"

namespace tessera {

std::string expression_of(Opcode code, TypeCode type);
std::string expression_of(UnaryOpcode code, TypeCode type);
std::string expression_of(IndexOpcode code, TypeCode type);

// Whether that of a binary operator is C too, and needs only x, y and U.
bool is_plain_c(Opcode code, TypeCode type);

// Whether the sum x is final.
std::string finality_of(Opcode code, TypeCode type);

}  // namespace tessera
