#pragma once

// The C source that the compiled tier builds. Each is empty if an operator has no text.

#include <string>

#include "algebra/definition.hpp"
#include "algebra/index_op.hpp"
#include "algebra/unary_op.hpp"

namespace tessera {

// The part that tells one source from another: the user's text, and a few lines that bind it.
struct Source {
  std::string binding;
  bool has_direct_loops = false;

  bool is_empty() const { return binding.empty(); }
  std::string whole() const;
};

// These export a GB_Loops.
Source source_of(const Semiring& semiring);
Source source_of(const BinaryOp& op);
Source source_of(const UnaryOp& op);
Source source_of(const IndexOp& op);

// A pointer to an operator's function; and the size of a type, as a size_t.
Source source_of_function(const Definition& op, std::initializer_list<const Type*> types);
Source source_of_size(const Definition& type);

}  // namespace tessera
