#pragma once

// The C source that the compiled tier builds. Each is empty if an operator has no text.

#include <string>

#include "algebra/definition.hpp"
#include "algebra/index_op.hpp"
#include "algebra/unary_op.hpp"

namespace tessera {

// These export a GB_Loops.
std::string source_of(const Semiring& semiring);
std::string source_of(const BinaryOp& op);
std::string source_of(const UnaryOp& op);
std::string source_of(const IndexOp& op);

// A pointer to an operator's function; and the size of a type, as a size_t.
std::string source_of_function(const Definition& op, std::initializer_list<const Type*> types);
std::string source_of_size(const Definition& type);

}  // namespace tessera
